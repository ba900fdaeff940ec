"""Theorem 5, with its π and μ divided by their gcd. See docs/balanced.md."""

from . import thm5
from .common import Algebra, Value, Values, derived, stacked


def formula(
    A: Algebra, *, Lambda: Value, r: Value, t: Value, L: Value, Lambda_prime: Value
) -> Values:
    C = A.binomial
    copies, symbols = C(Lambda - t - r, Lambda_prime - t - r), C(Lambda_prime - r, t)
    d = A.part("d", A.gcd(copies, symbols))
    n = A.part("n", A.div(symbols, d))
    F, Z = stacked(A, Lambda, r, t, A.part("pi", A.div(copies, d)))
    return C(Lambda_prime, r), F, Z, n * C(Lambda, Lambda_prime)


SCHEME = derived(
    name="balanced5",
    label="balanced5",
    source="Theorem 5, balanced",
    description="Theorem 5's g with fewer copies.",
    choices=thm5.SCHEME.choices,
    conditions=thm5.SCHEME.conditions,
    formula=formula,
    best=thm5.best,
)
