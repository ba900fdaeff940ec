"""Theorem 4 and Corollary 3: each set of nodes shares its symbols with its complement."""

from ..parameters import NETWORK
from .common import Algebra, Value, Values, of_the_paper, stacked


def formula(A: Algebra, *, Lambda: Value, r: Value, t: Value, L: Value, b: Value) -> Values:
    C, p = A.binomial, A.binomial(t + r - b, b)
    beta = A.part("beta", A.gcd(p, L))
    ell, mu = A.part("ell", A.div(p, beta)), A.part("mu", 1)
    F, Z = stacked(A, Lambda, r, t, A.part("pi", A.div(C(r, b) * L, beta)))
    return 2 * L * C(t + r - b, t), F, Z, A.div(ell * mu * C(Lambda, t + r - b), 2)


SCHEME = of_the_paper(
    name="thm4",
    aliases=("cor3",),
    label="Theorem 4",
    source="Theorem 4, Corollary 3",
    description="Merges complementary sets of nodes, which doubles g.",
    parameters=(*NETWORK, "b"),
    fixed={"Lambda": "2*(t + r - b)", "b": "t + r - Lambda/2"},
    conditions=[
        "2 | Lambda",
        "Lambda == 2*(t + r - b)",
        "b < r < 2*b",
        "t + r > 2*b",
        "L <= binomial(t + r - b, b)",
    ],
    formula=formula,
    selection=lambda A, *, r, t, L, b, **_: (b, (L,) + (0,) * (min(r, t + r - b) - b)),
)
