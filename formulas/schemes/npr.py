"""Table I's NPR row, with Z corrected."""

from .common import Algebra, Value, Values, published


def formula(A: Algebra, *, K: Value, t: Value, L: Value) -> Values:
    C, div = A.binomial, A.div
    beta = A.part("beta", A.gcd(A.gcd(K, t), L))
    n, k = div(K, beta), div(t + L, beta)
    sets = C(n, k)
    return t + L, k * sets, div(t, beta) * C(n - 1, k - 1), div(K - t, beta) * sets


SCHEME = published(
    name="npr",
    label="NPR",
    source="Table I, NPR",
    description="Reaches the bound on g.",
    conditions=["t + L <= K"],
    formula=formula,
)
