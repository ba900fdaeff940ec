"""Simulates the delivery that an array describes (Lemma 1), exactly and without noise."""

import random
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache
from math import ceil, lcm
from operator import mul
from typing import NamedTuple

import gmpy2
import numpy as np
from numpy.typing import ArrayLike

from ..base import display
from ..base.errors import InputError, TooLarge
from ..base.notation import short
from .arguments import HasCells, Rows, Whole, as_cells, whole
from .subsets import Array

MAX_WORK = 10**8
_PACKET_BITS = 48
_BITS_IN_A_STEP = 200
"""Arithmetic on longer numbers counts as several steps, in proportion to their length."""


class Decoding(NamedTuple):
    """The outcome of one delivery. It is true if every user recovered its file.

    Attributes:
        seed: The seed of the random channel and files.
        failures: Each (row, column), from 1, of a packet that its user did not recover.
    """

    seed: int
    failures: list[tuple[int, int]]

    @property
    def decoded(self) -> bool:
        """Whether every user recovered all of its file."""
        return not self.failures

    def __bool__(self) -> bool:
        return self.decoded

    def __repr__(self) -> str:
        outcome = "decoded"
        if self.failures:
            outcome = f"{len(self.failures)} not recovered, the first at {self.failures[0]}"
        return f"Decoding({outcome}: seed = {short(self.seed)})"

    def _repr_markdown_(self) -> str:
        return display.markdown("verification.decoded", self)


def channel(K: int, L: int, rng: random.Random) -> list[list[int]]:
    """A Vandermonde matrix on distinct positive numbers: every square submatrix is invertible."""
    return [[x**power for power in range(L)] for x in rng.sample(range(1, 4 * K + 1), K)]


def precoders(rows: Sequence[Sequence[int]]) -> list[list[Fraction]]:
    """For each row h of the channel, a vector v with h·v = 1, and h′·v = 0 for each other row h′.

    The leading minors must not be zero. L antennas can do this for only L rows, so any further
    row gets the vector of the L-th, and its user will fail to decode.
    """
    L = len(rows[0])
    n = min(len(rows), L)
    work = [[gmpy2.mpq(x) for x in (*rows[i][:n], *(i == j for j in range(n)))] for i in range(n)]
    for i in range(n):
        pivot = work[i] = [x / work[i][i] for x in work[i]]
        for j, other in enumerate(work):
            if j != i:
                work[j] = [x - other[i] * y for x, y in zip(other, pivot)]
    inverse = [[Fraction(int(x.numerator), int(x.denominator)) for x in row[n:]] for row in work]
    vectors = [[*column, *[Fraction(0)] * (L - n)] for column in zip(*inverse)]
    return vectors + vectors[-1:] * (len(rows) - n)


def affordable(K: int, F: int, Z: int, g: int | Fraction, L: int) -> None:
    """Refuse to decode an array of these parameters if that would take over about a minute."""
    _check_work(K, F, L, {g: K * (F - Z)})


def _check_work(K: int, F: int, L: int, served: Mapping[int | Fraction, int]) -> None:
    """``served[g]`` is the number of cells whose symbol occurs g times."""

    def steps(operations: int, powers: int) -> int:
        # The numbers are about as long as the highest power in the channel that they come from.
        return operations * max(_BITS_IN_A_STEP, powers * (4 * K).bit_length()) // _BITS_IN_A_STEP

    L = min(L, K)
    work = K * F + steps(K * L, L)
    for g, cells in served.items():
        n = min(L, ceil(g))  # the size of the matrices that are inverted
        work += int(cells * (g + max(steps(n * n, n), steps(L, L))))
    if work > MAX_WORK:
        raise TooLarge(f"Decoding needs about {work:,} steps, and the limit is {MAX_WORK:,}.")


def decode(
    array: Rows, L: Whole, *, seed: Whole = 0, holds: ArrayLike | HasCells | None = None
) -> Decoding:
    """Deliver a different random file to each user, and see whether each recovers all of it.

    The server plans from the array. A user has only the channel, the precoders, its own signal
    and its cached packets.

    Args:
        array: A delivery array, in any form that `check` takes.
        L: The number of antennas.
        seed: Seeds the channel and the files.
        holds: ``holds[row, user]`` says whether a user has a packet. By default, its stars.

    Returns:
        A `Decoding`, which is true if every user recovered its file.

    Raises:
        InputError: If an argument is not as described, or the work would exceed 10^8 steps.

    >>> Q = [[0, 0, 1, 1], [0, 2, 0, 2], [2, 0, 2, 0], [1, 1, 0, 0]]
    >>> decode(Q, 2).decoded, decode(Q, 1).decoded
    (True, False)
    """
    cells, antennas, seed = as_cells(array)[0], whole("L", L, least=1), whole("seed", seed)
    (F, K), stars = cells.shape, cells == 0
    holdings = stars if holds is None else _as_holdings(holds, F, K)
    uses = Counter(np.unique(cells[~stars], return_counts=True)[1].tolist())
    _check_work(K, F, antennas, {g: g * symbols for g, symbols in uses.items()})
    rng, cached = random.Random(seed), holdings.tolist()
    H = channel(K, min(antennas, K), rng)
    files = [[rng.getrandbits(_PACKET_BITS) for _ in range(F)] for _ in range(K)]
    recovered = [[files[k][f] if cached[f][k] else None for f in range(F)] for k in range(K)]
    starred = stars.tolist()

    @cache
    def beams(lacking: tuple[int, ...]) -> dict[int, list[int]]:
        """For each user in ``lacking``, integer antenna weights that cancel at the others."""
        scaled = {}
        for k, v in zip(lacking, precoders([H[k] for k in lacking])):
            scale = lcm(*(x.denominator for x in v))
            scaled[k] = [int(x * scale) for x in v]
        return scaled

    blocks = defaultdict(list)  # for each symbol, the (row, column) of its cells
    for (f, k), symbol in zip(np.argwhere(~stars).tolist(), cells[~stars].tolist()):
        blocks[symbol].append((f, k))
    for block in blocks.values():
        users = sorted({k for _, k in block})
        rows = {f for f, _ in block}
        weights = {f: beams(tuple(k for k in users if not starred[f][k])) for f in rows}
        # The packets of one row are held by the same users, so they are summed as one signal.
        signals = {f: [0] * len(H[0]) for f in rows}
        for f, k in block:
            signals[f] = [x + v * files[k][f] for x, v in zip(signals[f], weights[f][k])]
        sent = [sum(antenna) for antenna in zip(*signals.values())]
        for f, k in block:
            known = [signal for row, signal in signals.items() if cached[row][k]]
            heard = sum(map(mul, H[k], sent)) - sum(map(mul, H[k], map(sum, zip(*known))))
            if gain := sum(map(mul, H[k], weights[f][k])):
                recovered[k][f] = gmpy2.mpq(heard, gain)
    wrong = [(f + 1, k + 1) for f in range(F) for k in range(K) if recovered[k][f] != files[k][f]]
    return Decoding(seed, wrong)


def _as_holdings(holds: ArrayLike | HasCells, F: int, K: int) -> Array:
    refusal = InputError(f"holds is a table of True and False, with {F} rows and {K} columns.")
    try:
        table = np.asarray(holds.cells if isinstance(holds, HasCells) else holds)
    except (ValueError, TypeError):
        raise refusal from None
    if table.shape != (F, K) or table.dtype.kind not in "biuf" or not np.isin(table, (0, 1)).all():
        raise refusal
    return table
