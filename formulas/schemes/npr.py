"""Table I's NPR row, with Z corrected."""

from ..algebra.exact import Exact, Value
from ..inputs.parameters import USERS
from ..scheme import BuiltIn


def formula(A: Exact, *, K: Value, t: Value, L: Value) -> Value:
    C, div = A.binomial, A.div
    beta = A.part("beta", A.gcd(A.gcd(K, t), L))
    n, k = div(K, beta), div(t + L, beta)
    sets = C(n, k)
    return t + L, k * sets, div(t, beta) * C(n - 1, k - 1), div(K - t, beta) * sets


SCHEME = BuiltIn(
    name="npr",
    label="NPR",
    source="Table I, NPR",
    description="Reaches the bound on g.",
    parameters=USERS,
    conditions=["t + L <= K"],
    formula=formula,
)
