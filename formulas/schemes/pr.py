"""Table I's PR row, corrected: Theorem 5 at Λ′ = t + r + 1, as Section III-B has it."""

from . import thm5
from .common import Algebra, Value, Values, published_on_a_network


def formula(A: Algebra, *, Lambda: Value, r: Value, t: Value, L: Value) -> Values:
    return thm5.formula(A, Lambda=Lambda, r=r, t=t, L=L, Lambda_prime=t + r + 1)


SCHEME = published_on_a_network(
    name="pr",
    label="PR",
    source="Table I, PR",
    description="The earlier multi-access scheme. C is another name for Lambda.",
    conditions=["L == r + 1", "Lambda >= t + r + 1"],
    formula=formula,
)
