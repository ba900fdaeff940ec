"""An array with the parameters of cyclic caching.

Divide K, t and L by their gcd β, and repeat each column β times at the end. Row p has stars in
columns p, …, p + t − 1, all mod K. Symbol (p, j), for j < K − t, serves on row p the L non-stars
from the j-th on, cyclically among that row's non-stars. It serves each of the row's t starred
columns on a row of its own, which moves with j so that every non-star is served t + L times.
"""

from collections.abc import Iterator
from math import gcd

import numpy as np

from .stacking import Built, Entries, runs_of_stars, stacked, symbols_by_row, widened


def build(*, K: int, t: int, L: int) -> Built:
    beta = gcd(K, t, L)
    K, t, L = K // beta, t // beta, L // beta
    non_stars, i, u = K - t, np.arange(L), np.arange(t)

    def entries() -> Iterator[Entries]:
        for p, j, symbol in symbols_by_row(K, non_stars, t + L):
            yield p, (p + t + (j + i) % non_stars) % K, symbol
            yield (p + u - t - (u - t - j) % non_stars) % K, (p + u) % K, symbol

    return widened(stacked(runs_of_stars(K, t), K * non_stars * (t + L), entries()), beta)
