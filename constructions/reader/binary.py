"""numpy's .npy and .npz, and MATLAB's .mat. Nothing is ever unpickled."""

import io
import zipfile
from math import prod

import numpy as np

from ...base.errors import InputError, TooLarge, listed, printable, quote
from ..subsets import Array
from .labels import TokenGrid

STARTS = (b"\x93NUMPY", b"MATLAB ", b"PK\3\4")
ADVICE = (
    "Export the array as text: CSV from a spreadsheet, numpy's savetxt or MATLAB's writematrix. "
    "A .npy or .mat file with one array is read too."
)
MAX_CELLS = 2 * 10**8


def is_binary(data: bytes) -> bool:
    # A text file may begin with the word MATLAB; a .mat has its byte order in its header.
    if data.startswith(b"MATLAB"):
        return data[126:128] in (b"IM", b"MI")
    return data.startswith(b"\x93NUMPY") or (data.startswith(b"PK\3\4") and b".npy" in data[:300])


def grid(data: bytes, notes: list[str]) -> TokenGrid:
    try:
        if data.startswith(b"MATLAB"):
            values = _mat(data, notes)
        else:
            values = _npy(_only_member(data) if data.startswith(b"PK") else data)
    except InputError:
        raise
    except Exception as error:  # the libraries raise a dozen kinds on a damaged file
        raise InputError(f"The file is damaged: {quote(str(error), 80)}.") from None
    if values.dtype.kind not in "iufUS":
        raise InputError(f"The array holds {values.dtype.name} values, not integers.")
    distinct = np.unique(values)
    spellings = [_spelling(value) for value in distinct.tolist()]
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


def _only_member(data: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if not all(name.endswith(".npy") for name in names):
            raise InputError(f"This is not a text file. {ADVICE}")
        member = archive.getinfo(_one_of(names))
        if member.file_size > 8 * MAX_CELLS:
            raise TooLarge(f"The array unpacks to {member.file_size:,} bytes, past the limit.")
        return archive.read(member)


def _npy(data: bytes) -> Array:
    stream, formats = io.BytesIO(data), np.lib.format
    is_first_version = formats.read_magic(stream) == (1, 0)
    read_header = (
        formats.read_array_header_1_0 if is_first_version else formats.read_array_header_2_0
    )
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError(
            "It holds pickled Python objects, which are never loaded, since that can run code. "
            "Save the array with astype(int) or astype(str)."
        )
    _check_shape(shape)
    if prod(shape) * dtype.itemsize > len(data) - stream.tell():
        raise InputError("The file is damaged: it ends before its array does.")
    values: Array = np.load(io.BytesIO(data), allow_pickle=False)
    return values


def _mat(data: bytes, notes: list[str]) -> Array:
    from scipy.io import loadmat, whosmat

    if data.startswith(b"MATLAB 7.3"):
        raise InputError("This .mat file is of version 7.3. Save it with save(…, '-v7').")
    variables = {name: (shape, kind) for name, shape, kind in whosmat(io.BytesIO(data))}
    tables = [
        name
        for name, (shape, kind) in variables.items()
        if kind not in ("char", "struct", "object", "function", "opaque") and prod(shape) > 1
    ]
    if len(tables) > 1:  # a matrix is preferred to vectors
        tables = [name for name in tables if min(variables[name][0]) > 1] or tables
    if not tables and variables:
        kinds = [f"{name} ({kind})" for name, (_, kind) in variables.items()]
        raise InputError(
            f"It holds {printable(listed(kinds[:8]))}, but no matrix of numbers and no cell array. "
            "If each character of a char matrix P is a cell, save num2cell(P)."
        )
    name = _one_of(tables)
    _check_shape(variables[name][0])
    if len(variables) > 1:
        notes.append(f"Of the {len(variables)} variables, {printable(name)} was read.")
    values = loadmat(io.BytesIO(data), variable_names=[name])[name]
    if variables[name][1] == "cell":
        return np.array([[_content(cell) for cell in row] for row in values])
    return np.asarray(values.toarray() if hasattr(values, "toarray") else values)


def _content(cell: Array) -> str:
    """One cell of a cell array, as text."""
    if cell.dtype.kind not in "iufU":
        return "?"
    parts = [_spelling(value).removesuffix(".0") for value in cell.ravel().tolist()]
    return f"[{' '.join(parts)}]" if len(parts) > 1 else "".join(parts)
