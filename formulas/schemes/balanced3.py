"""Theorem 3's placement and g, with the fewest copies that one flow can balance.

See docs/balanced.md.
"""

from . import knapsack, thm3
from .common import Algebra, Value, Values, derived, stacked


def formula(A: Algebra, *, Lambda: Value, r: Value, t: Value, L: Value) -> Values:
    C = A.binomial
    bound, users = thm3.bound(A, C(Lambda, r), C(Lambda - t, r), L), C(t + r, r)
    g = A.part("g", bound)
    d = A.part("d", A.gcd(g, users))
    F, Z = stacked(A, Lambda, r, t, A.part("pi", A.div(g, d)))
    return bound, F, Z, A.part("n", A.div(users, d)) * C(Lambda, t + r)


def selection(A: Algebra, *, Lambda: Value, r: Value, t: Value, L: Value) -> knapsack.Choice:
    return 0, knapsack.greedy(knapsack.classes(A, Lambda, r, t, 0), L)


SCHEME = derived(
    name="balanced3",
    label="balanced3",
    source="Theorem 3, balanced",
    description="Reaches the bound on g, as Theorem 3 does, with fewer copies.",
    conditions=thm3.SCHEME.conditions,
    formula=formula,
    selection=selection,
)
