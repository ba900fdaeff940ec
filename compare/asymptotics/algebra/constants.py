"""Real constants in sympy: their signs, their logarithms and their simplest forms."""

from functools import lru_cache
from math import comb, prod
from typing import Any, TypeAlias

import sympy
from sympy.codegen import cfunctions

from .obstacles import Unknown

Expr: TypeAlias = Any
"""A sympy expression. sympy has no annotations."""

_MAX_TERMS = 300
"""Expanding a constant cannot be interrupted, and takes about a millisecond a term."""
_MAX_FACTORED_BITS = 4000


class log2(cfunctions.log2):  # type: ignore[misc]
    """log₂. sympy's own loses its brackets in mpmath code, which makes 1/log2(x) wrong."""

    def _mpmathcode(self, printer: Any) -> str:
        return f"({printer._print(sympy.log(self.args[0]))}/{printer._print(sympy.log(2))})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        argument = printer._print(self.args[0])
        power = f"^{{{exp}}}" if exp else ""
        return rf"\log_2{power}\left({argument}\right)"


def terms_when_expanded(expr: Expr) -> int:
    """A bound on the number of terms, in the expression or in any part of it."""
    inner = [terms_when_expanded(argument) for argument in expr.args]
    if expr.is_Add:
        return sum(inner)
    if expr.is_Mul:
        return prod(inner)
    if expr.is_Pow and expr.exp.is_Rational and inner[0] > 1:
        power = min(int(abs(expr.exp)) + 1 - expr.exp.is_Integer, _MAX_TERMS)
        return comb(inner[0] + power - 1, power)
    return max(inner, default=1)


def tidy(constant: Expr) -> Expr:
    """The constant multiplied out, so that like terms cancel."""
    if constant.is_Rational:
        return constant
    if terms_when_expanded(constant) > _MAX_TERMS:
        raise Unknown("a constant has too many terms")
    return sympy.expand(constant, log=False, power_exp=False)


@lru_cache(maxsize=4096)
def sign(constant: Expr) -> int:
    """1, 0 or −1. It is 0 only if the terms cancel exactly, and never by a numerical estimate."""
    constant = tidy(constant)
    if constant.is_Rational:
        return int(constant.p > 0) - int(constant.p < 0)
    try:
        value = constant.evalf(30, strict=True, maxn=300)
    except sympy.PrecisionExhausted:
        value = sympy.S.Zero
    if value.is_Float and value:
        return 1 if value > 0 else -1
    if tidy(constant.as_numer_denom()[0]) == 0:
        return 0
    raise Unknown("a constant cannot be told from 0")


def simplest(constant: Expr) -> Expr:
    """The shortest form that is found: 1 for H(1/4)/H(1/4), however each was written."""
    if constant.free_symbols:
        return constant
    constant = tidy(constant)
    if constant.is_Rational or not constant.has(sympy.Add):
        return constant
    top, bottom = map(tidy, constant.as_numer_denom())
    reduced = sympy.cancel(top / bottom)
    return min([constant, reduced, tidy(reduced)], key=sympy.count_ops)


@lru_cache(maxsize=4096)
def ln(constant: Expr) -> Expr:
    """The logarithm, split over primes so that equal constants look alike: ln 6 = ln 2 + ln 3."""
    if sign(constant) <= 0:
        raise Unknown("a logarithm is taken of what is not positive")
    if constant.is_Rational and max(constant.p, constant.q).bit_length() < _MAX_FACTORED_BITS:
        powers = sympy.factorrat(constant, limit=1000, use_rho=False, use_pm1=False)
        return sympy.Add(*(e * sympy.log(p) for p, e in powers.items()))
    if constant.is_Mul and all(factor.is_positive for factor in constant.args):
        return sympy.Add(*map(ln, constant.args))
    base, exponent = constant.as_base_exp()
    if exponent != 1 and not constant.is_Rational and base.is_positive:
        return exponent * ln(base)
    return sympy.log(constant)


class Reals:
    """What an expansion asks about its coefficients. A subclass lets them hold open constants."""

    def tidy(self, constant: Expr) -> Expr:
        return tidy(constant)

    def sign(self, constant: Expr) -> int:
        return sign(constant)

    def ln(self, constant: Expr) -> Expr:
        return ln(constant)

    def exp(self, constant: Expr) -> Expr:
        return sympy.exp(constant)

    def power(self, constant: Expr, exponent: Expr) -> Expr:
        return constant**exponent
