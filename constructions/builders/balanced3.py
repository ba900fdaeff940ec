"""Theorem 3's selection, spread by a maximum flow."""

from .balancing import balance
from .stacking import Built
from .thm2 import greedy_counts


def build(*, Lambda: int, r: int, t: int, L: int) -> Built:
    return balance(Lambda, r, t, t + r, greedy_counts(Lambda, r, t, L, b=0))
