"""The subarrays that Section V selects for one set A of nodes, and their places for every A.

They are found once, for A = {0, …, |A| − 1}, and relabelled for each other A. The users in
class i have i nodes outside A. Those who share the same outside nodes G form an item, B_G.
"""

from collections.abc import Iterator, Mapping
from math import comb
from typing import NamedTuple

import numpy as np

from ..subsets import Array, batches, elements, members, rank, subsets
from .network import meet


class ItemClass(NamedTuple):
    """A class of p items, each of v users, of which a symbol takes q."""

    i: int
    q: int
    users: Array
    """Entry [item, j] is the number, in the template, of that item's j-th user."""
    open_rows: Array
    """Entry [item, j] lists the u rows of the template in which that user has no star."""


class Places(NamedTuple):
    """Where the template lies in the user-retrieve array U, for some consecutive sets A."""

    numbers: Array
    """The rank of each A."""
    rows: Array
    """Entry [A, j] is the row of U that is the template's row j."""
    columns: Array
    """Entry [A, j] is the column of U that is the template's user j."""


class Template:
    """Takes ``counts[i]`` items of each class i, for sets A of this size."""

    def __init__(self, Lambda: int, r: int, t: int, size: int, counts: Mapping[int, int]) -> None:
        self.Lambda, self.size = Lambda, size
        self.sets = comb(Lambda, size)
        self.classes: list[ItemClass] = []
        rows, users, taken = members(subsets(size, t), Lambda), [], 0
        for i, q in counts.items():
            if q == 0:
                continue
            inside = members(subsets(size, r - i), Lambda)
            outside = members(subsets(Lambda - size, i) + size, Lambda)
            p, v = len(outside), len(inside)
            users.append((outside[:, None] | inside).reshape(p * v, Lambda))
            open_rows = elements(~meet(users[-1], rows)).reshape(p, v, -1)
            self.classes.append(ItemClass(i, q, taken + np.arange(p * v).reshape(p, v), open_rows))
            taken += p * v
        self._rows, self._users = _Relabelled(rows), _Relabelled(np.concatenate(users))

    def places(self, cost: int) -> Iterator[Places]:
        """The places for every A, in batches. One A counts as ``cost`` entries of a batch."""
        used = int(max(self._rows.sets.max(), self._users.sets.max())) + 1
        for start, inside in batches(self.Lambda, self.size, cost):
            nodes = _nodes(inside, used)
            numbers = np.arange(start, start + len(inside))
            yield Places(numbers, self._rows.ranks(nodes), self._users.ranks(nodes))


class _Relabelled:
    """The template's rows or users, as sets of nodes that can be relabelled for any A."""

    def __init__(self, mask: Array) -> None:
        self.n, size = mask.shape[1], int(mask[0].sum())
        self.count = comb(self.n, size)
        self.flipped = 2 * size > self.n  # complements are shorter, and in reverse order
        self.sets = elements(~mask if self.flipped else mask)

    def ranks(self, nodes: Array) -> Array:
        ranks = rank(np.sort(nodes[:, self.sets], axis=-1), self.n)
        return self.count - 1 - ranks if self.flipped else ranks


def _nodes(inside: Array, used: int) -> Array:
    """For each A, its nodes and then the first of those outside it, ``used`` in all."""
    size = inside.shape[1]
    outside = np.arange(max(0, used - size), dtype=np.int32)
    skipped = ((inside - np.arange(size))[:, :, None] <= outside).sum(axis=1, dtype=np.int32)
    return np.concatenate([inside, outside + skipped], axis=1)
