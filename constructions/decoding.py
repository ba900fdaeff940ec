"""Lemma 1, carried out in exact arithmetic on a channel without noise."""

import random
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from math import lcm
from operator import mul
from typing import Any, NamedTuple

import gmpy2
import numpy as np

from ..base.errors import TooLarge
from .checker import as_cells
from .subsets import Array

MAX_WORK = 10**8


class Decoding(NamedTuple):
    """``failures`` holds each (row, column), from 1, of a packet that its user did not recover."""

    seed: int
    failures: list[tuple[int, int]]

    @property
    def decoded(self) -> bool:
        return not self.failures


def channel(K: int, L: int, rng: random.Random) -> list[list[int]]:
    """A Vandermonde matrix on distinct positive numbers: every square part is invertible."""
    return [[x**power for power in range(L)] for x in rng.sample(range(1, 4 * K + 1), K)]


def precoders(rows: Sequence[Sequence[int]]) -> list[list[Fraction]]:
    """For each row h of the channel, a vector v with h·v = 1 that every other row takes to 0.

    The rows' leading minors must not vanish. Only the first L can be honoured; any further row
    gets the vector of the L-th.
    """
    L = len(rows[0])
    n = min(len(rows), L)
    work = [[gmpy2.mpq(x) for x in (*rows[i][:n], *(i == j for j in range(n)))] for i in range(n)]
    for i in range(n):
        pivot = work[i] = [x / work[i][i] for x in work[i]]
        for j, other in enumerate(work):
            if j != i:
                work[j] = [x - other[i] * y for x, y in zip(other, pivot)]
    vectors = [
        [Fraction(int(row[n + j].numerator), int(row[n + j].denominator)) for row in work]
        + [Fraction(0)] * (L - n)
        for j in range(n)
    ]
    return vectors + vectors[-1:] * (len(rows) - n)


def affordable(K: int, F: int, Z: int, g: Any, L: int) -> None:
    """Refuse a run that would take more than about a minute."""
    work = int(K * F + K * (F - Z) * (g + min(L, K) ** 2))
    if work > MAX_WORK:
        raise TooLarge(f"Decoding needs about {work:,} steps, and the limit is {MAX_WORK:,}.")


def decode(array: Any, L: int, *, seed: int = 0, holds: Array | None = None) -> Decoding:
    """Deliver a different random file to each user, and see whether each recovers all of it.

    The server plans from the array. A user has only the channel, the precoders, its own signal
    and the packets that ``holds[row, user]`` allows, which by default are its stars.
    """
    cells = as_cells(array)
    (F, K), stars = cells.shape, cells == 0
    blocks: dict[int, list[tuple[int, int]]] = defaultdict(list)
    served = int(np.count_nonzero(cells))
    affordable(K, F, F - -(-served // K), served // max(1, len(np.unique(cells)) - 1), L)
    rng = random.Random(seed)
    H = channel(K, min(L, K), rng)
    files = [[rng.getrandbits(48) for _ in range(F)] for _ in range(K)]
    starred, cached = stars.tolist(), (stars if holds is None else holds).tolist()
    recovered: list[list[Any]] = [
        [files[k][f] if cached[f][k] else None for f in range(F)] for k in range(K)
    ]
    for f, row in enumerate(cells.tolist()):
        for k, symbol in enumerate(row):
            if symbol:
                blocks[symbol].append((f, k))

    @cache
    def beams(deaf: tuple[int, ...]) -> dict[int, list[int]]:
        """For each of the users who lack a packet, whole weights that silence the others."""
        scaled = {}
        for k, v in zip(deaf, precoders([H[k] for k in deaf])):
            scale = lcm(*(x.denominator for x in v))
            scaled[k] = [int(x * scale) for x in v]
        return scaled

    for block in blocks.values():
        users = sorted({k for _, k in block})
        # The packets of one row are held by the same users, so they are summed as one signal.
        by_row: dict[int, list[int]] = {}
        V = {}
        for f, k in block:
            if f not in by_row:
                by_row[f], weights = (
                    [0] * len(H[0]),
                    beams(tuple(j for j in users if not starred[f][j])),
                )
            V[f, k] = weights[k]
            by_row[f] = [x + v * files[k][f] for x, v in zip(by_row[f], weights[k])]
        sent = [sum(antenna) for antenna in zip(*by_row.values())]
        for f, k in block:
            heard = sum(map(mul, H[k], sent))
            known = [signal for row, signal in by_row.items() if cached[row][k]]
            heard -= sum(map(mul, H[k], map(sum, zip(*known))))
            if gain := sum(map(mul, H[k], V[f, k])):
                recovered[k][f] = gmpy2.mpq(heard, gain)
    wrong = [(f + 1, k + 1) for f in range(F) for k in range(K) if recovered[k][f] != files[k][f]]
    return Decoding(seed, wrong)
