"""Every choice that a scheme allows at a point, for the checks that try them all."""

from collections.abc import Iterator, Mapping

from ...base.errors import InputError, listed
from ...formulas.algebra.interface import Algebra
from ...formulas.evaluation import plan, prepare
from ...formulas.inputs.reading import Reading
from ...formulas.language.expressions import Scope
from ...formulas.scheme import Scheme, with_derived


def choices(A: Algebra, scheme: Scheme, point: Scope) -> Iterator[tuple[Scope, Scope]]:
    """The point with every value of its choices: as it is shown, and as the formula takes it.

    Theorem 1's counts are left open, and so come out optimal. Raises `NotApplicable` if the
    scheme does not apply at the point, whatever is chosen.
    """
    if scheme.is_family:  # its choices may change the system, so they are made first
        point = with_derived(A, scheme.rules.fixed, point)
        scheme.require_positive(point, scheme.frame.positive)
        scheme.check(A, scheme.rules.general, point)
        yield from ((option, option) for option in scheme.in_ranges(A, point))
        return
    shown, inner, _ = prepare(A, scheme, point, plan(scheme, tuple(point)))
    for option in scheme.in_ranges(A, inner):
        yield shown | {name: option[name] for name in scheme.choices}, option


def reading_for(scheme: Scheme, given: Mapping[str, object]) -> Reading:
    """The parameters of a check. It tries a family at its own parameters, not at some K and M/N."""
    reading = Reading(given, [scheme]).require()
    if not reading.is_direct(scheme):
        own = listed(scheme.describing)
        raise InputError(f"This takes {scheme.title} in its own parameters: {own}.")
    return reading
