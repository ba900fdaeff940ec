"""Arrays that are fitted to a number of users, and stacked for memory sharing."""

from collections.abc import Iterable

import numpy as np

from ..subsets import Array
from .groups import in_turn
from .stacking import Built, in_order


def fitted(built: Built, repeat: int, groups: int, users: int) -> Array:
    """Each column repeated, then groups served in turn, less the last columns: the dummy users."""
    wide = built._replace(cells=np.repeat(built.cells, repeat, axis=1))
    cells = in_turn(wide, groups).cells[:, :users]
    is_used = np.zeros(cells.max() + 1, bool)  # a symbol vanishes if it served only dummy users
    is_used[cells], is_used[0] = True, True
    return np.asarray((np.cumsum(is_used, dtype=np.int32) - 1)[cells])


def one_above_another(arrays: Iterable[tuple[Array, int]]) -> Built:
    """So many copies of each array, each with symbols of its own."""
    blocks, symbols = [], 0
    for cells, copies in arrays:
        earlier = symbols + np.arange(copies, dtype=np.int32)[:, None, None] * cells.max()
        blocks.append(np.where(cells, cells + earlier, 0).reshape(-1, cells.shape[1]))
        symbols += copies * int(cells.max())
    return in_order(np.concatenate(blocks))
