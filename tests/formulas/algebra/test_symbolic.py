"""Each simplification, against exact arithmetic at points on both sides of where it is true."""

from itertools import product

import pytest
import sympy

from mamiso.formulas import Scheme, symbolic
from mamiso.formulas.algebra.exact import Exact
from mamiso.formulas.language.expressions import Expression, resolver_for


@pytest.mark.parametrize(
    "text",
    [
        "lcm(1, K - 3*t) + lcm(t, -2*t) + lcm(t, K*t)",
        "gcd(K - 3*t, 2*K - 6*t) + gcd(t, K*t)",
        "C(K - 3*t, 1) + C(K - 3*t, 0) + C(K, K - 2)",
        "C(m, 1) + min(m, 0) + 2*max(m, 0)",
        "min(1, C(K + m, m))",
        "mod(2*K + 3, 2) + mod(K*t + 1, t) + floor(K/2) + ceil(t/2) + floor(K*t)",
        "product(K*i, i, 1, t) + sum(K*i, i, 1, t) + lcm_over(2*i, i, 2, t)",
        "cases(K > t, 1, 5) + cases(t >= 1, K, 0) + cases(t > 1, K, 0) + cases(m >= 0, 7, 0)",
    ],
)
def test_simplifying_changes_no_value(text):
    expression = Expression(text, resolver_for(dict.fromkeys("Ktm")))
    scheme = Scheme(
        name="mine",
        parameters=["K", "t", "L"],
        choices={"m": "-2..2"},
        formula=lambda A, **at: (1, expression.run(A, at), 1, 1),
    )
    F = sympy.lambdify(["K", "t", "m"], symbolic(scheme).F, "math")
    for K, t, m in product(range(4, 8), range(1, 4), range(-2, 3)):
        assert F(K, t, m) == expression.run(Exact(), {"K": K, "t": t, "m": m}), (K, t, m)
