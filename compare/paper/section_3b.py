"""Section III-B: each of the paper's comparisons, beside what the formulas give."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import product
from math import comb, factorial, gcd
from typing import NamedTuple

import sympy

from ...base.notation import Math
from ...formulas import symbolic
from ...formulas.algebra.printing import math
from ...formulas.algebra.symbolic import Symbolic
from ...formulas.closed_form import closed_form, statement
from ...formulas.language.expressions import Expression, resolver_for
from ..asymptotics.algebra.constants import Expr
from ..asymptotics.result import Ratio
from ..asymptotics.verdicts.verdict import answer
from ..proving.proofs import Phrase
from . import printed

GRID_R, GRID_T = range(2, 6), range(1, 6)
_SHOWN = ((2, 2), (3, 5), (4, 3))
"""The pairs (r, t) that also have a row in the main table."""
_SYMBOLS = {name: sympy.Symbol(name) for name in ("Lambda", "r", "t", "b", "L", "beta")}
_THETA = Math("2^Θ(Λ^(r−1) log Λ)", r"2^{\Theta(\Lambda^{r-1}\log\Lambda)}")
LIMIT = Math("t/(r − 1)!", "t/(r-1)!")
_PATIENCE = 300
"""The time limit in seconds. It is long, so that a busy machine gives the same table."""
NOTES = (
    "The YWCC rows have L at Corollary 2's threshold. Their limit is that of log₂ of the ratio "
    "over Λ^(r−1)·log₂Λ, as Λ grows.",
    "In the WCC rows, β = gcd(C(t + r − b, b), L). Each ratio is the paper's bound times "
    "β·C(Λ, r)/C(Λ, t), which is at least 1 because t ≤ r ≤ Λ − t.",
    "The PR rows take PR's F and g as Section III-B prints them, with L = r + 1.",
)


class JudgedClaim(NamedTuple):
    comparison: str
    claim: Phrase
    result: Phrase
    verdict: str
    basis: str


class Section(NamedTuple):
    statements: list[JudgedClaim]
    grid: dict[tuple[int, int], Ratio]
    """The claim on YWCC with m = 1, at each (r, t)."""

    def rest_of_grid(self) -> list[JudgedClaim]:
        """A row for each pair of the grid that the main table leaves out."""
        return [_at_pair(*pair, found) for pair, found in self.grid.items() if pair not in _SHOWN]


def one_ratio(
    A: object, B: object, grow: str, claim: str, *, log: bool = False, **given: object
) -> Ratio:
    """`ratio` at one value of its constants, with a long time limit."""
    found = answer(A, B, given, grow=grow, log=log, claim=claim, time_limit=_PATIENCE)
    assert isinstance(found, Ratio)
    return found


def ywcc_ratio(r: int, t: int, **choice: int) -> Ratio:
    claim = "Lambda^(r-1)*log2(Lambda)"
    given = {"r": r, "t": t, "L": "threshold", **choice}
    return one_ratio("ywcc.F", "cor2.F", "Lambda", claim, log=True, **given)


def ywcc_limit(r: int, t: int) -> Fraction:
    """What the errata say that the limit is, for m = 1."""
    return Fraction(t, factorial(r - 1))


def for_even_values(found: Ratio) -> list[Expr]:
    """The ratio on each residue class that holds only even values."""
    even = [c for c in found.classes if not any(x % 2 for x in (c.modulus, *c.residues))]
    return [each.ratio for each in even]


def _at_pair(r: int, t: int, found: Ratio) -> JudgedClaim:
    result: Phrase = ["no finite limit"] if found.limit is None else ["limit ", math(found.limit)]
    if found.limit == ywcc_limit(r, t):
        result += [" = ", LIMIT]
    name = f"F of YWCC over Cor. 2; m = 1, r = {r}, t = {t}"
    return JudgedClaim(name, [_THETA], result, found.verdict or "", found.basis)


def _ywcc(grid: Mapping[tuple[int, int], Ratio]) -> Iterator[JudgedClaim]:
    yield from (_at_pair(r, t, grid[r, t]) for r, t in _SHOWN)
    found = ywcc_ratio(2, 1)
    result: Phrase = ["for even Λ the ratio is "]
    for number, ratio in enumerate(for_even_values(found)):
        result += [" or ", math(ratio)] if number else [math(ratio)]
    name = "F of YWCC over Cor. 2; best m, r = 2, t = 1"
    yield JudgedClaim(name, [_THETA], result, found.verdict or "", found.basis)


def _read(text: str) -> Expr:
    return Expression(text, resolver_for(_SYMBOLS)).run(Symbolic(), dict(_SYMBOLS))


def _judged(
    quotient: Expr, at: Sequence[dict[str, int]], slack: Expr | None = None
) -> tuple[str, str]:
    """A verdict on quotient = 1, and its basis. A counterexample is sought at these points.

    With a ``slack`` that is at least 1, the claim is quotient ≥ 1, and holds if the two are equal.
    """
    if sympy.cancel(quotient if slack is None else quotient / slack) == 1:
        return "holds", "symbolic"
    values = (quotient.subs({_SYMBOLS[name]: x for name, x in point.items()}) for point in at)
    if any(x.is_Rational and (x != 1 if slack is None else x < 1) for x in values):
        return "fails", "counterexample"
    return "undecided", "numeric"


def _corollary_3_points() -> list[dict[str, int]]:
    """Small parameters at which Corollary 3 applies, with r ≥ t."""
    return [
        {"Lambda": 2 * a, "r": r, "t": t, "b": b, "L": L, "beta": gcd(comb(a, b), L)}
        for r, t, b, L in product(range(3, 6), range(1, 6), range(2, 5), range(1, 4))
        for a in [t + r - b]
        if b < r < 2 * b < t + r and t <= r and comb(a, b) >= L
    ]


def _wcc() -> Iterator[JudgedClaim]:
    ours, points = closed_form("thm4", {}, named_parts=True), _corollary_3_points()
    F = ours.F.subs(sympy.Symbol("pi"), ours.parts["pi"])
    slack = _read("beta*C(Lambda, r)/C(Lambda, t)")
    bounds = map(_read, printed.WCC_OVER_COROLLARY_3["F"])
    for (case, _, theirs), bound in zip(statement("wcc", {}).cases, bounds, strict=True):
        exact = theirs.F.subs("K", ours.K) / F
        name = f"F of WCC over Cor. 3; {case.replace('t ', 'KM/N ')}"
        claim: Phrase = ["≥ ", math(bound), " if r ≥ t"]
        yield JudgedClaim(name, claim, [math(exact)], *_judged(exact / bound, points, slack))
    [stated] = map(_read, printed.WCC_OVER_COROLLARY_3["g"])
    exact = symbolic("wcc").g / ours.g
    verdict = _judged(exact / stated, points)
    yield JudgedClaim("g of WCC over Cor. 3", [math(stated)], [math(exact)], *verdict)


def _pr() -> Iterator[JudgedClaim]:
    ours = symbolic("cor4", Lambda_prime="t + r + 1", L="r + 1")
    points = [{"Lambda": t + r + n, "r": r, "t": t} for r, t, n in product(range(1, 4), repeat=3)]
    for quantity, text in printed.PR_IN_SECTION_3B.items():
        exact = sympy.cancel(_read(text) / _written_out(getattr(ours, quantity)))
        name = f"{quantity} of PR over Cor. 4; Λ′ = t + r + 1"
        yield JudgedClaim(name, [math(1)], [math(exact)], *_judged(exact, points))


def _written_out(expr: Expr) -> Expr:
    """Replace each C(n, 1) by n. They are equal wherever Corollary 4 applies."""
    ones = [call for call in expr.atoms(sympy.binomial) if call.args[1] == 1]
    return expr.xreplace({call: call.args[0] for call in ones})


def section() -> Section:
    grid = {(r, t): ywcc_ratio(r, t, m=1) for r, t in product(GRID_R, GRID_T)}
    return Section([*_ywcc(grid), *_wcc(), *_pr()], grid)
