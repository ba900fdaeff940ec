"""The algebra of integers and fractions. `interface.Algebra` documents its methods.

They are exact, but a result whose estimated size passes the limit becomes a `Magnitude`.
Every costly step is charged to a budget first, so any formula ends in a value or a refusal.
"""

import math
import operator
from collections.abc import Callable, Iterable
from fractions import Fraction
from math import comb
from typing import Any

from ...base import deadlines
from ...base.errors import InputError, NotApplicable, TooLarge
from ...base.notation import short
from . import magnitude, primes
from .interface import Case, Indexed, Number, Operator, Outcome, Truth, Value, as_integer, as_number
from .magnitude import Magnitude

MAX_DIGITS = 10**6
"""A longer value is reported as a magnitude: it would take seconds to compute and to write."""
BUDGET = 6_000_000
"""Steps for one evaluation, a few seconds' work. A step is one operation on small integers."""
SMALL = 1 << 512
"""Arithmetic on integers below this is as good as free, so it is not charged."""

# The sizes at which the method of computing changes.
_FREE_BINOMIAL_TOP = 128  # C(n, k) < 2^n is then small, whatever k is
_FREE_BINOMIAL_BITS = 200  # cheaper to compute than to charge for
_FREE_GCD_BITS = 256  # cheaper to compute than to charge for
_FREE_SPAN = 3  # a sum of so few terms is not charged
_GMP_BINOMIAL_BITS = 5000  # from these sizes on, GMP's speed is worth importing it
_GMP_FACTORIAL = 500
_GMP_GCD_BITS = 9000
_GMP_PRODUCT_BITS = 50_000
_FREE_TIMES_BITS = 9000  # `times` is for built-in formulas, which have no loops
_GMP_QUADRATIC_SHARE = 16  # GMP's binomial takes time quadratic in k once k < n/16
_PRODUCT_LEAF = 16  # factors that a product tree multiplies in one go
_MAX_DENOMINATOR_BITS = 20_000  # a Fraction reduces itself by Python's quadratic gcd
_MAX_ROOT = 1000  # a higher root is never tried for an exact value
_LEAST_SHARE = 1e-99  # replaces a k/n so small that it is 0 as a float

# What work costs in steps, so that using up the budget takes about as long for every kind.
_BITS_A_STEP = 32  # of the result of an addition or a multiplication
_GMP_BITS_A_STEP = 16  # of a binomial, a factorial, a power or a remainder
_ROOT_BITS_A_STEP = 8
_GCD_BITS_A_STEP = 64
_LARGE_GCD_BITS_A_STEP = 2  # of the smaller operand, in addition
_DENOMINATOR_BITS_A_PASS = 512  # a fraction costs one pass over its numerator for each
_STEPS_A_LOOK = 1024  # the clock is read once in this many steps, about a millisecond
_CALL_STEPS = 8
_LOOP_STEPS = 4
_MAGNITUDE_STEPS = 100
_LOG_STEPS = 1000
_ESTIMATE_STEPS = 3000
_VAST_POWER_STEPS = 300_000
_SQUARED_BITS_A_STEP = 400  # log Γ(n) takes time quadratic in the bits of n


def _gmp() -> Any:
    import gmpy2

    return gmpy2


def _large_binomial(n: int, k: int) -> int:
    """C(n, k) for 2k ≤ n. A product tree is used where GMP's own would take quadratic time."""
    gmp = _gmp()
    if _GMP_QUADRATIC_SHARE * (k - 1) > n:
        return int(gmp.comb(n, k))

    def product(first: int, stop: int) -> Any:
        if stop - first <= _PRODUCT_LEAF:
            return gmp.mpz(math.prod(range(first, stop)))
        middle = (first + stop) // 2
        return product(first, middle) * product(middle, stop)

    return int(gmp.divexact(product(n - k + 1, n + 1), gmp.fac(k)))


def _binomial_bits(n: int, k: int) -> float:
    """n·H(k/n), which bounds log₂ C(n, k), for an n that may be too large for a float."""
    share = max(k / n, _LEAST_SHARE)
    rest = -(1 - share) * math.log1p(-share) / share / math.log(2)
    return k * (math.log2(n) - math.log2(k) + rest)


def _bits(value: int | Fraction) -> int:
    return value.numerator.bit_length() + value.denominator.bit_length()


def _log_gamma_steps(n: int) -> int:
    bits = min(n.bit_length(), magnitude.MAX_EXPONENT_BITS)
    return _ESTIMATE_STEPS + bits**2 // _SQUARED_BITS_A_STEP


def as_reported(value: Value) -> Number:
    """The value as it is reported: exact up to `MAX_DIGITS`, and a magnitude past that."""
    if type(value) is Fraction and value.denominator == 1:
        value = value.numerator
    # A digit takes over 3 bits, so the first test spares nearly every value the second.
    if type(value) is int and value.bit_length() > 3 * MAX_DIGITS:
        too_long = abs(value) >= _gmp().mpz(10) ** MAX_DIGITS
        return Magnitude(magnitude.real(value)) if too_long else value
    return value  # type: ignore[return-value]  # the caller reports a value that is no number


class Exact:
    """Exact arithmetic for one evaluation."""

    steps = BUDGET
    max_bits = 3_500_000  # a little past MAX_DIGITS, so that estimates need not be sharp
    notes: tuple[str, ...] = ()
    working: dict[str, Value | str] | None = None
    """Set to a dict to record the named parts, and under "case" the label of the case taken."""

    def spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps % _STEPS_A_LOOK + steps >= _STEPS_A_LOOK:
            deadlines.check()
        if self.steps < 0:
            raise TooLarge(f"The calculation passes the limit of {type(self).steps:,} steps.")

    def binomial(self, n: Value, k: Value) -> Value:
        try:  # the commonest call of all, so `comb` does the checking
            if n < _FREE_BINOMIAL_TOP:
                return comb(n, k)  # type: ignore[arg-type]
        except (TypeError, ValueError):
            pass
        if type(n) is not int or type(k) is not int:
            n, k = as_integer(n, "binomial"), as_integer(k, "binomial")
        if not 0 <= k <= n:
            return 0
        if 2 * k > n:
            k = n - k
        most_bits = k * n.bit_length()
        if most_bits < _GMP_BINOMIAL_BITS:
            if most_bits > _FREE_BINOMIAL_BITS:
                self.spend(most_bits // _BITS_A_STEP)
            return comb(n, k)
        bits = _binomial_bits(n, k) if k < self.max_bits else math.inf
        if bits < self.max_bits:
            self.spend(int(bits) // _GMP_BITS_A_STEP)
            return _large_binomial(n, k)
        self.spend(_log_gamma_steps(n))
        return magnitude.binomial(n, k)

    def qbinomial(self, n: Value, k: Value, q: Value) -> Value:
        n, k, q = (as_integer(x, "qbinomial") for x in (n, k, q))
        if q < 1:
            raise InputError(f"qbinomial(n, k, q) needs q ≥ 1, but q = {short(q)}.")
        return self._gaussian(n, self.min(k, n - k), q)

    def _gaussian(self, n: Value, k: Value, q: Value) -> Value:
        """The Gaussian binomial of whole numbers with q ≥ 1, in steps that any algebra can take."""

        def falling(top: Value) -> Value:
            return self.product(lambda i: self.power(q, top - i) - 1, 0, k - 1)

        return self.cases(
            ("", self.any([k < 0, n < k]), lambda: 0),
            ("", q < 2, lambda: self.binomial(n, k)),
            ("", True, lambda: self.div(falling(n), falling(k))),
        )

    def factorial(self, n: Value) -> Value:
        n = as_integer(n, "factorial")
        if n < 0:
            raise InputError(f"factorial is given {short(n)}, which is negative.")
        bits = math.lgamma(n + 1) / math.log(2) if n < self.max_bits else math.inf
        if bits < self.max_bits:
            self.spend(int(bits) // _GMP_BITS_A_STEP)
            return math.factorial(n) if n < _GMP_FACTORIAL else int(_gmp().fac(n))
        self.spend(_log_gamma_steps(n))
        return magnitude.factorial(n)

    def arithmetic(self, op: Operator, a: Value, b: Value) -> Value:
        a, b = as_number(a), as_number(b)
        if not isinstance(a, Magnitude) and not isinstance(b, Magnitude):
            size = _bits(a) + _bits(b) if op is operator.mul else max(_bits(a), _bits(b))
            below = a.denominator.bit_length() + b.denominator.bit_length()
            if size < self.max_bits and below < _MAX_DENOMINATOR_BITS:
                passes = 1 + below // _DENOMINATOR_BITS_A_PASS
                self.spend(_CALL_STEPS + size // _BITS_A_STEP * passes)
                whole = a.denominator == b.denominator == 1
                if op is operator.mul and whole and size > _GMP_PRODUCT_BITS:
                    return int(_gmp().mpz(a) * b)
                result = op(a, b)
                if isinstance(result, Fraction) and result.denominator == 1:
                    return result.numerator
                return result
            a = Magnitude(magnitude.real(a)) if a else 0
        self.spend(_MAGNITUDE_STEPS)
        return op(a, b)

    def times(self, a: Value, b: Value) -> Value:
        if type(a) is int and type(b) is int and a.bit_length() + b.bit_length() < _FREE_TIMES_BITS:
            return a * b
        return self.arithmetic(operator.mul, a, b)

    def div(self, a: Value, b: Value) -> Value:
        if type(a) is int and type(b) is int and 0 < b <= a < SMALL and not a % b:
            return a // b  # the usual case in a sweep, so it comes first
        if not b:
            raise InputError("Division by zero.")
        if type(a) is int and type(b) is int:
            if abs(a) < SMALL and abs(b) < SMALL:
                return self.arithmetic(operator.mul, a, Fraction(1, b)) if a % b else a // b
            common = self.gcd(a, b)
            a, b = int(_gmp().divexact(a, common)), int(_gmp().divexact(b, common))
        return self.arithmetic(operator.mul, a, Fraction(1) / as_number(b))

    def power(self, a: Value, b: Value) -> Value:
        a, b = as_number(a), as_number(b)
        if a == 0 and b < 0:
            raise InputError("Division by zero.")
        if type(a) is int and a in (0, 1):
            return 1 if b == 0 else a
        if not isinstance(a, Magnitude) and not isinstance(b, Magnitude):
            exact = self._whole_power(a, b) if isinstance(b, int) else self._root(a, b)
            if exact is not None:
                return exact
        self.spend(_ESTIMATE_STEPS if -SMALL < b < SMALL else _VAST_POWER_STEPS)
        return magnitude.power(a, b)

    def _whole_power(self, a: int | Fraction, b: int) -> Value | None:
        """a^b, unless it is too large."""
        if a == -1:
            return -1 if b % 2 else 1
        if b < 0 or isinstance(a, Fraction):
            top, bottom = self.power(a.numerator, abs(b)), self.power(a.denominator, abs(b))
            return self.div(top, bottom) if b >= 0 else self.div(bottom, top)
        bits = b * math.log2(abs(a)) if b < self.max_bits else math.inf
        if bits >= self.max_bits:
            return None
        self.spend(int(bits) // _GMP_BITS_A_STEP)
        return int(a**b if bits < _GMP_PRODUCT_BITS else _gmp().mpz(a) ** b)

    def _root(self, a: int | Fraction, b: Fraction) -> Value | None:
        """a^b, if it is rational."""
        if a < 0 or b.denominator >= _MAX_ROOT:
            return None
        self.spend(_bits(a) // _ROOT_BITS_A_STEP)
        top, top_is_exact = _gmp().iroot(a.numerator, b.denominator)
        bottom, bottom_is_exact = _gmp().iroot(a.denominator, b.denominator)
        if not (top_is_exact and bottom_is_exact):
            return None
        return self.power(self.div(int(top), int(bottom)), b.numerator)

    def log(self, a: Value, base: int | None = None) -> Value:
        """The logarithm, which is exact at the whole powers of the base."""
        self.spend(_LOG_STEPS)
        a = as_number(a)
        natural = magnitude.log(a)
        if base is None:
            return natural
        if not isinstance(a, Magnitude) and 1 in (a.numerator, a.denominator):
            guess = round(math.log(a.numerator, base) - math.log(a.denominator, base))
            if self.power(base, guess) == a:
                return guess
        return self.div(natural, magnitude.log(base))

    def exp(self, a: Value) -> Value:
        return self.power(Magnitude(magnitude.context().exp(1)), a) if a else 1

    def pi(self) -> Value:
        return Magnitude(4 * magnitude.context().atan(1))

    def floor(self, a: Value) -> Value:
        a = as_number(a)
        if isinstance(a, Magnitude):
            self.spend(_MAGNITUDE_STEPS)
        else:
            passes = 1 + a.denominator.bit_length() // _DENOMINATOR_BITS_A_PASS
            self.spend(_bits(a) // _BITS_A_STEP * passes)
        return math.floor(a)

    def mod(self, a: Value, b: Value) -> Value:
        if type(a) is not int or type(b) is not int:
            a, b = as_integer(a, "mod"), as_integer(b, "mod")
        if not b:
            raise InputError("Division by zero.")
        if abs(a) < SMALL and abs(b) < SMALL:
            return a % b
        self.spend((_bits(a) + _bits(b)) // _GMP_BITS_A_STEP)
        return int(_gmp().f_mod(a, b))

    def gcd(self, a: Value, b: Value) -> Value:
        if type(a) is not int or type(b) is not int:
            a, b = as_integer(a, "gcd"), as_integer(b, "gcd")
        size = a.bit_length() + b.bit_length()
        if size > _FREE_GCD_BITS:
            self.spend(size // _GCD_BITS_A_STEP)
        if size < _GMP_GCD_BITS:
            return math.gcd(a, b)
        self.spend(min(a.bit_length(), b.bit_length()) // _LARGE_GCD_BITS_A_STEP)
        return int(_gmp().gcd(a, b))

    def lcm(self, a: Value, b: Value) -> Value:
        if type(a) is int and type(b) is int and 0 < a < SMALL and 0 < b < SMALL:
            return math.lcm(a, b)
        a, b = as_integer(a, "lcm"), as_integer(b, "lcm")
        if not a or not b:
            return 0
        return self.arithmetic(operator.mul, abs(a), self.div(abs(b), self.gcd(a, b)))

    def span(self, first: Value, last: Value) -> range:
        if type(first) is not int or type(last) is not int:
            first, last = as_integer(first, "A range"), as_integer(last, "A range")
        if last - first > _FREE_SPAN:
            self.spend(_LOOP_STEPS * (last - first))
        return range(first, last + 1)

    def sum(self, term: Indexed, first: Value, last: Value) -> Value:
        total: Value = 0
        for i in self.span(first, last):
            value = term(i)
            if type(value) is int and type(total) is int:
                total += value
            else:
                total = self.arithmetic(operator.add, total, value)
        return total

    def product(self, term: Indexed, first: Value, last: Value) -> Value:
        total: Value = 1
        for i in self.span(first, last):
            total = self.arithmetic(operator.mul, total, term(i))
        return total

    def lcm_over(self, term: Indexed, first: Value, last: Value) -> Value:
        total: Value = 1
        for i in self.span(first, last):
            value = term(i)
            if type(value) is int and type(total) is int and total < SMALL and 0 < value < SMALL:
                total = math.lcm(total, value)
            else:
                total = self.lcm(total, value)
        return total

    def least(self, holds: Indexed, first: Value, last: Value) -> Value:
        while first < last:
            middle = (first + last) // 2
            if holds(middle):
                last = middle
            else:
                first = middle + 1
        return first

    def cases(self, *cases: Case[Outcome]) -> Outcome:
        for label, holds, value in cases:
            if holds:
                if label and self.working is not None:
                    self.working["case"] = label
                return value()
        raise InputError("None of the cases holds.")

    # Built-ins, which cost no Python call.
    min: Callable[..., Value] = staticmethod(min)
    max: Callable[..., Value] = staticmethod(max)
    eq: Callable[[Value, Value], Truth] = staticmethod(operator.eq)
    negation: Callable[[Truth], Truth] = staticmethod(operator.not_)
    all: Callable[[Iterable[Truth]], Truth] = staticmethod(all)
    any: Callable[[Iterable[Truth]], Truth] = staticmethod(any)

    def divides(self, a: Value, b: Value) -> Truth:
        return self.eq(b if type(a) is int and not a else self.mod(b, a), 0)

    def _tested(self, test: Callable[[int], bool], n: Value) -> bool:
        n = as_integer(n, "A test for a prime")
        self.spend(n.bit_length())
        return test(n)

    def prime(self, n: Value) -> Truth:
        return self._tested(primes.is_prime, n)

    def prime_power(self, n: Value) -> Truth:
        return self._tested(primes.is_prime_power, n)

    def is_whole(self, value: Value) -> Truth:
        return type(value) is int

    def granted(self, holds: Truth) -> bool:
        """Whether a condition can be required. `Symbolic` then adds it to its conditions."""
        return bool(holds)

    def text(self, value: Value) -> str:
        """A value as a message has it."""
        return short(value)

    def part(self, name: str, value: Value) -> Value:
        if self.working is not None:
            self.working[name] = value
        return value

    def note(self, holds: Truth, text: Callable[[], str]) -> None:
        if holds:
            self.notes += (text(),)

    def require(self, holds: Truth, message: Callable[[], str]) -> None:
        if not self.granted(holds):
            raise NotApplicable(message())
