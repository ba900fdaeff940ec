"""The maximum flow that spreads symbols evenly over the non-stars of a placement."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np

from ...base.errors import TooLarge
from ...base.notation import short
from ..subsets import BATCH, Array
from .stacking import Built, Entries, stacked

SOURCE, SINK = 0, 1
MAX_EDGES = 2 * 10**7
"""A flow of this size takes about 2 GiB."""

Arcs: TypeAlias = tuple[Array | int, Array | int, int]
"""Tails and heads, which broadcast to one shape, and the capacity of each arc."""


def check_size(edges: int) -> None:
    if edges > MAX_EDGES:
        raise TooLarge(
            f"The maximum flow would have {short(edges)} edges. The limit is {MAX_EDGES}."
        )


def spread(
    U: Built, feeding: Sequence[Arcs], tails: Array, cells: Array, symbol: Array, n: int
) -> Built:
    """Copies of U, whose non-stars are filled evenly by n symbols for each row of ``cells``.

    ``feeding`` leads from the source to the nodes in ``tails``, which are the last nodes used.
    From node ``tails[A, edge]``, an edge leads to the cell ``cells[A, edge]`` of U, which is
    row·K + column. The units on the edges of one A carry the symbols in ``symbol``, in order.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    first_cell, total = int(tails.max()) + 1, len(cells) * len(symbol)
    heads, open_cells = first_cell + cells, first_cell + np.flatnonzero(~U.cells)
    arcs = [*feeding, (tails, heads, n), (open_cells, SINK, total // len(open_cells))]
    # scipy takes only 32-bit capacities and indices.
    starts, ends, capacities = (
        np.concatenate([part.ravel() for part in parts], dtype=np.int32)
        for parts in zip(*(np.broadcast_arrays(*arc) for arc in arcs))
    )
    nodes = first_cell + U.cells.size
    found = maximum_flow(csr_array((capacities, (starts, ends)), (nodes, nodes)), SOURCE, SINK)
    if found.flow_value != total:
        raise RuntimeError("The flow does not fill the non-stars evenly.")
    units = np.asarray(found.flow[tails.ravel(), heads.ravel()]).reshape(heads.shape)
    del heads, arcs, starts, ends, capacities, found  # the array may need the memory

    def entries() -> Iterator[Entries]:
        for start in range(0, len(cells), step := max(1, BATCH // len(symbol))):
            batch = slice(start, start + step)
            served = np.repeat(cells[batch].ravel(), units[batch].ravel()).reshape(-1, len(symbol))
            row, column = np.divmod(served, U.cells.shape[1])
            yield row, column, n * np.arange(start, start + len(served))[:, None] + symbol + 1

    return stacked(U, total, entries())
