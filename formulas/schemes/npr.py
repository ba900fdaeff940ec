"""Table I's NPR row, with Z corrected."""

from ..algebra.interface import Algebra, Value, Values
from ..parameters import USERS
from ..scheme import BuiltIn, Origin


def formula(A: Algebra, *, K: Value, t: Value, L: Value) -> Values:
    C, div = A.binomial, A.div
    beta = A.part("beta", A.gcd(A.gcd(K, t), L))
    n, k = div(K, beta), div(t + L, beta)
    sets = C(n, k)
    return t + L, k * sets, div(t, beta) * C(n - 1, k - 1), div(K - t, beta) * sets


SCHEME = BuiltIn(
    name="npr",
    label="NPR",
    origin=Origin.PUBLISHED,
    source="Table I, NPR",
    description="Reaches the bound on g.",
    parameters=USERS,
    conditions=["t + L <= K"],
    formula=formula,
)
