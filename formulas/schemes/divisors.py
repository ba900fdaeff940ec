"""Divisors: all those of a small number, or the largest under a bound, for YWCC's group size."""

from bisect import bisect_right
from math import isqrt

from ...base.errors import TooLarge
from ..algebra.interface import Algebra, Value, as_integer

_FEW = 100
"""Divisors and cofactors up to this are tried one by one, which works in any algebra."""
_SCAN = 20_000
"""How many trial divisions are made. They take a few milliseconds."""
_RHO_STEPS = 200_000
"""Enough for Pollard's method to find a factor of ten digits."""
_MAX_HALF = 400_000
"""The most divisors in either half of `_among_many`. Listing them takes about a second."""


def _factors(n: int) -> dict[int, int] | None:
    import gmpy2
    from sympy.ntheory import pollard_rho

    found: dict[int, int] = {}
    for p in range(2, _SCAN):
        while n % p == 0:
            n, found[p] = n // p, found.get(p, 0) + 1
    left = [n] if n > 1 else []
    while left:
        n = left.pop()
        if gmpy2.is_prime(n):
            found[n] = found.get(n, 0) + 1
        elif factor := pollard_rho(gmpy2.mpz(n), retries=0, max_steps=_RHO_STEPS):
            left += [int(factor), n // int(factor)]
        else:
            return None
    return found


def divisors(n: int) -> list[int]:
    """All the divisors of a small number, in rising order."""
    low = [d for d in range(1, isqrt(n) + 1) if n % d == 0]
    return sorted({*low, *(n // d for d in low)})


def largest_divisor(A: Algebra, n: Value, bound: Value) -> Value:
    """The largest divisor of n that is at most the bound."""
    if n <= bound:
        return n
    if A.divides(bound, n):
        return bound
    if bound <= _FEW:
        return next(m for m in reversed(A.span(1, bound)) if A.divides(m, n))
    cofactor = -A.floor(A.div(-n, bound))
    if cofactor <= _FEW:  # as where L grows in proportion to K
        for j in A.span(cofactor, _FEW):
            if A.divides(j, n):
                return A.div(n, j)
    return _among_many(as_integer(n, "The best m"), as_integer(bound, "The best m"))


def _among_many(n: int, bound: int) -> int:
    cofactor = -(-n // bound)
    for step in range(_SCAN):
        if n % (bound - step) == 0:
            return bound - step
        if n % (cofactor + step) == 0:
            return n // (cofactor + step)
    refusal = TooLarge("gcd(K, t) is too hard to factor in search of the best m: give m=.")
    factors = _factors(n)
    if factors is None:
        raise refusal
    halves = [[1], [1]]  # the primes are split in two; a divisor is a product of one of each
    for p, power in factors.items():
        half = min(halves, key=len)
        if len(half) * (power + 1) > _MAX_HALF:
            raise refusal
        half += [d * p**e for e in range(1, power + 1) for d in half if d * p**e <= bound]
    low, high = sorted(halves[0]), halves[1]
    return max(d * low[bisect_right(low, bound // d) - 1] for d in high)
