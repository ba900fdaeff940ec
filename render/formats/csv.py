"""One table for a spreadsheet, written row by row, with no prose."""

from collections.abc import Iterator
from fractions import Fraction

from ...base.errors import InputError
from ...base.notation import Rounded, full
from .. import escaping
from ..content import Cell, Document, Matrix, Numeral
from .style import Cells, Style


class Csv(Cells, Style):
    def write(self, document: Document) -> Iterator[str]:
        sheet = document.sheet
        if sheet is None:
            raise InputError("One CSV holds one table. Name it, or give --out.")
        if isinstance(sheet, Matrix):
            yield from (",".join(row) + "\n" for row in sheet.rows)
            return
        yield ",".join(map(self._field, sheet.columns)) + "\n"
        for row in sheet.rows:
            yield ",".join(map(self._field, row)) + "\n"

    def rounded(self, value: Rounded) -> str:
        return f"{value.mantissa}e{value.exponent}"

    def _field(self, value: Cell) -> str:
        # A sweep has millions of cells, nearly all of these three kinds.
        if value is None:
            return ""
        if self.digits is None and type(value) in (int, Fraction):
            return full(value)
        if type(value) is str:
            return escaping.csv(value) if value else ""
        if isinstance(value, int | Fraction | float | Numeral):
            return self.cell(value)
        return escaping.csv(self.cell(value))
