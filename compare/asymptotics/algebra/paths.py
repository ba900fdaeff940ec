"""The values that the growing parameter takes: with L = √K, for example, K = x² for whole x."""

from math import lcm
from typing import NamedTuple

import sympy

from .constants import Expr, ln, log2
from .expansions import X
from .germs import is_rational_function

_MAX_ROOT = 12


class Path(NamedTuple):
    """The growing parameter is ``value`` as x runs over the integers; ``inverse`` gives x back."""

    value: Expr = X
    inverse: Expr = X

    def then(self, inner: "Path") -> "Path":
        value = self.value.xreplace({X: inner.value}).expand()
        return Path(value, inner.inverse.xreplace({X: self.inverse}))

    def in_terms_of(self, expr: Expr, parameter: Expr) -> Expr:
        """An expression in x, as one in the growing parameter."""
        inverse = self.inverse.xreplace({X: parameter})
        return expr.xreplace({X: inverse, self.value: parameter})


def path_where_rational(expr: Expr) -> Path | None:
    """A substitution that removes a root or a logarithm, and misses no x where it is rational.

    It is None unless the expression has exactly one irrational term, since two might cancel.
    """
    terms = [term for term in sympy.Add.make_args(expr) if not is_rational_function(term)]
    if len(terms) != 1:
        return None
    factors = [f for f in sympy.Mul.make_args(terms[0]) if not is_rational_function(f)]
    irrational = sympy.Mul(*factors)
    for base, inverse in ((2, log2(X)), (10, sympy.log(X) / sympy.log(10))):
        if irrational * ln(sympy.Integer(base)) == sympy.log(X):  # rational only at a whole power
            return Path(base**X, inverse)
    if irrational.is_Add:
        return path_where_rational(irrational)
    return _through_root([factor.as_base_exp() for factor in factors])


def _through_root(powers: list[tuple[Expr, Expr]]) -> Path | None:
    """Find a power of this product of roots that needs only (ax + b)^(1/q) to be rational."""
    if not all(exponent.is_Rational and is_rational_function(base) for base, exponent in powers):
        return None
    q = lcm(*(int(exponent.q) for _, exponent in powers))
    for k in range(1, q if q <= _MAX_ROOT else 1):
        radicand = sympy.Mul(*(base ** (exponent * k % 1 * q) for base, exponent in powers))
        line = radicand.as_poly(X)
        if line is not None and line.degree() == 1 and line.LC() > 0:
            a, b = line.all_coeffs()
            scale = lcm(int(a.q), int(b.q)) ** q  # a rational root of an integer is an integer
            a, b = a * scale, b * scale
            return Path((X**q - b) / a, (a * X + b) ** sympy.Rational(1, q))
    return None
