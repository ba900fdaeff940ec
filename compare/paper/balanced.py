"""Table II's networks again, with the balanced arrays beside the paper's and Table I's."""

from fractions import Fraction
from math import comb, gcd
from typing import NamedTuple

from ...formulas.algebra.interface import as_integer
from ...formulas.lookup import evaluate
from ...formulas.parameters import NETWORK
from ...formulas.result import Result
from ..tables.comparison import side_by_side
from .tables import NETWORKS


class BalancedRow(NamedTuple):
    """Three arrays on one network, and the table's columns."""

    results: dict[str, Result]
    columns: dict[str, int | Fraction | str]


def _row(network: tuple[int, ...]) -> BalancedRow:
    point, (Lambda, r, t, _) = dict(zip(NETWORK, network)), network
    [compared] = side_by_side(["ywcc", "npr", "wcc", "pr"], point)
    best = min((row.result for row in compared.rows if row.result), key=lambda x: (-x.g, x.F))
    paper, balanced = evaluate("cor2", **point), evaluate("balanced3", **point)
    g, F = as_integer(balanced.g), as_integer(balanced.F)
    # π copies of U have πN non-stars, and g to a symbol. So g/gcd(g, N) divides π.
    least_F = g // gcd(g, comb(Lambda, r) * comb(Lambda - r, t)) * comb(Lambda, t)
    columns: dict[str, int | Fraction | str] = {
        **point,
        "K": balanced.K,
        "g": g,
        "F_cor2": as_integer(paper.F),
        "best_of_table1": best.scheme,
        "F_best_of_table1": as_integer(best.F),
        "F_balanced": F,
        "gain": Fraction(as_integer(paper.F), F),
        "least_F": least_F,
        "meets_bound": least_F == F,
    }
    return BalancedRow({"cor2": paper, "table1": best, "balanced3": balanced}, columns)


def balanced_table() -> list[BalancedRow]:
    """A row for each of Table II's six networks."""
    return [_row(network) for network in NETWORKS]
