"""A whole array from one symbol's users, by taking their images under every permutation of nodes.

Those permutations take any non-star of U to any other. So the I distinct images, each taken n
times, can be spread evenly over the N non-stars, π times each, and a maximum flow finds how.
"""

from collections import Counter
from collections.abc import Collection
from math import comb, factorial, gcd, prod
from typing import NamedTuple

import numpy as np

from ...base import deadlines
from ..sharing import Nodes
from ..subsets import Array, rank, subsets
from . import flows, network
from .stacking import Built


def symmetries(users: Collection[Nodes], Lambda: int) -> int:
    """How many permutations of the nodes take this set of users to itself."""

    def seen_from(nodes: list[int]) -> Counter[frozenset[int]]:
        """How many users meet these nodes in each set of their places."""
        deadlines.check()
        places = {node: place for place, node in enumerate(nodes)}
        return Counter(frozenset(places[node] for node in user if node in places) for user in users)

    views = [seen_from(list(range(count))) for count in range(Lambda + 1)]

    def extends(images: list[int]) -> bool:
        """Whether some symmetry takes the nodes 0, 1, … to these."""
        if seen_from(images) != views[len(images)]:
            return False
        unused = [node for node in range(Lambda) if node not in images]
        return not unused or any(extends([*images, node]) for node in unused)

    def can_go(node: int, image: int) -> bool:
        """Whether a symmetry that fixes the earlier nodes moves this one so. Often a swap does."""
        deadlines.check()
        swap = {node: image, image: node}
        moved = (user for user in users if (node in user) != (image in user))
        is_swap = all(tuple(sorted(swap.get(x, x) for x in user)) in users for user in moved)
        return is_swap or extends([*range(node), image])

    # The order of a group is the product of each node's images, with the earlier nodes fixed.
    users = set(users)
    return prod(sum(can_go(node, image) for image in range(node, Lambda)) for node in range(Lambda))


class Spread(NamedTuple):
    """How the images of a symbol fill an array."""

    images: int
    repeats: int
    """How many symbols each image gives."""
    copies: int
    """How many copies of U the array has."""


def spread(users: Collection[Nodes], Lambda: int, r: int, t: int) -> Spread:
    images = factorial(Lambda) // symmetries(users, Lambda)
    served, non_stars = images * len(users), comb(Lambda, r) * comb(Lambda - r, t)
    common = gcd(served, non_stars)
    return Spread(images, non_stars // common, served // common)


def _images(cells: Array, Lambda: int, r: int, t: int) -> Array:
    """The cells of U that one symbol may use, under each distinct image of the symbol."""
    K = comb(Lambda, r)
    swap, turn = np.r_[1, 0, 2:Lambda], np.r_[1:Lambda, 0]  # these two make every permutation
    moves = [
        [rank(np.sort(move[subsets(Lambda, size)]), Lambda) for size in (t, r)]
        for move in (swap, turn)
    ]
    found, seen = [cells], {np.sort(cells).tobytes()}
    for image in found:
        deadlines.check()
        for rows, columns in moves:
            moved = rows[image // K] * K + columns[image % K]
            if (key := np.sort(moved).tobytes()) not in seen:
                seen.add(key)
                found.append(moved)
    return np.array(found, np.int32)


def from_symbol(users: list[Nodes], how: Spread, Lambda: int, r: int, t: int, L: int) -> Built:
    U, count, n = network.retrieve(Lambda=Lambda, r=r, t=t), how.images, how.repeats
    K, g, columns = U.cells.shape[1], len(users), rank(np.array(users), Lambda)
    lacks = ~U.cells[:, columns]
    user, row = np.nonzero((lacks & (lacks.sum(axis=1) <= L)[:, None]).T)
    flows.check_size(count * len(row))
    cells = _images(row * K + columns[user], Lambda, r, t)
    served = 2 + np.arange(count * g, dtype=np.int32).reshape(count, g)
    symbol = np.tile(np.arange(n), g)
    return flows.spread(U, [(flows.SOURCE, served, n)], served[:, user], cells, symbol, n)
