"""Theorem 2 and Corollary 1: fill the knapsack's classes in order."""

from . import knapsack
from .common import Algebra, Value, Values, of_the_paper, stacked


def formula(A: Algebra, *, Lambda: Value, r: Value, t: Value, L: Value, b: Value) -> Values:
    C, div = A.binomial, A.div

    def p(i: Value) -> Value:
        return C(Lambda - t - r + b, i)

    def weight(k: Value) -> Value:
        return A.sum(lambda i: p(i) * C(r - b, r - i), b, k)

    # Where the paper's argmin is over an empty set, every item fits: δ is the last class.
    last = knapsack.last_class(A, Lambda, r, t, b)
    delta = A.part("delta", A.least(lambda k: L - weight(k) < C(r - b, r - k - 1), b, last))
    eta = A.part("eta", L - weight(delta))
    zeta = A.part("zeta", p(delta) + A.min(0, A.floor(div(eta, C(r - b, r - delta)))))
    Delta1 = A.part("Delta1", A.lcm(p(delta), zeta))
    ell = A.part("ell", div(Delta1, zeta))
    mu = A.part("mu", A.lcm_over(lambda j: C(t + j, j), 0, delta - b))

    def share(i: Value) -> Value:
        return C(r, i) * C(Lambda - t - r, i - b) * div(mu, C(t + i - b, i - b))

    pi = A.part("pi", ell * A.sum(share, b, delta - 1) + div(Delta1, p(delta)) * share(delta))
    g = A.sum(lambda i: p(i) * C(t + r - b, r - i), b, delta - 1) + zeta * C(t + r - b, r - delta)
    return g, *stacked(A, Lambda, r, t, pi), ell * mu * C(Lambda, t + r - b)


def selection(
    A: Algebra, *, Lambda: Value, r: Value, t: Value, L: Value, b: Value = 0
) -> knapsack.Choice:
    counts = knapsack.greedy(knapsack.classes(A, Lambda, r, t, b), L)
    last = max(n for n, q in enumerate(counts) if q)
    A.part("delta", b + last)
    A.part("zeta", counts[last])
    return b, counts


SCHEME = of_the_paper(
    name="thm2",
    aliases=("cor1",),
    label="Theorem 2",
    source="Theorem 2, Corollary 1",
    description="The greedy selection of the knapsack.",
    choices={"b": "0..r - 1"},
    conditions=["r + t <= Lambda"],
    formula=formula,
    selection=selection,
)
