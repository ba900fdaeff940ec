"""Inputs that few users type, each with what it must and must not say."""

import re
from fractions import Fraction
from pathlib import Path

import pytest

from mamiso import InputError, Scheme, best, evaluate, load_scheme, ratio, search
from mamiso.compare import compare
from mamiso.compare.fitting import chart
from mamiso.compare.tables import charts
from mamiso.formulas import registry
from mamiso.formulas.inputs import owners

TESTS = Path(__file__).parent
FILES = {x.stem: x for x in (*TESTS.glob("samples/*.toml"), *TESTS.glob("../examples/*.toml"))}

# Each line is a command, and the pieces of its answer. One after ! must not be in the answer.
ANSWERS = """
ratio mn.F t = 2 --grow K | ratio K·(K − 1)/2
ratio mn(K=Lambda,t=t,L=1).F cor2.F --grow Lambda r=1 t=2 L=threshold | ratio 1 | !counts
ratio mn(K=Lambda,t=t,L=1).F --grow Lambda r=2 t=2 L=3 | t counts users | write KM/N
ratio mn(K=Lambda,t=2,L=1).F --grow Lambda r=2 t=2 L=3 | !t counts
ratio cor2(Lambda=K,r=1,t=t,L=1).F mn.F --grow K t=2 | ratio 1 | !counts
ratio mkr(Lambda=K,r=2,t=t).F mn.F --grow K t=2 | ratio 1 | t counts cache nodes | !write KM/N
ratio cor2(L=threshold).g --grow Lambda r=2 t=2 L=3 | ratio 4Λ − 10
ratio yan(m=K/3-1,q=3).F --grow K t=K/3 @yan | ratio 3^(K/3)/3
ratio yan.F --grow q m=2 M/N=1/q @yan | ratio q^2
ratio wrap.K --grow K r=2 t=2 L=1 @wrap-around | ratio K LaTeX
ratio pr.g --grow r t=1 Lambda=r+2 L=r+1 | for all large r
ratio 2*mn.F --grow K t=2 --format json | "A": "2*mn.F"
ratio YWCC(m=1).F MN.F --grow K t=2 L=1 --format json | "A": "YWCC(m=1).F", "B": "mn.F"
ratio mn.F --grow K t=2,2 --claim K^2 --format csv | holds
claim mn(t=t-3).F>0 K=6 t=1..4 | the 1 point | not apply: 3 | t = -2
claim neg(d=q-4).K>0 q=3..5 @neg | all 2 points | d ≤ 0, but d = 1.
claim mn.F<pi*K^t K=4 t=2 | by estimates, and not exactly: 1
claim mn.F<K^t K=4 t=2 | !estimates
claim mn.F<0 K=10^9 t=K/2 --format json | "fails" | 10^3010299 | by estimates
claim mn(K=6,t=2).F=15 Lambda=5 r=2 t=1 L=1 | holds
claim mn.F>0 K=4 t=2 groups=2 | !At K
best K=6 M/N=1/3 L=2 F=..5.5 | F ≤ 5 | at F = 3
best K=6 M=1..3 N=6 L=1 F=6 | 0.1667 2.5 6 | 0.3333 2 3 | 0.5 1 4 | !different demands
best K=6 M/N=1/3 L=2 --schemes ywcc(m=L) --no-sharing | among ywcc(m=L)
best K=6 M/N=1/2 L=3 --schemes ywcc(m=2) --no-sharing F=..4 | by ywcc K=4 t=2 L=2 m=2, with 2 groups
best K=6 M/N=1/3 L=2 --schemes all | among the schemes that mamiso knows
best mn K=6 t=2,6 | tied | 1 of 2 points have no member
best mn K=14 t=1..13 --schemes npr | --full describes every rival | !M/N = 13/14
best mn K=14 t=1..13 --schemes npr --full | !--full | M/N = 13/14
best halved K=4 M/N=1/2 @halved --format csv | ,no,
optimum Lambda = 4 r=2 t=0..1 L=2 | 1 of 2 points | 4 4 4 yes
optimum Lambda=100 r=1 t=99 L=1 | 100 100 100 yes
search Lambda=5 r=2 t=1 L=threshold.. --schemes cor2 | L=6 | L=5 | !L=4
search Lambda=5 M=1 N=4 L=1 t=..1 | different demands
search K=6 M=3 N=6 L=1 | !different demands
search K=6 L=..4 M/N=1/2 --schemes ywcc(m=L/2) | 5 100 6 | !L=3
search Lambda=6 r=3 K=7.. L=1 t=1 --schemes mkr | 4 6 20
search Lambda=6 r=3 K=21.. L=1 t=1 --schemes mkr | No design
search Lambda=..5 L=1 --schemes yan @yan | yan m=2 q=2 L=1 † | !q=3
search K=10000 F=..2 L=1 M/N=1/2 --schemes mn | No design
eval halved K=4 M/N=1/2 @halved | n = 9, d = 1 | cut short
compare yan(q=0) partition(z=0) mn K=6 t=2 @yan | needs q ≥ 1 | never has | mn * 3 15
eval mn K=8 M=..2 N=8 --columns t,F | 1 8 2 28 | !different demands
eval mn K=8 M=1..5..2 N=8 --columns t,F | 1 8 3 56 5 56
eval mn K=8 M=1 N=2..8..3 --columns t,F | 4 70 1 8 | 1 of 3 points | M = 1 with N = 2..8..3
eval mn K=8 M=2 N=4,8 --columns t,F | 4 70 2 28 | different demands
eval mn K=4..8 M=N/4 --columns K,F | 4 4 8 28 | where M = N/4 gives
eval mn K=8 t=1 if K > 3 else 2 --columns t,F | 1 8
eval ywcc K=8 t=2 L=2 m=..2 --columns m,F | 1 112 2 4 | !m = 0
eval thm2 Lambda=6 r=2 t=2 L=2 b=..1 --columns b,F | 0 15 1 60
eval thm1 Lambda=6 r=2 t=2 L=2 b=..1 --columns b,g | 0 7 1
eval yan m=..2 q=2 @yan --columns m,F | 1 2 2 4 | !m = 0
eval yan m=1..4 q=m/2+1 K=6..16 @yan --columns K,F | 6 4 15 81 | 42 of 44 points
eval yan m=1..2 q=2..3 K=3*m/2*q @yan --columns K,F | 6 4 9 9 | 2 of 4 points
formula yan K=12 @yan | q·(m + 1) = 12 | F = q^m
formula --schemes tq,mn M/N=1/2 @tq | t=K/2 | t<m
formula --schemes thm1 r=2 b=0 counts=1,0,1 | counts=(1,0,1)
formula --schemes thm1 r=2 b=0 counts=1,0,1 --format latex | bottomrule
compare ywcc(m=1) ywcc(m=2) K=8 t=2 L=2 --label ywcc(m=2)=B --columns F | ywcc(m=1) 112 B 4
compare ywcc(m=1) ywcc(m=2) K=8 t=2 L=2 --label YWCC(m=2)=B --columns F | ywcc(m=1) 112 B 4
compare ywcc(m=1) ywcc(m=2) K=8 t=2 L=2 --label ywcc=B --columns F | B(m=1) 112 B(m=2) 4
compare ywcc npr K=8 t=2 L=2 --tex-label F=$X$ --columns F --format latex | scheme & $X$
compare mn(K=4,t=1) mn(K=5,t=2) --wide --format markdown | 10 | !Z
audit ywcc(m=1) K=4 | Points tried: 6
optimum Lambda=4 r=2 t=1..2 L=2 | !time limit
optimum Lambda=10 r=3 t=3..4 L=4 --time-limit 0.01 | Where the time limit was reached
search K=4 L=1 --schemes all | in any number of groups
ratio mn.F --grow K --fixed t --claim O(K^2) --format csv | t = 3 | ,fails,
"""

REFUSALS = """
ratio cor2(M/N=1/2).F --grow Lambda r=2 t=2 L=3 | give t in place of M/N
ratio mn(M/N=1/2).F --grow Lambda r=2 t=2 L=1 | give t in place of M/N
ratio yan.F --grow m q=3 M/N=1/2 @yan | must give M/N = 1/2
ratio mn.placement_bound --grow K t=2 | has no placement_bound
ratio mn.caches --grow K t=2 | not 'mn.caches'
ratio thm1.F --grow counts Lambda=6 r=2 t=2 L=2 | counts cannot grow
claim mn.placement_bound>0 K=4 t=2 | has no placement_bound
claim mn.F>r K=5 t=2 | needs r
best K=6 M/N=0..1..0 L=1 | values of M/N
optimum Lambda=4 r=2 t=1 L=2 groups=2 | takes a network
search K=6 g=-1.. | cannot be negative
search K=6 F=..5/2 L=1 | whole number
search K=4 F<=10 F<=20 | Write a limit as
eval halved n=1 d=3 @halved | K = -1, which is
eval halved n=4 d=1 @halved | K = 3/2, which is
eval halved K=4 M/N=1/2 n=10 @halved | d = 2
eval mn K=8 M=1 N=..8 | A range of N
eval mn K=8 M=1 N=2.. | A range of N
eval mn K=8 M=1 N=2..8..K | A range of N
eval mn K=8 M=1 N=1..10^9 | A range of N
eval mn K=8 M=N/4..N/2 | needs N= too
eval yan m=2 M/N=1/5 K=16 @yan | never has K = 16 and M/N = 1/5 with m = 2
eval yan m=2 M/N=2/5 @yan | cut short
eval yan q=2 K=7 @yan | never has K = 7 with q = 2
eval yan m=2 q=2 M=1 N=3 @yan | M = 1 with N = 3
eval yan m=2 q=2 K=7 M=1 N=2 @yan | K = 7.
formula thm4 r=3 b=2 M/N=1/2 | No t gives
formula mn --only gap | Unknown quantity
eval mn K=3!! t=1 | unclear what ! applies to
formula mn --label mn=x | Labels are for a table
compare ywcc npr K=8 t=2 L=2 --label ywcc(m=2)=B | A label is for
compare ywcc npr K=8 t=2 L=2 --label =B | Write a label as
best mn K=5 t=1 --array a.csv | for a system
"""


def cases(table):
    """``@name`` stands for --with and that file."""
    rows = [line.split(" | ") for line in table.strip().splitlines()]
    return [pytest.param(line, pieces, id=line) for line, *pieces in rows]


def with_files(line):
    return re.sub(r"@(\S+)", lambda name: f"--with {FILES[name[1]]}", line)


@pytest.mark.parametrize(("line", "pieces"), cases(ANSWERS))
def test_answers(mamiso, line, pieces):
    outcome = mamiso(with_files(line))
    text = f"{outcome.words} {outcome.err}"
    assert outcome.status == any("fails" in piece for piece in pieces), text
    for piece in pieces:
        assert (piece.lstrip("!") in text) != piece.startswith("!"), (piece, text)


@pytest.mark.parametrize(("line", "pieces"), cases(REFUSALS))
def test_refusals(refused, line, pieces):
    refused(with_files(line), *pieces)


@pytest.mark.parametrize("extra", [{"bogus": 1}, {"bogus": 0}, {"Lambda": 1}, {"memory_ratio": 1}])
def test_the_quick_lookup_ignores_no_name(extra):
    with pytest.raises(InputError):
        evaluate("mn", K=4, t=1, L=1, **extra)


def test_verify_names_the_counts_that_differ(mamiso):
    array = mamiso("construct mn K=4 t=2 --csv").out
    said = mamiso("verify - --scheme npr K=4 t=2 L=1", array).words
    assert "F is 12 by the formula, but 6 in the array." in said


def test_a_row_beside_a_word_is_never_taken_for_a_title(mamiso):
    outcome = mamiso("verify - --json", "first (*, 1)\n[[1, *], [*, 1]]")
    assert outcome.status == 2 and "line 1" in outcome.err


def test_a_binary_array_of_empty_cells_is_refused(refused, tmp_path):
    header = b"{'descr': '|S0', 'fortran_order': False, 'shape': (2, 2)}\n"
    (tmp_path / "a.npy").write_bytes(b"\x93NUMPY\x01\x00" + bytes([len(header), 0]) + header)
    refused("verify a.npy", "0 bytes")


def test_a_network_scheme_is_never_looked_up_on_users_alone():
    with pytest.raises(InputError, match="network"):
        evaluate("cor2", K=6, t=2, L=2)


def test_a_familys_parameter_wins_over_a_keyword():
    scheme, at = load_scheme(FILES["keywords"]), {"points": 1, "schemes": 1, "sharing": 2}
    assert compare(scheme, **at).records()[0]["K"] == 4
    assert [(row.result.K, row.verdict) for row in best(scheme, **at)] == [(4, "tied")]


def test_a_search_reports_its_progress_and_its_doubt():
    steps = []
    assert search(K="..6", L=1, progress=lambda *x: steps.append(x)).complete and steps
    late = search(K="..900", time_limit=0.01)
    assert "incomplete" in late.limits and "incomplete" in repr(late)
    assert "incomplete" not in search(K=4, L=1).limits


def test_plots_of_best_say_what_they_show():
    late = best(K=300, memory_ratio=0.2, L=8, time_limit=0.001)
    [[panel]] = chart.of_best(late)
    assert "incomplete" in panel.curves[0].label and "incomplete" in repr(late)
    assert panel.curves[0].points[-1][0] == 2 * late[0].F and "F ≤" not in panel.title
    [[panel]] = chart.of_best(found := best(K=4, L=1, F=4, sharing=False))
    times = {design.memory_limit: design.delivery_time for design in found}
    assert all(time >= times[share] for share, time in panel.curves[0].points)
    assert len(panel.curves[0].points) == 2 * len(times) and "no memory sharing" in panel.title


def test_an_axis_that_reaches_zero_is_never_logarithmic():
    [[panel]] = charts.of_sweep(compare("wcc", K=900, t="2,500", L=2), y="gap")
    assert [gap for _, gap in panel.curves[0].points] == [0, 498] and not panel.log_y
    [[panel]] = charts.of_sweep(compare("wcc", K=900, t="3,500", L=2), y="gap")
    assert panel.log_y


@pytest.mark.parametrize(
    ("text", "words", "expected"),
    [
        ("Lambda,r,t,K\n6,2,2,15\n", "L=5", [(15, Fraction(3, 5))]),
        ("K\n4\n6\n", "t=2 L=1", [(4, Fraction(1, 2)), (6, Fraction(1, 3))]),
        ("K t,note\n4 1,a\n", "L=1", None),
        ("K t L\n4 1 1\n", "", [(4, Fraction(1, 4))]),
    ],
)
def test_points_files(mamiso, tmp_path, text, words, expected):
    (tmp_path / "p.csv").write_text(text)
    outcome = mamiso(f"eval npr --points p.csv {words} --format json")
    found = [] if outcome.status else [(x["K"], Fraction(x["memory_ratio"])) for x in outcome.json]
    assert found == (expected or [])


@pytest.mark.parametrize(
    ("own", "other", "words", "is_filled", "leads"),
    [
        ("m", "ywcc", "m K", False, True),
        ("m", "ywcc", "m K t", False, False),
        ("m", "ywcc", "m K", True, False),
        ("m", "mn", "m K t", False, True),
        ("m q", "mn", "q K", False, True),
        ("m q", "mn", "q K", True, False),
        ("m q", "mn", "q K t", False, False),
        ("m q", "mn", "L", True, True),
        ("m q", "mn", "L", False, False),
        ("m q", "mn", "q M N", False, True),
        ("m q", "mn", "q K M N", False, False),
        ("r q", "cor2", "r", True, False),
        ("r q", "mn", "r", True, True),
        ("K t q", "mn", "K t", True, False),
        ("K t q c", "mn", "K t q", False, False),
        ("t q", "partition", "t", False, True),
    ],
)
def test_when_a_family_describes_the_system(own, other, words, is_filled, leads):
    """A check fills in what is left out, so there K alone already describes another system."""
    users = {} if "K" in own else {"K": own.replace(" ", "*")}
    family = Scheme(name="ours", parameters=own.split(), formula=lambda A, **_: (1,) * 4, **users)
    asked = [registry.named(family), registry.named(other)]
    assert (owners.lead_of(words.split(), asked, is_filled=is_filled) is family) == leads


def test_late_exceptions_in_one_class_are_found():
    assert ratio("cases(K % 2 = 1 and K < 5000, 0, K)", grow="K", claim="> 0").holds_from == 5000
