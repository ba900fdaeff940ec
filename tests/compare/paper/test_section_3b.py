"""Section III-B's ratios."""

from fractions import Fraction

from mamiso.compare import compare
from mamiso.compare.paper import section_3b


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
