"""The limits of a search, and the systems that lie within them."""

from collections.abc import Iterator
from fractions import Fraction
from math import comb, inf
from typing import Any, NamedTuple

from ..base.errors import InputError, TooLarge, errors_at
from ..base.notation import letter, short
from ..formulas.algebra.exact import Exact
from ..formulas.algebra.magnitude import Magnitude
from ..formulas.inputs import old_memory as memory_ratio
from ..formulas.inputs.expressions import Expression, Scope
from ..formulas.inputs.parameters import (
    COMMON,
    LIMITS,
    MEMORY,
    canonical_names,
    check_side,
    parameter_value,
    users,
)
from ..formulas.inputs.points import read_items

NAMES = (*COMMON, "g", "F", "Z", "S")
MAX_USERS = LIMITS["Lambda"]


class Limit(NamedTuple):
    """The ends of L's limit may be expressions in the network, such as ``threshold``."""

    low: Any = 0
    high: Any = inf

    def allows(self, value: Any) -> bool:
        return bool(self.low <= value and (self.high is inf or value <= self.high))

    def within(self, first: int, last: int) -> range:
        return range(max(first, self.low), min(last, self.high) + 1)

    def at(self, network: Scope) -> "Limit":
        A = Exact()
        low, high = (x.run(A, network.copy()) if isinstance(x, Expression) else x for x in self)
        return Limit(-A.floor(-low), high if high is inf else A.floor(high))

    def text(self, name: str) -> str:
        name, low, high = letter(name), short(self.low), short(self.high)
        if self.high is inf or self.low == self.high:
            return f"{name} {'≥' if self.high is inf else '='} {low}"
        return f"{low} ≤ {name} ≤ {high}" if self.low else f"{name} ≤ {high}"


ANY = Limit()


def on_networks(limits: dict[str, Limit]) -> bool:
    """Whether the limits speak of networks, so that only networks are searched."""
    depends = any(isinstance(end, Expression) for end in limits.get("L", ANY))
    return depends or "Lambda" in limits or "r" in limits


def _end(name: str, end: Expression | None, otherwise: Any) -> Any:
    if end is None:
        return otherwise
    if end.names and name == "L" and "L" not in end.names:
        return end
    if end.names:
        raise InputError("A limit is a number or a range. Only L's may depend on Λ, r and t.")
    value = end.run(Exact(), {})
    if name == MEMORY:
        return memory_ratio.exactly(value)
    if name in COMMON or isinstance(value, Fraction | Magnitude) or value < 0:
        return parameter_value(name, value)
    return value


def read_limits(given: dict[str, Any]) -> dict[str, Limit]:
    limits, typed = {}, ""
    for name, value in canonical_names(given, NAMES).items():
        item, *others = read_items(name, value, COMMON, network=True)
        with errors_at(name):
            if others:
                raise InputError("A limit is a value or a range, not a list.")
            first, last = item if isinstance(item, tuple) else (item, item)
            limits[name] = limit = Limit(_end(name, first, 0), _end(name, last, inf))
            if not any(isinstance(end, Expression) for end in limit) and limit.low > limit.high:
                raise InputError("The range is empty.")
        if name == MEMORY and isinstance(item, Expression) and "." in item.text:
            typed = item.text
    K, Lambda, r = (limits.get(name, ANY) for name in ("K", "Lambda", "r"))
    if Lambda.high is inf and K.high is inf:
        raise InputError("A search needs a value or an upper limit for K or for Lambda.")
    if Lambda.high is inf and K.high > MAX_USERS:
        raise TooLarge(f"Without Lambda=, the limit on K in a search is {MAX_USERS:,}.")
    if Lambda.low == Lambda.high and r.low == r.high:
        check_side(Lambda.low, r.low)
        K = Limit(size := comb(Lambda.low, r.low), size)
    if typed and K.low == K.high:  # a decimal stands for the one fraction that it matches
        ratio = Fraction(memory_ratio.matching(limits[MEMORY].low, typed, {"K": K.low}, {}), K.low)
        limits[MEMORY] = Limit(ratio, ratio)
    return limits


class System(NamedTuple):
    """A network, or K users with caches of their own."""

    parameters: Scope
    K: int
    t_users: int
    least_F: int
    """No array on this system has fewer rows."""


def _shapes(K: int) -> list[tuple[int, int]]:
    """Each (Λ, r) with K users."""
    found = [(K, 1), (K, K - 1)] if K > 1 else []
    for r in range(2, K.bit_length()):
        Lambda = 2 * r
        while comb(Lambda, r) < K:
            Lambda += 1
        if comb(Lambda, r) == K:
            found += [(Lambda, r), (Lambda, Lambda - r)]
    return list(dict.fromkeys(found))


def _on_network(Lambda: int, r: int, limits: dict[str, Limit]) -> Iterator[System]:
    counts_nodes = on_networks(limits)
    for t in range(Lambda - r, 0, -1):
        K, t_users = users(Exact(), Lambda, r, t)
        fits = limits.get("t", ANY).allows(t if counts_nodes else t_users)
        if fits and limits.get(MEMORY, ANY).allows(Fraction(t_users, K)):
            yield System({"Lambda": Lambda, "r": r, "t": t}, K, t_users, comb(Lambda, t))


def groups(limits: dict[str, Limit]) -> range:
    """The values of Λ, or else of K, largest first: high g found early prunes the rest."""
    if (Lambda := limits.get("Lambda", ANY)).high is not inf:
        return Lambda.within(2, MAX_USERS)[::-1]
    return limits["K"].within(2, MAX_USERS)[::-1]


def systems(group: int, limits: dict[str, Limit]) -> Iterator[System]:
    K, Lambda, r = (limits.get(name, ANY) for name in ("K", "Lambda", "r"))
    if Lambda.high is not inf:
        shapes = [
            (group, k)
            for k in r.within(1, group - 1)
            if K.high is inf and not K.low or K.allows(comb(group, k))
        ]
    else:
        shapes = [(n, k) for n, k in _shapes(group) if Lambda.allows(n) and r.allows(k)]
    if not on_networks(limits):
        share = limits.get(MEMORY, ANY)
        fitting = memory_ratio.between(share.low, min(1, share.high), {"K": group}, {})
        allowed = limits.get("t", ANY).within(fitting[0], fitting[-1]) if fitting else range(0)
        for t in reversed(allowed):
            yield System({"K": group, "t": t}, group, t, Fraction(t, group).denominator)
    for shape in shapes:
        yield from _on_network(*shape, limits)
