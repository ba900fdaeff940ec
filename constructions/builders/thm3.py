"""Theorem 3 and Corollary 2: Theorem 2 at b = 0."""

from . import thm2
from .stacking import Built


def build(*, Lambda: int, r: int, t: int, L: int) -> Built:
    return thm2.build(Lambda=Lambda, r=r, t=t, L=L, b=0)
