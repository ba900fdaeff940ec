"""Which lines and columns are titles or labels, and which are the array.

A line that could be a row is never set aside: it is read, or the file is refused with its line.
"""

import array
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count, dropwhile, islice
from typing import NamedTuple

import numpy as np

from ...base.errors import InputError
from ..subsets import Array
from .cells import COMPOUND, EMPTY, MAX_DIGITS, STAR, STARS, TEXT, Meanings, TextRow, ragged
from .prose import LineJudge, is_series, rises

_TOP = 30
"""How many rows at the top are searched for titles, and used to find the array's width."""
_EDGES = {"left": "first", "right": "last"}


class TokenGrid(NamedTuple):
    """A table whose cell (i, j) was written ``spellings[tokens[i, j]]``, in line ``lines[i]``."""

    lines: Sequence[int]
    spellings: list[str]
    tokens: Array
    unit: str = "line"

    def without_first_row(self) -> "TokenGrid":
        return self._replace(lines=self.lines[1:], tokens=self.tokens[1:])


class LabelFinder:
    """Sets titles and labels aside, with a note for each.

    ``header`` and ``side`` are the user's --header and --row-labels, or None if not given.
    """

    def __init__(
        self, meanings: Meanings, header: bool | None, side: str | None, notes: list[str]
    ) -> None:
        self.meanings, self.header, self.side, self.notes = meanings, header, side, notes
        self.judge = LineJudge(meanings.star)

    def of_numbers(self, grid: TokenGrid) -> tuple[TokenGrid, Array]:
        """A binary file has labels only if the user says so."""
        if self.header:
            self.notes.append("The first row was read as column labels.")
            grid = grid.without_first_row()
        return self._without_row_labels(grid, self.side or "none"), self._kinds(grid)

    def of_rows(self, rows: Iterable[TextRow]) -> tuple[TokenGrid, Array]:
        """The array without its titles and labels, and the kind of each spelling."""
        filled = self._filled(rows)
        top = list(islice(filled, _TOP))
        if not top:
            raise InputError("There is no array in it.")
        width = self._width(top)
        compounds = self._has_compound_symbols(top, width)
        names, header = self._skip_titles(top, width, compounds), self.header
        if is_series(names) or (header and names and not self._may_be_numbering(top[0])):
            header = False  # the column labels were among the lines that were just skipped
        may_have_index = len(top) > 2 and self._may_be_numbering(top[0])
        if may_have_index and self.judge.is_index_name(self._texts(top[1]), width):
            self.notes.append(f"Line {top.pop(1).line} was read as the name of the row labels.")
        # A first row of another length may be column labels with no cell above the row labels.
        first = top[0]
        odd = len(first.cells) != width and header is not False and self._may_be_numbering(first)
        apart = len(top) > 1 and (odd or bool(header))
        body = self._above_footer(chain(top[1:] if apart else top, filled), width)
        grid = _grid(body, width, self.meanings)
        kinds = self._kinds(grid)
        grid = self._without_empty_edges(grid, kinds)
        looks = _looks(kinds, compounds)
        columns = grid.tokens.shape[1]
        if apart or (header is None and self._is_header(first, grid, looks)):
            self.notes.append(f"Line {first.line} was read as column labels.")
            grid = grid if apart else grid.without_first_row()
            entries = [cell for cell in first.cells if self.meanings.is_entry(cell)]
            has_corner = len(entries) < columns
        else:  # in labels such as "row, u1, u2", the corner is empty or is the one without a digit
            numbered = sum(bool(re.search(r"\d", name)) for name in names)
            has_empty_corner = len(names) == columns and "" in (names[0], names[-1])
            entries, has_corner = [], numbered == columns - 1 > 0 or has_empty_corner
        grid = self._without_row_labels(grid, self.side or self._side(grid, looks, has_corner))
        if odd and apart and not self.header:
            if len(entries) != grid.tokens.shape[1]:
                raise ragged(first, width, self.meanings)
            if len(set(entries)) < len(entries) and not first.heading:
                raise _labels_or_data(first.line)
        return grid, kinds

    def _may_be_numbering(self, row: TextRow) -> bool:
        """Whether a row could number the columns: it has no star, or it is 0, 1, 2, …."""
        kinds = np.array([self.meanings.kind(cell) for cell in row.cells])
        return STAR not in kinds or (self.meanings.star_number == 0 and _counts_from_zero(kinds))

    def _kinds(self, grid: TokenGrid) -> Array:
        return np.array([self.meanings.kind(cell) for cell in grid.spellings], np.int64)

    def _filled(self, rows: Iterable[TextRow]) -> Iterator[TextRow]:
        """Skip empty rows. But with --star '', a row of empty cells is a row of stars."""
        noted = False
        for row in rows:
            plain = "*" in row.cells or any(map(str.isdigit, map(str.strip, row.cells)))
            if plain or any(map(self.meanings.text, row.cells)):
                yield row
            elif self.meanings.star == "" and len(row.cells) > 1 and not row.heading:
                if not noted:
                    self.notes.append(f"Line {row.line} is empty, and was read as a row of stars.")
                noted = True
                yield row

    def _width(self, top: list[TextRow]) -> int:
        """The usual length of the rows with stars."""
        starred = [row for row in top if self.meanings.has_star(row.cells)]
        return Counter(len(row.cells) for row in starred or top[::-1]).most_common(1)[0][0]

    def _has_compound_symbols(self, top: list[TextRow], width: int) -> bool:
        """Whether tuples or sets stand among the stars, and not only where labels do."""
        whole = (row.cells[:200] for row in top if len(row.cells) == width)
        rows = [list(map(self.meanings.kind, cells)) for cells in whole]
        rows = [row for row in rows if TEXT not in row[1:-1]]  # a title may mention a star
        body = dropwhile(lambda row: STAR not in row, rows)
        return any(STAR in column and COMPOUND in column for column in zip(*body))

    def _skip_titles(self, top: list[TextRow], width: int, compounds: bool) -> list[str]:
        """Drop the lines of text above the data. Returns the last, if it may be column labels."""
        names: list[str] = []
        while len(top) > 1:
            cells = self._texts(top[0])
            # --no-header refers to this line, unless the next one could be labels too.
            is_spoken_of = self.header is False and not self._may_be_numbering(top[1])
            may_be_names = not is_spoken_of or is_series(cells)
            if may_be_names and self.judge.are_names(cells, width, compounds):
                self.notes.append(f"Line {top[0].line} was read as column labels.")
            elif self.judge.is_title(cells, width, compounds):
                self.notes.append(f"Line {top[0].line} was set aside, as a title or as labels.")
            else:
                break
            top.pop(0)
            names = cells if max(2, width - 1) <= sum(map(bool, cells)) <= width else []
        return names

    def _above_footer(self, rows: Iterator[TextRow], width: int) -> Iterator[TextRow]:
        """The rows without a caption at the end. Text between rows is kept, and refused later."""
        last_line = 0
        for row in rows:
            is_set_apart = len(row.cells) != width or row.line > last_line + 1
            later: list[TextRow] = []
            if last_line and is_set_apart and self._is_caption(row, width):
                later = list(islice(rows, _TOP))
                rest = (self.judge.may_be_row(self._texts(each), width) for each in later)
                if len(later) < _TOP and not any(rest):
                    self.notes.append(f"The text from line {row.line} on was set aside.")
                    return
            last_line = row.line
            yield row
            yield from later

    def _is_caption(self, row: TextRow, width: int) -> bool:
        # In a double-spaced file this is asked of every row, so a quick test comes first.
        if len(row.cells) == width > 2 and all(map(self.meanings.is_entry, row.cells[1:3])):
            return False
        return self.judge.is_caption(self._texts(row), width)

    def _texts(self, row: TextRow) -> list[str]:
        return [self.meanings.text(cell) for cell in row.cells]

    def _without_empty_edges(self, grid: TokenGrid, kinds: Array) -> TokenGrid:
        if self.meanings.star == "":
            last = (grid.spellings[token] for token in np.unique(grid.tokens[:, -1]))
            if not any(map(self.meanings.text, last)):
                self.notes.append("The last column is empty, and was read as stars.")
            return grid
        filled = np.flatnonzero((kinds != EMPTY)[grid.tokens].any(axis=0))
        if filled[-1] - filled[0] + 1 < grid.tokens.shape[1]:
            self.notes.append("Empty columns at the edge were set aside.")
        return grid._replace(tokens=grid.tokens[:, filled[0] : filled[-1] + 1])

    def _is_header(self, row: TextRow, grid: TokenGrid, looks: Array) -> bool:
        """Whether a first row of the usual length is column labels."""
        tokens, first = grid.tokens, looks[grid.tokens[0]]
        is_corner = first[0] == EMPTY or (row.heading and first[0] == TEXT)
        if self.meanings.star_number == 0 and is_corner and _counts_from_zero(first[1:]):
            return True
        if self._has_false_star(grid, looks):
            if row.heading:
                return True
            raise _labels_or_data(row.line)
        if STAR in first or not (looks == STAR)[tokens].any():
            return False
        for corner, rest in ((0, first[1:]), (-1, first[:-1])):
            below = looks[tokens[1:, corner]]
            if first[corner] < 0 and STAR not in below:
                text, label = (grid.spellings[token] for token in tokens[:2, corner])
                named = re.search(r"\d", label) and not re.search(r"\d", text)  # "row" above "f1"
                if first[corner] == EMPTY or (below >= 0).all() or named or row.heading:
                    return True
                first = rest  # the corner may be one more row label
                break
        distinct = len(set(first.tolist())) == len(first)
        if row.heading and distinct:
            return True
        if row.heading or (len(first) > 1 and first[0] >= 0 and rises(first.tolist())):
            raise _labels_or_data(row.line)
        self.notes.append(f"Line {row.line} has no star and was read as data (see --header).")
        return False

    def _has_false_star(self, grid: TokenGrid, looks: Array) -> bool:
        """Whether the first row's one star may be the label 0, or an empty corner."""
        tokens = grid.tokens[:, ::-1] if self.side == "right" else grid.tokens
        first = looks[tokens[0]]
        if len(first) < 2 or first[0] != STAR or STAR in first[1:]:
            return False
        corner = self.meanings.text(grid.spellings[tokens[0, 0]])
        if corner in STARS:
            return False
        if not corner and self.side in _EDGES:
            return True
        # Otherwise it may be a label if the columns have equal stars only without this row.
        stars = (looks == STAR)[tokens[1:]].sum(axis=0)
        if _counts_from_zero(first) and np.ptp(stars) == 0:
            return True
        is_corner = stars[0] == 0 or _counts_from_zero(looks[tokens[1:, 0]])
        is_even = np.ptp(stars[1:]) == 0 and stars[1] > 1
        return bool(is_corner and is_even and rises(first.tolist()))

    def _side(self, grid: TokenGrid, looks: Array, has_corner: bool) -> str:
        """Where the row labels are. They never hold a star, while every column of an array does."""
        tokens = grid.tokens
        stars = (looks == STAR)[tokens].sum(axis=0)
        is_index = self.meanings.star_number == 0 and _counts_from_zero(looks[tokens[:, 0]])
        if is_index and stars[-1] and (has_corner or (stars != 1).any()):
            stars[0] = 0
        for side, edge, others in (("left", 0, stars[1:]), ("right", -1, stars[:-1])):
            if stars[edge] or not others.any():
                continue
            if has_corner:
                return side
            if (looks[tokens[:, edge]] == TEXT).all():
                texts = [self.meanings.text(grid.spellings[i]) for i in tokens[:_TOP, edge]]
                if not any(map(self._hides_entry, texts)):
                    return side
            elif len(others) > 1 and others.min() == others.max():
                raise InputError(
                    f"The {_EDGES[side]} column may be row labels or data. Give --row-labels "
                    f"{side} if it is labels, or --row-labels none if it is data."
                )
        return "none"

    def _hides_entry(self, text: str) -> bool:
        r"""Whether text may be a cell of the array in bad markup, as \s{*} and "1 \newline" are."""
        has_star = re.search(r"\*|\\ast|\\star", text)
        return bool(has_star or ("\\" in text and self.meanings.why_joined(text)))

    def _without_row_labels(self, grid: TokenGrid, side: str) -> TokenGrid:
        if side != "none":
            self.notes.append(f"The {_EDGES[side]} column was read as row labels.")
            kept = slice(1, None) if side == "left" else slice(-1)
            grid = grid._replace(tokens=grid.tokens[:, kept])
        if not grid.tokens.size:
            raise InputError("There are labels, but no array.")
        return grid


def _looks(kinds: Array, compounds: bool) -> Array:
    """The kinds for finding labels: a tuple or set is text, unless the symbols are ``compounds``.

    Then each counts as an integer, in order of first use, so a first row of distinct ones rises.
    """
    numbers = 10**MAX_DIGITS + np.arange(len(kinds))
    return np.where(kinds == COMPOUND, numbers if compounds else TEXT, kinds)


def _counts_from_zero(kinds: Array) -> bool:
    """Whether cells read 0, 1, 2, … with 0 as the star. They may be pandas' labels, or data."""
    return len(kinds) > 1 and kinds[0] == STAR and np.array_equal(kinds[1:], range(1, len(kinds)))


def _grid(rows: Iterator[TextRow], width: int, meanings: Meanings) -> TokenGrid:
    index: dict[str, int] = defaultdict(count().__next__)
    flat, lines = array.array("i"), []
    for row in rows:
        if len(row.cells) != width:
            raise ragged(row, width, meanings)
        flat.extend(map(index.__getitem__, row.cells))
        lines.append(row.line)
    return TokenGrid(lines, list(index), np.frombuffer(flat, np.intc).reshape(len(lines), width))


def _labels_or_data(line: int) -> InputError:
    return InputError(
        f"line {line} may be column labels or data. "
        "Give --header if it is labels, or --no-header if it is data."
    )
