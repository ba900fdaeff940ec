"""A whole array that reaches the best g that was found, with as few rows as is easily had."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import accumulate, islice, pairwise
from math import comb, factorial, lcm, prod
from typing import NamedTuple, TypeAlias

from ...base import deadlines, progress
from ...base.errors import TooLarge
from ...constructions import sharing
from ...constructions.builders import images
from ...constructions.builders.stacking import Built
from ...constructions.sharing import Nodes
from ..checks import building
from . import solver, starts

_MOST_PARTITIONS = 1000
_Move: TypeAlias = dict[int, int]
"""A permutation of the nodes, which leaves out those that it fixes."""


class _Symmetry(NamedTuple):
    order: int
    moves: list[_Move]
    """Permutations that make the whole group."""


def _partitions(n: int, most: int) -> Iterator[list[int]]:
    if not n:
        yield []
    for first in range(min(n, most), 0, -1):
        yield from ([first, *rest] for rest in _partitions(n - first, first))


def _cycle(nodes: Sequence[int]) -> _Move:
    return dict(zip(nodes, [*nodes[1:], nodes[0]]))


def _groups(Lambda: int) -> Iterator[_Symmetry]:
    """For each way to cut the nodes into blocks, three groups that keep or swap those blocks."""
    for sizes in islice(_partitions(Lambda, Lambda), _MOST_PARTITIONS):
        blocks = [range(*ends) for ends in pairwise(accumulate(sizes, initial=0))]
        within = [_cycle(nodes) for block in blocks for nodes in (block, block[:2])]
        equal = [(a, b) for a, b in pairwise(blocks) if len(a) == len(b) > 1]
        swaps = [dict(zip([*a, *b], [*b, *a])) for a, b in equal]
        order = prod(map(factorial, sizes))
        yield _Symmetry(order, within)
        if swaps:
            ways = prod(map(factorial, Counter(size for size in sizes if size > 1).values()))
            yield _Symmetry(order * ways, within + swaps)
        yield _Symmetry(lcm(*sizes), [{x: y for block in blocks for x, y in _cycle(block).items()}])


def _orbits(number: Mapping[Nodes, int], moves: Sequence[_Move]) -> list[int]:
    """For each user, the first user that the group takes to it."""
    first: dict[Nodes, int] = {}
    for start, k in number.items():
        deadlines.check()
        waiting = [start]
        while waiting:
            if (user := waiting.pop()) not in first:
                first[user] = k
                waiting += (tuple(sorted(move.get(x, x) for x in user)) for move in moves)
    return [first[user] for user in number]


def _symmetric(users: list[Nodes], Lambda: int, r: int, t: int, L: int) -> list[Nodes]:
    """As many users, with the most symmetries that are found, since F grows with their images."""
    number, rows = sharing.of_network(Lambda, r, t)
    most, every = images.symmetries(users, Lambda), list(number)
    groups = sorted(_groups(Lambda), key=lambda group: -group.order)
    for done, group in enumerate(groups):
        if group.order <= most:
            break
        progress.report("Seeking symmetry", done, len(groups))
        if found := solver.with_symmetry(rows, L, len(users), _orbits(number, group.moves)):
            return [every[user] for user in found]
    return users


def whole_array(
    users: list[Nodes], network: Mapping[str, int], max_cells: int, seconds: float
) -> Built:
    """The array of a built-in scheme with this g, or that of a symbol's images if it is smaller.

    At most half of the time goes to the search for symmetry.
    """
    Lambda, r, t, L = network.values()
    end, half = deadlines.after(seconds), deadlines.after(float(seconds) / 2)
    with suppress(deadlines.OutOfTime), deadlines.until(half):
        users = _symmetric(users, Lambda, r, t, L)
    with suppress(deadlines.OutOfTime), deadlines.until(end):
        spread, best = images.spread(users, Lambda, r, t), starts.results(dict(network))[0]
        F = spread.copies * comb(Lambda, t)
        if best.g == len(users) and best.F <= F:
            return building.delivery(best, max_cells)
        building.check_size(F, comb(Lambda, r), max_cells)
        return images.from_symbol(users, spread, Lambda, r, t, L)
    raise TooLarge(
        f"An array with g = {len(users)} was not built in time. Give a longer --time-limit."
    )
