"""The one reading of parameters: whatever is not taken plainly is said."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy

from mamiso import InputError, Scheme, audit, crosscheck, evaluate, search, symbolic
from mamiso.compare import compare


def found(mamiso, words, *names):
    rows = mamiso(f"{words} --format json").json
    return [tuple(row["parameters"][name] for name in names) for row in rows]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("compare Lambda=9 r=2 M/N=0.5 L=2", "5/12 ≈ 0.4167 (t = 2) and 7/12 ≈ 0.5833 (t = 3)"),
        ("eval mn K=6 M/N=0.1", "No t gives M/N = 0.1. The nearest possible values: 1/6"),
        ("eval mn K=19 M/N=0.2", "No t gives"),  # 4/19 is 5.3% away
        ("eval mn K=7 M/N=0.30", "No t gives"),  # 2/7 is near, but has other digits
        ("eval mn K=10..60 M/N=0.33", "More than one t gives M/N = 0.33: it could be 13/40"),
        ("eval mn K=11..19 M/N=1/10", "No point is left. M/N at K = 11: No t gives"),
        ("audit wcc K=11 M/N=0.6", "No point is left. No t gives"),
        ("eval mn K=11 t=K/10", "t must be a whole number, but it is 11/10"),
        ("eval mn K=10..12 t=1.5", "whole number"),
        ("eval mn K=1,000 t=2", "thousands"),
        ("eval mn K=8..64..0 t=2", "step"),
        ("eval mn K=8..64..2..2 t=2", "8..64..4"),
        ("eval mn K=8 N=20 t=2", "give it with M="),
        ("eval mn K=8 M=5 N=20 M/N=1/4", "twice"),
        ("eval mn K=8 M=30 N=20", "from 0 to 1"),
        ("eval mn M/N=1/2", "needs K"),
        ("search Lambda=9 r=2 M/N=0.5 L=10", "7/12 ≈ 0.5833 (t = 3)"),
        ("compare K=24 M=5,10 N=20 L=2 --columns M,F", "M is no column. The memory ratio is M/N"),
        ("compare K=24 M=5,10 N=20 L=2 --plot p.png --x M", "M is no axis"),
        ("search K=8..64..4", "without a step"),
    ],
)
def test_refusals(refused, line, cause):
    refused(line, cause)


@pytest.mark.parametrize(
    ("line", "way_on"),
    [
        ("eval cor2 K=36 t=21 L=10", "K = 36 is Lambda=9 r=2, or Lambda=9 r=7, or"),
        ("eval cor2 K=36 t=21 L=10", "give Lambda=9 r=2 t=3."),
        ("eval cor2 Lambda=9 r=2 M/N=1/3 L=10", "If 1/3 is what a node stores, give t=3."),
        ("eval cor2 Lambda=9 r=2 M/N=0.33 L=10", "give t=3."),
        ("eval npr K=10 t=8 L=4", "give L=K-t."),
        ("eval ywcc Lambda=6 r=2 t=2 L=7", "K = 15, t = 9. There are antennas to spare: give L=6."),
    ],
)
def test_a_refusal_gives_the_way_on(refused, line, way_on):
    refused(line, way_on)


def test_no_way_on_is_offered_that_fails(mamiso):
    assert "spare" not in mamiso("eval wcc K=10 t=2 L=9").err  # L = 8 breaks L ≤ t
    assert "node" not in mamiso("eval cor2 Lambda=9 r=2 M/N=1/2 L=10").err


@pytest.mark.parametrize(
    "words",
    [
        "eval cor2 Lambda=9 r=2 M/N=0.58 L=10",
        "eval cor2 Lambda=9 r=2 M/N=0.58 L=10..11",
        "compare Lambda=9 r=2 M/N=0.58 L=10",
        "formula cor2 Lambda=9 r=2 M/N=0.58",
        "search Lambda=9 r=2 M/N=0.58 L=10",
        "audit cor2 Lambda=9 r=2 M/N=0.58",
        "crosscheck thm5 Lambda=9 r=2 M/N=0.58 L=1",
        "construct thm5 Lambda=9 r=2 M/N=0.58 L=1",
    ],
)
@pytest.mark.parametrize("form", ["table", "json", "csv", "markdown", "latex"])
def test_a_decimal_is_named_by_every_command(mamiso, words, form):
    outcome = mamiso(f"{words} --format {form}")
    assert outcome.status == 0
    assert "is taken as" in " ".join((outcome.out + outcome.err).split())
    if form == "json":
        first = outcome.json[0] if isinstance(outcome.json, list) else outcome.json
        assert any("0.58 is taken as 7/12" in note for note in first["notes"])


def test_plain_input_gets_no_note():
    assert evaluate("ywcc", K=15, L=5, memory_ratio="0.6").notes == ()
    assert evaluate("ywcc", k=20, M=5, N=20, l=5).notes == ()


def test_one_decimal_is_one_fraction(mamiso):
    assert found(mamiso, "eval ywcc K=4..10 M/N=0.2 L=2", "K", "t") == [(5, 1), (10, 2)]
    assert found(mamiso, "eval mn K=4..10 M/N=0.33", "K", "t") == [(6, 2), (9, 3)]
    assert found(mamiso, "eval mn K=99..100 M/N=0.33", "K", "t") == [(100, 33)]
    assert found(mamiso, "eval mn K=21 M/N=0.7142,0.7143", "t") == [(15,), (15,)]


@pytest.mark.parametrize("share", ["M/N=1/10", "t=K/10", "gamma=0.1", "M=3 N=30"])
def test_a_sweep_passes_over_points_and_counts_them(mamiso, share):
    outcome = mamiso(f"eval mn K=10..30 {share} --format json")
    assert [row["F"] for row in outcome.json] == [10, 190, 4060]
    assert outcome.json[0]["notes"][0].startswith("18 of 21 points were skipped")
    assert "18 of 21" in mamiso(f"eval mn K=10..30 {share} --format csv").err


def test_points_passed_over_are_counted_across_the_other_axes():
    for given in ({"K": "10..30", "L": "1..3"}, {"L": "1..3", "K": "10..30"}):
        sweep = compare("npr", t="K/10", **given)
        assert (sweep.count, len(list(sweep))) == (9, 9)
        assert sweep.notes[0].startswith("54 of 63 points")


@pytest.mark.parametrize(
    ("words", "points"),
    [
        ("K=8..17..4 t=2", [(8, 2), (12, 2), (16, 2)]),
        ("K=5 t=K/4..K/2", [(5, 2)]),
        ("K=8 M/N=1/4..3/4..1/4", [(8, 2), (8, 4), (8, 6)]),
        ("K=12 M=1..3 N=6", [(12, 2), (12, 4), (12, 6)]),
        ("K=20 M=2.5..5 N=10", [(20, 6), (20, 8), (20, 10)]),
        ("K=12 M/N=25%,58.3%", [(12, 3), (12, 7)]),
        ("K=8 M/N=25%..40%", [(8, 2), (8, 3)]),
        ("K=12 M=2 N=4..6", [(12, 6), (12, 4)]),
        ("K=6,9 M=1.5 N=K/2", [(6, 3), (9, 3)]),
        ("K=(4,5) t={2}", [(4, 2), (5, 2)]),
        ("K=4..9 t=sqrt(K)", [(4, 2), (9, 3)]),
    ],
)
def test_ranges(mamiso, words, points):
    assert found(mamiso, f"eval mn {words}", "K", "t") == points


def test_a_ratio_that_a_rounded_end_misses_is_named():
    sweep = compare("npr", K=12, L=2, memory_ratio="0.1667..0.5833")
    assert [point.parameters["t"] for point in sweep] == [3, 4, 5, 6]
    assert [note.split(" lies just outside")[0] for note in sweep.notes] == [
        "M/N = 1/6",
        "M/N = 7/12",
    ]
    assert "Write 1/3 to include it" in search(K=36, L="..2", memory_ratio="..0.3333").notes[0]
    assert not compare("npr", K=12, L=2, memory_ratio="0.1666..0.75").notes


def test_M_and_N(mamiso):
    both = mamiso("eval ywcc K=20 M=5 N=20 L=5 --format json").json
    assert (both["memory_ratio"], both["F"]) == ("1/4", 4)
    assert evaluate("ywcc", K=20, M=5, N=20, L=5, m=1).parameters["m"] == 1
    alone = mamiso("eval ywcc K=12 t=4 L=4 M=2 --format json").json
    assert alone["F"] == 60 and "M is taken as the parameter m" in alone["notes"][0]
    assert "what a user can read" in evaluate("cor2", Lambda=9, r=2, M=7, N=12, L=10).notes[0]
    assert "not as the rate" in search(K=6, L=1, R=1).notes[0]
    assert {x.memory_ratio for x in search(K=8, L=1, M="..1", N=4).results} == {
        Fraction(1, 8),
        Fraction(1, 4),
    }


def test_two_natural_readings_are_shown(mamiso, root, tmp_path):
    [note] = evaluate("npr", K=12, t="K/2L", L=1).notes
    assert "(K/2)*L" in note and "K/(2L)" in note
    text = (root / "examples/mine.toml").read_text().replace('g = "t + L"', 'g = "t + 2/2L"')
    (tmp_path / "s.toml").write_text(text)
    assert "(2/2)*L" in mamiso("eval mine K=5 t=2 L=1 --with s.toml --format json").json["notes"][0]


def test_what_follows_from_the_rest_follows_in_every_command(mamiso):
    at = {"r": 3, "b": 2, "t": 6}
    assert audit("cor3", **at, L=2).points == 1
    assert audit("cor3", r=3, b=2, L=2, memory_ratio="4/5").points == 1
    check = next(iter(crosscheck("cor3", r=3, b=2, t=4)))
    assert check.agrees and check.parameters["Lambda"] == 10
    assert mamiso("crosscheck cor3 r=3 b=2 t=6 --format json").json[0]["parameters"]["Lambda"] == 14
    shared = compare(["cor3", "wcc"], **at, L=2)
    assert [row.result.K for point in shared for row in point.rows] == [364, 364]
    assert "Λ = 2(t + r − b) follows from Theorem 4" in shared.notes[0]


def test_a_share_in_a_formula():
    assert str(symbolic("mn", memory_ratio="1/2").F) == "binomial(K, K/2)"


@pytest.mark.parametrize("L", ["cases(t<2, 2, t=3, 2, 1)", "2 if t=3 or K=4 else 1"])
def test_an_equals_sign_in_a_condition_begins_no_word(mamiso, L):
    assert mamiso(f"eval mn K=9 'L={L}' t=2 --format json").json["F"] == 36


def test_an_open_range_begins_where_the_choice_does():
    def formula(A, *, K, t, L, n):
        return 1, K, t, K * (K - t)

    scheme = Scheme(name="n", parameters=["K", "t", "L"], formula=formula, choices={"n": "0..2"})
    assert [x.parameters["n"] for x in compare(scheme, K=4, t=1, L=1, n="..1")] == [0, 1]


def test_every_float_share_is_its_fraction():
    for K in range(2, 41):
        for t in range(1, K):
            assert evaluate("mn", K=K, memory_ratio=t / K) == evaluate("mn", K=K, t=t)
    assert evaluate("mn", K=30, memory_ratio=np.float32(1 / 3)).parameters["t"] == 10
    shares = compare("mn", K=10, L=1, memory_ratio=np.linspace(0.1, 0.9, 9))
    assert [point.parameters["t"] for point in shares] == list(range(1, 10))


@pytest.mark.parametrize(
    "share",
    [
        np.float64(0.5),
        np.float32(0.5),
        sympy.Rational(1, 2),
        sympy.Float(0.5),
        Decimal("0.5"),
        [0.5],
    ],
    ids=lambda share: type(share).__name__,
)
def test_numbers_of_other_libraries(share):
    assert evaluate("mn", K=6, **{"M/N": share}).F == 20


def test_whole_numbers_of_other_libraries():
    for t in (3.0, np.int64(3), np.array(3), np.float32(3), sympy.Integer(3), Fraction(6, 2)):
        result = evaluate("mn", K=6, t=t)
        assert (result.F, type(result.parameters["t"])) == (20, int)
    for ts in (np.arange(1, 4), range(1, 4), (t for t in (1, 2, 3)), sympy.Range(1, 4)):
        assert [x.rows[0].result.F for x in compare("mn", K=6, L=1, t=ts)] == [6, 15, 20]
    assert evaluate("thm1", Lambda=5, r=3, t=1, L=3, b=1, counts=np.array([1, 1])).F == 60
    assert evaluate("mn", K=1e30, t=1).F == 10**30


@pytest.mark.parametrize(
    "t",
    [2.5, 2.0**70, math.nan, math.inf, 1j, np.True_, np.eye(2), {2: 3}, [], [[2]], sympy.oo, len],
    ids=repr,
)
def test_what_is_no_whole_number_is_refused(t):
    with pytest.raises(InputError):
        evaluate("mn", K=10**30, t=t)


@pytest.mark.parametrize(
    ("name", "ours"),
    [("Co2", "thm3"), ("Th3", "thm3"), ("Corollary 2", "thm3"), ("NKPR", "npr"), ("PERB", "pr")],
)
def test_the_papers_names(name, ours):
    assert evaluate(name, Lambda=6, r=1, t=2, L=2).scheme == ours
    assert [scheme.name for scheme in compare(f"{name}, wcc", K=4, t=1, L=1).schemes] == [
        ours,
        "wcc",
    ]
