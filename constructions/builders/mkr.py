"""The multi-access MN scheme: one symbol for each set of t + r nodes, for the users inside it."""

from .filling import fill
from .stacking import Built


def build(*, Lambda: int, r: int, t: int, L: int) -> Built:
    return fill(Lambda, r, t, t + r, {0: 1})
