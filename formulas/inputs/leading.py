"""The reading in which a family's own parameters describe the system. That family is the lead.

K, t and M/N may stand beside them. They must agree, and they narrow the hunt for those left out.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property
from typing import cast

from ...base.errors import InputError, NotApplicable, TooLarge, listed
from ...base.notation import assignments, letter, short
from .. import hunts, instances, memory_ratio
from ..algebra.exact import Exact
from ..algebra.interface import Value, as_integer
from ..evaluation import best_of
from ..families import Family, cut_short, none_found
from ..frames import Fits
from ..language.expressions import Computed, Expression, Scope
from ..parameters import GROUPS, MEMORY
from ..rules import with_derived
from ..scheme import Scheme
from ..system import System
from . import owners
from .meanings import Narrowed, Reading

MAX_USERS = 1000
"""If K is neither given nor follows from what is, members are sought up to this many users."""


def _values(A: Exact, system: System) -> Scope:
    return {"K": system.K, "t": system.t_users, MEMORY: system.memory_ratio(A)}


@dataclass(frozen=True, eq=False, kw_only=True)
class _Led(Reading):
    lead: Scheme

    @property
    def frame(self) -> Family:
        return cast(Family, self.lead.frame)

    @property
    def described(self) -> str:
        return f"the parameters of {self.lead.title}"

    @cached_property
    def beside(self) -> list[str]:
        own = (*self.frame.names, *self.frame.own)
        return [name for name in ("K", "t", MEMORY) if name in self.typed and name not in own]

    @cached_property
    def narrows(self) -> bool:
        left_out = {*self.lead.describing} - {*self.texts, *self.unshared}
        return not self.open and bool(self.beside or (left_out and "K" in self.typed))

    @cached_property
    def fixed(self) -> dict[str, Expression]:
        """A built-in family has L = 1 only by default, so L may stay open, or run over values."""
        rules = {} if self.purpose.fills and self.lead.trusted else self.lead.rules.fixed
        return {name: rule for name, rule in rules.items() if name not in self.unshared}

    @cached_property
    def words(self) -> Mapping[str, Expression]:
        def K(A: Exact, scope: Scope) -> Value:
            given = dict.fromkeys(self.frame.names, 1) | scope  # K does not use those left out
            return instances.set_up(A, self.lead, given).users(A)

        groups = [GROUPS] * (GROUPS in (*self.typed, self.grown))
        names = [*self.frame.names, *groups]
        words = [
            Computed("KM/N", names, lambda A, x: self.system(A, x).t_users),
            Computed(MEMORY, names, lambda A, x: self.system(A, x).memory_ratio(A)),
            Computed("K", [*self.frame.K.names, *groups], K),
        ]
        return {x.name: x for x in words if x.name != "K" or "K" not in (*names, *self.beside)}

    def is_direct(self, scheme: Scheme) -> bool:
        return scheme is self.lead

    def shown(self, scheme: Scheme, point: Scope) -> Scope:
        return self.handed(scheme, point)

    def system(self, A: Exact, point: Scope) -> System:
        return instances.system_of(A, self.lead, self.handed(self.lead, point))

    def require_one_system(self) -> None:
        first, *others = (each for each in self.asked if each.scheme is self.lead)
        if others:
            raise InputError(
                f"{first} and {others[0]} need not describe one system. Sweep the parameter "
                "instead, or give K, M/N and L."
            )
        if not owners.system_settings(first).items() <= self.typed.items():
            raise InputError(f"{first} is not on the system that the parameters give.")

    def _on_sharing(self) -> Iterator[str]:
        if self.schemes[1:]:
            others = "The other schemes take its K, M/N and L."
            yield f"The parameters are those of {self.lead.title}. {others}"

    def require_agreement(self, A: Exact, point: Scope) -> None:
        own = _values(A, self.system(A, point)) if self.beside else {}
        for name in self.beside:
            if not A.granted(A.eq(own[name], point[name])):
                needs = f"{self.described} must give {self.quoted(name)}"
                raise NotApplicable(self._disagreement(name, A.text(own[name])), needs)

    def _disagreement(self, name: str, value: str) -> str:
        what = f"{'KM/N' if name == 't' else name} = {value}"
        return f"The parameters of {self.lead.title} give {what}, unlike {self.quoted(name)}."

    def _differing(self, system: System, point: Scope, *, roughly: bool = True) -> str:
        """The first of K, t and M/N in which a system differs from what was given, if any does."""
        own, items = _values(Exact(), system), self.items.get(MEMORY, [])
        ratio = Fraction(cast(int, own[MEMORY]))
        has_ratio = any(memory_ratio.is_in(x, ratio, point, roughly=roughly) for x in items)
        agrees = {x: has_ratio if x == MEMORY else own[x] == point[x] for x in self.beside}
        return next((name for name in agrees if not agrees[name]), "")

    def _members(self, point: Scope, given: Scope) -> Fits:
        """The members that have the given values and, if it is given too, the point's K."""
        A, frame, rules = Exact(), self.frame, self.lead.rules
        given = with_derived(A, rules.fixed, given)
        whole = System(point.get("K", given.get(GROUPS, 1)), 0, 0)
        one, known = instances.one_group(A, self.lead, whole, given)
        if "K" in point or frame.K.names <= known.keys():
            K = one.K if "K" in point else frame.users(A, known)
            found, gap = frame.hunt(as_integer(K, "K"), known)
        else:
            found, gap = hunts.within(range(1, MAX_USERS + 1), rules, frame.K, known)
            gap = gap or f"no K above {MAX_USERS:,} was tried"
        return Fits([x | given for members in found.values() for x in members], gap)

    def narrowed(self, point: Scope) -> Narrowed:
        lead, given, gap = self.lead, self.handed(self.lead, point), ""
        systems: dict[System, list[Scope]] = defaultdict(list)
        try:
            systems[self.system(Exact(), point)] = []
        except (NotApplicable, TooLarge):  # the family's row gives the reason
            return Narrowed([point])
        except InputError:  # a parameter is left out, and the system depends on it
            if "L" not in (*given, *lead.rules.fixed) or given.keys() >= {*lead.own}:
                raise
            members, gap = self._members(point, given)
            for member in members:
                systems[instances.system_of(Exact(), lead, member)].append(member)
        rough = [x for x in systems if not self._differing(x, point)]
        exact = [x for x in rough if not self._differing(x, point, roughly=False)]
        is_swept = self.is_swept(MEMORY) or self.purpose.small
        points, notes = [], [cut_short(lead.title, gap)] if gap else []
        for system in rough if is_swept else exact or rough:
            found = best_of(lead, Fits(systems[system])).parameters if systems[system] else {}
            ratio = cast(Fraction, system.memory_ratio(Exact()))
            points.append(point | found | ({MEMORY: ratio} if MEMORY in self.beside else {}))
            if system not in exact:
                notes.append(memory_ratio.meaning_note(self.typed[MEMORY], ratio))
        if points[1:] and not is_swept:
            sought = [name for name in lead.own if name in points[0] and name not in given]
            first, second = (assignments({x: each[x] for x in sought}) for each in points[:2])
            raise InputError(
                f"More than one system of {lead.title} fits, such as {first} and {second}. "
                f"Give {listed(map(letter, sought))}, or both K and an exact M/N."
            )
        refusal = "" if points else self._absence(point, list(systems), gap)
        return Narrowed(points, refusal, gap, notes)

    def _absence(self, point: Scope, found: list[System], gap: str) -> str:
        given = self.handed(self.lead, point)
        if len(found) == 1 and given.keys() >= {*self.lead.describing} and not gap:
            name = self._differing(found[0], point)
            return self._disagreement(name, short(_values(Exact(), found[0])[name]))
        names = self.beside or ["K"]
        where = listed(f"{x} = {short(point[x])}" if x in point else self.quoted(x) for x in names)
        return str(none_found(self.lead.title, where, given, gap))


def led_by(lead: Scheme, reading: Reading) -> Reading:
    """The reading with this family as its lead, and with the lead's settings among its values."""
    if foreign := [x for x in ("Lambda", "r") if x in reading.typed and x not in lead.own]:
        own = listed(lead.describing)
        raise InputError(f"This takes {lead.title} in its own parameters, {own}, not {foreign[0]}.")
    variants = [x for x in reading.asked if x.scheme is lead]
    given = {**reading.typed, reading.grown: ""}
    shared = owners.shared_settings(variants, given, alone=len(reading.schemes) == 1)
    unshared = frozenset(owners.set_by_each(variants) - {*given, *shared})
    kept = {each.name: getattr(reading, each.name) for each in fields(reading)}
    kept.update(typed={**reading.typed, **shared}, unshared=unshared)
    return _Led(**kept, lead=lead)
