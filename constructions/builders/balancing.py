"""Section V's placement and selections, with the symbols spread by a maximum flow.

Whichever row T ⊂ A∖D serves user D, C4 holds. So a user's symbols need not be spread evenly over
the rows of each set A, as the filling rule does, but only over all the sets together. Each A gets
n symbols, and a unit of flow is one symbol in one cell of U:

    source → (A, D)       nq/p, for a user D in a class i < r
    source → A → (A, D)   nq, then at most n each, for the class r, whose items are single users
    (A, D) → (T, D)       for each T ⊂ A∖D
    (T, D) → sink         π, the number of copies of U

The even spread is a flow in fractions that fills the sink, so one in integers exists.
"""

from collections.abc import Mapping
from math import comb, gcd, lcm

import numpy as np

from ..subsets import Array
from . import flows, network
from .stacking import Built
from .template import Template


def edges(Lambda: int, r: int, t: int, size: int, counts: Mapping[int, int]) -> int:
    """Count the edges (A, D) → (T, D), which are most of the flow's, without building them."""
    return comb(Lambda, size) * sum(
        comb(Lambda - size, i) * comb(size, r - i) * comb(size - r + i, t)
        for i, q in counts.items()
        if q
    )


def balance(Lambda: int, r: int, t: int, size: int, counts: Mapping[int, int]) -> Built:
    """Take ``counts[i]`` items of each class i for every set A of this size, with few copies."""
    flows.check_size(edges(Lambda, r, t, size, counts))
    template = Template(Lambda, r, t, size, counts)
    U = network.retrieve(Lambda=Lambda, r=r, t=t)
    n = _symbols_for_each_set(template, r, int(np.count_nonzero(~U.cells)))
    cells = _cells(template, U.cells.shape[1])
    return flows.spread(U, *_feeding(template, r, n), cells, _symbols(template, r, n), n)


def _symbols_for_each_set(template: Template, r: int, non_stars: int) -> int:
    """The least n that takes a class's items equally often, and fills whole copies of U."""
    turns = [(len(kind.users), kind.q) for kind in template.classes if kind.i < r]
    ell = lcm(*(p // gcd(p, q) for p, q in turns))
    users_served = sum(kind.q * kind.users.shape[1] for kind in template.classes)
    return ell * non_stars // gcd(ell * users_served * template.sets, non_stars)


def _cells(template: Template, K: int) -> Array:
    """Entry [A, edge] is a cell of U, as row·K + column. Edges go by class, item, user and row."""
    row = np.concatenate([kind.open_rows.ravel() for kind in template.classes])
    users = [np.repeat(kind.users.ravel(), kind.open_rows.shape[2]) for kind in template.classes]
    user = np.concatenate(users)
    cells = (at.rows[:, row] * K + at.columns[:, user] for at in template.places(len(row)))
    return np.concatenate([batch.astype(np.int32) for batch in cells])


def _symbols(template: Template, r: int, n: int) -> Array:
    """Which of A's symbols each unit of flow carries, in the order of the edges."""
    parts = []
    for kind in template.classes:
        p, v = kind.users.shape
        turns = np.arange(n * kind.q)
        if kind.i == r:  # dealt round in turn: a user has at most n units, so no symbol twice
            parts.append(turns % n)
        else:  # symbol h takes the items hq, …, hq + q − 1 (mod p), with all their users
            of_item = turns.reshape(-1, p).T // kind.q
            parts.append(np.repeat(of_item, v, axis=0).ravel())
    return np.concatenate(parts)


def _feeding(template: Template, r: int, n: int) -> tuple[list[flows.Arcs], Array]:
    """The arcs from the source to the nodes (A, D), and for each [A, edge] the node it leaves."""
    sets, users = template.sets, sum(kind.users.size for kind in template.classes)
    set_node = 2 + np.arange(sets, dtype=np.int32)[:, None]
    user_node = 2 + sets + np.arange(sets * users, dtype=np.int32).reshape(sets, users)
    arcs: list[flows.Arcs] = []
    owners = []
    for kind in template.classes:
        p, _, u = kind.open_rows.shape
        nodes = user_node[:, kind.users.ravel()]
        owners.append(np.repeat(nodes, u, axis=1))
        if kind.i == r:
            arcs += [(flows.SOURCE, set_node, n * kind.q), (set_node, nodes, n)]
        else:
            arcs.append((flows.SOURCE, nodes, n * kind.q // p))
    return arcs, np.concatenate(owners, axis=1)
