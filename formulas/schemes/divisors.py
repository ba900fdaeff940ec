"""The largest divisor under a bound, for YWCC's group size."""

from bisect import bisect_right

from ...base.errors import TooLarge

_SCAN = 20_000
_MAX_HALF = 400_000


def _factors(n: int) -> dict[int, int] | None:
    import gmpy2
    from sympy.ntheory import pollard_rho

    found: dict[int, int] = {}
    for p in range(2, _SCAN):
        while n % p == 0:
            n, found[p] = n // p, found.get(p, 0) + 1
    left = [n] if n > 1 else []
    while left:
        if gmpy2.is_prime(n := left.pop()):
            found[n] = found.get(n, 0) + 1
        elif factor := pollard_rho(gmpy2.mpz(n), retries=0, max_steps=200_000):
            left += [int(factor), n // int(factor)]
        else:
            return None
    return found


def largest_divisor(n: int, bound: int) -> int:
    """The largest divisor of n that is at most the bound."""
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
    halves = [[1], [1]]  # every divisor is a product of one from each half
    for p, power in factors.items():
        half = min(halves, key=len)
        if len(half) * (power + 1) > _MAX_HALF:
            raise refusal
        half += [d * p**e for e in range(1, power + 1) for d in half if d * p**e <= bound]
    low, high = sorted(halves[0]), halves[1]
    return max(d * low[bisect_right(low, bound // d) - 1] for d in high)
