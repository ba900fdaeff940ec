"""The multi-access MN scheme of Muralidhar, Katyal and Rajan: Theorem 2 at b = 0 and L = 1."""

from ..algebra.interface import Algebra, Value, Values
from ..parameters import NETWORK
from ..scheme import BuiltIn, Origin
from .network import stacked


def formula(A: Algebra, *, Lambda: Value, r: Value, t: Value, L: Value) -> Values:
    return A.binomial(t + r, r), *stacked(A, Lambda, r, t, 1), A.binomial(Lambda, t + r)


SCHEME = BuiltIn(
    name="mkr",
    label="MKR",
    origin=Origin.PUBLISHED,
    source="Muralidhar, Katyal and Rajan",
    description="The single-antenna multi-access scheme.",
    parameters=NETWORK,
    conditions=["L == 1", "r + t <= Lambda"],
    formula=formula,
)
