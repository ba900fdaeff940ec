"""Schemes side by side at each point of a sweep."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, cast

from ...base import display
from ...base.errors import InputError, listed
from ...base.notation import assignments
from ...formulas import registry
from ...formulas.evaluation import evaluate_only, evaluate_point, plan
from ...formulas.inputs.expressions import Scope
from ...formulas.inputs.parameters import COMMON, MEMORY, NETWORK, USERS
from ...formulas.inputs.points import Points
from ...formulas.inputs.reading import Reading
from ...formulas.registry import Names
from ...formulas.result import Result
from ...formulas.scheme import Scheme

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .records import Record

Source: TypeAlias = str | PathLike[str]


class Row(NamedTuple):
    """One scheme at one point.

    Attributes:
        scheme: the scheme's name.
        parameters: those that the scheme took, with its choices if it has a result.
        result: a `Result`, or None.
        reason: why there is no result, or else nothing.
        best: whether no other scheme at this point beats it on g and F.
    """

    scheme: str
    parameters: Scope
    result: Result | None
    reason: str = ""
    best: bool | None = None


class Point(NamedTuple):
    """One point's ``parameters``, and its ``rows``: one for each scheme, in order."""

    parameters: Scope
    rows: list[Row]


def beats(one: Result, other: Result) -> bool:
    return bool(one.g >= other.g and one.F <= other.F and (one.g > other.g or one.F < other.F))


def row_at(scheme: Scheme, point: Scope) -> Row:
    values = {name: x for name, x in point.items() if name in COMMON or name in scheme.own}
    if scheme.on_network and "K" in values:
        reason = f"{scheme.title} needs a network: give Lambda and r in place of K."
        return Row(scheme.name, values, None, reason)
    try:
        result = evaluate_point(scheme, values)
    except InputError as error:
        return Row(scheme.name, values, None, str(error))
    return Row(scheme.name, result.parameters, result)


class Comparison:
    """Iterates over the points, computing each when it is reached.

    ``notes`` says what was taken for anything but its plain meaning, and how many points were
    passed over.
    """

    def __init__(self, asked: Mapping[str, Scheme], sweep: Points, *, ranked: bool) -> None:
        self.schemes, self.sweep, self.ranked = list(asked.values()), sweep, ranked
        self.names = list(asked)
        """What each scheme was asked by."""
        self.notes, self.typed, self.count = sweep.notes, sweep.typed, sweep.count
        by_memory = MEMORY in sweep.given
        self.swept = [MEMORY if name == "t" and by_memory else name for name in sweep.swept]
        """The parameters that vary, in the order given."""

    def __iter__(self) -> Iterator[Point]:
        for point in self.sweep:
            rows = [row_at(scheme, point) for scheme in self.schemes]
            yield Point(point, _ranked(rows) if self.ranked else rows)

    def __repr__(self) -> str:
        return f"<Comparison of {listed(self.names)} at {self.sweep.count} point(s)>"

    def _repr_markdown_(self) -> str:
        return display.markdown("comparisons.preview", self)

    def records(self) -> list[Record]:
        """A flat row for each scheme at each point, as ``pandas.DataFrame`` takes them."""
        from .records import of_comparison

        return of_comparison(self)

    def plot(
        self, x: str | None = None, y: str | None = None, labels: Mapping[str, str] | None = None
    ) -> Figure:
        """A matplotlib figure of ``y`` against ``x``, or by default of g and of F.

        Each is a parameter or a quantity. ``labels`` renames schemes, as in ``{"npr": "Theirs"}``.
        """
        return cast("Figure", display.call("plots.of_comparison", self, x, y, labels or {}))

    def hint(self) -> str:
        """A line on a scheme that was left out, and beats a row at some point."""
        others = [scheme for scheme in registry.every_scheme() if scheme not in self.schemes]
        for point in self if self.ranked and others else ():
            shown = [row.result for row in point.rows if row.result]
            rivals = [row_at(scheme, point.parameters).result for scheme in others]
            beaten = [(x, [y for y in shown if beats(x, y)]) for x in rivals if x]
            rival, rows = max(beaten, key=lambda pair: len(pair[1]), default=(None, []))
            if rival and rows:
                best = min(rows, key=lambda result: (-result.g, result.F))
                swept = {name: point.parameters.get(name) for name in self.sweep.swept[:2]}
                where = f" at {assignments(swept)}" if swept else ""
                name = self.names[[row.scheme for row in point.rows].index(best.scheme)]
                return f"{rival.scheme}, left out, beats {name}{where}: see --schemes all."
        return ""


def _ranked(rows: list[Row]) -> list[Row]:
    results = [row.result for row in rows if row.result]

    def is_best(result: Result | None) -> bool:
        return result is not None and not any(beats(other, result) for other in results)

    return [Row(x.scheme, x.parameters, x.result, x.reason, is_best(x.result)) for x in rows]


def _points(
    schemes: Sequence[Scheme], given: Mapping[str, object], file: Source | None, *, mixed: bool
) -> Points:
    if file is None:
        return Points(Reading(given, schemes, mixed=mixed))
    from ...formulas.inputs.points_file import read_points

    return read_points(file, given, schemes, mixed=mixed)


def compare(schemes: Names = (), /, **parameters: object) -> Comparison:
    """Schemes side by side, on the same K, M/N and L.

    Args:
        schemes: Names or `Scheme` objects, or ``"all"``; also as the keyword ``schemes``. By
            default, the paper's schemes and baselines, and those that you have registered.
        **parameters: As for `evaluate`. Ranges and lists sweep, and the first given varies
            slowest. ``points`` is the path of a CSV file with a row for each point.

    Returns:
        A `Comparison`, which iterates over the points. A scheme that does not apply at a point
        has a row there with the reason.

    Raises:
        InputError: If a parameter is missing or cannot be read, or no point is left.

    >>> [point] = compare(Lambda=9, r=2, t=3, L=10)
    >>> [row.scheme for row in point.rows if row.best]
    ['thm5', 'ywcc']
    """
    own = {name for scheme in registry.chosen(schemes).values() for name in scheme.own}
    if "schemes" in parameters and "schemes" not in own:  # a scheme's own names come first
        if schemes:
            raise InputError("schemes is given twice.")
        return compare(cast(Names, parameters.pop("schemes")), **parameters)
    file = None if "points" in own else cast(Source | None, parameters.pop("points", None))
    return side_by_side(schemes, parameters, file)


def side_by_side(
    schemes: Names, given: Mapping[str, object], file: Source | None = None
) -> Comparison:
    asked = registry.chosen(schemes)
    sweep = _points(list(asked.values()), given, file, mixed=True)
    for place, first in sweep.first_of_each_row():
        needed = USERS if "K" in first else NETWORK
        missing = [name for name in needed if name not in first]
        if missing:
            raise InputError(
                f"{place}A comparison needs a value for {listed(missing)}. "
                "Give Lambda, r, t and L, or K, t and L."
            )
        for name in needed:
            if not first[name] and name not in sweep.swept:
                raise InputError(f"{place}{name} must be at least 1.")
    return Comparison(asked, sweep, ranked=True)


def lookup(
    name: str, given: Mapping[str, object], file: Source | None = None, *, as_table: bool = False
) -> Result | Comparison:
    """One scheme at one point, or over a sweep."""
    scheme = registry.find(name)
    sweep = _points([scheme], given, file, mixed=False)
    for place, first in sweep.first_of_each_row():
        try:
            plan(scheme, tuple(first))
        except InputError as error:
            raise InputError(f"{place}{error}") from None
    if not sweep.swept and file is None:
        result = evaluate_only(scheme, sweep)  # a scheme that does not apply is refused
        if not as_table:
            return result
    return Comparison({registry.asked_name(name): scheme}, sweep, ranked=False)
