"""The arrays that may be part of a fastest design, each fitted to K users and L antennas."""

from collections import defaultdict
from fractions import Fraction
from math import floor, gcd, log2
from typing import NamedTuple

import numpy as np

from ...constructions.subsets import Array
from ...formulas.result import Result

_CELLS = 2048
"""Into how many steps the table of times cuts M/N."""
_STEPS_A_DOUBLING = 12
"""It cuts F more coarsely as F grows: this many steps double the number of its digits."""
_MOST_BITS = 4096
_SLACK = 1 - 1e-9
"""The table holds floats. It rules an array out only by more than their rounding error."""


def least_time(K: int, ratio: Fraction, L: int) -> Fraction:
    """The bound on the delivery time, for uncoded placement and one-shot linear delivery.

    A non-star in a row with t stars has a symbol that serves at most min(t + L, K) users. The time
    that this gives is convex in t, so it is least if each row has one of the two t next to KM/N.
    """
    below, share = divmod(K * ratio, 1)
    low, high = (Fraction(max(0, K - t), min(t + L, K)) for t in (below, below + 1))
    return low + share * (high - low)


class Fitted(NamedTuple):
    """An array with each column repeated, which serves some groups of users in turn."""

    ratio: Fraction
    time: Fraction
    F: int
    result: Result
    repeat: int
    groups: int


class Pool:
    """Leaves out an array if one that it has needs no more memory, time or F.

    That test need not be thorough, since `mixing` makes its own. So it looks only among the arrays
    with the same M/N, and in a coarse table of the least time at each M/N and F.
    """

    def __init__(self, K: int, L: int, most_F: int | None) -> None:
        self.K, self.L, self.most_F = K, L, most_F
        self._by_ratio: dict[tuple[int, int], list[Fitted]] = defaultdict(list)
        bits = min(_MOST_BITS, most_F.bit_length() if most_F else _MOST_BITS)
        self._times = np.full((floor(_STEPS_A_DOUBLING * log2(1 + bits)) + 1, _CELLS + 1), np.inf)

    def groups(self, users: int, antennas: int) -> int:
        """In how many turns an array serves everyone, with as many repeats as L allows."""
        return -(-self.K // (self.L // antennas * users))

    def _row(self, F: int) -> int:
        return floor(_STEPS_A_DOUBLING * log2(1 + log2(F)))

    def has_better(self, stars: int, rows: int, top: int, bottom: int, F: int) -> bool:
        """Whether an array is not needed, whose M/N is stars/rows and whose time is top/bottom."""
        known = self._times[min(self._row(F), len(self._times) - 1), stars * _CELLS // rows]
        if known < top / bottom * _SLACK:
            return True
        common = gcd(stars, rows)
        return any(
            each.F <= F and each.time.numerator * bottom <= top * each.time.denominator
            for each in self._by_ratio.get((stars // common, rows // common), ())
        )

    def may_need(self, users: int, t: Array, antennas: Array, g: Array, F: Array) -> Array:
        """The table's test for many arrays at once, whose F are estimates."""
        groups = -(-self.K // (min(self.L, 2 * self.K) // antennas * users))
        steps = _STEPS_A_DOUBLING * np.log2(1 + np.log2(np.clip(F * _SLACK, 1, 1e300)))
        rows = np.minimum(steps.astype(int), len(self._times) - 1)
        known = self._times[rows, t * _CELLS // users]
        return np.asarray(known >= groups * (users - t) / g * _SLACK)

    def fit(self, result: Result) -> Fitted:
        """The result must have an exact F."""
        groups, F = self.groups(result.K, result.L), int(result.F)
        repeat = -(-self.K // (groups * result.K))
        return Fitted(result.memory_ratio, groups * result.delivery_time, F, result, repeat, groups)

    def add(self, new: Fitted) -> None:
        stars, rows = key = new.ratio.as_integer_ratio()
        if self.has_better(stars, rows, *new.time.as_integer_ratio(), new.F):
            return
        kept = (each for each in self._by_ratio[key] if each.F < new.F or each.time < new.time)
        self._by_ratio[key] = [*kept, new]
        row, column, time = self._row(new.F) + 1, -(-stars * _CELLS // rows), float(new.time)
        region = self._times[row:, column:]
        if region.size and region[0, 0] > time:
            np.minimum(region, time, out=region)

    def arrays(self) -> list[Fitted]:
        """With the lowest F first."""
        return sorted((x for each in self._by_ratio.values() for x in each), key=lambda x: x.F)
