"""The schemes that only choose one of Section V's selections, and a rule that spreads it."""

from collections.abc import Callable, Sequence
from functools import partial
from math import comb

from ..subsets import subsets
from .balancing import balance
from .filling import fill
from .stacking import Built

_Builder = Callable[..., Built]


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


def _thm1(
    rule: _Builder, Lambda: int, r: int, t: int, L: int, b: int, counts: Sequence[int]
) -> Built:
    """Take ``counts[j]`` items of class b + j."""
    return rule(Lambda, r, t, t + r - b, dict(enumerate(counts, b)))


def _thm2(rule: _Builder, Lambda: int, r: int, t: int, L: int, b: int) -> Built:
    return rule(Lambda, r, t, t + r - b, greedy_counts(Lambda, r, t, L, b))


def _thm4(Lambda: int, r: int, t: int, L: int, b: int) -> Built:
    """Take L items of the first class. Each set A and its complement share symbols."""
    return fill(Lambda, r, t, t + r - b, {b: L}, paired=True)


def _thm5(rule: _Builder, Lambda: int, r: int, t: int, L: int, Lambda_prime: int) -> Built:
    """For each set A of Λ′ nodes, take the one item of all the users inside it."""
    return rule(Lambda, r, t, Lambda_prime, {0: 1})


def _multiserver(K: int, t: int, L: int) -> Built:
    return _thm5(fill, K, 1, t, L, t + L)._replace(corner="T\\k")


SELECTING: dict[str, _Builder] = {
    "thm1": partial(_thm1, fill),
    "thm2": partial(_thm2, fill),
    "thm3": partial(_thm2, fill, b=0),
    "thm4": _thm4,
    "thm5": partial(_thm5, fill),
    "balanced1": partial(_thm1, balance),
    "balanced3": partial(_thm2, balance, b=0),
    "balanced5": partial(_thm5, balance),
    "mkr": lambda Lambda, r, t, L: _thm5(fill, Lambda, r, t, L, t + r),
    "pr": lambda Lambda, r, t, L: _thm5(fill, Lambda, r, t, L, t + r + 1),
    "multiserver": _multiserver,
    "mn": _multiserver,
}
