"""The two arrays of one cell: a symbol, and a star."""

import numpy as np

from .stacking import Built, in_order


def build(*, z: int, L: int) -> Built:
    return in_order(np.full((1, 1), 1 - z, np.int32))
