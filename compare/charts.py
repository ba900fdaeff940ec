"""What a plot shows, apart from how it is drawn."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..base.errors import InputError, TooLarge
from ..base.notation import assignments, letter
from ..formulas.inputs.points import unchanging
from ..formulas.registry import find
from ..formulas.result import Result
from .comparison import Comparison, Point

if TYPE_CHECKING:
    from .asymptotics.verdict import Ratio

MAX_POINTS, MAX_ROWS = 10_000, 8
Y_LABELS = {"g": "sum-DoF g", "F": "subpacketization F"}
_MEMORY = "memory ratio M/N"


class Panel(NamedTuple):
    """Each curve is a list of (x, y), where a y of None is a gap. ``guide`` has no markers."""

    title: str
    x_label: str
    y_label: str
    curves: dict[str, list[tuple[Any, Any]]]
    guide: tuple[str, list[tuple[Any, Any]]] | None = None
    log_x: bool = False
    log_y: bool = False
    joined: bool = True


def panel(points: Sequence[Point], x: str, quantity: str, title: str) -> Panel:
    """One quantity against a parameter, or against M/N."""
    curves: dict[str, list[tuple[Any, Any]]] = defaultdict(list)
    bound = []
    for point in points:
        result = next((row.result for row in point.rows if row.result), None)
        if result is None and x == "M/N":
            continue
        at = result.memory_ratio if result and x == "M/N" else point.parameters[x]
        bound.append((at, result and result.bound))
        for row in point.rows:
            curves[find(row.scheme).title].append(
                (at, row.result and getattr(row.result, quantity))
            )
    drawn = {name: curve for name, curve in curves.items() if any(y for _, y in curve)}
    guide = ("bound", bound) if quantity == "g" else None
    x_label = _MEMORY if x == "M/N" else letter(x)
    ys = [y for curve in drawn.values() for _, y in curve if y]
    log_y = quantity == "F" or (bool(ys) and max(ys) > 200 * min(ys))
    return Panel(title, x_label, Y_LABELS[quantity], drawn, guide, log_y=log_y)


def of_sweep(comparison: Comparison) -> list[list[Panel]]:
    """g and F against the parameter with the most values: one row for each value of the others."""
    if comparison.sweep.count > MAX_POINTS:
        raise TooLarge(f"A plot may have at most {MAX_POINTS:,} points.")
    swept = comparison.sweep.swept or ["t"]
    sizes = {name: len({point[name] for point in comparison.sweep}) for name in swept}
    x = max(reversed(swept), key=sizes.__getitem__)
    others = [name for name in swept if name != x]
    if len({tuple(point[name] for name in others) for point in comparison.sweep}) > MAX_ROWS:
        raise TooLarge(
            f"A plot has a row for each value of {' and '.join(others)}: at most {MAX_ROWS}."
        )
    groups: dict[tuple[int, ...], list[Point]] = defaultdict(list)
    for point in comparison:
        groups[tuple(point.parameters[name] for name in others)].append(point)
    rows = []
    for points in groups.values():
        points.sort(key=lambda point: point.parameters[x])
        first, last = points[0].parameters, points[-1].parameters
        fixed = unchanging([point.parameters for point in points])
        fixed.pop(x, None)
        one_network = x == "t" and all(first.get(k) == last.get(k) for k in ("Lambda", "r", "K"))
        rows.append(
            [panel(points, "M/N" if one_network else x, q, assignments(fixed)) for q in "gF"]
        )
    if not any(row[0].curves for row in rows):
        raise InputError("No scheme applies at any point, so there is nothing to plot.")
    return rows


def of_front(results: Sequence[Result]) -> list[list[Panel]]:
    curves: dict[str, list[tuple[Any, Any]]] = defaultdict(list)
    for result in results:
        curves[find(result.scheme).title].append((result.F, result.g))
    corners = [(result.F, result.g) for result in reversed(results)]
    steps = [
        xy for (F, g), (next_F, _) in zip(corners, corners[1:]) for xy in ((F, g), (next_F, g))
    ]
    guide = "front", steps + corners[-1:]
    return [[Panel("", Y_LABELS["F"], Y_LABELS["g"], curves, guide, log_x=True, joined=False)]]


def of_ratio(found: Ratio) -> list[list[Panel]]:
    """The samples of each residue class: their quotient by the claim, if there is one."""
    curves: dict[str, list[tuple[Any, Any]]] = defaultdict(list)
    for sample in found.samples:
        home = next((c for c in found.classes if sample.x % c.modulus in c.residues), None)
        named = home and 1 < len(found.classes) <= 8
        y = sample.quotient if found.claim else sample.log2 if found.log else sample.ratio
        if y is not None:
            curves[home.label(found.grow) if home and named else "samples"].append((sample.x, y))
    ys = [y for curve in curves.values() for _, y in curve]
    if not ys:
        raise InputError("There are no samples to plot.")
    measured = f"log₂({found.A} / {found.B})" if found.log else f"{found.A} / {found.B}"
    guide = None
    if found.limit:
        guide = "limit", [(found.samples[n].x, float(found.limit)) for n in (0, -1)]
    positive = [y for y in ys if y > 0]
    log_y = bool(positive) and max(positive) > 1000 * min(positive) and ys[-1] > 0
    title = f"f = {found.claim}" if found.claim else ""
    y_label = f"({measured}) / f" if found.claim else measured
    joined = not found.obstacle and len(found.classes) <= 8
    return [[Panel(title, letter(found.grow), y_label, curves, guide, True, log_y, joined)]]
