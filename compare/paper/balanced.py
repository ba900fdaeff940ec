"""Table II's networks again, with the balanced arrays beside the paper's and Table I's."""

from contextlib import suppress
from fractions import Fraction
from math import comb, gcd
from typing import NamedTuple

from ...base.errors import NotApplicable
from ...formulas.algebra.interface import as_integer
from ...formulas.lookup import evaluate
from ...formulas.parameters import NETWORK
from ...formulas.result import Result
from ...formulas.schemes import balanced3, npr, pr, wcc, ywcc
from .tables import NETWORKS

_TABLE_1 = (ywcc.SCHEME, npr.SCHEME, wcc.SCHEME, pr.SCHEME)


class BalancedRow(NamedTuple):
    """Three arrays on one network."""

    paper: Result
    """Corollary 2."""
    existing: Result
    """The best of Table I: the highest g, then the lowest F."""
    balanced: Result
    least_F: int
    """No array that is made of copies of U and has this g has fewer rows."""

    @property
    def gain(self) -> Fraction:
        """Corollary 2's F over the balanced F."""
        return Fraction(as_integer(self.paper.F), as_integer(self.balanced.F))

    @property
    def meets_bound(self) -> bool:
        return self.least_F == self.balanced.F


def least_F(Lambda: int, r: int, t: int, g: int) -> int:
    """π copies of U have πN non-stars, and g to a symbol. So g/gcd(g, N) divides π."""
    non_stars = comb(Lambda, r) * comb(Lambda - r, t)
    return g // gcd(g, non_stars) * comb(Lambda, t)


def _row(network: tuple[int, ...]) -> BalancedRow:
    point = dict(zip(NETWORK, network))
    existing = []
    for scheme in _TABLE_1:
        with suppress(NotApplicable):
            existing.append(evaluate(scheme, **point))
    best = min(existing, key=lambda result: (-result.g, result.F))
    balanced = evaluate(balanced3.SCHEME, **point)
    least = least_F(point["Lambda"], point["r"], point["t"], as_integer(balanced.g))
    return BalancedRow(evaluate("cor2", **point), best, balanced, least)


def balanced_table() -> list[BalancedRow]:
    """A row for each of Table II's six networks."""
    return [_row(network) for network in NETWORKS]
