"""Lampiris and Elia's scheme: YWCC with groups of L users."""

from . import ywcc
from .stacking import Built


def build(*, K: int, t: int, L: int) -> Built:
    return ywcc.build(K=K, t=t, L=L, m=L)
