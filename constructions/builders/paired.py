"""The paired arrays. A symbol is a set A of t + 3 nodes, with one round of a round robin on it.

For even t, one node sits out, and each does so in turn. The symbol serves every pair {x, y} in A
that is no match of the round. With x < y, let x′ be x's partner, or y's if x sits out. The row is
A∖{x, y, x′}. Those three nodes hold just two of the symbol's users, so two antennas are enough.
"""

from collections.abc import Iterator
from itertools import combinations
from math import comb

import numpy as np

from ..subsets import batches, rank
from . import network
from .stacking import Built, Entries, stacked


def _rounds(players: list[int]) -> Iterator[dict[int, int]]:
    """Each player's partner, in each round of a round robin on an even number of players."""
    *others, last = players
    for turn, waiting in enumerate(others):
        partners = {x: others[(2 * turn - place) % len(others)] for place, x in enumerate(others)}
        yield partners | {waiting: last, last: waiting}


def symbols(t: int) -> Iterator[list[tuple[int, int, int]]]:
    """Each symbol on the nodes 0..t + 2, as the (x, y, x′) of its users."""
    nodes = range(t + 3)
    for resting in [None] if t % 2 else nodes:
        for partner in _rounds([node for node in nodes if node != resting]):
            pairs = (pair for pair in combinations(nodes, 2) if partner.get(pair[0]) != pair[1])
            yield [(x, y, partner[y if x == resting else x]) for x, y in pairs]


def build(*, Lambda: int, r: int, t: int, L: int) -> Built:
    triples = np.array(list(symbols(t)))
    each, g, _ = triples.shape
    threes = triples.reshape(-1, 3).tolist()
    rows = np.array([[n for n in range(t + 3) if n not in three] for three in threes])

    def entries() -> Iterator[Entries]:
        for start, sets in batches(Lambda, t + 3, rows.size):
            symbol = 1 + start * each + np.arange(len(sets) * each).reshape(-1, each, 1)
            row = rank(sets[:, rows], Lambda).reshape(-1, each, g)
            yield row, rank(sets[:, triples[:, :, :2]], Lambda), symbol

    U = network.retrieve(Lambda=Lambda, r=2, t=t)
    return stacked(U, comb(Lambda, t + 3) * each * g, entries())
