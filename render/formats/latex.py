"""Fragments for a document that loads booktabs, amsmath and amssymb.

No font size is set and no float is opened, so a fragment serves in the text and inside ``table``.
"""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from typing import Any

from ...base.errors import printable, quote
from ...base.notation import SHORT, Math, Rounded, code_point, full, symbol
from ...formulas.algebra.magnitude import Magnitude
from .. import content, escaping
from ..content import Block, Cell, Document, Equation, Formulas, Given, Matrix, Name, Notes, Table
from . import columns, prose, tabular
from .measure import typeset_length
from .style import Printed, plain

_DIGITS = 15
"""The longest number that is written out, unless --full or --digits says otherwise."""
_MATRIX_ROWS, _MATRIX_GAP = 40, 2
"""The rows of an array on a page, and the digits that would fit between two of its columns."""
_SOURCE_LINE = 50_000
"""pdflatex stops at a line of 200,000 characters."""
_BREAKABLE = r"{\def\next#1{\ifx#1;\else#1\hskip0pt plus1pt\expandafter\next\fi}\next %s;}"
"""Wraps a long number in TeX code that lets a line end after any digit."""
_CODE_POINT = re.compile(r"\(U\+([0-9A-F]{4,5})\)")
"""What `code_point` writes, such as ``(U+4E2D)``."""


def _elided(code: str) -> str:
    """Mathematics with its long runs of digits visibly shortened."""
    return re.sub(
        rf"[0-9]{{{SHORT + 1},}}",
        lambda run: rf"{{{run[0][:4]}\ldots{run[0][-3:]}\ (\text{{{len(run[0])} digits}})}}",
        code,
    )


def _in_source_lines(text: str) -> str:
    return re.sub(rf"[0-9]{{{_SOURCE_LINE}}}", "\\g<0>%\n", text)


class Latex(Printed):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        if not self.full and self.digits is None:
            self.digits = _DIGITS
        self._given: list[Cell] = []
        self._not_set: dict[str, None] = {}

    def escape(self, text: str) -> str:
        return escaping.latex(text)

    def prose(self, text: str) -> str:
        pieces = re.split(rf"([0-9]{{{SHORT + 1},}})", printable(text))
        pieces[::2] = map(prose.typeset, pieces[::2])
        numbers = pieces[1::2]
        pieces[1::2] = [self._breakable(x) if self.full else f"${_elided(x)}$" for x in numbers]
        return "".join(pieces)

    def name(self, value: Name) -> str:
        return super().name(value) if value.latex is None else value.latex

    def code(self, text: str) -> str:
        return rf"\texttt{{{self.escape(text)}}}"

    def mark(self, sign: str) -> str:
        # Without brackets, a letter would read as a power.
        return {"*": "$^*$", "†": r"$^\dagger$"}.get(sign) or rf"\textsuperscript{{[{sign}]}}"

    def math(self, value: Math) -> str:
        return f"${self._code(value.latex)}$"

    def _code(self, code: str) -> str:
        return _in_source_lines(code) if self.full else _elided(code)

    def magnitude(self, value: Magnitude) -> str:
        return f"${value.latex()}$"

    def rounded(self, value: Rounded) -> str:
        return f"${value.math().latex}$"

    def exact(self, value: int | Fraction) -> str:
        text = full(value)
        if len(text) > 2 * SHORT:
            return self._breakable(text)
        return f"${text}$" if value < 0 else text

    def _breakable(self, digits: str) -> str:
        return _BREAKABLE % _in_source_lines(digits)

    def equation(self, equation: Equation) -> str:
        name, value = symbol(equation.name).latex, equation.value
        if isinstance(value, Magnitude):
            return f"${name} {value.latex()}$"
        if isinstance(value, Math):
            return f"${name} = {self._code(value.latex)}$"
        if isinstance(value, int | Fraction) or type(value) is tuple:
            text = full(value)
            if self.full and len(text) > 2 * SHORT:
                return f"${name} =$ {self._breakable(text)}"
            commas = text.replace(",", r",\allowbreak " if len(text) > SHORT else ",")
            return f"${name}{'{=}' if equation.tight else ' = '}{self._code(commas)}$"
        text = self.cell(value)
        if re.fullmatch(r"\$[^$]+\$", text):
            return f"${name} = {text[1:]}"
        return f"${name} =$ {text}"

    def write(self, document: Document) -> Iterator[str]:
        self._not_set = {}
        for piece in super().write(document):
            for digits in _CODE_POINT.findall(piece):
                self._not_set[chr(int(digits, 16))] = None
            yield piece

    def unsaid(self, document: Document) -> list[str]:
        notes = super().unsaid(document)
        if lacking := "".join(self._not_set):
            notes.append(
                f"pdflatex cannot set {quote(lacking)} without further packages, so the LaTeX has "
                f"code points instead, such as {code_point(lacking[0])}."
            )
        return notes

    def block(self, block: Block) -> Iterator[str]:
        """Write a block. A `Given` is held back, and written below the block that follows it."""
        if isinstance(block, Given):
            self._given.append(block.text)
            return
        if isinstance(block, Notes):
            yield from self._below()
        yield from super().block(block)
        if not isinstance(block, content.Title | content.OnScreen):
            yield from self._below()

    def _below(self) -> Iterator[str]:
        given, self._given = self._given, []
        return self.notes(given)

    def line(self, math: Math) -> str:
        return _in_source_lines(super().line(math))

    def title(self, text: Cell) -> str:
        return f"% {plain(text)[:1000]}\n"

    def paragraph(self, text: Cell) -> str:
        return rf"\noindent {self.cell(text)}" + "\n\n"

    def heading(self, text: Cell, level: int) -> str:
        return rf"\medskip\noindent\textbf{{{self.cell(text)}}}\par\nopagebreak" + "\n\n"

    def notes(self, notes: list[Cell]) -> Iterator[str]:
        for note in notes:
            yield rf"{{\raggedright\noindent {self.cell(note)}\par}}" + "\n"

    def fields(self, pairs: list[tuple[Cell, Cell]], prose: bool) -> Iterator[str]:
        cells = [[self.cell(name), self.cell(value)] for name, value in pairs]
        if prose or any(typeset_length(value) > 4 * tabular.PAGE for _, value in cells):
            for name, value in cells:
                yield rf"{{\raggedright\noindent\emph{{{name}:}} {value}\par}}" + "\n"
            yield "\n"
        else:
            sides = [tabular.LatexColumn("", "", list(x), is_right=False) for x in zip(*cells)]
            yield from tabular.fitted(sides, tabular.COLUMN)

    def table(self, table: Table) -> Iterator[str]:
        rows = list(table.rows)
        right = columns.numeric(len(table.columns), rows)
        written = []
        for n, heading in enumerate(table.columns):
            upper, lower = self.cell(columns.shared(heading)), self.cell(columns.own(heading))
            cells = [self.cell(row[n]) for row in rows]
            written.append(tabular.LatexColumn(upper, lower, cells, right[n]))
        return tabular.fitted(written, tabular.PAGE, table.keys, table.groups)

    def formulas(self, formulas: Formulas) -> Iterator[str]:
        lines = map(self._code, formulas.latex)
        yield "\n".join([r"{\allowdisplaybreaks", r"\begin{align*}", *lines, "\\end{align*}}\n"])

    def matrix(self, matrix: Matrix) -> Iterator[str]:
        """One ``array`` if a page holds it, or blocks that `verify` joins by their comments."""
        names = list(matrix.columns)
        widest = max(matrix.cell_width, *(len(name.text) for name in names))
        across = max(1, (tabular.PAGE - matrix.label_width - _MATRIX_GAP) // (widest + _MATRIX_GAP))
        rows, done = zip(matrix.labels, matrix.rows), 0
        band = list(islice(rows, _MATRIX_ROWS))
        while band:
            following = list(islice(rows, _MATRIX_ROWS))
            is_whole = not done and not following and len(names) <= across
            for start in range(0, len(names), across):
                part = slice(start, start + across)
                head = [name.latex for name in names[part]]
                if not is_whole:
                    rest = ", continued below" if following or part.stop < len(names) else ""
                    yield (
                        f"% Rows {done + 1}-{done + len(band)}, "
                        f"columns {start + 1}-{start + len(head)} of one array{rest}\n"
                    )
                yield f"\\[\\begin{{array}}{{c|*{{{len(head)}}}{{c}}}}\n"
                yield " & ".join([matrix.corner.latex, *head]) + " \\\\ \\hline\n"
                yield from (tabular.row([label.latex, *row[part]]) for label, row in band)
                yield "\\end{array}\\]\n\n"  # a new paragraph lets TeX ship the page out
            band, done = following, done + len(band)
