"""Table I's two YWCC rows: users in groups of m."""

from collections.abc import Iterator
from math import gcd

from ...base.errors import TooLarge
from ..algebra.interface import as_integer
from ..language.expressions import Scope
from ..parameters import USERS
from ..scheme import BuiltIn, Origin
from .common import Algebra, Value, Values
from .divisors import largest_divisor

_MAX_CANDIDATES = 700
"""The loss at least doubles with each candidate, and L ≤ 10^200 < 2^700."""


def grouped(A: Algebra, K: Value, t: Value, size: Value) -> tuple[Value, Value, Value]:
    """F, Z and S of the MN array whose users are the groups of this size."""
    n, k = A.div(K, size), A.div(t, size)
    return A.binomial(n, k), A.binomial(n - 1, k - 1), A.binomial(n, k + 1)


def formula(A: Algebra, *, K: Value, t: Value, L: Value, m: Value) -> Values:
    def partial_groups() -> tuple[Value, ...]:
        alpha = A.part("alpha", A.gcd(m, L - m))
        rows, stars, symbols = grouped(A, K, t, m)
        copies = A.div(t + L, alpha)
        return copies * rows, copies * stars, A.div(t + m, alpha) * symbols

    F, Z, S = A.cases(
        ("m < L", m < L, partial_groups), ("m = L", True, lambda: grouped(A, K, t, L))
    )
    return t + L, F, Z, S


def best(A: Algebra, *, K: Value, t: Value, L: Value) -> Iterator[Scope]:
    """Every m gives the same g, so the best m is the one with the lowest F.

    With d = gcd(K, t) and m = d/j, each step in j multiplies the binomial by at least K/d ≥ 2,
    and only a larger gcd(m, L) can win that back. So the best m is at or just below the largest.
    """
    d = A.gcd(K, t)
    largest = largest_divisor(A, d, L)
    yield {"m": largest}
    if d <= L:  # no divisor of d has a larger gcd with L than d has
        return
    j, loss = A.div(d, largest), A.gcd(largest, L)
    for _ in range(_MAX_CANDIDATES):
        j, loss = j + 1, loss * A.div(K, d)
        if loss >= largest:
            return
        if A.divides(j, d) and A.gcd(A.div(d, j), L) > loss:
            yield {"m": A.div(d, j)}
    raise TooLarge("The best m has no closed form here: give m=.")


class _InGroups(BuiltIn):
    def options(self, A: Algebra, values: Scope) -> Iterator[Scope]:
        """Only the divisors of K and t are offered as m, which spares a search most of its work."""
        K, t, L = (as_integer(values[name]) for name in USERS)
        sizes = [values["m"]] if "m" in values else A.span(1, min(L, gcd(K, t)))
        return (values | {"m": m} for m in sizes if "m" in values or not gcd(K, t) % as_integer(m))


SCHEME = _InGroups(
    name="ywcc",
    label="YWCC",
    origin=Origin.PUBLISHED,
    source="Table I, YWCC",
    description="Reaches the bound on g, with the users in groups of m.",
    parameters=USERS,
    choices={"m": "1..L"},
    conditions=["t + L <= K", "m | K", "m | t"],
    formula=formula,
    best=best,
)
