"""An array with the parameters of NPR's second construction, where t + L divides K − t.

Divide K, t and L by their gcd β, and repeat each column β times at the end. Row p has stars in
columns p, …, p + t − 1, all mod K. With a = p + t + j(t + L), symbol (p, j) serves the L columns
from a on row p, and the t columns from p on row a.
"""

from collections.abc import Iterator
from math import gcd

import numpy as np

from ..subsets import BATCH
from .stacking import Built, Entries, runs_of_stars, stacked, widened


def build(*, K: int, t: int, L: int) -> Built:
    beta = gcd(K, t, L)
    return widened(_coprime(K // beta, t // beta, L // beta), beta)


def _coprime(K: int, t: int, L: int) -> Built:
    for_each_row = (K - t) // (t + L)
    symbols, step = K * for_each_row, max(1, BATCH // (t + L))

    def entries() -> Iterator[Entries]:
        for start in range(0, symbols, step):
            symbol = np.arange(start, min(start + step, symbols))[:, None]
            p, j = np.divmod(symbol, for_each_row)
            a = (p + t + j * (t + L)) % K
            yield p, (a + np.arange(L)) % K, symbol + 1
            yield a, (p + np.arange(t)) % K, symbol + 1

    return stacked(runs_of_stars(K, t), symbols * (t + L), entries())
