"""The algebra of germs. A germ is a function of x, known for all large x in one `Region`.

A scheme's own code runs on it unchanged, conditions and free choices included: a comparison is
decided by which side is eventually larger, and finitely many of them all hold from some x on.
"""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, wraps
from math import lcm, prod
from typing import Any, TypeAlias, TypeVar, cast

import sympy
from sympy import S

from ....base.errors import InputError
from ....formulas.algebra import functions
from ....formulas.algebra.interface import Case, Indexed, Operator, Outcome, Truth, Value
from ....formulas.algebra.magnitude import Magnitude
from . import constants, periodic
from .arithmetic import Arithmetic, invchoose
from .constants import Expr
from .expansions import X
from .growth import Growth, degree
from .obstacles import ON_PRIMES, Fork, Obstacle, Region, Undefined, Unknown
from .periodic import FIELD, Rational, combined

# sympy cannot be interrupted. These limits keep each of its steps well under a second.
MAX_DEGREE = 150
_MAX_POLYNOMIAL_BITS = 200_000
"""A limit on a polynomial's degree times the bits of its longest coefficient."""
_MAX_FACTORED_DEGREE = 12
_MAX_FACTORED_BITS = 700
_MAX_NODES = 1500
_MAX_POWER = 1000
_MAX_EXPONENT_DEGREE = 50
_MAX_FORK = 60
"""The largest modulus for which each remainder is examined as a case of its own."""
_PERIODS = range(1, 1001)
"""The periods that are tried for the remainders of a power such as 2^x."""
_NO_POLYNOMIAL = "it is not known where a value that is not a polynomial is an integer"

Signs: TypeAlias = dict[tuple[Rational, Expr], int]
"""The sign for all large x of some germs, each given by its ``rational`` and its ``rest``."""
_Method = TypeVar("_Method", bound=Callable[..., Value])


def _comparison(*signs: int) -> Callable[[Any, Any], bool]:
    """The comparison of germs that is true where their difference has one of these signs."""

    def compare(self: Germ, other: Value) -> bool:
        try:
            difference = self - other
            if signs == (-1, 0) and self.A.is_known_at_most_0(difference):
                return True
            return self.A.has_sign(difference, signs)
        except Obstacle as obstacle:
            return cast(bool, self.A.blocked(obstacle))

    return compare


class Germ:
    """``rational·rest``: a rational function of x, times any sympy expression.

    A germ that could not be derived carries the ``obstacle``, which is raised only if the value
    is needed. So a question about g is answered even if F cannot be derived. A comparison that
    cannot be decided also returns such a germ, in place of a ``bool``.
    """

    def __init__(
        self, A: Germs, rational: Rational, rest: Expr = S.One, obstacle: Obstacle | None = None
    ) -> None:
        self.A, self.rational, self.rest, self.obstacle = A, rational, rest, obstacle
        self.whole = False
        """Whether it is known to be an integer."""
        self.multiples: tuple[Germ, ...] = ()
        """For a gcd that could not be found, its arguments."""

    def __add__(self, other: Value) -> Value:
        return self.A.arithmetic(operator.add, self, other)

    def __sub__(self, other: Value) -> Value:
        return self.A.arithmetic(operator.sub, self, other)

    def __rsub__(self, other: Value) -> Value:
        return self.A.arithmetic(operator.sub, other, self)

    def __mul__(self, other: Value) -> Value:
        return self.A.arithmetic(operator.mul, self, other)

    __radd__, __rmul__ = __add__, __mul__

    def __floordiv__(self, other: Value) -> Value:
        return self.A.floor(self.A.div(self, other))

    def __rfloordiv__(self, other: Value) -> Value:
        return self.A.floor(self.A.div(other, self))

    def __neg__(self) -> Value:
        return self * -1

    __eq__, __ne__ = _comparison(0), _comparison(-1, 1)
    __lt__, __le__ = _comparison(-1), _comparison(-1, 0)
    __gt__, __ge__ = _comparison(1), _comparison(0, 1)

    def __bool__(self) -> bool:
        return self.A.sign(self) != 0

    def __str__(self) -> str:
        return "a value that grows"


def _is_blocked(value: Value) -> bool:
    return isinstance(value, Germ) and value.obstacle is not None


def _can_factor(rational: Rational) -> bool:
    small = periodic.bits(rational) <= _MAX_FACTORED_BITS
    return small and 0 < periodic.degree(rational) <= _MAX_FACTORED_DEGREE


def is_rational_function(expr: Expr) -> bool:
    """Whether it is one with rational coefficients. sympy's own test allows any constant."""
    if expr.is_Pow:
        return bool(expr.exp.is_Integer) and is_rational_function(expr.base)
    if expr.is_Add or expr.is_Mul:
        return all(map(is_rational_function, expr.args))
    return bool(expr.is_Rational or expr == X)


def _split(expr: Expr) -> tuple[Rational, Expr]:
    """Split a product into a rational function of x and the other factors."""
    rational, others = FIELD.one, []
    for factor in sympy.Mul.make_args(expr):
        if is_rational_function(factor) and degree(factor) <= MAX_DEGREE:
            rational *= FIELD.from_expr(factor)
        else:
            others.append(factor)
    return rational, sympy.Mul(*others)


def _denominator(expr: Expr, powers: set[Expr]) -> int:
    """A common denominator of a polynomial in x and in powers such as 2^x, which are collected."""
    if expr.is_Rational or expr == X:
        return int(expr.as_numer_denom()[1])
    if expr.is_Add or expr.is_Mul:
        parts = [_denominator(argument, powers) for argument in expr.args]
        return lcm(*parts) if expr.is_Add else prod(parts)
    if expr.is_Pow and expr.exp.is_Integer and expr.exp > 0:
        return int(_denominator(expr.base, powers) ** expr.exp)
    if expr.is_Pow and expr.base.is_Integer and expr.exp.has(X):
        powers.add(expr)
        return 1
    raise Unknown(_NO_POLYNOMIAL)


@lru_cache(maxsize=1024)
def _binomial_of(n: Rational, k: Rational) -> Expr:
    return functions.binomial(n.as_expr().expand(), k.as_expr().expand())


def deferring(method: _Method) -> _Method:
    """Make a method return a germ that carries any obstacle, in place of raising it."""

    @wraps(method)
    def apply(self: Germs, *arguments: Value) -> Value:
        try:
            return method(self, *arguments)
        except Obstacle as obstacle:
            return self.blocked(obstacle)

    return cast(_Method, apply)


def lifted(method: Callable[..., Value]) -> Callable[..., Value]:
    """Call the method with germs, unless all its arguments and its result are exact numbers."""

    @wraps(method)
    def apply(self: Germs, *arguments: Value) -> Value:
        if not any(isinstance(value, Germ) for value in arguments):
            result: Value = getattr(self.numbers, method.__name__.lstrip("_"))(*arguments)
            if not isinstance(result, Magnitude):
                return result
        self.spend(1)
        return method(self, *(x if callable(x) else self.germ(x) for x in arguments))

    return deferring(apply)


class Germs(Arithmetic):
    """Rational constants stay Python's own numbers; any other value is a `Germ`."""

    def __init__(self, region: Region) -> None:
        self.region = region
        self.numbers = Arithmetic()
        self.growth = Growth()
        self.x = Germ(self, periodic.x)
        self.compared: Signs = {}
        """The signs that were relied on. A result also holds at a small x that has them all."""
        self._binomials: list[tuple[Rational, Rational, Expr]] = []
        self._at_most_0: set[Expr] = set()

    def blocked(self, obstacle: Obstacle) -> Germ:
        return Germ(self, None, obstacle=obstacle)

    def germ(self, value: Value) -> Germ:
        """The value as a `Germ`. If it carries an obstacle, that is raised."""
        if isinstance(value, int | Fraction):
            return Germ(self, periodic.constant(value))
        if not isinstance(value, Germ):
            raise Unknown("a formula has a value that is not exact")
        if value.obstacle:
            raise value.obstacle
        return value

    def expression(self, value: Value, *, factored: bool = False) -> Expr:
        germ = self.germ(value)
        rational = germ.rational.as_expr()
        if factored and _can_factor(germ.rational):
            rational = sympy.factor(rational)
        return rational * germ.rest

    def _value(self, rational: Rational, rest: Expr = S.One, *, whole: bool = False) -> Value:
        if rest is not S.One:
            if sum(1 for _ in sympy.preorder_traversal(rest)) > _MAX_NODES:
                raise Unknown("an expression is too long")
            if max(map(degree, rest.atoms(sympy.Add)), default=0) > MAX_DEGREE:
                raise Unknown("a polynomial's degree is too high")
            factor, rest = _split(rest)
            rational = combined(operator.mul, rational, factor)
        highest = periodic.degree(rational)
        if not rational or (rest is S.One and not highest):
            constant = rational.numer.LC / rational.denom.LC
            return self.numbers.div(int(constant.numerator), int(constant.denominator))
        if highest > MAX_DEGREE or highest * periodic.bits(rational) > _MAX_POLYNOMIAL_BITS:
            raise Unknown("a polynomial's degree is too high")
        germ = Germ(self, rational, rest)
        germ.whole = whole
        return germ

    def _plain(self, germ: Germ) -> Value:
        """The germ as a Python number if it is a rational constant, and otherwise as it is."""
        is_number = germ.rest is S.One and not periodic.degree(germ.rational)
        return self._value(germ.rational) if is_number else germ

    def sign(self, value: Value) -> int:
        germ = self.germ(value)
        rest = 1 if germ.rest is S.One else self.growth.sign(germ.rest)
        sign = self.compared[germ.rational, germ.rest] = periodic.sign(germ.rational) * rest
        return sign

    def has_sign(self, value: Value, signs: tuple[int, ...]) -> bool:
        return self.sign(value) in signs

    def order(self, a: Value, b: Value) -> int:
        return self.sign(self.arithmetic(operator.sub, a, b))

    def is_whole(self, value: Value) -> bool:
        germ = self.germ(value)
        if not germ.whole:
            rational = self._polynomial_like(germ)
            germ.whole = bool(rational.denom == 1 or self._floor(rational) == rational)
        return germ.whole

    def _polynomial_like(self, germ: Germ) -> Rational:
        """A rational function that differs from the germ by an integer.

        Each power is replaced by its remainder: for even x, (2^x + x)/3 becomes (1 + x)/3.
        """
        if germ.rest is S.One:
            return germ.rational
        if degree(germ.rest) > MAX_DEGREE:
            raise Unknown(_NO_POLYNOMIAL)
        expr, powers = self.expression(germ), set[Expr]()
        while (below := _denominator(expr, powers)) and powers:
            # A base that cancels part of the denominator goes first, and shortens the periods.
            power = max(sympy.ordered(powers), key=lambda each: sympy.igcd(each.base, below))
            kept = {each: each for each in powers}  # an exponent may hold this power too
            expr, powers = expr.xreplace(kept | {power: self._remainder(power, below)}), set()
        return FIELD.from_expr(expr)

    def _remainder(self, power: Expr, modulus: int) -> Expr:
        """The remainder of a power such as 2^x. It repeats once the exponent is log₂ modulus."""
        base, start = int(power.base), modulus.bit_length() - 1
        first, later = pow(base, start, modulus), self._value(FIELD.one, power.exp) - start
        period = next((n for n in _PERIODS if first * pow(base, n, modulus) % modulus == first), 0)
        if not (period and later > 0 and self.is_whole(later)):
            raise Unknown(_NO_POLYNOMIAL)
        steps = self.expression(self.mod(later, period))
        return sympy.Integer(first * pow(base, int(steps), modulus) % modulus)

    def _surely_whole(self, *values: Value) -> bool:
        try:
            return all(map(self.is_whole, values))
        except Obstacle:
            return False

    def _need_whole(self, function: str, *germs: Germ) -> None:
        if not all(map(self.is_whole, germs)):
            raise Undefined(f"{function} needs whole numbers.")

    def _floor(self, rational: Rational) -> Rational:
        whole = periodic.floor(rational, self.region.residue, self.region.modulus)
        if not rational.denom.is_ground:  # the floor of 1000/x is 0 only once 1000/x < 1
            self._rely_on_fraction(Germ(self, rational - whole))
        return whole

    def _rely_on_fraction(self, value: Value) -> None:
        """Record in ``compared`` that a value lies between 0 and 1."""
        self.sign(value), self.sign(value - 1)

    def pi(self) -> Value:
        return Germ(self, FIELD.one, sympy.pi)

    @lifted
    def arithmetic(self, op: Operator, a: Germ, b: Germ) -> Value:
        whole = (a.rest is not S.One or b.rest is not S.One) and self._surely_whole(a, b)
        if op is operator.mul:
            return self._value(combined(op, a.rational, b.rational), a.rest * b.rest, whole=whole)
        if a.rest == b.rest:
            return self._value(combined(op, a.rational, b.rational), a.rest, whole=whole)
        alike: dict[Expr, Rational] = defaultdict(lambda: FIELD.zero)
        for germ, direction in ((a, 1), (b, op(0, 1))):
            for factor, rest in map(_split, sympy.Add.make_args(germ.rest)):
                alike[rest] += germ.rational * factor * direction
        terms = [(factor, rest) for rest, factor in alike.items() if factor]
        if len(terms) == 1:
            return self._value(*terms[0], whole=whole)
        total = sympy.Add(*(factor.as_expr() * rest for factor, rest in terms))
        return self._value(FIELD.one, total, whole=whole)

    @lifted
    def div(self, a: Germ, b: Germ) -> Value:
        if not b.rational or (b.rest.is_Add and not b):
            raise InputError("Division by zero.")
        by_one = b.rational == 1 and b.rest is S.One
        quotient = combined(operator.truediv, a.rational, b.rational)
        return self._value(quotient, a.rest / b.rest, whole=a.whole and by_one)

    @lifted
    def binomial(self, n: Germ, k: Germ) -> Value:
        self._need_whole("binomial", n, k)
        if k < 0 or n < k:
            return 0
        smaller = n - k if n < 2 * k else self._plain(k)
        if not isinstance(self._plain(n), Germ):
            raise Unknown("a constant factor is too large")
        if type(smaller) is int and smaller < 2:
            return n if smaller else 1
        k = self.germ(smaller)
        if n.rest is not S.One or k.rest is not S.One:
            call = functions.binomial(self.expression(n), self.expression(k))
            return self._value(FIELD.one, call, whole=True)
        if type(smaller) is int and 2 * periodic.degree(n.rational) * smaller <= MAX_DEGREE:
            return self._value(periodic.falling(n.rational, smaller), whole=True)
        return self._value(*self._related_binomial(n.rational, k.rational), whole=True)

    def _related_binomial(self, n: Rational, k: Rational) -> tuple[Rational, Expr]:
        """C(n, k) as a rational multiple of an earlier binomial if possible, so Z/F cancels."""
        for top, bottom, call in self._binomials:
            quotient = periodic.binomial_quotient(n, k, top, bottom)
            if quotient is not None:
                return quotient, call
        call = _binomial_of(n, k)
        self._binomials.append((n, k, call))
        return FIELD.one, call

    @lifted
    def qbinomial(self, n: Germ, k: Germ, q: Germ) -> Value:
        self._need_whole("qbinomial", n, k, q)
        if q < 1:
            raise Undefined("qbinomial(n, k, q) needs q ≥ 1.")
        smaller = n - k if n < 2 * k and k <= n else self._plain(k)
        value = self.germ(self._gaussian(self._plain(n), smaller, self._plain(q)))
        return self._value(value.rational, value.rest, whole=True)

    def _passes(self, test: str, n: Germ) -> Truth:
        expr, known = self.expression(n), dict(self.region.tested)
        if expr != X or test not in known:
            raise Unknown(ON_PRIMES)
        return known[test]

    @lifted
    def prime(self, n: Germ) -> Truth:
        return self._passes("prime", n)

    @lifted
    def prime_power(self, n: Germ) -> Truth:
        base, exponent = self.expression(n).as_base_exp()
        if base.is_Integer and exponent == X:
            return self.numbers.prime_power(int(base))
        return self._passes("prime_power", n)

    @deferring
    def invchoose(self, L: Value, r: int) -> Value:
        """The largest n with C(n, r) ≤ L. That fact is recorded, since no expansion shows it."""
        bound = self.expression(L)
        if r > MAX_DEGREE or self.growth.limit(bound) != S.Infinity:
            raise Unknown("the largest n with C(n, r) ≤ L is not known")
        n = self._value(FIELD.one, invchoose(bound, r), whole=True)
        self._at_most_0.add(self.expression(self.binomial(n, r) - L))
        return n

    def is_known_at_most_0(self, value: Value) -> bool:
        return bool(self._at_most_0) and self.expression(value) in self._at_most_0

    @lifted
    def factorial(self, n: Germ) -> Value:
        self._need_whole("factorial", n)
        if not isinstance(self._plain(n), Germ) or n < 0:
            raise Unknown("a factorial is too large, or of a negative number")
        return self._value(FIELD.one, functions.factorial(self.expression(n)), whole=True)

    @lifted
    def power(self, a: Germ, b: Germ) -> Value:
        exponent = self.expression(b)
        fixed, varying = exponent.as_independent(X, as_Add=True)
        too_large = abs(constants.tidy(fixed).evalf(5)) > _MAX_POWER
        if too_large or degree(varying) > _MAX_EXPONENT_DEGREE:
            raise Unknown("an exponent is too large")
        if periodic.bits(a.rational) > _MAX_FACTORED_BITS:
            raise Unknown("the base of a power is too large")
        whole = self._surely_whole(a, b) and bool(b >= 0)
        if exponent.is_Integer and a.rational:
            highest = abs(exponent) * periodic.degree(a.rational)
            bits = abs(exponent) * periodic.bits(a.rational)
            if highest <= MAX_DEGREE and highest * bits <= _MAX_POLYNOMIAL_BITS:
                return self._value(a.rational ** int(exponent), a.rest**exponent, whole=whole)
        if self.sign(a) <= 0:
            raise Unknown("the base of a power is not positive")
        if exponent.is_Rational and periodic.sign(a.rational) > 0:
            return self._value(FIELD.one, _root(a, exponent), whole=whole)
        base = self.expression(a)
        if base.has(X):
            return self._value(FIELD.one, base**exponent, whole=whole)
        return self._value(FIELD.one, base**fixed * base**varying, whole=whole)

    @deferring
    def exp(self, a: Value) -> Value:
        return self.power(Germ(self, FIELD.one, sympy.E), a)

    @deferring
    def log(self, a: Value, base: int | None = None) -> Value:
        if self.sign(a) <= 0:
            raise InputError("A logarithm is taken of a number that is not positive.")
        total, others = S.Zero, []
        for factor in sympy.Mul.make_args(self.expression(a)):
            fixed, exponent = factor.as_base_exp()
            if exponent.has(X) and not fixed.has(X):
                total += exponent * constants.ln(fixed)
            else:
                others.append(factor)
        rest = sympy.Mul(*others)
        unit = constants.ln(sympy.Integer(base)) if base else S.One
        remaining = sympy.log(rest) if rest.has(X) else constants.ln(rest)
        if not remaining.has(X):
            return self._value(FIELD.one, total / unit + constants.simplest(remaining / unit))
        return self._value(FIELD.one, (total + remaining) / unit)

    @lifted
    def floor(self, a: Germ) -> Value:
        if a.rest is S.One:
            return self._value(self._floor(a.rational), whole=True)
        if self._surely_whole(a):
            return a
        expr = self.expression(a)
        limit = self.growth.limit(expr)
        if limit.is_infinite:
            return self._value(FIELD.one, sympy.floor(expr, evaluate=False), whole=True)
        if abs(limit.evalf(5)) > 10**20:
            raise Unknown("a constant is too large")
        nearest = int(sympy.floor(limit.evalf(30) + S.Half))
        whole = nearest - 1 if a < nearest else nearest
        self._rely_on_fraction(a - whole)
        return whole

    @lifted
    def mod(self, a: Germ, b: Germ) -> Value:
        self._need_whole("mod", a, b)
        quotient, modulus = self.germ(self.div(a, b)), self._plain(b)
        if quotient.rest is S.One or not self.growth.limit(self.expression(quotient)).is_infinite:
            return a - b * self.floor(quotient)
        if self._surely_whole(quotient):
            return 0
        if type(modulus) is int:
            with suppress(Unknown):
                like = self._polynomial_like(quotient)
                return self._value((like - self._floor(like)) * modulus)
        if type(modulus) is not int or not 0 < modulus <= _MAX_FORK:
            raise Unknown("a remainder or a gcd is taken of a value that is not a polynomial")
        value = self.expression(a)
        for supposed in self.region.supposed:
            if supposed.value == value and supposed.modulus % modulus == 0:
                return supposed.remainder % modulus
        raise Fork(value, modulus)

    def gcd(self, a: Value, b: Value) -> Value:
        for unknown, other in ((a, b), (b, a)):
            if isinstance(unknown, Germ) and isinstance(unknown.obstacle, Unknown):
                bounds = [other, *(self.gcd(multiple, other) for multiple in unknown.multiples)]
                return 1 if any(type(each) is int and each == 1 for each in bounds) else unknown
        return self._gcd(a, b)

    @lifted
    def _gcd(self, a: Germ, b: Germ) -> Value:
        self._need_whole("gcd", a, b)
        if a.rest == b.rest or not a.rational or not b.rational:
            rest = a.rest if a.rational else b.rest
            region = self.region.residue, self.region.modulus
            shared = periodic.common_divisor(a.rational, b.rational, *region)
            return self._value(shared * self.sign(Germ(self, FIELD.one, rest)), rest, whole=True)
        for large, small in ((a, self._plain(b)), (b, self._plain(a))):
            if type(small) is int:
                return self.gcd(self.mod(large, abs(small)), small)
        difference = a - b
        if type(difference) is int:
            return self.gcd(a, difference)
        unknown = self.blocked(Unknown("a gcd is taken of a value that is not a polynomial"))
        unknown.multiples = a, b
        return unknown

    @lifted
    def lcm(self, a: Germ, b: Germ) -> Value:
        multiple = self.germ(self.div(a * b * self.sign(a) * self.sign(b), self.gcd(a, b)))
        return self._value(multiple.rational, multiple.rest, whole=True)

    @deferring
    def min(self, *values: Value) -> Value:
        return min(values)

    @deferring
    def max(self, *values: Value) -> Value:
        return max(values)

    def span(self, first: Value, last: Value) -> range:
        if isinstance(first, Germ) or isinstance(last, Germ):
            self.germ(first), self.germ(last)  # raises the obstacle that either end carries
            raise Unknown("the number of terms in a sum, or of values in a choice, keeps growing")
        return super().span(first, last)

    def _from_zero(self, term: Indexed, first: Value, last: Value) -> tuple[Indexed, Value, Value]:
        """The same terms, counted from 0: their number may be fixed though both ends grow."""
        count = -1 if last < first else last - first
        self.span(0, count)
        return lambda n: term(first + n), 0, count

    @deferring
    def sum(self, term: Indexed, first: Value, last: Value) -> Value:
        return super().sum(*self._from_zero(term, first, last))

    @deferring
    def product(self, term: Indexed, first: Value, last: Value) -> Value:
        return super().product(*self._from_zero(term, first, last))

    @deferring
    def lcm_over(self, term: Indexed, first: Value, last: Value) -> Value:
        return super().lcm_over(*self._from_zero(term, first, last))

    @deferring
    def least(self, holds: Indexed, first: Value, last: Value) -> Value:
        return first + super().least(*self._from_zero(holds, first, last))

    def negation(self, holds: Truth) -> Truth:
        return holds if _is_blocked(holds) else not holds

    def all(self, tests: Iterable[Truth]) -> Truth:
        return next((test for test in tests if _is_blocked(test) or not test), True)

    def any(self, tests: Iterable[Truth]) -> Truth:
        return next((test for test in tests if _is_blocked(test) or test), False)

    def cases(self, *cases: Case[Outcome]) -> Outcome:
        for _, holds, value in cases:
            if _is_blocked(holds):
                return self._shaped_like(value, holds)
            if holds:
                return value()
        raise InputError("None of the cases holds.")

    def _shaped_like(self, value: Callable[[], Outcome], blocked: Value) -> Outcome:
        """``blocked``, or a tuple of copies of it if the case gives a tuple of values."""
        try:
            example = value()
        except (InputError, Obstacle):  # the case may not be the one that holds
            example = cast(Outcome, self.germ(blocked))
        return (blocked,) * len(example) if isinstance(example, tuple) else blocked

    def note(self, holds: Truth, text: Callable[[], str]) -> None:
        """Do nothing. A scheme's notes quote numbers, so they are collected from the samples."""


def _root(base: Germ, exponent: Expr) -> Expr:
    """A rational power of a positive germ, simplified factor by factor: √(x²) is x."""
    rational, powers = base.rational, []
    if _can_factor(rational):
        powers.append(sympy.QQ.to_sympy(rational.numer.LC / rational.denom.LC) ** exponent)
        for polynomial, side in ((rational.numer, 1), (rational.denom, -1)):
            for factor, times in polynomial.sqf_list()[1]:
                powers.append(factor.monic().as_expr() ** (exponent * times * side))
    else:
        powers.append(rational.as_expr() ** exponent)
    inner, power = base.rest.as_base_exp()
    is_exponential = power.has(X) and not inner.has(X)
    powers.append(inner ** (power * exponent) if is_exponential else base.rest**exponent)
    return sympy.Mul(*powers)
