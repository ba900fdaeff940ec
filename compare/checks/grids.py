"""The small instances of a scheme, smallest first."""

from collections.abc import Iterator

from ...formulas.algebra.interface import Algebra
from ...formulas.evaluation import plan, prepare
from ...formulas.inputs.expressions import Scope
from ...formulas.inputs.points import Points
from ...formulas.inputs.reading import Reading
from ...formulas.scheme import Scheme


def small(reading: Reading, *, nodes: int, users: int) -> Points:
    """Each parameter left open runs over all that matters, up to so many nodes or users."""
    if reading.network:
        one_too_many = "binomial(Lambda - t, r) + 1"
        shape = {"Lambda": f"2..{nodes}", "r": "1..Lambda - 1", "t": "1..Lambda - r"}
        reading.fill(shape | {"L": f"1..{one_too_many}"})
    else:
        reading.fill({"K": f"2..{users}", "t": "1..K - 1", "L": "1..K"})
    return Points(reading)


def choices(A: Algebra, scheme: Scheme, point: Scope) -> Iterator[tuple[Scope, Scope]]:
    """A point with each value of each choice that has a range: as shown, and as the formula has it.

    Theorem 1's counts are left open, and so come out optimal. Raises `NotApplicable` if the
    scheme does not apply at the point, whatever is chosen.
    """
    shown, inner = prepare(A, scheme, point, plan(scheme, tuple(point)))
    for option in scheme.in_ranges(A, inner):
        yield shown | {name: option[name] for name in scheme.choices}, option
