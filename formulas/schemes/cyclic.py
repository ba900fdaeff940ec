"""Cyclic caching: with L ≥ t, the bound on g is reached with F quadratic in K at most."""

from .common import Algebra, Value, Values, published


def formula(A: Algebra, *, K: Value, t: Value, L: Value) -> Values:
    div = A.div
    beta = A.part("beta", A.gcd(A.gcd(K, t), L))
    groups, copies = div(K, beta), div(t + L, beta)
    return t + L, copies * groups, copies * div(t, beta), groups * div(K - t, beta)


SCHEME = published(
    name="cyclic",
    label="Cyclic",
    source="Salehi, Parrinello, Shariatpanahi, Elia and Tölli",
    description="Cyclic caching: reaches the bound on g when t ≤ L.",
    conditions=["t + L <= K", "t <= L"],
    formula=formula,
)
