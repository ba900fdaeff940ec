"""LaTeX: the one environment, or plain TeX matrix, that holds an array."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice

from ...base.errors import InputError, printable
from . import changes
from .cells import STAR, Meanings, TextRow, TextTable, blanked, line_counter, second_array
from .macros import GROUP, OPTION, Macros

_NODE = r"(?:\s*+(?:at\s*+)?\([^()\n]{1,40}\)){0,2}"
"""The name and the place of a TikZ matrix, such as (m) at (0,0)."""
_EDGE = re.compile(  # \begin{array}, \end{array}, \pmatrix{ or \matrix (m) [draw] {
    r"\\(?:(begin|end)\s*+\{([^{}\n]{1,40})\}"
    rf"|([a-z]*matrix\*?){_NODE}\s*+(?:\[\{{.{{1,20}}?\}}\]|\[[^\]]{{0,400}}\])?{_NODE}\s*+\{{)"
)
_WITH_COLUMNS = re.compile(  # array, tabular, longtable or pNiceArray
    r"(sub|block)?array|.*tab(ular|le|u)[*xy]?|.*tblr|.?Nice(Array|Tabular).?"
)
_WITH_WIDTH = ("tabular*", "tabularx", "tabulary", "NiceTabular*", "NiceTabularX")
_SETTING = rf"(?=\[[^\]&]{{0,200}}[A-Za-z]){OPTION}"  # [t] or [2pt], but not the symbol [1,2]
_OPTIONS = rf"(?:\s*+{_SETTING})?"  # [t], or nothing
# A list of columns such as {cc|cc}, but not a first cell in braces.
_COLUMNS = rf"(?:\s*+(?=\{{[^&\\]*[lcrCLR])(?=\{{[-lcrCLRpm|:@*{{}}\d. ]*\}}){GROUP}(?!\s*+&))?"
_ROW_END = re.compile(  # \\, \\[2pt] or \cr
    rf"\\\\(?:\*(?!\s*+(?:&|\\\\|$)))?(?:{_SETTING})?|\\(?:cr|tabularnewline)\b"
)
_RULES = re.compile(  # what prints no cell, such as \hline, \cline{1-2} or \caption{…}
    rf"\\(?:hline|hdashline|(?:top|mid|bottom)rule|addlinespace)\b(?:{_SETTING})?"
    r"|\\(?:BAhline|endhead|endfirsthead|nonumber|notag)\b"
    r"|\\(?:c(?:dash)?line|cmidrule(?:\([lr]*\))?|hhline|Xhline|noalign|rowcolor|arrayrulecolor"
    rf"|caption|label|begin\s*+\{{block\*?\}})(?:{OPTION})?\s*+{GROUP}|\\end\s*+\{{block\*?\}}"
)
# A cell of several lines, such as \makecell{User\\1}.
_STACKED = re.compile(rf"\\(?:makecell|shortstack|substack|thead)(?:{OPTION})?\s*+{GROUP}")
# Text that LaTeX skips: \iffalse … \fi, or a comment environment.
_SKIPPED = re.compile(r"(?s)\\iffalse\b.*?(\\fi\b|\Z)|\\begin\{comment\}.*?(\\end\{comment\}|\Z)")
_BLOCK = re.compile(
    r"(?m)^% Rows (\d{1,9})-(\d{1,9}), columns (\d{1,9})-(\d{1,9}) of one array"
    r"(, continued below)?$"
)
"""`construct` heads each block of a large array with "% Rows 1-40, columns 1-9 of one array"."""
_DEEPEST = 100
_SAMPLE = 40
"""How many rows and columns are looked at to see whether an environment holds an array."""


@dataclass
class _Environment:
    name: str
    start: int
    end: int
    """Where the body ends. If it is never closed, it ends with the environment that holds it."""
    is_closed: bool = False
    outer: tuple[int, int] = (0, 0)
    """The span with \\begin and \\end."""
    children: list["_Environment"] = field(default_factory=list)


def is_latex(text: str) -> bool:
    if "\\" not in text:
        return False
    # Rows may also come without an environment, as in * & 1 \\.
    return bool(_EDGE.search(text) or re.search(r"&[^\n&]*\\(\\|cr\b)", text[:100_000]))


def table(text: str, star: str | None, notes: list[str]) -> TextTable:
    macros = Macros(notes)
    if " of one array" in text and _BLOCK.search(text):
        return TextTable(_joined_blocks(text), macros.undress)
    text = _without_comments(text)
    if "\\iffalse" in text or "{comment}" in text:
        text = _SKIPPED.sub(blanked, text)
    text = macros.take_definitions(text)
    rows = _LatexText(text).array(macros, star, notes)
    return TextTable(rows, macros.undress, expand=macros.expanded)


def _joined_blocks(text: str) -> Iterator[TextRow]:
    """The rows of an array that was written in blocks, each with its own labels."""
    line_of, marks = line_counter(text), list(_BLOCK.finditer(text))
    if _EDGE.search(text, 0, marks[0].start()):
        raise second_array(line_of(marks[0].start()))
    band: list[TextRow] = []
    rows = columns = 0  # the numbers of the last row and the last column read so far
    for mark, end in zip(marks, [*(later.start() for later in marks[1:]), len(text)]):
        line = line_of(mark.start())
        top, bottom, left, right = map(int, mark.groups()[:4])
        block = _block(text[mark.end() : end], line)
        follows = top == rows + 1 if left == 1 else (bottom, left) == (rows, columns + 1)
        fits = len(block) == bottom - top + 2 and (left == 1 or len(block) == len(band))
        if not follows or not fits or any(len(row.cells) != right - left + 2 for row in block):
            raise InputError(
                f"line {line}: this block does not fit its comment, or the one before."
            )
        if left == 1:
            yield from band
            band = block
        else:
            for row, more in zip(band, block):
                row.cells.extend(more.cells[1:])
        if top > 1:  # only the first blocks' column labels are kept
            band[0].cells.clear()
        rows, columns = bottom, right
    if marks[-1][5]:
        raise InputError(f"line {line}: the blocks after this one are missing.")
    yield from band


def _block(text: str, line: int) -> list[TextRow]:
    source = _LatexText(_without_comments(text), line)
    arrays = _environments(source.text)[1:]
    if len(arrays) != 1:
        return []
    return [row for row in source.rows(arrays[0]) if len(row.cells) > 1]


def _without_comments(text: str) -> str:
    if "\\%" in text:  # \% is a per cent sign, but \\% ends a row and begins a comment
        return re.sub(r"(\\[\\%])|%.*", r"\1", text)
    return re.sub("%.*", "", text)  # as in "% a comment"


def _environments(text: str) -> list[_Environment]:
    """Every environment in order. The first has no name, and stands for the whole text."""
    found = [_Environment("", 0, len(text), is_closed=True)]
    still_open = found[:]
    for edge in _EDGE.finditer(text):
        name = (edge[2] or edge[3]).strip()
        if name in ("block", "block*"):  # part of a blockarray
            continue
        if edge[1] == "end":
            if any(each.name == name for each in still_open[1:]):
                while (last := still_open.pop()).name != name:
                    last.end, last.outer = edge.start(), (last.outer[0], edge.start())
                last.end, last.outer = edge.start(), (last.outer[0], edge.end())
                last.is_closed = True
            continue
        if len(still_open) > _DEEPEST:
            line = line_counter(text)(edge.start())
            raise InputError(f"line {line}: more than {_DEEPEST} environments are open at once.")
        new = _Environment(name, edge.end(), len(text), outer=(edge.start(), len(text)))
        found.append(new)
        still_open[-1].children.append(new)
        if edge[1]:
            new.start = _after_arguments(text, new)
            still_open.append(new)
        elif body := re.compile(GROUP).match(text, edge.end() - 1):
            new.end, new.outer = body.end() - 1, (edge.start(), body.end())
            new.is_closed = True
        else:  # its brace never closes, so all the rest is inside it
            break
    return found


def _after_arguments(text: str, environment: _Environment) -> int:
    """Where an environment's body begins."""
    if environment.name in _WITH_WIDTH:
        pattern = rf"(?:\s*+{GROUP}{_OPTIONS}\s*+{GROUP})?"  # {5cm}[t]{cc}
    elif environment.name.startswith("IEEEeqnarray"):
        pattern = rf"(?:\s*+{OPTION})*(?:\s*+{GROUP})?"  # [][c]{c/c}
    elif environment.name != "table" and _WITH_COLUMNS.fullmatch(environment.name):
        pattern = rf"{_OPTIONS}(?:\s*+{GROUP})?{_OPTIONS}"  # [t]{cc}[margin]
    else:  # a matrix, or the author's own environment, perhaps with [r] or {cc|cc}
        pattern = _OPTIONS + _COLUMNS
    arguments = re.compile(pattern).match(text, environment.start)
    return arguments.end() if arguments else environment.start


class _LatexText:
    def __init__(self, text: str, first_line: int = 1) -> None:
        self.text, self.line_of = text, line_counter(text, first_line)
        self._spare_cells = 3 * (10**4 + len(text))
        r"""How many empty cells \multicolumn may still add, so that they grow only as the text."""

    def array(self, macros: Macros, star: str | None, notes: list[str]) -> Iterator[TextRow]:
        """The rows of the one environment that holds stars and symbols."""
        meanings = Meanings(star, macros.undress)
        arrays, starred, others = [], [], []
        for each in _environments(self.text):
            rows = [row.cells for row in islice(self.rows(each), _SAMPLE)]
            cells = [cell for row in rows for cell in row[:_SAMPLE]]
            has_star = any(meanings.kind(c) == STAR and meanings.text(c) for c in cells)
            if has_star:
                starred.append(each)
            if has_star or any(meanings.mostly_entries(row[:_SAMPLE]) for row in rows):
                arrays.append(each)
            elif any(len(row) > 1 for row in rows) or any(map(meanings.is_entry, cells)):
                others.append(each)
        if not arrays and not others:
            raise InputError("There is no array in it.")
        arrays = arrays or [max(others, key=lambda each: (not each.children, bool(each.name)))]
        chosen = (starred or arrays)[0]
        rest = [each for each in arrays if each is not chosen]
        above: list[TextRow] = []
        if len(rest) == 1 and rest[0].start < chosen.start and rest[0].name:
            # Column labels are often a matrix of one row, set above the array's brackets.
            top = islice(self.rows(rest[0]), 3)
            above = [row for row in top if any(map(meanings.text, row.cells))]
        if rest and len(above) != 1:
            raise second_array(self.line_of(max(arrays[1].start, arrays[0].start)))
        if not chosen.is_closed:
            line = self.line_of(chosen.outer[0])
            raise InputError(f"line {line}: this {printable(chosen.name)} never ends.")
        if chosen.name:
            (start, end), reach = chosen.outer, changes.REACH
            before = macros.in_formula(self.text[max(0, start - reach) : start], reach)
            after = macros.in_formula(self.text[end : end + reach], reach)
            before, after = before[-2 * reach :], after[: 2 * reach]
            changes.check_formula(before, after, self.line_of(start), self.line_of(end))
        for each in others[:_SAMPLE]:
            if each is not chosen and not each.children:
                line = self.line_of(each.outer[0])
                notes.append(f"The {printable(each.name)} in line {line} was set aside.")
        read = self._bordered if "bordermatrix" in chosen.name else self.rows
        return chain(above, read(chosen))

    def _bordered(self, environment: _Environment) -> list[TextRow]:
        """A bordermatrix has its labels in the first row and column, and bordermatrix* the last."""
        rows = [row for row in self.rows(environment) if len(row.cells) > 1]
        if not rows:
            return []
        if environment.name.endswith("*"):
            labels = rows.pop()
            cells = [*labels.cells[: len(rows[0].cells) - 1 if rows else None], "corner"]
        else:
            labels = rows.pop(0)
            cells = ["corner", *labels.cells[1:]]
        return [TextRow(labels.line, cells, heading=True), *rows]

    def _own_text(self, environment: _Environment) -> str:
        """The body, with each inner environment cut down to a few words that fit in one cell."""
        pieces, position = [], environment.start
        for child in environment.children:
            if child.outer[0] < position:
                continue
            pieces.append(self.text[position : child.outer[0]])
            position = child.outer[1]
            words = self.text[child.start : min(child.end, child.start + 200)]
            is_text = re.fullmatch(r"[\s$]*[A-Za-z][^&]*", words)  # User\\1
            if not is_text or not child.is_closed or child.children:
                words = "\\begin/\\end"
            pieces.append(" ".join(words.replace("\\\\", " ").split()))
            pieces.append("\n" * self.text.count("\n", *child.outer))
        return "".join([*pieces, self.text[position : environment.end]])

    def rows(self, environment: _Environment) -> Iterator[TextRow]:
        body = self._own_text(environment).partition("\\CodeAfter")[0]
        if any(word in body for word in ("makecell", "stack", "thead")):
            body = _STACKED.sub(lambda found: found[0].replace("\\\\", " "), body)
        line, start = self.line_of(environment.start), 0
        ends = chain((end.span() for end in _ROW_END.finditer(body)), [(len(body), len(body))])
        for end, after in ends:
            piece = body[start:end]
            heading = start == 0 and _is_heading(piece, body[after : after + 200])
            if "\\" in piece:
                piece = _RULES.sub(blanked, piece)
            # Split at each &, but not at the \& of "A \& B".
            cells = re.split(r"(?<!\\)&", piece) if "\\&" in piece else piece.split("&")
            own_line = line + piece.count("\n", 0, len(piece) - len(piece.lstrip()))
            if "\\multicolumn" in piece:
                cells = [part for cell in cells for part in self._spanned(cell, own_line)]
            yield TextRow(own_line, cells, heading)
            line += body.count("\n", start, after)
            start = after

    def _spanned(self, cell: str, line: int) -> list[str]:
        """A cell, and an empty one for each further column that it spans."""
        span = re.match(r"\s*\\multicolumn\s*\{\s*([0-9]{1,4})\s*\}", cell)  # \multicolumn{3}
        further = max(0, int(span[1]) - 1) if span else 0
        self._spare_cells -= further
        if self._spare_cells < 0:
            raise InputError(f"line {line}: \\multicolumn spans far more columns than there are.")
        return [cell] + [""] * further


def _is_heading(first_row: str, following: str) -> bool:
    r"""Whether the first row is outside a blockarray's brackets, as in 1 & 2 \\ \begin{block}."""
    return "{block}" not in first_row and bool(re.match(r"[^&]*\\begin\s*+\{block\}", following))
