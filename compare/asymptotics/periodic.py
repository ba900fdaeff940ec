"""floor and gcd of rational functions of x, on the class x = residue + modulus·n.

Each is a rational function again on a fine enough class. Where this one is too coarse, `Split`
names the prime by which to refine it.
"""

from math import gcd, lcm
from typing import Any

import sympy

from .growth import Unknown, X

FIELD, x = sympy.field([X], sympy.QQ)
_n = FIELD.ring.gens[0]
_PRIMES = list(sympy.primerange(200))


class Split(Exception):
    def __init__(self, prime: int) -> None:
        self.prime = prime


def sign(f: Any) -> int:
    """The sign of a rational function for large x."""
    lead = f.numer.LC * f.denom.LC
    return int(lead > 0) - int(lead < 0)


def _too_long() -> Unknown:
    return Unknown("a gcd or a floor has too long a period")


def floor(f: Any, residue: int, modulus: int) -> Any:
    quotient, remainder = f.numer.div(f.denom)
    values = [quotient(residue + modulus * n) for n in range(max(quotient.degree(), 0) + 1)]
    # A polynomial that is an integer at deg + 1 consecutive integers is one at all of them.
    period = lcm(*(int((value - values[0]).denominator) for value in values))
    if period > 1:
        raise next((Split(p) for p in _PRIMES if period % p == 0), _too_long())
    fraction = values[0] - values[0].numerator // values[0].denominator
    just_below = not fraction and remainder.LC * f.denom.LC < 0
    return FIELD(quotient - fraction - int(just_below))


def common_divisor(a: Any, b: Any, residue: int, modulus: int) -> Any:
    """The gcd of two polynomials that are integers on the class, and not both 0."""
    a, b = (f.numer.quo_ground(f.denom.LC) for f in (a, b))
    shared = a.gcd(b).monic()
    a, b = (f.quo(shared).compose(_n, residue + modulus * _n) for f in (a, b))
    coefficients = [*a.coeffs(), *b.coeffs()]
    content = sympy.QQ(
        gcd(*(int(c.numerator) for c in coefficients)),
        lcm(*(int(c.denominator) for c in coefficients)),
    )
    if a and b:
        # These have integer coefficients and no common factor, so their gcd divides the integer
        # R = u·a + v·b. It is 1 unless they have a common root modulo a prime of R.
        a, b = a.quo_ground(content), b.quo_ground(content)
        u, v, _ = a.gcdex(b)
        R = lcm(*(int(c.denominator) for c in (*u.coeffs(), *v.coeffs())))
        for p in _PRIMES:
            if R % p == 0 and any(int(a(n)) % p == int(b(n)) % p == 0 for n in range(p)):
                raise Split(p)
            while R % p == 0:
                R //= p
        if R > 1:
            raise _too_long()
    return FIELD(shared * content)
