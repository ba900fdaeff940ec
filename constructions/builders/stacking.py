"""From a pattern of stars and the symbols that each non-star holds, to a delivery array."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ..subsets import Array


class Built(NamedTuple):
    """An array, and the labels that the paper would give it."""

    cells: Array
    corner: str
    rows: Callable[[], Iterable[str]]
    columns: Callable[[], Iterable[str]]


def numbered(count: int) -> Callable[[], Iterable[str]]:
    return lambda: map(str, range(1, count + 1))


def repeated(rows: Callable[[], Iterable[str]], copies: int) -> Callable[[], Iterable[str]]:
    """Row labels for copies of a pattern: 12(3) is row 12 of the third copy."""

    def labels() -> Iterator[str]:
        return (f"{row}({copy})" for copy in range(1, copies + 1) for row in rows())

    return rows if copies == 1 else labels


def stack(stars: Array, total: int, entries: Iterable[tuple[Array, Array, Array]]) -> Array:
    """Copies of a pattern, one above another, with each non-star's symbols dealt among them.

    ``entries`` gives ``total`` (row, column, symbol) triples, in batches. The number of copies is
    not told but counted: every non-star must receive the same number of symbols.
    """
    rows, K = stars.shape
    copies = total // np.count_nonzero(~stars)
    by_column = np.zeros(K * copies * rows, np.int32)  # the checker walks down columns
    filled = np.zeros(K * rows, np.int32)
    for batch in entries:
        row, column, symbol = (part.ravel() for part in np.broadcast_arrays(*batch))
        # One sort of packed keys brings each cell's entries together, in the order given.
        keys = np.sort((column.astype(np.int64) * rows + row) << 31 | np.arange(len(row)))
        cell, order = keys >> 31, keys & (1 << 31) - 1
        starts = np.flatnonzero(np.diff(cell, prepend=-1))
        sizes, distinct = np.diff(starts, append=len(cell)), cell[starts]
        base = (
            distinct + distinct // rows * (copies - 1) * rows + (filled[distinct] - starts) * rows
        )
        filled[distinct] += sizes.astype(np.int32)
        if filled[distinct].max() > copies:
            break
        by_column[np.repeat(base, sizes) + np.arange(len(cell)) * rows] = symbol[order]
    if not np.array_equal(filled.reshape(K, rows), ~stars.T * np.int32(copies)):
        raise RuntimeError("The construction does not fill the non-stars evenly.")
    return by_column.reshape(K, copies * rows).T
