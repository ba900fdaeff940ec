"""The filling rule of Section V, which Theorems 1–5 and their special cases share.

For each set A of nodes, it makes ℓ selections of users, and gives each selection μ symbols.
"""

from collections.abc import Iterator, Mapping
from math import gcd, lcm

import numpy as np

from . import network
from .stacking import Built, Entries, stacked
from .template import Template


def fill(
    Lambda: int, r: int, t: int, size: int, counts: Mapping[int, int], *, paired: bool = False
) -> Built:
    """Take ``counts[i]`` items of each class i, for every set A of this size.

    With ``paired``, each A shares its symbols with its complement.
    """
    template = Template(Lambda, r, t, size, counts)
    ell = lcm(*(len(kind.users) // gcd(len(kind.users), kind.q) for kind in template.classes))
    mu = lcm(*(kind.open_rows.shape[2] for kind in template.classes))
    # Selection h takes the next q items of each class, cyclically (Lemma 3). In each of its
    # columns, the μ symbols are shared evenly among the non-stars.
    rows, users = [], []
    for kind in template.classes:
        p, _, u = kind.open_rows.shape
        items = np.arange(ell * kind.q) % p
        rows.append(np.repeat(kind.open_rows[items].reshape(ell, -1, u), mu // u, axis=2))
        users.append(kind.users[items].reshape(ell, -1, 1))
    row, user = np.concatenate(rows, axis=1), np.concatenate(users, axis=1)
    symbol = np.arange(1, ell * mu + 1, dtype=np.int32).reshape(ell, 1, mu)

    def entries() -> Iterator[Entries]:
        for numbers, rows_of_U, columns_of_U in template.places(row.size):
            if paired:  # the complement of the n-th set is the n-th from the end
                numbers = np.minimum(numbers, template.sets - 1 - numbers)
            first = (numbers * ell * mu).astype(np.int32)[:, None, None, None]
            yield rows_of_U[:, row], columns_of_U[:, user], first + symbol

    U = network.retrieve(Lambda=Lambda, r=r, t=t)
    return stacked(U, template.sets * row.size, entries())
