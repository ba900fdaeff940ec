"""The multi-access MN scheme of Muralidhar, Katyal and Rajan: Theorem 2 at b = 0 and L = 1."""

from .common import Algebra, Value, Values, published_on_a_network, stacked


def formula(A: Algebra, *, Lambda: Value, r: Value, t: Value, L: Value) -> Values:
    return A.binomial(t + r, r), *stacked(A, Lambda, r, t, 1), A.binomial(Lambda, t + r)


SCHEME = published_on_a_network(
    name="mkr",
    label="MKR",
    source="Muralidhar, Katyal and Rajan",
    description="The single-antenna multi-access scheme.",
    conditions=["L == 1", "r + t <= Lambda"],
    formula=formula,
)
