"""Which networks have a number of users."""

from bisect import bisect_left
from fractions import Fraction
from math import comb

from ..base.notation import short
from .parameters import LIMITS, MAX_SIDE


def with_users(K: int) -> list[tuple[int, int]]:
    """Each (Λ, r) with C(Λ, r) = K. Past the limit on Λ, only those with r = 1 or Λ − 1."""
    found = [(K, 1), (K, K - 1)] if K > 1 else []
    nodes = range(min(K, LIMITS["Lambda"]) + 1)
    for r in range(2, MAX_SIDE + 1):
        if comb(2 * r, r) > K:
            break
        Lambda = bisect_left(nodes, K, key=lambda n: comb(n, r))  # noqa: B023
        if comb(Lambda, r) == K:
            found += [(Lambda, r), (Lambda, Lambda - r)]
    return list(dict.fromkeys(found))


def suggestions(K: int, t_users: int | None = None) -> str:
    """A sentence that names the networks with K users, and with Table I's t if it is given."""
    shapes = [(n, r) for n, r in with_users(K) if n <= LIMITS["Lambda"] and r <= LIMITS["r"]]
    shapes.sort(key=lambda shape: (shape[0] == K, shape))
    if not shapes:
        return ""
    same = [
        f"Lambda={Lambda} r={r} t={t}"
        for Lambda, r in shapes
        for t in range(1, Lambda - r + 1)
        if K - comb(Lambda - t, r) == t_users
    ]
    words = ", or ".join(f"Lambda={Lambda} r={r}" for Lambda, r in shapes)
    sentence = f"K = {short(K)} is {words}; t then counts cache nodes."
    return f"{sentence} For t = {short(t_users)} users, give {same[0]}." if same else sentence


def longest_side(n: int, most: float | Fraction) -> int:
    """The largest k up to n/2 with C(n, k) ≤ most. Between k and n − k, the binomial is larger."""
    k, size = 0, n
    while 2 * (k + 1) <= n and size <= most:
        k += 1
        size = size * (n - k) // (k + 1)
    return k
