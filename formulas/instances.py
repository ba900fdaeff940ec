"""The one step that sets a scheme on a system. It serves numbers, closed forms and germs alike.

`parameters_on` finds the parameters with which a scheme runs on a system that was described in
other terms. `set_up` turns a scheme's parameters into the arguments of its formula. Groups of users
are applied here, and nowhere else.
"""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from ..base.errors import InputError, NotApplicable
from ..base.notation import short
from .algebra.exact import Exact
from .algebra.interface import USERS_SHARE, Value, Values, is_symbolic
from .conditions import Condition
from .frames import OWN_CACHES, Fits, Frame
from .language.expressions import Expression, Scope, resolver_for
from .parameters import GROUPS, USERS
from .rules import derivable
from .scheme import Scheme
from .system import Network, System

SPARE_ANTENNAS = "There are antennas to spare"


class Plan(NamedTuple):
    """What a scheme does with one set of parameter names."""

    frame: Frame
    """The frame that the names belong to, which need not be the scheme's."""
    derive: list[str]
    """The parameters that are left out, and follow from the others."""
    order: tuple[str, ...] | None
    """The names that the scheme takes in their usual order, unless they were given just so."""
    positive: tuple[str, ...]
    grouped: bool
    """Whether the users are served in groups."""


@lru_cache(maxsize=1024)
def plan(scheme: Scheme, names: tuple[str, ...]) -> Plan:
    """Raises `InputError` if a parameter is missing."""
    derive = derivable(scheme.rules.fixed, names)
    present = {*names, *derive}
    frame = scheme.frame.given_by(present)
    if not scheme.frame.follows_from(frame):
        raise NotApplicable(f"{scheme.title} needs a network: give Lambda and r in place of K.")
    needed = dict.fromkeys([*frame.names, *(x for x in scheme.own if x not in scheme.free)])
    if missing := [name for name in needed if name not in present]:
        wanted = frame.wanted(missing, scheme.rules.fixed)
        raise InputError(f"{scheme.title} needs a value for {wanted}.")
    groups = [GROUPS] if scheme.takes_groups and GROUPS in present else []
    order = (*needed, *(name for name in scheme.free if name in present), *groups)
    order = tuple(sorted(order, key=[*frame.order, *order].index))
    positive = (*frame.positive, *groups)
    return Plan(frame, derive, None if order == names else order, positive, bool(groups))


class Instance(NamedTuple):
    """A scheme on a system. Its free choices may still be left to be made."""

    scheme: Scheme
    parameters: Scope
    """As a result shows them: in the frame that they were given in, and for all the users."""
    arguments: Scope
    """As the formula takes them: in the scheme's frame, and for one group of users."""
    groups: Value | None
    network: Network | None
    """The network that gave the system, if the scheme does not run on its nodes."""

    def check(self, A: Exact) -> None:
        """Require each of the scheme's conditions that involves no free choice."""
        scheme, scope = self.scheme, self.arguments.copy()
        if unmet := scheme.unmet(A, scheme.rules.general, scope):
            raise self._refusal(A, unmet, scope)

    def users(self, A: Exact) -> Value:
        return self._for_all(A, self.scheme.frame.users(A, self.arguments))

    def system(self, A: Exact) -> System:
        one = self.scheme.frame.system(A, self.arguments)
        if self.groups is None and (self.network is None or one.shared):
            return one
        K, t_users = (self._for_all(A, x) for x in one[:2])
        groups = 1 if self.groups is None else self.groups
        return one._replace(K=K, t_users=t_users, groups=groups, network=self.network)

    def values(self, A: Exact, found: Values) -> Values:
        """g, F, Z and S for all the users, from those of the formula."""
        try:
            g, F, Z, S = found
        except (TypeError, ValueError):
            title = self.scheme.title
            raise InputError(f"The formula of {title} must return g, F, Z and S.") from None
        # Each group has symbols of its own.
        return g, F, Z, S if self.groups is None else A.times(S, self.groups)

    def _for_all(self, A: Exact, value: Value) -> Value:
        return value if self.groups is None else A.times(value, self.groups)

    def _refusal(self, A: Exact, unmet: Condition, scope: Scope) -> NotApplicable:
        """For a baseline, this adds what t means, and whether a lower L would do."""
        scheme, uses = self.scheme, unmet.expression.names
        error = unmet.refusal(scheme.title, A, scope)
        if scheme.frame is not OWN_CACHES or any(is_symbolic(scope[name]) for name in USERS):
            return error
        K, t, L = (scope[name] for name in USERS)
        sentences, is_split = [str(error)], self.groups not in (None, 1)
        if is_split:
            sentences.append(f"Each of the groups has K = {short(K)} and t = {short(t)}.")
        elif self.network and "t" in uses:
            sentences.append(f"Here t counts users: K = {short(K)}, t = {short(t)}.")
        fewer = self.arguments | {"L": K - t}
        if "L" in uses and 0 < K - t < L and scheme.meets(A, scheme.rules.general, fewer):
            words = f"L={short(K - t)}" if self.network or is_split else "L=K-t"
            sentences.append(f"{SPARE_ANTENNAS}: give {words}.")
        return NotApplicable(" ".join(sentences), error.requirement)


@cache
def _divides(name: str) -> Condition:
    resolve = resolver_for(dict.fromkeys((name, GROUPS)))
    return Condition(Expression(f"{GROUPS} | {name}", resolve, truth=True))


def _one_share(A: Exact, scheme: Scheme, name: str, value: Value, groups: Value) -> Value:
    """One group's share of K or t, which has to be a whole number."""
    scheme.check(A, [_divides(name)], {name: value, GROUPS: groups})
    return A.div(value, groups)


def set_up(A: Exact, scheme: Scheme, values: Scope, network: Network | None = None) -> Instance:
    """The scheme at some parameters. Its own conditions are left to `Instance.check`."""
    frame, derive, order, positive, grouped = plan(scheme, tuple(values))
    for name in derive:
        values = values | {name: scheme.rules.fixed[name].run(A, values.copy())}
        if name == "L" and A.is_whole(values[name]) is False:
            raise NotApplicable(f"{scheme.title} needs a whole L, but L = {short(values[name])}.")
    if order:
        values = {name: values[name] for name in order}
    scheme.require_positive(A, values, positive)
    arguments, groups = values, None
    if frame is not scheme.frame or not scheme.implies_room:
        scheme.check(A, frame.room, values)
    if frame is not scheme.frame:  # a baseline that is given a network
        K, t_users, L, network, *_ = frame.system(A, values)
        arguments = dict(zip(USERS, (K, A.part(USERS_SHARE, t_users), L)))
        arguments |= {name: values[name] for name in scheme.own if name in values}
    if grouped:
        groups, count_users = values[GROUPS], {"K", "t"} - {*scheme.own}
        arguments = {
            name: _one_share(A, scheme, name, x, groups) if name in count_users else x
            for name, x in arguments.items()
            if name != GROUPS
        }
    # This skips the named tuple's own constructor, which is a noticeable part of a sweep.
    return tuple.__new__(Instance, (scheme, values, arguments, groups, network))


def system_of(A: Exact, scheme: Scheme, values: Scope) -> System:
    """The system of a scheme at some parameters. Raises `NotApplicable` if it does not apply."""
    instance = set_up(A, scheme, values)
    instance.check(A)
    return instance.system(A)


def every_choice(scheme: Scheme, values: Scope) -> Iterator[tuple[Scope, Scope]]:
    """The parameters and the arguments with each value of the choices that has a range.

    Raises `NotApplicable` if the scheme does not apply, whatever is chosen.
    """
    instance = set_up(A := Exact(), scheme, values)
    instance.check(A)
    for option in scheme.in_ranges(A, instance.arguments):
        yield instance.parameters | {x: option[x] for x in scheme.free if x in option}, option


def one_group(A: Exact, scheme: Scheme, system: System, own: Scope) -> tuple[System, Scope]:
    """The system of one of the groups that a scheme's ``own`` values ask for, and the others."""
    if not (scheme.takes_groups and GROUPS in own):
        return system, own
    scheme.require_positive(A, own, [GROUPS])
    groups, others = own[GROUPS], {name: x for name, x in own.items() if name != GROUPS}
    K = _one_share(A, scheme, "K", system.K, groups)
    return System(K, A.div(system.t_users, groups), system.L), others


def for_all_groups(scheme: Scheme, system: System, member: Scope) -> Scope:
    """The parameters on a whole system, from the arguments on one of its groups."""
    values = scheme.frame.parameters(system, member) | {"L": member["L"]}
    values |= {name: member[name] for name in scheme.own if name in member}
    is_one_group = type(system.groups) is int and system.groups == 1
    return values if is_one_group else values | {GROUPS: system.groups}


def parameters_on(A: Exact, scheme: Scheme, system: System, own: Scope) -> Fits:
    """Each set of parameters with which a scheme runs on a system. Raises if there is none.

    ``own`` are values for this scheme alone: some of its own parameters, groups, or another L.
    """
    own = own.copy()
    system = system._replace(L=own.pop("L", system.L), groups=1)
    one, known = one_group(A, scheme, system, own)
    given = known | {"K": one.K, "L": one.L}
    scheme.require_positive(A, given, [x for x in ("K", *scheme.frame.positive) if x in given])
    members, gap = scheme.frame.fits(A, one, known)
    if not members:  # a condition that fails whatever is sought explains that best
        settled = [x for x in scheme.rules.general if x.expression.names <= given.keys()]
        scheme.check(A, settled, given)
        raise scheme.frame.lack(scheme.title, one, known, gap)
    return Fits([for_all_groups(scheme, system, member) | own for member in members], gap)
