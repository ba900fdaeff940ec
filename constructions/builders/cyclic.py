"""An array with the parameters of cyclic caching.

Divide K, t and L by their gcd β, and repeat each column β times at the end. Row p has stars in
columns p, …, p + t − 1, all mod K. Symbol (p, j), for j < K − t, serves on row p the L non-stars
from the j-th on, cyclically among that row's non-stars. It serves each of the row's t starred
columns on a row of its own, which moves with j so that every non-star is served t + L times.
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
    non_stars = K - t
    symbols, step = K * non_stars, max(1, BATCH // (t + L))
    i, u = np.arange(L), np.arange(t)

    def entries() -> Iterator[Entries]:
        for start in range(0, symbols, step):
            symbol = np.arange(start, min(start + step, symbols))[:, None]
            p, j = np.divmod(symbol, non_stars)
            yield p, (p + t + (j + i) % non_stars) % K, symbol + 1
            yield (p + u - t - (u - t - j) % non_stars) % K, (p + u) % K, symbol + 1

    return stacked(runs_of_stars(K, t), symbols * (t + L), entries())
