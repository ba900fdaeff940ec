"""How an expression in x behaves as x grows, by Stirling's formula.

sympy's ``limit`` is not used: it is slow on gamma functions and wrong on floors.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

import sympy
from sympy import S

from ...formulas.algebra.functions import binomial, factorial

X = sympy.Symbol("x")
"""Not declared positive, or sympy would seek every polynomial's roots to learn its sign."""
SCALES = (X, sympy.log(X), sympy.log(sympy.log(X)), sympy.log(sympy.log(sympy.log(X))))
log2 = sympy.Function("log2")
Monomial: TypeAlias = tuple[Any, ...]
"""The power of each of the `SCALES`. The greater tuple grows faster."""
Terms: TypeAlias = Iterable[tuple[Monomial, Any]]
_ONE, _LOG = (0, 0, 0, 0), (0, 1, 0, 0)
_MAX_FACTORIAL = 20_000


class Unknown(Exception):
    """Nothing can be derived. The text says what stood in the way."""


class Growth(NamedTuple):
    """f(x) = constant·exp(Σ coefficient·monomial + o(1)).

    Each monomial is unbounded, except that beside a power of x a huge constant may stay as one.
    """

    constant: Any
    exponent: dict[Monomial, Any]

    def logarithm(self) -> Any:
        terms = (c * _product(monomial) for monomial, c in self.exponent.items())
        return sympy.log(abs(self.constant)) + sympy.Add(*terms)

    def limit(self) -> Any:
        if not self.exponent:
            return tidy(self.constant)
        return (
            sign(self.constant) * S.Infinity
            if sign(self.exponent[max(self.exponent)]) > 0
            else S.Zero
        )

    def leading(self) -> Any:
        """An expression whose quotient with f tends to 1, in powers and logarithms of 2."""
        constant, factors, power = self.constant, S.One, S.Zero
        for monomial, c in self.exponent.items():
            if monomial == _LOG:
                factors *= X**c
            elif monomial == (0, 0, 1, 0):
                constant, factors = constant * sympy.log(2) ** c, factors * log2(X) ** c
            elif monomial == (0, 0, 0, 1):
                factors *= SCALES[2] ** c
            else:
                term = _product(monomial).subs(SCALES[1], log2(X) * sympy.log(2))
                coefficient, rest = term.as_independent(X)
                power += tidy(c * coefficient / sympy.log(2)) * rest
        return tidy(constant) * factors * 2**power


def _product(monomial: Monomial) -> Any:
    return sympy.Mul(*(scale**power for scale, power in zip(SCALES, monomial)))


def degree(expr: Any) -> Any:
    """A bound on the degree that expanding this would reach."""
    if expr.is_Pow and expr.exp.is_Rational:
        return abs(expr.exp) * degree(expr.base)
    inner = [degree(argument) for argument in expr.args]
    return sum(inner) if expr.is_Mul else max(inner, default=int(expr == X))


def tidy(constant: Any) -> Any:
    return sympy.expand(constant, log=False, power_exp=False)


def sign(constant: Any) -> int:
    """The sign of a real constant. Zero is accepted only where it is exact."""
    if (constant := tidy(constant)).is_Rational:
        return int(sympy.sign(constant))
    try:
        value = constant.evalf(30, strict=True, maxn=300)
    except sympy.PrecisionExhausted:
        value = S.Zero
    if not (value.is_Float and value):
        raise Unknown("a constant cannot be told from 0")
    return 1 if value > 0 else -1


@lru_cache(maxsize=4096)
def ln(constant: Any) -> Any:
    """A logarithm written in those of primes, so that equal constants look alike."""
    if sign(constant) <= 0:
        raise Unknown("a logarithm is taken of what is not positive")
    if constant.is_Rational and max(constant.p, constant.q).bit_length() < 4000:
        powers = sympy.factorrat(constant, limit=1000, use_rho=False, use_pm1=False)
        return sympy.Add(*(e * sympy.log(p) for p, e in powers.items()))
    if constant.is_Mul and all(factor.is_positive for factor in constant.args):
        return sympy.Add(*map(ln, constant.args))
    if constant.is_Pow and constant.base.is_positive:
        return constant.exp * ln(constant.base)
    return sympy.log(constant)


def _exp(terms: Terms, constant: Any = S.One) -> Growth:
    """constant·exp(Σ terms), less the terms that vanish."""
    total: dict[Monomial, Any] = defaultdict(int)
    for monomial, c in terms:
        if monomial >= _ONE:
            total[monomial] += c
    if abs(tidy(total[_ONE])) < 1000:
        constant *= sympy.exp(tidy(total.pop(_ONE)))
    exponent = {monomial: tidy(c) for monomial, c in total.items() if sign(c)}
    if _ONE in exponent and max(exponent)[0] == 0:
        raise Unknown("a constant factor is too large")
    return Growth(constant, exponent)


def _times(factors: Iterable[tuple[Growth, Any]]) -> Growth:
    """The product of growths, each to a constant power."""
    constant, terms = S.One, []
    for each, power in factors:
        if not sympy.sympify(power).is_Integer and sign(each.constant) < 0:
            raise Unknown("a negative value has a fractional power")
        constant *= each.constant**power
        terms += [(monomial, c * power) for monomial, c in each.exponent.items()]
    return _exp(terms, constant)


def _polynomial(expr: Any) -> list[Any]:
    """The coefficients, highest first."""
    if not expr.is_polynomial(X) or degree(expr) > 1000:
        raise Unknown("a binomial or a power is of more than a polynomial")
    return list(sympy.Poly(expr, X).all_coeffs())


def _log_terms(p: list[Any], order: int) -> Terms:
    """ln p(x), up to the term in x^−order."""
    a = [c / p[0] for c in p] + [0] * order
    series = [S.Zero]
    for n in range(1, order + 1):
        series.append(a[n] - sympy.Add(*(k * series[k] * a[n - k] for k in range(1, n))) / n)
    tail = [((-n, 0, 0, 0), series[n]) for n in range(1, order + 1)]
    return [(_ONE, ln(p[0])), (_LOG, len(p) - 1), *tail]


def _multiplied(left: Terms, right: Terms) -> Terms:
    right = list(right)
    return [
        (tuple(map(sum, zip(m, n))), c * d) for m, c in left for n, d in right if m[0] + n[0] >= 0
    ]


def _terms(expr: Any) -> Terms:
    """An expression that is exactly a sum of monomials."""
    for term in sympy.Add.make_args(sympy.expand(expr, force=True)):
        c, rest = term.as_independent(X, as_Add=False)
        powers = rest.as_powers_dict() if rest != 1 else {}
        if not all(base in SCALES and power.is_Rational for base, power in powers.items()):
            raise Unknown("an exponent is not a sum of powers and logarithms")
        yield tuple(powers.get(scale, 0) for scale in SCALES), c


def _factorial(n: Any) -> Growth:
    if n.is_Integer:
        if n > _MAX_FACTORIAL:
            raise Unknown("a constant factor is too large")
        return Growth(sympy.factorial(n), {})
    p = _polynomial(n)
    main = _multiplied(_terms(n + S.Half), _log_terms(p, len(p) - 1))
    return _exp([*main, *_terms(-n)], sympy.sqrt(2 * sympy.pi))


def _power(base: Any, exponent: Any) -> Growth:
    if not exponent.has(X):
        return _times([(growth(base), exponent)])
    terms = list(_terms(exponent))
    order = int(sympy.ceiling(max(monomial[0] for monomial, _ in terms)))
    top, bottom = (_log_terms(_polynomial(p), order) for p in sympy.fraction(sympy.together(base)))
    return _exp(_multiplied(terms, [*top, *((monomial, -c) for monomial, c in bottom)]))


def _sum(terms: Iterable[Any]) -> Growth:
    first, *others = map(growth, terms)
    top, weight = first, S.One
    for other in others:
        quotient = _times([(other, 1), (top, -1)]).limit()
        if quotient.is_infinite:
            top, weight = other, S.One
        else:
            weight += quotient
    if not sign(weight):
        raise Unknown("the leading terms of a sum cancel")
    return Growth(top.constant * weight, top.exponent)


def _log(argument: Any) -> Growth:
    inner = growth(argument)
    if inner.exponent:
        *powers, beyond = fastest = max(inner.exponent)
        if beyond or sign(inner.constant) < 0:
            raise Unknown("a logarithm is too deeply nested, or of what is not positive")
        units = (_LOG, (0, 0, 1, 0), (0, 0, 0, 1))
        return _exp(zip(units, powers), inner.exponent[fastest])
    if sign(value := ln(inner.constant)):
        return Growth(value, {})
    return growth(sympy.cancel(argument - 1))  # ln(1 + u) ~ u


@lru_cache(maxsize=4096)
def growth(expr: Any) -> Growth:
    """The growth of an expression that is not identically 0."""
    if not expr.has(X):
        if not sign(expr):
            raise Unknown("a value is 0")
        return Growth(expr, {})
    if expr == X or (expr.is_Add and expr.is_polynomial(X)):
        p = _polynomial(expr)
        return _times([(growth(p[0]), 1), (_exp([(_LOG, len(p) - 1)]), 1)])
    if expr.is_Mul:
        return _times((growth(factor), 1) for factor in expr.args)
    if expr.is_Add:
        return _sum(expr.args)
    if expr.is_Pow or isinstance(expr, sympy.exp):
        return _power(*expr.as_base_exp())
    if isinstance(expr, sympy.log):
        return _log(expr.args[0])
    if isinstance(expr, factorial):
        return _factorial(expr.args[0])
    if isinstance(expr, binomial):
        n, k = expr.args
        return _times(
            [(_factorial(n), 1), (_factorial(k), -1), (_factorial(sympy.expand(n - k)), -1)]
        )
    raise Unknown(f"the growth of {expr.func.__name__} is not known")
