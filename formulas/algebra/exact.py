"""The algebra of integers and fractions.

A formula takes an algebra ``A`` and uses ``+``, ``-``, ``*``, ``<`` and the methods below.
Here they are exact, but a result whose estimated size passes the limit becomes a `Magnitude`.
Every costly step is charged to a budget first, so any formula ends in a value or a refusal.
"""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from math import comb
from typing import Any, TypeAlias

from ...base.errors import InputError, NotApplicable, TooLarge
from ...base.notation import short
from . import magnitude
from .magnitude import Magnitude

Value: TypeAlias = Any
"""An integer, a fraction, a magnitude or a symbolic expression, as the algebra has it."""
Term: TypeAlias = Callable[[Value], Value]
Case: TypeAlias = tuple[str, Value, Callable[[], Value]]
"""A label, a condition, and the value where that condition is the first to hold."""

MAX_DIGITS = 10**6
BUDGET = 6_000_000
"""Steps for one evaluation; a step is about one operation on small integers."""
SMALL = 1 << 512
_MAX_DENOMINATOR_BITS = 20_000
_MAGNITUDE_STEPS = 100


def _gmp() -> Any:
    import gmpy2

    return gmpy2


def _large_binomial(n: int, k: int) -> int:
    """For 2k ≤ n. GMP's own takes time quadratic in k once k is below n/16: up to a minute."""
    gmp = _gmp()
    if 16 * k > n + 16:
        return int(gmp.comb(n, k))

    def product(first: int, stop: int) -> Any:
        if stop - first <= 16:
            return gmp.mpz(math.prod(range(first, stop)))
        middle = (first + stop) // 2
        return product(first, middle) * product(middle, stop)

    return int(gmp.divexact(product(n - k + 1, n + 1), gmp.fac(k)))


def _bits(value: Value) -> int:
    return int(value.numerator.bit_length() + value.denominator.bit_length())


def _whole(function: str, *values: Value) -> None:
    for value in values:
        if isinstance(value, Magnitude):
            raise TooLarge(f"{function} needs exact whole numbers, but is given {value}.")
        if type(value) is not int:
            raise InputError(f"{function} needs whole numbers, but is given {short(value)}.")


def as_reported(value: Value) -> Value:
    """The value as it is reported: exact up to `MAX_DIGITS`, and a magnitude past that."""
    if type(value) is Fraction and value.denominator == 1:
        value = value.numerator
    near_limit = type(value) is int and value.bit_length() > 3 * MAX_DIGITS
    if near_limit and abs(value) >= _gmp().mpz(10) ** MAX_DIGITS:
        return Magnitude(magnitude.real(value))
    return value


class Exact:
    """Exact arithmetic for one evaluation."""

    steps = BUDGET
    max_bits = 3_500_000  # a little past MAX_DIGITS, so that estimates need not be sharp
    notes: tuple[str, ...] = ()
    working: dict[str, Value] | None = None
    """Set to a dict to record the named parts and the case taken."""

    def spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise TooLarge(f"The calculation passes the limit of {type(self).steps:,} steps.")

    def binomial(self, n: Value, k: Value) -> Value:
        """C(n, k), which is 0 unless 0 ≤ k ≤ n."""
        try:
            if n < 128:
                return comb(n, k)
        except (TypeError, ValueError):
            pass
        if type(n) is not int or type(k) is not int:
            _whole("binomial", n, k)
        if not 0 <= k <= n:
            return 0
        if 2 * k > n:
            k = n - k
        most = k * n.bit_length()
        if most < 5000:
            if most > 200:
                self.spend(most >> 5)
            return comb(n, k)
        if k < self.max_bits:
            x = max(k / n, 1e-99)
            bits = k * (math.log2(n) - math.log2(k) - (1 - x) * math.log1p(-x) / x / math.log(2))
            if bits < self.max_bits:
                self.spend(int(bits) >> 4)
                return _large_binomial(n, k)
        self.spend(3000 + min(n.bit_length(), 20_000) ** 2 // 400)
        return magnitude.binomial(n, k)

    def factorial(self, n: Value) -> Value:
        _whole("factorial", n)
        if n < 0:
            raise InputError(f"factorial is given {short(n)}, which is negative.")
        if n < self.max_bits and (bits := math.lgamma(n + 1) / math.log(2)) < self.max_bits:
            self.spend(int(bits) >> 4)
            return math.factorial(n) if n < 500 else int(_gmp().fac(n))
        self.spend(3000 + min(n.bit_length(), 20_000) ** 2 // 400)
        return magnitude.factorial(n)

    def arithmetic(self, op: Callable[[Value, Value], Value], a: Value, b: Value) -> Value:
        """``a + b``, ``a - b`` or ``a * b`` for operands of any size."""
        if not isinstance(a, Magnitude) and not isinstance(b, Magnitude):
            size = _bits(a) + _bits(b) if op is operator.mul else max(_bits(a), _bits(b))
            below = a.denominator.bit_length() + b.denominator.bit_length()
            if size < self.max_bits and below < _MAX_DENOMINATOR_BITS:
                self.spend(8 + (size >> 5) * (1 + (below >> 9)))
                if op is operator.mul and below == 2 and size > 50_000:
                    return int(_gmp().mpz(a) * b)
                result = op(a, b)
                return result.numerator if result.denominator == 1 else result
            a = Magnitude(magnitude.real(a)) if a else 0
        self.spend(_MAGNITUDE_STEPS)
        return op(a, b)

    def times(self, a: Value, b: Value) -> Value:
        """``a * b``, where both may be very large."""
        small = type(a) is int and type(b) is int and a.bit_length() + b.bit_length() < 9000
        return a * b if small else self.arithmetic(operator.mul, a, b)

    def div(self, a: Value, b: Value) -> Value:
        """``a / b``: an integer where it divides, and otherwise a fraction."""
        if not b:
            raise InputError("Division by zero.")
        if type(a) is int and type(b) is int:
            if -SMALL < a < SMALL and -SMALL < b < SMALL:
                return self.arithmetic(operator.mul, a, Fraction(1, b)) if a % b else a // b
            common = self.gcd(a, b)
            a, b = (int(_gmp().divexact(x, common)) for x in (a, b))
        return self.arithmetic(
            operator.mul, a, (1 if isinstance(b, Magnitude) else Fraction(1)) / b
        )

    def power(self, a: Value, b: Value) -> Value:
        if a == 0 and b < 0:
            raise InputError("Division by zero.")
        if type(a) is int and (a in (0, 1) or (a == -1 and type(b) is int)):
            return 1 if b == 0 or (a == -1 and b % 2 == 0) else a
        if type(b) is int and not isinstance(a, Magnitude):
            if b < 0 or type(a) is Fraction:
                top, bottom = (self.power(x, abs(b)) for x in (a.numerator, a.denominator))
                return self.div(top, bottom) if b >= 0 else self.div(bottom, top)
            if b < self.max_bits and (bits := b * math.log2(abs(a))) < self.max_bits:
                self.spend(int(bits) >> 4)
                return a**b if bits < 50_000 else int(_gmp().mpz(a) ** b)
        if type(b) is Fraction and not isinstance(a, Magnitude) and a > 0 and b.denominator < 1000:
            self.spend(_bits(a) >> 3)
            roots = [_gmp().iroot(x, b.denominator) for x in (a.numerator, a.denominator)]
            if roots[0][1] and roots[1][1]:
                return self.power(self.div(int(roots[0][0]), int(roots[1][0])), b.numerator)
        self.spend(3000 if -SMALL < b < SMALL else 300_000)
        return magnitude.power(a, b)

    def log(self, a: Value, base: int | None = None) -> Value:
        """The logarithm to a base, or the natural one. It is exact at the powers of the base."""
        self.spend(1000)
        value = magnitude.log(a)
        if base is None:
            return value
        value = value / magnitude.log(base)
        if type(a) is int and self.power(base, guess := round(math.log(a, base))) == a:
            return guess
        return value

    def floor(self, a: Value) -> Value:
        if isinstance(a, Magnitude):
            self.spend(_MAGNITUDE_STEPS)
            return magnitude.floor(a)
        self.spend((_bits(a) >> 5) * (1 + (a.denominator.bit_length() >> 9)))
        return math.floor(a)

    def mod(self, a: Value, b: Value) -> Value:
        if type(a) is not int or type(b) is not int:
            _whole("mod", a, b)
        if not b:
            raise InputError("Division by zero.")
        if -SMALL < a < SMALL and -SMALL < b < SMALL:
            return a % b
        self.spend((_bits(a) + _bits(b)) >> 4)
        return int(_gmp().f_mod(a, b))

    def gcd(self, a: Value, b: Value) -> Value:
        if type(a) is not int or type(b) is not int:
            _whole("gcd", a, b)
        size = a.bit_length() + b.bit_length()
        if size > 256:
            self.spend(
                (size >> 6) + (min(a.bit_length(), b.bit_length()) >> 1 if size > 9000 else 0)
            )
        return math.gcd(a, b) if size < 9000 else int(_gmp().gcd(a, b))

    def lcm(self, a: Value, b: Value) -> Value:
        if type(a) is int and type(b) is int and 0 < a < SMALL and 0 < b < SMALL:
            return math.lcm(a, b)
        _whole("lcm", a, b)
        return a and b and self.arithmetic(operator.mul, abs(a), self.div(abs(b), self.gcd(a, b)))

    def span(self, first: Value, last: Value) -> range:
        """The integers from ``first`` to ``last``, paid for in advance."""
        if type(first) is not int or type(last) is not int:
            _whole("A range", first, last)
        if last - first > 3:
            self.spend(4 * (last - first))
        return range(first, last + 1)

    def sum(self, term: Term, first: Value, last: Value) -> Value:
        """The sum of ``term(i)`` for ``first ≤ i ≤ last``; 0 if there is no such i."""
        total = 0
        for i in self.span(first, last):
            value = term(i)
            if type(value) is int and type(total) is int:
                total += value
            else:
                total = self.arithmetic(operator.add, total, value)
        return total

    def product(self, term: Term, first: Value, last: Value) -> Value:
        total = 1
        for i in self.span(first, last):
            total = self.arithmetic(operator.mul, total, term(i))
        return total

    def lcm_over(self, term: Term, first: Value, last: Value) -> Value:
        total = 1
        for i in self.span(first, last):
            total = self.lcm(total, term(i))
        return total

    def least(self, holds: Term, first: Value, last: Value) -> Value:
        """The least i in first..last with ``holds(i)``, or ``last``. Once true, it must stay so."""
        while first < last:
            if holds(middle := (first + last) // 2):
                last = middle
            else:
                first = middle + 1
        return first

    def cases(self, *cases: Case) -> Value:
        """The value of the first case that holds."""
        for label, holds, value in cases:
            if holds:
                if label and self.working is not None:
                    self.working["case"] = label
                return value()
        raise InputError("None of the cases holds.")

    # Built-ins, which cost no Python call.
    min: Callable[..., Value] = staticmethod(min)
    max: Callable[..., Value] = staticmethod(max)
    eq: Callable[..., Value] = staticmethod(operator.eq)
    negation: Callable[..., Value] = staticmethod(operator.not_)
    all: Callable[..., Value] = staticmethod(all)
    any: Callable[..., Value] = staticmethod(any)

    def divides(self, a: Value, b: Value) -> Value:
        return self.eq(self.mod(b, a), 0)

    def part(self, name: str, value: Value) -> Value:
        """Name a value, for the working and for printed formulas."""
        if self.working is not None:
            self.working[name] = value
        return value

    def note(self, holds: Value, text: Callable[[], str]) -> None:
        """Attach a remark to the result."""
        if holds:
            self.notes += (text(),)

    def require(self, holds: Value, message: Callable[[], str]) -> None:
        """A condition that the expression language cannot state."""
        if not holds:
            raise NotApplicable(message())
