"""Table I's three WCC rows: F is linear in K."""

from .common import Algebra, Value, Values, published


def formula(A: Algebra, *, K: Value, t: Value, L: Value) -> Values:
    odd, uneven = A.negation(A.divides(2, K - t)), A.negation(A.divides(L, K))
    F, Z, S = A.cases(
        ("K − t odd", odd, lambda: (2 * L * K, 2 * L * t, K * (K - t))),
        ("K − t even, L ∤ K", uneven, lambda: (L * K, L * t, A.div(K * (K - t), 2))),
        ("K − t even, L | K", True, lambda: (K, t, A.div(K * (K - t), 2 * L))),
    )
    return 2 * L, F, Z, S


SCHEME = published(
    name="wcc",
    label="WCC",
    source="Table I, WCC",
    description="Cyclic placement, with F linear in K.",
    conditions=["t + L <= K", "L <= t"],
    formula=formula,
)
