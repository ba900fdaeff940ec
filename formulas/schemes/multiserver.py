"""The multi-server scheme: Theorem 5 at r = 1 and Λ′ = t + L."""

from ..algebra.interface import Algebra, Value, Values
from ..parameters import USERS
from ..scheme import BuiltIn, Origin


def formula(A: Algebra, *, K: Value, t: Value, L: Value) -> Values:
    C = A.binomial
    pi = C(K - t - 1, L - 1)
    F, Z = (A.times(pi, rows) for rows in (C(K, t), C(K - 1, t - 1)))
    return t + L, F, Z, A.times(C(K, t + L), C(t + L - 1, L - 1))


SCHEME = BuiltIn(
    name="multiserver",
    label="Multi-server",
    origin=Origin.PUBLISHED,
    source="Theorem 5 at r = 1, Λ′ = t + L",
    description="The multi-server scheme, which reaches the bound on g.",
    parameters=USERS,
    conditions=["t + L <= K"],
    formula=formula,
)
