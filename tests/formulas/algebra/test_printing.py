import pytest
import sympy

from mamiso.formulas.algebra.exact import Exact
from mamiso.formulas.algebra.functions import binomial, gcd, sum_over
from mamiso.formulas.algebra.interface import USERS_SHARE
from mamiso.formulas.algebra.printing import latex, plain, readable
from mamiso.formulas.algebra.symbolic import Symbolic
from mamiso.formulas.language.expressions import Expression, resolver_for

K, t, m = sympy.symbols("K t m")
NAMES = resolver_for(dict.fromkeys("Ktm"))
SUM, PRODUCT = r"\sum_{i=1}^{t}\left[i + 1\right]", r"\prod_{i=1}^{t}\left[i + 1\right]"


def read(text):
    return Expression(text, NAMES).run(Symbolic(), {"K": K, "t": t, "m": m})


@pytest.mark.parametrize(
    ("typed", "text", "code"),
    [
        ("sum(i+1,i,1,t)^2", "(Σ[i = 1..t](i + 1))^2", rf"\left({SUM}\right)^{{2}}"),
        ("product(i+1,i,1,t)/K", "(1/K)·Π[i = 1..t](i + 1)", rf"\frac{{1}}{{K}} {PRODUCT}"),
        ("K/sum(i+1,i,1,t)", "K/(Σ[i = 1..t](i + 1))", rf"\frac{{K}}{{{SUM}}}"),
        ("factorial(sum(i+1,i,1,t))", "factorial(Σ[i = 1..t](i + 1))", rf"\left({SUM}\right)!"),
        (
            "K-(K+1)*sum(i+1,i,1,t)",
            "K − (K + 1)·Σ[i = 1..t](i + 1)",
            rf"K - \left(K + 1\right) {SUM}",
        ),
        (
            "product(i+1,i,1,t)*sum(i+1,i,1,t)",
            "(Π[i = 1..t](i + 1))·(Σ[i = 1..t](i + 1))",
            rf"\left({PRODUCT}\right) \left({SUM}\right)",
        ),
        (
            "C(product(i+1,i,1,t)/K, 2)",
            "C((1/K)·Π[i = 1..t](i + 1), 2)",
            rf"{{\binom{{\left({PRODUCT}\right)/K}}{{2}}}}",
        ),
        (
            "C((K-t)/(2m), t/m-1)",
            "C((K − t)/(2m), t/m − 1)",
            r"{\binom{\left(K - t\right)/\left(2 m\right)}{t/m - 1}}",
        ),
        ("(t+m)/m*C(K,t)", "(t + m)·C(K, t)/m", r"\frac{t + m}{m} {\binom{K}{t}}"),
        (
            "m-(C(K,t)+1)/m",
            "m − (C(K, t) + 1)/m",
            r"m - \frac{1}{m} \left({\binom{K}{t}} + 1\right)",
        ),
        ("1-t+K", "K − t + 1", "K - t + 1"),
    ],
)
def test_brackets_keep_the_meaning(typed, text, code):
    expr = read(typed)
    assert (readable(expr), latex(expr)) == (text, code)
    at = {"K": 4, "t": 2, "m": 1}
    if "product(i+1,i,1,t)/K, 2" in typed:
        at["K"] = 2
    assert Expression(plain(expr), NAMES).run(Exact(), at) == Expression(typed, NAMES).run(
        Exact(), at
    )


def test_the_users_t_is_bracketed_as_a_factor():
    users = sympy.Symbol(USERS_SHARE)
    assert plain(users) == readable(sympy.Symbol("t_users")) == "t_users"
    assert readable(users / m + users) == "(KM/N)/m + KM/N"
    assert latex(binomial(K, users / m)) == r"{\binom{K}{\left(KM/N\right)/m}}"
    assert latex(users**2) == r"\left(KM/N\right)^{2}"


def test_sympys_traps():
    i = sympy.Symbol("i")
    assert gcd(m, K - m).subs({m: 4, K: 10}) == 2
    assert binomial(m, 2).subs(m, -1) == 0
    assert sum_over(sympy.Lambda(i, i), 5, m).subs(m, 2) == 0
