"""Lists and ranges, as in ``2,4,8`` and ``8..64..4``: the one place that splits them."""

import re
from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from ...base.errors import InputError, TooLarge, quote

MAX_ITEMS = 10_000
_End = TypeVar("_End")
_Read = TypeVar("_Read")


class Range(NamedTuple, Generic[_End]):
    """``first..last..step``, as texts or as expressions. Any of them may be left out."""

    first: _End | None
    last: _End | None
    step: _End | None = None
    unit: _End | None = None
    """If M/N comes from a range of M, this is 1/N: a sweep takes only its whole multiples."""

    def map(self, read: Callable[[_End], _Read]) -> "Range[_Read]":
        return Range(*(None if end is None else read(end) for end in self))

    def __str__(self) -> str:
        ends = f"{self.first or ''}..{self.last or ''}"
        return f"{ends}..{self.step}" if self.step else ends


def _split_at_commas(text: str) -> list[str]:
    """A comma inside brackets belongs to a function, and ``\\,`` is a space in LaTeX."""
    items, depth, start = [], 0, 0
    for mark in re.finditer(r"[()]|(?<!\\),", text):
        depth += {"(": 1, ")": -1, ",": 0}[mark[0]]
        if mark[0] == "," and not depth:
            items.append(text[start : mark.start()].strip())
            start = mark.end()
    return [*items, text[start:].strip()]


def split_range(text: str) -> str | Range[str]:
    """The ends of a range, or else the text itself."""
    pieces = [piece.strip() or None for piece in text.split("..")]
    if "..." in text or len(pieces) > 3:
        raise InputError(f"Write a range as 1..7, or with a step as 8..64..4, not {quote(text)}.")
    return Range(*pieces) if len(pieces) > 1 else text


def split(text: str) -> list[str | Range[str]]:
    """The values and ranges in a list. It may stand in brackets: [2,4], {2,4} or (2,4)."""
    if re.fullmatch(r"\[.*\]|\{(?![^{}]*\}.*\{).*\}|\([^()]*,[^()]*\)", text, re.DOTALL):
        text = text[1:-1]
    items = _split_at_commas(text)
    if len(items) > MAX_ITEMS:
        raise TooLarge(f"A list has from 1 to {MAX_ITEMS:,} items.")
    if any(re.match(r"0[0-9]{2}\b", item) for item in items[1:]):
        raise InputError(f"A comma makes a list. Write {quote(text)} without thousands separators.")
    return list(map(split_range, items))


def is_one_value(text: str) -> bool:
    first, *others = split(text)
    return isinstance(first, str) and not others


def not_many(name: str) -> InputError:
    return InputError(f"{name} takes one value here, not a range or a list.")
