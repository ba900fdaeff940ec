"""Telling a line of text, or of column labels, from a line that could be a row of the array."""

import re
from collections import Counter

from .cells import COMPOUND, STAR, TEXT, Meanings, loose_cells

_NOTHING = "(?i:none|null|nan|inf|star|true|false)"
"""Words that programs write for a star, such as None or NaN."""
_WORD = re.compile(rf"(?<![\\\w])(?!{_NOTHING}\b)[^\W\d_]{{3}}")  # the "Tab" of Table
_NAME = re.compile(  # a column's name, such as u1, #1, 1st or 1-2
    rf"(?!{_NOTHING}$)[^\d]*[^\W\d_].*|#\s*\d+|\d+(?:st|nd|rd|th)\b.*|\d+(?:[-+]\d+)+"
)
_STAR_INSIDE = re.compile(r"[*∗]|\\ast|\\star")  # the * of \s{*}
# A number inside markup, such as \c{a}{1}, <td>1</td> or Integer(1).
_SYMBOL_INSIDE = re.compile(r"\\[A-Za-z].*(?<![_^\d])\d|>\s*\d+\s*<|^\w+[(\[]\d+[)\]]$")


def rises(numbers: list[int]) -> bool:
    return all(a < b for a, b in zip(numbers, numbers[1:]))


def is_series(names: list[str]) -> bool:
    """Whether all labels but at most one differ only in a number or a letter, as u1, u2, u3 do."""
    stems = Counter(re.sub(r"\d+|^[A-Za-z]$", "", name) for name in set(names) if name)
    return max(stems.values(), default=0) >= max(2, len(names) - 1)


def _is_disguised(cell: str) -> bool:
    """Whether a cell may be a star or a symbol, in markup that was not understood."""
    return bool(_STAR_INSIDE.search(cell) or _SYMBOL_INSIDE.search(cell[:200]))


def _pieces(line: str) -> list[str]:
    """A line's words and numbers. The numbers in "a (4, 4, 2, 2) PDA from [4]" are left out."""
    if _WORD.search(line):
        line = re.sub(r"\([\d\s,]*\)|\{[\d\s,]*\}|\[\d+\]", " ", line)
    return loose_cells(line)


class LineJudge:
    """Judges a line by its cells, whose markup is already off, and by the array's width."""

    def __init__(self, star: str | None) -> None:
        self.meanings = Meanings(star)

    def are_names(self, cells: list[str], width: int, compounds: bool) -> bool:
        """Whether a line names the columns, in text that no cell of this array could be."""
        filled = [cell for cell in cells if cell]
        if not filled or not width - 1 <= len(filled) <= width:
            return False
        names = [cell for cell in filled if self._is_name(cell, compounds)]
        others = [cell for cell in filled if not self._is_name(cell, compounds)]
        # One cell, the corner above the row labels, may be anything but a star or a symbol.
        corners = 1 if len(names) > 1 else 0
        if len(others) > corners or any(map(self.meanings.is_entry, others)):
            return False
        if len(filled) == 1 and (width > 1 or " " in filled[0]):
            return False
        return len(set(names)) == len(names) or all(map(_WORD.search, names))

    def _is_name(self, cell: str, compounds: bool) -> bool:
        kind = self.meanings.kind(cell)
        if kind == COMPOUND:
            return not compounds
        return kind == TEXT and bool(_NAME.fullmatch(cell[:200])) and not _is_disguised(cell)

    def is_index_name(self, cells: list[str], width: int) -> bool:
        """Whether a line is one word, as pandas names its row labels below the column labels."""
        is_one_word = len(cells) == 1 and cells[0].isidentifier()
        return is_one_word and width > 2 and self._is_name(cells[0], False)

    def is_title(self, cells: list[str], width: int, compounds: bool) -> bool:
        """Whether a line above the array is text, which by its cells could not be a row."""
        filled = [cell for cell in cells if cell]
        line = " ".join(filled)
        if not filled or (len(cells) == width and self.meanings.has_star(cells)):
            return False
        if not _WORD.search(line):
            return self._is_short_title(filled, width)
        pieces = _pieces(line)
        entries = [piece for piece in pieces if self.meanings.is_entry(piece)]
        has_star = self.meanings.has_star(entries) or bool(_STAR_INSIDE.search(line))
        if self.meanings.mostly_entries(pieces) and (has_star or len(entries) >= width - 1):
            # "Users 1 2 3 4" names the columns, unless it is as long as a row.
            kinds = [self.meanings.kind(entry) for entry in entries]
            return not has_star and len(filled) != width and rises(kinds)
        if len(filled) == width > 1:
            # A title may have one word for each column, like "Table 3 my array" above four.
            is_sentence = len(set(filled)) == width and 2 * len(entries) < len(pieces)
            suspects = [cell for cell in filled if " " not in cell and _is_disguised(cell)]
            has_symbol = compounds and COMPOUND in map(self.meanings.kind, filled)
            return is_sentence and not suspects and not has_symbol
        return not has_star or len(pieces) - len(entries) > 2

    def _is_short_title(self, filled: list[str], width: int) -> bool:
        """Whether a line without a word is a title, as "Q =", "K = 4, F = 4" and rules are."""
        line = " ".join(filled)
        pieces = loose_cells(line)
        if self.meanings.has_star(pieces) or self.meanings.mostly_entries(pieces):
            return False
        if any(map(_is_disguised, filled)):
            return False
        if re.match(r"[^\W\d]\S*\s*=", line):  # Q =
            return True
        has_letter = bool(re.search(r"[^\W\d_]", line))  # as in "(a)"
        # Without a letter, a line such as "1 2" or "..." may be part of the array.
        if len(filled) == width > 1 or (not has_letter and re.search(r"\d|\.\.|…", line)):
            return False
        words = [cell for cell in filled if self.meanings.kind(cell) == TEXT]
        # Words that repeat may be stars of an unknown spelling.
        return len(set(words)) == len(words) and 2 * len(words) > len(filled)

    def is_caption(self, cells: list[str], width: int) -> bool:
        """Whether a line below the array is a sentence without a star."""
        if self.meanings.has_star(cell for cell in cells if cell or len(cells) == width):
            return False
        line = " ".join(cells)
        if not _WORD.search(line) or any(map(_is_disguised, line.split())):
            return False
        if re.match(r"\s*(\w+) ?=.*[(\[]\1\b", line):  # code, such as P = transpose(P)
            return False
        pieces = _pieces(line)
        entries = sum(map(self.meanings.is_entry, pieces))
        if len(cells) == width and all(cells):
            return 2 * entries < len(pieces) and len(set(cells)) == width
        return not self.meanings.mostly_entries(pieces)

    def may_be_row(self, cells: list[str], width: int) -> bool:
        """Whether a line that follows a caption could be part of the array after all."""
        if self.is_caption(cells, width):
            return False
        kinds = [self.meanings.kind(piece) for piece in loose_cells(" ".join(cells))]
        return STAR in kinds or 2 * sum(kind != TEXT for kind in kinds) > width
