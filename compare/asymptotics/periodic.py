"""floor and gcd of rational functions of x, on the class x = residue + modulus·n.

Each is a rational function again on a fine enough class. Where this one is too coarse, `Split`
names the prime by which to refine it.
"""

from functools import lru_cache
from math import gcd, lcm
from typing import Any

import sympy

from .growth import Unknown, X

FIELD, x = sympy.field([X], sympy.QQ)
_n = FIELD.ring.gens[0]
_PRIMES = list(sympy.primerange(1000))


class Split(Exception):
    def __init__(self, prime: int) -> None:
        self.prime = prime


def sign(f: Any) -> int:
    """The sign of a rational function for large x."""
    lead = f.numer.LC * f.denom.LC
    return int(lead > 0) - int(lead < 0)


def _too_long() -> Unknown:
    return Unknown("a gcd or a floor has too long a period")


@lru_cache(maxsize=1024)
def falling(n: Any, k: int) -> Any:
    """C(n, k), for a polynomial n."""
    product = FIELD.ring.one
    for i in range(k):
        product = (product * (n.numer - i * n.denom)).quo_ground((i + 1) * n.denom.LC)
    return FIELD(product)


@lru_cache(maxsize=1024)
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
    if not (a and b):
        return FIELD(shared * content)
    # These have integer coefficients and no common factor. So their gcd divides the integer
    # R = u·a + v·b, and is a multiple of d, the gcd of all their values. It is d throughout
    # unless, for a prime p of R/d, one more factor p divides both somewhere in a period.
    a, b = a.quo_ground(content), b.quo_ground(content)
    u, v, _ = a.gcdex(b)
    d = gcd(*(int(f(n)) for f in (a, b) for n in range(f.degree() + 1)))
    R = lcm(*(int(c.denominator) for c in (*u.coeffs(), *v.coeffs()))) // d
    for p in (p for p in _PRIMES if R % p == 0):
        period = p ** (1 + sympy.multiplicity(p, d))
        if period > _PRIMES[-1] or any(
            int(a(n)) % period == 0 and int(b(n)) % period == 0 for n in range(period)
        ):
            raise Split(p)
        R //= p ** sympy.multiplicity(p, R)
    if R > 1:
        raise _too_long()
    return FIELD(shared * content * d)
