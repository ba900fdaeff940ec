"""Section III-B's ratios."""

from fractions import Fraction

from mamiso.compare import compare
from mamiso.compare.paper import printed, section_3b


def test_section_3b(mamiso, monkeypatch):
    found = section_3b.section()
    verdicts = [(row.verdict, row.basis) for row in found.statements]
    assert verdicts.pop(3) == ("fails", "symbolic")
    assert verdicts == [("holds", "symbolic")] * 9
    monkeypatch.setattr(section_3b, "section", lambda: found)
    said = mamiso("table ratios").words
    assert "holds at all 20 of these pairs" in said
    assert said.endswith("4 1/6 1/3 1/2 2/3 5/6 5 1/24 1/12 1/8 1/6 5/24")
    assert len(mamiso("table ratios --format json").json) == 27


def test_a_misprint_would_fail(monkeypatch):
    monkeypatch.setitem(printed.PR_IN_SECTION_3B, "g", "C(r + 1, r)")  # as it is printed once
    assert [row.verdict for row in section_3b._pr()] == ["holds", "fails"]
    monkeypatch.setitem(printed.WCC_OVER_COROLLARY_3, "F", ("9/C(r, b)", "1/9^r", "1/(L*C(r, b))"))
    monkeypatch.setitem(printed.WCC_OVER_COROLLARY_3, "g", ("1/C(t + r, t)",))
    assert [row.verdict for row in section_3b._wcc()] == ["fails", "undecided", "holds", "fails"]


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
