"""Theorem 5 and Corollary 4: serve all users of Λ′ nodes at once."""

from typing import cast

from ...base.errors import TooLarge
from ..algebra.interface import is_symbolic
from ..language.expressions import Scope
from ..parameters import MAX_VALUE
from .common import Algebra, Value, Values, of_the_paper, stacked


def formula(
    A: Algebra, *, Lambda: Value, r: Value, t: Value, L: Value, Lambda_prime: Value
) -> Values:
    C = A.binomial
    mu = A.part("mu", C(Lambda_prime - r, t))
    F, Z = stacked(A, Lambda, r, t, A.part("pi", C(Lambda - t - r, Lambda_prime - t - r)))
    return C(Lambda_prime, r), F, Z, mu * C(Lambda, Lambda_prime)


def invchoose(A: Algebra, L: Value, r: Value) -> Value:
    """The largest n with C(n, r) ≤ L, for L ≥ 1."""
    if is_symbolic(L) and isinstance(r, int) and hasattr(A, "invchoose"):
        return cast(Value, A.invchoose(L, r))  # L grows without bound, so no search would end
    low, step = r, 1  # C(low, r) ≤ L throughout
    while A.binomial(low + step, r) <= L:
        if step > MAX_VALUE:  # only an L that grows without bound gets here
            raise TooLarge("The best Λ′ has no closed form here: give Lambda_prime=.")
        low, step = low + step, 2 * step
    while step > 1:
        step //= 2
        if A.binomial(low + step, r) <= L:
            low += step
    return low


def best(A: Algebra, *, Lambda: Value, r: Value, t: Value, L: Value) -> list[Scope]:
    """g rises with Λ′, so the largest that L allows is best."""
    if r == 1:
        return [{"Lambda_prime": A.min(Lambda, t + L)}]
    if A.binomial(Lambda - t, r) <= L:
        return [{"Lambda_prime": Lambda}]
    return [{"Lambda_prime": t + invchoose(A, L, r)}]


SCHEME = of_the_paper(
    name="thm5",
    aliases=("cor4",),
    label="Theorem 5",
    source="Theorem 5, Corollary 4",
    description="Serves all the users of Λ′ nodes at once.",
    choices={"Lambda_prime": "t + r..Lambda"},
    conditions=["r + t <= Lambda", "binomial(Lambda_prime - t, r) <= L"],
    formula=formula,
    best=best,
)
