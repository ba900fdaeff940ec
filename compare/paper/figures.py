"""Figures 2–7, redrawn from their captions and text. The originals are not available."""

from typing import Any, NamedTuple

from ...base.errors import InputError, TooLarge
from ...base.notation import assignments
from ...formulas.inputs.parameters import canonical_names
from .. import charts
from ..comparison import Point, compare

_BASELINES = ("ywcc", "npr", "wcc")
_SETTINGS: dict[int, tuple[tuple[str, ...], dict[str, Any]]] = {
    2: (("thm1", "thm2", *_BASELINES), {"Lambda": 9, "r": 2, "t": "1..7", "L": 2}),
    # The paper gives no L or range of t here. L = 2 is that of Figures 2 and 3.
    4: (("thm4", *_BASELINES), {"r": 3, "b": 2, "t": "2..16", "L": 2, "Lambda": "2*(t + r - b)"}),
    6: (("thm1", "thm5", "pr"), {"Lambda": 9, "r": 3, "t": "1..6", "L": 4}),
}
NUMBERS = (2, 3, 4, 5, 6, 7)
_ADJUSTABLE = (4, 5)
_PAPERS_NAMES = {"Theorem 2": "Corollary 1", "Theorem 4": "Corollary 3", "Theorem 5": "Corollary 4"}


class Figure(NamedTuple):
    number: int
    quantity: str
    points: list[Point]
    panel: charts.Panel


def figure(number: int, **changes: Any) -> Figure:
    schemes, settings = _SETTINGS[number - number % 2]
    quantity, x = "Fg"[number % 2], "t" if number in _ADJUSTABLE else "M/N"
    comparison = compare(schemes, **settings | changes)
    if "L" in comparison.sweep.swept:
        raise InputError("A figure has one L. To sweep it, use compare with --plot.")
    if comparison.sweep.count > 200:
        raise TooLarge("A figure may have at most 200 values of t.")
    points = sorted(comparison, key=lambda point: point.parameters["t"])
    if not any(point.rows[0].result for point in points):
        raise InputError(f"Figure {number} would lack its own scheme. {points[-1].rows[0].reason}")
    shown = ("r", "b", "L") if number in _ADJUSTABLE else ("Lambda", "r", "L")
    fixed = {name: points[0].parameters[name] for name in shown}
    if any(point.parameters["L"] != fixed["L"] for point in points):
        fixed["L"] = changes["L"]
    title = assignments(fixed)
    panel = charts.panel(points, x, quantity, title)
    curves = {_PAPERS_NAMES.get(name, name): curve for name, curve in panel.curves.items()}
    return Figure(number, quantity, points, panel._replace(curves=curves))


def figures(numbers: list[int], changes: dict[str, Any]) -> list[Figure]:
    """``changes`` sets L or t in Figures 4 and 5, where the paper leaves them open."""
    if changes and not set(numbers) & set(_ADJUSTABLE):
        raise InputError(
            "Only Figures 4 and 5 take parameters. For others, use compare with --plot."
        )
    changes = canonical_names(changes, ("L", "t"))
    return [figure(n, **changes) if n in _ADJUSTABLE else figure(n) for n in numbers]
