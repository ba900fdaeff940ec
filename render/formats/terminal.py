"""Text for a terminal. It fits the width by wrapping, and never cuts a number without saying so."""

import os
import re
import shutil
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import zip_longest

from ...base.errors import printable
from ...base.notation import SHORT, Math, full, is_whole_decimal, shorten
from ..content import Block, Cell, Fields, Formulas, Matrix, OnScreen, Table
from . import columns
from .style import Page

_UNBROKEN = re.compile(r" (?=[=≤≥≈≡<] )|(?<= [=≤≥≈≡<]) |(?<=,) (?=\w{1,2}\))| (?=digits\))")
"""The spaces in "Λ = 5", "C(Λ, r)" and "(25 digits)", where a line may not end."""
_GLUE = "\0"
_LONGEST_SHARE = 11
"""A memory ratio whose fraction has more characters than this is shown only as a decimal."""


def _lines(text: str, width: int, first: str = "", later: str = "") -> list[str]:
    lines = textwrap.wrap(
        _UNBROKEN.sub(_GLUE, text),
        width,
        initial_indent=first,
        subsequent_indent=later,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line.replace(_GLUE, " ") for line in lines] or [first.rstrip()]


def _longest_word(texts: Iterable[str]) -> int:
    return max(len(word) for text in texts for word in _UNBROKEN.sub(_GLUE, text).split(" "))


def _ruled(head: list[list[str]], body: list[list[str]], right: Sequence[bool], gap: int) -> str:
    import tabulate

    # tabulate pads headings. So we pass them as rows, and then move its top rule below them.
    space = " " * gap
    form = tabulate.simple_separated_format(space)
    rule, *lines = tabulate.tabulate(
        [*head, *body],
        tablefmt=form._replace(lineabove=tabulate.Line("", "-", space, "")),
        disable_numparse=True,
        colalign=["right" if flag else "left" for flag in right],
    ).split("\n")
    return "\n".join([*lines[: len(head)], rule, *lines[len(head) :]]) + "\n\n"


def _folded(row: list[str], widths: Sequence[int]) -> list[list[str]]:
    """A row as the lines that its wrapped cells take."""
    cells = (_lines(text, most) if len(text) > most else [text] for text, most in zip(row, widths))
    return [list(line) for line in zip_longest(*cells, fillvalue="")]


class Terminal(Page):
    @cached_property
    def width(self) -> int:
        if self.out and "COLUMNS" not in os.environ:
            return 80  # as when stdout is redirected
        return max(40, min(shutil.get_terminal_size().columns, 200))

    def escape(self, text: str) -> str:
        text = printable(text)
        return text if self.full or len(text) <= SHORT else shorten(text)

    def exact(self, value: int | Fraction) -> str:
        text, most = full(value), max(SHORT, self.digits or 0)
        return text if self.full or len(text) <= SHORT else shorten(text, most)

    def share(self, value: Fraction) -> str:
        fraction, text = full(value), super().share(value)
        if len(fraction) > _LONGEST_SHARE:
            return f"≈{text}"
        return f"{fraction} {'=' if is_whole_decimal(value) else '≈'} {text}"

    def chosen(self, block: OnScreen) -> Iterable[Block]:
        return block.blocks

    def _wrap(self, text: str, first: str = "", later: str = "") -> str:
        return "\n".join(_lines(text, self.width, first, later)) + "\n"

    def line(self, math: Math) -> str:
        return printable(math.text)

    def paragraph(self, text: Cell) -> str:
        return self._wrap(self.cell(text).strip()) + "\n"

    def notes(self, notes: list[Cell]) -> Iterator[str]:
        for note in notes:
            yield self._wrap(self.cell(note).strip(), "", "    ")
        if notes:
            yield "\n"

    def fields(self, pairs: list[tuple[Cell, Cell]], prose: bool) -> Iterator[str]:
        names = [self.cell(name) for name, _ in pairs]
        indent = max(map(len, names)) + columns.GAP
        for name, (_, value) in zip(names, pairs):
            yield self._wrap(self.cell(value), name.ljust(indent), " " * indent)
        yield "\n"

    def table(self, table: Table) -> Iterator[str]:
        rows = list(table.rows)
        right = columns.numeric(len(table.columns), rows)
        upper = [self.cell(columns.shared(heading)) for heading in table.columns]
        lower = [self.cell(columns.own(heading)) for heading in table.columns]
        head = [upper, lower] if any(upper) else [lower]
        body = [[self.cell(value) for value in row] for row in rows]
        texts = list(zip(*head, *body))
        widths = [max(map(len, column)) for column in texts]
        if table.wrap and columns.total(widths) > self.width:
            least = [widths[n] if right[n] else _longest_word(x) for n, x in enumerate(texts)]
            widths = columns.narrowed(widths, least, self.width) or widths
        gap = columns.GAP
        if columns.total(widths, 1) <= self.width < columns.total(widths) and table.keys:
            gap = 1  # closer columns are better than two blocks
        blocks = columns.in_blocks(table.columns, widths, table.keys, self.width, gap)
        too_wide = any(columns.total([widths[n] for n in x], gap) > self.width for x in blocks)
        if body and (too_wide or (len(blocks) > 1 and not table.keys)):
            for row in rows:
                filled = [pair for pair in zip(table.columns, row) if self.cell(pair[1])]
                yield from self.block(Fields(filled))
            return
        for block in blocks:
            narrow = [widths[n] for n in block]
            top = [line for row in head for line in _folded([row[n] for n in block], narrow)]
            lines: list[list[str]] = []
            for number, texts_of_row in enumerate(body):
                if number and number in table.groups:
                    lines.append([""] * len(block))
                lines += _folded([texts_of_row[n] for n in block], narrow)
            top = [line for line in top if any(line)]
            yield _ruled(top, lines, [right[n] for n in block], gap)

    def formulas(self, formulas: Formulas) -> Iterator[str]:
        for lead, text in formulas.lines:
            yield self._wrap(self.escape(text), printable(lead), " " * (len(lead) + 4))
        yield "\n"

    def matrix(self, matrix: Matrix) -> Iterator[str]:
        names = [name.text for name in matrix.columns]
        widths = [matrix.label_width, *(max(matrix.cell_width, len(name)) for name in names)]
        yield " ".join(map(str.rjust, [matrix.corner.text, *names], widths)) + "\n"
        for label, row in zip(matrix.labels, matrix.rows):
            cells = [cell or "·" for cell in row] if "" in row else row
            yield " ".join(map(str.rjust, [label.text, *cells], widths)) + "\n"
        yield "\n"
