"""The expansions of `algebra`, with coefficients and exponents in open constants.

A power such as x^r stays in an expansion's exponent, as r·ln x.
"""

from sympy import S

from ..algebra.constants import Expr
from ..algebra.expansions import CONSTANT, Expander, Expansion, Imprecise, X, constant
from ..algebra.growth import Growth
from ..algebra.obstacles import Unknown
from .cases import CaseSplit, ConstantsCase

_SHORT = 4
"""Expansions of up to this length do not split a case just for a finer bound on an error."""


class OpenExpander(Expander):
    def __init__(self, length: int, case: ConstantsCase, leaders: dict[Expr, Expr]) -> None:
        super().__init__(length, case)
        self.case, self.leaders = case, leaders

    def _expand(self, expr: Expr) -> Expansion:
        if expr in self.leaders:  # the sum is its leading term times 1 + o(1)
            return self.product(self.of(self.leaders[expr]), Expansion({CONSTANT: S.One}, CONSTANT))
        return super()._expand(expr)

    def _tends(self, value: Expansion, way: int) -> bool:
        try:
            return super()._tends(value, way)
        except Imprecise:
            return False
        except CaseSplit:
            if self.length > _SHORT:
                raise
            return False

    def _stirling_tail(self, n: Expansion) -> Expansion:
        """Stirling's series needs an n that tends to ∞, which x^r does not at every r."""
        n = self.led(n)
        if n.is_zero or self.case.sign(n.coefficient) < 0 or self.direction(n) <= 0:
            raise Unknown("a factorial is taken of a value that does not grow")
        return super()._stirling_tail(n)

    def _log_factorial(self, argument: Expr) -> Expansion:
        if argument.free_symbols and not argument.has(X):
            return constant(self.case.ln(self.case.factorial(argument)))
        return super()._log_factorial(argument)


class OpenGrowth(Growth):
    """``leaders`` holds, for some sums, the one term that outgrows all the others together."""

    def __init__(self, case: ConstantsCase, leaders: dict[Expr, Expr]) -> None:
        super().__init__()
        self.case, self.leaders = case, leaders

    def _expander(self, length: int) -> Expander:
        return OpenExpander(length, self.case, self.leaders)
