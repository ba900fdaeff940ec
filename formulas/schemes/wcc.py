"""Table I's three WCC rows: F is linear in K."""

from ..algebra.exact import Exact, Value
from ..inputs.parameters import USERS
from ..scheme import BuiltIn


def formula(A: Exact, *, K: Value, t: Value, L: Value) -> Value:
    odd, L_divides_K = A.negation(A.divides(2, K - t)), A.divides(L, K)
    return 2 * L, *A.cases(
        ("K − t odd", odd, lambda: (2 * L * K, 2 * L * t, K * (K - t))),
        (
            "K − t even, L ∤ K",
            A.negation(L_divides_K),
            lambda: (L * K, L * t, A.div(K * (K - t), 2)),
        ),
        ("K − t even, L | K", True, lambda: (K, t, A.div(K * (K - t), 2 * L))),
    )


SCHEME = BuiltIn(
    name="wcc",
    label="WCC",
    source="Table I, WCC",
    description="Cyclic placement, with F linear in K.",
    parameters=USERS,
    conditions=["t + L <= K", "L <= t"],
    formula=formula,
)
