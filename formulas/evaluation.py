"""Evaluating a scheme: complete the parameters, check the conditions, make the free choices."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..base.errors import InputError, NotApplicable, listed
from ..base.notation import assignments, letter, short
from .algebra.exact import MAX_DIGITS, SMALL, Exact, as_reported
from .algebra.interface import Algebra, Value, Values, as_integer, is_symbolic
from .algebra.magnitude import Magnitude
from .inputs.expressions import Scope
from .inputs.parameters import (
    COMMON,
    LIMITS,
    MAX_SIDE,
    MEMORY,
    NETWORK,
    USERS,
    check_limit,
    check_side,
    users,
)
from .inputs.points import Points
from .inputs.reading import Reading, derivable, warnings_of
from .registry import find
from .result import Result, faults
from .scheme import Condition, Scheme
from .schemes import knapsack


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
    derive = derivable(scheme.rules.fixed, names)
    present = {*names, *derive}
    network = scheme.on_network or bool({"Lambda", "r"} & present)
    needed = [*(NETWORK if network else USERS), *(n for n in scheme.own if n not in scheme.free)]
    missing = [name for name in needed if name not in present]
    if missing:
        either = [name for name in missing if name in scheme.rules.fixed]
        if len(either) > 1:
            missing = [listed(either, "or"), *(name for name in missing if name not in either)]
        missing = ["K (or Lambda and r)" if name == "K" else name for name in missing]
        raise InputError(f"{scheme.title} needs a value for {listed(missing)}.")
    order = (*needed, *(name for name in scheme.free if name in present))
    choose = not present.issuperset(scheme.free)
    return Plan(derive, None if order == names else order, network != scheme.on_network, choose)


def prepare(A: Algebra, scheme: Scheme, values: Scope, steps: Plan) -> tuple[Scope, Scope]:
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
    if steps.convert or not scheme.implies_room:
        _check_room(scheme, values)
    scope = inner.copy()  # the conditions keep their parts in it
    unmet = scheme.unmet(A, scheme.rules.general, scope)
    if unmet:
        raise _refusal(A, scheme, unmet, scope, converted=steps.convert)
    return values, inner


def _refusal(
    A: Algebra, scheme: Scheme, unmet: Condition, scope: Scope, *, converted: bool
) -> NotApplicable:
    """The failed condition, with what t means in it and the way on."""
    error, uses = unmet.refusal(scheme.title, A, scope), unmet.expression.names
    if scheme.on_network or any(is_symbolic(scope[name]) for name in USERS):
        return error
    K, t, L = (as_integer(scope[name]) for name in USERS)
    sentences = [str(error)]
    if converted and "t" in uses:
        sentences.append(f"Here t counts users: K = {short(K)}, t = {short(t)}.")
    if "L" in uses and 0 < K - t < L:
        fewer = {name: scope[name] for name in scope if name in (*USERS, *scheme.own)}
        if scheme.meets(A, scheme.rules.general, fewer | {"L": K - t}):
            words = f"L={short(K - t)}" if converted else "L=K-t"
            sentences.append(f"There are antennas to spare: give {words}.")
    return NotApplicable(" ".join(sentences), error.requirement)


def _check_room(scheme: Scheme, values: Scope) -> None:
    """Refuse a system in which the users already hold everything."""
    if "K" in values and values["t"] >= values["K"]:
        needs, seen = "t < K", f"t = {short(values['t'])} and K = {short(values['K'])}"
    elif "Lambda" in values and values["r"] + values["t"] > values["Lambda"]:
        used = values["r"] + values["t"]
        needs, seen = "r + t ≤ Λ", f"r + t = {short(used)} and Λ = {short(values['Lambda'])}"
    else:
        return
    needs = f"{scheme.title} needs {needs}"
    raise NotApplicable(f"{needs}, but {seen}.", needs)


def choose(A: Algebra, scheme: Scheme, candidates: Iterable[Scope]) -> tuple[Scope, Values]:
    """The candidate with the highest g, then the lowest F, then the first; and its values."""
    best: Values | None = None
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


def solve(A: Algebra, scheme: Scheme, values: Scope) -> Result:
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
    try:
        g, F, Z, S = found
    except (TypeError, ValueError):
        raise InputError(f"The formula of {scheme.title} must return g, F, Z and S.") from None
    # The fields hold numbers, as their types say, where the algebra is exact.
    return Result(scheme.name, values, g, K, inner["L"], F, Z, S, t_users, A.notes)  # type: ignore[arg-type]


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
    result = solve(A or Exact(), scheme, values)
    if scheme.trusted:
        return result if result.F < SMALL and result.S < SMALL else with_reported_values(result)
    problem = not_counts(with_reported_values(result))
    if problem:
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
    plain = {*COMMON, *scheme.own} - {MEMORY, *scheme.tuple_parameters}
    if scheme.on_network or {"Lambda", "r"} & set(names):
        plain.remove("K")
    if warnings_of(scheme):
        plain.clear()
    limits = LIMITS | {"r": MAX_SIDE}
    return tuple(limits.get(name, SMALL) if name in plain else -1 for name in names)


def evaluate(scheme: str | Scheme, /, **parameters: object) -> Result:
    """A scheme's g, K, F, Z and S, exactly.

    Args:
        scheme: A name, such as ``"cor2"``, or a `Scheme`.
        **parameters: Lambda, r, t and L, or for a baseline K, t and L, with ``memory_ratio`` in
            place of t if you like; and any free choice. A value is a number of Python, numpy or
            sympy, or text as on the command line (``L="threshold"``). A free choice that is left
            out is made for the highest g, then the lowest F.

    Returns:
        The `Result`. Its ``notes`` say if a value was taken for anything but its plain meaning.

    Raises:
        NotApplicable: If one of the scheme's conditions fails.
        InputError: For any other input that cannot be used.

    >>> evaluate("cor2", Lambda=6, r=2, t=2, L=5).F
    105
    """
    found = find(scheme)
    for value, limit in zip(parameters.values(), _plain_limits(found, tuple(parameters))):
        if type(value) is not int or not 0 <= value <= limit:
            return evaluate_only(found, Points(Reading(parameters, [found])))
    return evaluate_point(found, parameters)  # type: ignore[arg-type]  # each is an int


class Working(NamedTuple):
    parts: dict[str, Value | str]
    items: list[tuple[knapsack.Items, Value]]
    """The knapsack's classes, each with its count."""


def explain(result: Result) -> Working:
    """The named parts, the case and the selection behind a result."""
    scheme, A = find(result.scheme), Exact()
    A.working = {}
    items = []
    if scheme.selection:
        b, counts = scheme.selection(A, **result.parameters)
        Lambda, r, t = (result.parameters[name] for name in NETWORK[:3])
        items = list(zip(knapsack.classes(A, Lambda, r, t, b), counts))
    solve(A, scheme, result.parameters)
    parts = {k: v if isinstance(v, str) else as_reported(v) for k, v in A.working.items()}
    return Working(dict(parts), items)
