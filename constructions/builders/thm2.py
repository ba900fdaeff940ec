"""Theorem 2: the filling rule, for the selection that takes the classes in order."""

from math import comb

from ..subsets import subsets
from .filling import fill
from .stacking import Built


def greedy_counts(Lambda: int, r: int, t: int, L: int, b: int) -> dict[int, int]:
    """Take whole classes while L allows, and as much of the next as fits.

    An item's weight is counted, not taken from a formula: it is the number of its users that have
    no star in the row {0, …, t − 1}.
    """
    size, spare, counts = t + r - b, L, {}
    for i in range(b, min(r, Lambda - size) + 1):
        items = comb(Lambda - size, i)
        weight = int((subsets(size, r - i) >= t).all(axis=1).sum())
        counts[i] = min(items, spare // weight)
        spare -= counts[i] * weight
        if counts[i] < items:
            break
    return counts


def build(*, Lambda: int, r: int, t: int, L: int, b: int) -> Built:
    return fill(Lambda, r, t, t + r - b, greedy_counts(Lambda, r, t, L, b))
