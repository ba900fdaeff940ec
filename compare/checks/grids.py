"""Every choice that a scheme allows at a point, for the checks that try them all."""

from collections.abc import Iterator

from ...formulas.algebra.exact import Exact
from ...formulas.instances import set_up
from ...formulas.language.expressions import Scope
from ...formulas.scheme import Scheme


def choices(scheme: Scheme, point: Scope) -> Iterator[tuple[Scope, Scope]]:
    """The point with every value of its choices: as it is shown, and as the formula takes it.

    Theorem 1's counts are left open, and so come out optimal. Raises `NotApplicable` if the
    scheme does not apply at the point, whatever is chosen.
    """
    A = Exact()
    instance = set_up(A, scheme, point)
    instance.check(A)
    for option in scheme.in_ranges(A, instance.arguments):
        yield (
            instance.parameters | {x: option[x] for x in scheme.choices if x in scheme.free},
            option,
        )
