"""Theorem 1's selections, spread by a maximum flow."""

from collections.abc import Sequence

from .balancing import balance
from .stacking import Built


def build(*, Lambda: int, r: int, t: int, L: int, b: int, counts: Sequence[int]) -> Built:
    return balance(Lambda, r, t, t + r - b, dict(enumerate(counts, b)))
