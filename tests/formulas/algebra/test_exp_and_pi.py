"""Closed forms that hold e, π or a logarithm print as they should, and lambdify exactly."""

import pickle

import pytest
import sympy

from mamiso.formulas import Scheme, symbolic
from mamiso.formulas.algebra.printing import latex, plain, readable

K, t, e = sympy.symbols("K t e")


def closed_form(F):
    def formula(A, *, K, t, L):
        return 1, F(A, K, t), 1, 1

    return symbolic(Scheme(name="mine", parameters=["K", "t", "L"], formula=formula)).F


@pytest.mark.parametrize(
    ("F", "at", "value"),
    [
        (lambda A, K, t: A.floor(A.pi() * K), (10**25, 1), 31415926535897932384626433),
        (lambda A, K, t: A.floor(A.exp(1) * K), (10**25, 1), 27182818284590452353602874),
        (lambda A, K, t: K + A.floor(A.exp(t)), (60, 50), 5184705528587072464087 + 60),
        (lambda A, K, t: A.cases(("", A.pi() * t < K, lambda: K), ("", True, int)), (22, 7), 22),
        (lambda A, K, t: A.floor(A.div(K, 3)), (10**25, 1), 10**25 // 3),
        (lambda A, K, t: A.floor(t * A.log(K, 2)), (2**70, 3), 210),
        (lambda A, K, t: A.floor(A.log(K, 10)), (10**15, 3), 15),
    ],
)
def test_lambdify_is_exact(F, at, value):
    form = closed_form(F)
    for each in (form, pickle.loads(pickle.dumps(form))):
        found = sympy.lambdify([K, t], each)(*at)
        assert type(found) is int and found == value
    assert form.subs(dict(zip([K, t], at))) == value


def test_an_outermost_floor_is_still_sympys():
    form = closed_form(lambda A, K, t: A.floor(A.div(K, 3)))
    assert form == sympy.floor(K / 3) and sympy.floor(K / 3) == form
    assert form - sympy.floor(K / 3) == 0


def test_printing():
    form = closed_form(lambda A, K, t: A.floor(A.exp(1) * A.pi() * K + A.exp(t)))
    assert plain(form) == "floor(E*pi*K + exp(t))"
    assert readable(form) == "floor(e·π·K + exp(t))"
    assert latex(form) == r"\left\lfloor{e \pi K + e^{t}}\right\rfloor"


def test_a_parameter_named_e_is_told_from_eulers_number():
    assert (plain(sympy.E * e), readable(sympy.E * e)) == ("e*exp(1)", "e·exp(1)")
    assert latex(e * sympy.exp(t)) == r"e \operatorname{exp}{\left(t \right)}"
