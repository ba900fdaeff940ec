"""Reading an array as people have it: which cells are stars, symbols, labels or a title."""

import array
import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import chain, count, islice
from typing import BinaryIO, NamedTuple

import numpy as np

from ...base.errors import InputError, errors_at, printable, quote
from ...base.files import decode, read_bytes
from ..subsets import Array
from . import delimited as syntax
from .delimited import STARS, Row, clean, is_number

MAX_BYTES = 2 * 10**9
MAX_DIGITS = 18
_EDGES = {"left": "first", "right": "last"}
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
    with errors_at(printable(name)):
        rows = syntax.rows(decode(read_bytes(source, MAX_BYTES))[0], star)
        return _Reader(None if star is None else clean(str(star))).read(rows, header, row_labels)


def _integer(cell: str) -> int | None:
    """A whole number, also as numeric exports write it: 3.0 or 3.000000e+00."""
    if not is_number(cell) or len(cell) > 60 or re.search(r"[eE][-+]?[0-9]{3}", cell):
        return None
    value = Decimal(cell.replace(",", "."))
    return int(value) if value == int(value) and abs(value) < 10**MAX_DIGITS else None


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))


def _counts_from_zero(kinds: Array) -> bool:
    """0, 1, 2, … where 0 is the star: labels as a data frame writes them, or else data."""
    return len(kinds) > 1 and kinds[0] == STAR and np.array_equal(kinds[1:], range(1, len(kinds)))


def _grid(rows: Iterator[Row], width: int) -> tuple[list[int], list[str], Array]:
    """Each row's line, each distinct spelling, and each cell as an index into the spellings."""
    index: dict[str, int] = defaultdict(count().__next__)
    flat, lines = array.array("i"), []
    for row in rows:
        if len(row.cells) != width:
            raise _ragged(row, width)
        flat.extend(map(index.__getitem__, row.cells))
        lines.append(row.line)
    return lines, list(index), np.frombuffer(flat, np.intc).reshape(len(lines), width)


def _label_side(meaning: Array, tokens: Array, has_corner: bool, zero: bool) -> str:
    """Where the row labels are. They never hold a star, while every column of an array does."""
    stars = (meaning == STAR)[tokens].sum(axis=0)
    if zero and _counts_from_zero(meaning[tokens[:, 0]]) and (has_corner or (stars != 1).any()):
        stars[0] = 0
    for side, edge, others in (("left", 0, stars[1:]), ("right", -1, stars[:-1])):
        if stars[edge] or not others.any():
            continue
        if has_corner or (meaning[tokens[:, edge]] == TEXT).all():
            return side
        if len(others) > 1 and others.min() == others.max():
            raise InputError(
                f"The {_EDGES[side]} column may be row labels or data. "
                f"Say which, with --row-labels {side} or --row-labels none."
            )
    return "none"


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

    def _width(self, top: list[Row]) -> int:
        """The usual length of the rows with stars."""
        starred = [row for row in top if STAR in map(self.kind, row.cells)]
        return Counter(len(row.cells) for row in starred or top[::-1]).most_common(1)[0][0]

    def _skip_titles(self, top: list[Row], width: int) -> list[str]:
        """Drop the lines of text above the data. Returns the last, if it was column labels."""
        cells: list[str] = []
        while len(top) > 1 and self._is_title(top[0], width):
            title = top.pop(0)
            cells = [cell for cell in title.cells if clean(cell)]
            self.notes.append(f"Line {title.line} was set aside, as a title or as labels.")
        return cells if max(2, width - 1) <= len(cells) <= width else []

    def read(self, rows: Iterator[Row], header: bool | None, side: str | None) -> ReadArray:
        rows = (row for row in rows if any(map(clean, row.cells)))
        top = list(islice(rows, 30))
        if not top:
            raise InputError("There is no array in it.")
        width = self._width(top)
        if (labels := self._skip_titles(top, width)) and header:
            header = False  # those were the labels
        # A first row of another length may be labels that lack their corner, so it is kept apart.
        first, kinds = top[0], [self.kind(cell) for cell in top[0].cells]
        odd = len(kinds) != width and STAR not in kinds and header is not False
        apart = len(top) > 1 and (odd or bool(header))
        lines, spellings, tokens = _grid(chain(top[apart:], rows), width)
        meaning = np.array([self.kind(cell) for cell in spellings], np.int64)
        filled = np.flatnonzero((meaning != EMPTY)[tokens].any(axis=0))
        if filled[-1] - filled[0] + 1 < width:
            self.notes.append("Empty columns at the edge were set aside.")
        tokens = tokens[:, filled[0] : filled[-1] + 1]
        if not apart:
            kinds = meaning[tokens[0]].tolist()
        header = apart or (header is None and self._is_header(first, spellings, meaning, tokens))
        if header:
            self.notes.append(f"Line {first.line} was read as column labels.")
            lines, tokens = (lines, tokens) if apart else (lines[1:], tokens[1:])
        numbered = sum(kind >= STAR for kind in kinds)
        if header:
            corner = numbered < tokens.shape[1]
        else:  # in labels of text, a corner is the one without a number
            corner = sum(map(_has_digit, labels)) == tokens.shape[1] - 1 > 0
        side = side or _label_side(meaning, tokens, corner, self.star_number == 0)
        if side != "none":
            self.notes.append(f"The {_EDGES[side]} column was read as row labels.")
            tokens = tokens[:, 1:] if side == "left" else tokens[:, :-1]
        if odd and apart and (numbered != tokens.shape[1] or not numbered):
            raise _ragged(first, width)
        if not tokens.size:
            raise InputError(f"line {first.line}: there are labels, but no array.")
        return self._symbols(lines, spellings, meaning, tokens)

    def _is_header(self, row: Row, spellings: list[str], meaning: Array, tokens: Array) -> bool:
        """Whether a first row of the usual length is column labels."""
        kinds = meaning[tokens[0]]
        if self.star_number == 0:
            if kinds[0] == EMPTY and _counts_from_zero(kinds[1:]):
                return True
            if _counts_from_zero(kinds) and np.ptp((meaning == STAR)[tokens[1:]].sum(axis=0)) == 0:
                kinds[0] = 0  # C1 holds only without this row
        if STAR in kinds or not (meaning == STAR)[tokens].any():
            return False
        if row.heading:
            return True
        for corner, rest in ((0, kinds[1:]), (-1, kinds[:-1])):
            below = meaning[tokens[1:, corner]]
            if kinds[corner] < 0 and STAR not in below:
                text, label = (spellings[token] for token in tokens[:2, corner])
                named = _has_digit(label) and not _has_digit(text)
                if kinds[corner] == EMPTY or (below >= 0).all() or named:
                    return True
                kinds = rest  # the corner may be one more row label
                break
        if len(kinds) > 1 and kinds[0] >= 0 and (np.diff(kinds) > 0).all():
            raise InputError(
                f"line {row.line} may be column labels or data. "
                "Say which, with --header or --no-header."
            )
        self.notes.append(f"Line {row.line} has no star and was read as data (see --header).")
        return False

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
