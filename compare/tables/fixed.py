"""What stays fixed over some points of a comparison, for the line beside a table or plot."""

from collections.abc import Sequence

from ...base.errors import InputError
from ...base.notation import Math
from ...formulas.language.expressions import Expression
from ...formulas.parameters import MEMORY
from ...formulas.quantities import Reported
from .comparison import Comparison
from .rows import SHARED, Point, varying


def _rule(name: str, comparison: Comparison) -> Math | str | None:
    """The rule that a changing parameter follows: as it was typed, or as a scheme derives it."""
    if name not in comparison.typed:
        if comparison.sweep.given & {name, "K"}:  # a file lists its values, or those of K
            return None
        rule = comparison.sweep.readings[0].fixed.get(name)
        return rule.math() if rule else None
    try:
        return Expression(comparison.typed[name], comparison.sweep.readings[0].resolve).math()
    except InputError:  # a list, such as that of counts
        return comparison.typed[name]


def throughout(comparison: Comparison, points: Sequence[Point]) -> dict[str, Reported | Math | str]:
    """What holds at all these points: each value that is fixed, and each rule that one follows."""
    changing, first = varying(points), points[0]
    own = [name for name in first.shared if name not in SHARED]
    found: dict[str, Reported | Math | str] = {}
    for name in (*first.names, *own, "K", MEMORY):
        if name not in changing:
            found[name] = first.shared.get(name)
        elif not {name, "t" if name == MEMORY else name} & {*comparison.sweep.swept}:
            found[name] = _rule(name, comparison)
    return {name: value for name, value in found.items() if value is not None}
