"""What the paper prints. It is only ever compared with, and no result is computed from it."""

from fractions import Fraction
from math import comb, gcd, lcm
from typing import NamedTuple

TITLE = (
    "A Construction Framework of Coded Caching Scheme for Multi-Access MISO Systems "
    "via Knapsack Problem"
)


class PrintedRow(NamedTuple):
    K: str
    memory: str
    choice: str
    F: str
    g: str


TABLE_2 = [
    PrintedRow(*row.split())
    for row in (
        "15 0.6 3 140 14",
        "15 0.6 6,2 105 14",
        "21 0.5238 1 6348888 18",
        "21 0.5238 7,2 189 18",
        "21 0.7142 3 420 20",
        "21 0.7142 7,2 280 20",
        "42 0.6425 4 110110 55",
        "42 0.6425 8,3 924 55",
        "15 0.6 1 210 14",
        "15 0.6 6,2 105 14",
        "42 0.6428 1 3080 55",
        "42 0.6428 8,3 924 55",
        "36 0.5833 1 11686752 31",
        "36 0.5833 9,2 31248 31",
        "78 0.6410 1 107666559 66",
        "78 0.6410 13,2 849420 66",
    )
]


PR_IN_SECTION_3B = {"F": "(Lambda - t - r)*C(Lambda, t)", "g": "C(t + r + 1, r)"}
WCC_OVER_COROLLARY_3 = {
    "F": ("2/C(r, b)", "1/C(r, b)", "1/(L*C(r, b))"),
    "g": ("1/C(t + r - b, t)",),
}
"""WCC's F and g over Corollary 3's. For F, a lower bound at r ≥ t for each of WCC's cases."""


def npr_Z(K: int, t: int, L: int) -> int:
    beta = gcd(K, t, L)
    return t // beta * comb(K // beta, (t + L) // beta - 1)


def pr_F(C: int, r: int, t: int, L: int) -> int:
    return comb(t + L, t) * (C - t - r)


def ywcc_first_row(K: int, t: int, L: int, m: int) -> tuple[int, int]:
    """g and F, as the first of YWCC's rows in Table I gives them."""
    return t + L, (t + L) // gcd(m, L - m) * comb(K // m, t // m)


def delta_candidates(Lambda: int, r: int, t: int, L: int, b: int) -> list[int]:
    """The set over which Theorem 2 takes its argmin."""
    n = Lambda - t - r + b
    return [
        k
        for k in range(b, min(r, n) + 1)
        if L - sum(comb(n, i) * comb(r - b, r - i) for i in range(b, k + 1))
        < (comb(r - b, r - k - 1) if k < r else 0)
    ]


def corollary_2_S(Lambda: int, r: int, t: int, L: int) -> int:
    p = comb(Lambda - t - r, r)
    q = L - comb(Lambda - t, r) + p
    return lcm(p, q) * comb(Lambda, t + r) // q


def corollary_4_F(Lambda: int, r: int, t: int, Lambda_prime: int) -> int:
    lower = Lambda_prime - t - r
    return (comb(Lambda - t - r, lower) if lower >= 0 else 0) * comb(Lambda, t)


def lemma_5_pi(Lambda: int, r: int, t: int, b: int, counts: tuple[int, ...]) -> Fraction:
    used = {i: q for i, q in enumerate(counts, b) if q}
    mu = lcm(*(comb(t + i - b, t) for i in used))
    terms = (
        comb(r, r - i)
        * comb(Lambda - t - r, i - b)
        * Fraction(q, comb(Lambda - t - r + b, i))
        * Fraction(mu, comb(t + i - b, t))
        for i, q in used.items()
    )
    return sum(terms, Fraction(0))


def section_3b_F(Lambda: int, r: int, t: int, L: int, b: int) -> int:
    return comb(r, b) * comb(Lambda, t) * L // gcd(comb(Lambda - t - r, b), L)
