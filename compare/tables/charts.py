"""What a plot shows, apart from how it is drawn."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from ...base.errors import InputError, TooLarge, listed
from ...base.notation import Math, assignments, letter
from ...formulas.algebra.magnitude import Magnitude
from ...formulas.parameters import MEMORY
from ...formulas.quantities import Kind, Reported
from ...formulas.registry import by_name
from ...formulas.result import Result
from . import fixed
from .columns import canonical
from .comparison import Apart, Comparison
from .labels import Labels, LabelWords, in_print, read_labels
from .rows import BY_COLUMN, SHARED, ByColumn, Point, varying

MAX_POINTS = 10_000
MAX_SERIES = 8
"""How many values the other swept parameters may have. Each takes a row of panels, or a line."""
_LOG_RANGE = 200
"""An axis whose largest value is more than this many times its least is logarithmic."""
_MOVED_BY = dict.fromkeys(("t", MEMORY, "t_users", "node_memory_ratio"), ("t", MEMORY))
_MOVED_BY |= {"K": ("K", "Lambda")}
"""For an axis that is no swept parameter itself, the parameters that make it change."""
_CUT_SHORT = "The search for a family's parameters was cut short, so points may be missing."

Label: TypeAlias = str | Math | Sequence[str | Math]
"""Text, mathematics, or several of them run together."""
Coordinate: TypeAlias = int | Fraction | float | Magnitude | None
Polyline: TypeAlias = list[tuple[Coordinate, Coordinate]]
"""Points (x, y), where None makes a gap."""


class Curve(NamedTuple):
    label: Label
    points: Polyline
    scheme: str = ""
    """The scheme whose colour and marker it has."""
    series: int | None = None
    """Which of a scheme's curves it is, if the panel has several."""
    envelope: Polyline | None = None
    """A line to draw in place of the one through the points."""
    is_users: bool = False
    """Whether it is a scheme of the user's own, which stands out."""
    line: str = ""
    """If given, it is a black line of this style, such as "--", and has no markers."""


class Panel(NamedTuple):
    title: Label
    x_label: Label
    y_label: Label
    curves: Sequence[Curve]
    guide: Curve | None = None
    """A grey line with no markers, such as a bound."""
    log_x: bool = False
    log_y: bool = False
    joined: bool = True
    notes: tuple[str, ...] = ()
    """What the user should hear of, but the figure need not show."""


def _value(point: Point, name: str, place: int = 0) -> Coordinate:
    """A quantity of the scheme at this place in the comparison, or one that all share."""
    found = point.shared[name] if name in point.shared else point.rows[place].value(name)
    if isinstance(found, tuple | str):
        kind = "list" if isinstance(found, tuple) else "word"
        raise InputError(f"{name} is a {kind}, so it cannot be an axis.")
    return found


def lower_envelope(points: Iterable[tuple[Fraction, Fraction]]) -> list[tuple[Fraction, Fraction]]:
    """The corners of the lower convex envelope, from left to right."""
    corners: list[tuple[Fraction, Fraction]] = []
    for x, y in sorted(points):
        if corners and corners[-1][0] == x:
            continue
        while len(corners) > 1:
            (x0, y0), (x1, y1) = corners[-2:]
            if (y1 - y0) * (x - x0) < (y - y0) * (x1 - x0):
                break
            corners.pop()
        corners.append((x, y))
    return corners


def _memory_sharing(points: Polyline, shared: ByColumn) -> Polyline:
    """With empty caches, L antennas serve min(L, K) users at once. With full ones, none is sent."""
    K, L = shared["K"], shared["L"]
    assert isinstance(K, int) and isinstance(L, int)
    reached = [(x, y) for x, y in points if isinstance(x, Fraction) and isinstance(y, Fraction)]
    ends = [(Fraction(0), Fraction(K, min(L, K))), (Fraction(1), Fraction(0))]
    return [*lower_envelope(reached + ends)]


def _settings(values: Mapping[str, Reported | Math | str]) -> str:
    return assignments({name: x.text if isinstance(x, Math) else x for name, x in values.items()})


def _is_logarithmic(name: str, values: Iterable[Coordinate]) -> bool:
    numbers = [value for value in values if value is not None]
    kind = BY_COLUMN[name].kind if name in BY_COLUMN else Kind.NUMBER
    if not numbers or min(numbers) <= 0 or name == MEMORY or kind is Kind.LOGARITHM:
        return False
    return kind is Kind.SIZE or max(numbers) > _LOG_RANGE * min(numbers)


def _axis(name: str, comparison: Comparison, labels: Labels) -> str:
    usual = "cache nodes Λ" if name == "Lambda" else letter(name)
    if name in BY_COLUMN and name not in comparison.own:
        usual = BY_COLUMN[name].axis
    return labels.columns.get(name, usual)


def _curve(comparison: Comparison, labels: Labels, place: int, line: Polyline) -> Curve:
    """A scheme's curve. Its first variant has its usual look."""
    asked = comparison.asked[place]
    is_first = comparison.schemes.index(asked.scheme) == place
    look = asked.scheme.name if is_first else str(asked)
    name = labels.schemes.get(place) or in_print(asked)
    return Curve(name, line, look, is_users=not asked.scheme.trusted)


def _samples(comparison: Comparison, notes: list[str]) -> list[Point]:
    if comparison.count > MAX_POINTS:
        raise TooLarge(f"A plot may have at most {MAX_POINTS:,} points.")
    samples = list(comparison)
    if not any(row.result for sample in samples for row in sample.rows):
        raise InputError("No scheme has a value at any point, so there is nothing to plot.")
    if not all(row.complete for sample in samples for row in sample.rows):
        notes.append(_CUT_SHORT)
    return samples


def _scattered(
    comparison: Comparison, x: str, ys: Iterable[str], labels: Labels, notes: list[str]
) -> Iterator[Panel]:
    """A marker for each scheme at its own parameters. The title has what they happen to share."""
    [point] = _samples(comparison, notes)
    rows = [row for row in point.rows if row.result]
    values = {name: {row.value(name) for row in rows} for name in comparison.placing}
    common = {name: each.pop() for name, each in values.items() if len(each) == 1}
    various = [name for name, each in values.items() if each]
    for y in ys:
        marks = [(_value(point, x, n), _value(point, y, n)) for n in range(len(point.rows))]
        curves = [
            _curve(comparison, labels, n, [at]) for n, at in enumerate(marks) if None not in at
        ]
        hidden = [name for name in various if name not in (x, y)]
        rest = f"various {listed(hidden)}" if hidden else ""
        doubt = "incomplete" if _CUT_SHORT in notes else ""
        yield Panel(
            ", ".join(filter(None, [_settings(common), rest, doubt])),
            _axis(x, comparison, labels),
            _axis(y, comparison, labels),
            curves,
            log_x=_is_logarithmic(x, (at[0] for at in marks)),
            log_y=_is_logarithmic(y, (at[1] for at in marks)),
            joined=False,
            notes=tuple(notes),
        )


class _Plotter:
    """A comparison's points in series. Along each, one swept parameter changes: the ``driver``."""

    def __init__(
        self, comparison: Comparison, x: str | None, labels: Labels, notes: list[str]
    ) -> None:
        self.comparison, self.labels, self.notes = comparison, labels, notes
        samples = _samples(comparison, notes)
        swept = comparison.swept or ["t" if "t" in samples[0].names else samples[0].names[0]]
        sizes = {name: len({sample.shared.get(name) for sample in samples}) for name in swept}
        movers = [name for name in _MOVED_BY.get(x, (x,)) if name in swept] if x else []
        self.driver = movers[0] if movers else max(reversed(swept), key=sizes.__getitem__)
        self.others = [name for name in swept if name != self.driver]
        groups = defaultdict(list)
        for sample in samples:
            groups[tuple(sample.shared.get(name) for name in self.others)].append(sample)
        self.series = list(groups.values())
        if 2 * len(groups) > len(samples):  # a list of systems, not a grid of them
            self.series = [samples]
        elif len(groups) > MAX_SERIES:
            raise TooLarge(
                f"A plot has a row or a line for each value of {listed(self.others)}: "
                f"at most {MAX_SERIES}."
            )
        changing = [varying(each) for each in self.series]
        one_network = not any(name in names for names in changing for name in ("Lambda", "r", "K"))
        self.x = x or (MEMORY if self.driver == "t" and one_network else self.driver)
        self.can_share = one_network and not any("L" in names for names in changing)

    def _ordered(self, samples: list[Point]) -> list[Point]:
        name = self.x if any(self.x in sample.shared for sample in samples) else self.driver
        placed = [sample for sample in samples if name in sample.shared]
        return sorted(placed, key=lambda sample: _value(sample, name) or 0)

    def _curves(self, series: list[list[Point]], y: str) -> Iterator[Curve]:
        if all(name in series[0][0].shared for name in (self.x, y)):  # the same for every scheme
            for samples in series:
                at = {name: samples[0].shared.get(name) for name in self.others}
                line = [(_value(sample, self.x), _value(sample, y)) for sample in samples]
                yield Curve(_settings(at) if len(series) > 1 else self._axis(y), line)
            return
        drawn, first = set(), series[0][0]
        for number, samples in enumerate(series):
            for place, scheme in enumerate(self.comparison.schemes):
                # A scheme has one curve for all the values of a choice that it does not have.
                its_own = (*SHARED, *first.names, *first.reading.meant_for(scheme))
                names = [name for name in self.others if name in its_own]
                at = {name: samples[0].shared.get(name) for name in names if len(series) > 1}
                # A family has few members along a sweep, so its line passes over the gaps.
                kept = [x for x in samples if x.rows[place].result or not scheme.is_family]
                line = [(_value(each, self.x, place), _value(each, y, place)) for each in kept]
                if (place, *at.values()) in drawn or all(None in point for point in line):
                    continue
                drawn.add((place, *at.values()))
                curve = _curve(self.comparison, self.labels, place, line)
                if at:
                    curve = curve._replace(label=f"{curve.label}, {_settings(at)}", series=number)
                if (self.x, y) == (MEMORY, "delivery_time") and self.can_share:
                    curve = curve._replace(envelope=_memory_sharing(line, samples[0].shared))
                yield curve

    def _axis(self, name: str) -> str:
        return _axis(name, self.comparison, self.labels)

    def _title(self, series: list[list[Point]], y: str) -> str:
        """The fixed values and rules, and whatever else changes that no axis or label shows."""
        points = [sample for samples in series for sample in samples]
        conditions = fixed.throughout(self.comparison, points)
        shown = {self.x, y, *_MOVED_BY.get(self.x, ()), *(self.others if len(series) > 1 else ())}
        changing, typed = varying(points), self.comparison.typed
        hidden = [n for n in (self.driver, *self.others) if n in changing and n not in shown]
        conditions |= {name: str(typed[name]) for name in hidden if name in typed}
        listed_in_a_file = [letter(name) for name in hidden if name not in typed]
        rest = f"various {listed(listed_in_a_file)}" if listed_in_a_file else ""
        doubt = "incomplete" if _CUT_SHORT in self.notes else ""
        return ", ".join(filter(None, [_settings(conditions), rest, doubt]))

    def panel(self, series: list[list[Point]], y: str) -> Panel:
        title = self._title(series, y)
        series = [ordered for ordered in map(self._ordered, series) if ordered]
        curves = list(self._curves(series, y)) if series else []
        guide = None
        if y == "g" and len(series) == 1 and self.x in series[0][0].shared:
            guide = Curve("bound", [(_value(s, self.x), _value(s, "bound")) for s in series[0]])
        # Points that share an x lie on no one line.
        joined = all(
            len({sample.shared.get(self.x, n) for n, sample in enumerate(samples)}) == len(samples)
            for samples in series
        )
        is_delivery = (self.x, y) == (MEMORY, "delivery_time")
        notes = self.notes.copy()
        if is_delivery and not self.can_share:
            notes.append("Memory sharing is not drawn: it needs the same users and L throughout.")
        points = [point for curve in curves for point in curve.points]
        return Panel(
            title,
            self._axis(self.x),
            self._axis(y),
            curves,
            guide if joined else None,
            log_x=_is_logarithmic(self.x, (x for x, _ in points)),
            log_y=not is_delivery and _is_logarithmic(y, (y for _, y in points)),
            joined=joined,
            notes=tuple(notes),
        )


def of_sweep(
    comparison: Comparison,
    x: str | None = None,
    y: str | Iterable[str] | None = None,
    labels: LabelWords = (),
) -> list[list[Panel]]:
    """A panel for each ``y`` against ``x``, which is by default the parameter with most values.

    Without ``y``, g and F stand side by side, in a row for each value of the other parameters.
    """
    notes: list[str] = []
    names = read_labels(labels, comparison.asked, lambda word: canonical(word, comparison, notes))
    x = None if x is None or x == "" else canonical(x, comparison, notes, "axis")
    y = y.replace(",", " ").split() if isinstance(y, str) else y
    words = y if isinstance(y, Iterable) else [y]
    ys = [canonical(word, comparison, notes, "axis") for word in words if word is not None]
    if isinstance(comparison, Apart):
        x = x or "K"
        rows = [list(_scattered(comparison, x, dict.fromkeys(ys or "gF"), names, notes))]
    else:
        plotter = _Plotter(comparison, x, names, notes)
        x, groups = plotter.x, [plotter.series] if ys else [[each] for each in plotter.series]
        rows = [[plotter.panel(each, y) for y in dict.fromkeys(ys or "gF")] for each in groups]
    for name, panels in zip(dict.fromkeys(ys or ["g"]), zip(*rows)):
        if not any(panel.curves for panel in panels):
            raise InputError(f"No scheme has a value of both {x} and {name} here.")
    return rows


def of_front(results: Sequence[Result], title: str = "") -> list[list[Panel]]:
    """A search's designs, highest g first, with the steps that join them."""
    if not results:
        raise InputError("There is no design, so there is nothing to plot.")
    lines: dict[str, Polyline] = defaultdict(list)
    for result in results:
        lines[result.scheme].append((result.F, result.g))
    titles = {scheme.name: scheme.title for scheme in by_name().values() if scheme.trusted}
    curves = [
        Curve(titles.get(name, name), line, name, is_users=name not in titles)
        for name, line in lines.items()
    ]
    steps: Polyline = []
    for result in reversed(results):
        if steps:
            steps.append((result.F, steps[-1][1]))
        steps.append((result.F, result.g))
    x, y = BY_COLUMN["F"].axis, BY_COLUMN["g"].axis
    return [[Panel(title, x, y, curves, guide=Curve("front", steps), log_x=True, joined=False)]]
