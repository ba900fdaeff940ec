"""The view of a comparison, or of one scheme over a sweep."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice

from ...base.errors import TooLarge
from ...base.notation import Math, full as in_full, is_whole_decimal, letter
from ...compare.tables import fixed
from ...compare.tables.comparison import Apart, Comparison
from ...compare.tables.rows import Point, varying
from ...formulas.parameters import MEMORY, NETWORK
from ...formulas.quantities import Reported
from .. import content
from ..content import Block, Bullets, Cell, Document, Given, Notes, OnScreen, Table, equations
from ..formats.style import plain
from . import records, remarks, sheets
from .tabulation import BEST, NO_VALUE, Column, Layout, TableRow, Tabulation, cell

MAX_TYPESET_POINTS = 10_000
"""The most points in one table. The terminal shows a longer sweep as several."""
_MOST_LISTED = 12
"""For how many points a note lists the parameters that no column shows."""
_PREVIEW_POINTS = 30
_BEST = "* marks the schemes that no other among these rows beats on g and F."
_ALL_RIVALS = "To set one against all known schemes, run mamiso best NAME with its parameters."
_VALUES = ("g", "F", "Z", "S")


class _Batch:
    """Some points of a comparison, computed, as one table for a reader."""

    def __init__(self, table: Tabulation, points: list[Point], *, full: bool) -> None:
        self.table, self.points, self.full = table, points, full
        self.shared = [point.shared for point in points]
        for point in points:
            table.mark(point)
        self.conditions = fixed.throughout(table.comparison, points)
        changing, swept = varying(points), table.comparison.sweep.swept
        names = dict.fromkeys([*swept, *NETWORK, *table.given, "K", MEMORY])
        self.keys = [name for name in names if name in changing]
        """The parameters that tell the points apart."""

    def _lines(self, arranged: Sequence[Column]) -> list[list[TableRow]]:
        return [list(self.table.lines(point, arranged)) for point in self.points]

    def _table(
        self, arranged: list[Column], groups: list[list[TableRow]], *, starred: bool
    ) -> Table:
        table, starts = self.table, set()
        rows: list[list[Cell]] = []
        for lines in groups:
            if len(lines) > 1:
                starts.add(len(rows))
            rows += [[table.cell(x, column, starred=starred) for column in arranged] for x in lines]
        keys = [table.is_shared(x.name) or x.name == "scheme" for x in arranged]
        count = keys.index(False) if False in keys else 0
        return Table([table.heading(column) for column in arranged], rows, starts, count)

    def _values(self) -> list[str]:
        """The usual columns of a scheme. Its choices are among them if any were made."""
        places = range(len(self.table.names))
        is_made = any(self.table.choices(point, place) for point in self.points for place in places)
        return [*_VALUES, "choices"] if is_made else [*_VALUES]

    def _usual_names(self) -> list[str]:
        if self.table.wide:
            return [*(self.keys or ("K", MEMORY, "L")), "g", "F"]
        return [*self.keys, *self._values()]

    def _given(self, names: Sequence[str]) -> Iterator[Block]:
        """The fixed values that no column shows, and each rule."""
        rules = {name for name, value in self.conditions.items() if isinstance(value, Math | str)}
        left = {k: x for k, x in self.conditions.items() if k in rules or k not in names}
        is_named = len(self.table.names) > 1 or self.table.wide or "scheme" in names
        scheme: list[Cell] = [] if is_named else self.table.name(0)
        if left or scheme:
            yield Given([*scheme, " at " if scheme and left else "", *equations(left)])

    def _hidden(self, names: Sequence[str]) -> list[Cell]:
        """A note on the parameters that change from row to row, and that nothing else shows."""
        known = {*names, *self.conditions}
        has_memory = known & {MEMORY, "t_users", "node_memory_ratio"}
        if has_memory and "t" not in self.points[0].reading.frame.own:
            known.add("t")
        hidden = [name for name in self.keys if name not in (*known, MEMORY)]
        if all(point.system and point.system.network for point in self.points):
            hidden = [name for name in hidden if name != "K"]
        if not hidden:
            return []

        def together(texts: list[str]) -> str:
            return texts[0] if len(texts) == 1 else f"({', '.join(texts)})"

        values = [together([in_full(x.get(name, "—")) for name in hidden]) for x in self.shared]
        if len(values) > _MOST_LISTED and not self.full:
            values[3:-1] = ["…"]
        return [f"Point by point, {together(list(map(letter, hidden)))} is {', '.join(values)}."]

    def _rounding(self, names: Sequence[str]) -> list[Cell]:
        shown = [name for name in (MEMORY, "node_memory_ratio") if name in names]
        values = (shared.get(name) for shared in self.shared for name in shown)
        is_rounded = any(isinstance(x, Fraction) and not is_whole_decimal(x) for x in values)
        return ["M/N is rounded."] if is_rounded else []

    def _star(self) -> list[Cell]:
        return [_BEST] if any(row.best for point in self.points for row in point.rows) else []

    def _own_caches(self) -> list[Cell]:
        return [records.OWN_NOTE] if self.table.marked else []

    def _notes(self, names: Sequence[str], *, starred: bool) -> list[Cell]:
        notes = [*(self._star() if starred else []), *self._hidden(names)]
        if len({point.names for point in self.points}) > 1 and "t" in names:
            notes.append("t counts cache nodes where Λ is given, and users elsewhere.")
        if not all(self.table.is_shared(name) for name in names):
            notes += self._own_caches()
            notes += remarks.reasons(self.table, self.points, full=self.full)
            notes += remarks.on_values(self.table, self.points, full=self.full)
        return notes

    def as_table(self) -> Iterator[Block]:
        """With the columns that were asked for, or the usual ones."""
        table = self.table
        names = table.asked or self._usual_names()
        arranged = table.arrange(names)
        starred = len(table.names) > 1 and not (table.asked or table.wide)
        groups = self._lines(arranged)
        absent = remarks.need_a_network(table, self.points)
        if len(absent) < len(table.names):
            groups = [[line for line in lines if line.place not in absent] for lines in groups]
        yield from self._given(names)
        yield self._table(arranged, groups, starred=starred)
        yield _footer(self._notes(names, starred=starred))
        yield OnScreen((), elsewhere=[Notes(self._rounding(names))])

    def compact(self) -> Iterator[Block]:
        """For a screen: a column for each scheme that applies, and a point's g above its F."""
        table = self.table
        places = [n for n in range(len(table.names)) if any(x.rows[n].result for x in self.points)]
        rows: list[list[Cell]] = []
        for point, shared in zip(self.points, self.shared):
            g_row = [*(_brief(name, shared.get(name)) for name in self.keys), "g"]
            F_row: list[Cell] = [*(None for _ in self.keys), "F"]
            for row in (point.rows[place] for place in places):
                g, F = (row.result.g, row.result.F) if row.result else (NO_VALUE, NO_VALUE)
                g_row.append(g)
                F_row.append([BEST, F] if row.best else F)
            rows += [g_row, F_row]
        keys = [table.heading(Column(name)) for name in self.keys]
        yield from self._given(self.keys)
        if places:
            schemes = list(map(table.name, places))
            yield Table([*keys, "", *schemes], rows, keys=len(keys) + 1)
        notes = self._notes([*self.keys, "g", "F"], starred=bool(places))
        yield _footer([*notes, *self._rounding(self.keys)]) if places else Bullets(notes)

    def at_one_point(self) -> Iterator[Block]:
        """For the terminal: the schemes that apply, and then why each other does not."""
        table, [point] = self.table, self.points
        yield Given(_heading(point))
        arranged = table.arrange(["scheme", *self._values()])
        lines = [TableRow(point, n) for n, row in enumerate(point.rows) if row.result]
        if lines:
            yield self._table(arranged, [lines], starred=True)
        folded = remarks.need_a_network(table, self.points)
        notes = remarks.absent(table, point, folded)
        notes += [*remarks.network_note(table, folded), *remarks.spare_antennas(self.points)]
        notes += remarks.on_values(table, self.points, full=self.full)
        # If no scheme applies, the reasons are the answer.
        yield _footer([*self._star(), *self._own_caches(), *notes]) if lines else Bullets(notes)


def _footer(notes: list[Cell]) -> Block:
    """The terminal also names a command, which has no place in a paper."""
    more = [_ALL_RIVALS] * (notes[:1] == [_BEST])
    return OnScreen([Notes([*notes[:1], *more, *notes[1:]])], [Notes(notes)])


class _RowsApart(_Batch):
    """The one point of schemes that are each at their own parameters."""

    def __init__(self, table: Tabulation, *, full: bool) -> None:
        self.table, self.points, self.full = table, list(table.comparison), full
        [point] = self.points
        table.mark(point)
        self.shared = [point.of(n).shared for n, row in enumerate(point.rows) if row.result]

    def as_table(self) -> Iterator[Block]:
        table, [point] = self.table, self.points
        values = ["g", "F"] if table.wide else self._values()
        names = table.asked or ["scheme", *table.comparison.placing, *values]
        arranged, starred = table.arrange(names), not (table.asked or table.wide)
        yield self._table(arranged, self._lines(arranged), starred=starred)
        notes = [*(self._star() if starred else []), *self._own_caches()]
        if "t" in names:
            notes.append("t is each scheme's own: with Λ it counts cache nodes, and with K users.")
        notes += remarks.on_nodes(table, point)
        notes += remarks.absent(table, point)
        yield Notes([*notes, *remarks.on_values(table, self.points, full=self.full)])
        yield OnScreen((), elsewhere=[Notes(self._rounding(names))])


def _brief(name: str, value: Reported) -> Cell:
    """A memory ratio as its decimal alone."""
    shown = cell(name, value)
    return content.Numeral(plain(shown)) if isinstance(shown, content.Share) else shown


def _heading(point: Point) -> Cell:
    shared = point.shared
    given = {name: records.as_cell(value) for name, value in point.parameters.items()}
    if "bound" not in shared:
        return equations(given)
    implied = {"K": shared["K"], "KM/N": shared["t_users"], MEMORY: shared[MEMORY]}
    implied = {name: value for name, value in implied.items() if name not in given}
    return [*equations(given), ": ", *equations(implied), f", and g ≤ {in_full(shared['bound'])}"]


def _on_screen(table: Tabulation, layout: Layout, full: bool) -> Iterator[Block]:
    points = iter(table.comparison)
    while batch := list(islice(points, MAX_TYPESET_POINTS)):
        part = _Batch(table, batch, full=full)
        if layout.is_own or not table.comparison.ranked:
            yield from part.as_table()
        elif table.comparison.count == 1:
            yield from part.at_one_point()
        else:
            yield from part.compact() if len(table.names) > 1 else part.as_table()
    hint = table.comparison.hint()
    yield Notes([hint] if hint else [])


def _on_a_page(table: Tabulation, full: bool) -> Iterator[Block]:
    if table.comparison.count > MAX_TYPESET_POINTS:
        raise TooLarge(f"A table may have at most {MAX_TYPESET_POINTS:,} points: use --format csv.")
    yield from _Batch(table, list(table.comparison), full=full).as_table()


def comparison(found: Comparison, layout: Layout, *, full: bool = False) -> Document:
    """A table with the columns chosen, long or wide. With ``full``, every note is shown."""
    table = Tabulation(found, layout)
    notes = table.notes  # it grows while the points are computed
    if layout.is_own:
        own = sheets.Own(table)
        data, sheet = own.data(), own.sheet()
    else:
        data, sheet = sheets.usual(table)
    body: Iterable[Block]
    if isinstance(found, Apart):
        body = _RowsApart(table, full=full).as_table()
    else:
        body = [OnScreen(_on_screen(table, layout, full), elsewhere=_on_a_page(table, full))]
    return Document(body, data, sheet, notes, renamed=table.naming.renamed)


def preview(found: Comparison) -> Document:
    """For a notebook: the first points only, so that showing a long sweep takes no time."""
    if isinstance(found, Apart):
        return comparison(found, Layout())
    points = list(islice(found, _PREVIEW_POINTS))
    part = _Batch(Tabulation(found, Layout()), points, full=False)
    body = list(part.compact() if len(points) > 1 and len(found.schemes) > 1 else part.as_table())
    if found.count > len(points):
        body.append(content.Text(f"These are the first {len(points)} of {found.count:,} points."))
    return Document(body, {}, None, part.table.notes)
