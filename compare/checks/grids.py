"""Every choice that a scheme allows at a point, for the checks that try them all."""

from collections.abc import Iterator

from ...formulas.algebra.interface import Algebra
from ...formulas.evaluation import plan, prepare
from ...formulas.inputs.expressions import Scope
from ...formulas.scheme import Scheme


def choices(A: Algebra, scheme: Scheme, point: Scope) -> Iterator[tuple[Scope, Scope]]:
    """The point with every value of its choices: as it is shown, and as the formula takes it.

    Theorem 1's counts are left open, and so come out optimal. Raises `NotApplicable` if the
    scheme does not apply at the point, whatever is chosen.
    """
    shown, inner, _ = prepare(A, scheme, point, plan(scheme, tuple(point)))
    for option in scheme.in_ranges(A, inner):
        yield shown | {name: option[name] for name in scheme.choices}, option
