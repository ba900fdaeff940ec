"""What `check` and `decode` accept as an array and as a number."""

import math
import numbers
import re
from collections.abc import Callable, Hashable, Sequence
from typing import Any, Protocol, SupportsFloat, TypeAlias, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, quote
from ..base.notation import short
from .subsets import Array

Whole: TypeAlias = SupportsFloat | str
"""A whole number: an int, a float, digits, or a number of numpy or sympy."""

_FORM = (
    'An array is a table with "*" or None for each star, or else with 0 for each star and integers '
    "from 1. read_array makes one from a file, however it writes stars and symbols."
)
_DIGITS = re.compile(r"-?[0-9]{1,20}")  # 12


@runtime_checkable
class HasCells(Protocol):
    """An object that holds an array, as the results of `construct` and `read_array` do."""

    @property
    def cells(self) -> Array: ...


Rows: TypeAlias = ArrayLike | Sequence[Sequence[Hashable]] | HasCells
"""An array in any form that `check` takes."""


def as_cells(array: Rows) -> tuple[Array, Callable[[int], Any]]:
    """The array as integers with 0 for each star, and a function from an integer to its symbol."""
    table = array.cells if isinstance(array, HasCells) else array
    try:
        cells = np.asarray(table)
    except (ValueError, TypeError):  # rows of different lengths, or tuples beside other cells
        return _numbered(table)
    if cells.ndim == 2 and cells.dtype == bool:
        raise InputError("This is a pattern of stars, like C or U. Give the delivery array.")
    if cells.ndim == 2 and cells.dtype.kind in "fO":
        cells = _as_integers(cells)
    if cells.ndim != 2 or not cells.size or cells.dtype.kind not in "iu" or cells.min() < 0:
        return _numbered(table if isinstance(table, list | tuple) else cells)
    return cells, int


def _numbered(table: object) -> tuple[Array, Callable[[int], Any]]:
    """Number symbols of any kind from 1, in the order of their first use."""
    rows = [_parts(row) for row in _parts(table)]
    if not any(rows):
        raise InputError(_FORM)
    tokens: dict[Hashable, int] = {}
    cells = np.zeros((len(rows), len(rows[0])), np.int64)
    for f, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(
                f"The rows must be equally long, but row 1 has {len(rows[0])} cells, "
                f"and row {f + 1} has {len(row)}."
            )
        try:
            cells[f] = [tokens.setdefault(cell, len(tokens)) for cell in row]
        except TypeError:
            raise InputError(
                f"Row {f + 1} has a symbol that is not hashable. "
                "Write a list as a tuple, and a set as a frozenset."
            ) from None
    stars: list[Hashable] = [star for star in ("*", None) if star in tokens]
    if not stars and (0 not in tokens or any(map(_may_be_another_star, tokens))):
        raise InputError(_FORM)
    is_symbol = np.ones(len(tokens), bool)
    is_symbol[[tokens.pop(star) for star in stars or [0]]] = False
    for symbol in tokens:
        if isinstance(symbol, float | np.floating) and np.isnan(symbol):
            raise InputError('NaN is not a symbol. If it stands for a star, write "*" or None.')
        if isinstance(symbol, str) and _DIGITS.fullmatch(symbol) and int(symbol) in tokens:
            raise InputError(f"{symbol} and {quote(symbol)} may be one symbol or two.")
    symbols = [None, *(each.item() if isinstance(each, np.generic) else each for each in tokens)]
    return (is_symbol.cumsum() * is_symbol)[cells], symbols.__getitem__


def _parts(sequence: object) -> Sequence[Any]:
    """The rows of a table, or the cells of a row."""
    parts = sequence.tolist() if isinstance(sequence, np.ndarray) else sequence
    if not isinstance(parts, Sequence) or isinstance(parts, str | bytes):
        raise InputError(_FORM)
    return parts


def _may_be_another_star(cell: Any) -> bool:
    """Whether a cell such as "x", -1 or NaN may be meant as the star, with 0 as a symbol."""
    if isinstance(cell, numbers.Real):
        return not (cell % 1 == 0 and 0 <= int(math.floor(cell)) < 2**63)
    return not isinstance(cell, tuple | frozenset)


def _as_integers(cells: Array) -> Array:
    """Convert floats or sympy's numbers to integers. If any is not whole, none is converted."""
    try:
        with np.errstate(invalid="ignore"):
            integers = cells.astype(np.int64)
    except (ValueError, TypeError, OverflowError):
        return cells
    return integers if np.array_equal(integers, cells) else cells


def whole(name: str, value: Whole, least: int | None = None) -> int:
    """The value as an int. Raises `InputError` if it is not whole, or is below ``least``."""
    try:
        number = int(value)  # type: ignore[arg-type]
        exact = isinstance(value, str | numbers.Integral) or float(value) % 1 == 0
    except (ValueError, TypeError, OverflowError):
        number, exact = 0, False
    if not exact or isinstance(value, bool | np.bool) or (least is not None and number < least):
        bound = "" if least is None else f" of at least {least}"
        raise InputError(f"{name} must be a whole number{bound}, not {quote(short(value))}.")
    return number
