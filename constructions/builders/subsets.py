"""The arrays whose columns are the a-sets A, and whose rows are the b-sets B, of n points.

There is a symbol where A and B share c points. It is their symmetric difference, together with
either A ∩ B or A∖B, whichever can be chosen in fewer ways and so serves more users.
"""

from itertools import combinations
from math import comb

import numpy as np

from ...base.errors import TooLarge
from .stacking import Built, in_order, widened

_MOST_WORK = 2 * 10**7
"""Each cell is made by a loop in Python, on masks of n bits. This much takes about ten seconds."""


def _sets(n: int, size: int) -> list[int]:
    """Each set as a bit mask. A large one is made from the few points that it lacks."""
    if 2 * size > n:
        return [(1 << n) - 1 - lacking for lacking in reversed(_sets(n, n - size))]
    return [sum(1 << point for point in points) for points in combinations(range(n), size)]


def build(*, n: int, a: int, b: int, c: int, L: int) -> Built:
    if comb(n, a) * comb(n, b) * (1 + n // 256) > _MOST_WORK:
        raise TooLarge(
            f"A subsets array may have {_MOST_WORK:,} cells at L = 1, or fewer if n > 255."
        )
    rows, columns, d = _sets(n, b), _sets(n, a), a + b - 2 * c
    by_shared = comb(n - d, c) <= comb(d, a - c)
    symbols: dict[bytes, int] = {}

    def symbol(A: int, B: int) -> int:
        # An integer's hash is its remainder by 2^61 − 1, so wide masks would collide. Bytes do not.
        key = (A ^ B) << n | (A & B if by_shared else A & ~B)
        return symbols.setdefault(key.to_bytes(n // 4 + 1), len(symbols) + 1)

    cells = np.zeros((len(rows), len(columns)), np.int32)
    for f, B in enumerate(rows):
        cells[f] = [symbol(A, B) if (A & B).bit_count() == c else 0 for A in columns]
    return widened(in_order(cells), L)
