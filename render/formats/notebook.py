"""Markdown for a notebook's cell: long numbers are rounded, and long tables cut."""

from collections.abc import Iterator, Sequence
from itertools import islice

from ...base.notation import SHORT, shorten
from ..content import Cell, Matrix, Table
from .markdown import Markdown

MAX_ROWS = 60
MAX_COLUMNS = 40


class Notebook(Markdown):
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
        yield from super().matrix(
            matrix._replace(columns=names[:MAX_COLUMNS], rows=rows[:MAX_ROWS])
        )
        if len(rows) > MAX_ROWS or len(names) > MAX_COLUMNS:
            yield self.paragraph(f"At most {MAX_ROWS} rows and {MAX_COLUMNS} columns are shown.")
