"""A user's program, written against the public names of release 88e6867."""

import contextlib
import io
from pathlib import Path

from mamiso.cli import run
from mamiso.compare import audit, compare, construct, crosscheck, ratio, search
from mamiso.constructions import Report, check, decode, read_array
from mamiso.formulas import (
    InputError,
    Magnitude,
    NotApplicable,
    Result,
    Scheme,
    evaluate,
    load_scheme,
    register,
    symbolic,
)

FILES = Path(__file__).parent / "files"


def fields(value, names):
    print(*(getattr(value, name) for name in names.split()))


x = evaluate("cor2", Lambda=9, r=2, t=3, L="threshold + 1")
fields(x, "scheme parameters g K L F Z S t_users notes")
fields(x, "memory_ratio node_memory_ratio delivery_time bound gap")
print(isinstance(x, Result), evaluate(x.scheme, **x.parameters) == x)
large = evaluate("npr", K=10**30, t=10**29, L=1).F
print(isinstance(large, Magnitude), f"{large.log10:.6e}", large > 10**100, large)
for given in ({"K": 5, "t": 1, "L": 2}, {"K": 5}):
    try:
        evaluate("wcc", **given)
    except InputError as error:
        print(isinstance(error, NotApplicable), isinstance(error, ValueError))

form = symbolic("cor2", r=2)
point = {"Lambda": 6, "t": 2, "L": 5}
fields(form, "scheme parameters parts")
print([getattr(form, name).subs(point) for name in "gKFZS"])
print(all(condition.subs(point) for condition in form.conditions))

for point in compare(["npr", "wcc"], K=12, t=range(1, 4), L=2):
    for scheme, parameters, result, reason, best in point.rows:
        print(point.parameters, scheme, parameters, result and result.F, bool(reason), best)

results, complete, remark = search(K=36, L="..4", F="..10000", time_limit=60, **{"M/N": "..1/2"})
print([(x.scheme, x.g, x.F) for x in results], complete, repr(remark))
steps = []
fields(search(K=6, L=1, progress=lambda done, total: steps.append(total)), "complete")
print(bool(steps))

found = ratio("wcc.F", "wcc.K", grow="K", t=2, L=2, claim="1", log=False, time_limit=60)
fields(found, "A B grow parameters log claim verdict basis limit obstacle")
for each in found.classes:
    fields(each, "residues modulus ratio leading limit")
x, value, log2, claim, quotient = found.samples[1]
print(x, value, log2, claim, quotient)

built = construct("mn", K=3, t=1, array="delivery", max_cells=100)
print(built.cells.tolist(), built.kind, built.result.F)
for each in crosscheck("cor2", Lambda=6, r=2, t=2, L="5..6", decode=True, seed=1, max_cells=10**4):
    fields(each, "scheme parameters formula counted problems decoded agrees")

cells, symbols, notes = read_array(FILES / "array.csv", star=None, header=None, row_labels=None)
print(cells.shape, symbols.tolist(), notes)
report = check(cells, L=1, name=lambda symbol: 10 * symbol)
fields(report, "K F Z S g regular L least_L valid bound gap")
print(isinstance(report, Report), [tuple(violation)[:3] for violation in report.violations])
seed, failures = decoding = decode(cells, 2, seed=5, holds=cells == 0)
print(seed, failures, decoding.decoded)


def formula(A, *, K, t, L, n):
    rows = A.part("rows", A.binomial(K, t))
    one = A.div(A.lcm(t, 1), A.gcd(t, t)) * A.power(1, t) * A.min(1, t) * A.max(1, A.mod(t, 1))
    copies = A.floor(A.sum(lambda i: one, 1, n)) * A.lcm_over(lambda j: 1, 1, 2)
    twice = A.cases(("even", A.divides(2, K), lambda: 2), ("odd", A.eq(t, t), lambda: 1))
    copies = copies * twice
    return t + 1, copies * rows, copies * A.binomial(K - 1, t - 1), copies * A.binomial(K, t + 1)


scheme = Scheme(
    name="le",
    parameters=["K", "t", "L"],
    formula=formula,
    conditions=["t + 1 <= K"],
    choices={"n": "1..2"},
    description="Copies of MN.",
)
fields(register(scheme), "name parameters conditions choices description")
print(evaluate("le", K=6, t=2, L=1), symbolic(scheme, n=2).F.subs({"K": 5, "t": 2}))
register(load_scheme(FILES / "npr-as-printed.toml"))
name, points, failures = audited = audit("npr-printed", K="2..6")
print(name, points, audited.passed, {name: each.parameters for name, each in failures.items()})

with contextlib.redirect_stdout(io.StringIO()) as out:
    status = run(["eval", "le", "K=5", "t=2", "L=1", "--format", "csv"])
print(status, out.getvalue().splitlines()[1].split(",")[:12])
