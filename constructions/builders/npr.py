"""An array with the parameters of Table I's NPR row.

Divide K, t and L by their gcd β, and repeat each column β times at the end. A row is a (t + L)-set
U with one of its elements x; its stars are the t elements after x, cyclically in U. Another column
of U gets the symbol (U, its distance from x), and a column k outside U gets (U − x + k, x).
"""

from collections.abc import Iterator
from functools import partial
from math import comb, gcd

import numpy as np

from ..subsets import labels, members, rank_without_each, subsets
from .stacking import Built, numbered, widened


def build(*, K: int, t: int, L: int) -> Built:
    beta = gcd(K, t, L)
    n, t, L = K // beta, t // beta, L // beta
    size, each = t + L, n - t  # a set has L symbols (U, distance), and (U, x) for each x outside
    U = subsets(n, size)
    number, place = np.arange(len(U), dtype=np.int32)[:, None], np.arange(size, dtype=np.int32)
    less = rank_without_each(U, n)
    more = np.zeros((comb(n, size - 1), n), np.int32)
    more[less, U] = number
    inside = members(U, n)
    cells = np.empty((n, len(U), size), np.int32)
    for k in range(n):
        outside_before_x = U - place - (k < U)
        cells[k] = more[less, k] * each + L + outside_before_x + 1
        holds = inside[:, k]
        distance = ((U[holds] < k).sum(axis=1, dtype=np.int32)[:, None] - place) % size
        own = number[holds] * each + np.maximum(distance - t, 0) + 1
        cells[k, holds] = np.where((distance >= 1) & (distance <= t), 0, own)
    rows = partial(_row_labels, n, size)
    return widened(Built(cells.reshape(n, -1).T, "U\\k", rows, numbered(n)), beta)


def _row_labels(n: int, size: int) -> Iterator[str]:
    """124(2) is the set {1, 2, 4} with its element 2."""
    for name, elements in zip(labels(n, size), subsets(n, size)):
        yield from (f"{name}({x + 1})" for x in elements.tolist())
