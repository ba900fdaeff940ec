"""The rows of cells into which every syntax is cut, and the meaning of a single cell."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from ...base.errors import InputError, quote

MAX_DIGITS = 18
STAR, EMPTY, TEXT, COMPOUND = -1, -2, -3, -4
"""The kinds of cell. An integer's kind is its value. A compound is a tuple or set, as (1, 2)."""

STARS = frozenset(
    [*"*∗★☆⋆✱✳⁎", r"\*", r"\ast", r"\star", r"\bigstar", r"\textasteriskcentered", r"\[Star]"]
) | {"null"}
BRACKETS = {"(": ")", "[": "]", "{": "}", "⟨": "⟩"}
ELLIPSIS = re.compile(r"\.\.|[…⋯⋮⋱]|\\[cvdl]?dots|<<\d+>>|\b\d+[x×]\d+ (?:double|cell|char)\b")
r"""How programs mark the cells that they leave out: ..., \cdots, <<7>> or 1×2 double."""

_NUMBER = re.compile(r"[-+]?[0-9]+([.,][0-9]*)?([eE][-+]?[0-9]+)?")  # 3, 3,0 or 3.0e+00
_LONGEST_NUMBER, _LONGEST_COMPOUND = 60, 400
# What is mistaken for LaTeX's \\: \newline, \linebreak, \par or a lone backslash.
_FALSE_ROW_END = re.compile(r"\\(?:newline|linebreak|par)(?![A-Za-z])|(?<!\\)\\(?!\S)")
_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff\ufe0f]")  # such as a zero-width space
_FLAT = re.compile(r"([(\[{]?)([0-9]++(?:, ?[0-9]++)++)([)\]}]?)")  # (1, 2) or 1,2
_CUT_INSIDE = re.compile(r"[(\[{⟨]\w*+[^\w)\]}⟩]")  # a separator in brackets, as in (1,
_SCALAR = re.compile(r"\b(?:np|numpy)\.(?:u?int\d*|float\d*|str_)\(([^()]*)\)")  # np.int64(3)
_QUOTE = "[\"'`‘’“”]"  # ' or “
# A cell in quotes or emphasis, such as '3', **3**, $3$, <b>3</b> or frozenset({1, 2}).
_DRESSED = re.compile(
    rf"{_QUOTE}{{2,}}+|{_QUOTE}++(.+)(?<!{_QUOTE}){_QUOTE}++|'(.+)|\*\*(.+)\*\*|\$(.*)\$|[*_]+(\d+)[*_]+"
    r"|<(?:b|i|u|em|strong|mark|span|font)\b[^<>]*>(.*)</\w+>|frozenset\((.+)\)"
)
_ROW_LABEL = re.compile(r"\d++(?:(?:-|\{,\})\d++)*+(?:\^\{)?\(\d+\)\}?|\d++(?:-\d++)++")
"""A label such as 1-2-10(3). It is tested first for speed, since every row may have its own."""
# One part of a compound, or one sign: 12, a', \alpha, \mathcal{A} or a bracket.
_PART = re.compile(r"(?:\\[A-Za-z]+(?:\{[A-Za-z]+\}|(?![A-Za-z0-9]))|[\w∅])(?:[\w^'′+-])*|\S")

Compound: TypeAlias = tuple[str, tuple["Compound | str", ...]]
"""The opening bracket, empty for a bare 1,2, and the parts."""


class TextRow(NamedTuple):
    line: int
    cells: list[str]
    heading: bool = False
    """Whether the syntax marks this row as a heading, as Markdown does with a rule below it."""


class TextTable(NamedTuple):
    rows: Iterable[TextRow]
    undress: Callable[[str], str] = str
    """Removes the syntax's own markup from a cell, such as LaTeX's colours or MATLAB's braces."""
    braces_are_sets: bool = True
    expand: Callable[[str], str] = str
    """Expands the macros that the file defines, but keeps all other markup."""


def clean(cell: str) -> str:
    """A cell without its spaces, quotes and emphasis."""
    cell = cell.strip()
    if cell in STARS or len(cell) > _LONGEST_COMPOUND:
        return cell
    if not cell.isascii():
        cell = "".join(map(_normalised, _INVISIBLE.sub("", cell))).replace("−", "-").strip()
    if "(" in cell:
        cell = _SCALAR.sub(r"\1", cell)
    while dressed := _DRESSED.fullmatch(cell):
        cell = "".join(dressed.groups("")).strip()
    return cell


def _normalised(character: str) -> str:
    """The plain form of a character such as a full-width digit. The ² of 1² is kept."""
    if unicodedata.decomposition(character).startswith(("<super>", "<sub>")):
        return character
    return unicodedata.normalize("NFKC", character)


def integer(cell: str) -> int | None:
    """A whole number, also as numeric exports write it: 3.0 or 3.000000e+00."""
    if len(cell) > _LONGEST_NUMBER or not _NUMBER.fullmatch(cell):
        return None
    if re.search(r"[eE][-+]?[0-9]{3}", cell):  # a huge exponent, as in 1e999
        return None
    value = Decimal(cell.replace(",", "."))
    return int(value) if value == int(value) and abs(int(value)) < 10**MAX_DIGITS else None


def compound(cell: str) -> Compound | None:
    """A tuple or a set, in any brackets and at any depth; or numbers with commas and no bracket."""
    flat = _FLAT.fullmatch(cell)
    if flat and BRACKETS.get(flat[1], "") == flat[3]:  # a shortcut for the usual case
        return flat[1], tuple(flat[2].replace(" ", "").split(","))
    if len(cell) > _LONGEST_COMPOUND or ELLIPSIS.search(cell):
        return None
    if cell[:1] not in BRACKETS and not re.match(r"[0-9]+\s*,", cell):  # a bare 1,2
        return None
    if re.search(r"[^\W\d]\s+\w|\w\s+[^\W\d]", cell):  # prose, such as (see 2)
        return None
    stack: list[tuple[str, list[Compound | str]]] = [("", [])]
    for part in _PART.findall(re.sub(r"""(['"])(\w+)\1""", r"\2", cell)):  # 'a' becomes a
        if part in BRACKETS:
            stack.append((part, []))
        elif part == BRACKETS.get(stack[-1][0]):
            bracket, parts = stack.pop()
            stack[-1][1].append((bracket, tuple(parts)))
        elif re.match(r"[\w∅]|\\\w", part):  # 12, a or \alpha
            stack[-1][1].append(part)
        elif part not in ",;":
            return None
    if len(stack) > 1 or not re.search(r"[0-9,]", cell):  # (1) and (a, b) count, but not (a)
        return None
    parts = stack[0][1]
    if len(parts) == 1 and not isinstance(parts[0], str):
        return parts[0]
    separated = len(split(cell, ",")) == len(parts) > 1
    return ("", tuple(parts)) if separated else None


class Meanings:
    """What each cell of one file is, given the user's spelling of the star."""

    def __init__(self, star: str | None, undress: Callable[[str], str] = str) -> None:
        self._undress = undress
        self.star = None if star is None else self.text(star)
        self.star_number = integer(self.star or "")

    def text(self, cell: str) -> str:
        return clean(self._undress(cell))

    def kind(self, cell: str) -> int:
        """An integer's value, or STAR, EMPTY, COMPOUND or TEXT."""
        digits = cell.strip()
        number: int | None
        if digits.isascii() and digits.isdigit() and len(digits) <= MAX_DIGITS:
            number = int(digits)
        elif _ROW_LABEL.fullmatch(digits) and digits != self.star:
            return TEXT
        else:
            cell = self.text(cell)
            if cell in STARS or cell == self.star:
                return STAR
            number = integer(cell)
        if number is None:
            if not cell:
                return EMPTY
            return COMPOUND if compound(cell) else TEXT
        if number == self.star_number:
            return STAR
        return number if number >= 0 else TEXT

    def is_entry(self, cell: str) -> bool:
        """Whether this cell is a star or a symbol. An empty cell is never counted."""
        return self.kind(cell) not in (EMPTY, TEXT) and bool(self.text(cell))

    def why_joined(self, cell: str) -> str:
        """The cause, if a cell is stars and symbols that a space or a false row end has joined."""
        if len(cell) > _LONGEST_COMPOUND or self.kind(cell) != TEXT:
            return ""
        pieces = split(_FALSE_ROW_END.sub(" ", self.text(cell)), None)
        if not pieces or not all(map(self.is_entry, pieces)):
            return ""
        if end := _FALSE_ROW_END.search(cell):
            mark = "A lone backslash" if end[0] == "\\" else end[0]
            return f" {mark} does not end a row. In LaTeX, write \\\\."
        return " Remove the space if it is one symbol, or else add the missing separator."

    def has_star(self, cells: Iterable[str]) -> bool:
        return any(self.kind(cell) == STAR for cell in cells)

    def is_row(self, cells: list[str]) -> bool:
        """Whether these cells are mostly stars and symbols. A single one is enough."""
        return bool(cells) and (self.mostly_entries(cells) or all(map(self.is_entry, cells)))

    def mostly_entries(self, cells: Iterable[str]) -> bool:
        """Whether there are at least two stars or symbols, and more of them than of words."""
        filled = [cell for cell in cells if self.text(cell)]
        entries = sum(map(self.is_entry, filled))
        return entries >= 2 and 2 * entries > len(filled)


def split(text: str, separator: str | None) -> list[str]:
    """Like ``str.split``, but never inside brackets. Brackets that do not match are ignored."""
    if not has_brackets(text) or not _CUT_INSIDE.search(text, 0, max(map(text.rfind, ")]}⟩")) + 1):
        return text.split(separator)
    cells, depth, start = [], 0, 0
    between = re.escape(separator) if separator else r"\s+"
    # Find each opening bracket, closing bracket and separator, such as the ( , ) , of (1,2),3.
    for found in re.finditer(rf"([(\[{{⟨])|([)\]}}⟩])|{between}", text):
        if found[1]:
            depth += 1
        elif found[2]:
            depth -= 1
        elif depth == 0:
            cells.append(text[start : found.start()])
            start = found.end()
    if depth:
        return text.split(separator)
    cells.append(text[start:])
    return cells if separator else [cell for cell in cells if cell]


def has_brackets(text: str) -> bool:
    return "(" in text or "[" in text or "{" in text or "⟨" in text


def loose_cells(line: str) -> list[str]:
    """A line cut at every usual separator, to see whether it resembles a row."""
    return re.findall(r"[^\s,;|&]+", line[:2000])  # the *, 1 and 2 of "*, 1 | 2"


def line_counter(text: str, first_line: int = 1) -> Callable[[int], int]:
    """A function from a position to its line. It is quick for positions that lie close together."""
    line, seen = first_line, 0

    def line_of(position: int) -> int:
        nonlocal line, seen
        line += text.count("\n", seen, position) - text.count("\n", position, seen)
        seen = position
        return line

    return line_of


def blanked(found: re.Match[str]) -> str:
    """Replace a match by its line ends alone, so that later lines keep their numbers."""
    return "\n" * found[0].count("\n")


def shortened(line: int) -> InputError:
    return InputError(
        f"line {line}: the array was shortened here, and cells are left out. Give all of it: "
        "numpy's savetxt, pandas' to_csv and MATLAB's writematrix write every cell."
    )


def second_array(line: int) -> InputError:
    return InputError(f"line {line}: a second array begins. Keep one.")


def ragged(row: TextRow, width: int, meanings: Meanings) -> InputError:
    if any(map(ELLIPSIS.search, row.cells)):
        return shortened(row.line)
    message = f"line {row.line} has {len(row.cells)} cells, but other rows have {width}."
    for cell in dict.fromkeys(row.cells):
        if cause := meanings.why_joined(cell):
            return InputError(f"{message} One is {quote(' '.join(cell.split()))}.{cause}")
    return InputError(message)
