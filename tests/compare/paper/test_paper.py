"""The paper's tables, worked examples, figures and errata."""

import csv
import random
from fractions import Fraction
from itertools import combinations
from operator import mul

import pytest

from mamiso.compare import compare, construct
from mamiso.compare.paper import errata, figures, printed, section_3b, tables
from mamiso.constructions import check, decode, decoding
from mamiso.formulas import evaluate

EXAMPLE_1 = [[0, 0, 1, 1], [0, 2, 0, 2], [2, 0, 2, 0], [1, 1, 0, 0]]


def test_table_2(mamiso):
    rows = mamiso("table 2 --format json").json
    assert [(str(row["F"]), str(row["g"])) for row in rows] == [(p.F, p.g) for p in printed.TABLE_2]
    assert [row["scheme"] for row in rows] == ["ywcc", "thm3"] * 4 + ["npr", "thm3"] * 4
    differing = {n: set(row["printed"]) for n, row in enumerate(rows) if row["printed"]}
    both = dict.fromkeys((6, 7, 10, 11), frozenset({"K", "M/N"}))
    assert differing == {4: {"M/N"}, 5: {"M/N"}, **both, 14: {"parameters"}}


def test_table_1_is_the_formulas_of_evaluate():
    forms = {(row.form.scheme, row.case): row.form for row in tables.table_1()}
    at = [(6, 2, 3), (6, 2, 2), (9, 3, 3), (9, 4, 2), (9, 3, 2), (8, 2, 2)]
    points = [dict(zip("KtL", point)) for point in at] + [{"Lambda": 9, "r": 3, "t": 2}]
    for ((scheme, _), form), point in zip(forms.items(), points, strict=True):
        result = evaluate(scheme, **point)
        for name in "gKFZS":
            value = getattr(form, name).subs(form.parts).subs(result.parameters)
            assert value == getattr(result, name)


def test_committed_tables_are_current(mamiso, root, tmp_path):
    assert mamiso("table all --out new").status == 0
    written = sorted((tmp_path / "new").iterdir())
    assert len(written) == 9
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


def test_the_errata_page_is_current(mamiso, root):
    assert mamiso("errata --format markdown").out == (root / "docs/errata.md").read_text("utf-8")


def test_every_erratum_is_borne_out():
    entries = errata.errata()
    assert all(entry.confirmed for entry in entries)
    witnesses = {1: "945 126", 2: "60 144", 8: "24552 31248", 10: "15 225", 11: "756 15120"}
    witnesses |= {5: "56 55", 6: "9/14", 13: "62 372", 14: "336 168", 15: "3/4 1/4 40 160"}
    for number, values in witnesses.items():
        assert all(value in entries[number - 1].witness for value in values.split())


def test_example_1():
    report = check(EXAMPLE_1, 2)
    assert (report.valid, report.g, report.K, report.F, report.Z, report.S) == (True, 4, 4, 4, 2, 2)
    H = [[1, 1], [2, 1], [4, 1], [8, 1]]
    V = decoding.precoders(H[:2]) + decoding.precoders(H[2:])
    assert list(zip(*V)) == [(-1, 1, -0.25, 0.25), (2, -1, 2, -1)]
    received = [[sum(map(mul, h, v)) for v in V] for h in H]
    assert received == [[1, 0, 1.75, -0.75], [0, 1, 1.5, -0.5], [-2, 3, 1, 0], [-6, 7, 0, 1]]


def test_decoding_with_example_1s_channel(monkeypatch):
    monkeypatch.setattr(decoding, "channel", lambda K, L, rng: [[1, 1], [2, 1], [4, 1], [8, 1]])
    assert decode(EXAMPLE_1, 2).decoded


def test_the_channel_has_no_singular_part():
    H = decoding.channel(6, 3, random.Random(0))
    for rows in combinations(H, 3):
        gains = [[sum(map(mul, h, v)) for v in decoding.precoders(rows)] for h in rows]
        assert gains == [[1, 0, 0], [0, 1, 0], [0, 0, 1]]


def stars(scheme, array, **at):
    cells = construct(scheme, array=array, **at).cells
    return ["".join("*" if cell else "." for cell in row) for row in cells]


def test_first_example_and_tables_3_and_4():
    at = {"Lambda": 5, "r": 3, "t": 1, "L": 2}
    assert stars("thm1", "placement", **at) == ["*....", ".*...", "..*..", "...*.", "....*"]
    U = ["******....", "***...***.", "*..**.**.*", ".*.*.**.**", "..*.**.***"]
    assert stars("thm1", "retrieve", **at) == U
    Q = construct("thm1", **at).cells
    report = check(Q, 2)
    assert (report.valid, report.g, report.F, report.Z, report.S) == (True, 6, 15, 9, 10)
    # The first row of the filled array U′, across the three copies.
    assert Q[::5, 6:].T.tolist() == [[1, 2, 4], [1, 3, 5], [2, 3, 6], [4, 5, 6]]


def test_second_example_and_tables_5_and_6():
    at = {"Lambda": 6, "r": 3, "t": 2, "L": 3}
    C = "**.... *.*... *..*.. *...*. *....* .**... .*.*.. .*..*. .*...* ..**.. ..*.*. ..*..*"
    assert stars("thm4", "placement", **at) == [*C.split(), "...**.", "...*.*", "....**"]
    U = """****************.... *************...***. ***********..**.**.* **********.*.*.**.**
           **********..*.**.*** *******...*********. *****..**.********.* ****.*.*.********.**
           ****..*.********.*** **..*****.*****.**** *.*.****.*****.***** *..****.*****.******
           .**.**.*****.******* .*.**.*****.******** ..**.*****.*********"""
    assert stars("thm4", "retrieve", **at) == U.split()
    report = check(construct("thm4", **at).cells, 3)
    assert (report.valid, report.g, report.F, report.Z, report.S) == (True, 18, 45, 36, 10)


def test_section_3b():
    verdicts = [(row.verdict, row.basis) for row in section_3b.section_3b()]
    assert verdicts.pop(3) == ("fails", "symbolic")
    assert verdicts == [("holds", "symbolic")] * 9


def test_the_wcc_bounds_by_enumeration():
    from math import comb

    cases = set()
    grid = {"r": "3..7", "b": "1..r", "t": "1..r", "L": "1..6", "Lambda": "2*(t + r - b)"}
    for point in compare(["thm4", "wcc"], **grid):
        ours, theirs = (row.result for row in point.rows)
        if ours and theirs:
            r, b, t, L = (point.parameters[name] for name in "rbtL")
            case = 0 if (ours.K - ours.t_users) % 2 else 1 if ours.K % L else 2
            cases.add(case)
            assert Fraction(theirs.F, ours.F) >= Fraction((2 * L, L, 1)[case], L * comb(r, b))
            assert ours.g == theirs.g * comb(t + r - b, t)
    assert cases == {0, 1, 2}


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
