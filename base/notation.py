"""How numbers and names are written for people."""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi "  # noqa: SIM905
        "chi psi omega Gamma Delta Theta Lambda Pi Sigma Phi Psi Omega ell".split(),
        "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΠΣΦΨΩℓ",
    )
)
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SPELLED = {ord(letter): name for name, letter in GREEK.items()}
_SPELLED |= {sub: chr(digit) for digit, sub in _SUBSCRIPTS.items()}
_SPELLED |= dict.fromkeys(map(ord, "'′’"), "_prime")
SHORT = 24
"""The most digits that a shortened number shows whole."""


class Math(NamedTuple):
    """A piece of mathematics, written both ways."""

    text: str
    latex: str


def letter(name: str) -> str:
    """``Lambda_prime`` as ``Λ′``, ``Delta4`` as ``Δ₄``."""
    match = re.fullmatch(r"([A-Za-z]+)([0-9]*)(_prime)?", name)
    if not match or match[1] not in GREEK:
        return name
    return GREEK[match[1]] + match[2].translate(_SUBSCRIPTS) + ("′" if match[3] else "")


def spelled(name: str) -> str:
    """The inverse of `letter`."""
    return name.translate(_SPELLED)


def full(value: Any) -> str:
    """Every digit. ``str`` refuses an integer past 4,300 digits, and is slow on one."""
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


def shorten(text: str, most: int = SHORT) -> str:
    """Visibly shorten each long run of digits."""
    return re.sub(
        rf"[0-9]{{{most + 1},}}", lambda m: f"{m[0][:4]}…{m[0][-3:]} ({len(m[0])} digits)", text
    )


def short(value: Any) -> str:
    return shorten(full(value))


def decimal(value: Fraction, places: int = 4, *, cut: bool = False) -> str:
    """A non-negative fraction to a number of places, rounded half up or cut."""
    scaled = int(value * 10**places + (0 if cut else Fraction(1, 2)))
    return f"{full(scaled // 10**places)}.{scaled % 10**places:0{places}}"


def assignments(values: dict[str, Any], write: Callable[[Any], str] = short) -> str:
    """``Λ = 9, r = 2``."""
    return ", ".join(f"{letter(name)} = {write(value)}" for name, value in values.items())
