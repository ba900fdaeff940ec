"""JSON with integers of any length, fractions as "p/q", and magnitudes as null beside a log₁₀."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction

from ...base.notation import Math, full
from ...formulas.algebra.magnitude import Magnitude
from ..content import Document, Matrix
from .style import Style


def _encode(value: object) -> str:
    """A value on one line."""
    if type(value) is int:
        return full(value)
    if isinstance(value, str):
        return json.dumps(value)
    if isinstance(value, Fraction):
        return f'"{full(value.numerator)}/{full(value.denominator)}"'
    if isinstance(value, dict):
        members = (f"{json.dumps(key)}: {_encode(item)}" for key, item in _members(value))
        return "{" + ", ".join(members) + "}"
    if isinstance(value, Math):
        return json.dumps(value.text)
    if isinstance(value, list | tuple | Iterator):
        return "[" + ", ".join(map(_encode, value)) + "]"
    if isinstance(value, float) and not math.isfinite(value):
        return "null"
    return json.dumps(value)


def _members(data: Mapping[str, object]) -> Iterator[tuple[str, object]]:
    for key, value in data.items():
        if isinstance(value, Magnitude):
            yield key, None
            yield f"log10_{key}", value.log10
        else:
            yield key, value


def _list(lines: Iterable[str], indent: str, outer: str = "") -> Iterator[str]:
    """A list, with one item on each line."""
    is_empty = True
    for line in lines:
        yield f"{'[' if is_empty else ','}\n{indent}{line}"
        is_empty = False
    yield "[]" if is_empty else f"\n{outer}]"


def _matrix_row(row: Iterable[str]) -> str:
    return "[" + ", ".join([cell or "null" for cell in row]).replace("*", '"*"') + "]"


def _object(data: Mapping[str, object]) -> Iterator[str]:
    """An object, with one member on each line. A matrix or a generator has an item a line."""
    yield "{"
    for number, (key, value) in enumerate(_members(data)):
        yield f"{',' if number else ''}\n  {json.dumps(key)}: "
        if isinstance(value, Matrix):
            yield from _list(map(_matrix_row, value.rows), "")
        elif isinstance(value, Iterator):
            yield from _list(map(_encode, value), "    ", "  ")
        else:
            yield _encode(value)
    yield "\n}"


class Json(Style):
    def write(self, document: Document) -> Iterator[str]:
        data = document.data
        if not isinstance(data, Mapping):
            yield from _list(map(_encode, data), "  ")
        elif document.notes:
            own = data.get("notes")
            notes = [*(own if isinstance(own, list | tuple) else ()), *document.notes]
            yield from _object({**data, "notes": list(dict.fromkeys(notes))})
        else:
            yield from _object(data)
        yield "\n"

    def unsaid(self, document: Document) -> list[str]:
        notes = [] if isinstance(document.data, Mapping) else list(document.notes)
        if self.digits is not None:
            notes.append("JSON keeps every digit: --digits is for the other formats.")
        return notes
