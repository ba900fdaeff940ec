"""From a pool's arrays to the designs for one M/N: one array, or memory sharing between two."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from .pool import Fitted

_SLACK = 1 + 1e-9
"""Floats only pick the pairs whose time is then computed exactly."""


class Mix(NamedTuple):
    time: Fraction
    F: int
    shares: tuple[tuple[Fitted, Fraction], ...]
    """Each array, with the share of a file that it sends."""


class _Placed(NamedTuple):
    """An array beside the M/N that is wanted."""

    array: Fitted
    distance: float
    time: float


def _useful(arrays: Sequence[Fitted], ratio: Fraction, bound: Fraction, side: int) -> list[_Placed]:
    """The arrays on one side of an M/N that memory sharing may need, with the lowest F first.

    Draw time against M/N. Every mix lies on or above the point (ratio, bound). So an array is not
    needed if a nearer one, with no more F, lies below the line from that point to the array.
    """
    (a, b), (c, d) = ratio.as_integer_ratio(), bound.as_integer_ratio()
    distances: list[float] = []  # those of the nearer arrays rise, while their slopes fall
    slopes: list[float] = []
    kept = []
    for array in arrays:
        (stars, rows), (top, bottom) = array.ratio.as_integer_ratio(), array.time.as_integer_ratio()
        if (apart := side * (stars * b - a * rows)) <= 0:
            continue
        # Python rounds a quotient of integers correctly, so "<" on these is true of the fractions.
        distance = apart / (rows * b)
        slope = (top * d - c * bottom) * rows * b / (bottom * d * apart)
        place = bisect_right(distances, distance / _SLACK)
        if place and slopes[place - 1] < slope:
            continue
        kept.append(_Placed(array, distance, top / bottom))
        end = place = bisect_right(distances, distance)
        if not place or slope < slopes[place - 1]:
            while end < len(slopes) and slopes[end] >= slope:
                end += 1
            distances[place:end], slopes[place:end] = [distance], [slope]
    return kept


def _pairs(
    arrays: Sequence[Fitted], ratio: Fraction, bound: Fraction
) -> Iterator[tuple[int, float, Fitted, Fitted]]:
    """The F and the time of each pair that may be needed, with its arrays."""
    below, above = (_useful(arrays, ratio, bound, side) for side in (-1, 1))
    for low, to_low, low_time in below:
        least = low_time
        for high, to_high, high_time in above:
            time = (low_time * to_high + high_time * to_low) / (to_low + to_high)
            if time < least * _SLACK:
                least = min(least, time)
                yield low.F + high.F, time, low, high


def front(
    arrays: Sequence[Fitted], ratio: Fraction, bound: Fraction, most_F: int | None, sharing: bool
) -> list[Mix]:
    """The designs that no other beats on time and F, fastest first.

    ``arrays`` have the lowest F first, and ``bound`` is the least time at this M/N. Of designs that
    tie, a single array is kept before a pair.
    """
    most = ratio.as_integer_ratio()
    fitting = (x for x in arrays if x.ratio.numerator * most[1] <= most[0] * x.ratio.denominator)
    candidates = [(x.F, float(x.time), x, x) for x in fitting]
    candidates += _pairs(arrays, ratio, bound) if sharing else ()
    candidates.sort(key=lambda each: (each[0], each[2] is not each[3], each[1]))
    found: list[Mix] = []
    least = float("inf")
    for F, estimate, low, high in candidates:
        if most_F is not None and most_F < F:
            break
        if estimate > least * _SLACK:
            continue
        if low is high:
            mix = Mix(low.time, F, ((low, Fraction(1)),))
        else:
            share = (high.ratio - ratio) / (high.ratio - low.ratio)
            time = share * low.time + (1 - share) * high.time
            mix = Mix(time, F, ((low, share), (high, 1 - share)))
        if not found or mix.time < found[-1].time:
            found[len(found) - bool(found and found[-1].F == F) :] = [mix]
            least = float(mix.time)
    return found[::-1]
