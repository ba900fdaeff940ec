"""The variables in a .mat file of version 4 to 7, as MathWorks' "MAT-File Format" describes it.

scipy's reader is not used, because one wrong byte can make it crash the process, and because it
unpacks a whole variable, however large. Here each size is checked before its bytes are unpacked.
"""

import struct
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from math import prod
from typing import NamedTuple

import numpy as np

from ...base.errors import InputError
from ..subsets import Array

LONGEST_CELL = 2000
"""The most characters or numbers in one cell, which is far more than any symbol has."""

# Version 4 begins each variable with a decimal code: byte order, 0, type of number, and class.
_OLD_NUMBERS, _OLD_CLASSES = ("f8", "f4", "i4", "i2", "u2", "u1"), ("numeric", "char", "sparse")
_OLD_CODES = {
    struct.pack(f"{order}i", thousands + 10 * tens + units): (order, number, kind)
    for thousands, order in ((0, "<"), (1000, ">"))
    for tens, number in enumerate(_OLD_NUMBERS)
    for units, kind in enumerate(_OLD_CLASSES)
}
STARTS = (
    b"MATLAB ",
    *filter(any, _OLD_CODES),
    # The code 0 is followed by the number of rows, so that a stream of zeros is no .mat file.
    *(bytes(zeros) + bytes([byte]) for zeros in range(4, 8) for byte in range(1, 256)),
)

# From version 5, a file is made of elements, each with a type and a size.
_MATRIX, _COMPRESSED, _COMPLEX_FLAG, _LOGICAL_FLAG = 14, 15, 0x800, 0x200
_NUMBERS = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8"}
_NUMBERS |= {13: "u8", 16: "u1", 17: "u2", 18: "u4"}
_CLASSES = {1: "cell", 2: "struct", 3: "object", 4: "char", 5: "sparse", 16: "function"}
_CLASSES |= {17: "string or object"} | dict.fromkeys(range(6, 16), "numeric")
_UTF8 = 16


class MatVariable(NamedTuple):
    name: str
    kind: str
    shape: tuple[int, ...]
    load: Callable[[], Array]
    """Unpacks the values of a numeric, sparse or cell array. Those of a cell array are text."""


def is_mat(data: bytes) -> bool:
    if data.startswith(b"MATLAB"):  # a text file may begin so too, but has no byte order after it
        return data[126:128] in (b"IM", b"MI")
    return _old_header(memoryview(data)) is not None


def variables(data: bytes) -> Iterator[MatVariable]:
    """Each variable, without unpacking its values."""
    if not data.startswith(b"MATLAB"):
        yield from _old_variables(memoryview(data))
        return
    if data[124:128] in (b"\0\2IM", b"\2\0MI"):
        raise InputError("This .mat file is of version 7.3. Save it with save(…, '-v7').")
    order, rest = "<" if data[126:128] == b"IM" else ">", memoryview(data)[128:]
    while rest:
        code, size = struct.unpack_from(f"{order}II", rest)
        part = rest[8 : 8 + size] if code == _COMPRESSED else rest[: 8 + size]
        elements = partial(_Elements, part, order, code == _COMPRESSED)
        name, kind, shape, _ = elements().header()
        if name:  # MATLAB keeps the contents of its objects in a variable without a name
            yield MatVariable(name, kind, shape, partial(_load, elements))
        rest = rest[8 + size :]


def damaged(cause: str) -> InputError:
    return InputError(f"The file is damaged: {cause}.")


def _chunks(data: memoryview, compressed: bool) -> Iterator[bytes]:
    """The bytes in small pieces. Compression can make a piece a thousand times longer."""
    unpack = zlib.decompressobj().decompress if compressed else bytes
    return (unpack(data[start : start + 512]) for start in range(0, len(data), 512))


class _Elements:
    """Reads the elements of one variable in turn, and unpacks no more than it has to."""

    def __init__(self, data: memoryview, order: str, compressed: bool) -> None:
        self.chunks, self.order = _chunks(data, compressed), order
        self.buffer, self.position = bytearray(), 0

    def _read(self, size: int) -> bytearray:
        while len(self.buffer) < size:
            chunk = next(self.chunks, None)
            if chunk is None:
                raise damaged("it ends before its array does")
            self.buffer += chunk
        taken = self.buffer[:size]
        del self.buffer[:size]
        self.position += size
        return taken

    def _tag(self) -> tuple[int, int]:
        """The next element's type and size. A small element packs both into four bytes."""
        self._read(-self.position % 8)
        [code] = struct.unpack(f"{self.order}I", self._read(4))
        size = code >> 16 or struct.unpack(f"{self.order}I", self._read(4))[0]
        return code & 0xFFFF, size

    def _element(self, most: int) -> tuple[int, Array]:
        code, size = self._tag()
        if code not in _NUMBERS or size > 8 * most:
            raise damaged("an element has a wrong type or size")
        return code, np.frombuffer(self._read(size), self.order + _NUMBERS[code])

    def numbers(self, most: int) -> Array:
        return self._element(most)[1]

    def text(self) -> str:
        code, units = self._element(LONGEST_CELL)
        if code == _UTF8:
            return units.tobytes().decode(errors="replace")
        return "".join(map(chr, units.tolist()))

    def header(self) -> tuple[str, str, tuple[int, ...], int]:
        """The name, class, shape and flags of the next matrix."""
        code, size = self._tag()
        if code != _MATRIX:
            raise damaged("an element has a wrong type or size")
        if not size:  # an empty cell
            return "", "empty", (0, 0), 0
        flags = int(self.numbers(1)[0])
        kind = _CLASSES.get(flags & 0xFF, "unknown")
        shape = (1, 1) if kind == "string or object" else tuple(self.numbers(32).tolist())
        if min(shape) < 0:
            raise damaged("an array has a negative size")
        return self.text(), "complex" if flags & _COMPLEX_FLAG else kind, shape, flags

    def cell(self, row: int, column: int) -> str:
        """The next cell of a cell array, written as MATLAB shows it: 3, * or [1 2]."""
        _, kind, shape, _ = self.header()
        if kind == "empty":
            return ""
        if kind not in ("numeric", "char") or prod(shape) > LONGEST_CELL:
            advice = " Write text as '*', not as \"*\"." if kind == "string or object" else ""
            raise InputError(
                f"row {row}, column {column}: the cell holds a {'×'.join(map(str, shape))} {kind} "
                f"array, which is neither a star nor a symbol.{advice}"
            )
        if kind == "char":
            text = self.text()
            parts = [text[line :: shape[0]] for line in range(shape[0] if text else 0)]
        else:
            values = self.numbers(prod(shape)).reshape(shape, order="F").ravel().tolist()
            parts = [str(x).removesuffix(".0") if x == x else "NaN" for x in values]
        return f"[{' '.join(parts)}]" if len(parts) > 1 else "".join(parts)


def _load(start: Callable[[], _Elements]) -> Array:
    elements = start()
    _, kind, shape, flags = elements.header()
    (F, K), most = shape, prod(shape) + 1
    if kind == "cell":
        cells = [elements.cell(f + 1, k + 1) for k in range(K) for f in range(F)]
        values = np.array(cells, object).reshape(shape, order="F")
    elif kind == "sparse":
        rows, starts = elements.numbers(most + LONGEST_CELL), elements.numbers(K + 1)
        if len(starts) != K + 1 or starts[0] or starts[-1] > len(rows) or any(np.diff(starts) < 0):
            raise damaged("the columns of a sparse array are out of order")
        count, columns = starts[-1], np.repeat(np.arange(K), np.diff(starts))
        entries = np.ones(count, bool) if flags & _LOGICAL_FLAG else elements.numbers(len(rows))
        values = _dense(shape, rows[:count], columns, entries[:count])
    else:
        values = elements.numbers(most).reshape(shape, order="F")
    for chunk in elements.chunks:  # reading to the end makes zlib test its checksum
        if len(chunk) > 8:
            raise damaged("a variable is longer than its array")
    return values


def _dense(shape: tuple[int, ...], rows: Array, columns: Array, entries: Array) -> Array:
    places = np.ravel_multi_index((rows, columns), shape)  # refuses a place outside the array
    values = np.zeros(shape, entries.dtype)
    values.put(places, entries.reshape(places.shape))
    return values


def _old_header(data: memoryview) -> tuple[str, str, str, tuple[int, int], int] | None:
    """A version 4 variable's name, class, type of number and shape, and where its values begin."""
    if len(data) < 20 or bytes(data[:4]) not in _OLD_CODES:
        return None
    order, number, kind = _OLD_CODES[bytes(data[:4])]
    rows, columns, is_complex, length = struct.unpack_from(f"{order}4I", data, 4)
    if is_complex > 1 or not 1 < length <= len(data) - 20 or data[19 + length]:
        return None
    name = bytes(data[20 : 19 + length]).decode("latin-1")
    shape = rows, columns * (1 + is_complex)  # the imaginary parts follow the real ones
    return name, "complex" if is_complex else kind, order + number, shape, 20 + length


def _old_variables(rest: memoryview) -> Iterator[MatVariable]:
    while rest:
        header = _old_header(rest)
        if header is None:
            raise damaged("a variable has no proper heading")
        name, kind, number, shape, start = header
        end = start + prod(shape) * np.dtype(number).itemsize
        if end > len(rest):
            raise damaged("it ends before its array does")
        values = np.frombuffer(rest[start:end], number).reshape(shape, order="F")
        if kind == "sparse":  # each row is (row, column, value), but the last is the shape
            rows, columns = values[:, :2].T.astype(np.int64) - 1
            size = int(rows[-1]) + 1, int(columns[-1]) + 1
            load = partial(_dense, size, rows[:-1], columns[:-1], values[:-1, 2])
            yield MatVariable(name, kind if shape[1] == 3 else "complex", size, load)
        else:
            yield MatVariable(name, kind, shape, values.copy)
        rest = rest[end:]
