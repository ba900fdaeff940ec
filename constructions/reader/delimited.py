"""One row a line: CSV and its kin, columns between spaces, Markdown, and a PDF's matrix."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from functools import cache

from ...base.errors import InputError
from .cells import Meanings, TextRow, TextTable, blanked, second_array, split
from .macros import Macros

_DELIMITERS = ("\t", ";", ",", "|", "&", None)
"""In order of preference. None stands for spaces."""
_SPACES_HANDICAP = 0.8
"""Lowers the score of spaces, which also split a table of tabs or bars, and titles too."""
_SAMPLE_LINES, _SAMPLE_WIDTH = 40, 2000
_COMMENT_MARKS = ("#", "%", "//")
_REMARK = re.compile(r"\s(?:#|%|//)\s*[^\W\d]{2}.*")  # the "# first" of "* 1 # first"
_MARK_AS_CELL = re.compile(r"\s*[#%](\s*[,;\t|]|\d+\W+#\d)")  # #,1,2 or #1 #2
_NAME = re.compile(r"^\s*[^\W\d][\w']*\s*=")  # Q =
# The pieces of tall brackets, in Unicode and in the private codes of Adobe's Symbol font.
_TALL = "⌈⌉⌊⌋\u239b-\u23ad\uf8eb-\uf8fe"
_DRAWN = str.maketrans(
    dict.fromkeys("│┃║", "|")
    | dict.fromkeys("─━═", "-")
    | dict.fromkeys("┌┐└┘├┤┬┴┼╭╮╰╯╒╕╘╛╞╡╤╧╪┏┓┗┛┡┩┳╇", "+")
)


def table(text: str, star: str | None, notes: list[str]) -> TextTable:
    if not text.isascii():
        text = _without_drawing(text)
    macros = Macros(notes)

    def undress(cell: str) -> str:
        return macros.undress(cell) if re.match(r"\s*(\$.+\$|\\.)", cell) else cell  # $1$, \ast

    return TextTable(_rows(text.split("\n"), Meanings(star, undress)), undress)


def _without_drawing(text: str) -> str:
    """Remove the pieces of tall brackets, such as "⎠. (3)", and turn box lines into |, - and +."""
    if re.search(f"[{_TALL}]", text):
        bracket = rf"(?m)[{_TALL}](?: *+\n?[,.]? *+\n?(?:\(\d+\))? *$)?"
        text = re.sub(bracket, lambda found: " " + blanked(found), text)
    return text.translate(_DRAWN) if re.search("[│┃║─━═]", text) else text


def _split(line: str, delimiter: str | None) -> list[str]:
    if delimiter == "|":
        line = line.strip().removeprefix("|").removesuffix("|")
    elif delimiter != ";" and line.endswith(";"):  # as MATLAB ends a row
        line = line[:-1]
    if delimiter and '"' in line:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    if delimiter is None and "|" in line:  # rules between blocks of columns
        line = line.replace("|", " ")
    return split(line, delimiter) if delimiter in (",", ";", None) else line.split(delimiter)


def _layout(lines: list[str], meanings: Meanings) -> tuple[str | None, int]:
    """The delimiter that yields the most stars and symbols, and the usual length of a row."""
    sample = [line[:_SAMPLE_WIDTH] for line in lines[:_SAMPLE_LINES] + lines[-_SAMPLE_LINES:]]
    sample = [_REMARK.sub("", line) for line in sample if not _is_comment(line)] or sample

    @cache
    def size(cell: str) -> tuple[int, int]:
        """A cell's length without separators or quotes, and that again if it is an entry, or 0."""
        length = len(re.sub(r"""[\s,;|&"]""", "", cell))  # "1", has length 1
        is_entry = meanings.is_entry(cell) and not cell.rstrip().endswith(",")
        return length, length if is_entry else 0

    def share(row: list[str]) -> float:
        # Left whole, the line 1,2 would be one pair: a delimiter has to cut something.
        cells = row if meanings.star == "" else [cell for cell in row if cell.strip()]
        if len(cells) < 2 or (meanings.star != "&" and "&" in cells[1:-1]):  # & is no cell
            return 0
        whole, read = map(sum, zip(*map(size, cells)))
        return read / whole if whole else 0

    cut = {each: [_split(line, each) for line in sample] for each in _DELIMITERS}
    scores = {each: sum(map(share, rows)) for each, rows in cut.items()}
    scores[None] *= _SPACES_HANDICAP
    delimiter = max(_DELIMITERS, key=scores.__getitem__)
    if not scores[delimiter]:  # one column, perhaps beside empty ones
        cells = {each: [cell for row in cut[each] for cell in row] for each in _DELIMITERS}
        delimiter = max(_DELIMITERS, key=lambda each: sum(map(meanings.is_entry, cells[each])))
    widths = Counter(len(row) for row in cut[delimiter] if share(row))
    return delimiter, max(widths, key=widths.__getitem__, default=0)


def _rows(lines: list[str], meanings: Meanings) -> Iterator[TextRow]:
    delimiter, width = _layout(lines, meanings)
    named = False
    for number, line in enumerate(lines, 1):
        try:
            if "#" in line or "%" in line or "/" in line:
                if not _is_comment(line):
                    line = _REMARK.sub("", line)
                elif not _is_row(_split(line, delimiter), width, meanings):
                    continue
            if "=" in line and (name := _NAME.match(line)):  # Q = before one of the rows
                cells = _split(line[name.end() :], delimiter)
                if len(cells) == width > 1 and all(map(meanings.is_entry, cells)):
                    if named:
                        raise second_array(number)
                    named, line = True, line[name.end() :]
            if _is_rule(line):
                continue
            if "___" in line and not line.strip("_ ") and meanings.star not in line.split():
                continue  # MATLAB's rule under the names in a table
            heading = delimiter == "|" and number < len(lines) and _is_rule(lines[number])
            yield TextRow(number, _split(line, delimiter), heading)
        except csv.Error:
            raise InputError(f"line {number}: a quoted cell is too long.") from None


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(_COMMENT_MARKS) and not _MARK_AS_CELL.match(line)


def _is_row(cells: list[str], width: int, meanings: Meanings) -> bool:
    """Whether a line that starts like a comment is a row whose first cell is that mark."""
    mark = cells[0].strip()
    if mark != meanings.star and (mark not in _COMMENT_MARKS or len(cells) != width):
        return False
    return all(cell.strip() == mark or meanings.is_entry(cell) for cell in cells)


def _is_rule(line: str) -> bool:
    return ("--" in line or "==" in line) and not line.strip("-=|:+ \t")
