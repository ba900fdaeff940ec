"""The stars of a network: rows are t-sets T and columns are r-sets D, in lexicographic order."""

from functools import partial

import numpy as np

from ..subsets import Array, labels, members, subsets
from .stacking import Built, numbered


def placement(*, Lambda: int, t: int) -> Built:
    """The placement array C, with True for a star. A node stores packet T if it is in T."""
    stars = members(subsets(Lambda, t), Lambda)
    return Built(stars, "T\\C", partial(labels, Lambda, t), numbered(Lambda))


def retrieve(*, Lambda: int, r: int, t: int) -> Built:
    """The user-retrieve array U, with True for a star. A user reads what its nodes store."""
    stars = meet(placement(Lambda=Lambda, t=t).cells, members(subsets(Lambda, r), Lambda))
    return Built(stars, "T\\D", partial(labels, Lambda, t), partial(labels, Lambda, r))


def meet(first: Array, second: Array) -> Array:
    """Entry [x, y] is whether ``first[x]`` and ``second[y]``, as masks of nodes, intersect."""
    return first.astype(np.float32) @ second.T.astype(np.float32) > 0
