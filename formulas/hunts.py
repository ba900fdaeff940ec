"""Listing the members of a user's family that have at most some number of users."""

import random
import threading
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import cache
from math import inf
from typing import Any

from ..base import deadlines
from ..base.errors import InputError
from ..base.notation import assignments, letter
from .algebra.exact import Exact
from .algebra.interface import Value, as_integer
from .algebra.intervals import Intervals, Test
from .frames import Hunt
from .language.expressions import Expression, Scope
from .rules import Rules, with_derived

MAX_TRIED = 100_000
"""How many values one hunt tries."""
STOPPED = f"it stopped after {MAX_TRIED:,} values"
LEAST_TOP = 64
_WORK_A_TRY, _STEPS_A_TRY = 3, 60
"""So much interval arithmetic, or so many steps of exact arithmetic, count as one more try."""
_FEW = 3
"""So few values are tried sooner than proved useless."""
_MOST_KEPT = 500_000
"""How many members the cache holds in all."""


_kept: dict[Hashable, Hunt] = {}
_room, _lock, _random = _MOST_KEPT, threading.Lock(), random.Random(0)


def _size(hunt: Hunt) -> int:
    return 5 + sum(map(len, hunt.members.values()))


def remembered(key: Hashable, make: Callable[[], Hunt]) -> Hunt:
    """A cache of hunts. When it is full, it forgets some at random.

    Forgetting the oldest would lose every one of them on each round of a sweep that does not fit.
    """
    global _room
    if hunt := _kept.get(key):
        return hunt
    hunt = make()
    with _lock:
        for old in _random.sample(list(_kept), 1 + len(_kept) // 5) if _room < 0 else ():
            _room += _size(_kept.pop(old))
        _room -= 0 if key in _kept else _size(hunt)
        return _kept.setdefault(key, hunt)


def failure(values: Scope, error: InputError) -> str:
    return f"at {assignments(values)}: {str(error).rstrip('.')}"


class _Descent:
    """Tries each parameter in turn, for the members with K in ``users``.

    It passes over values at which `Intervals` proves that K is outside that range, or that a
    condition fails. If it has to stop without that proof, ``gap`` says so.
    """

    def __init__(self, rules: Rules, K: Expression, users: range, sought: Sequence[str]) -> None:
        self.rules, self.K, self.users, self.sought = rules, K, users, sought
        self.conditions = [each.expression for each in (*rules.general, *rules.chosen)]
        self.top, self.gap, self.tried = max(users[-1], LEAST_TOP), "", 0
        self.by_K: dict[Value, list[Scope]] = defaultdict(list)
        self._order: list[str] = []
        self._implied: list[Test] = []

    def descend(self, values: Scope, depth: int) -> bool:
        """Keep the members that begin with these values, and return whether there is any."""
        A = Exact()
        try:
            values = with_derived(A, self.rules.fixed, values)
            if type(values.get("L", 1)) is not int or values.get("L", 1) < 1:
                return False
            scope, names = values.copy(), values.keys()
            if not all(each.run(A, scope) for each in self.conditions if each.names <= names):
                return False
            if self.K.names <= names:
                K = self.K.run(A, scope)
                if type(K) is not int or K not in self.users:
                    return False
            if depth == len(self.sought):
                self.by_K[K].append(values)
                return True
            box = Intervals(self._bounds(values))
            is_possible = box.narrow(self._tests(values), values)
            self.tried += box.work // _WORK_A_TRY
            if not is_possible:
                return False
            if not depth:
                self._implied = box.implied(self._tests(values), values)
            if depth == len(self._order):
                self._order.append(self._next(values, box))
            name = self._order[depth]
            first, last = box.bounds[name]
            if name in self.rules.ranges and self._has_ends(name, values):
                low, high = (end.run(A, scope) for end in self.rules.ranges[name])
                first, last = max(first, as_integer(-A.floor(-low))), min(last, A.floor(high))
        except InputError as error:
            self.gap = self.gap or failure(values, error)
            return False
        finally:
            self.tried += (Exact.steps - A.steps) // _STEPS_A_TRY
        return self._each(values, depth, first, last)

    def _each(self, values: Scope, depth: int, value: Any, last: Any) -> bool:
        """Descend with each value of the next parameter, up to ``last``."""
        name, is_any, misses = self._order[depth], False, 0
        fixes_K = name in self.K.names and len(self.sought) == 1
        if value == -inf:
            self.gap = self.gap or f"no least {letter(name)} was found"
        # A descent for one K is of use only if it is complete.
        while -inf < value < last + 1 and not (self.gap and not self.users[1:]):
            deadlines.check()
            is_far = last == inf and value > 2 * self.top and not fixes_K
            is_due = is_far or misses.bit_count() == 1  # a proof costs more than a try
            if is_due and (after := self._skip(values, name, value, last)) > value:
                value, misses = after, 0
                continue
            self.tried += 1
            if self.tried > MAX_TRIED:
                self.gap = STOPPED
                break
            if is_far:
                self.gap = self.gap or f"no {letter(name)} above {2 * self.top:,} was tried"
                break
            is_found = self.descend(values | {name: value}, depth + 1)
            is_any, misses, value = is_any or is_found, 0 if is_found else misses + 1, value + 1
        return is_any

    def _has_ends(self, name: str, values: Scope) -> bool:
        return all(end.names <= values.keys() for end in self.rules.ranges[name])

    def _bounds(self, values: Scope) -> dict[str, tuple[Any, Any]]:
        names = (name for name in (*self.sought, "L") if name not in values)
        return {name: (-inf if name in self.rules.ranges else 1, inf) for name in names}

    def _tests(self, values: Scope) -> list[Test]:
        def has_users(A: Intervals, scope: Scope) -> Any:
            K = self.K.run(A, scope)
            return A.all([self.users[0] <= K, self.users[-1] >= K])

        waiting = (x.run for x in self.conditions if not x.names <= values.keys())
        return [*waiting, *self._implied, has_users]

    def _is_empty(self, values: Scope, name: str, first: int, last: Any = inf) -> bool:
        """Whether there is provably no member with this parameter in first..last."""
        box = Intervals(self._bounds(values) | {name: (first, last)})
        is_empty = not box.allows(self._tests(values), values)
        self.tried += box.work // _WORK_A_TRY
        return is_empty

    def _skip(self, values: Scope, name: str, value: int, last: Any) -> Any:
        """The next value that is worth a try. C(m, t) is small again as t nears m."""
        for spared in (0, 1, 2, 4, 8):
            if value + _FEW < last - spared and self._is_empty(values, name, value, last - spared):
                return last - spared + 1
            if last == inf:
                break
        return value

    def _next(self, values: Scope, box: Intervals) -> str:
        """The parameter to try next: one that provably has few values, and that K depends on."""

        @cache
        def rank(name: str) -> tuple[bool, ...]:
            low, high = box.bounds[name]
            if low == -inf:
                return True, name not in self.rules.ranges or not self._has_ends(name, values)
            few, many = low + 2 * self.top.bit_length(), max(low, 2 * self.top)
            is_small = high < few or self._is_empty(values, name, few)
            is_bounded = is_small or high < inf or self._is_empty(values, name, many)
            return not is_bounded, False, is_bounded and name not in self.K.names, not is_small

        waiting = [name for name in self.sought if name not in values]
        if len(waiting) == 1:
            return waiting[0]
        return next((x for x in waiting if not any(rank(x))), None) or min(waiting, key=rank)


def within(users: range, rules: Rules, K: Expression, known: Scope) -> Hunt:
    """The members that have the known values and one of these numbers of users, under their K."""

    def make() -> Hunt:
        names = dict.fromkeys(
            [*(x for x in rules.required if x not in rules.ranges), *rules.ranges]
        )
        sought = [name for name in names if name not in known and name not in rules.fixed]
        descent = _Descent(rules, K, users, sought)
        descent.descend(known, 0)
        # Ties go to the first member, so the order must not depend on the way of the descent.
        for members in descent.by_K.values():
            members.sort(key=lambda member: [member[name] for name in sought])
            members[:] = [known | {name: x[name] for name in sought} | x for x in members]
        return Hunt(dict(descent.by_K), descent.gap)

    return remembered((K, users, *known.items()), make)


def with_users(users: int, rules: Rules, K: Expression, known: Scope) -> tuple[list[Scope], str]:
    """The members with just so many users, and why the hunt was cut short, if it was.

    One descent serves every K up to the next power of two, which a sweep needs. It leaves out
    K = 1, at which a family such as C(m, t) has no end of members.
    """
    top = max(LEAST_TOP, 1 << users.bit_length())
    found = within(range(min(users, 2), top + 1), rules, K, known)
    if found.gap and not (alone := within(range(users, users + 1), rules, K, known)).gap:
        found = alone
    return found.members.get(users, []), found.gap
