"""An array with the parameters of Table I's WCC rows.

There are K rows of t cyclically consecutive stars. An integer program finds the symbols: how many
use each set of 2L columns, where a row may serve a set in which it has at most L non-stars, and
every non-star is served equally often. Only sets made of two runs of L columns are tried, which is
enough for every K up to `MAX_USERS`.
"""

from itertools import combinations

import numpy as np

from ...base.errors import TooLarge
from ..subsets import Array, members
from .stacking import Built, runs_of_stars, stacked

MAX_USERS = 16


def _solve(stars: Array, sets: Array, L: int, copies: int) -> tuple[Array, ...]:
    """Each (set, row, column) that may be served, and how often it is."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import coo_array

    K, inside = len(stars), members(sets, len(stars))
    open_cells = inside[:, None, :] & ~stars
    X, row, column = np.nonzero(open_cells & (open_cells.sum(axis=2) <= L)[:, :, None])
    # Variables: the services, then the symbols of each set. Equations: each cell of the pattern
    # is served `copies` times, and each column of a set once for each of the set's symbols.
    n, (of_set, of_column) = len(X), np.nonzero(inside)
    equations = [row * K + column, (K + X) * K + column, (K + of_set) * K + of_column]
    variables = [np.arange(n), np.arange(n), n + of_set]
    signs = np.repeat([1.0, -1.0], [2 * n, len(of_set)])
    targets = np.concatenate([copies * ~stars.ravel(), np.zeros(inside.size)])
    # Before scipy 1.15, milp takes only 32-bit indices.
    places = np.concatenate(equations, dtype=np.int32), np.concatenate(variables, dtype=np.int32)
    matrix = coo_array((signs, places), shape=(len(targets), n + len(sets)))
    constraint, zeros = LinearConstraint(matrix, targets, targets), np.zeros(n + len(sets))
    found = milp(zeros, constraints=constraint, integrality=np.arange(len(zeros)) >= n)
    if not found.success:
        raise RuntimeError("The integer program for WCC has no solution.")
    # With the symbols fixed, this is a transportation problem, so it has an integer solution.
    symbols = np.rint(found.x[n:])
    bounds = Bounds(np.append(zeros[:n], symbols), np.append(zeros[:n] + copies, symbols))
    found = milp(zeros, constraints=constraint, integrality=1, bounds=bounds)
    return X, row, column, np.rint(found.x[:n]).astype(int), symbols.astype(int)


def build(*, K: int, t: int, L: int) -> Built:
    if K > MAX_USERS:
        raise TooLarge(f"WCC arrays are found by search, up to K = {MAX_USERS}, but K = {K}.")
    copies = 2 * L if (K - t) % 2 else (L if K % L else 1)
    pattern = runs_of_stars(K, t)
    runs = [{(start + i) % K for i in range(L)} for start in range(K)]
    two_runs = sorted({tuple(sorted(a | b)) for a, b in combinations(runs, 2) if not a & b})
    X, row, column, times, symbols = _solve(pattern.cells, np.array(two_runs), L, copies)
    order = np.lexsort((column, X))
    X, row, column = (np.repeat(part[order], times[order]) for part in (X, row, column))
    first = np.cumsum(symbols) - symbols
    symbol = first[X] + (np.arange(len(X)) - 2 * L * first[X]) % symbols[X] + 1
    return stacked(pattern, len(symbol), [(row, column, symbol)])
