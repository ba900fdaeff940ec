"""Theorem 1's placement, selections and g, with the fewest copies that one flow can balance.

See docs/balanced.md.
"""

from ..scheme import Origin
from .common import Algebra, Value, Values, stacked
from .knapsack import Items
from .selection import Counts, Knapsack, Selection


def formula(
    A: Algebra, *, Lambda: Value, r: Value, t: Value, L: Value, b: Value, counts: Counts
) -> Values:
    C, div, a = A.binomial, A.div, t + r - b
    taken = Selection(A, "balanced1", (Lambda, r, t), L, b, counts)

    def period(kind: Items, q: Value) -> Value:
        """Symbols after which a class is used evenly. The flow evens out the class i = r."""
        return A.cases(
            ("", kind.i < r, lambda: div(kind.p, A.gcd(kind.p, q))), ("", True, lambda: 1)
        )

    value = taken.value()
    g, ell = A.part("g", value), A.part("ell", taken.lcm(period))
    # Counting non-stars gives π/n = g·C(Λ, a)/(C(Λ, r)·C(Λ − r, t)). This is that, cancelled.
    copies, symbols = ell * g * C(r, b), C(Lambda - a, b) * C(a, t)
    d = A.part("d", A.gcd(copies, symbols))
    n = A.part("n", ell * div(symbols, d))
    F, Z = stacked(A, Lambda, r, t, A.part("pi", div(copies, d)))
    return value, F, Z, n * C(Lambda, a)


SCHEME = Knapsack(
    name="balanced1",
    label="balanced1",
    origin=Origin.DERIVED,
    source="Theorem 1, balanced",
    description="Theorem 1's g with fewer copies; by default the best g, then the lowest F.",
    formula=formula,
)
