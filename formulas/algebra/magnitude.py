"""Approximate values, for what is too large to hold exactly or is irrational."""

from __future__ import annotations

from fractions import Fraction
from functools import cache, total_ordering
from typing import Any

from ...base.errors import InputError, TooLarge

PRECISION = 700
"""Bits kept. The exponent is an integer of any size."""
TRUSTED = 500
"""Bits that two magnitudes share when they count as equal; the rest absorb rounding."""
MAX_EXPONENT_BITS = 20_000


@cache
def context() -> Any:
    """A private mpmath context, so that a caller's precision is neither used nor changed."""
    import mpmath

    mp = mpmath.MPContext()
    mp.prec = PRECISION
    return mp


def real(value: Any) -> Any:
    """Any of our numbers as an mpmath float."""
    if isinstance(value, Magnitude):
        return value._value
    if isinstance(value, Fraction):
        return real(value.numerator) / real(value.denominator)
    # mpmath strips trailing zero bits slowly, so drop what it would round away first.
    shift = max(0, value.bit_length() - 2 * PRECISION)
    return context().ldexp(value >> shift, shift)


def _working_bits(size: int) -> Any:
    """Raise the precision by the bits of a logarithm's integer part."""
    if size > MAX_EXPONENT_BITS:
        raise TooLarge("A value is too large even to estimate: its exponent passes 6,000 digits.")
    return context().workprec(PRECISION + size + 64)


@total_ordering
class Magnitude:
    """An approximate value. ``log10`` gives its size, and it prints with a leading ``≈``."""

    __slots__ = ("_value",)

    def __init__(self, value: Any) -> None:
        self._value = value

    @property
    def log10(self) -> float:
        return float(context().log10(abs(self._value)))

    def __add__(self, other: Any) -> Magnitude:
        total = self._value + real(other)
        if abs(total) < context().ldexp(abs(self._value), -TRUSTED):
            raise TooLarge("Two approximate values are too close for their difference to be told.")
        return Magnitude(total)

    def __mul__(self, other: Any) -> Any:
        return Magnitude(self._value * real(other)) if other else 0

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Magnitude:
        return Magnitude(-self._value)

    def __sub__(self, other: Any) -> Magnitude:
        return self.__add__(-other)

    def __rsub__(self, other: Any) -> Magnitude:
        return (-self).__add__(other)

    def __truediv__(self, other: Any) -> Magnitude:
        return Magnitude(self._value / real(other))

    def __rtruediv__(self, other: Any) -> Any:
        return Magnitude(real(other) / self._value) if other else 0

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, int | Fraction | Magnitude):
            return NotImplemented
        return bool(abs(self._value - real(other)) <= context().ldexp(abs(self._value), -TRUSTED))

    def __lt__(self, other: Any) -> bool:
        return self != other and bool(self._value < real(other))

    def scientific(self, figures: int = 4) -> tuple[str, str]:
        """Mantissa and power of ten. A power past 10^15 is itself rounded, with no mantissa."""
        mp = context()
        power = mp.log10(abs(self._value)) if self._value else 0
        if abs(power) >= 10**15:
            return "-" * (self._value < 0), mp.nstr(power, figures).replace("e+", "e")
        text = mp.nstr(self._value, figures, strip_zeros=False, min_fixed=-5, max_fixed=figures)
        mantissa, _, exponent = text.partition("e")
        return mantissa.rstrip("."), exponent.lstrip("+")

    def text(self, figures: int = 4) -> str:
        mantissa, exponent = self.scientific(figures)
        if mantissa in ("", "-"):
            return f"≈{mantissa}10^({exponent})"
        return f"≈{mantissa}×10^{exponent}" if exponent else f"≈{mantissa}"

    def latex(self, figures: int = 4) -> str:
        mantissa, exponent = self.scientific(figures)
        if mantissa in ("", "-"):
            digits, _, power = exponent.partition("e")
            return rf"\approx {mantissa}10^{{{digits} \times 10^{{{power}}}}}"
        return rf"\approx {mantissa}" + (rf" \times 10^{{{exponent}}}" if exponent else "")

    def __repr__(self) -> str:
        return self.text()


def binomial(n: int, k: int) -> Magnitude:
    mp = context()
    with _working_bits(n.bit_length()):
        return Magnitude(mp.exp(mp.loggamma(n + 1) - mp.loggamma(k + 1) - mp.loggamma(n - k + 1)))


def factorial(n: int) -> Magnitude:
    with _working_bits(n.bit_length()):
        return Magnitude(context().exp(context().loggamma(n + 1)))


def power(base: Any, exponent: Any) -> Magnitude:
    mp = context()
    if base < 0:
        raise InputError("A negative number has a fractional or a very large power.")
    size = max(0, mp.mag(real(exponent))) + abs(mp.mag(real(base))).bit_length()
    with _working_bits(size):
        return Magnitude(mp.exp(mp.log(real(base)) * real(exponent)))


def log(value: Any) -> Any:
    """The natural logarithm."""
    if value <= 0:
        raise InputError("A logarithm is taken of a number that is not positive.")
    if value == 1:
        return 0
    if isinstance(value, Fraction) and 2 * abs(value - 1) < 1:
        return Magnitude(context().log1p(real(value - 1)))
    return Magnitude(context().log(real(value)))


def floor(value: Magnitude) -> int:
    mp, x = context(), real(value)
    if mp.mag(x) > TRUSTED // 2 or abs(x - mp.nint(x)) < mp.ldexp(1, -TRUSTED // 2):
        raise TooLarge("The floor of an approximate value cannot be told exactly.")
    return int(mp.floor(x))
