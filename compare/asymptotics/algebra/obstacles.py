"""Why a value may have no one expression for all large x, and how to split x into regions."""

from collections.abc import Iterator
from itertools import count
from math import gcd
from typing import NamedTuple

import sympy

from ....base.errors import NotApplicable
from ....formulas.algebra import primes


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
    tested: tuple[tuple[str, bool], ...] = ()
    """The outcomes at these x of the tests ``prime`` and ``prime_power``, where they are known."""

    @property
    def among(self) -> str:
        """The stronger of the tests that every x passes, if there is one."""
        return next((name for name, passes in self.tested if passes), "")

    def members(self, start: int) -> Iterator[int]:
        """The x from ``start`` on, whatever is supposed. There are none, or no end of them.

        A class that is coprime to its modulus has no end of primes, by Dirichlet's theorem. Any
        other has, beside one prime at most, only powers of one prime, whose remainders repeat.
        """
        first, shared = (
            start + (self.residue - start) % self.modulus,
            gcd(self.residue, self.modulus),
        )
        if not self.among or shared == 1:
            test = getattr(primes, f"is_{self.among}") if self.among else lambda x: True
            yield from filter(test, count(first, self.modulus))
        elif self.among == "prime_power":
            p, late = min(sympy.primefactors(shared)), self.modulus.bit_length()
            if self.residue in (pow(p, late + n, self.modulus) for n in range(self.modulus)):
                yield from (
                    x for n in count(1) if (x := p**n) >= first and x % self.modulus == self.residue
                )

    def first_from(self, start: int) -> int:
        return next(self.members(start))


class Obstacle(Exception):
    """Why a value has no one expression on a region."""

    def parts(self, region: Region) -> list[Region]:
        """Regions that cover this one, on each of which the obstacle may be gone."""
        return []


class Unknown(Obstacle):
    """Nothing can be derived. The text says what stood in the way."""


ON_PRIMES = "the answer depends on where a value is a prime or a prime power"


class Split(Obstacle):
    """The value depends on x modulo the region's modulus times this prime."""

    def __init__(self, prime: int) -> None:
        self.prime = prime

    def parts(self, region: Region) -> list[Region]:
        residue, modulus = region[:2]
        finer = (
            region._replace(residue=residue + modulus * n, modulus=modulus * self.prime)
            for n in range(self.prime)
        )
        return [part for part in finer if next(part.members(1), None)]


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
