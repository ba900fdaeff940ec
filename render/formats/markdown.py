"""Markdown with pipe tables, and mathematics between dollar signs."""

from collections.abc import Iterator, Sequence

from ...base.errors import printable
from ...base.notation import Math
from .. import escaping
from ..content import Cell, Formulas, Matrix, Table
from . import columns
from .style import Printed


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
        import tabulate

        rows = [[self.cell(value) for value in row] for row in table.rows]
        align = ["right" if flag else "left" for flag in right]
        headings = [self.cell(heading) for heading in table.columns]
        text = tabulate.tabulate(
            rows, headings, "pipe", disable_numparse=True, colalign=align if rows else None
        )
        return text + "\n\n"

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
