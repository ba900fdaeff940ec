"""From a pattern of stars and the symbols that each non-star holds, to a delivery array."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from ...base import deadlines
from ..subsets import BATCH, Array

LabelMaker: TypeAlias = Callable[[], Iterable[str]]
"""Makes the labels on demand. Use a ``partial`` of a top-level function, so that it pickles."""
Entries: TypeAlias = tuple[Array, Array, Array]
"""Rows, columns and symbols, which broadcast to one shape."""

_PLACE_BITS = 31


class Built(NamedTuple):
    """An array, and the labels that the paper would give it."""

    cells: Array
    corner: str
    rows: LabelMaker
    columns: LabelMaker

    def __repr__(self) -> str:
        return f"Built({len(self.cells)} rows, {self.cells.shape[1]} columns)"


def numbered(count: int) -> LabelMaker:
    return partial(map, str, range(1, count + 1))


def in_order(cells: Array) -> Built:
    """An array whose rows and columns are numbered from 1."""
    return Built(cells, "f\\k", *map(numbered, cells.shape))


def _copied(rows: LabelMaker, copies: int) -> Iterator[str]:
    """The row labels of stacked copies, in which 12(3) is row 12 of the third copy."""
    return (f"{row}({copy})" for copy in range(1, copies + 1) for row in rows())


def runs_of_stars(K: int, t: int) -> Built:
    """K rows, of which row p has stars in columns p, …, p + t − 1 (mod K)."""
    places = np.arange(K, dtype=np.int32)
    return in_order((places - places[:, None]) % K < t)


def symbols_by_row(rows: int, each: int, g: int) -> Iterator[tuple[Array, Array, Array]]:
    """Batches of p, j and the number of symbol (p, j), which is the j-th of ``each`` in row p."""
    step = max(1, BATCH // g)
    for start in range(0, rows * each, step):
        symbol = np.arange(start, min(start + step, rows * each))[:, None]
        yield symbol // each, symbol % each, symbol + 1


def widened(built: Built, times: int) -> Built:
    """Repeat each column ``times`` times. This multiplies K, t, L and g by that number."""
    cells = np.repeat(built.cells.T, times, axis=0).T
    return built._replace(cells=cells, columns=numbered(cells.shape[1]))


def of_keys(keys: Array) -> Built:
    """The array with a star wherever a key is negative, and a symbol for each other key."""
    distinct = np.unique(keys[keys >= 0])
    cells = np.empty(keys.shape, np.int32)
    for start in range(0, len(keys), step := 1 + BATCH // keys.shape[1]):
        cells[start : start + step] = np.searchsorted(distinct, keys[start : start + step], "right")
    return in_order(cells)


def vectors(length: int, q: int) -> Array:
    """Every vector of residues mod q, one in each row. Row n holds the digits of n in base q."""
    return np.arange(q**length)[:, None] // q ** np.arange(length) % q


def stacked(pattern: Built, total: int, entries: Iterable[Entries]) -> Built:
    """Copies of a pattern, one above another, with each non-star's symbols dealt among them.

    ``entries`` gives ``total`` (row, column, symbol) triples, in batches. Every non-star must
    receive the same number of symbols, and that number is the number of copies.
    """
    stars = pattern.cells
    rows, K = stars.shape
    copies = total // int(np.count_nonzero(~stars))
    by_column = np.zeros(K * copies * rows, np.int32)  # the checker walks down columns
    filled = np.zeros(K * rows, np.int32)
    for batch in entries:
        deadlines.check()
        row, column, symbol = (part.ravel() for part in np.broadcast_arrays(*batch))
        # One sort of packed keys brings each cell's entries together, in the order given.
        places = np.arange(len(row))
        keys = np.sort(((column.astype(np.int64) * rows + row) << _PLACE_BITS) | places)
        cell, order = keys >> _PLACE_BITS, keys & (2**_PLACE_BITS - 1)
        starts = np.flatnonzero(np.diff(cell, prepend=-1))
        sizes, distinct = np.diff(starts, append=len(cell)), cell[starts]
        in_first_copy = distinct + distinct // rows * (copies - 1) * rows
        base = in_first_copy + (filled[distinct] - starts) * rows
        filled[distinct] += sizes.astype(np.int32)
        if filled[distinct].max() > copies:
            break
        by_column[np.repeat(base, sizes) + places * rows] = symbol[order]
    if not np.array_equal(filled.reshape(K, rows), ~stars.T * np.int32(copies)):
        raise RuntimeError("The construction does not fill the non-stars evenly.")
    labels = pattern.rows if copies == 1 else partial(_copied, pattern.rows, copies)
    return pattern._replace(cells=by_column.reshape(K, copies * rows).T, rows=labels)
