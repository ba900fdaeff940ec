"""The arrays of Theorems 1–5 and PR, by the filling rule of Section V.

One template is made for the set A = {0, …, |A| − 1}, and relabelled for every other A. Rows are
t-sets T and columns are r-sets D, both in lexicographic order.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from math import comb, gcd, lcm

import numpy as np

from ..subsets import Array, batches, elements, labels, members, rank, subsets
from .stacking import Built, numbered, repeated, stack


def placement(*, Lambda: int, t: int) -> Built:
    """C, as booleans: a node stores the packets whose label T holds it."""
    stars = members(subsets(Lambda, t), Lambda)
    return Built(stars, "T\\C", partial(labels, Lambda, t), numbered(Lambda))


def retrieve(*, Lambda: int, r: int, t: int) -> Built:
    """U, as booleans: a user reads what any of its nodes stores."""
    stars = _meet(placement(Lambda=Lambda, t=t).cells, members(subsets(Lambda, r), Lambda))
    return Built(stars, "T\\D", partial(labels, Lambda, t), partial(labels, Lambda, r))


def _meet(rows: Array, columns: Array) -> Array:
    return rows.astype(np.float32) @ columns.T.astype(np.float32) > 0


class _Relabelled:
    """Some sets of the template, and their ranks once A is any other set."""

    def __init__(self, mask: Array) -> None:
        self.n = mask.shape[1]
        self.count = comb(self.n, size := int(mask[0].sum()))
        self.flipped = 2 * size > self.n  # complements are shorter, and in reverse order
        self.sets = elements(~mask if self.flipped else mask)

    def ranks(self, nodes: Array) -> Array:
        ranks = rank(np.sort(nodes[:, self.sets], axis=-1), self.n)
        return self.count - 1 - ranks if self.flipped else ranks


def _nodes(inside: Array, used: int) -> Array:
    """For each A, its nodes and then the first of those outside it, ``used`` in all."""
    size = inside.shape[1]
    outside = np.arange(max(0, used - size), dtype=np.int32)
    skipped = ((inside - np.arange(size))[:, :, None] <= outside).sum(axis=1, dtype=np.int32)
    return np.concatenate([inside, outside + skipped], axis=1)


def _class(Lambda: int, r: int, size: int, i: int) -> Array:
    """[G, D, node]: the columns B_G, for each i-set G outside A."""
    inside, outside = subsets(size, r - i), subsets(Lambda - size, i) + size
    return members(outside, Lambda)[:, None] | members(inside, Lambda)


def _fill(
    Lambda: int, r: int, t: int, size: int, counts: Mapping[int, int], *, paired: bool = False
) -> Built:
    """Take ``counts[i]`` subarrays of each class i, for every set A of this size."""
    rows = members(subsets(size, t), Lambda)
    classes = []
    for i, q in counts.items():
        if q:
            group = _class(Lambda, r, size, i)
            classes.append((q, group, elements(~_meet(group.reshape(-1, Lambda), rows))))
    ell = lcm(*(len(group) // gcd(len(group), q) for q, group, _ in classes))
    mu = lcm(*(nulls.shape[1] for _, _, nulls in classes))
    # Selection h takes the next q items of each class, cyclically (Lemma 3). In each of its
    # columns, the μ symbols are shared evenly among the non-stars.
    at_row, at_column, offset = [], [], 0
    for q, group, nulls in classes:
        p, v = group.shape[:2]
        taken = ((np.arange(ell * q) % p)[:, None] * v + np.arange(v)).reshape(ell, q * v)
        at_row.append(np.repeat(nulls[taken], mu // nulls.shape[1], axis=2))
        at_column.append(taken + offset)
        offset += p * v
    row, column = np.concatenate(at_row, axis=1), np.concatenate(at_column, axis=1)[:, :, None]
    symbol = np.arange(1, ell * mu + 1, dtype=np.int32).reshape(ell, 1, mu)
    T = _Relabelled(rows)
    D = _Relabelled(np.concatenate([group.reshape(-1, Lambda) for _, group, _ in classes]))
    used, sets = int(max(T.sets.max(), D.sets.max())) + 1, comb(Lambda, size)

    def entries() -> Iterator[tuple[Array, Array, Array]]:
        for start, inside in batches(Lambda, size, row.size):
            nodes, number = _nodes(inside, used), np.arange(start, start + len(inside))
            if paired:  # the complement of the n-th set is the n-th from the end
                number = np.minimum(number, sets - 1 - number)
            first = (number * ell * mu).astype(np.int32)[:, None, None, None]
            yield T.ranks(nodes)[:, row], D.ranks(nodes)[:, column], first + symbol

    U = retrieve(Lambda=Lambda, r=r, t=t)
    cells = stack(U.cells, sets * row.size, entries())
    return U._replace(cells=cells, rows=repeated(U.rows, len(cells) // len(U.cells)))


def selected(*, Lambda: int, r: int, t: int, L: int, b: int, counts: Sequence[int]) -> Built:
    """Theorem 1."""
    return _fill(Lambda, r, t, t + r - b, dict(enumerate(counts, b)))


def greedy(*, Lambda: int, r: int, t: int, L: int, b: int = 0) -> Built:
    """Theorems 2 and 3. An item's weight is measured: the non-stars in one of its rows."""
    size, counts = t + r - b, {}
    for i in range(b, min(r, Lambda - size) + 1):
        items = comb(Lambda - size, i)
        weight = int((subsets(size, r - i) >= t).all(axis=1).sum())
        counts[i] = min(items, L // weight)
        L -= counts[i] * weight
        if counts[i] < items:
            break
    return _fill(Lambda, r, t, size, counts)


def paired(*, Lambda: int, r: int, t: int, L: int, b: int) -> Built:
    """Theorem 4."""
    return _fill(Lambda, r, t, t + r - b, {b: L}, paired=True)


def subnetwork(*, Lambda: int, r: int, t: int, L: int, Lambda_prime: int) -> Built:
    """Theorem 5: the one subarray of all the columns inside A."""
    return _fill(Lambda, r, t, Lambda_prime, {0: 1})


def pr(*, Lambda: int, r: int, t: int, L: int) -> Built:
    return _fill(Lambda, r, t, t + r + 1, {0: 1})


def multiserver(*, K: int, t: int, L: int) -> Built:
    """The multi-server scheme, and at L = 1 the Maddah-Ali–Niesen scheme."""
    return _fill(K, 1, t, t + L, {0: 1})._replace(corner="T\\k")
