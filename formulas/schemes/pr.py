"""Table I's PR row, corrected: Theorem 5 at Λ′ = t + r + 1, as Section III-B has it."""

from ..algebra.interface import Algebra, Value, Values
from ..parameters import NETWORK
from ..scheme import BuiltIn, Origin
from . import thm5


def formula(A: Algebra, *, Lambda: Value, r: Value, t: Value, L: Value) -> Values:
    return thm5.formula(A, Lambda=Lambda, r=r, t=t, L=L, Lambda_prime=t + r + 1)


SCHEME = BuiltIn(
    name="pr",
    label="PR",
    origin=Origin.PUBLISHED,
    source="Table I, PR",
    description="The earlier multi-access scheme. C is another name for Lambda.",
    parameters=NETWORK,
    conditions=["L == r + 1", "Lambda >= t + r + 1"],
    formula=formula,
)
