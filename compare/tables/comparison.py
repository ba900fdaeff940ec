"""Schemes side by side at each point of a sweep."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice, zip_longest
from typing import TYPE_CHECKING, cast

from ...base import display
from ...base.errors import InputError, errors_at, listed
from ...base.notation import assignments, letter
from ...formulas import registry
from ...formulas.algebra.exact import Exact
from ...formulas.inputs import apart
from ...formulas.inputs.meanings import on_schemes
from ...formulas.inputs.points import Points
from ...formulas.inputs.reading import Reading, read
from ...formulas.instances import plan
from ...formulas.language.expressions import Expression
from ...formulas.language.values import names_in
from ...formulas.lookup import evaluate_only
from ...formulas.parameters import GROUPS, MEMORY, in_order
from ...formulas.registry import Named, Names
from ...formulas.result import Result
from ...formulas.scheme import Scheme
from . import records
from .rows import SHARED, Point, SeveralPoints, beats, ranked, row_at

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_HINT_POINTS = 200
"""At how many points the schemes that were left out are tried, for a hint."""
_HINT_USERS = 300
"""With more users than this, a hunt for a family's parameters takes too long for a hint."""
_APART = "Each scheme is at its own parameters."


class Comparison:
    """Iterates over the points, computing each when it is reached.

    ``notes`` says how the input was interpreted, and how many points were passed over.
    """

    settings: Sequence[dict[str, str]] = ()
    """What is set for each scheme alone, as in ``ywcc(m=1)``. Older pickles have none."""

    def __init__(self, asked: Sequence[Named], sweep: Points, *, ranked: bool) -> None:
        self.schemes, self.sweep, self.ranked = [each.scheme for each in asked], sweep, ranked
        self.names = list(map(str, asked))
        """The name that each scheme was asked by."""
        self.settings = [each.settings for each in asked]
        self.notes, self.typed, self.count = sweep.notes, sweep.typed, sweep.count
        by_memory = MEMORY in sweep.given and "t" not in sweep.given
        self.swept = [MEMORY if name == "t" and by_memory else name for name in sweep.swept]
        """The parameters that vary, in the order given."""
        for reading, first in sweep.firsts().values():
            for name, rules in zip(self.names, self._rules(reading)):
                in_order({name: names_in(rules.values())}, first)
                self.notes += [
                    x for rule in rules.values() for x in rule.warnings if x not in self.notes
                ]

    @property
    def asked(self) -> list[Named]:
        return [
            Named(name.rpartition(f"({next(iter(own))}=")[0] if own else name, scheme, own or {})
            for name, scheme, own in zip_longest(self.names, self.schemes, self.settings)
        ]

    @property
    def own(self) -> list[str]:
        """The schemes' own parameters, such as m, and ``groups`` if that was given."""
        given = {name.lower() for each in (self.sweep.names, *self.settings) for name in each}
        names = [name for scheme in self.schemes for name in scheme.own]
        return list(dict.fromkeys([*names, *[GROUPS] * (GROUPS in given)]))

    @property
    def given(self) -> list[str]:
        """Those of the schemes' own parameters that have one value at a point."""
        return [name for name in self.own if name in self.sweep.names]

    @property
    def placing(self) -> list[str]:
        """The columns that say where a point is, for a table that has no line of fixed values."""
        frames = {reading.frame.names for reading in self.sweep.readings}
        names = [name for names in sorted(frames, key=len, reverse=True) for name in names]
        return [*dict.fromkeys(name for name in (*names, *self.given) if name != "K"), "K", MEMORY]

    @property
    def unshared(self) -> set[str]:
        """The quantities of a system in which these schemes may differ at one point."""
        has_L = any(name.lower() == "l" for settings in self.settings for name in settings)
        has_nodes = self.ranked and any(scheme.node_memory_ratio for scheme in self.schemes)
        return {*["L", "bound"] * has_L, *["node_memory_ratio"] * has_nodes}

    @property
    def clashing(self) -> list[str]:
        """The given parameters whose names some scheme has for another thing."""
        names = (
            name
            for reading in self.sweep.readings
            for scheme in self.schemes
            for name in scheme.own
            if name in reading.typed and name not in reading.meant_for(scheme)
        )
        return list(dict.fromkeys(names))

    def handed(self, point: Point, place: int) -> Collection[str]:
        """The parameters that the scheme in this place was given at a point, and did not choose."""
        return point.reading.handed(self.schemes[place], point.parameters)

    def _rules(self, reading: Reading) -> list[dict[str, Expression]]:
        """Each scheme's settings. It may use fewer antennas, but it runs on the same users."""
        return [each.rules(["L"], reading.resolve) for each in self.asked]

    def __iter__(self) -> Iterator[Point]:
        for reading, points in self.sweep.by_reading():
            entrants = list(zip(self.schemes, self._rules(reading)))
            for values in points:
                rows = [row_at(reading, x, values, own, self.sweep.gap) for x, own in entrants]
                point = Point(values, ranked(rows) if self.ranked else rows)
                point.reading, point.system = reading, None
                with suppress(InputError):  # the rows give the reason
                    point.system = reading.system(Exact(), values)
                yield point

    def __repr__(self) -> str:
        return f"<Comparison of {listed(self.names)} at {self.count} point(s)>"

    def _repr_markdown_(self) -> str:
        return display.markdown("comparisons.preview", self)

    def records(self, *, floats: bool = False) -> list[records.Record]:
        """A flat row for each scheme at each point, as ``pandas.DataFrame`` takes them.

        ``asked`` is the name that the scheme was asked by. Values are exact. With ``floats``, the
        quantities are floats instead, which pandas can plot.
        """
        return records.of_points(self, self.names, self.own, self.clashing, floats)

    def plot(
        self,
        x: str | None = None,
        y: str | Iterable[str] | None = None,
        labels: Mapping[str, str] | None = None,
    ) -> "Figure":
        """A matplotlib figure of ``y`` against ``x``, or by default of g and of F.

        Each is a parameter or a quantity, and several ``y`` stand side by side. ``labels`` renames
        schemes, as in ``{"npr": "Theirs"}``.
        """
        return cast("Figure", display.call("plots.of_comparison", self, x, y, labels or {}))

    def hint(self) -> str:
        """A line on a scheme that was left out, and that beats one of the best rows at a point.

        If families in brackets describe different systems, it says how to keep them apart instead.
        """
        if self.count == 1 and apart.each_describes_one(self.asked):
            [point] = self
            leads = (x for x in self.asked if x.scheme.frame is point.reading.frame)
            lead = next(leads, None) if point.reading.frame.own else None
            if lead and point.system and any(row.result is None for row in point.rows):
                with_K = lead._replace(settings={**lead.settings, "K": str(point.system.K)})
                return f"To put each scheme at its own parameters, give K too, as in {with_K}."
        others = [scheme for scheme in registry.every_scheme() if scheme not in self.schemes]
        for point in islice(self, _HINT_POINTS) if self.ranked and others else ():
            shown = {name: row.result for name, row in zip(self.names, point.rows) if row.best}
            is_large = not point.system or point.system.K > _HINT_USERS
            tried = [scheme for scheme in others if not (scheme.frame.own and is_large)]
            rivals = [row_at(point.reading, x, point.parameters, {}, gap="").result for x in tried]
            for rival in sorted(filter(None, rivals), key=lambda result: (-result.g, result.F)):
                if beaten := [name for name, x in shown.items() if x and beats(rival, x)]:
                    swept = {name: point.parameters.get(name) for name in self.sweep.swept[:2]}
                    where = f" at {assignments(swept)}" if swept else ""
                    who = f"{rival.scheme}, which was not asked for,"
                    return f"{who} beats {beaten[0]}{where}: see --schemes all."
        return ""


class Apart(Comparison):
    """Schemes that are each at their own parameters. It has one point, and no ``sweep``."""

    def __init__(self, asked: Sequence[Named], given: Mapping[str, object]) -> None:
        self.schemes, self.names = [each.scheme for each in asked], list(map(str, asked))
        self.settings, self.ranked, self.count = [each.settings for each in asked], True, 1
        shared, notes = apart.words_for_each(asked, given)
        general = [note for scheme in self.schemes for note in on_schemes([scheme])]
        self.notes, self.lookups = [*dict.fromkeys([_APART, *notes, *general])], []
        for each, words in zip(asked, shared):
            with errors_at(str(each)):
                lookup = _alone(each, words | each.settings)
                if lookup.swept:
                    swept = listed(map(letter, lookup.swept))
                    raise InputError(f"{swept} must have one value. Name a scheme once for each.")
            self.lookups.append(lookup)
            self.notes += [f"{each}: {note}" for note in lookup.notes if note not in general]

    @property
    def own(self) -> list[str]:
        names = dict.fromkeys(name for lookup in self.lookups for name in lookup.own)
        return sorted(names, key=lambda name: name == GROUPS)

    @property
    def given(self) -> list[str]:
        return []

    @property
    def placing(self) -> list[str]:
        return ["K", MEMORY, "L"]

    @property
    def unshared(self) -> set[str]:
        return {*SHARED}

    @property
    def clashing(self) -> list[str]:
        return []

    def handed(self, point: Point, place: int) -> Collection[str]:
        return self.lookups[place].sweep.given

    def __iter__(self) -> Iterator[Point]:
        points = [point for lookup in self.lookups for point in lookup]
        rows = [point.rows[0] for point in points]
        results = [row.result for row in rows if row.result]
        systems = {(x.K, x.t_users, x.L, x.system.network, x.system.node_share) for x in results}
        joined = SeveralPoints({}, ranked(rows) if results[1:] and len(systems) == 1 else rows)
        joined.points, joined.system = points, None
        yield joined

    def hint(self) -> str:
        return ""


def _points(
    asked: Sequence[Named], given: Mapping[str, object], file: object, *, for_all: bool
) -> Points:
    """The points of the words or of a file. With ``for_all``, every scheme must take them."""
    if file is None:
        readings = {"": read(given, asked)}
    else:
        from ...formulas.inputs.points_file import read_rows

        readings = read_rows(file, given, asked)
    for place, reading in readings.items():
        with errors_at(place):
            reading.require(None if for_all else ()).require_one_system()
    return Points(*readings.values(), places=list(readings))


def compare(schemes: Names = (), /, **parameters: object) -> Comparison:
    """Schemes side by side, on the same K, M/N and L, or each at its own parameters.

    Args:
        schemes: Names or `Scheme` objects, or ``"all"``; also as the keyword ``schemes``. By
            default, the paper's schemes and baselines, and those that you have registered. A name
            such as ``"mn(K=14,t=5)"`` puts each scheme at its own parameters.
        **parameters: As for `evaluate`. Ranges and lists sweep, and the first given varies
            slowest. ``points`` has a row for each point: it is the path of a CSV file, or a
            ``pandas.DataFrame``.

    Returns:
        A `Comparison`, which iterates over the points. A scheme that does not apply at a point
        has a row there with the reason.

    Raises:
        InputError: If a parameter is missing or cannot be read, or no point is left.

    >>> [point] = compare(Lambda=9, r=2, t=3, L=10)
    >>> [row.scheme for row in point.rows if row.best]
    ['thm5', 'ywcc']
    """
    schemes = registry.listed_schemes(schemes)  # a generator can be read only once
    own = {name for each in registry.chosen(schemes) for name in each.scheme.own}
    if "schemes" in parameters and "schemes" not in own:  # a scheme's own names come first
        if schemes:
            raise InputError("schemes is given twice.")
        return compare(cast(Names, parameters.pop("schemes")), **parameters)
    file = None if "points" in own else parameters.pop("points", None)
    return side_by_side(schemes, parameters, file)


def side_by_side(schemes: Names, given: Mapping[str, object], file: object = None) -> Comparison:
    """The schemes on one system if the words allow that, and otherwise each on its own."""
    asked = registry.chosen(schemes)
    is_apart = any(map(apart.has_own_system, asked))
    try:
        return _on_one_system(asked, given, file)
    except InputError as error:
        if not (is_apart or apart.each_describes_one(asked)):
            raise
        refusal = error
    try:
        if file is not None:
            raise InputError("A file of points is for schemes on one system.")
        return Apart(asked, given)
    except InputError as error:
        if not is_apart and (given or file is not None):  # one system is the likelier intent
            raise refusal from None
        raise type(error)(f"{_APART} {error}") from None


def _on_one_system(asked: Sequence[Named], given: Mapping[str, object], file: object) -> Comparison:
    sweep = _points(asked, given, file, for_all=False)
    for place, (reading, first) in sweep.firsts().items():
        with errors_at(place):
            reading.completed(first)  # raises if the system lacks a parameter
            for name in reading.frame.positive:
                if first.get(name) == 0 and name not in sweep.swept:
                    raise InputError(f"{name} must be at least 1.")
    return Comparison(asked, sweep, ranked=True)


def _alone(asked: Named, given: Mapping[str, object], file: object = None) -> Comparison:
    """One scheme, whose settings are among the ``given`` words."""
    scheme, alone = asked.scheme, [asked._replace(settings={})]
    sweep = _points(alone, given, file, for_all=True)
    for place, (reading, first) in sweep.firsts().items():
        with errors_at(place):
            plan(scheme, tuple(first)) if reading.is_direct(scheme) else reading.completed(first)
    return Comparison(alone, sweep, ranked=False)


def lookup(
    name: str | Scheme, given: Mapping[str, object], file: object = None, *, as_table: bool = False
) -> Result | Comparison:
    """One scheme at one point, or over a sweep."""
    scheme, given = registry.one(name, dict(given))
    found = _alone(registry.named(name), given, file)
    if not found.swept and file is None:
        result = evaluate_only(scheme, found.sweep)  # a scheme that does not apply is refused
        if not as_table:
            return result
    return found
