"""Figures 2–7, redrawn from their captions and text. The originals are not available."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...base.errors import InputError, TooLarge
from ...formulas.parameters import MEMORY, canonical
from ..tables import charts
from ..tables.comparison import side_by_side
from ..tables.rows import Point

MAX_POINTS = 200


class _Setting(NamedTuple):
    schemes: tuple[str, ...]
    parameters: Mapping[str, object]
    x: str


_BASELINES = ("ywcc", "npr", "wcc")
_COROLLARY_1 = _Setting(
    ("thm1", "cor1", *_BASELINES), {"Lambda": 9, "r": 2, "t": "1..7", "L": 2}, MEMORY
)
# The paper leaves L and the range of t unsaid here. L = 2 is that of Figures 2 and 3.
_COROLLARY_3 = _Setting(
    ("cor3", *_BASELINES), {"r": 3, "b": 2, "t": "2..16", "L": 2, "Lambda": "2*(t + r - b)"}, "t"
)
_COROLLARY_4 = _Setting(("thm1", "cor4", "pr"), {"Lambda": 9, "r": 3, "t": "1..6", "L": 4}, MEMORY)
_FIGURES = {
    2: (_COROLLARY_1, "F"),
    3: (_COROLLARY_1, "g"),
    4: (_COROLLARY_3, "F"),
    5: (_COROLLARY_3, "g"),
    6: (_COROLLARY_4, "F"),
    7: (_COROLLARY_4, "g"),
}
NUMBERS = tuple(_FIGURES)


class Figure(NamedTuple):
    number: int
    quantity: str
    points: list[Point]
    panel: charts.Panel
    """Its notes say how the parameters were read."""


def figure(number: int, **changes: object) -> Figure:
    setting, quantity = _FIGURES[number]
    comparison = side_by_side(setting.schemes, {**setting.parameters, **changes})
    if "L" in comparison.swept:
        raise InputError("A figure has one L. To sweep it, use compare with --plot.")
    if comparison.count > MAX_POINTS:
        raise TooLarge(f"A figure may have at most {MAX_POINTS} values of t.")
    points = sorted(comparison, key=lambda point: point.parameters["t"])
    if not any(point.rows[0].result for point in points):
        raise InputError(f"Figure {number} would lack its own scheme. {points[-1].rows[0].reason}")
    [[panel]] = charts.of_sweep(comparison, setting.x, quantity)
    return Figure(number, quantity, points, panel._replace(notes=tuple(comparison.notes)))


def figures(numbers: Sequence[int], given: Mapping[str, object]) -> list[Figure]:
    """``given`` sets L or t in Figures 4 and 5, where the paper leaves them open."""
    is_open = {number: _FIGURES[number][0] is _COROLLARY_3 for number in numbers}
    if given and not any(is_open.values()):
        raise InputError(
            "Only Figures 4 and 5 take parameters. For others, use compare with --plot."
        )
    changes = {canonical(name, ("L", "t")): value for name, value in given.items()}
    if len(changes) < len(given):
        raise InputError("L or t is given twice.")
    return [figure(n, **changes) if is_open[n] else figure(n) for n in numbers]
