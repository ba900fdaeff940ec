"""An array with the parameters of Table I's YWCC rows.

Users form groups of m, and a row is a set of t/m groups. There is a symbol for each set W of
t/m + 1 groups, each group x in W, and each of m/α turns, where α = gcd(m, L − m). It serves each
user of W on the row that is W without that user's group. On the row W − x it also serves L − m
users from the groups outside W that follow x cyclically. The last such group may be served only
in part. That part moves on by α users at each turn, so that every non-star is served equally
often. At m = L one symbol for each W is enough.
"""

from collections.abc import Iterator
from functools import partial
from math import comb, gcd

import numpy as np

from ..subsets import batches, labels, members, rank_without_each, subsets
from .stacking import Built, Entries, numbered, stacked


def build(*, K: int, t: int, L: int, m: int) -> Built:
    n, size, alpha = K // m, t // m + 1, gcd(m, L - m)
    pivots, turns = (size, m // alpha) if m < L else (1, 1)
    own, extra = np.arange(size * m), np.arange(L - m)
    seat = (extra + alpha * np.arange(turns)[:, None]) % m
    each = pivots * turns

    def entries() -> Iterator[Entries]:
        for start, W in batches(n, size, each * (t + L)):
            row = rank_without_each(W, n)
            symbol = 1 + start * each + np.arange(len(W) * each).reshape(-1, pivots, turns, 1)
            column = W[:, own // m] * m + own % m
            yield row[:, None, None, own // m], column[:, None, None], symbol
            if m < L:
                before = W - np.arange(size)  # the groups outside W that come before each x
                place = (before[:, :, None] + extra // m) % (n - size)
                group = place + sum(before[:, j, None, None] <= place for j in range(size))
                yield row[:, :, None, None], group[:, :, None] * m + seat, symbol

    stars = np.repeat(members(subsets(n, size - 1), n), m, axis=1)
    pattern = Built(stars, "T\\k", partial(labels, n, size - 1), numbered(K))
    return stacked(pattern, comb(n, size) * each * (t + L), entries())
