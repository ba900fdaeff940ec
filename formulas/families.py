"""The frame of a family: a scheme that is stated in parameters of its own, as in K = q(m + 1)."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from itertools import islice
from math import inf
from typing import TypeAlias, cast

from ..base.errors import CutShort, InputError, NotApplicable, TooLarge, listed
from ..base.notation import assignments, short
from .algebra.exact import Exact
from .algebra.interface import Algebra, Value, as_integer
from .algebra.magnitude import Magnitude
from .frames import Fits, Frame, Hunt
from .language.expressions import Expression, Scope
from .parameters import MAX_VALUE
from .rules import Rules
from .system import System

Members: TypeAlias = Callable[[int, float | Fraction], Iterable[tuple[dict[str, int], int]]]
"""From a number of users to each set of parameters with that K at L = 1, and its K·M/N.

Those whose F is above the second argument may be left out."""

MAX_USERS = 10**7
"""The most users for each antenna at which a built-in family lists its members."""
_NEARBY = 100
"""How far from a K that a family lacks its nearest K are sought."""
_SMALL_POINTS = 3000
"""About how many points the small instances of a family may have."""


def recognised(A: Algebra, value: Value, name: str) -> Value:
    """The whole number that an estimate agrees with in every digit, with a note; or the value."""
    if isinstance(value, Magnitude) and 0 < value < 10**100:
        nearest = A.floor(value + Fraction(1, 2))
        if value == nearest:
            A.note(
                True, lambda: f"{name} = {short(nearest)} is inferred from estimates of F, Z and S."
            )
            return nearest
    return value


def cut_short(title: str, gap: str) -> str:
    return f"The search for the parameters of {title} was cut short: {gap}."


def none_found(title: str, where: str, known: Scope, gap: str) -> NotApplicable:
    where += f" with {assignments(known)}" if known else ""
    if gap:
        found = f"No parameters were found at which {title} has {where}."
        return CutShort(f"{found} {cut_short(title, gap)}")
    return NotApplicable(f"{title} never has {where}.")


@dataclass(eq=False)
class Family(Frame):
    title: str
    rules: Rules
    names: tuple[str, ...]
    own: tuple[str, ...]
    moving: tuple[str, ...]
    """The free choices that are likely to change M/N, and so are swept in the small instances."""
    K: Expression
    node_share: Expression | None
    ratio: Callable[[Algebra, Scope], Value]
    """M/N. It raises `NotApplicable` where no choice meets the scheme's conditions."""
    members: Members | None
    order: Sequence[str] = ()
    advice = "Give the family's own parameters, or K, M/N and L."

    @cached_property
    def positive(self) -> tuple[str, ...]:
        return tuple(name for name in self.names if name not in self.rules.ranges)

    def given_by(self, names: Collection[str]) -> Frame:
        return self

    def wanted(self, missing: list[str], optional: Collection[str]) -> str:
        missing = [name for name in missing if name not in optional] or missing
        return f"{listed(missing)}. Give its own parameters, or else K, M/N and L"

    def users(self, A: Algebra, values: Scope) -> Value:
        return self.K.run(A, values.copy())

    def system(self, A: Algebra, values: Scope) -> System:
        ratio, K = self.ratio(A, values), self.users(A, values)
        if isinstance(K, int | Magnitude) and K > MAX_VALUE:
            raise TooLarge(f"The limit on K is 10^200, but it is {short(K)}.")
        if isinstance(K, Fraction | Magnitude) or (K < 1) is True:
            raise InputError(f"{self.title} has K = {short(K)}, which is not a number of users.")
        t_users = recognised(A, A.times(K, ratio), "KM/N")
        if isinstance(t_users, Magnitude):
            raise TooLarge(f"The M/N of {self.title} cannot be found exactly: it is {ratio}.")
        share = self.node_share.run(A, values.copy()) if self.node_share else None
        return System(K, t_users, values["L"], None, share is not None, 1, share, True)

    def parameters(self, system: System, member: Scope) -> Scope:
        return {name: system.K if name == "K" else member[name] for name in self.names}

    def hunt(self, K: int, known: Scope, most_F: float | Fraction | None = None) -> Hunt:
        from . import hunts

        if any(type(x) is not int or (x < 1 and k in self.positive) for k, x in known.items()):
            return Hunt({})
        known = known | ({"K": K} if "K" in self.names else {})
        if not self.members or known.keys() >= {*self.names}:
            return hunts.remembered((self, K, *known.items()), partial(self._descended, K, known))
        make = partial(self._listed, K, known, inf if most_F is None else most_F)
        key: tuple[object, ...] = (self, K, most_F, *known.items())
        return hunts.remembered(key, make)

    def _listed(self, K: int, known: Scope, most_F: float | Fraction) -> Hunt:
        """A built-in family's members. Its K is L times that at one antenna."""
        from . import hunts

        L, by_t = as_integer(known.get("L", 1)), defaultdict(list)
        if K > MAX_USERS * L:
            return Hunt({}, f"it stopped at once, since K/L is above {MAX_USERS:,}")
        members = iter(() if K % L else cast(Members, self.members)(K // L, most_F))
        for values, t_users in islice(members, hunts.MAX_TRIED):
            member: Scope = {**values, "L": L}
            if known.items() <= member.items():
                by_t[cast(Value, t_users * L)].append(member)
        return Hunt(dict(by_t), hunts.STOPPED if any(members) else "")

    def _descended(self, K: int, known: Scope) -> Hunt:
        from . import hunts

        members, gap = hunts.with_users(K, self.rules, self.K, known)
        by_t = defaultdict(list)
        for member in members:
            try:
                by_t[self.system(Exact(), member).t_users].append(member)
            except NotApplicable:
                continue
            except InputError as error:
                gap = gap or hunts.failure(member, error)
        return Hunt(dict(by_t), gap)

    def fits(self, A: Exact, system: System, known: Scope) -> Fits:
        by_t, gap = self.hunt(as_integer(system.K), known | {"L": system.L})
        return Fits([member.copy() for member in by_t.get(system.t_users, ())], gap)

    def lack(self, title: str, system: System, known: Scope, gap: str) -> NotApplicable:
        K, given = as_integer(system.K), known | {"L": system.L}
        ratio = Fraction(cast(int, system.t_users), K)
        where = f"K = {short(K)}, M/N = {short(ratio)} and L = {short(system.L)}"
        if gap:
            return none_found(title, where, known, gap)
        near = list(self._nearest(K, ratio, given, 2))
        for step in () if near else (-1, 1):
            for users in range(K + step, max(0, K + step * _NEARBY), step):
                if self.hunt(users, given).gap:  # a member that was missed may be the nearest
                    break
                if found := next(self._nearest(users, ratio, given, 1), ""):
                    near.append(found)
                    break
        nearest = f" The nearest {'are' if near[1:] else 'is'} {listed(near)}." if near else ""
        return NotApplicable(f"{none_found(title, where, known, gap)}{nearest}")

    def _nearest(self, K: int, ratio: Fraction, known: Scope, count: int) -> Iterator[str]:
        by_t = cast(dict[int, list[Scope]], self.hunt(K, known).members)
        for t in sorted(sorted(by_t, key=lambda t: abs(t - ratio * K))[:count]):
            own = {name: x for name, x in by_t[t][0].items() if name in self.own}
            yield f"K = {short(K)}, M/N = {short(Fraction(t, K))} ({assignments(own)})"

    def small(self, *, nodes: int, users: int) -> dict[str, str]:
        count = sum(name in self.own for name in self.positive)
        most = max(3, min(users // 2, int((_SMALL_POINTS / 10) ** (1 / max(1, count)))))
        usual = {"K": f"2..{users}", "L": "1..3"} | {
            name: f"{low if low.text.isdigit() else f'ceil({low})'}..{high}"
            for name, (low, high) in self.rules.ranges.items()
        }
        return {name: usual.get(name, f"1..{most}") for name in (*self.names, *self.moving)}
