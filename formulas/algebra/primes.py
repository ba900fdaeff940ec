"""Exact tests for primes and their powers."""

import math

from ...base.errors import TooLarge
from ...base.notation import short

MAX_POWER_OF_TEN = 24
_BASES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)
"""No composite below 3.3·10^24 passes Miller and Rabin's test to all of these bases (Sorenson and
Webster, "Strong pseudoprimes to twelve prime bases", 2017)."""


def is_prime(n: int) -> bool:
    if n < 2 or any(n % p == 0 for p in _BASES):
        return n in _BASES
    if n > 10**MAX_POWER_OF_TEN:
        raise TooLarge(f"Primes are tested up to 10^{MAX_POWER_OF_TEN}, and {short(n)} is larger.")
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    odd = n >> twos
    return n < _BASES[-1] ** 2 or all(
        pow(p, odd, n) == 1 or any(pow(p, odd << k, n) == n - 1 for k in range(twos))
        for p in _BASES
    )


def is_prime_power(n: int) -> bool:
    if n < 2 or is_prime(n):
        return n >= 2
    if p := next((p for p in _BASES if n % p == 0), None):
        return bool(p ** round(math.log(n, p)) == n)
    # No root is above 10^12 here, so floats find it.
    roots = ((round(n ** (1 / k)), k) for k in range(2, n.bit_length() // 5 + 1))
    return any(root**k == n and is_prime(root) for root, k in roots)
