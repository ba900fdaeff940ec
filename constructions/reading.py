"""Reading an array as people have it: which cells are stars, symbols, labels or a title."""

import array
import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import chain, count
from typing import BinaryIO, NamedTuple

import numpy as np

from ..formulas.errors import InputError, printable, quote
from ..formulas.files import decode, read_bytes
from ..formulas.scheme import keyed
from . import syntax
from .subsets import Array
from .syntax import STARS, Row, clean, is_number

MAX_BYTES = 2 * 10**9
MAX_DIGITS = 18
STAR, EMPTY, TEXT = -1, -2, -3
"""What a cell is, where it is not a symbol."""


class ReadArray(NamedTuple):
    """``cells`` has 0 for a star and 1..S; symbol s was written ``symbols[s - 1]``."""

    cells: Array
    symbols: Array
    notes: list[str]
    """Whatever was set aside or renumbered."""


def read_array(
    source: str | os.PathLike[str] | BinaryIO,
    *,
    star: str | None = None,
    header: bool | None = None,
    row_labels: str | None = None,
) -> ReadArray:
    """Read a file in any of the forms in docs/arrays.md.

    ``star`` is a further spelling of the star. ``header`` (whether the first row holds labels) and
    ``row_labels`` (left, right or none) are needed only where labels cannot be told from data.
    """
    if row_labels not in (None, "left", "right", "none"):
        raise InputError("row_labels is left, right or none.")
    name = os.fspath(source) if isinstance(source, str | os.PathLike) else "input"
    with keyed(printable(name)):
        rows = syntax.rows(decode(read_bytes(source, MAX_BYTES))[0], star)
        return _Reader(None if star is None else clean(str(star))).read(rows, header, row_labels)


def _integer(cell: str) -> int | None:
    """A whole number, also as numeric exports write it: 3.0 or 3.000000e+00."""
    if not is_number(cell) or len(cell) > 60 or re.search(r"[eE][-+]?[0-9]{3}", cell):
        return None
    value = Decimal(cell.replace(",", "."))
    return int(value) if value == int(value) and abs(value) < 10**MAX_DIGITS else None


def _rising(values: Array) -> bool:
    return len(values) > 1 and values[0] >= 0 and bool((np.diff(values) > 0).all())


class _Reader:
    def __init__(self, star: str | None) -> None:
        self.star, self.star_number = star, _integer(star or "")
        self.notes: list[str] = []

    def kind(self, cell: str) -> int:
        """A symbol's number, or STAR, EMPTY or TEXT."""
        if cell.isascii() and cell.isdigit() and len(cell) <= MAX_DIGITS:
            number: int | None = int(cell)
        elif (cell := clean(cell)) in STARS or cell == self.star:
            return STAR
        else:
            number = _integer(cell)
        if number is None:
            return TEXT if cell else EMPTY
        return STAR if number == self.star_number else number if number >= 0 else TEXT

    def _is_title(self, row: Row, width: int) -> bool:
        """Whether a row above the data is prose, or labels that are plainly no data."""
        kinds = Counter(min(self.kind(cell), 0) for cell in row.cells)
        words = sum(bool(re.search(r"[^\W\d]|[{}]", c)) and self.kind(c) == TEXT for c in row.cells)
        if len(row.cells) != width and re.search(r"[^\W\d]{3}", " ".join(row.cells)) and words:
            return not kinds[STAR] or words > 1
        if kinds[STAR] or not kinds[TEXT]:
            return False
        return kinds[TEXT] > max(1, kinds[0]) or not kinds[0] or (words > 0 and kinds[EMPTY] > 0)

    def read(self, rows: Iterator[Row], header: bool | None, side: str | None) -> ReadArray:
        rows = (row for row in rows if any(map(clean, row.cells)))
        top = [row for _, row in zip(range(30), rows)]
        if not top:
            raise InputError("There is no array in it.")
        width = Counter(len(row.cells) for row in reversed(top)).most_common(1)[0][0]
        labelled = False
        while len(top) > 1 and self._is_title(top[0], width):
            title = top.pop(0)
            labelled = sum(bool(clean(cell)) for cell in title.cells) >= max(2, width - 3)
            self.notes.append(f"Line {title.line} was set aside, as a title or as labels.")
        first = top[0]
        kinds = np.array([self.kind(cell) for cell in first.cells])
        # The first row may be labels that are shorter than the rows below, so it is kept apart.
        apart = len(top) > 1 and (header or len(first.cells) != width and STAR not in kinds)
        apart = apart and not (header and labelled)
        lines, spellings, tokens = self._grid(chain(top[bool(apart) :], rows))
        meaning = np.array([self.kind(cell) for cell in spellings], np.int64)
        stars, blank = (meaning == STAR)[tokens], (meaning == EMPTY)[tokens].all(axis=0)
        if self.star == "" and not blank.all():
            blank[:] = False
        kept = np.flatnonzero(~blank)
        left, right = int(kept[0]), int(kept[-1]) + 1

        def column(k: int, start: int) -> Array:
            return meaning[tokens[start:, k]]

        certain = bool(apart)
        if not apart and header is None and not labelled and len(tokens) > 1:
            certain = self._is_header(
                first,
                meaning[tokens[0, left:right]],
                column(left, 1),
                column(right - 1, 1),
                stars.any(),
            )
        start = int(certain and not apart)
        if side is None:
            row = kinds[kinds != EMPTY] if apart else kinds[left:right]
            short = certain and np.count_nonzero(row >= STAR) < right - left
            side = self._label_side(
                column(left, start),
                column(right - 1, start),
                stars[start:, left:right],
                short or labelled,
            )
        left, right = left + (side == "left"), right - (side == "right")
        if (
            apart
            and not header
            and (header is False or np.count_nonzero(kinds >= 0) != right - left)
        ):
            raise _ragged(first, width)
        if certain:
            self.notes.append(f"Line {first.line} was read as column labels.")
        if side != "none":
            self.notes.append(
                f"The {'first' if side == 'left' else 'last'} column was read as row labels."
            )
        if left == right:
            raise InputError(f"line {first.line}: there are labels, but no array.")
        return self._symbols(lines[start:], spellings, meaning, tokens[start:, left:right])

    def _grid(self, rows: Iterator[Row]) -> tuple[list[int], list[str], Array]:
        """Each row's line, each distinct spelling, and each cell as an index into those."""
        index: dict[str, int] = defaultdict(count().__next__)
        flat, lines, width = array.array("i"), [], 0
        pending: list[Row] = []
        for row in rows:
            width = width or len(row.cells)
            if len(row.cells) != width:
                following = next(rows, None)
                if len(lines) == 1 and following and len(following.cells) == len(row.cells):
                    raise _ragged(pending[0], len(row.cells))
                raise _ragged(row, width)
            pending = pending or [row]
            flat.extend(map(index.__getitem__, row.cells))
            lines.append(row.line)
        return lines, list(index), np.frombuffer(flat, np.intc).reshape(len(lines), width)

    def _is_header(
        self, row: Row, kinds: Array, left: Array, right: Array, starred: object
    ) -> bool:
        if STAR in kinds:
            return False
        for corner, below, rest in ((0, left, kinds[1:]), (-1, right, kinds[:-1])):
            if kinds[corner] < 0 and STAR not in below and len(rest):
                if kinds[corner] == EMPTY or (below >= 0).all() or row.heading:
                    return True
                kinds = rest
                break
        if row.heading:
            return True
        if starred and _rising(kinds):
            raise InputError(
                f"line {row.line} may be column labels or a row without stars. "
                "Say which, with --header or --no-header."
            )
        if starred and (kinds >= 0).all():
            self.notes.append(f"Line {row.line} has no star and was read as data (see --header).")
        return False

    def _label_side(self, left: Array, right: Array, stars: Array, headed: bool) -> str:
        counts = stars.sum(axis=0)
        for side, edge, others in (("left", left, counts[1:]), ("right", right, counts[:-1])):
            if STAR in edge or not others.any():
                continue
            if (edge == TEXT).all() or headed:
                return side
            if len(others) > 1 and others.min() == others.max():
                raise InputError(
                    f"The {'first' if side == 'left' else 'last'} column has no star, so it may be "
                    f"row labels. Say which, with --row-labels {side} or --row-labels none."
                )
        return "none"

    def _symbols(
        self, lines: list[int], spellings: list[str], meaning: Array, tokens: Array
    ) -> ReadArray:
        present = np.zeros(len(meaning), bool)
        present[tokens] = True
        # Beside plain integers, 1.000 could be one or a thousand.
        dotted = np.array(
            [len(s) > 4 and bool(re.search(r"\d[.,]000\b(?![eE])", s)) for s in spellings]
        )
        numbers = present & (meaning >= 0)
        bad = present & (meaning < STAR) | dotted & numbers & (numbers & ~dotted).any()
        if bad.any():
            row, column = np.unravel_index(bad[tokens].argmax(), tokens.shape)
            raise _unreadable(lines[row], int(column) + 1, clean(spellings[tokens[row, column]]))
        symbols = np.unique(meaning[numbers])
        if not (present & (meaning == STAR)).any():
            if self.star is not None or symbols[0] == 0:
                hint = "" if self.star is not None else " If 0 stands for it, give --star 0."
                raise InputError(f"line {lines[0]} and below: there is no star.{hint}")
            self.notes.append("There is no star. If a number stands for it, name it with --star.")
        if len(symbols) and (symbols[0], symbols[-1]) != (1, len(symbols)):
            gaps = " with gaps" if symbols[-1] - symbols[0] >= len(symbols) else ""
            self.notes.append(
                f"The symbols run from {symbols[0]} to {symbols[-1]}{gaps}, "
                f"and were renumbered 1..{len(symbols)}."
            )
        renumbered = np.where(numbers, np.searchsorted(symbols, meaning) + 1, 0).astype(np.int32)
        return ReadArray(renumbered[tokens], symbols, self.notes)


def _ragged(row: Row, width: int) -> InputError:
    return InputError(f"line {row.line} has {len(row.cells)} cells, but other rows have {width}.")


def _unreadable(line: int, column: int, cell: str) -> InputError:
    place = f"line {line}, column {column}"
    if not cell:
        return InputError(f"{place}: the cell is empty. If that means a star, give --star ''.")
    if re.fullmatch(r"[0-9]+[.,][0-9]{3}", cell):
        return InputError(f"{place}: {quote(cell)} is ambiguous. Write symbols as plain integers.")
    hint = f" If it means a star, give --star {printable(cell)}." if len(cell) < 5 else ""
    return InputError(f"{place}: {quote(cell)} is neither a star nor a symbol (0, 1, 2, …).{hint}")
