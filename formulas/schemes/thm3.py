"""Theorem 3 and Corollary 2: enough antennas to reach the bound KM/N + L."""

from ...base.notation import short
from .common import Algebra, Value, Values, of_the_paper, stacked
from .thm2 import selection


def bound(A: Algebra, K: Value, useful: Value, L: Value) -> Value:
    """min(KM/N + L, K), where ``useful`` is K − KM/N, the users who lack a packet."""
    A.note(useful < L, lambda: f"Only {short(useful)} antennas are used: g is already K.")
    return A.min(K - useful + L, K)


def formula(A: Algebra, *, Lambda: Value, r: Value, t: Value, L: Value) -> Values:
    C, div, n = A.binomial, A.div, Lambda - t - r
    p, useful = C(n, r), C(Lambda - t, r)
    threshold = useful - p
    # The antennas past the threshold each take one of the p items of the last class.
    q = A.part("q", A.min(L - threshold, p))

    def share(mu: Value) -> Value:
        return A.sum(lambda i: C(r, i) * C(n, i) * div(mu, C(t + i, i)), 0, r - 1)

    def at_threshold() -> tuple[Value, ...]:
        Delta3 = A.part("Delta3", A.lcm_over(lambda j: C(t + j, j), 1, r - 1))
        return 1, Delta3, share(Delta3)

    def above() -> tuple[Value, ...]:
        Delta4 = A.part("Delta4", A.lcm_over(lambda j: C(t + j, j), 1, r))
        Delta5 = A.part("Delta5", A.lcm(p, q))
        ell = div(Delta5, q)
        return ell, Delta4, ell * share(Delta4) + Delta5 * div(Delta4, C(t + r, r))

    ell, mu, pi = A.cases(
        ("L at the threshold", A.eq(L, threshold), at_threshold),
        ("L above the threshold", True, above),
    )
    S = A.part("ell", ell) * A.part("mu", mu) * C(Lambda, t + r)
    F, Z = stacked(A, Lambda, r, t, A.part("pi", pi))
    return bound(A, C(Lambda, r), useful, L), F, Z, S


SCHEME = of_the_paper(
    name="thm3",
    aliases=("cor2",),
    label="Theorem 3",
    source="Theorem 3, Corollary 2",
    description="Reaches the bound on g. The least L that it allows is L=threshold.",
    conditions=["Lambda >= 2*r + t", "L >= binomial(Lambda - t, r) - binomial(Lambda - t - r, r)"],
    formula=formula,
    selection=selection,
)
