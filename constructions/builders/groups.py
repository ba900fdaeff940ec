"""Serving equal groups of users in turn, with any array for one group."""

import numpy as np

from .stacking import Built, numbered


def in_turn(built: Built, groups: int) -> Built:
    """Copies of an array side by side, each with symbols of its own."""
    one = np.ascontiguousarray(built.cells.T)  # the checker walks down columns
    earlier = np.arange(groups, dtype=np.int32)[:, None, None] * one.max()
    cells = np.where(one, one + earlier, 0).reshape(-1, one.shape[1]).T
    return built._replace(cells=cells, corner="f\\k", columns=numbered(cells.shape[1]))
