"""The notes below a comparison: why a scheme has no value, and what its values need said."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...base.notation import short
from ...compare.tables.rows import Point, Row
from ...formulas.frames import OWN_CACHES
from ...formulas.instances import SPARE_ANTENNAS
from ...formulas.parameters import NETWORK
from ..content import Cell, Code, equations, joined
from . import records
from .tabulation import Tabulation

_MOST = 2
"""How many different remarks of one kind a scheme gets, unless ``--full`` asks for all."""


def need_a_network(table: Tabulation, points: Sequence[Point]) -> list[int]:
    """The places of the schemes that are defined on a network, if no point is one."""
    if any(point.system and point.system.network for point in points):
        return []
    schemes = enumerate(table.comparison.schemes)
    return [place for place, scheme in schemes if not scheme.frame.follows_from(OWN_CACHES)]


def network_note(table: Tabulation, places: Sequence[int]) -> list[Cell]:
    if not places:
        return []
    *first, last = (table.naming.cells[place] for place in places)
    names = [*joined(first), " and ", last] if first else [last]
    verb = "needs" if len(places) == 1 else "need"
    given = table.comparison.sweep.readings[0].described
    return [[*names, f" {verb} a network: give Lambda and r in place of {given}."]]


def _where(table: Tabulation, points: list[Point]) -> list[Cell]:
    """`` at t = 1 and 3 more points``."""
    first = points[0].parameters
    names = [name for name in table.comparison.sweep.swept if name in first]
    names = names or [x for x in NETWORK[2:] if x in first] or list(first)
    at = equations({name: records.as_cell(first[name]) for name in names})
    return [" at ", *at, *_more(len(points) - 1, " and ")]


def _more(count: int, lead: str) -> list[Cell]:
    return [f"{lead}{count} more point{'' if count == 1 else 's'}"] if count else []


def _gathered(
    table: Tabulation, place: int, found: dict[str, list[Point]], total: int, *, full: bool
) -> Iterator[Cell]:
    """One note for each different text, with the points where it holds."""
    name = table.naming.cells[place]
    texts = list(found) if full or len(found) <= _MOST else list(found)[:1]
    for text in texts:
        where = [] if len(found[text]) == total else _where(table, found[text])
        others = sum(len(points) for other, points in found.items() if other not in texts)
        rest = [*_more(others, " Likewise at "), " (see --full)."] if others else []
        yield [*table.naming.about(place, [name, *where], text), *rest]


def cause(row: Row) -> str:
    """Why a row has no values, without the hint on antennas, which many rows would repeat."""
    return row.reason.partition(SPARE_ANTENNAS)[0].strip()


def absent(table: Tabulation, point: Point, folded: Sequence[int] = ()) -> list[Cell]:
    """Why each scheme lacks a value at one point, except for the ``folded`` ones."""
    return [
        table.naming.about(place, name, cause(row))
        for place, (name, row) in enumerate(zip(table.naming.cells, point.rows))
        if row.result is None and place not in folded
    ]


def on_nodes(table: Tabulation, point: Point) -> list[Cell]:
    """What M/N means for the schemes on shared cache nodes, if others have no such nodes."""
    found = [(name, row.result) for name, row in zip(table.naming.cells, point.rows) if row.result]
    names = [name for name, result in found if result.system.shared]
    if len(names) in (0, len(found)):
        return []
    lead = "M/N is the part of the library that a user can read. Users share cache nodes in "
    return [[lead, *joined(names), "."]]


def spare_antennas(points: Sequence[Point]) -> list[Cell]:
    """That hint, once."""
    for point in points:
        if (system := point.system) and any(SPARE_ANTENNAS in row.reason for row in point.rows):
            L = f"L={short(system.K - system.t_users)}" if len(points) == 1 else "L=K-KM/N"
            return [["Fewer antennas already serve every user at once: give ", Code(L), "."]]
    return []


def reasons(table: Tabulation, points: Sequence[Point], *, full: bool) -> Iterator[Cell]:
    """Why each scheme lacks a value, where it does."""
    folded = need_a_network(table, points)
    yield from network_note(table, folded)
    for place in range(len(table.names)):
        found = defaultdict(list)
        for point in points:
            if point.rows[place].result is None and place not in folded:
                found[cause(point.rows[place])].append(point)
        yield from _gathered(table, place, found, len(points), full=full)
    yield from spare_antennas(points)


def on_values(table: Tabulation, points: Sequence[Point], *, full: bool) -> Iterator[Cell]:
    """The results' own notes. On a user's scheme they may be warnings, so none is left out."""
    results = []
    for place, scheme in enumerate(table.comparison.schemes):
        found = defaultdict(list)
        for point in points:
            if result := point.rows[place].result:
                results.append(result)
                for note in result.notes:
                    found[note].append(point)
        yield from _gathered(table, place, found, len(points), full=full or not scheme.trusted)
    yield from records.approximate(results)
