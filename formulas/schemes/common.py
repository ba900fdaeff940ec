"""What a scheme's module is written with: the types of a formula, and the kinds of scheme."""

from functools import partial

from ..algebra.interface import Algebra as Algebra, Value as Value, Values as Values
from ..parameters import NETWORK, USERS
from ..scheme import BuiltIn, Origin

of_the_paper = partial(BuiltIn, origin=Origin.PAPER, parameters=NETWORK)
derived = partial(BuiltIn, origin=Origin.DERIVED, parameters=NETWORK)
published = partial(BuiltIn, origin=Origin.PUBLISHED, parameters=USERS)
published_on_a_network = partial(published, parameters=NETWORK)
published_family = partial(BuiltIn, origin=Origin.PUBLISHED, fixed={"L": "1"})


def stacked(A: Algebra, Lambda: Value, r: Value, t: Value, pi: Value) -> tuple[Value, Value]:
    """F and Z of π copies of the user-retrieve array U."""
    rows = A.binomial(Lambda, t)
    return pi * rows, pi * (rows - A.binomial(Lambda - r, t))
