"""The exact arithmetic in which a ratio is sampled."""

import sympy

from ....base import deadlines
from ....base.errors import TooLarge
from ....formulas.algebra.exact import Exact
from ....formulas.algebra.interface import Value, as_number
from ....formulas.algebra.lambdifying import Evaluator
from ....formulas.algebra.magnitude import Magnitude
from ....formulas.schemes import thm5
from .constants import Expr

_MAX_INEXACT_POWER = 2**400
"""A power multiplies the relative error of a magnitude: past this, too few digits are left."""


class invchoose(sympy.Function):  # type: ignore[misc]
    """``invchoose(L, r)`` is the largest n with C(n, r) ≤ L."""

    @classmethod
    def eval(cls, L: Expr, r: Expr) -> Expr | None:
        if L.is_Integer and r.is_Integer and L > 0:
            return sympy.Integer(thm5.invchoose(Exact(), int(L), int(r)))
        return None


class Arithmetic(Evaluator):
    """It estimates large values sooner than `Exact` does, since a sample needs few digits."""

    max_bits = 70_000
    steps = 500_000

    def spend(self, steps: int) -> None:
        deadlines.check()  # at every step, since one on germs may be long
        super().spend(steps)

    def power(self, a: Value, b: Value) -> Value:
        inexact = isinstance(a, Magnitude) or isinstance(b, Magnitude)
        if inexact and not -_MAX_INEXACT_POWER < b < _MAX_INEXACT_POWER:
            raise TooLarge("A power of an approximate value is too large to estimate.")
        return super().power(a, b)

    def is_whole(self, value: Value) -> bool:
        number = as_number(value)
        if isinstance(number, Magnitude):
            self.floor(number)  # raises `TooLarge` unless it is clearly no integer
            return False
        return number.denominator == 1

    def order(self, a: Value, b: Value) -> int:
        """The sign of a − b."""
        return (a > b) - (a < b)

    def invchoose(self, L: Value, r: int) -> Value:
        return thm5.invchoose(self, L, r)
