"""Section III-B: each of the paper's comparisons, beside what the formulas give."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import product
from math import factorial
from typing import Any, NamedTuple

import sympy

from ...base.notation import Math
from ...formulas.algebra.printing import math
from ...formulas.algebra.symbolic import Symbolic
from ...formulas.language.expressions import Expression, resolver_for
from ..asymptotics.algebra.constants import Expr
from ..asymptotics.result import Ratio
from ..asymptotics.verdicts import verdict
from ..checks.claiming import ClaimCheck, checked_claim
from ..proving.proofs import Phrase
from . import printed
from .printed import PrintedClaim

GRID_R, GRID_T = range(2, 6), range(1, 6)
_SHOWN = ((2, 2), (3, 5), (4, 3))
"""The pairs (r, t) that also have a row in the main table."""
_SYMBOLS = {name: sympy.Symbol(name) for name in ("Lambda", "r", "t", "b", "L", "beta")}
_LAW = "Lambda^(r-1)*log2(Lambda)"
_FOR_ALL: dict[str, Any] = {"fixed": "r,t", "assume": "r >= 2"}
_THETA = Math("2^Θ(Λ^(r−1) log Λ)", r"2^{\Theta(\Lambda^{r-1}\log\Lambda)}")
LIMIT = Math("t/(r − 1)!", "t/(r-1)!")
_PATIENCE = 300
"""The time limit in seconds. It is long, so that a busy machine gives the same table."""
NOTES = (
    "The YWCC rows have L at Corollary 2's threshold. Their limit is that of log₂ of the ratio "
    "over Λ^(r−1)·log₂Λ, as Λ grows.",
    "In the WCC rows, β = gcd(C(t + r − b, b), L). The WCC and PR rows are proved for all "
    "parameters, as by claim --prove.",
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
    A: object, B: object, grow: str, claim: str, *, log: bool = False, **given: Any
) -> Ratio:
    """`ratio` at one value of its constants, with a long time limit."""
    found = verdict.ratio(A, B, grow=grow, log=log, claim=claim, time_limit=_PATIENCE, **given)
    assert isinstance(found, Ratio)
    return found


def _law(**given: object) -> Ratio:
    return one_ratio("ywcc.F", "cor2.F", "Lambda", _LAW, log=True, L="threshold", **given)


def ywcc_ratio(r: int, t: int, **choice: int) -> Ratio:
    return _law(r=r, t=t, **choice)


def ywcc_limit(r: int, t: int) -> Fraction:
    """What the errata say that the limit is, for m = 1."""
    return Fraction(t, factorial(r - 1))


def for_even_values(found: Ratio) -> list[Expr]:
    """The ratio on each residue class that holds only even values."""
    even = [c for c in found.classes if not any(x % 2 for x in (c.modulus, *c.residues))]
    return [each.ratio for each in even]


def _at_m_1(where: str, found: Ratio, *remark: str | Math) -> JudgedClaim:
    result: Phrase = ["no finite limit"] if found.limit is None else ["limit ", math(found.limit)]
    name = f"F of YWCC over Cor. 2; m = 1, {where}"
    return JudgedClaim(name, [_THETA], [*result, *remark], found.verdict or "", found.basis)


def _at_pair(r: int, t: int, found: Ratio) -> JudgedClaim:
    remark: Phrase = [" = ", LIMIT] if found.limit == ywcc_limit(r, t) else []
    return _at_m_1(f"r = {r}, t = {t}", found, *remark)


def _for_all() -> JudgedClaim:
    return _at_m_1("all r ≥ 2, t ≥ 1", _law(m=1, **_FOR_ALL))


def _estimate() -> Ratio:
    return one_ratio(printed.YWCC_ESTIMATE, 1, "Lambda", _LAW, **_FOR_ALL)


def _ywcc(grid: Mapping[tuple[int, int], Ratio]) -> Iterator[JudgedClaim]:
    yield from (_at_pair(r, t, grid[r, t]) for r, t in _SHOWN)
    found = ywcc_ratio(2, 1)
    result: Phrase = ["for even Λ the ratio is "]
    for number, ratio in enumerate(for_even_values(found)):
        result += [" or ", math(ratio)] if number else [math(ratio)]
    name = "F of YWCC over Cor. 2; best m, r = 2, t = 1"
    yield JudgedClaim(name, [_THETA], result, found.verdict or "", found.basis)


def _shown(text: str) -> Math:
    return math(Expression(text, resolver_for(_SYMBOLS)).run(Symbolic(), dict(_SYMBOLS)))


def _settled(claim: PrintedClaim) -> ClaimCheck:
    text = claim.text.replace("beta", printed.BETA)
    return checked_claim(text, dict(claim.given), claim.assume, True, _PATIENCE)


def _row(name: str, stated: Phrase, ratio: str, *claims: PrintedClaim) -> JudgedClaim:
    """The first claim is that a ratio has some value. That is shown only once it is proved."""
    verdicts = [_settled(claim).verdict for claim in claims]
    result: Phrase = [_shown(ratio) if verdicts[0] == "holds" else "not as printed"]
    if "fails" in verdicts:
        return JudgedClaim(name, stated, result, "fails", "counterexample")
    if "undecided" in verdicts:
        return JudgedClaim(name, stated, result, "undecided", "numeric")
    return JudgedClaim(name, stated, result, "holds", "symbolic")


def _wcc() -> Iterator[JudgedClaim]:
    for (name, case), (_, ratio, bound) in zip(printed.WCC_CASES.items(), printed.WCC_F):
        yield _row(
            f"F of WCC over Cor. 3; {name}",
            ["≥ ", _shown(bound), " if r ≥ t"],
            ratio,
            PrintedClaim(f"wcc.F/cor3.F = {ratio}", (case,)),
            PrintedClaim(f"wcc.F/cor3.F >= {bound}", (case, "r >= t")),
        )
    ratio = printed.WCC_G_RATIO
    claim = PrintedClaim(f"wcc.g/cor3.g = {ratio}")
    yield _row("g of WCC over Cor. 3", [_shown(ratio)], ratio, claim)


def _pr() -> Iterator[JudgedClaim]:
    for quantity, text in printed.PR_IN_SECTION_3B.items():
        claim = PrintedClaim(f"({text})/cor4.{quantity} = 1", (), printed.AS_PR)
        yield _row(f"{quantity} of PR over Cor. 4; Λ′ = t + r + 1", [math(1)], "1", claim)


def statements() -> list[ClaimCheck | JudgedClaim | Ratio]:
    """The verdict of the prover on each statement of the section."""
    return [*map(_settled, printed.SECTION_3B), *_wcc(), *_pr(), _for_all(), _estimate()]


def section() -> Section:
    grid = {(r, t): ywcc_ratio(r, t, m=1) for r, t in product(GRID_R, GRID_T)}
    return Section([*_ywcc(grid), *_wcc(), *_pr(), _for_all()], grid)
