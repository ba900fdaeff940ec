"""A comparison's rows and columns, as ``--columns``, ``--wide`` and ``--label`` arrange them."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from ...base.errors import InputError, listed
from ...base.notation import symbol
from ...compare.tables import columns, rows
from ...compare.tables.comparison import Comparison
from ...compare.tables.rows import BY_COLUMN, SHARED, ByColumn, Point, Row
from ...formulas.quantities import Kind, Reported
from ..content import Cell, Equation, Mark, Numeral, Share, Under, joined
from .names import SchemeNames
from .records import OWN, needs_own_caches

NO_VALUE = Numeral("—")
BEST = Mark("*")


def heading(name: str) -> Cell:
    if name in BY_COLUMN:
        return BY_COLUMN[name].heading
    return name if name in columns.WORDS else symbol(name)


def cell(name: str, value: Reported) -> Cell:
    """A quantity as a reader sees it in a table."""
    is_share = name in BY_COLUMN and BY_COLUMN[name].kind is Kind.SHARE
    return Share(value) if is_share and isinstance(value, Fraction) else value


def choices(values: ByColumn) -> Cell:
    """``b=0 counts=1,4,1``."""
    return joined((Equation(name, value, tight=True) for name, value in values.items()), " ")


class Layout(NamedTuple):
    """What a user asked of a table."""

    columns: str = ""
    """Names with commas between them."""
    wide: bool = False
    labels: Sequence[str] = ()
    tex_labels: Sequence[str] = ()

    @property
    def is_own(self) -> bool:
        """Whether JSON and CSV have other columns than their usual ones."""
        return bool(self.columns or self.wide)


class Column(NamedTuple):
    name: str
    place: int | None = None
    """In a wide table, which of the schemes it is for."""


class TableRow(NamedTuple):
    """One row of a table: a point, and in a long table one scheme at it."""

    point: Point
    place: int | None


class Tabulation:
    """The columns of one table, and the value in each of its cells."""

    def __init__(self, comparison: Comparison, layout: Layout) -> None:
        self.comparison, self.wide = comparison, layout.wide
        self.notes = list(comparison.notes)
        column = partial(columns.canonical, comparison=comparison, notes=self.notes)
        self.naming = SchemeNames(comparison.asked, layout.labels, layout.tex_labels, column)
        self.labels = self.naming.labels
        self.names = [name.on_screen for name in self.naming.cells]
        """What the terminal, JSON and CSV call each scheme."""
        self.own = comparison.own
        self._unshared = {*self.own, *comparison.unshared}
        self.given = comparison.given
        self.marked: set[int] = set()
        """The places of the schemes that have been seen to need caches of their own."""
        self.asked = self._read(layout.columns) if layout.columns else []

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def mark(self, point: Point) -> None:
        """Note which schemes need caches of their own, and which hunts were cut short."""
        for name in (name for name, row in zip(self.names, point.rows) if not row.complete):
            unmarked = ", and no scheme is marked best there" if self.comparison.ranked else ""
            self.note(
                f"The search for the parameters of {name} was cut short at one point or more. "
                f"A member may have been missed{unmarked}."
            )
        self.marked |= {n for n, row in enumerate(point.rows) if needs_own_caches(row.result)}

    def _read(self, text: str) -> list[str]:
        words = text.replace(",", " ").split()
        if not words:
            raise InputError("--columns needs names, as in K,M/N,L,g,F.")
        names = [columns.canonical(word, self.comparison, self.notes) for word in words]
        if repeated := list(dict.fromkeys(name for name in names if names.count(name) > 1)):
            self.notes.append(f"No column is shown twice, though {listed(repeated)} was named so.")
        if "best" in names and not self.comparison.ranked:
            raise InputError("The column best is for compare, which has schemes to rank.")
        if self.wide and set(names) == {"scheme"}:
            raise InputError("A wide table has the schemes as headings. Name a column, such as F.")
        return list(dict.fromkeys(names))

    def is_shared(self, name: str) -> bool:
        """Whether a column has one value at a point, whatever the scheme."""
        return name in self.given or (name in SHARED and name not in self._unshared)

    def arrange(self, names: Sequence[str]) -> list[Column]:
        """The columns for these names. Rows that differ in their scheme always name it."""
        if self.wide:
            places = range(len(self.names))
            return [
                Column(name, place)
                for name in names
                if name != "scheme"
                for place in ([None] if self.is_shared(name) else places)
            ]
        names = list(names)
        first = next((n for n, name in enumerate(names) if not self.is_shared(name)), None)
        if first is not None and "scheme" not in names and len(self.names) > 1:
            names.insert(first, "scheme")
        return [Column(name) for name in names]

    def lines(self, point: Point, arranged: Sequence[Column]) -> Iterator[TableRow]:
        if self.wide or all(self.is_shared(column.name) for column in arranged):
            yield TableRow(point, None)
        else:
            yield from (TableRow(point, place) for place in range(len(point.rows)))

    def row(self, line: TableRow, column: Column) -> Row | None:
        """The scheme's row that a cell comes from. None where the schemes share the cell."""
        place = line.place if column.place is None else column.place
        return None if place is None or self.is_shared(column.name) else line.point.rows[place]

    def value(self, line: TableRow, column: Column) -> Reported | str | ByColumn:
        row = self.row(line, column)
        if row is None:
            return line.point.shared.get(column.name)
        if column.name in self.own:
            return row.result.parameters.get(column.name) if row.result else None
        if column.name == "scheme" and line.place is not None:
            return self.names[line.place]
        if column.name == "choices" and row.result:
            return self.choices(line.point, line.place if column.place is None else column.place)
        return row.value(column.name)

    def choices(self, point: Point, place: int | None) -> ByColumn:
        """What a scheme chose at a point: those of its own parameters that it was not given."""
        assert place is not None
        result, given = point.rows[place].result, self.comparison.handed(point, place)
        return {k: x for k, x in (rows.choices(result) if result else {}).items() if k not in given}

    def heading(self, column: Column) -> Cell:
        usual = symbol(column.name) if column.name in self.own else heading(column.name)
        shown = self.naming.heading(column.name, usual)
        return shown if column.place is None else Under(shown, self.name(column.place))

    def name(self, place: int, row: Row | None = None) -> list[Cell]:
        """A scheme's name in a row or a heading, with a mark if it needs caches of its own."""
        is_marked = needs_own_caches(row.result) if row else place in self.marked
        return [self.naming.cells[place], *([OWN] if is_marked else [])]

    def key(self, column: Column) -> str:
        """A column's name in JSON and CSV: ``F``, or in a wide table ``F_npr``."""
        name = self.labels.columns.get(column.name, column.name)
        return name if column.place is None else f"{name}_{self.names[column.place]}"

    def cell(self, line: TableRow, column: Column, *, starred: bool = False) -> Cell:
        """For a reader. If ``starred``, a star marks the schemes that no other beats."""
        value, row = self.value(line, column), self.row(line, column)
        if column.name == "scheme" and row and line.place is not None:
            return [*self.name(line.place, row), *([BEST] if starred and row.best else [])]
        if row is not None and row.result is None:
            return {"choices": None, "complete": row.complete}.get(column.name, NO_VALUE)
        if isinstance(value, dict):
            return choices(value)
        return cell(column.name, value)
