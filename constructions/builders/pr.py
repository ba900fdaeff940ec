"""PR: Theorem 5 at Λ′ = t + r + 1."""

from .filling import fill
from .stacking import Built


def build(*, Lambda: int, r: int, t: int, L: int) -> Built:
    return fill(Lambda, r, t, t + r + 1, {0: 1})
