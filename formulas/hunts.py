"""Finding the parameters at which a family has a given K, M/N and L."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import count, islice
from typing import NamedTuple, TypeAlias, cast

from ..base.errors import InputError, NotApplicable, listed
from ..base.notation import assignments, letter, short
from .algebra.exact import Exact
from .algebra.interface import Value, as_integer
from .algebra.intervals import at_least, is_surely
from .evaluation import evaluate_point
from .families import Family
from .frames import equal_groups
from .language.expressions import Scope
from .parameters import GROUPS
from .result import Result
from .scheme import Scheme
from .system import System

MAX_TRIED = 100_000
"""How many values one hunt tries."""
MAX_USERS = 10**7
"""The most users for each antenna at which a built-in family lists its members."""
_LEAST_TOP = 64
_NEARBY = 100
"""How far from a K that a family lacks its nearest K are sought."""

_Known: TypeAlias = tuple[tuple[str, int], ...]
"""The parameters whose values are given, in a form that a cache can hold."""


class Hunt(NamedTuple):
    """A family's members at one K and L."""

    by_t: dict[Value, list[Scope]]
    """Their parameters, under their K·M/N."""
    gap: str
    """Why some may have been missed, or else nothing."""


class _Descent:
    """Tries each parameter of a user's family in turn, for all the members with K up to ``top``.

    A parameter stops rising once interval arithmetic proves that K passes ``top``, or that a
    condition fails, at every larger value. If it has to stop without that proof, ``gap`` says so.
    """

    def __init__(self, scheme: Scheme, top: int, known: _Known) -> None:
        self.scheme, self.top, self.gap, self.tried = scheme, top, "", 0
        self.frame = cast(Family, scheme.frame)
        names = dict.fromkeys([*self.frame.positive, *scheme.choices])
        self.open = [name for name in names if name not in dict(known)]
        self.conditions = [*scheme.rules.general, *scheme.rules.chosen]
        self.by_K: dict[Value, list[Scope]] = defaultdict(list)
        self._descend(dict(known), 0)

    def _descend(self, values: Scope, depth: int) -> bool:
        """Keep the members that begin with these values, and return whether there is any."""
        A = Exact()
        try:
            ready = [each for each in self.conditions if each.expression.names <= values.keys()]
            if not self.scheme.meets(A, ready, values):
                return False
            if self.frame.users.names <= values.keys():
                K = self.frame.users.run(A, values.copy())
                if type(K) is not int or not 0 < K <= self.top:
                    return False
            if depth == len(self.open):
                self.by_K[K].append(values)
                return True
            name, first, last = self.open[depth], 1, None
            if name in self.scheme.rules.ranges:
                low, high = (end.run(A, values.copy()) for end in self.scheme.rules.ranges[name])
                first, last = as_integer(-A.floor(-low)), A.floor(high)
        except InputError as error:
            self.gap = self.gap or f"at {assignments(values)}: {str(error).rstrip('.')}"
            return False
        is_any = is_fruitful = False
        for value in count(first):
            if (last is not None and value > last) or (
                not is_fruitful and self._is_hopeless(values, name, value)
            ):
                break
            self.tried += 1
            if self.tried > MAX_TRIED:
                self.gap = f"it stopped after {MAX_TRIED:,} values"
                break
            uses_it = name in self.frame.users.names and len(self.open) == 1
            if last is None and value > 2 * self.top and not uses_it:
                self.gap = self.gap or f"no {letter(name)} above {2 * self.top:,} was tried"
                break
            is_fruitful = self._descend(values | {name: value}, depth + 1)
            is_any = is_any or is_fruitful
        return is_any

    def _is_hopeless(self, values: Scope, name: str, least: int) -> bool:
        """Whether there is provably no member with this parameter at ``least`` or above."""
        scope = {each: at_least(self._least(each)) for each in self.open}
        scope |= values | {name: at_least(least)}
        return is_surely(lambda A: self.frame.users.run(A, scope.copy()) > self.top) or any(
            is_surely(lambda A: each.holds(A, scope.copy()) is False)  # noqa: B023
            for each in self.conditions
        )

    def _least(self, name: str) -> Value:
        if name not in self.scheme.rules.ranges:
            return 1
        low = self.scheme.rules.ranges[name][0]
        return cast(Value, float("-inf")) if low.names else low.run(Exact(), {})


_descent = lru_cache(maxsize=64)(_Descent)


@lru_cache(maxsize=256)
def hunt(scheme: Scheme, K: int, L: int, known: _Known = ()) -> Hunt:
    by_t: dict[Value, list[Scope]] = defaultdict(list)
    if scheme.members:  # a built-in family, whose K is L times that at one antenna
        if K > MAX_USERS * L:
            return Hunt({}, f"it stopped at once, since K/L is above {MAX_USERS:,}")
        members = iter(() if K % L else scheme.members(K // L))
        for values, t_users in islice(members, MAX_TRIED):
            if all(values[name] == value for name, value in known):
                by_t[t_users * L].append({**values, "L": L})
        return Hunt(dict(by_t), f"it stopped after {MAX_TRIED:,} values" if any(members) else "")
    known = (*known, ("L", L), *([("K", K)] if "K" in scheme.frame.names else []))
    descent = _descent(scheme, max(_LEAST_TOP, 1 << K.bit_length()), known)
    gap = descent.gap
    for member in descent.by_K.get(K, ()):
        try:
            by_t[scheme.frame.system(Exact(), member).t_users].append(member)
        except NotApplicable:
            continue
        except InputError as error:
            gap = gap or f"at {assignments(member)}: {str(error).rstrip('.')}"
    return Hunt(dict(by_t), gap)


def cut_short(scheme: Scheme, gap: str) -> str:
    return f"The hunt for the parameters of {scheme.title} was cut short: {gap}."


def in_groups(member: Scope, groups: Value) -> Scope:
    """The parameters for so many groups, each of which is this member. A parameter K counts all."""
    return member | ({"K": member["K"] * groups} if "K" in member else {}) | {GROUPS: groups}


def best_member(scheme: Scheme, system: System, values: Scope) -> Result:
    """The family's result on a system: the member with the highest g, then the lowest F.

    ``values`` may fix some of its parameters, and the number of groups.
    """
    A, groups = Exact(), values.pop(GROUPS, None) if scheme.takes_groups else None
    if groups is not None:
        scheme.require_positive({GROUPS: groups}, [GROUPS])
        scheme.check(A, equal_groups()[:1], {"K": system.K, GROUPS: groups})
    K, t_users, L, *_ = system._replace(groups=groups or 1).one_group(A)
    given = values | {"L": L}
    scheme.require_positive(
        given | {"K": K}, ["K", *(x for x in scheme.frame.positive if x in given)]
    )
    scheme.check(A, [x for x in scheme.rules.general if x.expression.names <= given.keys()], given)
    at = as_integer(K), as_integer(L), tuple((k, as_integer(x)) for k, x in values.items())
    by_t, gap = hunt(scheme, *at)
    notes = [cut_short(scheme, gap)] if gap else []
    if t_users not in by_t:
        raise NotApplicable(
            " ".join([_absence(scheme, Fraction(cast(int, t_users), at[0]), gap, *at), *notes])
        )
    members = (x if groups is None else in_groups(x, groups) for x in by_t[t_users])
    best = min((evaluate_point(scheme, x) for x in members), key=lambda x: (-x.g, x.F))
    if system.network and best.system.shared:
        notes.append("It runs on cache nodes of its own kind, and not on this network.")
    elif system.network:
        best.system = best.system._replace(network=system.network)
    best.notes += tuple(notes)
    return best


def _absence(scheme: Scheme, ratio: Fraction, gap: str, K: int, L: int, known: _Known) -> str:
    """That a family lacks a system, and the nearest that it has: with this K, or else near it."""

    def nearest(users: int) -> Iterator[str]:
        by_t = hunt(scheme, users, L, known).by_t
        ts = sorted(cast(dict[int, object], by_t), key=lambda t: abs(t - ratio * users))
        for t in sorted(ts[: 2 if users == K else 1]):
            own = {name: x for name, x in by_t[t][0].items() if name not in ("K", "L")}
            yield f"K = {short(users)}, M/N = {short(Fraction(t, users))} ({assignments(own)})"

    near = list(nearest(K))
    for step in (-1, 1) if not near and not gap.startswith("it stopped") else ():
        others = (K + step * distance for distance in range(1, _NEARBY) if K + step * distance > 0)
        near += islice((text for users in others for text in nearest(users)), 1)
    has = (
        f"No parameters were found at which {scheme.title} has"
        if gap
        else f"{scheme.title} never has"
    )
    fixed = f" with {assignments(dict(known))}" if known else ""
    lacks = f"{has} K = {short(K)}, M/N = {short(ratio)} and L = {short(L)}{fixed}."
    return f"{lacks} The nearest {'are' if near[1:] else 'is'} {listed(near)}." if near else lacks
