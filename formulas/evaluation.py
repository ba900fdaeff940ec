"""Evaluating a scheme that is set on a system: make the free choices, and check the values."""

from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from ..base.errors import InputError, NotApplicable
from ..base.notation import assignments, short
from . import registry
from .algebra.exact import MAX_DIGITS, SMALL, Exact, as_reported
from .algebra.interface import USERS_SHARE, Value, Values, as_integer
from .algebra.magnitude import Magnitude
from .families import cut_short, recognised
from .frames import Fits
from .instances import plan, set_up
from .language.expressions import Scope
from .parameters import NETWORK, check_limit, check_side
from .result import Result, faults
from .rules import derivable
from .scheme import Scheme
from .schemes import knapsack
from .system import Network

RESTATED = {"memory_ratio": "memory", "delivery_time": "time"}
"""The check of an audit that covers each ratio."""


def candidates(A: Exact, scheme: Scheme, inner: Scope) -> Iterator[tuple[Scope, Values]]:
    """Each choice that may be the best, with its values. Raises `NotApplicable` if none fits."""
    refusal, is_empty = None, True
    for values in scheme.allowed(A, scheme.shortlist(A, inner)):
        try:
            yield values, scheme.values(A, **values)
            is_empty = False
        except NotApplicable as error:
            refusal = refusal or error
    if is_empty and refusal:
        raise refusal


def _better(best: tuple[Scope, Values], other: tuple[Scope, Values]) -> tuple[Scope, Values]:
    """The candidate with the higher g, then the one with the lower F, then the first."""
    (g, F, *_), (other_g, other_F, *_) = best[1], other[1]
    return other if other_g > g or (other_g == g and other_F < F) else best


def solve(A: Exact, scheme: Scheme, values: Scope, network: Network | None = None) -> Result:
    """The values in any algebra that can decide comparisons. No limits apply here."""
    instance = set_up(A, scheme, values, network)
    instance.check(A)
    values, arguments, system = instance.parameters, instance.arguments, instance.system(A)
    if not scheme.free:
        found = scheme.values(A, **arguments)
    elif all(name in arguments for name in scheme.free):
        scheme.check(A, scheme.rules.chosen, arguments)
        found = scheme.values(A, **arguments)
    else:
        arguments, found = reduce(_better, candidates(A, scheme, arguments))
        values = values | {name: arguments[name] for name in scheme.free}
        values = {name: values[name] for name in plan(scheme, tuple(values)).order or values}
    g, F, Z, S = instance.values(A, found)
    # In the exact algebra, the fields are numbers, as their types say.
    K, t, L, trusted = system.K, system.t_users, system.L, scheme.trusted
    return Result(scheme.name, values, g, K, L, F, Z, S, t, A.notes, system, trusted)  # type: ignore[arg-type]


def not_counts(result: Result) -> str:
    """Why a formula's values cannot describe an array at all, or nothing."""
    for name in ("F", "Z", "S"):
        value = getattr(result, name)
        is_vast = isinstance(value, Magnitude) and value.log10 > MAX_DIGITS - 1
        if type(value) is not int and not is_vast:
            return f"{name} = {short(value)} is not an exact whole number"
    if not isinstance(result.g, int | Fraction):
        return f"g = {short(result.g)} is not an exact number"
    if result.g <= 0 or result.F <= 0:
        return f"g = {short(result.g)} and F = {short(result.F)} are not both positive"
    return ""


def all_faults(scheme: Scheme, result: Result) -> dict[str, str]:
    """`faults`, and each ratio that the scheme's file states twice with two values."""
    found, A = faults(result), Exact()
    if scheme.restated:
        arguments = set_up(A, scheme, result.parameters).arguments
        for name, stated, counted in scheme.stated_twice(A, arguments):
            if stated != counted:
                quotient = f"{dict(scheme.restated)[name]}/F = {short(counted)}"
                found.setdefault(RESTATED[name], f"{quotient}, but {name} = {short(stated)}")
    return found


def with_reported_values(result: Result) -> Result:
    for name in ("g", "F", "Z", "S"):
        setattr(result, name, as_reported(getattr(result, name)))
    return result


def check_limits(scheme: Scheme, values: Scope) -> None:
    """A Λ that follows from the other parameters has the limits of one that is given."""
    if "r" in values and "Lambda" in derivable(scheme.rules.fixed, values):
        Lambda = scheme.rules.fixed["Lambda"].run(Exact(), values.copy())
        check_limit("Lambda", Lambda)
        check_side(as_integer(Lambda), as_integer(values["r"]))


def evaluate_point(
    scheme: Scheme, values: Scope, A: Exact | None = None, network: Network | None = None
) -> Result:
    """Evaluate at a point whose names are canonical and whose values are within the limits."""
    if "Lambda" not in values:
        check_limits(scheme, values)
    A = A or Exact()
    result = solve(A, scheme, values, network)
    if scheme.trusted:
        return result if result.F < SMALL and result.S < SMALL else with_reported_values(result)
    result.g, result.notes = recognised(A, result.g, "g"), A.notes  # type: ignore[assignment]
    if problem := not_counts(with_reported_values(result)):
        where = f"{scheme.source or scheme.name}, at {assignments(result.parameters)}"
        raise InputError(f"{where}: {problem}.")
    found = all_faults(scheme, result)
    result.consistent = not found
    result.notes += tuple(f"No array has these values: {fault}." for fault in found.values())
    return result


def best_of(scheme: Scheme, fits: Fits, network: Network | None = None) -> Result:
    """The result with the highest g, then the lowest F. It knows if the hunt was cut short."""
    results = (evaluate_point(scheme, member, None, network) for member in fits.members)
    best = min(results, key=lambda result: (-result.g, result.F))
    if fits.gap:
        best.complete, best.notes = False, (*best.notes, cut_short(scheme.title, fits.gap))
    return best


class Working(NamedTuple):
    parts: dict[str, Value | str]
    items: list[tuple[knapsack.Items, Value]]
    """The knapsack's classes, each with its count."""


def explain(result: Result) -> Working:
    """The named parts, the case and the selection behind a result."""
    scheme, A = registry.find(result.scheme), Exact()
    A.working = {}
    items = []
    if scheme.selection:
        b, counts = scheme.selection(A, **result.parameters)
        Lambda, r, t = (result.parameters[name] for name in NETWORK[:3])
        items = list(zip(knapsack.classes(A, Lambda, r, t, b), counts))
    solve(A, scheme, result.parameters)
    A.working.pop(USERS_SHARE, None)  # a result has it already
    parts = {k: v if isinstance(v, str) else as_reported(v) for k, v in A.working.items()}
    return Working(dict(parts), items)
