"""Evaluating a scheme at a point of a command, whichever frame the point is given in."""

from collections.abc import Mapping
from functools import lru_cache

from . import registry
from .algebra.exact import SMALL, Exact
from .evaluation import best_of, evaluate_point
from .frames import Fits
from .inputs.points import Points
from .inputs.reading import Reading, read
from .instances import parameters_on
from .language.expressions import Expression, Scope
from .parameters import LIMITS, MAX_SIDE
from .result import Result
from .scheme import Scheme


def evaluate_at(
    reading: Reading,
    scheme: Scheme,
    point: Scope,
    settings: Mapping[str, Expression],
    gap: str = "",
) -> Result:
    """A scheme's result on the system of a point.

    ``settings`` are for this scheme alone. ``gap`` says why the hunt that gave the point, if any
    did, may have missed a better member of the lead.
    """
    values = reading.handed(scheme, point)
    for name, rule in settings.items():
        values[name] = reading.checked(name, rule.run(Exact(), point.copy()), scheme)
    if reading.is_direct(scheme):
        return best_of(scheme, Fits([values], gap)) if gap else evaluate_point(scheme, values)
    system = reading.system(Exact(), point)
    result = best_of(scheme, parameters_on(Exact(), scheme, system, values), system.network)
    if system.network and result.system.shared:
        result.notes += ("It runs on cache nodes of its own kind, and not on this network.",)
    return result


def evaluate_only(scheme: Scheme, points: Points) -> Result:
    """Evaluate at a reading's one point, and pass its notes on."""
    result = evaluate_at(points.readings[0], scheme, points.only(), {}, points.gap)
    result.notes = tuple(dict.fromkeys([*result.notes, *points.notes]))
    return result


@lru_cache(maxsize=1024)
def _plain_limits(scheme: Scheme, names: tuple[str, ...]) -> tuple[int, ...]:
    """For each name, the largest integer that can skip the `Reading`, or −1. Sweeps need this."""
    frame = scheme.frame.given_by(names)
    is_whole = {*frame.names} <= {*names, *scheme.rules.fixed}
    is_plain = is_whole and scheme.frame.follows_from(frame) and not scheme.warnings
    plain = {*frame.names, *scheme.own} - {*scheme.tuple_parameters} if is_plain else ()
    limits = LIMITS | {"r": MAX_SIDE}
    return tuple(limits.get(name, SMALL) if name in plain else -1 for name in names)


def evaluate(scheme: str | Scheme, /, **parameters: object) -> Result:
    """A scheme's g, K, F, Z and S, exactly.

    Args:
        scheme: A name, such as ``"cor2"``, or a `Scheme`.
        **parameters: Lambda, r, t and L, or for a baseline K, t and L, with ``memory_ratio`` in
            place of t if you like; and any free choice. A family takes its own parameters, or K,
            ``memory_ratio`` and L. ``groups`` splits users who have their own caches.
            A value is a number of Python, numpy or sympy, or text as on the command line
            (``L="threshold"``). A free choice that is left out is made for the highest g, then
            the lowest F.

    Returns:
        The `Result`. Its ``notes`` say how the input was interpreted, where that is not obvious.

    Raises:
        NotApplicable: If one of the scheme's conditions fails.
        InputError: For any other input that cannot be used.

    >>> evaluate("cor2", Lambda=6, r=2, t=2, L=5).F
    105
    """
    found, parameters = registry.one(scheme, parameters)
    for value, limit in zip(parameters.values(), _plain_limits(found, tuple(parameters))):
        if type(value) is not int or not 0 <= value <= limit:
            return evaluate_only(found, Points(read(parameters, [found]).require()))
    return evaluate_point(found, parameters)  # type: ignore[arg-type]  # each is an int
