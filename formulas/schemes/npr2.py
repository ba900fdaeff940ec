"""Construction (b) in the abstract of arXiv 2201.10585: one copy of the cyclic placement."""

from .common import Algebra, Value, Values, published


def formula(A: Algebra, *, K: Value, t: Value, L: Value) -> Values:
    beta = A.part("beta", A.gcd(A.gcd(K, t), L))
    F = A.div(K, beta)
    return t + L, F, A.div(t, beta), F * A.div(K - t, t + L)


SCHEME = published(
    name="npr2",
    label="NPR2",
    source="arXiv 2201.10585, construction (b)",
    description="Reaches the bound on g with F at most K, where t + L divides K − t.",
    conditions=["t < K", "t <= L", "(t + L) | (K - t)"],
    formula=formula,
)
