"""Theorem 1: any feasible selection of the knapsack, and by default an optimal one."""

from ..scheme import Origin
from .common import Algebra, Value, Values, stacked
from .knapsack import Items
from .selection import Counts, Knapsack, Selection


def formula(
    A: Algebra, *, Lambda: Value, r: Value, t: Value, L: Value, b: Value, counts: Counts
) -> Values:
    C, div = A.binomial, A.div
    taken = Selection(A, "Theorem 1", (Lambda, r, t), L, b, counts)

    def rows(kind: Items, q: Value) -> Value:
        return A.cases(("", q > 0, lambda: kind.u), ("", True, lambda: 1))

    ell = A.part("ell", taken.lcm(lambda kind, q: div(kind.p, A.gcd(kind.p, q))))
    mu = A.part("mu", taken.lcm(rows))

    def copies(kind: Items, q: Value) -> Value:
        i, p, _, _, u = kind
        return C(r, i) * C(Lambda - t - r, i - b) * div(ell * q, p) * div(mu, u)

    F, Z = stacked(A, Lambda, r, t, A.part("pi", taken.sum(copies)))
    return taken.value(), F, Z, ell * mu * C(Lambda, t + r - b)


SCHEME = Knapsack(
    name="thm1",
    label="Theorem 1",
    origin=Origin.PAPER,
    source="Theorem 1",
    description="The best selection of the knapsack, or any feasible one by b= and counts=.",
    formula=formula,
)
