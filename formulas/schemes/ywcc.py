"""Table I's two YWCC rows: users in groups of m."""

from collections.abc import Iterator

from ...base.errors import TooLarge
from ..algebra.exact import Exact, Value
from ..inputs.expressions import Scope
from ..inputs.parameters import USERS
from ..scheme import BuiltIn
from .divisors import largest_divisor


def formula(A: Exact, *, K: Value, t: Value, L: Value, m: Value) -> Value:
    C, div = A.binomial, A.div

    def arrays(rows: Value, symbols: Value, size: Value) -> Value:
        n, k = div(K, size), div(t, size)
        return rows * C(n, k), rows * C(n - 1, k - 1), symbols * C(n, k + 1)

    def partial_groups() -> Value:
        alpha = A.part("alpha", A.gcd(m, L - m))
        return arrays(div(t + L, alpha), div(t + m, alpha), m)

    return t + L, *A.cases(
        ("m < L", m < L, partial_groups), ("m = L", True, lambda: arrays(1, 1, L))
    )


def best(A: Exact, *, K: Value, t: Value, L: Value) -> Iterator[Scope]:
    """Every m gives the same g, so the best m is the one with the lowest F.

    With d = gcd(K, t) and m = d/j, each step in j multiplies the binomial by at least K/d ≥ 2,
    and only a larger gcd(m, L) can win that back. So the best m is at or just below the largest.
    """
    d = A.gcd(K, t)
    if d <= L:
        yield {"m": d}
        return
    if type(d) is not int:  # d grows without bound: see compare/asymptotics
        if type(L) is not int or L > 100:
            raise TooLarge("The best m has no closed form here.")
        yield {"m": next(m for m in range(L, 0, -1) if A.divides(m, d))}
        return
    top = largest_divisor(d, L)
    yield {"m": top}
    j, loss = d // top, A.gcd(top, L)
    while (loss := loss * (K // d)) < top:
        j += 1
        if d % j == 0 and A.gcd(d // j, L) > loss:
            yield {"m": d // j}


SCHEME = BuiltIn(
    name="ywcc",
    label="YWCC",
    source="Table I, YWCC",
    description="Reaches the bound on g, with the users in groups of m.",
    parameters=USERS,
    choices={"m": "1..L"},
    conditions=["t + L <= K", "m | K", "m | t"],
    formula=formula,
    best=best,
)
