"""The rows of a comparison: each scheme at one point, and the values that a table shows of it."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias, cast

from ...base.errors import CutShort, InputError, NotApplicable
from ...formulas.algebra.exact import Exact
from ...formulas.inputs.reading import Reading
from ...formulas.language.expressions import Expression, Scope
from ...formulas.lookup import evaluate_at
from ...formulas.parameters import COMMON, NETWORK
from ...formulas.quantities import QUANTITIES, Reported
from ...formulas.result import Result
from ...formulas.scheme import Scheme
from ...formulas.system import System

ByColumn: TypeAlias = dict[str, Reported]
"""Values under the names of their columns."""

BY_COLUMN = {quantity.column: quantity for quantity in QUANTITIES.values()}
SHARED = tuple(dict.fromkeys([*NETWORK, *(name for name, x in BY_COLUMN.items() if x.of_system)]))
"""The columns that have one value at a point, whatever the scheme."""


class Row(NamedTuple):
    """One scheme at one point.

    Attributes:
        scheme: the scheme's name.
        parameters: those that the scheme took, with its choices if it has a result.
        result: a `Result`, or None.
        reason: why there is no result, or else nothing.
        best: whether no other scheme at this point beats it on g and F. It is None if that is not
            known, since a hunt at this point was cut short.
        complete: False if the hunt for its parameters was cut short, whether or not it found any.
    """

    scheme: str
    parameters: Scope
    result: Result | None
    reason: str = ""
    best: bool | None = None

    @property
    def complete(self) -> bool:
        return self.result.complete if self.result else not isinstance(self, _Unfound)

    def value(self, column: str) -> Reported:
        """The scheme's value in a column, or None if it has none."""
        if self.result is None:
            return self.complete if column == "complete" else None
        return self.best if column == "best" else value_of(self.result, column)


class _Unfound(Row):
    """The row of a family whose hunt was cut short before it found a member."""


class _Point(NamedTuple):
    parameters: Scope
    rows: list[Row]


class Point(_Point):
    """One point's ``parameters``, and its ``rows``: one for each scheme, in order."""

    system: System | None
    """None where the conditions of the family that describes the system fail."""
    reading: Reading

    def __getstate__(self) -> dict[str, object]:
        return {"system": self.system} if hasattr(self, "system") else {}

    @property
    def names(self) -> tuple[str, ...]:
        """The parameters that describe the system."""
        return self.reading.frame.names

    @cached_property
    def shared(self) -> ByColumn:
        if self.system is None:
            return cast(ByColumn, self.reading.completed(self.parameters))
        return shared_values(self.parameters, self.system)

    def of(self, place: int) -> "Point":
        """The point at which the scheme in this place was evaluated."""
        return self


class SeveralPoints(Point):
    """The rows of schemes that are each at a point of their own, and so share no value."""

    points: Sequence[Point]

    @cached_property
    def shared(self) -> ByColumn:
        return {}

    def of(self, place: int) -> Point:
        return self.points[place]


def shared_values(parameters: Scope, system: System) -> ByColumn:
    """The parameters, and the quantities of their system as far as it is a possible one."""
    A, K = Exact(), system.K
    values = (system.network._asdict() if system.network else {}) | parameters
    entries = cast(ByColumn, values | {"K": K, "L": system.L})  # exact values are never symbols
    if type(K) is int and K > 0 and system.node_memory_ratio(A) <= 1:
        for column, quantity in BY_COLUMN.items():
            if quantity.of_system:
                entries[column] = quantity.reported(quantity.of_system(A, system))
    return entries


def value_of(result: Result, column: str) -> Reported:
    """One of a result's parameters or quantities. A parameter hides a quantity of the same name."""
    if column in result.parameters or column not in BY_COLUMN:
        return result.parameters.get(column)
    return BY_COLUMN[column].of(result)


def choices(result: Result) -> ByColumn:
    """The parameters that are the scheme's own. In a family, t and r are among them."""
    shared = ("K", "L") if result.system.by_family else COMMON
    return {name: value for name, value in result.parameters.items() if name not in shared}


def varying(points: Sequence[Point]) -> list[str]:
    """The names whose values differ among the points, with those of the system first."""
    first, *others = (point.shared for point in points)
    names = dict.fromkeys([*SHARED, *(name for point in points for name in point.shared)])
    return [name for name in names if any(each.get(name) != first.get(name) for each in others)]


def beats(one: Result, other: Result) -> bool:
    return bool(one.g >= other.g and one.F <= other.F and (one.g > other.g or one.F < other.F))


def row_at(
    reading: Reading, scheme: Scheme, point: Scope, settings: Mapping[str, Expression], gap: str
) -> Row:
    try:
        result = evaluate_at(reading, scheme, point, settings, gap)
        if "L" in settings and (L := reading.completed(point)["L"]) < result.L:
            raise NotApplicable(f"{scheme.title} has L = {result.L}, but the system has only {L}.")
    except InputError as error:
        kind = _Unfound if isinstance(error, CutShort) else Row
        return kind(scheme.name, reading.shown(scheme, point), None, str(error))
    return Row(scheme.name, result.parameters, result)


def ranked(rows: list[Row]) -> list[Row]:
    """The rows, each with its ``best``. A member that a hunt missed might beat any of them."""
    results, is_sure = [row.result for row in rows if row.result], all(x.complete for x in rows)

    def best(row: Row) -> bool | None:
        is_out = row.result is None or any(beats(other, row.result) for other in results)
        return not is_out if is_sure or (is_out and row.complete) else None

    return [row._replace(best=best(row)) for row in rows]
