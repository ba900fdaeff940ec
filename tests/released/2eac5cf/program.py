"""A user's program, written against the families, claims and optima of release 2eac5cf."""

from pathlib import Path

from mamiso import (
    Algebra,
    ClaimCheck,
    NotApplicable,
    Optima,
    Optimum,
    Result,
    Scheme,
    Value,
    Values,
    audit,
    check,
    claim,
    construct,
    crosscheck,
    evaluate,
    load_scheme,
    optimum,
    ratio,
    register,
    search,
    symbolic,
)
from mamiso.compare import compare

FILES = Path(__file__).parent / "files"
QUANTITIES = "scheme parameters g K L F Z S t_users memory_ratio node_memory_ratio caches"


def fields(value, kind, names):
    assert isinstance(value, kind), type(value)
    values = (getattr(value, name) for name in names.split())
    print(*(sorted(each.items()) if isinstance(each, dict) else each for each in values))


def records(value):
    for row in value.records():
        print(*(row[name] for name in ("scheme", "K", "g", "F", "Z", "S", "memory_ratio")))


def formula(A: Algebra, *, m: Value, q: Value, L: Value) -> Values:
    return L * (m + 1), A.power(q, m), A.power(q, m - 1), (q - 1) * A.power(q, m)


own = register(
    Scheme(
        name="own",
        parameters=["m", "q", "L"],
        formula=formula,
        conditions=["q >= 2"],
        K="L*q*(m + 1)",
    )
)
ring = register(load_scheme(FILES / "wrap-around.toml"))
fields(evaluate(own, m=2, q=3, L=2), Result, QUANTITIES)
fields(evaluate("own", K=36, memory_ratio="1/3", L=2, groups=2), Result, QUANTITIES)
fields(evaluate("partition(q=4)", K=16, t=8), Result, QUANTITIES)
fields(evaluate(ring, K=12, r=2, t=2, L=2), Result, QUANTITIES)
fields(evaluate("paired", Lambda=7, r=2, t=3, L=2), Result, "g F bound placement_bound caches")
try:
    evaluate(own, K=7, t=2, L=1)
except NotApplicable:
    print("It does not apply.")

form = symbolic(own, L=2)
print([getattr(form, name).subs({"m": 2, "q": 3}) for name in "gKFZS"])
print([all(each.subs({"m": 2, "q": q}) for each in form.conditions) for q in (1, 2)])

records(compare([own, "ywcc"], m=[1, 2], q=3, L=2))
records(compare([own, "subsets"], points=FILES / "systems.csv"))
designs = search(K=12, L="..2", memory_ratio="1/3", groups="1..2", schemes=[own, "mn"])
print(designs.complete)
records(designs)

found = ratio("own.g", "mn.g", grow="m", q=3, L=1, claim="~ 1")
print(found.verdict, found.limit)
audited = audit(own, m="1..2", q="2..3", L="1..2")
print(bool(audited), audited.points)
print(construct("orthogonal", m=2, q=2, s=1).cells.tolist())
print([each.agrees for each in crosscheck("partition", m=1, q=3, z=[1, 2], decode=True, seed=1)])

for text in ("own.F <= mn.F", "own.F < 9", "own.F/(q - 3) != 0", "own.g = m + 1"):
    checked = claim(text, m="1..2", q="2..3", L=1)
    fields(checked, ClaimCheck, "verdict points counterexample values left_out undecided identical")
    print(bool(checked))

best = optimum(Lambda=6, r=2, t=2, L=2)
fields(best, Optimum, "parameters paper_g g upper proved scheme")
print(len(best.users), check(best.array(), L=2).g)
several = optimum(Lambda=5, r=2, t=[1, 2], L=2, time_limit=60)
print(isinstance(several, Optima), len(several), [each.g for each in several], several[1].proved)
fields(optimum(FILES / "array.csv", L=2), Optimum, "paper_g g upper proved scheme")
