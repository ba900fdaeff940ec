"""Theorem 1: the filling rule, which takes ``counts[j]`` items of class b + j."""

from collections.abc import Sequence

from .filling import fill
from .stacking import Built


def build(*, Lambda: int, r: int, t: int, L: int, b: int, counts: Sequence[int]) -> Built:
    return fill(Lambda, r, t, t + r - b, dict(enumerate(counts, b)))
