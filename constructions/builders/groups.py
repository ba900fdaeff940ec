"""Serving equal groups of users in turn, with any array for one group."""

import numpy as np

from .stacking import Built, numbered


def in_turn(built: Built, groups: int) -> Built:
    """Copies of an array side by side, each with symbols of its own."""
    one = built.cells
    cells = np.hstack([np.where(one, one + number * one.max(), 0) for number in range(groups)])
    return built._replace(cells=cells, corner="f\\k", columns=numbered(cells.shape[1]))
