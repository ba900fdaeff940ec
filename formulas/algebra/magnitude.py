"""Approximate values, for what is too large to hold exactly or is irrational."""

from __future__ import annotations

import math
import numbers
import operator
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, NoReturn, TypeAlias

from ...base.errors import InputError, TooLarge

Mpf: TypeAlias = Any
"""An mpmath float. mpmath has no types."""
Operand: TypeAlias = "int | float | Fraction | Magnitude"

PRECISION = 700
"""The bits in a mantissa. The exponent is an integer of any size."""
TRUSTED = 500
"""Two magnitudes compare as equal if they share this many bits. The rest absorb rounding."""
_TOO_CLOSE = 150
"""`without_ties` refuses at this many shared bits: a subtraction may leave few more than that."""
MAX_EXPONENT_BITS = 20_000
_GUARD_BITS = 64
_MAX_WRITTEN_POWER = 10**15
"""A power of ten past this is itself rounded: its digits would say nothing."""

_thread = threading.local()
# mpmath fills its caches of constants and Bernoulli numbers in several unguarded steps.
_caches = threading.RLock()


class TooClose(TooLarge):
    """An estimate is so near another value that it cannot be told which is larger."""


def context() -> Any:
    """This thread's own mpmath context: no one else's precision is used or changed."""
    if not hasattr(_thread, "context"):
        import mpmath

        _thread.context = mpmath.MPContext()
        _thread.context.prec = PRECISION
    return _thread.context


def real(value: Operand) -> Mpf:
    """A number as an mpmath float."""
    if isinstance(value, Magnitude):
        return context().make_mpf(value._raw)
    if not isinstance(value, numbers.Rational):
        return context().mpf(float(value))
    if value.denominator != 1:
        return real(int(value.numerator)) / real(int(value.denominator))
    # mpmath strips trailing zero bits slowly, so drop what it would round away first.
    whole = int(value.numerator)
    shift = max(0, whole.bit_length() - 2 * PRECISION)
    return context().ldexp(whole >> shift, shift)


@contextmanager
def _working_bits(size: int = 0) -> Iterator[Any]:
    """The context, with its precision raised by the bits of a logarithm's integer part."""
    if size > MAX_EXPONENT_BITS:
        raise TooLarge("A value is too large even to estimate: its exponent passes 6,000 digits.")
    with _caches, context().workprec(PRECISION + size + _GUARD_BITS):
        yield context()


@contextmanager
def without_ties() -> Iterator[None]:
    """Within this, comparing estimates that nearly agree raises `TooClose`: they may differ."""
    _thread.refuses_ties = True
    try:
        yield
    finally:
        _thread.refuses_ties = False


def _is_operand(value: object) -> bool:
    return isinstance(value, Magnitude | numbers.Real)


def _comparison(relation: Callable[[Mpf, Mpf], bool]) -> Callable[[Any, Any], bool]:
    def compare(self: Magnitude, other: Operand) -> bool:
        if not _is_operand(other):
            return NotImplemented  # type: ignore[no-any-return]
        mine, theirs = real(self), real(other)
        refuses = getattr(_thread, "refuses_ties", False)
        bits = _TOO_CLOSE if refuses else TRUSTED
        equal = abs(mine - theirs) <= context().ldexp(abs(mine), -bits)
        if equal and refuses:
            raise TooClose("Two approximate values are too close to be compared.")
        return relation(mine, mine if equal else theirs)

    return compare


class Magnitude:
    """An approximate value: one of over a million digits, or an irrational one.

    It prints with a leading ``≈``, and ``log10`` gives its size. It compares and does arithmetic
    with any number. What its 150 trusted digits cannot tell, such as a remainder or the
    difference of two equal magnitudes, raises `InputError`.

    >>> from mamiso.formulas import evaluate
    >>> F = evaluate("mn", K=10**8, t=10**7).F
    >>> F, F > 1e300, round((F * 0.5).log10)
    (≈1.880×10^14118170, True, 14118170)
    """

    __slots__ = ("_raw",)

    def __init__(self, value: Mpf) -> None:
        # Sign, mantissa, exponent and length. Unlike an mpf, they pickle and have no context.
        self._raw = value._mpf_

    @property
    def log10(self) -> float:
        """The logarithm of the absolute value."""
        with _working_bits() as mp:
            return float(mp.log10(abs(real(self))))

    def __add__(self, other: Operand) -> Magnitude:
        if not _is_operand(other):
            return NotImplemented
        total = real(self) + real(other)
        if abs(total) < context().ldexp(abs(real(self)), -TRUSTED):
            raise TooClose("Two approximate values are too close for their difference to be told.")
        return Magnitude(total)

    def __sub__(self, other: Operand) -> Magnitude:
        return self + -other if _is_operand(other) else NotImplemented

    def __rsub__(self, other: Operand) -> Magnitude:
        return (-self).__add__(other)

    def __mul__(self, other: Operand) -> Magnitude | int:
        if not _is_operand(other):
            return NotImplemented
        return Magnitude(real(self) * real(other)) if other else 0

    def __truediv__(self, other: Operand) -> Magnitude:
        return Magnitude(real(self) / real(other)) if _is_operand(other) else NotImplemented

    def __rtruediv__(self, other: int | float | Fraction) -> Magnitude | int:
        if not _is_operand(other):
            return NotImplemented
        return Magnitude(real(other) / real(self)) if other else 0

    def __floordiv__(self, other: Operand) -> Magnitude | int:
        return _rounded_down(self / other)

    def __rfloordiv__(self, other: Operand) -> Magnitude | int:
        return _rounded_down(other / self)

    def __mod__(self, other: Operand) -> NoReturn:
        raise TooLarge("The remainder of an approximate value cannot be told.")

    __radd__, __rmul__, __rmod__ = __add__, __mul__, __mod__

    def __pow__(self, exponent: Operand) -> Magnitude:
        return power(self, exponent) if _is_operand(exponent) else NotImplemented

    def __neg__(self) -> Magnitude:
        return Magnitude(-real(self))

    def __pos__(self) -> Magnitude:
        return self

    def __abs__(self) -> Magnitude:
        return Magnitude(abs(real(self)))

    def __float__(self) -> float:
        value = float(real(self))
        if math.isinf(value):  # as a large int does
            raise OverflowError(f"{self} is too large for a float: use its log10.")
        return value

    def __floor__(self) -> int:
        mp, x = context(), real(self)
        fraction_is_trusted = mp.mag(x) <= TRUSTED // 2
        if fraction_is_trusted and abs(x) < 1 / 2:
            return -1 if x < 0 else 0
        if not fraction_is_trusted or abs(x - mp.nint(x)) < mp.ldexp(1, -TRUSTED // 2):
            raise TooClose("The floor of an approximate value cannot be told exactly.")
        return int(mp.floor(x))

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __int__(self) -> int:
        return math.floor(self) if self > 0 else math.ceil(self)

    __eq__ = _comparison(operator.eq)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

    def __hash__(self) -> int:
        """Only a float's 53 bits are hashed, so that magnitudes that compare equal agree."""
        return hash(context().fadd(real(self), 0, prec=53))

    def scientific(self, figures: int = 4) -> tuple[str, str]:
        """Mantissa and power of ten. A power past 10^15 is itself rounded, with no mantissa."""
        with _working_bits() as mp:
            x = real(self)
            power = mp.log10(abs(x)) if x else 0
            if abs(power) >= _MAX_WRITTEN_POWER:
                return "-" if x < 0 else "", mp.nstr(power, figures).replace("e+", "e")
            text = mp.nstr(x, figures, strip_zeros=False, min_fixed=-5, max_fixed=figures)
        mantissa, _, exponent = text.partition("e")
        return mantissa.rstrip("."), exponent.lstrip("+")

    def text(self, figures: int = 4) -> str:
        """As in ``≈1.880×10^14118170``."""
        mantissa, exponent = self.scientific(figures)
        if mantissa in ("", "-"):
            return f"≈{mantissa}10^({exponent})"
        return f"≈{mantissa}×10^{exponent}" if exponent else f"≈{mantissa}"

    def latex(self, figures: int = 4) -> str:
        """As `text`, for LaTeX's mathematics."""
        mantissa, exponent = self.scientific(figures)
        if mantissa in ("", "-"):
            digits, _, power = exponent.partition("e")
            return rf"\approx {mantissa}10^{{{digits} \times 10^{{{power}}}}}"
        return rf"\approx {mantissa}" + (rf" \times 10^{{{exponent}}}" if exponent else "")

    def __repr__(self) -> str:
        return self.text()


def _rounded_down(value: Magnitude | int) -> Magnitude | int:
    """The floor. A vast value is returned as it is, since no trusted digit would change."""
    return value if abs(value) > 2**TRUSTED else math.floor(value)


def binomial(n: int, k: int) -> Magnitude:
    with _working_bits(n.bit_length()) as mp:
        return Magnitude(mp.exp(mp.loggamma(n + 1) - mp.loggamma(k + 1) - mp.loggamma(n - k + 1)))


def factorial(n: int) -> Magnitude:
    with _working_bits(n.bit_length()) as mp:
        return Magnitude(mp.exp(mp.loggamma(n + 1)))


def power(base: Operand, exponent: Operand) -> Magnitude:
    if base < 0:
        if not isinstance(exponent, int):
            raise InputError("A negative number has a fractional or a very large power.")
        return -power(-base, exponent) if exponent % 2 else power(-base, exponent)
    bits_of = context().mag
    size = max(0, bits_of(real(exponent))) + abs(bits_of(real(base))).bit_length()
    with _working_bits(size) as mp:
        return Magnitude(mp.exp(mp.log(real(base)) * real(exponent)))


def log(value: Operand) -> Magnitude | int:
    """The natural logarithm."""
    if value <= 0:
        raise InputError("A logarithm is taken of a number that is not positive.")
    if value == 1:
        return 0
    with _working_bits() as mp:
        if isinstance(value, Fraction) and 2 * abs(value - 1) < 1:
            return Magnitude(mp.log1p(real(value - 1)))
        return Magnitude(mp.log(real(value)))
