"""Drawing panels for a journal column.

A logarithmic axis plots the exponents, so values past 10^308 never become floats. Markers are
hollow and shrink from one curve to the next, so curves that coincide stay visible in greyscale.
"""

from __future__ import annotations

import io
import math
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from matplotlib import rc_context, ticker
from matplotlib.figure import Figure

from ..base.errors import printable
from ..formulas.algebra.magnitude import Magnitude, real

if TYPE_CHECKING:
    from ..compare.charts import Panel

_MARKERS = "osD^v<>ph*PX"
_DASHES = ("-", "--", "-.", ":", (0, (4, 1, 1, 1, 1, 1)))
_COLOURS = ("#000000", "#0072b2", "#d55e00", "#009e73", "#8b3a7a", "#8a6d00")
_SETTINGS: Any = {
    "font.size": 8,
    "axes.titlesize": 8,
    "legend.fontsize": 7,
    "pdf.fonttype": 42,
    "svg.hashsalt": "mamiso",
    "text.usetex": False,
}
_UNDATED: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}, "png": {}}


def _text(text: str) -> str:
    # A leading underscore would hide a label from the legend.
    return (" " * text.startswith("_") + printable(text)).replace("$", r"\$")


def _scaled(value: Any, log: bool) -> float:
    if value is None or (log and value <= 0):
        return math.nan
    if isinstance(value, float):
        return math.log10(value) if log else value
    number = Magnitude(real(value)).log10 if log else float(real(value))
    return number if abs(number) < 1e300 else math.nan


def _power(exponent: float, _: Any = None) -> str:
    if abs(exponent) >= 1e5:
        mantissa, power = f"{exponent:.1e}".split("e")
        return rf"$10^{{{mantissa.removesuffix('.0')} \cdot 10^{{{int(power)}}}}}$"
    return f"$10^{{{round(exponent)}}}$"


def _log_axis(axes: Any, which: str, exponents: list[float], label: str) -> None:
    axis = getattr(axes, f"{which}axis")
    low, high = min(exponents, default=0), max(exponents, default=1)
    if high > 60 and 0 < 10 * low < high:  # or the small curves would lie flat on the axis
        getattr(axes, f"set_{which}scale")("log")
        axis.set_major_locator(ticker.LogLocator(subs=(1, 3) if high < 1e5 else (1,)))
        axis.set_minor_locator(ticker.NullLocator())
        label += " (log of log scale)"
    else:
        margin = 0.04 * (high - low)
        ends = low - margin, high + margin
        if high - low < 3:
            ends = math.floor(low - 0.05), math.ceil(high + 0.05)
        getattr(axes, f"set_{which}lim")(*ends)
        axis.set_major_locator(ticker.MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(_power)
    axis.set_label_text(_text(label))


def _draw(axes: Any, panel: Panel, order: list[str]) -> None:
    seen: dict[str, list[float]] = {"x": [], "y": []}

    def line(name: str, points: list[tuple[Any, Any]], **look: Any) -> None:
        xs = [_scaled(x, panel.log_x) for x, _ in points]
        ys = [_scaled(y, panel.log_y) for _, y in points]
        seen["x"] += filter(math.isfinite, xs)
        seen["y"] += filter(math.isfinite, ys)
        axes.plot(xs, ys, label=_text(name), **look)

    if panel.guide:
        line(*panel.guide, color="0.78", linewidth=3, solid_capstyle="butt")
    for name, points in panel.curves.items():
        n = order.index(name)
        # On a long curve, mark some points, and each that has no neighbour to be joined to.
        gaps = [True, *(y is None for _, y in points), True]
        step = 1 + len(points) // 40 if panel.joined else 1
        line(
            name,
            points,
            color=_COLOURS[n % len(_COLOURS)],
            linestyle=_DASHES[n % len(_DASHES)] if panel.joined else "none",
            linewidth=0.9,
            marker=_MARKERS[n % len(_MARKERS)],
            markersize=8 - 4.8 * n / max(2, len(order) - 1),
            markerfacecolor="none",
            markeredgewidth=0.8,
            markevery=[i for i in range(len(points)) if i % step == 0 or gaps[i] and gaps[i + 2]],
        )
    axes.set(title=_text(panel.title), xlabel=_text(panel.x_label), ylabel=_text(panel.y_label))
    for which, log, label in (("x", panel.log_x, panel.x_label), ("y", panel.log_y, panel.y_label)):
        if log:
            _log_axis(axes, which, seen[which], label)
        elif all(value == round(value) for value in seen[which]):
            getattr(axes, f"{which}axis").get_major_locator().set_params(
                integer=True, min_n_ticks=1
            )
    axes.grid(color="0.92", linewidth=0.5)


def draw(rows: Sequence[Sequence[Panel]], kind: str) -> bytes:
    """The bytes of a PDF, PNG or SVG file. Each panel is 3.5 inches wide."""
    panels = [panel for row in rows for panel in row]
    order = list(dict.fromkeys(name for panel in panels for name in panel.curves))
    across = len(rows[0])
    with rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        figure: Any = Figure(figsize=(3.5 * across, 0.4 + 2.5 * len(rows)), layout="constrained")
        handles: dict[str, Any] = {}
        for axes, panel in zip(figure.subplots(len(rows), across, squeeze=False).flat, panels):
            _draw(axes, panel, order)
            handles |= {line.get_label(): line for line in axes.get_lines()}
        columns = across * (2 if max(map(len, map(str, handles))) > 14 else 3)
        figure.legend(
            handles=list(handles.values()),
            loc="outside lower center",
            ncols=columns,
            frameon=False,
            handlelength=3,
        )
        figure.savefig(stream := io.BytesIO(), format=kind, dpi=300, metadata=_UNDATED[kind])
    return stream.getvalue()
