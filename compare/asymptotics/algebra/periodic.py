"""floor and gcd of rational functions of x, on the class x = residue + modulus·n.

Each is a rational function again on a fine enough class. Where this one is too coarse, `Split`
names the prime by which to refine it.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from math import factorial, gcd, lcm
from typing import Any, TypeAlias

import sympy

from .expansions import X
from .obstacles import Split, Unknown

Rational: TypeAlias = Any
"""A rational function of x: an element of `FIELD`. sympy has no annotations."""
FIELD, x = sympy.field([X], sympy.QQ)
_n = FIELD.ring.gens[0]
_PRIMES = list(sympy.primerange(1000))
_MAX_SHIFT_DEGREE = 40
_MAX_ISOLATED_DEGREE, _MAX_ISOLATED_BITS = 30, 700
"""Finding a polynomial's roots cannot be interrupted, so it is tried only within these sizes."""
_MAX_EUCLID_WORK = 3 * 10**7
"""About half a second of Euclid's algorithm on polynomials, which cannot be interrupted."""
_TOO_LONG = "a gcd or a floor has too long a period"


@lru_cache(maxsize=1024)
def constant(value: int | Fraction) -> Rational:
    return FIELD(sympy.QQ(value.numerator, value.denominator))


@lru_cache(maxsize=4096)
def combined(op: Callable[[Rational, Rational], Rational], a: Rational, b: Rational) -> Rational:
    """``op(a, b)``. It is cached, since it costs a gcd and every residue class repeats it."""
    return op(a, b)


def degree(f: Rational) -> int:
    return int(max(f.numer.degree(), f.denom.degree(), 0))


def bits(f: Rational) -> int:
    """The number of bits in the longest coefficient."""
    coefficients = (*f.numer.coeffs(), *f.denom.coeffs())
    return max(int(c.numerator * c.denominator).bit_length() for c in coefficients)


def sign(f: Rational) -> int:
    """The sign of a rational function for large x."""
    lead = f.numer.LC * f.denom.LC
    return int(lead > 0) - int(lead < 0)


def near_roots(f: Rational, least: int) -> set[int]:
    """The integers around each zero and pole from ``least`` on. A very large f gives none."""
    if degree(f) > _MAX_ISOLATED_DEGREE or bits(f) > _MAX_ISOLATED_BITS:
        return set()
    return {
        n
        for part in (f.numer, f.denom)
        for (low, high), _ in sympy.Poly(part.to_dense(), X).intervals(eps=1, inf=least, fast=True)
        for n in range(int(low) - 1, int(high) + 2)
    }


@lru_cache(maxsize=1024)
def falling(n: Rational, k: int) -> Rational:
    """C(n, k), for a polynomial n."""
    product = FIELD.ring.one
    for i in range(k):
        product = (product * (n.numer - i * n.denom)).quo_ground((i + 1) * n.denom.LC)
    return FIELD(product)


def _factorial_shift(n: Rational, steps: int) -> Rational:
    """(n + steps)!/n!."""
    if steps < 0:
        return 1 / _factorial_shift(n + steps, -steps)
    return falling(n + steps, steps) * factorial(steps)


@lru_cache(maxsize=1024)
def binomial_quotient(n: Rational, k: Rational, top: Rational, bottom: Rational) -> Rational | None:
    """C(n, k)/C(top, bottom), if their arguments differ by small constants."""
    for chosen in (k, n - k):
        shifts = [n - top, chosen - bottom]
        if any(degree(shift) or shift.denom != 1 for shift in shifts):
            continue
        up, down = (int(shift.numer.LC) for shift in shifts)
        if (abs(up) + abs(down)) * degree(n) <= _MAX_SHIFT_DEGREE:
            below = _factorial_shift(bottom, down) * _factorial_shift(top - bottom, up - down)
            return _factorial_shift(top, up) / below
    return None


@lru_cache(maxsize=1024)
def floor(f: Rational, residue: int, modulus: int) -> Rational:
    quotient, remainder = f.numer.div(f.denom)
    values = [quotient(residue + modulus * n) for n in range(max(quotient.degree(), 0) + 1)]
    # A polynomial that is an integer at deg + 1 consecutive integers is one at all of them.
    period = lcm(*(int((value - values[0]).denominator) for value in values))
    if period > 1:
        raise next((Split(p) for p in _PRIMES if period % p == 0), Unknown(_TOO_LONG))
    fraction = values[0] - values[0].numerator // values[0].denominator
    just_below = not fraction and remainder.LC * f.denom.LC < 0
    return FIELD(quotient - fraction - int(just_below))


@lru_cache(maxsize=1024)
def common_divisor(a: Rational, b: Rational, residue: int, modulus: int) -> Rational:
    """The largest g for which a/g and b/g are integers. They are not both 0."""
    below = FIELD(a.denom.lcm(b.denom).monic())
    a, b = ((f * below).numer.quo_ground((f * below).denom.LC) for f in (a, b))
    shared = a.gcd(b).monic()
    a, b = (f.quo(shared).compose(_n, residue + modulus * _n) for f in (a, b))
    coefficients = [*a.coeffs(), *b.coeffs()]
    content = sympy.QQ(
        gcd(*(int(c.numerator) for c in coefficients)),
        lcm(*(int(c.denominator) for c in coefficients)),
    )
    if not (a and b):
        return FIELD(shared * content) / below
    # These have integer coefficients and no common factor. So their gcd divides the integer
    # R = u·a + v·b, and is a multiple of d, the gcd of all their values. It is d throughout
    # unless, for a prime p of R/d, one more factor p divides both somewhere in a period.
    a, b = a.quo_ground(content), b.quo_ground(content)
    if (a.degree() * b.degree()) ** 2 * max(bits(FIELD(a)), bits(FIELD(b))) > _MAX_EUCLID_WORK:
        raise Unknown(_TOO_LONG)
    u, v, _ = a.gcdex(b)
    d = gcd(*(int(f(n)) for f in (a, b) for n in range(f.degree() + 1)))
    R = lcm(*(int(c.denominator) for c in (*u.coeffs(), *v.coeffs()))) // d
    for p in (p for p in _PRIMES if R % p == 0):
        period = p ** (1 + sympy.multiplicity(p, d))
        divides_both = (int(a(n)) % period == 0 and int(b(n)) % period == 0 for n in range(period))
        if period > _PRIMES[-1] or any(divides_both):
            raise Split(p)
        R //= p ** sympy.multiplicity(p, R)
    if R > 1:
        raise Unknown(_TOO_LONG)
    return FIELD(shared * content * d) / below
