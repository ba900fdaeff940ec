"""The arrays whose rows are the vectors f of m residues mod q with sum 0.

A column is s places with a value for each, and has a symbol if f differs from it in all of them.
The symbol is the pair of f with those values put in, and the s differences.
"""

from itertools import combinations

import numpy as np

from .stacking import Built, of_keys, vectors, widened


def build(*, m: int, q: int, s: int, L: int) -> Built:
    free, values, weights = vectors(m - 1, q), vectors(s, q), q ** np.arange(m)
    f = np.column_stack([free, -free.sum(axis=1) % q])
    numbers, blocks = (f @ weights)[:, None], []
    for places in map(list, combinations(range(m), s)):
        changes = values - f[:, None, places]
        keys = (numbers + changes @ weights[places]) * q**s + changes % q @ weights[:s]
        blocks.append(np.where(changes.all(axis=2), keys, -1))
    return widened(of_keys(np.hstack(blocks)), L)
