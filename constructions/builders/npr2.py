"""An array with the parameters of NPR's second construction, where t + L divides K − t.

Divide K, t and L by their gcd β, and repeat each column β times at the end. Row p has stars in
columns p, …, p + t − 1, all mod K. With a = p + t + j(t + L), symbol (p, j) serves the L columns
from a on row p, and the t columns from p on row a.
"""

from collections.abc import Iterator
from math import gcd

import numpy as np

from .stacking import Built, Entries, runs_of_stars, stacked, symbols_by_row, widened


def build(*, K: int, t: int, L: int) -> Built:
    beta = gcd(K, t, L)
    K, t, L = K // beta, t // beta, L // beta
    for_each_row = (K - t) // (t + L)

    def entries() -> Iterator[Entries]:
        for p, j, symbol in symbols_by_row(K, for_each_row, t + L):
            a = (p + t + j * (t + L)) % K
            yield p, (a + np.arange(L)) % K, symbol
            yield a, (p + np.arange(t)) % K, symbol

    return widened(stacked(runs_of_stars(K, t), K * for_each_row * (t + L), entries()), beta)
