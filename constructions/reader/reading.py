"""Reading an array from a file, whatever its syntax."""

import os
import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ...base import display
from ...base.errors import InputError, errors_at, printable
from ...base.files import NotText, PathOrStream, decode, read_bytes
from ..subsets import Array
from . import binary, delimited, latex, lists, matlab, pastes, stored
from .cells import Meanings, TextTable, second_array
from .labels import LabelFinder
from .symbols import Symbols

MAX_BYTES = 2 * 10**9
_LONG_SPACE = re.compile(r"[^\S\n\t]{33,}")  # a long run of spaces, such as 33 no-break spaces


class ReadArray(NamedTuple):
    """An array from a file. `check` and `decode` take it as it is.

    Attributes:
        cells: F rows and K columns, with 0 for each star and 1..S for the symbols.
        symbols: Symbol s was written ``symbols[s - 1]``: an integer, or text such as "(1,2)".
        notes: Whatever was set aside, renumbered or guessed.
    """

    cells: Array
    symbols: Array
    notes: list[str]

    def written(self, symbol: int) -> int | str:
        """A symbol as the file has it."""
        name = self.symbols[symbol - 1]
        return name if isinstance(name, str) else int(name)

    def __repr__(self) -> str:
        F, K = self.cells.shape
        notes = f", notes: {len(self.notes)}" if self.notes else ""
        return f"ReadArray(F = {F}, K = {K}, S = {len(self.symbols)}{notes})"

    def _repr_markdown_(self) -> str:
        return display.markdown("verification.as_read", self)


def read_array(
    source: PathOrStream,
    *,
    star: str | float | None = None,
    header: bool | None = None,
    row_labels: str | None = None,
) -> ReadArray:
    """Read an array from CSV, columns, Markdown, LaTeX, lists, a pasted session, .npy or .mat.

    Args:
        source: A path, or an open file of bytes or of text.
        star: Another spelling of the star, such as 0, -1 or "".
        header: Whether the first row is labels. Needed only where that cannot be told.
        row_labels: "left", "right" or "none". Needed only where that cannot be told.

    Returns:
        A `ReadArray`.

    Raises:
        InputError: If the file cannot be read, or could be read in two ways. It names the line.

    >>> import io
    >>> found = read_array(io.StringIO("* (1,2) \\n (1,2) *"))
    >>> found.cells.tolist(), found.symbols.tolist()
    ([[0, 1], [1, 0]], ['(1,2)'])
    """
    if not isinstance(row_labels, str | None) or row_labels not in (None, "left", "right", "none"):
        raise InputError("row_labels is left, right or none.")
    if not isinstance(header, bool | np.bool | int | None):
        raise InputError("header is True, False or None.")
    if isinstance(source, str) and "\n" in source:
        raise InputError("Give a path or an open file. For text, use io.StringIO(text).")
    name = os.fsdecode(source) if isinstance(source, str | os.PathLike) else "input"
    star, header = None if star is None else str(star), None if header is None else bool(header)
    with errors_at(printable(name)):
        try:
            data = read_bytes(source, MAX_BYTES, binary=binary.STARTS)
            if binary.is_binary(data):
                return _from_binary(data, star, header, row_labels)
            text = decode(data)[0]
        except NotText as error:
            raise InputError(f"{error} {binary.ADVICE}") from None
        del data
        return _from_paste(_with_short_spaces(text), star, header, row_labels)


def _with_short_spaces(text: str) -> str:
    """Shorten long runs of spaces, so that they cannot push a cell or an operator out of sight.

    No syntax depends on their length, and the reader looks only a limited way along a line.
    """
    if text.isascii() and " " * 33 not in text:  # much quicker than the pattern
        return text
    return _LONG_SPACE.sub("    ", text)


def _from_binary(data: bytes, star: str | None, header: bool | None, side: str | None) -> ReadArray:
    notes: list[str] = []
    labels = LabelFinder(Meanings("NaN" if star == "nan" else star), header, side, notes)
    symbols = Symbols(*labels.of_numbers(binary.grid(data, notes)), labels)
    return ReadArray(*symbols.numbered(braces_are_sets=True, expand=str), notes)


def _from_paste(text: str, star: str | None, header: bool | None, side: str | None) -> ReadArray:
    """Read text. A pasted session may show its array twice, as typed and as printed, if equal."""
    notes: list[str] = []
    first = None
    for line, piece in pastes.pieces(text, star, notes):
        # Blank lines give messages the right line numbers. A mere repeat does without them.
        with suppress(InputError):
            if first and _is_same(first, _from_text(piece, star, header, side)):
                continue
        found = _from_text("\n" * (line - 1) + piece, star, header, side)
        first = first or found
        if not _is_same(first, found):
            raise second_array(line)
    if first is None:
        raise InputError("There is no array in it.")
    return first._replace(notes=notes + first.notes)


def _is_same(one: ReadArray, other: ReadArray) -> bool:
    return all(map(np.array_equal, one[:2], other[:2]))


def _from_text(text: str, star: str | None, header: bool | None, side: str | None) -> ReadArray:
    notes: list[str] = []
    table = _table(text, star, notes)
    labels = LabelFinder(Meanings(star, table.undress), header, side, notes)
    symbols = Symbols(*labels.of_rows(table.rows), labels)
    return ReadArray(*symbols.numbered(table.braces_are_sets, table.expand), notes)


def _table(text: str, star: str | None, notes: list[str]) -> TextTable:
    if stored.is_stored(text):
        return TextTable(stored.rows(text))
    if latex.is_latex(text):
        return latex.table(text, star, notes)
    if matlab.is_display(text):
        return TextTable(matlab.rows(text), matlab.undress)
    if lists.is_list(text, star):
        return lists.table(text, star, notes)
    return delimited.table(text, star, notes)
