"""Theorem 5's selection, spread by a maximum flow."""

from .balancing import balance
from .stacking import Built


def build(*, Lambda: int, r: int, t: int, L: int, Lambda_prime: int) -> Built:
    return balance(Lambda, r, t, Lambda_prime, {0: 1})
