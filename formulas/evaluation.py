"""Evaluating a scheme: complete the parameters, check the conditions, make the free choices."""

from collections.abc import Collection, Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from ..base.errors import InputError, NotApplicable, listed
from ..base.notation import assignments, letter, short
from .algebra.exact import MAX_DIGITS, SMALL, Exact, Value, as_reported
from .algebra.magnitude import Magnitude
from .inputs.expressions import Scope
from .inputs.parameters import (
    COMMON,
    LIMITS,
    MAX_SIDE,
    NETWORK,
    USERS,
    check_side,
    parameter_value,
    users,
)
from .inputs.points import Points, Sweep
from .inputs.reading import Reading, warnings_of
from .registry import find
from .result import Result, faults
from .scheme import BuiltIn, Scheme
from .schemes import knapsack


def accepted(scheme: Scheme) -> list[str]:
    """The parameters that a scheme can be given."""
    return [name for name in COMMON if name != "K" or not scheme.on_network] + list(scheme.own)


def refuse_K(scheme: Scheme, names: Collection[str]) -> None:
    if scheme.on_network and ("K" in names or "k" in names):
        raise InputError(f"{scheme.title} is defined on a network: give Lambda and r, not K.")


def sweep_for(scheme: Scheme, given: dict[str, Any]) -> Sweep:
    refuse_K(scheme, given)
    return Sweep(given, accepted(scheme), scheme.rules.fixed)


def derivable(scheme: Scheme, names: Collection[str]) -> list[str]:
    """The parameters left out that the others fix."""
    fixed = scheme.rules.fixed
    return [name for name in fixed if name not in names and fixed[name].names <= set(names)]


class Plan(NamedTuple):
    """What to do with one set of parameter names."""

    derive: list[str]
    order: tuple[str, ...] | None
    """The names in their usual order, if they were given in another."""
    convert: bool
    """Whether a network stands for K and Table I's t."""
    choose: bool


@lru_cache(maxsize=1024)
def plan(scheme: Scheme, names: tuple[str, ...]) -> Plan:
    derive = derivable(scheme, names)
    present = {*names, *derive}
    network = scheme.on_network or bool({"Lambda", "r"} & present)
    needed = [*(NETWORK if network else USERS), *(n for n in scheme.own if n not in scheme.free)]
    if missing := [name for name in needed if name not in present]:
        either = [name for name in missing if name in scheme.rules.fixed]
        if len(either) > 1:
            missing = [listed(either, "or"), *(name for name in missing if name not in either)]
        missing = ["K (or Lambda and r)" if name == "K" else name for name in missing]
        raise InputError(f"{scheme.title} needs a value for {listed(missing)}.")
    order = (*needed, *(name for name in scheme.free if name in present))
    choose = not present.issuperset(scheme.free)
    return Plan(derive, None if order == names else order, network != scheme.on_network, choose)


def prepare(A: Exact, scheme: Scheme, values: Scope, steps: Plan) -> tuple[Scope, Scope]:
    """The parameters as shown and as the formula takes them, once the general conditions hold."""
    for name in steps.derive:
        values = values | {name: scheme.rules.fixed[name].run(A, values.copy())}
    if steps.order:
        values = {name: values[name] for name in steps.order}
    for name in ("Lambda", "r", "K", "t", "L"):
        if name in values and values[name] < 1:
            needs = f"{scheme.title} needs {letter(name)} ≥ 1"
            raise NotApplicable(f"{needs}, but {letter(name)} = {short(values[name])}.", needs)
    inner = values
    if steps.convert:
        inner = values.copy()
        inner["K"], inner["t"] = users(A, inner.pop("Lambda"), inner.pop("r"), inner["t"])
    try:
        if steps.convert or not isinstance(scheme, BuiltIn):  # a built-in's own conditions say this
            _check_room(scheme, values)
        scheme.check(A, scheme.rules.general, inner)
    except NotApplicable as error:
        if not steps.convert or inner["t"] == inner["K"] or "t" not in error.requirement.split():
            raise
        counted = f"Here t counts users: K = {short(inner['K'])}, t = {short(inner['t'])}."
        raise NotApplicable(f"{error} {counted}", error.requirement) from None
    return values, inner


def _check_room(scheme: Scheme, values: Scope) -> None:
    """Refuse a system in which the users already hold everything."""
    if "K" in values and values["t"] >= values["K"]:
        needs, seen = "t < K", f"t = {short(values['t'])} and K = {short(values['K'])}"
    elif "Lambda" in values and (used := values["r"] + values["t"]) > values["Lambda"]:
        needs, seen = "r + t ≤ Λ", f"r + t = {short(used)} and Λ = {short(values['Lambda'])}"
    else:
        return
    needs = f"{scheme.title} needs {needs}"
    raise NotApplicable(f"{needs}, but {seen}.", needs)


def choose(A: Exact, scheme: Scheme, candidates: Iterable[Scope]) -> tuple[Scope, Value]:
    """The candidate with the highest g, then the lowest F, then the first; and its values."""
    best: Value = None
    refusal = None
    for values in candidates:
        try:
            scheme.check(A, scheme.rules.chosen, values)
            found = scheme.formula(A, **values)
        except NotApplicable as error:
            refusal = refusal or error
            continue
        if best is None or found[0] > best[0] or (found[0] == best[0] and found[1] < best[1]):
            chosen, best = values, found
    if best is None:
        raise refusal or NotApplicable(f"{scheme.title} has no value of {listed(scheme.free)}.")
    return chosen, best


def solve(A: Exact, scheme: Scheme, values: Scope) -> Result:
    """The values in any algebra that can decide comparisons. No limits apply here."""
    steps = plan(scheme, tuple(values))
    values, inner = prepare(A, scheme, values, steps)
    if steps.choose:
        inner, found = choose(A, scheme, scheme.shortlist(A, inner))
        values = values.copy()
        for name in scheme.free:
            values.pop(name, None)  # so that the choices come last, in their own order
            values[name] = inner[name]
    else:
        if scheme.free:
            scheme.check(A, scheme.rules.chosen, inner)
        found = scheme.formula(A, **inner)
    if scheme.on_network:
        K, t_users = users(A, inner["Lambda"], inner["r"], inner["t"])
    else:
        K, t_users = inner["K"], inner["t"]
    g, F, Z, S = found
    return Result(scheme.name, values, g, K, inner["L"], F, Z, S, t_users, A.notes)


def not_counts(result: Result) -> str:
    """Why a formula's values cannot describe an array at all, or nothing."""
    for name in ("F", "Z", "S"):
        value = getattr(result, name)
        if type(value) is not int and not (
            isinstance(value, Magnitude) and value.log10 > MAX_DIGITS - 1
        ):
            return f"{name} = {short(value)} is not an exact whole number"
    if not isinstance(result.g, int | Fraction):
        return f"g = {short(result.g)} is not an exact number"
    if result.g <= 0 or result.F <= 0:
        return f"g = {short(result.g)} and F = {short(result.F)} are not both positive"
    return ""


def with_reported_values(result: Result) -> Result:
    result.g, result.F, result.Z, result.S = map(
        as_reported, (result.g, result.F, result.Z, result.S)
    )
    return result


def evaluate_point(scheme: Scheme, values: Scope) -> Result:
    """Evaluate at a point whose names are canonical and whose values are within the limits."""
    if "Lambda" not in values and "r" in values and "Lambda" in derivable(scheme, values):
        Lambda = parameter_value(
            "Lambda", max(0, scheme.rules.fixed["Lambda"].run(Exact(), values.copy()))
        )
        check_side(Lambda, values["r"])
    result = solve(Exact(), scheme, values)
    if isinstance(scheme, BuiltIn):
        return result if result.F < SMALL and result.S < SMALL else with_reported_values(result)
    if problem := not_counts(with_reported_values(result)):
        where = f"{scheme.source or scheme.name}, at {assignments(result.parameters)}"
        raise InputError(f"{where}: {problem}.")
    found = faults(result.K, result.L, result.t_users, result.g, result.F, result.Z, result.S)
    result.notes += tuple(f"No array has these values: {fault}." for fault in found.values())
    return result


def evaluate_only(scheme: Scheme, points: Points) -> Result:
    """Evaluate at a reading's one point, and pass its notes on."""
    result = evaluate_point(scheme, points.only())
    result.notes += tuple(points.notes)
    return result


@lru_cache(maxsize=1024)
def _plain_limits(scheme: Scheme, names: tuple[str, ...]) -> tuple[int, ...]:
    """Bounds under which plain integers with these names need no reading or further check."""
    allowed = (
        set(accepted(scheme)) - {"M/N", "counts"} - ({"Lambda", "r"} if "K" in names else set())
    )
    if warnings_of(scheme):
        allowed = set()
    limits = LIMITS | {"r": MAX_SIDE}
    return tuple(limits.get(name, SMALL) if name in allowed else -1 for name in names)


def evaluate(scheme: str | Scheme, /, **parameters: Any) -> Result:
    """A scheme's g, K, F, Z and S, exactly.

    A value is an integer or an expression (``L="threshold"``). A free choice left out is made for
    the highest g, then the lowest F. Raises `NotApplicable` if a condition fails, and `InputError`
    for other bad input.

    >>> evaluate("cor2", Lambda=6, r=2, t=2, L=5).F
    105
    """
    found = find(scheme)
    for value, limit in zip(parameters.values(), _plain_limits(found, tuple(parameters))):
        if type(value) is not int or not 0 <= value <= limit:
            return evaluate_only(found, Points(Reading(parameters, [found])))
    return evaluate_point(found, parameters)


class Working(NamedTuple):
    parts: dict[str, Value]
    items: list[tuple[knapsack.Items, int]]
    """The knapsack's classes, each with its count."""


def explain(result: Result) -> Working:
    """The named parts, the case and the selection behind a result."""
    scheme, A = find(result.scheme), Exact()
    A.working = {}
    items = []
    if isinstance(scheme, BuiltIn) and scheme.selection:
        b, counts = scheme.selection(A, **result.parameters)
        Lambda, r, t = (result.parameters[name] for name in NETWORK[:3])
        items = list(zip(knapsack.classes(A, Lambda, r, t, b), counts))
    solve(A, scheme, result.parameters)
    return Working({name: as_reported(value) for name, value in A.working.items()}, items)
