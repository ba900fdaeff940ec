"""Listing the members of a user's family that have at most some number of users."""

import random
import threading
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from itertools import count
from typing import cast

from ..base import deadlines
from ..base.errors import InputError
from ..base.notation import assignments, letter
from .algebra.exact import Exact
from .algebra.interface import Value, as_integer
from .algebra.intervals import at_least, is_surely
from .frames import Hunt
from .language.expressions import Expression, Scope
from .rules import Rules, with_derived

MAX_TRIED = 100_000
"""How many values one hunt tries."""
STOPPED = f"it stopped after {MAX_TRIED:,} values"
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
    """Tries each parameter in turn.

    A parameter stops rising once interval arithmetic proves that K passes ``top``, or that a
    condition fails, at every larger value. If it has to stop without that proof, ``gap`` says so.
    """

    def __init__(self, rules: Rules, users: Expression, top: int, sought: Sequence[str]) -> None:
        self.rules, self.users, self.top, self.sought = rules, users, top, sought
        self.conditions = [*rules.general, *rules.chosen]
        self.gap, self.tried = "", 0
        self.by_K: dict[Value, list[Scope]] = defaultdict(list)

    def descend(self, values: Scope, depth: int) -> bool:
        """Keep the members that begin with these values, and return whether there is any."""
        A = Exact()
        try:
            values = with_derived(A, self.rules.fixed, values)
            if type(values.get("L", 1)) is not int or values.get("L", 1) < 1:
                return False
            ready = [each for each in self.conditions if each.expression.names <= values.keys()]
            scope = values.copy()
            if not all(each.holds(A, scope) for each in ready):
                return False
            if self.users.names <= values.keys():
                K = self.users.run(A, scope)
                if type(K) is not int or not 0 < K <= self.top:
                    return False
            if depth == len(self.sought):
                self.by_K[K].append(values)
                return True
            name, first, last = self.sought[depth], 1, None
            if name in self.rules.ranges:
                low, high = (end.run(A, scope) for end in self.rules.ranges[name])
                first, last = as_integer(-A.floor(-low)), A.floor(high)
        except InputError as error:
            self.gap = self.gap or failure(values, error)
            return False
        is_any = is_fruitful = False
        for value in count(first):
            deadlines.check()
            if (last is not None and value > last) or (
                not is_fruitful and self._is_hopeless(values, name, value)
            ):
                break
            self.tried += 1
            if self.tried > MAX_TRIED:
                self.gap = STOPPED
                break
            fixes_K = name in self.users.names and len(self.sought) == 1
            if last is None and value > 2 * self.top and not fixes_K:
                self.gap = self.gap or f"no {letter(name)} above {2 * self.top:,} was tried"
                break
            is_fruitful = self.descend(values | {name: value}, depth + 1)
            is_any = is_any or is_fruitful
        return is_any

    def _is_hopeless(self, values: Scope, name: str, least: int) -> bool:
        """Whether there is provably no member with this parameter at ``least`` or above."""
        scope = {each: at_least(self._least(each)) for each in (*self.sought, "L")}
        scope |= values | {name: at_least(least)}
        return is_surely(lambda A: self.users.run(A, scope.copy()) > self.top) or any(
            is_surely(lambda A: each.holds(A, scope.copy()) is False)  # noqa: B023
            for each in self.conditions
        )

    def _least(self, name: str) -> Value:
        if name not in self.rules.ranges:
            return 1
        low = self.rules.ranges[name][0]
        return cast(Value, float("-inf")) if low.names else low.run(Exact(), {})


def up_to(top: int, rules: Rules, users: Expression, known: Scope) -> Hunt:
    """The members that have the known values and at most ``top`` users, under their K."""

    def make() -> Hunt:
        names = dict.fromkeys(
            [*(x for x in rules.required if x not in rules.ranges), *rules.ranges]
        )
        sought = [name for name in names if name not in known and name not in rules.fixed]
        descent = _Descent(rules, users, top, sought)
        descent.descend(known, 0)
        return Hunt(dict(descent.by_K), descent.gap)

    return remembered((users, top, *known.items()), make)
