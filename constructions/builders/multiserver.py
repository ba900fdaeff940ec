"""The multi-server scheme: Theorem 5 at r = 1 and Λ′ = t + L."""

from .filling import fill
from .stacking import Built


def build(*, K: int, t: int, L: int) -> Built:
    return fill(K, 1, t, t + L, {0: 1})._replace(corner="T\\k")
