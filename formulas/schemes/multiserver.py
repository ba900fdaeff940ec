"""The multi-server scheme: Theorem 5 at r = 1 and Λ′ = t + L."""

from .common import Algebra, Value, Values, published


def formula(A: Algebra, *, K: Value, t: Value, L: Value) -> Values:
    C = A.binomial
    pi = C(K - t - 1, L - 1)
    F, Z = (A.times(pi, rows) for rows in (C(K, t), C(K - 1, t - 1)))
    return t + L, F, Z, A.times(C(K, t + L), C(t + L - 1, L - 1))


SCHEME = published(
    name="multiserver",
    label="Multi-server",
    source="Theorem 5 at r = 1, Λ′ = t + L",
    description="The multi-server scheme, which reaches the bound on g.",
    conditions=["t + L <= K"],
    formula=formula,
)
