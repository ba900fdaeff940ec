"""Theorem 5 and Corollary 4: serve all users of Λ′ nodes at once."""

from ..algebra.exact import Exact, Value
from ..inputs.expressions import Scope
from ..inputs.parameters import NETWORK
from ..scheme import BuiltIn
from .network import stacked


def formula(A: Exact, *, Lambda: Value, r: Value, t: Value, L: Value, Lambda_prime: Value) -> Value:
    C = A.binomial
    mu = A.part("mu", C(Lambda_prime - r, t))
    F, Z = stacked(A, Lambda, r, t, A.part("pi", C(Lambda - t - r, Lambda_prime - t - r)))
    return C(Lambda_prime, r), F, Z, mu * C(Lambda, Lambda_prime)


def best(A: Exact, *, Lambda: Value, r: Value, t: Value, L: Value) -> list[Scope]:
    """g rises with Λ′, so the largest that L allows is best."""
    if r == 1 or A.binomial(Lambda - t, r) <= L:
        return [{"Lambda_prime": A.min(Lambda, t + L) if r == 1 else Lambda}]
    low, step = r, 1  # C(low, r) ≤ L throughout
    while A.binomial(low + step, r) <= L:
        A.spend(step.bit_length() ** 2 // 10)
        low, step = low + step, 2 * step
    while step := step // 2:
        if A.binomial(low + step, r) <= L:
            low += step
    return [{"Lambda_prime": t + low}]


SCHEME = BuiltIn(
    name="thm5",
    aliases=("cor4",),
    label="Theorem 5",
    source="Theorem 5, Corollary 4",
    description="Serves all the users of Λ′ nodes at once.",
    parameters=NETWORK,
    choices={"Lambda_prime": "t + r..Lambda"},
    conditions=["r + t <= Lambda", "binomial(Lambda_prime - t, r) <= L"],
    formula=formula,
    best=best,
)
