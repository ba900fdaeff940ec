"""Subsets of 0..n−1 in lexicographic order, many at a time."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, combinations, islice
from math import comb
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..base import deadlines

Array: TypeAlias = NDArray[Any]
BATCH = 1 << 17
"""Entries handled at once: enough to hide numpy's overhead, few enough to stay in cache."""


def batches(n: int, k: int, cost: int) -> Iterator[tuple[int, Array]]:
    """Batches of k-subsets, each after its first rank. A subset counts as ``cost`` entries."""
    total, size, source = comb(n, k), max(1, BATCH // cost), combinations(range(n), k)
    for start in range(0, total, size):
        deadlines.check()
        count = min(size, total - start)
        flat = np.fromiter(chain.from_iterable(islice(source, count)), np.int32, count * k)
        yield start, flat.reshape(count, k)


def subsets(n: int, k: int) -> Array:
    return np.concatenate([batch for _, batch in batches(n, k, 1)])


def members(sets: Array, n: int) -> Array:
    """Which of 0..n−1 each set holds."""
    mask = np.zeros((len(sets), n), bool)
    mask[np.arange(len(sets))[:, None], sets] = True
    return mask


def elements(mask: Array) -> Array:
    """The inverse of `members`, for sets of one size."""
    return np.nonzero(mask)[1].astype(np.int32).reshape(len(mask), -1)


@lru_cache(maxsize=16)
def _later(n: int, k: int) -> Array:
    """Entry [j, x − j] counts the k-sets that first exceed a given one at its j-th element, x."""
    table = [[comb(n - 1 - x, k - j) for x in range(j, n - k + j + 1)] for j in range(k)]
    return np.array(table, np.int64).reshape(k, n - k + 1)


def rank(sets: Array, n: int) -> Array:
    """Each set's position in lexicographic order. The last axis holds its sorted elements."""
    k = sets.shape[-1]
    places = np.arange(k)
    ranks: Array = comb(n, k) - 1 - _later(n, k)[places, sets - places].sum(axis=-1)
    return ranks


def rank_without_each(sets: Array, n: int) -> Array:
    """Entry [s, j] is the rank of the set that is left when set s loses its j-th element."""
    k = sets.shape[1] - 1
    places, table = np.arange(k), _later(n, k)
    later = np.zeros(sets.shape, np.int64)
    later[:, 1:] += table[places, sets[:, :-1] - places].cumsum(axis=1)
    later[:, :-1] += table[places, sets[:, 1:] - places][:, ::-1].cumsum(axis=1)[:, ::-1]
    return comb(n, k) - 1 - later


def labels(n: int, k: int) -> Iterator[str]:
    """The sets as the paper writes them: 124 for {1, 2, 4}, or 1-2-10 once n passes 9."""
    return map(("-" if n > 9 else "").join, combinations(map(str, range(1, n + 1)), k))
