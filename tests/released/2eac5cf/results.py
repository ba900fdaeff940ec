"""Results with families, claims and optima, as release 2eac5cf made them for `pickles/`."""

from pathlib import Path

from mamiso import (
    Scheme,
    audit,
    claim,
    construct,
    crosscheck,
    evaluate,
    load_scheme,
    optimum,
    ratio,
    search,
    symbolic,
)
from mamiso.compare import compare

FILES = Path("files")  # relative, so that no pickle holds a path of the machine that wrote it


def formula(A, *, m, q, L):
    return L * (m + 1), A.power(q, m), A.power(q, m - 1), (q - 1) * A.power(q, m)


def used(value):
    """The value after a pass over it and a display, which may have left something in it."""
    list(value)
    value._repr_markdown_()
    return value


def results():
    names = ("yan", "wrap-around", "copies", "formula-L", "slip")
    yan, ring, copies, full, slip = (load_scheme(FILES / f"{name}.toml") for name in names)
    own = Scheme(
        name="own",
        parameters=["m", "q", "L"],
        formula=formula,
        conditions=["q >= 2"],
        K="L*q*(m + 1)",
    )
    [point] = compare([yan, "mn"], m=3, q=4)
    [lacking] = compare([yan, "partition"], K=16, memory_ratio="3/4")
    variants = ["partition(q=2)", "partition(q=4)", "mn(groups=2)"]

    def comparison():
        return compare([yan, "mn"], m="1..2", q=3)

    def run():
        return crosscheck("partition", m=1, q=3, z="1..2", decode=True, seed=1)

    return {
        "result": evaluate("partition", m=2, q=5, z=3, L=2),
        "result-hunted": evaluate(yan, K=16, memory_ratio="1/4"),
        "result-groups": evaluate(own, m=2, q=3, L=2, groups=2),
        "result-ring": evaluate(ring, K=12, r=2, t=2, L=2),
        "result-paired": evaluate("paired", Lambda=7, r=2, t=3, L=2),
        "scheme-file": yan,
        "scheme-ring": ring,
        "scheme-choices": copies,
        "scheme-antennas": full,
        "scheme-python": own,
        "form": symbolic("partition"),
        "form-file": symbolic(yan, q=3),
        "form-ring": symbolic(ring),
        "form-groups": symbolic(own, groups=2),
        "comparison": comparison(),
        "comparison-used": used(comparison()),
        "comparison-hunted": compare([own, copies], K=[8, 12], memory_ratio="1/2", L=2),
        "comparison-settings": compare(variants, K=[8, 16], memory_ratio="1/2", L=1),
        "comparison-ring": compare([ring, "wcc"], K=12, r=2, t="1..2", L=2),
        "comparison-points": compare([yan, "mn"], points=str(FILES / "own.csv")),
        "comparison-points-hunted": compare("partition", points=str(FILES / "systems.csv")),
        "point": point,
        "point-lacking": lacking,
        "designs": search(K=16, L=1, memory_ratio="..1/2", schemes=[yan, "subsets"]),
        "designs-groups": used(search(K=12, L=1, t=4, groups="1..2", schemes=["mn", own])),
        "run": run(),
        "run-used": used(run()),
        "audit": audit(yan, m="1..3", q="2..4"),
        "audit-fails": audit(slip, m="1..2", q="2..3"),
        "construction": construct("subsets", n=4, a=2, b=1, c=0),
        "construction-groups": construct("partition", m=1, q=2, z=1, groups=2),
        "construction-paired": construct("paired", Lambda=4, r=2, t=1, L=2),
        "ratio": ratio("partition.g", "mn.g", grow="m", q=3, z=1, claim="~ 1"),
        "claim": claim("partition.F <= mn.F", m="1..2", q="2..3", z=1),
        "claim-fails": claim("partition.F < 20", K="6..12", memory_ratio="1/2", L=1),
        "claim-undecided": claim("mn.F/(K - 5) != 0", K="4..6", t=1),
        "claim-identical": claim("le.F = ywcc(m=L).F", K="4..8", t=[2, 4], L=2),
        "optimum": optimum(Lambda=6, r=2, t=2, L=2),
        "optimum-array": optimum(FILES / "array.csv", L=2),
        "optima": optimum(Lambda=5, r=2, t="1..2", L=2),
    }
