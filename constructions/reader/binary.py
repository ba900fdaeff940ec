"""numpy's .npy and .npz, and MATLAB's .mat. Nothing is ever unpickled."""

import io
import zipfile
from math import prod
from typing import IO

import numpy as np

from ...base.errors import InputError, TooLarge, listed, printable, quote
from ..subsets import Array
from . import matfile
from .labels import TokenGrid

STARTS = (b"\x93NUMPY", b"PK\3\4", *matfile.STARTS)
ADVICE = (
    "Export the array as text: CSV from a spreadsheet, numpy's savetxt or MATLAB's writematrix. "
    "A .npy or .mat file with one array is read too."
)
MAX_CELLS = 2 * 10**8
_LONGEST_HEADING = 1 << 14


def is_binary(data: bytes) -> bool:
    is_npz = data.startswith(b"PK\3\4") and b".npy" in data[:300]
    return is_npz or data.startswith(b"\x93NUMPY") or matfile.is_mat(data)


def grid(data: bytes, notes: list[str]) -> TokenGrid:
    try:
        if matfile.is_mat(data):
            values = _mat(data, notes)
        else:
            values = _npz(data) if data.startswith(b"PK") else _npy(io.BytesIO(data), len(data))
        if values.dtype.kind not in "iufUSO":
            raise InputError(f"The array holds {values.dtype.name} values, not integers.")
        distinct = np.unique(values)
        spellings = [_spelling(value) for value in distinct.tolist()]
    except InputError:
        raise
    except Exception as error:  # the libraries raise a dozen kinds on a damaged file
        raise matfile.damaged(quote(str(error), 80)) from None
    tokens = np.searchsorted(distinct, values).astype(np.int32)
    return TokenGrid(range(1, len(values) + 1), spellings, tokens, "row")


def _spelling(value: object) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return "NaN" if value != value else str(value)


def _check_shape(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or 0 in shape:
        raise InputError(f"An array has rows and columns, but this one's shape is {shape}.")
    if prod(shape) > MAX_CELLS:
        raise TooLarge(f"The array has {prod(shape):,} cells. The limit is {MAX_CELLS:,}.")


def _one_of(names: list[str]) -> str:
    if len(names) != 1:
        shown = f": {printable(listed(names[:8]))}" if names else ""
        raise InputError(f"It holds {len(names)} arrays{shown}. Save the one to check on its own.")
    return names[0]


def _npz(data: bytes) -> Array:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if not all(name.endswith(".npy") for name in names):
            raise InputError(f"This is not a text file. {ADVICE}")
        member = archive.getinfo(_one_of(names))
        if member.file_size > 8 * MAX_CELLS:
            raise TooLarge(f"The array unpacks to {member.file_size:,} bytes, past the limit.")
        with archive.open(member) as stream:
            return _npy(stream, member.file_size)


def _npy(stream: IO[bytes], size: int) -> Array:
    """The heading is checked first, so that no more is unpacked than an array can need."""
    formats, heading = np.lib.format, io.BytesIO(stream.read(_LONGEST_HEADING))
    if formats.read_magic(heading) == (1, 0):
        shape, _, dtype = formats.read_array_header_1_0(heading)
    else:
        shape, _, dtype = formats.read_array_header_2_0(heading)
    if dtype.hasobject:
        raise InputError(
            "It holds pickled Python objects, which are never loaded, since that can run code. "
            "Save the array with astype(int) or astype(str)."
        )
    _check_shape(shape)
    if not 0 < dtype.itemsize <= 4 * matfile.LONGEST_CELL:
        raise InputError(f"Each cell takes {dtype.itemsize:,} bytes, which no symbol does.")
    if prod(shape) * dtype.itemsize > size - heading.tell():
        raise matfile.damaged("it ends before its array does")
    stream.seek(0)
    values: Array = formats.read_array(stream, allow_pickle=False)
    return values


def _mat(data: bytes, notes: list[str]) -> Array:
    variables = list(matfile.variables(data))
    readable = ("numeric", "sparse", "cell", "complex")
    tables = [each for each in variables if each.kind in readable and prod(each.shape) > 1]
    if len(tables) > 1:  # a matrix is preferred to vectors
        tables = [each for each in tables if min(each.shape) > 1] or tables
    if not tables and variables:
        kinds = [f"{each.name} ({each.kind})" for each in variables[:8]]
        raise InputError(
            f"It holds {printable(listed(kinds))}, but no matrix of numbers and no cell array. "
            "Save a char matrix P as num2cell(P), and a string array as cellstr(P)."
        )
    name = _one_of([each.name for each in tables])
    if tables[0].kind == "complex":
        raise InputError("The array holds complex values, not integers.")
    _check_shape(tables[0].shape)
    if len(variables) > 1:
        notes.append(f"Of the {len(variables)} variables, {printable(name)} was read.")
    return tables[0].load()
