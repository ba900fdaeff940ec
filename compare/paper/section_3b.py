"""Section III-B: each of the paper's comparisons, beside what the formulas give."""

from collections.abc import Iterator
from fractions import Fraction
from math import factorial
from typing import Any, NamedTuple

import sympy

from ...base.notation import Math
from ...formulas import symbolic
from ...formulas.algebra.functions import binomial
from ...formulas.algebra.printing import math
from ...formulas.closed_form import by_case, closed_form
from ...formulas.registry import find
from ..asymptotics.verdict import ratio

Text = list[str | Math]
_Lambda, _r, _t, _b, _L, _beta = sympy.symbols("Lambda r t b L beta")
_THETA = Math("2^Θ(Λ^(r−1) log Λ)", r"2^{\Theta(\Lambda^{r-1}\log\Lambda)}")
_CLAIM = "Lambda^(r-1)*log2(Lambda)"
NOTES = (
    "The YWCC rows have L at Corollary 2's threshold. Their limit is that of log₂ of the ratio "
    "over Λ^(r−1)·log₂Λ, as Λ grows.",
    "In the WCC rows, β = gcd(C(t + r − b, b), L). Each ratio is the paper's bound times "
    "β·C(Λ, r)/C(Λ, t), which is at least 1 because t ≤ r ≤ Λ − t.",
)


class Statement(NamedTuple):
    comparison: str
    claim: Text
    result: Text
    verdict: str
    basis: str


def ywcc_ratio(r: int, t: int, **choice: Any) -> Any:
    given = {"r": r, "t": t, "L": "threshold", **choice}
    return ratio("ywcc.F", "cor2.F", grow="Lambda", log=True, claim=_CLAIM, time_limit=300, **given)


def _ywcc() -> Iterator[Statement]:
    for r, t in ((2, 2), (3, 5), (4, 3)):
        found = ywcc_ratio(r, t, m=1)
        result: Text = ["limit ", math(found.limit)]
        if found.limit == Fraction(t, factorial(r - 1)):
            result += [" = ", Math("t/(r − 1)!", "t/(r-1)!")]
        name = f"F of YWCC over Cor. 2; m = 1, r = {r}, t = {t}"
        yield Statement(name, [_THETA], result, found.verdict, found.basis)
    found = ywcc_ratio(2, 1)
    even = [math(c.ratio) for c in found.classes if not any(x % 2 for x in c.residues)]
    result = ["for even Λ the ratio is ", *[x for each in even for x in (" or ", each)][1:]]
    name = "F of YWCC over Cor. 2; best m, r = 2, t = 1"
    yield Statement(name, [_THETA], result, found.verdict, found.basis)


def _is_one(quotient: Any) -> tuple[str, str]:
    return ("holds", "symbolic") if sympy.cancel(quotient) == 1 else ("undecided", "numeric")


def _wcc() -> Iterator[Statement]:
    ours = closed_form("thm4", {}, named_parts=True)
    F = ours.F.subs(sympy.Symbol("pi"), ours.parts["pi"])
    slack = _beta * binomial(_Lambda, _r) / binomial(_Lambda, _t)
    printed = [2 / binomial(_r, _b), 1 / binomial(_r, _b), 1 / (_L * binomial(_r, _b))]
    for (case, theirs), bound in zip(by_case(find("wcc")).items(), printed, strict=True):
        exact = theirs.F.subs("K", ours.K) / F
        name = f"F of WCC over Cor. 3; {case.replace('t ', 'KM/N ')}"
        claim: Text = ["≥ ", math(bound), " if r ≥ t"]
        yield Statement(name, claim, [math(exact)], *_is_one(exact / bound / slack))
    exact, bound = symbolic("wcc").g / ours.g, 1 / binomial(_t + _r - _b, _t)
    yield Statement("g of WCC over Cor. 3", [math(bound)], [math(exact)], *_is_one(exact / bound))


def _pr() -> Iterator[Statement]:
    ours, theirs = symbolic("cor4", Lambda_prime="t + r + 1", L="r + 1"), symbolic("pr")
    for quantity in "Fg":
        exact = getattr(theirs, quantity) / getattr(ours, quantity)
        name = f"{quantity} of PR over Cor. 4; Λ′ = t + r + 1"
        yield Statement(name, [math(1)], [math(exact)], *_is_one(exact))


def section_3b() -> list[Statement]:
    return [*_ywcc(), *_wcc(), *_pr()]
