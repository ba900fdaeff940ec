"""A comparison for programs: JSON and CSV, computed point by point as they are written."""

from collections.abc import Iterator
from fractions import Fraction

from ...base.errors import InputError, listed, quote
from ...base.notation import assignments, full, significant
from ...compare.tables.comparison import Comparison
from ...compare.tables.rows import Row
from ...formulas.algebra.magnitude import Magnitude
from ...formulas.parameters import GROUPS
from ..content import Cell, Numeral, Table
from . import records
from .tabulation import Column, TableRow, Tabulation, choices

_FIGURES = 10
"""In a decimal for pgfplots."""
_MOST_NOTES = 20
_GAP = Numeral("nan")


def _record(comparison: Comparison, row: Row, label: str | None) -> dict[str, object]:
    record: dict[str, object]
    if row.result is None:
        record = {"scheme": row.scheme, "parameters": row.parameters, "reason": row.reason}
        record["complete"] = row.complete
    else:
        record = records.record(row.result)
        if comparison.ranked:
            record["best"] = row.best
    if comparison.notes:
        record["notes"] = [*(row.result.notes if row.result else ()), *comparison.notes]
    if label:
        record["label"] = label
    return record


def _flat(row: Row, label: str | None) -> dict[str, Cell]:
    if row.result is None:
        cells = {name: records.as_cell(value) for name, value in row.parameters.items()}
        cells = {"complete": row.complete} | cells | {"reason": row.reason}
    else:
        cells = records.flat(row.result)
        cells["best"], cells["notes"] = row.best, " ".join(row.result.notes)
    cells["scheme"] = label or row.scheme
    return cells


def usual(table: Tabulation) -> tuple[Iterator[object], Table]:
    """A row for each scheme at each point, with every quantity."""
    comparison = table.comparison
    labels = [table.labels.schemes.get(place) for place in range(len(table.names))]
    data = (_record(comparison, *pair) for point in comparison for pair in zip(point.rows, labels))
    rows = (_flat(*pair) for point in comparison for pair in zip(point.rows, labels))
    more = ("best", "reason", "notes") if comparison.ranked else ("reason", "notes")
    return data, records.sheet(rows, comparison.schemes, *more, grouped=GROUPS in comparison.own)


def for_plotting(value: Cell) -> Cell:
    """A cell that pgfplots can read: a decimal for a fraction, and nan for a gap."""
    if value is None:
        return _GAP
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else Numeral(significant(value, _FIGURES))
    if isinstance(value, Magnitude):
        mantissa, exponent = value.scientific(_FIGURES)
        if mantissa in ("", "-"):  # even the exponent is rounded
            return _GAP
        return Numeral(f"{mantissa}e{exponent}" if exponent else mantissa)
    return value


class Own:
    """The columns that a user chose. Remarks that have no column are added to the table's notes."""

    def __init__(self, table: Tabulation) -> None:
        self.table, self._note = table, table.note
        self.columns = table.arrange(table.asked or [*table.comparison.placing, "g", "F"])
        self.keys = [table.key(column) for column in self.columns]
        self._remarks = 0
        for key in self.keys:
            if self.keys.count(key) > 1:
                raise InputError(f"Two columns would have the name {quote(key)}.")

    def _lines(self) -> Iterator[TableRow]:
        table = self.table
        for point in table.comparison:
            for name, scheme, row in zip(table.names, table.comparison.schemes, point.rows):
                if row.result and row.result.notes and not scheme.trusted:
                    self._remark(f"{name} at {assignments(row.parameters)}: {row.result.notes[0]}")
            table.mark(point)
            yield from table.lines(point, self.columns)
        if table.marked and "caches" not in table.asked:
            names = listed(table.names[place] for place in sorted(table.marked))
            self._note(f"With {names}, each user needs a cache of its own: see the column caches.")

    def _remark(self, text: str) -> None:
        self._remarks += 1
        is_shown = self._remarks <= _MOST_NOTES
        self._note(text if is_shown else "There are more such notes: see the usual columns.")

    def data(self) -> Iterator[object]:
        for line in self._lines():
            values = (self.table.value(line, column) for column in self.columns)
            record: dict[str, object] = dict(zip(self.keys, values))
            rows = line.point.rows if line.place is None else [line.point.rows[line.place]]
            if line.place is not None and rows[0].result is None:
                record.setdefault("reason", rows[0].reason)
            notes = [note for row in rows if row.result for note in row.result.notes]
            notes += [row.reason for row in rows if not (row.result or row.complete)]
            notes += self.table.comparison.notes
            if notes:
                record.setdefault("notes", list(dict.fromkeys(notes)))
            yield record

    def _cell(self, line: TableRow, column: Column) -> Cell:
        value = self.table.value(line, column)
        if isinstance(value, dict):
            return choices(value)
        if not self.table.wide:
            return value
        if isinstance(value, tuple):  # pgfplots would split a quoted cell at its commas
            return " ".join(map(full, value))
        plotted = for_plotting(value)
        is_inexact = isinstance(value, Fraction) and 10**_FIGURES % value.denominator
        if is_inexact or isinstance(value, Magnitude):
            self._note(f"For pgfplots, a wide CSV has decimals, rounded to {_FIGURES} figures.")
        return plotted

    def sheet(self) -> Table:
        rows = ([self._cell(line, column) for column in self.columns] for line in self._lines())
        return Table(self.keys, rows)
