"""Section III-B's ratios."""

from fractions import Fraction
from itertools import product
from math import comb, lcm

from mamiso import claim, evaluate
from mamiso.compare import compare
from mamiso.compare.paper import printed, section_3b


def test_section_3b(mamiso, monkeypatch):
    found = section_3b.section()
    verdicts = [(row.verdict, row.basis) for row in found.statements]
    assert verdicts.pop(3) == ("fails", "symbolic")
    assert verdicts == [("holds", "symbolic")] * 10
    monkeypatch.setattr(section_3b, "section", lambda: found)
    said = mamiso("table ratios").words
    assert (
        "all r ≥ 2, t ≥ 1" in said and found.statements[-1].result[1].text == "t/factorial(r − 1)"
    )
    assert "holds at all 20 of these pairs" in said
    assert said.endswith("4 1/6 1/3 1/2 2/3 5/6 5 1/24 1/12 1/8 1/6 5/24")
    assert len(mamiso("table ratios --format json").json) == 28


def test_a_misprint_would_fail(monkeypatch):
    monkeypatch.setitem(printed.PR_IN_SECTION_3B, "g", "C(r + 1, r)")  # as it is printed once
    assert [row.verdict for row in section_3b._pr()] == ["holds", "fails"]
    odd, even, dividing = printed.WCC_F
    wrong = ((*odd[:2], "9/C(r, b)"), (even[0], "beta", even[2]), dividing)
    monkeypatch.setattr(printed, "WCC_F", wrong)
    monkeypatch.setattr(printed, "WCC_G_RATIO", "1/C(t + r, t)")
    rows = list(section_3b._wcc())
    assert [row.verdict for row in rows] == ["fails", "fails", "holds", "fails"]
    assert rows[1].result == ["not as printed"]


def test_the_other_statements_as_printed():
    verdicts = {x.text: section_3b._settled(x).verdict for x in printed.SECTION_3B}
    assert {text: verdict for text, verdict in verdicts.items() if verdict != "holds"} == {
        "cor2.F < ywcc.F": "fails",
        "cor2.F < ywcc(m=1).F": "undecided",
        "cor3.F = C(r, b)*C(Lambda, t)*L/gcd(C(Lambda - t - r, b), L)": "fails",
        "cor3.F < L*C(r, b)*wcc.F": "fails",
        "pr.g = C(L, r)": "fails",
    }


def test_the_estimate_by_entropies_has_the_printed_growth():
    found = section_3b._estimate()
    assert (found.verdict, str(found.limit)) == ("holds", "r**(1 - r)*t*exp(r)")


def test_each_step_of_the_proof_that_corollary_2_has_the_lower_f():
    """The proof is in docs/proofs.md."""
    for text in (
        "C(Lambda - t, r) >= Lambda - t + r - 1",
        "KM/N >= t*r^2",
        "C(t*r^2 - t + r - 1, r - 1) >= (t + r - 1)^(r - 1)",
    ):
        assert claim(text, assume=["r >= 2", "Lambda >= 2r + t"], prove=True)
    for r, t, spare in product(range(2, 5), range(1, 5), range(3)):
        given = {"Lambda": (Lambda := 2 * r + t + spare), "r": r, "t": t, "L": "threshold"}
        ours, theirs = evaluate("cor2", **given), evaluate("ywcc", m=1, **given)
        shared, power = ours.parameters["L"] * comb(Lambda, t), (t + r - 1) ** (r - 1)
        mu = lcm(*(comb(t + j, j) for j in range(r)))
        assert ours.F <= shared * mu <= shared * power
        assert shared * power <= shared * comb(t * r * r - t + r - 1, r - 1) < theirs.F


def test_the_wcc_bounds_by_enumeration():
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
