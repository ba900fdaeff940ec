"""The maximum flow that spreads symbols evenly over the non-stars of a placement."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from ...base.errors import TooLarge
from ...base.notation import short
from ..subsets import Array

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


def along(tails: Array, heads: Array, arcs: Sequence[Arcs], nodes: int, total: int) -> Array:
    """The flow along some of the arcs, when ``total`` units go from the source to the sink."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    # scipy takes only 32-bit capacities and indices.
    starts, ends, capacities = (
        np.concatenate([part.ravel() for part in parts], dtype=np.int32)
        for parts in zip(*(np.broadcast_arrays(*arc) for arc in arcs))
    )
    found = maximum_flow(csr_array((capacities, (starts, ends)), (nodes, nodes)), SOURCE, SINK)
    if found.flow_value != total:
        raise RuntimeError("The flow does not fill the non-stars evenly.")
    return np.asarray(found.flow[tails.ravel(), heads.ravel()]).reshape(heads.shape)
