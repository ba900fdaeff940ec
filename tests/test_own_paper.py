"""From a user's construction to tables and figures that are fit to print."""

import itertools
import math
import re

import pytest

from mamiso import InputError, Scheme, construct, crosscheck, load_scheme, ratio, read_array, search
from mamiso.compare import compare

MINE = "--with examples/mine.toml"


def mn_rows(K, t):
    rows = itertools.combinations(range(K), t)
    return [[None if k in T else frozenset({*T, k}) for k in range(K)] for T in rows]


def test_a_builder_is_held_against_the_formulas():
    assert all(crosscheck("mn", builder=mn_rows, K="2..6", decode=True))
    assert all(crosscheck("mn", builder=mn_rows, K=6, t=2, groups=2))
    [twice] = crosscheck("mn", builder=lambda K, t: mn_rows(K, t) * 2, K=4, t=2)
    assert not twice and "F is 6 by the formula, but 12 in the array." in twice.problems
    assert twice.problems[0].startswith("C3")


def test_a_builder_is_given_the_choices():
    seen = []

    def build(**values):
        seen.append(values)
        return construct("ywcc", **values)

    assert all(crosscheck("ywcc", builder=build, K=4, t=2, L=2, m="1..2"))
    assert seen == [{"K": 4, "t": 2, "L": 2, "m": m} for m in (1, 2)]


@pytest.mark.parametrize(
    ("builder", "cause"),
    [
        (lambda n: [], "is called with K, t and L"),
        (lambda K: 3, "array at K = 4"),
        (3, "is a function"),
    ],
)
def test_a_bad_builder(builder, cause):
    with pytest.raises(InputError, match=cause):
        list(crosscheck("mn", builder=builder, K=4, t=2))


def test_verify_compares_with_a_scheme(mamiso):
    array = mamiso("construct mn K=4 t=2 --csv").out
    assert mamiso("verify - --scheme mn K=4 t=2", array).status == 0
    outcome = mamiso("verify - --scheme npr K=4 t=2 L=1 --json", array)
    assert (outcome.status, outcome.json["valid"], outcome.json["agrees"]) == (1, True, False)
    assert outcome.json["differences"][0] == "F is 12 by the formula, but 6 in the array."


@pytest.mark.parametrize("form", ["json", "csv", "markdown", "latex"])
def test_verify_shows_an_array_that_reads_back(mamiso, tmp_path, form):
    outcome = mamiso(f"verify examples/example1.csv --show --format {form} --out shown")
    assert re.search(r"valid +yes", outcome.err)
    assert read_array("shown").cells.tolist() == read_array("examples/example1.csv").cells.tolist()


def test_a_table_of_formulas(mamiso, refused):
    rows = mamiso(f"formula --schemes mine,ywcc,partition L=2 {MINE} --json").json
    assert [row["scheme"] for row in rows] == ["mine", "ywcc", "ywcc", "partition"]
    assert (rows[0]["g"], rows[3]["K"]) == ("t + 2", "2*q*(m + 1)")
    ours, first = (mamiso(f"{line} --json").json for line in ("formula ywcc npr wcc", "table 1"))
    assert [row["F"] for row in ours] == [row["F"] for row in first[:-1]]
    refused("formula --schemes ywcc,partition m=2", "means different things")
    refused("formula --schemes ywcc,npr q=2", "None of these")


def test_one_formula_is_brief(mamiso):
    out = mamiso("formula ywcc").out
    assert "K = K" not in out and "t + L ≤ K, m ≥ 1, m ≤ L, m | K, m | t" in out
    assert "K &= K" not in mamiso("formula ywcc --latex").out


def test_a_scheme_has_one_name(mamiso):
    line = (
        r"compare cor2 wcc mn Lambda=6 r=2 t=1..3 --label wcc=Theirs --tex-label 'mn=MN~\cite{x}'"
    )
    latex = mamiso(f"{line} --latex").out
    assert not re.search("cor2|Theorem 3|WCC|wcc|--[a-z]|MN[^~]", latex)
    assert latex.count("Corollary 2") > 3
    assert latex.count(r"MN~\cite{x}") == 4
    for form in ("table", "markdown", "json", "csv"):
        assert "cite" not in mamiso(f"{line} --format {form}").out
    assert r"\cite" not in mamiso(r"eval mn K=4 t=1..2 --label 'mn=\cite{x}' --latex").out


def test_typeset_notes_name_no_flags(mamiso):
    outcome = mamiso("search npr K=12 t=4 L=2 --latex")
    assert "schemes all" in outcome.err and "schemes all" not in outcome.out
    assert "incomplete" in mamiso("search K=..900 --time-limit 0.01 --markdown").out


def test_variants_and_users_schemes_stand_apart(root):
    mine = load_scheme(root / "examples/mine.toml")
    named_like_ours = Scheme(
        name="cyclic",
        parameters=mine.parameters,
        formula=mine.formula,
        conditions=mine.conditions,
        parts=mine.parts,
    )
    found = compare(
        ["ywcc(m=1)", "ywcc(m=2)", "wcc", mine, named_like_ours], K=12, t="2..6..2", L=2
    )
    lines = found.plot(y="F").axes[0].lines
    assert [line.get_label() for line in lines[:2]] == ["YWCC(m=1)", "YWCC(m=2)"]
    assert (
        len({line.get_color() for line in lines}) == len({line.get_marker() for line in lines}) == 5
    )
    assert [line.get_markerfacecolor() != "none" for line in lines] == [False] * 3 + [True] * 2


def test_with_pandas():
    pandas = pytest.importorskip("pandas")
    points = pandas.DataFrame(
        {"K": [8, 12], "M/N": [0.25, 1 / 3], "m": [1, None], "note": ["a", "b"]}
    )
    found = compare(["ywcc", "NKPR", "cor2"], points=points, L=2)
    table = pandas.DataFrame(found.records(floats=True))
    assert list(table.asked[:3]) == ["ywcc", "NKPR", "cor2"] and "'note'" in found.notes[0]
    assert list(table.F[::3]) == [112, 15] and math.isnan(table.F[2])
    assert table.delivery_time.dtype == table.memory_ratio.dtype == float
    assert compare("npr", points=points.set_index("K").drop(columns="m"), L=2).count == 2
    assert search(schemes="Co2", Lambda=6, r=2, t=2, L=5).records(floats=True)[0]["asked"] == "Co2"
    with pytest.raises(InputError, match="row 2: K"):
        compare("npr", points=pandas.DataFrame({"K": [8, 2.5]}), t=1, L=1)


def test_ratios_have_records():
    rows = ratio("mn.F", grow="K", t=[1, 2], claim="K^t").records(floats=True)
    assert [(row["t"], row["limit"], row["leading"]) for row in rows] == [
        (1, 1, "K"),
        (2, 0.5, "K^2/2"),
    ]
