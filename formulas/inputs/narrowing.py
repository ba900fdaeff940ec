"""K, t and M/N beside a family's parameters: they must agree, and they narrow what is left out."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, cast

from ...base.errors import InputError, NotApplicable, TooLarge, listed
from ...base.notation import assignments, letter, short
from .. import hunts, instances, memory_ratio
from ..algebra.exact import Exact
from ..algebra.interface import Value, as_integer
from ..evaluation import best_of
from ..families import Family, none_found
from ..frames import Fits
from ..language.expressions import Expression, Scope
from ..language.values import Item
from ..parameters import GROUPS, MEMORY
from ..rules import with_derived
from ..scheme import Scheme
from ..system import System
from .reading import Reading

MAX_USERS = 1000
"""If K is neither given nor follows from what is, members are sought up to this many users."""


class Narrowed(NamedTuple):
    points: list[Scope]
    """The point, completed once for each system that fits it."""
    refusal: str = ""
    """Why there is none."""
    gap: str = ""
    """Why some may have been missed."""
    note: str = ""


def _values(A: Exact, system: System) -> Scope:
    return {"K": system.K, "t": system.t_users, MEMORY: system.memory_ratio(A)}


def require_agreement(A: Exact, reading: Reading, point: Scope) -> None:
    """Where parameters are open, that K, t and M/N agree is one more condition on them."""
    own = _values(A, reading.system(A, point)) if reading.beside else {}
    for name in reading.beside:
        if not A.granted(A.eq(own[name], point[name])):
            needs = f"the family's parameters must give {reading.quoted(name)}"
            raise NotApplicable(_disagreement(A, reading, name, own[name]), needs)


def _disagreement(A: Exact, reading: Reading, name: str, value: Value) -> str:
    title, what = cast(Scheme, reading.lead).title, "KM/N" if name == "t" else name
    return (
        f"The parameters of {title} give {what} = {A.text(value)}, unlike {reading.quoted(name)}."
    )


def _has_ratio(item: Item, ratio: Fraction, point: Scope, *, roughly: bool) -> bool:
    def value(end: Expression) -> Fraction:
        return memory_ratio.as_ratio(end.run(Exact(), point.copy()))

    if isinstance(item, Expression):
        is_near = abs(ratio - value(item)) <= memory_ratio.TOLERANCE * value(item)
        is_rounded = roughly and is_near and memory_ratio.is_written_as(ratio, item.text)
        return ratio == value(item) or is_rounded
    low, high, step, unit = item.map(value)
    offset = ratio - (0 if unit else low or 0)
    is_a_step = not (unit or step) or not offset % (unit or step or 1)
    return (low or 0) <= ratio <= (1 if high is None else high) and is_a_step


def _differing(reading: Reading, own: Scope, point: Scope, *, roughly: bool = True) -> str:
    """The first of K, t and M/N in which a system differs from what was given, or else nothing."""
    for name in reading.beside:
        if name != MEMORY and own[name] != point[name]:
            return name
    ratio, items = Fraction(cast(int, own[MEMORY])), reading.items.get(MEMORY, [])
    agrees = not items or any(_has_ratio(x, ratio, point, roughly=roughly) for x in items)
    return "" if agrees else MEMORY


def _members(lead: Scheme, point: Scope, given: Scope) -> Fits:
    """The members that have the given values and, if it is given too, the point's K."""
    A, frame = Exact(), cast(Family, lead.frame)
    given = with_derived(A, lead.rules.fixed, given)
    whole = System(point.get("K", given.get(GROUPS, 1)), 0, 0)
    one, known = instances.one_group(A, lead, whole, given)
    known = {name: x for name, x in known.items() if name != "K"}
    if "K" in point:
        found = frame.hunt(as_integer(one.K), known)
    elif frame.K.names <= known.keys():
        found = frame.hunt(as_integer(frame.users(A, known), "K"), known)
    else:
        found = hunts.up_to(MAX_USERS, lead.rules, frame.K, known)
        found = found._replace(gap=found.gap or f"no K above {MAX_USERS:,} was tried")
    return Fits([x | given for members in found.members.values() for x in members], found.gap)


def narrowed(reading: Reading, point: Scope) -> Narrowed:
    """A point of the lead's parameters, checked against K, t and M/N, or completed by them."""
    lead, A = cast(Scheme, reading.lead), Exact()
    given, gap = reading.handed(lead, point), ""
    try:
        systems = {reading.system(A, point): [given]}
    except (NotApplicable, TooLarge):  # the family's row gives the reason
        return Narrowed([point])
    except InputError:
        if "L" not in (*given, *lead.rules.fixed) or given.keys() >= {*lead.own}:
            raise
        (members, gap), systems = _members(lead, point, given), {}
        for member in members:
            systems.setdefault(instances.system_of(Exact(), lead, member), []).append(member)
    values = {system: _values(A, system) for system in systems}
    exact, rough = (
        [x for x in systems if not _differing(reading, values[x], point, roughly=roughly)]
        for roughly in (False, True)
    )
    is_swept = reading.is_swept(MEMORY) or reading.purpose.small
    fitting = rough if is_swept else exact or rough
    if not fitting:
        return Narrowed([], _absence(reading, given, point, list(values.values()), gap), gap)
    points = [
        point
        | (best_of(lead, Fits(systems[x])).parameters if systems[x] != [given] else {})
        | ({MEMORY: values[x][MEMORY]} if MEMORY in reading.beside else {})
        for x in fitting
    ]
    if points[1:] and not is_swept:
        first, second = (
            {k: x for k, x in each.items() if k in lead.own and k not in given}
            for each in points[:2]
        )
        raise InputError(
            f"More than one system of {lead.title} fits, such as {assignments(first)} and "
            f"{assignments(second)}. Give {listed(map(letter, first))}, or both K and an exact M/N."
        )
    rounded = [values[x][MEMORY] for x in fitting if x not in exact]
    note = rounded and memory_ratio.meaning_note(reading.typed[MEMORY], cast(Fraction, rounded[0]))
    return Narrowed(points, "", gap, note or "")


def _absence(reading: Reading, given: Scope, point: Scope, found: Sequence[Scope], gap: str) -> str:
    lead = cast(Scheme, reading.lead)
    if len(found) == 1 and given.keys() >= {*lead.describing} and not gap:
        name = _differing(reading, found[0], point)
        return _disagreement(Exact(), reading, name, found[0][name])
    sought = [
        f"{x} = {short(point[x])}" if x in point else reading.quoted(x)
        for x in reading.beside or ["K"]
    ]
    where = listed(sought) + (f" with {assignments(given)}" if given else "")
    return str(none_found(lead.title, where, gap))
