"""Fragments for a document that loads booktabs, amsmath and amssymb.

No font size is set and no float is opened, so a fragment serves in the text and inside ``table``.
Lengths are estimated in digits: a digit is 5 pt wide in 10 pt type.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby, islice

from ...base.errors import printable
from ...base.notation import SHORT, Math, Rounded, full, symbol
from ...formulas.algebra.magnitude import Magnitude
from .. import escaping
from ..content import (
    Block,
    Cell,
    Document,
    Equation,
    Formulas,
    Given,
    Grid,
    Notes,
    OnScreen,
    Table,
    Title,
)
from . import columns, prose
from .measure import typeset_length
from .style import Page, plain

_DIGITS = 15
"""The longest number that is written out, unless --full or --digits says otherwise."""
_PAGE, _COLUMN = 100, 50
"""The widths of an IEEE page and of one of its two columns."""
_ARTICLE, _FLOAT_COLUMN = 69, 62
"""Those of the article class, and of an IEEE column in the 8 pt type of its tables."""
_GAP = 1.2
"""Between columns, where ``\\tabcolsep`` is 3 pt. It is twice that by default."""
_NARROWEST = 16
"""No column of prose is made narrower."""
_LINES = 36
"""In one ``tabular``, which cannot break across pages. An article's page holds 46."""
_GRID_ROWS, _GRID_GAP = 40, 2
_SOURCE_LINE = 50_000
"""pdflatex stops at a line of 200,000 characters."""
_BREAKABLE = r"{\def\next#1{\ifx#1;\else#1\hskip0pt plus1pt\expandafter\next\fi}\next %s;}"
"""Lets a line end after any digit."""


def _elided(code: str) -> str:
    """Mathematics with its long runs of digits visibly shortened."""
    return re.sub(
        rf"[0-9]{{{SHORT + 1},}}",
        lambda run: rf"{{{run[0][:4]}\ldots{run[0][-3:]}\ (\text{{{len(run[0])} digits}})}}",
        code,
    )


def _in_source_lines(text: str) -> str:
    return re.sub(rf"[0-9]{{{_SOURCE_LINE}}}", "\\g<0>%\n", text)


def _is_tall(cell: str) -> bool:
    return bool(re.search(r"\\[dt]?(frac|binom)|\\begin", cell))


class Latex(Page):
    def __init__(
        self, *, full: bool = False, digits: int | None = None, bare: bool = False
    ) -> None:
        super().__init__(full=full, digits=digits, bare=bare)
        if not full and digits is None:
            self.digits = _DIGITS
        self._given: list[Cell] = []

    def escape(self, text: str) -> str:
        return escaping.latex(text)

    def prose(self, text: str) -> str:
        def long_number(digits: str) -> str:
            return self._breakable(digits) if self.full else f"${_elided(digits)}$"

        pieces = re.split(rf"([0-9]{{{SHORT + 1},}})", printable(text))
        return "".join(
            long_number(piece) if n % 2 else prose.typeset(piece) for n, piece in enumerate(pieces)
        )

    def code(self, text: str) -> str:
        return rf"\texttt{{{self.escape(text)}}}"

    def mark(self, sign: str) -> str:
        # Without brackets, a letter would read as a power.
        return "$^*$" if sign == "*" else rf"\textsuperscript{{[{sign}]}}"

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
        self._given = []
        yield from super().write(document)  # it ends with notes, so no given values are left over

    def block(self, block: Block) -> Iterator[str]:
        if isinstance(block, Given):
            self._given.append(block.text)
            return
        if isinstance(block, Notes):
            yield from self._below()
        yield from super().block(block)
        if not isinstance(block, Title | OnScreen):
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
        if prose or any(typeset_length(value) > 4 * _PAGE for _, value in cells):
            for name, value in cells:
                yield rf"{{\raggedright\noindent\emph{{{name}:}} {value}\par}}" + "\n"
            yield "\n"
        else:
            yield from self._fitted(Table([None, None], ()), cells, [False, False], _COLUMN)

    def table(self, table: Table) -> Iterator[str]:
        rows = list(table.rows)
        cells = [[self.cell(value) for value in row] for row in rows]
        return self._fitted(table, cells, columns.numeric(len(table.columns), rows), _PAGE)

    def _fitted(
        self, table: Table, cells: list[list[str]], right: list[bool], room: int
    ) -> Iterator[str]:
        """The table in blocks that fit a page, across and down."""
        headings = [self.cell(columns.own(heading)) for heading in table.columns]
        lengths = [[typeset_length(cell) for cell in row] for row in cells]
        natural = [max(1, *column) for column in zip(map(typeset_length, headings), *lengths)]
        least = [
            min(width, max(_NARROWEST, *(typeset_length(row[n], unbroken=True) for row in cells)))
            if cells
            else width
            for n, width in enumerate(natural)
        ]
        widths = columns.narrowed(natural, least, room, _GAP)
        if widths is None:
            room = _PAGE
            widths = [min(width, max(low, _PAGE // 3)) for width, low in zip(natural, least)]
        for block in columns.in_blocks(table.columns, widths, table.keys, room, _GAP):
            kinds = [
                rf"p{{{widths[n] / room:.2f}\linewidth}}"
                if widths[n] < natural[n]
                else ("r" if right[n] else "l")
                for n in block
            ]
            heights = [max(math.ceil(row[n] / widths[n]) for n in block) or 1 for row in lengths]
            rows = [[row[n] for n in block] for row in cells]
            head = self._head([table.columns[n] for n in block])
            pages = list(_pages(rows, kinds, heights, table))
            tight, roomy = (columns.total([widths[n] for n in block], x) for x in (_GAP, 2 * _GAP))
            if len(pages) > 1:
                yield "% Longer than a page: put it in the text, not in a float.\n"
            elif tight > _FLOAT_COLUMN:
                yield "% Wider than one column of two: use table*.\n"
            is_roomy = roomy <= _COLUMN or (tight > _ARTICLE and roomy <= _PAGE)
            is_roomy = is_roomy and all(widths[n] == natural[n] for n in block)
            yield from (_tabular(kinds, head, lines, is_roomy) for lines in pages)

    def _head(self, headings: Sequence[Cell]) -> str:
        if not any(headings):
            return ""
        upper, rules, start = [], [], 1
        for shared, family in groupby(headings, columns.shared):
            count = len(list(family))
            if shared:
                upper.append(rf"\multicolumn{{{count}}}{{c}}{{{self.cell(shared)}}}")
                rules.append(rf"\cmidrule(lr){{{start}-{start + count - 1}}}")
            else:
                upper += [""] * count
            start += count
        head = _row(upper) + "".join(rules) + "\n" if rules else ""
        return head + _row(self.cell(columns.own(heading)) for heading in headings) + "\\midrule\n"

    def formulas(self, formulas: Formulas) -> Iterator[str]:
        lines = map(self._code, formulas.latex)
        yield "\n".join([r"{\allowdisplaybreaks", r"\begin{align*}", *lines, "\\end{align*}}\n"])

    def grid(self, grid: Grid) -> Iterator[str]:
        """One ``array`` if a page holds it, or blocks that `verify` joins by their comments."""
        names = list(grid.columns)
        widest = max(grid.cell_width, *(len(name.text) for name in names))
        across = max(1, (_PAGE - grid.label_width - _GRID_GAP) // (widest + _GRID_GAP))
        rows, done = zip(grid.labels, grid.rows), 0
        band = list(islice(rows, _GRID_ROWS))
        while band:
            following = list(islice(rows, _GRID_ROWS))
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
                yield " & ".join([grid.corner.latex, *head]) + " \\\\ \\hline\n"
                yield from (_row([label.latex, *row[part]]) for label, row in band)
                yield "\\end{array}\\]\n\n"  # a new paragraph lets TeX ship the page out
            band, done = following, done + len(band)


def _row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + " \\\\\n"


def _pages(
    rows: list[list[str]], kinds: list[str], heights: list[int], table: Table
) -> Iterator[list[str]]:
    """The source lines of each ``tabular``. A group stays whole if a page can hold it."""
    groups: list[list[tuple[str, int]]] = []
    for number, (row, height) in enumerate(zip(rows, heights)):
        if number == 0 or number in table.groups:
            groups.append([])
        cells = [
            rf"\raggedright {cell}" if kind.startswith("p") else cell
            for cell, kind in zip(row, kinds)
        ]
        # \raggedright gives \\ another meaning.
        line = " & ".join(cells) + (r" \tabularnewline" if kinds[-1][0] == "p" else r" \\")
        if height > 1 or any(map(_is_tall, row)):
            is_last = number + 1 == len(rows) or number + 1 in table.groups
            groups[-1].append((line + ("\n" if is_last else " \\addlinespace\n"), height + 1))
        else:
            groups[-1].append((line + "\n", 1))
    page: list[str] = []
    used = 0.0
    for group in groups:
        if page and used + sum(height for _, height in group) > _LINES:
            yield page
            page, used = [], 0
        elif page:
            page.append("\\midrule\n")
            used += 0.5
        for line, height in group:
            if page and used + height > _LINES:
                yield page
                page, used = [], 0
            page.append(line)
            used += height
    yield page


def _tabular(kinds: list[str], head: str, lines: list[str], is_roomy: bool) -> str:
    spacing = "" if is_roomy else r"\setlength{\tabcolsep}{3pt}"
    return (
        f"{{\\par\\centering{spacing}\n\\begin{{tabular}}{{@{{}}{''.join(kinds)}@{{}}}}\n"
        f"\\toprule\n{head}{''.join(lines)}\\bottomrule\n\\end{{tabular}}\\par}}\\medskip\n"
    )
