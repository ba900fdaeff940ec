"""The paper's tables and figures."""

import csv

import pytest

from mamiso.compare.paper import figures, printed


def test_table_2(mamiso):
    rows = mamiso("table 2 --format json").json
    assert [(str(row["F"]), str(row["g"])) for row in rows] == [(p.F, p.g) for p in printed.TABLE_2]
    assert [row["scheme"] for row in rows] == ["ywcc", "thm3"] * 4 + ["npr", "thm3"] * 4
    differing = {n: set(row["printed"]) for n, row in enumerate(rows) if row["printed"]}
    both = dict.fromkeys((6, 7, 10, 11), frozenset({"K", "M/N"}))
    assert differing == {4: {"M/N"}, 5: {"M/N"}, **both, 14: {"parameters"}}


def test_table_2_is_set_in_the_papers_pairs(mamiso):
    pairs = mamiso("table 2 --format latex").out.partition(r"\bottomrule")[0].split("\\midrule\n")
    rows = [[row.split(" & ") for row in pair.splitlines()] for pair in pairs[1:]]
    assert [len(pair) for pair in rows] == [2] * 8
    shown = [(row[-2], row[-1].split()[0]) for pair in rows for row in pair]
    assert shown == [(row.F, row.g) for row in printed.TABLE_2]


def test_committed_tables_are_current(mamiso, root, tmp_path):
    assert mamiso("table all --out new").status == 0
    written = sorted((tmp_path / "new").iterdir())
    assert len(written) == 12
    for path in written:
        assert path.read_bytes() == (root / "tables" / path.name).read_bytes(), "run make tables"


def test_committed_figures_are_current(mamiso, root, tmp_path):
    # The images depend on matplotlib's version, so their data stands for them.
    assert mamiso("figure all --out new").status == 0
    for number in range(2, 8):
        new, old = (folder / f"figure{number}" for folder in (tmp_path / "new", root / "tables"))
        assert new.with_suffix(".csv").read_text() == old.with_suffix(".csv").read_text()
        for path in (new, old):
            assert path.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
            assert path.with_suffix(".png").read_bytes().startswith(b"\x89PNG")


def plotted(number):
    """What a figure shows at each t where all its schemes apply. The false claims are errata."""
    figure = figures.figure(number)
    return [
        {row.scheme: getattr(row.result, figure.quantity) for row in point.rows}
        for point in figure.points
        if all(row.result for row in point.rows)
    ]


def test_what_the_text_says_of_figures_2_and_3():
    F, g = plotted(2), plotted(3)
    assert all(x["thm2"] <= x["thm1"] < x["ywcc"] == x["npr"] for x in g)
    assert all(x["thm2"] < min(x["ywcc"], x["npr"]) and x["thm2"] <= 4 * 36 for x in F)
    assert any(a["thm2"] < a["wcc"] and b["thm2"] > b["wcc"] for a, b in zip(F, g))


def test_what_the_text_says_of_figures_4_and_5():
    assert all(x["thm4"] < min(x["ywcc"], x["npr"]) for x in plotted(4)[1:])
    assert all(x["wcc"] < x["thm4"] < x["ywcc"] for x in plotted(5))
    assert max(x["npr"] for x in plotted(4)) > 10**308


def test_what_the_text_says_of_figures_6_and_7():
    assert all(x["thm1"] >= x["pr"] == x["thm5"] for x in plotted(7))
    assert all(x["pr"] == x["thm5"] for x in plotted(6))
    assert any(x["thm1"] <= x["pr"] for x in plotted(6))


def test_figures_4_and_5_take_another_L(mamiso, refused, tmp_path):
    assert mamiso("figure 5 L=4 t=2..4").status == 0
    with open(tmp_path / "figure5.csv") as stream:
        assert [row["thm4"] for row in csv.DictReader(stream)] == ["nan", "32", "40"]
    refused("figure 2 L=3", "Only Figures 4 and 5")
    refused("figure 8", "Unknown figure")


@pytest.mark.parametrize(
    "line",
    [
        "compare Lambda=9 r=2 t=1..9 L=2,3",
        "compare K=10^30 t=10^28 L=1..3",
        "search K=10 L=..2",
        "ratio npr.F wcc.F --grow K t=K/2 L=2",
    ],
)
def test_plots(mamiso, tmp_path, line):
    assert mamiso(f"{line} --plot out/plot.svg").status == 0
    assert "<svg" in (tmp_path / "out/plot.svg").read_text("utf-8")
