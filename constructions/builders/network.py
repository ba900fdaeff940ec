"""The stars of a network: rows are t-sets T and columns are r-sets D, in lexicographic order."""

from functools import partial

import numpy as np

from ..subsets import Array, labels, members, subsets
from .stacking import Built, numbered


def placement(*, Lambda: int, t: int) -> Built:
    """C, as booleans: a node stores the packets whose label T holds it."""
    stars = members(subsets(Lambda, t), Lambda)
    return Built(stars, "T\\C", partial(labels, Lambda, t), numbered(Lambda))


def retrieve(*, Lambda: int, r: int, t: int) -> Built:
    """U, as booleans: a user reads what any of its nodes stores."""
    stars = meet(placement(Lambda=Lambda, t=t).cells, members(subsets(Lambda, r), Lambda))
    return Built(stars, "T\\D", partial(labels, Lambda, t), partial(labels, Lambda, r))


def meet(first: Array, second: Array) -> Array:
    """[x, y]: whether two sets, given by their members, share a node."""
    return first.astype(np.float32) @ second.T.astype(np.float32) > 0
