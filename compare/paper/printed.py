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


class PrintedClaim(NamedTuple):
    """A statement as `claim` reads it, with its hypotheses and the parameters that it fixes."""

    text: str
    assume: tuple[str, ...] = ()
    given: tuple[tuple[str, str], ...] = ()


YWCC_ESTIMATE = (
    "Lambda*H(r/Lambda) + 2^(Lambda*H(r/Lambda))*H(C(Lambda - t, r)/C(Lambda, r))"
    " - (Lambda - t)*H(r/(Lambda - t)) - log2(e^(t + r)/(t + 1)) - Lambda*H(t/Lambda)"
)
"""log₂ of the estimate of YWCC's F over Corollary 2's, from which the growth law is read."""
BETA = "gcd(C(t + r - b, b), L)"
WCC_CASES = {
    "K − KM/N odd": "not 2 | (K - KM/N)",
    "K − KM/N even, L ∤ K": "2 | (K - KM/N) and not L | K",
    "K − KM/N even, L | K": "2 | (K - KM/N) and L | K",
}
WCC_F = (
    ("2*L*K", "2*beta*C(Lambda, r)/(C(r, b)*C(Lambda, t))", "2/C(r, b)"),
    ("L*K", "beta*C(Lambda, r)/(C(r, b)*C(Lambda, t))", "1/C(r, b)"),
    ("K", "beta*C(Lambda, r)/(L*C(r, b)*C(Lambda, t))", "1/(L*C(r, b))"),
)
"""In each of those cases: WCC's F, its ratio to Corollary 3's, and that ratio's bound if r ≥ t."""
WCC_G_RATIO = "1/C(t + r - b, t)"
PR_IN_SECTION_3B = {"F": "(Lambda - t - r)*C(Lambda, t)", "g": "C(t + r + 1, r)"}
AS_PR = (("L", "r + 1"), ("Lambda_prime", "t + r + 1"))
_THRESHOLD, _ONE_NODE = (("L", "threshold"),), (("r", "1"), ("L", "threshold"))
_SHARE = "1 - C(Lambda - r, t)/C(Lambda, t)"
SECTION_3B = (
    PrintedClaim(f"cor2.K = C(Lambda, r) and cor2.M/N = {_SHARE}", (), _THRESHOLD),
    PrintedClaim(
        "cor2.F = lcm_over(C(t + j - 1, t), j, 1, r)*C(Lambda, t)"
        "*sum(C(r, r - i)*C(Lambda - t - r, i)/C(t + i, t), i, 0, r - 1)",
        (),
        _THRESHOLD,
    ),
    PrintedClaim("cor2.g = ywcc.g = KM/N + L = cor2.bound", (), _THRESHOLD),
    PrintedClaim(
        "ywcc(m=1).F = (KM/N + L)*C(K, KM/N)"
        " = (C(Lambda, r) - C(Lambda - t - r, r))*C(C(Lambda, r), C(Lambda - t, r))",
        ("r >= 2", "Lambda >= 2*r + t"),
        _THRESHOLD,
    ),
    PrintedClaim("L = 1 and cor2.g = ywcc.g = mn.g and cor2.F = ywcc.F = mn.F", (), _ONE_NODE),
    PrintedClaim("cor2.F < ywcc.F", ("r >= 2",), _THRESHOLD),
    PrintedClaim("cor2.F < ywcc(m=1).F", ("r >= 2",), _THRESHOLD),
    PrintedClaim(f"cor3.K = C(Lambda, r) and cor3.M/N = {_SHARE}"),
    PrintedClaim("cor3.F = C(r, b)*C(Lambda, t)*L/gcd(C(Lambda - t - r, b), L)"),
    PrintedClaim("cor3.g = 2*L*C(t + r - b, t) and wcc.g = 2*L"),
    *(
        PrintedClaim(f"wcc.F = {F}", (case, "r + t <= Lambda"))
        for case, (F, _, _) in zip(WCC_CASES.values(), WCC_F)
    ),
    PrintedClaim("cor3.F < L*C(r, b)*wcc.F", ("r >= t",)),
    PrintedClaim("cor3.g > wcc.g", ("r < t",)),
    PrintedClaim("L = C(Lambda_prime - t, r) and cor4.g = C(Lambda_prime, r)", (), AS_PR),
    *(PrintedClaim(f"cor4.{k} = pr.{k} = {x}", (), AS_PR) for k, x in PR_IN_SECTION_3B.items()),
    PrintedClaim("pr.g = C(L, r)"),
)
"""Its statements, besides the growth law and the ratios above."""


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
