"""Arrays in brackets, as Python, numpy, Mathematica, MATLAB and Julia write them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...base.errors import InputError
from . import cells, changes
from .cells import (
    BRACKETS,
    Meanings,
    TextRow,
    TextTable,
    has_brackets,
    line_counter,
    loose_cells,
    split,
)

_SAMPLE = 20_000
# A comment: # row 1, % row 1, // row 1 or (* row 1 *), but not '#' or // MatrixForm.
_COMMENT = re.compile(r"""(?<!['"])(?:#|%|//(?!\s*\w+Form)).*|\(\*\s*[^\W\d]{2}[^*]*\*\)""")
_CONTINUED = re.compile(r"(?:\.\.\.(?: *[^\W\d].*)?|\\)\s*$")  # "... more" or a last \
_BETWEEN_ROWS = re.compile(  # ", " or "; ..." or ", dtype=int8), array("
    r"(?:;\s*\.\.\.|[\s,;)]|\\\n|(?<=\n)>|(?:np\.|numpy\.)?(?:array|list)\(|dtype=[\w.<'\"]+)*+"
)
_OPERATION = re.compile(r"(?://|%)\s*+(?:\w+\s*(?:$|//|[;\[@&])|.*&\s*;?$)")  # // Transpose
_AFTER_ARRAY = re.compile(r"(?:[\]}]\s*[\]}][ )\]]*|Form *)\Z")  # }} or MatrixForm
_PLAIN_CODE = re.compile(  # code that needs no note, such as Q = np.array( or import numpy as np
    r"(?:[\s()\[\],;.]|\b[^\W\d]\w*+\s*+:?=(?:(?<=dtype=)[\w.<'\"]+)?|(?:np|numpy|torch|sp|sympy)\."
    r"|(?:as)?array|[mM]atrix(?:Form)?|tensor|//|import \w+( as \w+)?)*+"
)


class BracketPair(NamedTuple):
    """A pair of brackets, and the pairs directly inside it."""

    start: int
    end: int
    inside: list[tuple[int, int]]


def _opens_data(text: str, position: int, depth: int) -> bool:
    """Whether a bracket holds data, unlike that of a call, of prose or of a JSON object."""
    bracket = text[position]
    if depth == 0:
        before = text[max(0, position - 1) : position]
        after = text[position : position + 200]
        called = before.isalnum() and not (bracket == "[" and after.startswith("[["))
        # Neither "(see" nor the '{"K":' of JSON opens data.
        return not called and not re.match(r"""\([^\W\d]{2}|\{\s*["'][^"'\n]*["']\s*:""", after)
    return depth > 1 or bracket != "(" or not text.endswith(("array", "list"), 0, position)


def _groups(text: str) -> Iterator[BracketPair]:
    """The outermost brackets that hold data. One that never closes ends past the text."""
    opened: list[tuple[int, bool]] = []
    inside: list[tuple[int, int]] = []
    depth = 0
    for found in re.finditer(r"[()\[\]{}]", text):  # any bracket, such as [ or }
        position = found.start()
        if found[0] in BRACKETS:
            is_data = _opens_data(text, position, depth)
            opened.append((position, is_data))
            depth += is_data
        elif opened and BRACKETS[text[opened[-1][0]]] == found[0]:
            first, is_data = opened.pop()
            depth -= is_data
            if is_data and depth == 1:
                inside.append((first, position + 1))
            elif is_data and depth == 0:
                yield BracketPair(first, position + 1, inside)
                inside = []
        elif depth or found[0] != ")":
            yield BracketPair(position, len(text) + 1, [])
            return
    if depth:
        outermost = next(first for first, is_data in opened if is_data)
        yield BracketPair(outermost, len(text) + 1, inside)


def is_list(text: str, star: str | None) -> bool:
    """Whether the cells stand inside brackets, and are not themselves in brackets."""
    source = _ListText(_without_comments(text[:_SAMPLE], star), star)
    sample, meanings = source.text, source.meanings
    gaps, position, has_cells = [], 0, False
    for group in _groups(sample):
        gaps.append(sample[position : group.start])
        position = group.end
        # The cells without their brackets, such as the 0 and 1 of [0, 1].
        words = re.findall(r"[^\s,;()\[\]{}]+", sample[group.start : group.end][:500])
        if sum(map(meanings.is_entry, words)) > 1 and not source.is_in_prose(group):
            has_cells = True
    lines = map(loose_cells, " ".join([*gaps, sample[position:]]).split("\n"))
    bare_rows = sum(meanings.is_row(row) or meanings.has_star(row[:2] + row[-1:]) for row in lines)
    if not has_cells or bare_rows > 1:
        return False
    if re.search(r"\[\s*\[", sample):  # [[ or [ [
        return True
    # Only spaces separate cells in brackets, while commas or line ends separate rows in brackets.
    side_by_side = sum(gap.strip(" ") in ("", "\t") for gap in gaps[1:])
    has_blank_stars = star == "" and not re.search("['\"]", sample)  # as in ,(1,2), not ''
    return side_by_side < 2 and not has_blank_stars and not bare_rows


def _without_comments(text: str, star: str | None) -> str:
    if not any(mark in text for mark in ("#", "%", "//", "(*")):
        return text

    def replacement(found: re.Match[str]) -> str:
        before = text[max(0, found.start() - 20) : found.start()]
        if _OPERATION.match(found[0]) and _AFTER_ARRAY.search(before):  # as in }} // Transpose
            return found[0]
        return found[0] if star and found[0].startswith(star) else cells.blanked(found)

    return _COMMENT.sub(replacement, text)


def table(text: str, star: str | None, notes: list[str]) -> TextTable:
    source = _ListText(_without_comments(text, star), star)
    found = list(_groups(source.text))
    if not found or found[-1].end > len(source.text):
        line = source.line_of(len(source.text.rstrip()))
        raise InputError(f"line {line}: the brackets do not match.")
    tables = [group for group in found if source.is_nested(group) or source.is_matrix(group)]
    if len(tables) > 1 and all(map(source.is_wrapped_row, tables)):
        tables = []
    if len(tables) > 1:
        raise cells.second_array(source.line_of(tables[1].start))
    if tables:
        first = last = tables[0]
        is_nested = source.is_nested(first)
        rows = source.bracketed_rows(first.inside) if is_nested else source.matrix_rows(first)
    else:  # one pair of brackets for each row
        found = [group for group in found if not source.is_in_prose(group)] or found
        first, last = found[0], found[-1]
        rows = source.bracketed_rows([(group.start, group.end) for group in found])
    source.check_surroundings(first.start, last.end, notes)
    # In Mathematica, {1, 2} and {2, 1} are different lists.
    return TextTable(rows, braces_are_sets=source.text[first.start] != "{")


class _ListText:
    def __init__(self, text: str, star: str | None) -> None:
        self.text, self.line_of, self.meanings = text, line_counter(text), Meanings(star)

    def is_nested(self, group: BracketPair) -> bool:
        """Whether a group holds rows in brackets, and nothing else."""
        if not group.inside:
            return False
        before = self.text[group.start + 1 : group.inside[0][0]]
        after = self.text[group.inside[-1][1] : group.end - 1]
        if not (_BETWEEN_ROWS.fullmatch(before) and _BETWEEN_ROWS.fullmatch(after)):
            return False
        gaps = (self.text[a[1] : b[0]] for a, b in zip(group.inside, group.inside[1:]))
        return not any(self.meanings.is_entry(cell) for gap in gaps for cell in loose_cells(gap))

    def is_matrix(self, group: BracketPair) -> bool:
        """Whether semicolons or line ends divide a group into rows, as in [0 1; 1 0]."""
        body = self._body(group).strip()
        return ";" in body or "\n" in body

    def is_wrapped_row(self, group: BracketPair) -> bool:
        """Whether a group of several lines is one long row, as a loop over the rows prints it."""
        body = self._body(group)
        if ";" in body or self.is_nested(group):
            return False
        return ",\n" in body or len({len(line.split()) for line in body.split("\n")}) > 1

    def is_in_prose(self, group: BracketPair) -> bool:
        """Whether a group is part of a title, like the (4, 4, 2, 2) before PDA."""
        before = self.text[max(0, group.start - 200) : group.start].rpartition("\n")[2]
        after = self.text[group.end : group.end + 200].partition("\n")[0]
        if not re.search(r"[^\W\d]{3}", f"{before} {after}"):  # a word, such as PDA
            return False
        body = self._body(group)
        items = self._cells(body)
        if self.meanings.has_star(items) or has_brackets(body) or self.is_matrix(group):
            return False
        return self.text[group.start] != "[" or len(items) == 1

    def _body(self, group: BracketPair) -> str:
        return self.text[group.start + 1 : group.end - 1]

    def _cells(self, row: str) -> list[str]:
        if "\\\n" in row:
            row = row.replace("\\\n", "")
        items = split(row, ",")
        items = items if len(items) > 1 else split(row, None)
        if items and not items[-1].strip() and self.meanings.star != "":
            items.pop()  # a comma may end a list
        return items

    def bracketed_rows(self, spans: list[tuple[int, int]]) -> Iterator[TextRow]:
        previous = spans[0][0]
        for start, end in spans:
            gap, line = self.text[previous:start], self.line_of(start)
            if not _BETWEEN_ROWS.fullmatch(gap):
                if cells.ELLIPSIS.search(gap):
                    raise cells.shortened(
                        self.line_of(previous + len(gap) - len(gap.lstrip(", \n")))
                    )
                raise InputError(
                    f"line {line}: only commas may stand between the rows of one array."
                )
            yield TextRow(line, self._cells(self.text[start + 1 : end - 1]))
            previous = end

    def matrix_rows(self, group: BracketPair) -> Iterator[TextRow]:
        pending, first = "", self.line_of(group.start)
        for number, line in enumerate(self._body(group).split("\n"), first):
            mark = _CONTINUED.search(line, max(0, len(line) - 200))
            if mark and (number == first or line[: mark.start()].strip()):
                pending += line[: mark.start()] + " "
                continue
            for row in (pending + line).split(";"):
                if "," in row and not has_brackets(row) and re.search(r"[^\s,]\s+[^\s,]", row):
                    row = row.replace(",", " ")  # MATLAB takes both in one row, as in 2, 0 2
                yield TextRow(number, self._cells(row))
            pending = ""
        yield TextRow(self.line_of(group.end), self._cells(pending))

    def check_surroundings(self, start: int, end: int, notes: list[str]) -> None:
        """Refuse code that changes the array, and cells outside it. Note any other code."""
        before, after = self.text[:start], self.text[end:]
        changes.check_expression(before, after, self.line_of(start), self.line_of(end))
        aside = []
        for first, text in ((1, before), (self.line_of(end), after)):
            for number, line in enumerate(text.split("\n"), first):
                if _PLAIN_CODE.fullmatch(line):
                    continue
                if self._may_be_row(line):
                    raise InputError(
                        f"line {number} may be a row, but is outside the array's brackets."
                    )
                aside.append(number)
        changes.check_statements(changes.name_given(before), after.split("\n"), self.line_of(end))
        if aside:
            more = f" and {len(aside) - 1} more" if len(aside) > 1 else ""
            notes.append(f"The text outside the brackets, in line {aside[0]}{more}, was set aside.")

    def _may_be_row(self, line: str) -> bool:
        """Whether a line is mostly cells. The numbers in "a (4, 4, 2, 2) PDA" do not count."""
        if re.search(r"[^\W\d]{3}", line):
            line = re.sub(r"\([\d\s,]*\)|\{[\d\s,]*\}", "", line)
        return self.meanings.is_row(loose_cells(re.sub(r"[()\[\]{}]", " ", line)))
