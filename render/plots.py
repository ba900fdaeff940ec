"""Draws panels, each as wide as a journal's column, whatever the user's matplotlib settings.

Markers are hollow and shrink from one curve to the next, so curves that coincide stay visible.
Those of a user's own scheme are filled.
"""

from __future__ import annotations

import math
import sys
import textwrap
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import numpy as np

from ..base.errors import printable, quote
from ..base.notation import Math
from ..compare.tables import charts
from ..compare.tables.charts import Coordinate, Curve, Label, Panel, Polyline
from ..formulas.algebra.magnitude import Magnitude, real
from . import canvas, looks, output
from .canvas import Line2D, ticker

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ..compare.fitting.results import Best
    from ..compare.tables.comparison import Comparison
    from ..compare.tables.labels import LabelWords
    from ..formulas.result import Result

Rows = Sequence[Sequence[Panel]]
COLUMN = 3.5
"""The width of a panel, in inches: one column of an IEEE page."""
_HEIGHT, _LEGEND_LINE = 2.5, 0.16
_TITLE = 48
"""The characters in a line of a panel's title."""
_LEGEND = 56
"""The characters in a line of the legend below one panel. A line's sample takes ten more."""
_MOST_MARKERS = 40
_ORDINARY = 60
"""If values pass ten to this power, their exponents are plotted, so that no float overflows."""
_EXPONENTIAL = 1000
"""If the exponents span more than this, they get a logarithmic axis in their turn."""
_LOG_OF_LOG = " (log of log scale)"


def _text(label: Label) -> str:
    """A label for matplotlib, in which only `Math` is mathematics."""
    if isinstance(label, str):
        return printable(label).replace("$", r"\$")
    if isinstance(label, Math):
        return canvas.mathtext(label.latex) or _text(label.text)
    return "".join(map(_text, label))


def _title(label: Label) -> str:
    if not isinstance(label, str):
        return _text(label)
    glued = _text(label).replace(" = ", "\0=\0")  # so that no line ends inside "L = 2"
    return textwrap.fill(glued, _TITLE).replace("\0", " ")


def _exponent(value: Coordinate) -> float:
    if value is None or value <= 0:
        return math.nan
    return math.log10(value) if isinstance(value, float) else Magnitude(real(value)).log10


def _power(exponent: float, _: object = None) -> str:
    if abs(exponent) >= 1e5:
        mantissa, power = f"{exponent:.1e}".split("e")
        factor = "" if mantissa == "1.0" else rf"{mantissa.removesuffix('.0')} \cdot "
        factor = "-" if mantissa == "-1.0" else factor
        return f"$10^{{{factor}10^{{{int(power)}}}}}$"
    return f"$10^{{{round(exponent)}}}$"


def _set_up_around_one(axes: Axes, which: Literal["x", "y"], low: float, high: float) -> None:
    """Set up a logarithmic axis for exponents of either sign. It is linear from −1 to 1."""
    below, above = (math.log10(max(1, end)) for end in (-low, high))
    step = next(n for n in (1, 2, 5, 10, 20, 50, 100) if below + above <= 6 * n)
    ticks = [0.0]
    for side, decades in ((-1, below), (1, above)):
        ticks += [side * 10.0**n for n in range(step, int(decades) + 1, step)]
    margin = 10 ** min(5, 0.05 * (below + above))
    getattr(axes, f"set_{which}scale")("symlog", linthresh=1, linscale=0.5)
    axes.set(**{f"{which}lim": (min(low, -1) * margin, max(high, 1) * margin)})
    axis = axes.xaxis if which == "x" else axes.yaxis
    axis.set_major_locator(ticker.FixedLocator(sorted(ticks)))
    axis.set_minor_locator(ticker.NullLocator())


class _Scale:
    """Where the values of one axis lie on it."""

    def __init__(self, values: Sequence[Coordinate], is_log: bool) -> None:
        self.values = [value for value in values if value is not None]
        exponents = [x for x in map(_exponent, self.values) if abs(x) <= 1e300]
        self.low, self.high = min(exponents, default=0), max(exponents, default=0)
        self.is_log = bool(exponents) and (is_log or self.high > 300)
        self.by_exponent = self.is_log and max(self.high, -self.low) > _ORDINARY

    def place(self, value: Coordinate) -> float:
        if value is None or (self.is_log and value <= 0):
            return math.nan
        if self.by_exponent:
            place = _exponent(value)
        else:
            place = value if isinstance(value, float) else float(real(value))
        return place if abs(place) <= 1e300 else math.nan

    def set_up(self, axes: Axes, which: Literal["x", "y"], label: str) -> None:
        axis = axes.xaxis if which == "x" else axes.yaxis
        low, high = self.low, self.high
        if self.by_exponent and 0 < 10 * low < high:  # a linear axis would flatten the low curves
            axes.set(**{f"{which}scale": "log"})
            axis.set_major_locator(ticker.LogLocator(subs=(1, 3) if high < 1e5 else (1,)))
            axis.set_minor_locator(ticker.NullLocator())
            label += _LOG_OF_LOG
        elif self.by_exponent and low <= 0 and high - low > _EXPONENTIAL:
            _set_up_around_one(axes, which, low, high)
            label += _LOG_OF_LOG
        elif self.by_exponent:
            margin = max(1, 0.04 * (high - low), 1e-9 * abs(high))
            axes.set(**{f"{which}lim": (low - margin, high + margin)})
            axis.set_major_locator(ticker.MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
        elif self.is_log:
            axes.set(**{f"{which}scale": "log"})
            axis.set_minor_formatter(ticker.NullFormatter())
            if high - low < 3:  # widen the axis until it labels two powers of ten
                ends = 10.0 ** math.floor(low - 0.05), 10.0 ** math.ceil(high + 0.05)
                axes.set(**{f"{which}lim": ends})
        elif all(isinstance(value, int) for value in self.values):
            whole = ticker.MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
            axis.set_major_locator(whole)
        if self.by_exponent:
            axis.set_major_formatter(_power)
        axis.set_label_text(label)


def _marked(line: Line2D) -> list[int]:
    """The points of a line that get a marker: evenly spaced ones, and where it turns or ends.

    Evenly spaced markers alone could all fall on the peaks of a curve that goes up and down.
    """
    xs, ys = np.asarray(line.get_xydata()).T
    slopes = np.sign(np.diff(np.where(np.isnan(xs), np.nan, ys), prepend=np.nan, append=np.nan))
    step = 1 + len(ys) // _MOST_MARKERS
    # At an end or a gap the slope is NaN, which differs from every other.
    return [n for n in range(len(ys)) if n % step == 0 or slopes[n] != slopes[n + 1]]


def _draw(axes: Axes, panel: Panel, look_of: Mapping[str, looks.Look]) -> dict[str, Line2D]:
    """Draw a panel, and return the legend's handle for each label."""
    lines = [curve.points for curve in (*panel.curves, panel.guide) if curve]
    across = _Scale([x for line in lines for x, _ in line], panel.log_x)
    up = _Scale([y for line in lines for _, y in line], panel.log_y)

    def plot(points: Polyline, label: str) -> Line2D:
        xs, ys = [across.place(x) for x, _ in points], [up.place(y) for _, y in points]
        return axes.plot(xs, ys, label=label, linewidth=0.9, color="black")[0]

    handles = {}
    if panel.guide:
        label = _text(panel.guide.label)
        handles[label] = plot(panel.guide.points, label)
        handles[label].set(color="0.78", linewidth=3, solid_capstyle="butt")
    order = list(look_of)
    for curve in panel.curves:
        label = _text(curve.label)
        if curve.line:
            handles[label] = plot(curve.points, label)
            handles[label].set(linestyle=curve.line)
            continue
        look = look_of[_identity(curve)]
        dashes = look.dashes if curve.series is None else looks.DASHES[curve.series]
        line = plot(curve.points, label)
        line.set(
            color=look.colour,
            linestyle=dashes if panel.joined else "none",
            marker=look.marker,
            markersize=7.5 - 4 * order.index(_identity(curve)) / max(2, len(order) - 1),
            markerfacecolor=look.colour if look.is_bold else "none",
            markeredgewidth=1.2 if look.is_bold else 0.8,
            linewidth=1.4 if look.is_bold else 0.9,
            markevery=_marked(line) if panel.joined and not curve.envelope else None,
        )
        handles[label] = Line2D([], [])
        handles[label].update_from(line)
        if curve.envelope:
            line.set(linestyle="none")
            shared = plot(curve.envelope, f"{label}, with memory sharing")
            shared.set(color=look.colour, linestyle=dashes, linewidth=line.get_linewidth())
    axes.set_title(_title(panel.title))
    across.set_up(axes, "x", _text(panel.x_label))
    up.set_up(axes, "y", _text(panel.y_label))
    axes.grid(color="0.92", linewidth=0.5)
    return handles


def _identity(curve: Curve) -> str:
    return curve.scheme or _text(curve.label)


def _looks(panels: Sequence[Panel]) -> dict[str, looks.Look]:
    curves = {_identity(curve): curve for x in panels for curve in x.curves if not curve.line}
    of_scheme = looks.of_schemes({x.scheme: x.is_users for x in curves.values() if x.scheme})
    return {
        name: of_scheme[name] if curve.scheme else looks.numbered(number)
        for number, (name, curve) in enumerate(curves.items())
    }


def _length(label: Label) -> int:
    if isinstance(label, str | Math):
        return len(label if isinstance(label, str) else label.text)
    return sum(map(_length, label))


def _figure_and_notes(rows: Rows) -> tuple[canvas.JournalFigure, list[str]]:
    """The panels, each a journal column wide, above one legend; and what had to be left out."""
    panels = [panel for row in rows for panel in row]
    curves = [curve for panel in panels for curve in (*panel.curves, panel.guide) if curve]
    across, look_of = len(rows[0]), _looks(panels)
    with canvas.defaults():
        drawn = canvas.JournalFigure(layout="constrained")
        handles: dict[str, Line2D] = {}
        for axes, panel in zip(drawn.subplots(len(rows), across, squeeze=False).flat, panels):
            handles |= _draw(axes, panel, look_of)
        longest = max(_length(curve.label) for curve in curves)
        columns = max(1, across * (_LEGEND + 10) // (longest + 10))
        title = "lines: memory sharing" if any(curve.envelope for curve in curves) else None
        lines, blanks = list(handles.values()), ["label"] * len(handles)
        legend = drawn.legend(lines, blanks, loc="outside lower center", ncols=columns, title=title)
        # Before version 3.10, matplotlib leaves out a label that begins with an underscore.
        for text, label in zip(legend.get_texts(), handles):
            text.set_text(label)
        height = math.ceil(len(handles) / columns) + bool(title)
        drawn.set_size_inches(COLUMN * across, _HEIGHT * len(rows) + _LEGEND_LINE * height)
        missing = canvas.box_missing_glyphs(drawn)
    notes = list(dict.fromkeys(note for panel in panels for note in panel.notes))
    if missing:
        notes.append(f"The figure's font lacks {quote(missing)}, so it shows □ instead.")
    return drawn, notes


def figure(rows: Rows) -> Figure:
    """The figure for a result's ``plot()``. Each note becomes a warning at the user's own line."""
    drawn, notes = _figure_and_notes(rows)
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("mamiso."):
        frame, level = frame.f_back, level + 1
    for note in notes:
        warnings.warn(note, stacklevel=level)
    return drawn


def draw(rows: Rows, kind: str) -> bytes:
    """The bytes of a PDF, PNG or SVG file. The caller reports the panels' notes."""
    return _figure_and_notes(rows)[0].as_bytes(kind)


def save(path: Path, rows: Rows) -> None:
    """Write the file, and say on stderr what the figure had to leave out."""
    drawn, notes = _figure_and_notes(rows)
    output.save({path: drawn.as_bytes(output.plot_kind(path))})
    for note in notes:
        output.say(note)


def of_comparison(
    comparison: Comparison, x: str | None, y: str | Iterable[str] | None, labels: LabelWords
) -> Figure:
    return figure(charts.of_sweep(comparison, x, y, labels))


def of_designs(results: Sequence[Result], title: str = "") -> Figure:
    return figure(charts.of_front(results, title))


def of_best(found: Best) -> Figure:
    from ..compare.fitting import chart

    return figure(chart.of_best(found))
