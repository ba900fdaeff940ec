"""The knapsack of Proposition 1, in classes of equal items, and its exact solution."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from ...base.errors import TooLarge
from ..algebra.interface import Algebra, Value, as_integer

Choice: TypeAlias = tuple[Value, tuple[Value, ...]]
"""A value of b, and how many items are taken from each of its classes."""

_BRANCH_STEPS = 12
"""The steps that one node of the search charges to the algebra's work limit."""


class Items(NamedTuple):
    """Class i: p items of value v and weight z, whose columns each have u non-stars."""

    i: Value
    p: Value
    v: Value
    z: Value
    u: Value


def items(A: Algebra, Lambda: Value, r: Value, t: Value, b: Value, i: Value) -> Items:
    C = A.binomial
    return Items(
        i, C(Lambda - t - r + b, i), C(t + r - b, r - i), C(r - b, r - i), C(t + i - b, i - b)
    )


def last_class(A: Algebra, Lambda: Value, r: Value, t: Value, b: Value) -> Value:
    return A.min(r, Lambda - t - r + b)


def classes(A: Algebra, Lambda: Value, r: Value, t: Value, b: Value) -> list[Items]:
    """The classes, by strictly falling value per weight."""
    return [items(A, Lambda, r, t, b, i) for i in A.span(b, last_class(A, Lambda, r, t, b))]


def greedy(kinds: Sequence[Items], L: Value) -> tuple[Value, ...]:
    """Fill the classes in order, and stop at the first that cannot be taken whole."""
    counts = []
    for kind in kinds:
        q = min(kind.p, L // kind.z)
        counts.append(q)
        L = L - q * kind.z if q == kind.p else 0
    return tuple(counts)


def selections(kinds: Sequence[Items], L: Value) -> Iterator[tuple[int, ...]]:
    """Every feasible selection; the last is the empty one."""
    if not kinds:
        yield ()
        return
    for q in range(as_integer(min(kinds[0].p, L // kinds[0].z)), -1, -1):
        for rest in selections(kinds[1:], L - q * kinds[0].z):
            yield (q, *rest)


class _Relaxation:
    """The fractional knapsack over some classes, which bounds what they can add."""

    def __init__(self, kinds: Sequence[Items]) -> None:
        self.kinds = kinds
        self.weights: list[Value] = [0, *accumulate(kind.p * kind.z for kind in kinds)]
        self.values: list[Value] = [0, *accumulate(kind.p * kind.v for kind in kinds)]

    def reaches(self, room: Value, target: Value) -> bool:
        """Whether items of total weight ``room``, the last one split, can be worth ``target``."""
        n = bisect_right(self.weights, room) - 1
        if n == len(self.kinds):
            return bool(self.values[n] >= target)
        kind = self.kinds[n]
        return bool((room - self.weights[n]) * kind.v >= (target - self.values[n]) * kind.z)


def optima(A: Algebra, problems: Sequence[Sequence[Items]], L: Value) -> list[Choice]:
    """Each (b, counts) of the highest value, given the classes of each b, by branch and bound.

    The heaviest class is decided first, outward from its count in the fractional optimum. The
    bound is concave in that count, so each direction ends at its first failure, and the lighter
    classes that remain leave little slack. Nothing here grows with L or with the number of items.
    """
    best = max(sum(q * kind.v for q, kind in zip(greedy(kinds, L), kinds)) for kinds in problems)
    found: list[Choice] = []

    def solve(kinds: Sequence[Items]) -> None:
        A.spend(len(kinds) ** 2)
        left, levels = list(kinds), []
        for place, kind in sorted(enumerate(kinds), key=lambda each: -each[1].z):
            left = [other for other in left if other is not kind]
            rest = _Relaxation(left)
            # The total weight of the undecided classes that have more value per weight.
            better = rest.weights[sum(other.i < kind.i for other in left)]
            levels.append((place, kind, better, rest))
        counts: list[Value] = [0] * len(kinds)

        def branch(depth: int, room: Value, value: Value) -> None:
            nonlocal best, found
            if depth == len(levels):
                if value > best:
                    best, found = value, []
                found.append((kinds[0].i, tuple(counts)))
                return
            A.spend(_BRANCH_STEPS)
            place, (_, p, v, z, _), better, rest = levels[depth]
            start = min(p, (room - better) // z) if room > better else 0
            for q, step in ((start, -1), (start + 1, 1)):
                while 0 <= q <= p and q * z <= room:
                    if not rest.reaches(room - q * z, best - value - q * v):
                        break
                    counts[place] = q
                    branch(depth + 1, room - q * z, value + q * v)
                    q += step

        branch(0, L, 0)

    try:
        for kinds in problems:
            if _Relaxation(kinds).reaches(L, best):
                solve(kinds)
    except TooLarge as error:
        raise TooLarge(
            f"Theorem 1's knapsack is not settled. {error} Give b= and counts=, or use thm2."
        ) from None
    return sorted(found, key=lambda optimum: (optimum[0], [-q for q in optimum[1]]))
