"""The partition arrays.

A row is a shift h·(q − z), with a vector f of m + 1 residues mod q whose sum is that shift. Column
(i, k) has a symbol there if (f_i − k) mod q is in 1..q − z. The symbol is f with k − shift in
place i.
"""

import numpy as np

from .stacking import Built, of_keys, vectors, widened


def build(*, m: int, q: int, z: int, L: int) -> Built:
    free, weights, k = vectors(m, q), q ** np.arange(m + 1), np.arange(q)
    blocks = []
    for shift in range(0, z, q - z):
        f = np.column_stack([free, (shift - free.sum(axis=1)) % q])
        change = ((k - shift) % q - f[:, :, None]) * weights[:, None]
        is_symbol = (f[:, :, None] - k - 1) % q < q - z
        blocks.append(np.where(is_symbol, (f @ weights)[:, None, None] + change, -1))
    return widened(of_keys(np.concatenate(blocks).reshape(-1, (m + 1) * q)), L)
