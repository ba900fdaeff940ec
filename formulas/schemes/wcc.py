"""Table I's three WCC rows: F is linear in K."""

from ..algebra.interface import Algebra, Value, Values
from ..parameters import USERS
from ..scheme import BuiltIn, Origin


def formula(A: Algebra, *, K: Value, t: Value, L: Value) -> Values:
    odd, L_divides_K = A.negation(A.divides(2, K - t)), A.divides(L, K)
    F, Z, S = A.cases(
        ("K − t odd", odd, lambda: (2 * L * K, 2 * L * t, K * (K - t))),
        (
            "K − t even, L ∤ K",
            A.negation(L_divides_K),
            lambda: (L * K, L * t, A.div(K * (K - t), 2)),
        ),
        ("K − t even, L | K", True, lambda: (K, t, A.div(K * (K - t), 2 * L))),
    )
    return 2 * L, F, Z, S


SCHEME = BuiltIn(
    name="wcc",
    label="WCC",
    origin=Origin.PUBLISHED,
    source="Table I, WCC",
    description="Cyclic placement, with F linear in K.",
    parameters=USERS,
    conditions=["t + L <= K", "L <= t"],
    formula=formula,
)
