"""What a plot of the fastest designs shows."""

from collections.abc import Iterator

from ...base.notation import short
from ..tables.charts import Coordinate, Curve, Panel, Polyline
from ..tables.rows import BY_COLUMN
from .results import Best


def _steps(points: Polyline) -> Iterator[tuple[Coordinate, Coordinate]]:
    """A design also serves with more memory or more packets, so its time holds until the next."""
    for point, (x, _) in zip(points, points[1:] + points[-1:]):
        yield from (point, (x, point[1]))


def of_best(found: Best) -> list[list[Panel]]:
    """Time against F, or against M/N, with the bound and uncoded delivery."""
    designs = found.designs if found.is_curve else found.designs[::-1]
    xs = [x.memory_limit if found.is_curve else x.F for x in designs]
    times: Polyline = [(x, design.delivery_time) for x, design in zip(xs, designs)]
    name = "best known" if found.complete else "best found (incomplete)"
    if found.is_curve:
        curves = [Curve(name, times if found.sharing else [*_steps(times)], line="-")]
    else:
        # The lines run on to the limit on F, so that they show even beside a single design.
        xs[-1:] = [xs[-1], max(found.most_F or 2 * xs[-1], 2)]
        designs = [*designs, designs[-1]]
        curves = [Curve(name, [*_steps([*times, (xs[-1], times[-1][1])])], line="-")]
        for count, label in enumerate(("one array", "memory sharing"), 1):
            points = [point for point, x in zip(times, designs) if len(x.parts) == count]
            curves += [Curve(label, points)] * bool(points)
    uncoded: Polyline = [(x, design.uncoded_time) for x, design in zip(xs, designs)]
    bound: Polyline = [(x, design.least_time) for x, design in zip(xs, designs)]
    limits = [f"K = {found.K}", f"L = {short(found.L)}"]
    limits[1:1] = [] if found.is_curve else [f"M/N = {short(designs[0].memory_limit)}"]
    limits += [f"F ≤ {short(found.most_F)}"] if found.most_F else []
    limits += [] if found.sharing else ["no memory sharing"]
    x_label, y_label = (
        BY_COLUMN[x].axis for x in ("M/N" if found.is_curve else "F", "delivery_time")
    )
    curves.append(Curve("uncoded", uncoded, line="--"))
    panel = Panel(", ".join(limits), x_label, y_label, curves, Curve("bound", bound))
    return [[panel._replace(log_x=not found.is_curve, joined=False)]]
