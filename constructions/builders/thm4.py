"""Theorem 4: L items of the first class, where each set A and its complement share symbols."""

from .filling import fill
from .stacking import Built


def build(*, Lambda: int, r: int, t: int, L: int, b: int) -> Built:
    return fill(Lambda, r, t, t + r - b, {b: L}, paired=True)
