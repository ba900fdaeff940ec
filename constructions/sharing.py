"""Which users can share a symbol, decided in plain integers.

A row is light for a set of users if at most L of them have no star in it. By C4, the users can
share a symbol exactly if each of them has no star in some light row.
"""

from collections.abc import Collection
from itertools import combinations
from typing import TypeAlias

Lacking: TypeAlias = list[list[int]]
"""A placement: for each distinct row, the users who have no star in it."""
Nodes: TypeAlias = tuple[int, ...]
"""A user of a network, as the nodes that it reaches, in rising order from 0."""


def can_share(rows: Lacking, users: Collection[int], L: int) -> bool:
    chosen, served = set(users), set()
    for row in rows:
        if len(lacking := chosen.intersection(row)) <= L:
            served |= lacking
    return served == chosen


def of_network(Lambda: int, r: int, t: int) -> tuple[dict[Nodes, int], Lacking]:
    """Each user's number, and the placement. Both are in the order of the user-retrieve array."""
    number = {user: k for k, user in enumerate(combinations(range(Lambda), r))}
    # The complements of the rows T come in the reverse order of the rows.
    rests = reversed(list(combinations(range(Lambda), Lambda - t)))
    return number, [[number[user] for user in combinations(rest, r)] for rest in rests]
