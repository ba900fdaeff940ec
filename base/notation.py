"""How numbers and names are written for people."""

import re
from collections.abc import Callable, Mapping
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_UP, Context
from fractions import Fraction
from typing import NamedTuple

_GREEK_NAMES = """alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma
    tau phi chi psi omega Gamma Delta Theta Lambda Pi Sigma Phi Psi Omega ell"""
GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΠΣΦΨΩℓ"))
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SPELLED = {ord(letter): name for name, letter in GREEK.items()}
_SPELLED |= {sub: chr(digit) for digit, sub in _SUBSCRIPTS.items()}
_SPELLED |= dict.fromkeys(map(ord, "'′’"), "_prime")
_NAME = re.compile(r"([A-Za-z]+)([0-9]*)(_prime)?")  # "Delta4_prime": stem, index and prime
_SUBSCRIPTED = re.compile(r"([A-Za-z]+)_(?!prime$)([A-Za-z0-9]+)(_prime)?")
GAUSSIAN = r"\genfrac{[}{]}{0pt}{}{%s}{%s}_{%s}"
"""The Gaussian binomial in LaTeX, from n, k and q."""
PRIMES = {"prime": "a prime", "prime_power": "a prime power"}
"""The tests on one number, each with the words for a number that passes it."""
SHORT = 24
"""A number of more digits than this is shortened."""


class Math(NamedTuple):
    """A piece of mathematics, as plain text and as LaTeX."""

    text: str
    latex: str


def letter(name: str) -> str:
    """``Lambda_prime`` as ``Λ′``, ``Delta4`` as ``Δ₄``."""
    match = _NAME.fullmatch(name)
    if not match or match[1] not in GREEK:
        return name
    return GREEK[match[1]] + match[2].translate(_SUBSCRIPTS) + ("′" if match[3] else "")


def code_point(character: str) -> str:
    """``(U+4E2D)``, which stands in LaTeX for a character that pdflatex cannot set."""
    return f"(U+{ord(character):04X})"


def symbol(name: str) -> Math:
    """A parameter's or a quantity's name as mathematics."""
    match = _NAME.fullmatch(name) or _SUBSCRIPTED.fullmatch(name)
    if match and (match[1] in GREEK or len(match[1]) == 1):
        stem, index = (f"\\{x}" if x in GREEK else x for x in match.group(1, 2))
        index = rf"\mathrm{{{index}}}" if index[1:] and index.isalpha() else index
        return Math(letter(name), stem + (index and f"_{{{index}}}") + ("'" if match[3] else ""))
    if re.fullmatch(r"[A-Z]+/[A-Z]", name):
        return Math(name, name)
    safe = re.sub(r"[^A-Za-z0-9_]", lambda sign: code_point(sign[0]), name)
    return Math(name, r"\mathit{" + safe.replace("_", r"\_") + "}")


def spelled(name: str) -> str:
    """The inverse of `letter`. It also writes ``K_{1}`` as ``K_1``."""
    return (re.sub(r"_\{(\w+)\}", r"_\1", name) if "{" in name else name).translate(_SPELLED)


def full(value: object) -> str:
    """A value as text, with every digit. ``str`` is slow on long integers, or refuses them."""
    if type(value) is int:
        if value.bit_length() < 2000:
            return str(value)
        import gmpy2

        return str(gmpy2.mpz(value).digits())
    if isinstance(value, Fraction):
        top = full(value.numerator)
        return top if value.denominator == 1 else f"{top}/{full(value.denominator)}"
    if isinstance(value, tuple):
        return ",".join(map(full, value))
    return str(value)


class Rounded(NamedTuple):
    """A number to two figures: ``mantissa`` times ten to the ``exponent``."""

    mantissa: str
    exponent: int

    def math(self) -> Math:
        mantissa, exponent = self
        if exponent == 0:
            return Math(mantissa, mantissa)
        return Math(f"{mantissa}×10^{exponent}", rf"{mantissa} \times 10^{{{exponent}}}")


def longer_than(value: int | Fraction, digits: int) -> bool:
    """Whether an integer, or either part of a fraction, has more digits than this."""
    largest = max(abs(value.numerator), value.denominator)
    return largest.bit_length() > 3 * digits and len(full(largest)) > digits


def rounded(value: int | Fraction) -> Rounded:
    """A number that is not zero, rounded half up to two figures.

    >>> rounded(165 * 10**18), rounded(Fraction(-999, 10**5))
    (Rounded(mantissa='1.7', exponent=20), Rounded(mantissa='-1.0', exponent=-2))
    """
    top, bottom = abs(value.numerator), value.denominator
    # The exponent is the difference of the lengths, or one less: scale to three or four figures.
    shift = len(full(top)) - len(full(bottom)) - 3
    if bottom == 1 and shift > 0:
        leading = full(top)[:4]
    else:
        leading = str(top * 10 ** max(0, -shift) // (bottom * 10 ** max(0, shift)))
    exponent = shift + len(leading) - 1
    figures = (int(leading[:3]) + 5) // 10
    if figures == 100:
        figures, exponent = 10, exponent + 1
    sign = "-" if value < 0 else ""
    return Rounded(f"{sign}{figures // 10}.{figures % 10}", exponent)


def shorten(text: str, most: int = SHORT) -> str:
    """Shorten each long run of digits, as in ``1536…400 (25 digits)``."""
    return re.sub(
        rf"[0-9]{{{most + 1},}}", lambda m: f"{m[0][:4]}…{m[0][-3:]} ({len(m[0])} digits)", text
    )


def short(value: object) -> str:
    return shorten(full(value))


def decimal(value: Fraction, places: int = 4, *, cut: bool = False) -> str:
    """A non-negative fraction to a number of places, rounded half up or cut."""
    scaled = int(value * 10**places + (0 if cut else Fraction(1, 2)))
    return f"{full(scaled // 10**places)}.{scaled % 10**places:0{places}}"


def significant(value: Fraction, figures: int) -> str:
    """A fraction as a decimal of at most so many figures, in a form that any program reads.

    >>> significant(Fraction(7, 12), 4), significant(Fraction(1, 3 * 10**400), 2)
    ('0.5833', '3.3e-401')
    """
    context = Context(figures, ROUND_HALF_UP, MIN_EMIN, MAX_EMAX)
    return f"{context.divide(value.numerator, value.denominator):g}"


def share(value: Fraction) -> str | None:
    """A ratio in [0, 1] to four places, or to more where those would hide its gap to 0 or 1.

    None if it is so near 0 that a power of ten reads better.
    """
    gap = min(value, 1 - value)
    if 0 < value < Fraction(1, 10**6):
        return None
    places = 4
    while 0 < gap * 10**places < 10:
        places += 1
    return decimal(value, places)


def is_whole_decimal(value: Fraction) -> bool:
    """Whether `share` writes a ratio exactly."""
    text = share(value)
    return text is not None and Fraction(text) == value


def assignments(values: Mapping[str, object], write: Callable[[object], str] = short) -> str:
    """Names and their values as text, such as ``Λ = 9, r = 2``."""
    return ", ".join(f"{letter(name)} = {write(value)}" for name, value in values.items())
