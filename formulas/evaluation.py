"""Evaluating a scheme: complete the parameters, check the conditions, make the free choices."""

from collections.abc import Collection, Iterator
from fractions import Fraction
from functools import lru_cache, reduce
from typing import NamedTuple

from ..base.errors import InputError, NotApplicable, listed
from ..base.notation import assignments, short
from . import registry
from .algebra.exact import MAX_DIGITS, SMALL, Exact, as_reported
from .algebra.interface import Algebra, Value, Values, as_integer, is_symbolic
from .algebra.magnitude import Magnitude
from .conditions import Condition
from .families import recognised
from .frames import OWN_CACHES, Frame, equal_groups, frame_of
from .language.expressions import Scope
from .parameters import GROUPS, NETWORK, check_limit, check_side
from .result import Result, faults
from .scheme import Scheme, derivable
from .schemes import knapsack
from .system import System

SPARE_ANTENNAS = "There are antennas to spare"


class Plan(NamedTuple):
    """What a scheme does with one set of parameter names."""

    frame: Frame
    """The frame that the names belong to, which need not be the scheme's."""
    derive: list[str]
    """The parameters that are left out, and follow from the others."""
    order: tuple[str, ...] | None
    """The names in their usual order, if they were given in another."""
    choose: bool
    """Whether a free choice is left to be made."""
    grouped: bool
    """Whether the users are served in groups."""


def frame_for(scheme: Scheme, names: Collection[str]) -> Frame:
    """The frame of the parameters that a scheme is evaluated at. A family takes only its own."""
    return scheme.frame if scheme.is_family else frame_of(names, [scheme.frame])


@lru_cache(maxsize=1024)
def plan(scheme: Scheme, names: tuple[str, ...]) -> Plan:
    """Raises `InputError` if a parameter is missing."""
    derive = derivable(scheme.rules.fixed, names)
    present = {*names, *derive}
    frame = frame_for(scheme, present)
    if not scheme.frame.follows_from(frame):
        raise NotApplicable(f"{scheme.title} needs a network: give Lambda and r in place of K.")
    own = (name for name in scheme.own if name not in scheme.free)
    needed = list(dict.fromkeys([*frame.names, *own]))
    missing = [name for name in needed if name not in present]
    if missing:
        either = [name for name in missing if name in scheme.rules.fixed]
        if len(either) > 1:
            missing = [listed(either, "or"), *(name for name in missing if name not in either)]
        if scheme.is_family:
            missing = [name for name in missing if name not in scheme.rules.fixed] or missing
            hint = "Give its own parameters, or else K, M/N and L."
            raise InputError(f"{scheme.title} needs a value for {listed(missing)}. {hint}")
        missing = ["K (or Lambda and r)" if name == "K" else name for name in missing]
        raise InputError(f"{scheme.title} needs a value for {listed(missing)}.")
    grouped = scheme.takes_groups and GROUPS in present
    order = (*needed, *(name for name in scheme.free if name in present), *[GROUPS] * grouped)
    if scheme.is_family:
        order = tuple(sorted(order, key=[*scheme.parameters, *order].index))
    choose = not present >= set(scheme.free)
    return Plan(frame, derive, None if order == names else order, choose, grouped)


def prepare(A: Algebra, scheme: Scheme, values: Scope, steps: Plan) -> tuple[Scope, Scope, System]:
    """The parameters as they are shown, those that the formula takes, and the system.

    Raises `NotApplicable` if a condition fails that does not involve a free choice.
    """
    frame = steps.frame
    for name in steps.derive:
        values = values | {name: scheme.rules.fixed[name].run(A, values.copy())}
        if name == "L" and isinstance(values[name], Fraction | Magnitude):
            raise NotApplicable(f"{scheme.title} needs a whole L, but L = {short(values[name])}.")
    if steps.order:
        values = {name: values[name] for name in steps.order}
    scheme.require_positive(values, (*frame.positive, GROUPS) if steps.grouped else frame.positive)
    inner, system = values, frame.system(A, values)
    if frame is not scheme.frame or steps.grouped:
        system = system._replace(shared=False, groups=values[GROUPS] if steps.grouped else 1)
        if steps.grouped and not scheme.is_family:
            scheme.check(
                A, equal_groups(), OWN_CACHES.parameters(system, {}) | {GROUPS: system.groups}
            )
        inner = scheme.on(A, system, values)
    if inner is not values or not scheme.implies_room:
        scheme.check(A, frame.room, values)
    scope = inner.copy()
    unmet = scheme.unmet(A, scheme.rules.general, scope)
    if unmet:
        raise _refusal(A, scheme, unmet, scope, system)
    return values, inner, system


def _refusal(
    A: Algebra, scheme: Scheme, unmet: Condition, scope: Scope, system: System
) -> NotApplicable:
    """The failed condition. For a baseline, it adds what t means and whether a lower L would do."""
    error, uses = unmet.refusal(scheme.title, A, scope), unmet.expression.names
    K, t, L, *_ = system.one_group(A)
    if scheme.frame is not OWN_CACHES or any(map(is_symbolic, (K, t, L))):
        return error
    sentences = [str(error)]
    if system.K != K:
        sentences.append(f"Each of the groups has K = {short(K)} and t = {short(t)}.")
    elif system.network and "t" in uses:
        sentences.append(f"Here t counts users: K = {short(K)}, t = {short(t)}.")
    fewer = scheme.on(A, system._replace(L=K - t), scope)
    if "L" in uses and 0 < K - t < L and scheme.meets(A, scheme.rules.general, fewer):
        words = f"L={short(K - t)}" if system.network or system.K != K else "L=K-t"
        sentences.append(f"{SPARE_ANTENNAS}: give {words}.")
    return NotApplicable(" ".join(sentences), error.requirement)


def candidates(A: Algebra, scheme: Scheme, inner: Scope) -> Iterator[tuple[Scope, Values]]:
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


def solve(A: Algebra, scheme: Scheme, values: Scope) -> Result:
    """The values in any algebra that can decide comparisons. No limits apply here."""
    steps = plan(scheme, tuple(values))
    values, inner, system = prepare(A, scheme, values, steps)
    if steps.choose:
        inner, found = reduce(_better, candidates(A, scheme, inner))
        values = values | {name: inner[name] for name in scheme.free}
        values = {name: values[name] for name in plan(scheme, tuple(values)).order or values}
    else:
        if scheme.free:
            scheme.check(A, scheme.rules.chosen, inner)
        found = scheme.values(A, **inner)
    try:
        g, F, Z, S = found
    except (TypeError, ValueError):
        raise InputError(f"The formula of {scheme.title} must return g, F, Z and S.") from None
    if steps.grouped:  # each group has symbols of its own
        S = A.times(S, system.groups)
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


def with_reported_values(result: Result) -> Result:
    for name in ("g", "F", "Z", "S"):
        setattr(result, name, as_reported(getattr(result, name)))
    return result


def check_limits(scheme: Scheme, values: Scope) -> None:
    """A Λ that follows from the other parameters has the limits of one that is given."""
    if (
        "Lambda" not in values
        and "r" in values
        and "Lambda" in derivable(scheme.rules.fixed, values)
    ):
        Lambda = scheme.rules.fixed["Lambda"].run(Exact(), values.copy())
        check_limit("Lambda", Lambda)
        check_side(as_integer(Lambda), as_integer(values["r"]))


def evaluate_point(scheme: Scheme, values: Scope, A: Algebra | None = None) -> Result:
    """Evaluate at a point whose names are canonical and whose values are within the limits."""
    if "Lambda" not in values:
        check_limits(scheme, values)
    A = A or Exact()
    result = solve(A, scheme, values)
    if scheme.trusted:
        return result if result.F < SMALL and result.S < SMALL else with_reported_values(result)
    result.g, result.notes = recognised(A, result.g, "g"), A.notes  # type: ignore[assignment]
    problem = not_counts(with_reported_values(result))
    if problem:
        where = f"{scheme.source or scheme.name}, at {assignments(result.parameters)}"
        raise InputError(f"{where}: {problem}.")
    found = faults(result)
    result.consistent = not found
    result.notes += tuple(f"No array has these values: {fault}." for fault in found.values())
    return result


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
    parts = {k: v if isinstance(v, str) else as_reported(v) for k, v in A.working.items()}
    return Working(dict(parts), items)
