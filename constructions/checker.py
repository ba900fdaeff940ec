"""Conditions C1–C4 of Definition 1, on any array."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..base.errors import InputError, listed
from .subsets import BATCH, Array

_SHOWN = 12


class Violation(NamedTuple):
    """The first breach of one condition. Cells are (row, column), counted from 1."""

    condition: str
    symbol: int | None
    cells: list[tuple[int, int]]
    message: str


@dataclass(frozen=True)
class Report:
    """What an array is. Z, g and the bound are None where the array leaves them undefined."""

    K: int
    F: int
    Z: int | None
    S: int
    g: int | Fraction | None
    regular: bool
    L: int
    """The L that was checked: as given, or else the least."""
    least_L: int
    """The least L that meets C4."""
    violations: list[Violation]

    @property
    def valid(self) -> bool:
        return not self.violations

    @property
    def bound(self) -> int | Fraction | None:
        if self.Z is None:
            return None
        return _plain(min(Fraction(self.K * self.Z, self.F) + self.L, Fraction(self.K)))

    @property
    def gap(self) -> int | Fraction | None:
        if not self.valid or self.bound is None or self.g is None:
            return None
        return _plain(Fraction(self.bound - self.g))


def _plain(value: Fraction) -> int | Fraction:
    return value.numerator if value.denominator == 1 else value


def as_cells(array: Any) -> Array:
    try:
        cells = np.asarray(array)
    except ValueError:
        raise InputError("The rows of an array must be equally long.") from None
    if cells.ndim != 2 or not cells.size or cells.dtype.kind not in "iu" or cells.min() < 0:
        raise InputError("An array is a table of integers from 1, with 0 for each star.")
    return cells


def _cells(condition: str, symbol: int, cells: Iterable[tuple[Any, Any]], says: str) -> Violation:
    found = [(int(row) + 1, int(column) + 1) for row, column in cells]
    shown = [f"({row}, {column})" for row, column in found[:_SHOWN]]
    shown += [f"{len(found) - _SHOWN} more"] if len(found) > _SHOWN else []
    return Violation(condition, symbol, found, f"{says}, at (row, column) {listed(shown)}.")


def _heaviest_by_masks(columns: Array, S: int) -> tuple[int, int, int]:
    """Each row and each symbol is a bit mask of columns: K/64 steps for a cell."""
    K, F = columns.shape
    words = -(-K // 64)
    of_row, of_symbol = np.zeros((words, F), np.uint64), np.zeros((words, S + 1), np.uint64)
    for k, column in enumerate(columns):
        rows, bit = np.flatnonzero(column), np.uint64(1 << k % 64)
        of_row[k // 64][rows] |= bit
        of_symbol[k // 64][column[rows]] |= bit
    heaviest = 0, 0, 0
    for column in columns:
        if len(rows := np.flatnonzero(column)):
            shared = of_row.take(rows, axis=1) & of_symbol.take(column[rows], axis=1)
            loads = np.bitwise_count(shared).sum(axis=0, dtype=np.int32)
            if loads[worst := loads.argmax()] > heaviest[0]:
                heaviest = int(loads[worst]), int(rows[worst]), int(column[rows[worst]])
    return heaviest


def _heaviest_by_pairs(columns: Array, uses: Array) -> tuple[int, int, int]:
    """Each cell looks at the other columns of its symbol: g steps for a cell."""
    F, flat = columns.shape[1], columns.ravel()
    places = np.flatnonzero(flat)
    places = places[np.argsort(flat[places], kind="stable")]
    starts, heaviest = np.cumsum(uses) - uses, (0, 0, 0)
    for n in np.unique(uses[uses > 0]).tolist():
        symbols = np.flatnonzero(uses == n)
        for batch in np.array_split(symbols, min(len(symbols), 1 + len(symbols) * n // BATCH)):
            column, row = np.divmod(places[starts[batch, None] + np.arange(n)], F)
            fresh = np.diff(column, prepend=-1) > 0  # a column counts once, even against C3
            loads = np.zeros(row.shape, np.int32)
            for j in range(n):
                loads += (flat[column[:, j, None] * F + row] > 0) & fresh[:, j, None]
            if loads[worst := np.unravel_index(loads.argmax(), loads.shape)] > heaviest[0]:
                heaviest = int(loads[worst]), int(row[worst]), int(batch[worst[0]]) + 1
    return heaviest


def check(array: Any, L: int | None = None, *, name: Callable[[int], int] = int) -> Report:
    """Check an array whose symbols are 1..S and whose stars are 0.

    Without ``L``, the least that works is used. ``name`` gives a symbol as its author wrote it.

    >>> report = check([[0, 0, 1, 1], [0, 2, 0, 2], [2, 0, 2, 0], [1, 1, 0, 0]])
    >>> report.valid, report.g, report.least_L
    (True, 4, 2)
    """
    columns = np.ascontiguousarray(as_cells(array).T)
    (K, F), S = columns.shape, int(columns.max())
    if columns.size + BATCH < S:
        raise InputError(f"The symbols must be 1..S, but {S} is far more than there are cells.")
    stars, uses = np.zeros(K, np.int64), np.zeros(S + 1, np.int64)
    repeat = None
    for start in range(0, K, step := max(1, BATCH // F)):
        block = np.sort(columns[start : start + step], axis=1)
        used = block > 0
        stars[start : start + step] = F - np.count_nonzero(used, axis=1)
        np.add.at(uses, block[used], 1)
        if repeat is None and (twice := (block[:, 1:] == block[:, :-1]) & used[:, 1:]).any():
            k, place = np.argwhere(twice)[0]
            repeat = start + int(k), int(block[k, place])
    uses, total = uses[1:], K * F - int(stars.sum())
    if total and total < -(-K // 64) * S:
        load, row, symbol = _heaviest_by_pairs(columns, uses)
    else:
        load, row, symbol = _heaviest_by_masks(columns, S)

    violations = []
    Z = Counter(stars.tolist()).most_common(1)[0][0]
    if len(odd := np.flatnonzero(stars != Z)):
        k, usual = int(odd[0]), int(np.argmax(stars == Z))
        says = f"Column {k + 1} has {stars[k]} stars, but column {usual + 1} has {Z}."
        cells = [(f + 1, k + 1) for f in np.flatnonzero(columns[k] == 0).tolist()]
        violations.append(Violation("C1", None, cells, says))
    if not S:
        violations.append(Violation("C2", None, [], "The array holds no integer."))
    elif not uses.all():
        absent = int(uses.argmin()) + 1
        violations.append(Violation("C2", absent, [], f"Symbol {absent} of 1..{S} never occurs."))
    if repeat:
        k, s = repeat
        says = f"Symbol {name(s)} occurs more than once in column {k + 1}"
        places = np.flatnonzero(columns[k] == s)
        violations.append(_cells("C3", name(s), [(f, k) for f in places], says))
    if L is not None and load > L:
        places = np.flatnonzero((columns == symbol).any(axis=1) & (columns[:, row] > 0))
        says = (
            f"In the subarray of symbol {name(symbol)}, row {row + 1} has {load} integers, "
            f"more than L = {L}"
        )
        violations.append(_cells("C4", name(symbol), [(row, k) for k in places], says))
    return Report(
        K=K,
        F=F,
        Z=None if len(odd) else Z,
        S=S,
        g=_plain(Fraction(total, S)) if S else None,
        regular=bool(S and uses.min() == uses.max()),
        L=max(1, load) if L is None else L,
        least_L=max(1, load),
        violations=violations,
    )
