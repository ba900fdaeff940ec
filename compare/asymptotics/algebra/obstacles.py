"""Why a value may have no one expression for all large x, and how to split x into regions."""

from typing import NamedTuple

import sympy

from ....base.errors import NotApplicable


class Remainder(NamedTuple):
    """The assumption that ``value``, an expression in x, is ≡ remainder (mod modulus)."""

    value: sympy.Expr
    modulus: int
    remainder: int


class Region(NamedTuple):
    """The large x ≡ residue (mod modulus) that meet the assumptions in ``supposed``, if any do."""

    residue: int = 0
    modulus: int = 1
    supposed: tuple[Remainder, ...] = ()

    def first_from(self, start: int) -> int:
        return start + (self.residue - start) % self.modulus


class Obstacle(Exception):
    """Why a value has no one expression on a region."""

    def parts(self, region: Region) -> list[Region]:
        """Regions that cover this one, on each of which the obstacle may be gone."""
        return []


class Unknown(Obstacle):
    """Nothing can be derived. The text says what stood in the way."""


class Split(Obstacle):
    """The value depends on x modulo the region's modulus times this prime."""

    def __init__(self, prime: int) -> None:
        self.prime = prime

    def parts(self, region: Region) -> list[Region]:
        residue, modulus, supposed = region
        return [
            Region(residue + modulus * n, modulus * self.prime, supposed) for n in range(self.prime)
        ]


class Fork(Obstacle):
    """The value depends on a remainder with no known period, such as that of C(2x, x) by 3."""

    def __init__(self, value: sympy.Expr, modulus: int) -> None:
        self.value, self.modulus = value, modulus

    def parts(self, region: Region) -> list[Region]:
        each = (Remainder(self.value, self.modulus, n) for n in range(self.modulus))
        return [region._replace(supposed=(*region.supposed, remainder)) for remainder in each]


class NotWhole(NotApplicable):
    """A value of x is left out, because a parameter is no integer there."""


class Undefined(NotWhole):
    """A value of x is left out, because a function such as gcd is given a fraction there."""
