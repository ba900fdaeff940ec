"""What `check` and `decode` accept as an array and as a number."""

import numbers
from typing import Protocol, SupportsFloat, TypeAlias, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, quote
from ..base.notation import short
from .subsets import Array

Whole: TypeAlias = SupportsFloat | str
"""A whole number: an int, a float, digits, or a number of numpy or sympy."""


@runtime_checkable
class HasCells(Protocol):
    """An object that holds an array, as the results of `construct` and `read_array` do."""

    @property
    def cells(self) -> Array: ...


def as_cells(array: ArrayLike | HasCells) -> Array:
    """The array as a table of integers, in which 0 is the star."""
    try:
        cells = np.asarray(array.cells if isinstance(array, HasCells) else array)
    except (ValueError, TypeError):
        raise InputError("The rows of an array must be equally long.") from None
    if cells.ndim == 2 and cells.dtype == bool:
        raise InputError("This is a pattern of stars, like C or U. Give the delivery array.")
    if cells.ndim == 2 and cells.dtype.kind in "fO":
        cells = _as_integers(cells)
    if cells.ndim != 2 or not cells.size or cells.dtype.kind not in "iu" or cells.min() < 0:
        raise InputError(
            "An array is a table of integers from 1, with 0 for each star. "
            "read_array makes one from a file, however it writes stars and symbols."
        )
    return cells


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
