"""A result of every type, as release 5f0eaa3 made them for `pickles/`."""

from pathlib import Path

from mamiso import (
    Scheme,
    audit,
    check,
    construct,
    crosscheck,
    decode,
    evaluate,
    load_scheme,
    ratio,
    read_array,
    search,
    symbolic,
)
from mamiso.compare import compare

FILES = Path("files")  # relative, so that no pickle holds a path of the machine that wrote it


def formula(A, *, K, t, L, n):
    return t + 1, n * A.binomial(K, t), n * A.binomial(K - 1, t - 1), n * A.binomial(K, t + 1)


def used(value):
    """The value after a pass over it and a display, which may have left something in it."""
    list(value)
    value._repr_markdown_()
    return value


def results():
    groups, nodes = load_scheme(FILES / "groups.toml"), load_scheme(FILES / "nodes.toml")
    plain = Scheme(
        name="plain",
        parameters=["K", "t", "L"],
        formula=formula,
        conditions=["t + 1 <= K"],
        choices={"n": "1..2"},
    )
    array = read_array(FILES / "array.csv")
    [point] = compare(["thm5", "mn"], Lambda=6, r=2, t=2, L=5)

    def comparison():
        return compare(["npr", "le"], K="8..12..2", memory_ratio="1/4", L="K/4")

    def run():
        return crosscheck("le", K=4, t=2, L="1..3", decode=True, seed=1)

    def designs():
        return search(K=12, L="..2", memory_ratio="..1/3", schemes=["ywcc", "wcc"])

    return {
        "result": evaluate("thm1", Lambda=5, r=3, t=1, L=2),
        "result-notes": evaluate("ywcc", K=21, memory_ratio="0.7142", L=5),
        "result-estimated": evaluate("mn", K=10**30, t=10**29),
        "result-file": evaluate(nodes, Lambda=6, r=2, t=2, L=1),
        "magnitude": evaluate("mn", K=10**7, t=5 * 10**6).F,
        "scheme-file": groups,
        "scheme-network-file": nodes,
        "scheme-python": plain,
        "form": symbolic("ywcc"),
        "form-network": symbolic("cor2", r=2, L="threshold"),
        "form-selection": symbolic("thm2", r=2),
        "form-file": symbolic(groups, memory_ratio="1/4"),
        "form-python": symbolic(plain, n=2),
        "form-functions": symbolic(load_scheme(FILES / "functions.toml")),
        "comparison": comparison(),
        "comparison-used": used(comparison()),
        "comparison-network": compare(["cor2", "wcc"], Lambda=[6, 7], r=2, t=2, L="threshold"),
        "comparison-decimal": compare("npr", K=21, memory_ratio=0.7142, L="1..2"),
        "comparison-files": compare([groups, nodes, plain], Lambda=5, r=2, t="1..2", L=2),
        "comparison-points": compare("npr", points=str(FILES / "spreadsheet.csv")),
        "point": point,
        "designs": designs(),
        "designs-used": used(designs()),
        "designs-file": search(K=6, L=2, t="2..3", schemes=[groups]),
        "designs-none": search(K=6, L=1, g=100, schemes=["mn"]),
        "ratio-classes": ratio("wcc.F", "wcc.K", grow="K", t=2, L=2, claim="1"),
        "ratio-inequality": ratio("mn.F", grow="K", t="K/2", claim="> K^3"),
        "ratio-log": ratio("mn.F", grow="K", memory_ratio=0.25, log=True, claim="~ K*H(M/N)"),
        "ratio-squares": ratio("npr.g", grow="K", t=1, L="sqrt(K)"),
        "ratio-powers": ratio("npr.g", grow="K", t=1, L="log2(K)", claim="log(K)"),
        "ratio-undecided": ratio("ywcc.F", grow="K", t="K/2", L=200, log=True, claim="K"),
        "ratios": ratio("mn.F", grow="K", t=[2, 3], claim="O(K^2)"),
        "construction": construct("thm1", Lambda=5, r=3, t=1, L=2),
        "construction-placement": construct("mkr", Lambda=4, r=2, t=1, array="placement"),
        "construction-retrieve": construct("thm5", Lambda=4, r=2, t=1, L=3, array="retrieve"),
        **{
            f"construction-{name}": construct(name, K=4, t=2, L=2)
            for name in ("ywcc", "npr", "wcc", "multiserver", "cyclic", "le")
        },
        "construction-npr2": construct("npr2", K=4, t=1, L=2),
        "construction-thm4": construct("thm4", Lambda=6, r=3, t=2, L=3),
        "construction-pr": construct("pr", Lambda=4, r=2, t=1),
        "construction-balanced3": construct("balanced3", Lambda=5, r=2, t=1, L=5),
        "run": run(),
        "run-used": used(run()),
        "run-grid": crosscheck("mn", K=3),
        "crosscheck": next(iter(run())),
        "audit": audit(nodes, Lambda="2..4"),
        "audit-fails": audit(load_scheme(FILES / "npr-as-printed.toml"), K="2..4"),
        "array": array,
        "array-labelled": read_array(FILES / "labelled.txt"),
        "report": check(array.cells, L=2),
        "report-invalid": check(array.cells, L=1),
        "decoding": decode(array.cells, 2, seed=5),
        "decoding-fails": decode(array.cells, 1, seed=5),
    }
