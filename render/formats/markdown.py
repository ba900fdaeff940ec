"""Markdown with pipe tables, and mathematics between dollar signs."""

from collections.abc import Iterator, Sequence
from itertools import islice

from ...base.errors import printable
from ...base.notation import SHORT, Math, shorten
from .. import escaping
from ..content import Cell, Formulas, Matrix, Table
from . import columns
from .style import Printed

MAX_ROWS, MAX_COLUMNS = 60, 40


class Markdown(Printed):
    def escape(self, text: str) -> str:
        return escaping.markdown(text)

    def code(self, text: str) -> str:
        if "`" in text or "|" in text:  # either would end the span or the cell
            return self.escape(text)
        return f"`{printable(text)}`"

    def mark(self, sign: str) -> str:
        return self.escape(sign) if sign in "*†" else f"<sup>[{sign}]</sup>"

    def math(self, value: Math) -> str:
        return "$" + value.latex.replace("|", r"\vert ").strip() + "$"

    def paragraph(self, text: Cell) -> str:
        return self.cell(text) + "\n\n"

    def heading(self, text: Cell, level: int) -> str:
        return f"{'#' * level} {self.cell(text)}\n\n"

    def bullets(self, items: list[Cell]) -> Iterator[str]:
        yield from (f"- {self.cell(item)}\n" for item in items)
        yield "\n"

    def fields(self, pairs: list[tuple[Cell, Cell]], prose: bool) -> Iterator[str]:
        if prose:
            yield from (f"- **{self.cell(name)}:** {self.cell(value)}\n" for name, value in pairs)
            yield "\n"
        else:
            yield self._pipes(Table(["name", "value"], pairs), [False, False])

    def table(self, table: Table) -> Iterator[str]:
        rows = list(table.rows)
        yield self._pipes(table._replace(rows=rows), columns.numeric(len(table.columns), rows))

    def _pipes(self, table: Table, right: list[bool]) -> str:
        from tabulate import tabulate

        rows = [[self.cell(value) for value in row] for row in table.rows]
        align = ["right" if flag else "left" for flag in right] if rows else None
        headings = [self.cell(heading) for heading in table.columns]
        return tabulate(rows, headings, "pipe", disable_numparse=True, colalign=align) + "\n\n"

    def formulas(self, formulas: Formulas) -> Iterator[str]:
        yield "\n".join(["$$", r"\begin{aligned}", *formulas.latex, r"\end{aligned}", "$$\n\n"])

    def matrix(self, matrix: Matrix) -> Iterator[str]:
        names = [self.escape(name.text) for name in (matrix.corner, *matrix.columns)]
        yield f"| {' | '.join(names)} |\n" + "|---" * len(names) + "|\n"
        for label, row in zip(matrix.labels, matrix.rows):
            yield f"| {self.escape(label.text)} | {self._matrix_row(row)} |\n"
        yield "\n"

    def _matrix_row(self, row: Sequence[str]) -> str:
        return " | ".join(row).replace("*", r"\*")


class Notebook(Markdown):
    """Markdown for a notebook's cell: long numbers are rounded, and long tables cut."""

    def __init__(self) -> None:
        super().__init__(digits=SHORT)

    def kept(self, notes: Sequence[str]) -> Sequence[str]:
        return notes  # a notebook has no stderr for them

    def paragraph(self, text: Cell) -> str:
        return shorten(super().paragraph(text))

    def table(self, table: Table) -> Iterator[str]:
        rows = list(islice(table.rows, MAX_ROWS + 1))
        yield from map(shorten, super().table(table._replace(rows=rows[:MAX_ROWS])))
        if len(rows) > MAX_ROWS:
            yield self.paragraph(f"Only the first {MAX_ROWS} rows are shown.")

    def _matrix_row(self, row: Sequence[str]) -> str:
        # An array that was read has its user's own symbols.
        return " | ".join(map(self.escape, row))

    def matrix(self, matrix: Matrix) -> Iterator[str]:
        names = list(islice(matrix.columns, MAX_COLUMNS + 1))
        rows = [row[:MAX_COLUMNS] for row in islice(matrix.rows, MAX_ROWS + 1)]
        shown = matrix._replace(columns=names[:MAX_COLUMNS], rows=rows[:MAX_ROWS])
        yield from super().matrix(shown)
        if len(rows) > MAX_ROWS or len(names) > MAX_COLUMNS:
            yield self.paragraph(f"At most {MAX_ROWS} rows and {MAX_COLUMNS} columns are shown.")
