"""JSON with integers of any length, fractions as "p/q", and magnitudes as null beside a log₁₀."""

import json
import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from ..base.notation import full
from ..formulas.algebra.magnitude import Magnitude


def encode(value: Any) -> str:
    if type(value) is int:
        return full(value)
    if isinstance(value, Fraction):
        return f'"{full(value.numerator)}/{full(value.denominator)}"'
    if isinstance(value, dict):
        return "{" + ", ".join(_members(value)) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(encode, value)) + "]"
    if isinstance(value, float) and not math.isfinite(value):
        return "null"
    return json.dumps(value)


def _members(data: dict[str, Any]) -> Iterator[str]:
    for key, value in data.items():
        if isinstance(value, Magnitude):
            yield from _members({key: None, f"log10_{key}": value.log10})
        else:
            yield f"{json.dumps(key)}: {encode(value)}"


def one(data: dict[str, Any]) -> Iterator[str]:
    yield "{\n  " + ",\n  ".join(_members(data)) + "\n}\n"


def many(items: Iterable[Any]) -> Iterator[str]:
    """A list, with one item on each line."""
    separator = "[\n  "
    for item in items:
        yield separator + encode(item)
        separator = ",\n  "
    yield "[]\n" if separator.startswith("[") else "\n]\n"
