"""Checks any array against the four conditions of the paper's Definition 1.

C1: every column has the same number of stars. C2: each of the symbols 1..S occurs.
C3: no symbol occurs twice in a column. C4: in the subarray of the rows and columns that hold
a given symbol, no row has more than L integers.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..base import display
from ..base.errors import InputError, listed, printable
from ..base.notation import assignments, short
from .arguments import Rows, Whole, as_cells, whole
from .subsets import BATCH, Array

_SHOWN = 12
"""The most cells that a message lists."""


class Violation(NamedTuple):
    """The first breach of one condition.

    Attributes:
        condition: "C1", "C2", "C3" or "C4".
        symbol: The symbol at fault, as its author wrote it, or None if there is none.
        cells: Each (row, column) at fault, counted from 1.
        message: The breach in a sentence.
    """

    condition: str
    symbol: Any
    cells: list[tuple[int, int]]
    message: str

    def __repr__(self) -> str:
        return f"Violation({self.condition}: {self.message})"


@dataclass(frozen=True, repr=False)
class Report:
    """An array's parameters and its breaches of C1–C4. It is true if the array is valid.

    Attributes:
        K: The columns, one for each user.
        F: The rows.
        Z: The stars in each column, or None if the columns differ.
        S: The number of symbols.
        g: How often a symbol occurs, on average. None if there is no symbol.
        regular: Whether every symbol occurs equally often.
        L: The L that was checked: the one that was given, or else ``least_L``.
        least_L: The least L that meets C4.
        violations: The first breach of each condition that fails.
    """

    K: int
    F: int
    Z: int | None
    S: int
    g: int | Fraction | None
    regular: bool
    L: int
    least_L: int
    violations: list[Violation]

    @property
    def valid(self) -> bool:
        """Whether C1–C4 all hold."""
        return not self.violations

    @property
    def bound(self) -> int | Fraction | None:
        """min(KZ/F + L, K), the upper bound on g of Lemma 2."""
        if self.Z is None:
            return None
        return _plain(min(Fraction(self.K * self.Z, self.F) + self.L, Fraction(self.K)))

    @property
    def gap(self) -> int | Fraction | None:
        """The bound minus g. None unless the array is valid."""
        if not self.valid or self.bound is None or self.g is None:
            return None
        return _plain(Fraction(self.bound - self.g))

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        failed = [violation.condition for violation in self.violations]
        verdict = f"breaks {listed(failed)}" if failed else "valid"
        values = {name: getattr(self, name) for name in ("L", "g", "K", "F", "Z", "S")}
        return f"Report({verdict}: {assignments(values)})"

    def _repr_markdown_(self) -> str:
        return display.markdown("verification.checked", self)


class _Load(NamedTuple):
    """How many integers one row has in the subarray of one symbol."""

    integers: int = 0
    row: int = 0
    symbol: int = 0


def check(
    array: Rows, L: Whole | None = None, *, name: Callable[[Any], Any] | None = None
) -> Report:
    """Check conditions C1–C4 of Definition 1, and count g, K, F, Z and S.

    Args:
        array: Rows of any hashable symbols, with "*" or None for each star; or rows of the
            symbols 1..S, with 0 for each star; or what `construct` or `read_array` returned.
            0 is the star only if there is no "*" or None.
        L: The number of antennas. Without it, the least that works is used.
        name: A function that gives each symbol's name for messages. By default, the symbols of
            an array from `read_array` are named as its file wrote them.

    Returns:
        A `Report`, which is true if the array is valid.

    Raises:
        InputError: If the array is no such table, or L is not a whole number from 1.

    >>> report = check([[0, 0, 1, 1], [0, 2, 0, 2], [2, 0, 2, 0], [1, 1, 0, 0]])
    >>> report.valid, report.g, report.least_L
    (True, 4, 2)
    >>> check([["*", (1, 2)], [(1, 2), "*"]]).valid
    True
    """
    antennas = None if L is None else whole("L", L, least=1)
    if name is not None and not callable(name):
        raise InputError("name is a function from a symbol to what its author wrote.")
    cells, symbol_of = as_cells(array)

    def named(number: int) -> Any:
        if name is None:
            return getattr(array, "written", symbol_of)(number)
        return name(symbol_of(number))

    columns = np.ascontiguousarray(cells.T)
    (K, F), S = columns.shape, int(columns.max())
    if columns.size + BATCH < S:
        raise InputError(f"The symbols must be 1..S, but {S} is far more than there are cells.")
    stars, uses, repeat = _count(columns, S)
    served = K * F - int(stars.sum())
    load = _heaviest(columns, uses)
    least_L = max(1, load.integers)
    antennas = antennas or least_L

    uneven = _uneven_stars(columns, stars)
    breaches = [uneven, _missing_symbol(uses)]
    if repeat:
        breaches.append(_repeated_symbol(columns, *repeat, named))
    if least_L > antennas:
        breaches.append(_overloaded_row(columns, load, antennas, named))
    Z = None if uneven else int(stars[0])
    g = _plain(Fraction(served, S)) if S else None
    regular = bool(S and uses.min() == uses.max())
    return Report(K, F, Z, S, g, regular, antennas, least_L, list(filter(None, breaches)))


def _plain(value: Fraction) -> int | Fraction:
    return value.numerator if value.denominator == 1 else value


def _words(K: int) -> int:
    """How many 64-bit words hold one bit for each of K columns."""
    return (K + 63) // 64


def _count(columns: Array, S: int) -> tuple[Array, Array, tuple[int, int] | None]:
    """Each column's stars, each symbol's uses, and the first (column, symbol) that breaks C3."""
    K, F = columns.shape
    stars, uses = np.zeros(K, np.int64), np.zeros(S + 1, np.int64)
    repeat, step = None, max(1, BATCH // F)
    for start in range(0, K, step):
        block = np.sort(columns[start : start + step], axis=1)
        used = block > 0
        stars[start : start + step] = F - np.count_nonzero(used, axis=1)
        np.add.at(uses, block[used], 1)
        twice = (block[:, 1:] == block[:, :-1]) & used[:, 1:]
        if repeat is None and twice.any():
            k, place = np.argwhere(twice)[0]
            repeat = start + int(k), int(block[k, place])
    return stars, uses[1:], repeat


def _heaviest(columns: Array, uses: Array) -> _Load:
    """The largest load. Where each column stands n times in a row, it is n times that of one."""
    times = 1
    if len(columns) > 1 and np.array_equal(columns[0], columns[1]):
        changes = np.flatnonzero((columns[1:] != columns[:-1]).any(axis=1)) + 1
        times = int(np.gcd.reduce(changes, initial=len(columns)))
        columns, uses = columns[::times], uses // times
    if 0 < uses.sum() < _words(len(columns)) * len(uses):  # g < K/64, so this takes fewer steps
        load = _heaviest_by_pairs(columns, uses)
    else:
        load = _heaviest_by_masks(columns, len(uses))
    return load._replace(integers=load.integers * times)


def _heaviest_by_masks(columns: Array, S: int) -> _Load:
    """Find the largest load by intersecting bit masks of columns, in K/64 steps for a cell."""
    K, F = columns.shape
    of_row = np.zeros((_words(K), F), np.uint64)
    of_symbol = np.zeros((_words(K), S + 1), np.uint64)
    for k, column in enumerate(columns):
        rows, bit = np.flatnonzero(column), np.uint64(1 << k % 64)
        of_row[k // 64][rows] |= bit
        of_symbol[k // 64][column[rows]] |= bit
    heaviest = _Load()
    for column in columns:
        rows = np.flatnonzero(column)
        if not len(rows):
            continue
        shared = of_row.take(rows, axis=1) & of_symbol.take(column[rows], axis=1)
        loads = np.bitwise_count(shared).sum(axis=0, dtype=np.int32)
        worst = loads.argmax()
        if loads[worst] > heaviest.integers:
            heaviest = _Load(int(loads[worst]), int(rows[worst]), int(column[rows[worst]]))
    return heaviest


def _heaviest_by_pairs(columns: Array, uses: Array) -> _Load:
    """Find the largest load by looking at each column of a cell's symbol, in g steps for a cell."""
    F, flat = columns.shape[1], columns.ravel()
    places = np.flatnonzero(flat)
    places = places[np.argsort(flat[places], kind="stable")]
    starts, heaviest = np.cumsum(uses) - uses, _Load()
    for n in np.unique(uses[uses > 0]).tolist():
        symbols = np.flatnonzero(uses == n)
        for batch in np.array_split(symbols, min(len(symbols), 1 + len(symbols) * n // BATCH)):
            column, row = np.divmod(places[starts[batch, None] + np.arange(n)], F)
            fresh = np.diff(column, prepend=-1) > 0  # count a column once, even if C3 fails
            loads = np.zeros(row.shape, np.int32)
            for j in range(n):
                loads += (flat[column[:, j, None] * F + row] > 0) & fresh[:, j, None]
            worst = np.unravel_index(loads.argmax(), loads.shape)
            if loads[worst] > heaviest.integers:
                heaviest = _Load(int(loads[worst]), int(row[worst]), int(batch[worst[0]]) + 1)
    return heaviest


def _uneven_stars(columns: Array, stars: Array) -> Violation | None:
    if (stars == stars[0]).all():
        return None
    Z = Counter(stars.tolist()).most_common(1)[0][0]
    odd, usual = int(np.argmax(stars != Z)), int(np.argmax(stars == Z))
    count = "1 star" if stars[odd] == 1 else f"{stars[odd]} stars"
    says = f"Column {odd + 1} has {count}, but column {usual + 1} has {Z}."
    cells = [(row + 1, odd + 1) for row in np.flatnonzero(columns[odd] == 0).tolist()]
    return Violation("C1", None, cells, says)


def _missing_symbol(uses: Array) -> Violation | None:
    if not len(uses):
        return Violation("C2", None, [], "The array holds no integer.")
    if uses.all():
        return None
    absent = int(uses.argmin()) + 1
    return Violation("C2", absent, [], f"Symbol {absent} of 1..{len(uses)} never occurs.")


def _repeated_symbol(columns: Array, k: int, symbol: int, name: Callable[[int], Any]) -> Violation:
    cells = [(row + 1, k + 1) for row in np.flatnonzero(columns[k] == symbol).tolist()]
    says = f"Symbol {_shown(name(symbol))} occurs more than once in column {k + 1}"
    return Violation("C3", name(symbol), cells, _at(says, cells))


def _overloaded_row(columns: Array, load: _Load, L: int, name: Callable[[int], Any]) -> Violation:
    integers, row, symbol = load
    crowded = np.flatnonzero((columns == symbol).any(axis=1) & (columns[:, row] > 0))
    cells = [(row + 1, k + 1) for k in crowded.tolist()]
    says = (
        f"In the subarray of symbol {_shown(name(symbol))}, row {row + 1} has "
        f"{integers} integers, more than L = {L}"
    )
    return Violation("C4", name(symbol), cells, _at(says, cells))


def _shown(symbol: object) -> str:
    return short(symbol) if isinstance(symbol, int) else printable(str(symbol))


def _at(says: str, cells: list[tuple[int, int]]) -> str:
    shown = [f"({row}, {column})" for row, column in cells[:_SHOWN]]
    if len(cells) > _SHOWN:
        shown.append(f"{len(cells) - _SHOWN} more")
    return f"{says}, at (row, column) {listed(shown)}."
