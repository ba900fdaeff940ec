"""Theorem 5: for each set A of Λ′ nodes, the one item of all the users inside it."""

from .filling import fill
from .stacking import Built


def build(*, Lambda: int, r: int, t: int, L: int, Lambda_prime: int) -> Built:
    return fill(Lambda, r, t, Lambda_prime, {0: 1})
