"""What the plot of a ratio shows: its samples, and the limit that they approach."""

from collections.abc import Iterable, Sequence

from ...base.errors import InputError, TooLarge
from ...base.notation import Math, assignments, letter, symbol
from ...formulas.algebra.interface import Number
from ...formulas.algebra.magnitude import Magnitude, real
from ..tables.charts import MAX_SERIES, Coordinate, Curve, Panel, Polyline
from .result import Ratio, Ratios, Sample

_LOG_RANGE = 1000
"""Values that span more than this factor get a logarithmic axis."""
_LARGEST = 1e300
"""The largest coordinate that is drawn, which is a little below the largest float."""


def _has_quotient(found: Ratio) -> bool:
    """Whether the samples were divided by the claim's f. They are not if f is 0, as in > 0."""
    return any(sample.quotient is not None for sample in found.samples)


def _height(found: Ratio, sample: Sample) -> Number | None:
    if _has_quotient(found):
        return sample.quotient
    return sample.log2 if found.log else sample.ratio


def _line(found: Ratio, samples: Iterable[Sample]) -> Polyline:
    heights = ((sample.x, _height(found, sample)) for sample in samples)
    return [(x, y) for x, y in heights if y is not None]


def _by_class(found: Ratio) -> list[Curve]:
    """One curve for each class, if they are few and the samples can be told apart."""
    classes = found.classes
    if not 1 < len(classes) <= MAX_SERIES or found.obstacle or any(c.case for c in classes):
        return [Curve("samples", _line(found, found.samples))]
    return [
        Curve(
            c.typeset(found.variable), _line(found, (s for s in found.samples if s.x in c.sampled))
        )
        for c in classes
    ]


def _title(found: Ratio, leave_out: Iterable[str] = ()) -> list[str | Math]:
    shown = {name: x for name, x in found.typeset.given.items() if name not in leave_out}
    text = ", ".join(f"{letter(name)} = {value.text}" for name, value in shown.items())
    latex = r",\ ".join(f"{symbol(name).latex} = {value.latex}" for name, value in shown.items())
    return [Math(text, latex)] if shown else []


def _y_label(found: Ratio) -> list[str | Math]:
    measured, f = found.typeset.measured, found.typeset.f
    if f is None or f.text == "1" or not _has_quotient(found):
        return [measured]
    return [measured, " over ", f]


def _needs_log(ys: Sequence[Coordinate]) -> bool:
    positive = [y for y in ys if y is not None and y > 0]
    ends_positive = ys[-1] is not None and ys[-1] > 0
    return ends_positive and max(positive) > _LOG_RANGE * min(positive)


def _fits(y: Number | float, is_log: bool) -> bool:
    """Whether an axis can reach a value. A logarithmic one needs only its exponent to fit."""
    if is_log:
        return y <= 0 or abs(Magnitude(real(y)).log10) <= _LARGEST
    return -_LARGEST <= y <= _LARGEST


def of_ratio(found: Ratio | Ratios) -> list[list[Panel]]:
    """The quotient by f, or without a claim the ratio: for each class, or each value of a sweep."""
    results, guide = list(found) if isinstance(found, Ratios) else [found], None
    first = results[0]
    if isinstance(found, Ratios):
        if len(found) > MAX_SERIES:
            raise TooLarge(f"A plot has a curve for each value of a sweep: at most {MAX_SERIES}.")
        curves = [Curve(assignments(at), _line(x, x.samples)) for at, x in zip(found.values, found)]
        title = _title(first, found.swept)
        joined = all(len(each.classes) == 1 for each in results)
    else:
        curves, title = _by_class(found), _title(found)
        joined = len(curves) == len(found.classes)
    points = [point for curve in curves for point in curve.points]
    xs, ys = [x for x, _ in points if x], [y for _, y in points if y is not None]
    if not ys:
        raise InputError("There are no samples to plot.")
    if first.limit and all(each.limit == first.limit for each in results):
        guide = Curve("limit", [(x, float(first.limit)) for x in (min(xs), max(xs))])
    y_label = _y_label(first)
    if guide is None and _needs_log([-y for y in ys]):  # as log₂ of a ratio that shrinks does
        curves = [c._replace(points=[(x, y and -y) for x, y in c.points]) for c in curves]
        ys, y_label = [-y for y in ys], ["minus ", *y_label]
    log_y = _needs_log(ys) or any(y > _LARGEST and _fits(y, True) for y in ys)
    notes: tuple[str, ...] = ()
    if log_y and min(ys) <= 0:
        notes += ("Samples that are not positive are left off the logarithmic axis.",)
    if beyond := sum(not _fits(y, log_y) for y in ys):
        notes += (f"The plot leaves out {beyond} of {len(ys)} samples: no axis reaches so far.",)
    panel = Panel(title, symbol(first.grow), y_label, curves, guide, True, log_y, joined, notes)
    return [[panel]]
