"""Primes, Gaussian binomials, sets, remainders, Σ, Π and subscripts."""

import itertools

import pytest
import sympy
from families import gaussian, prime_factors

from mamiso.formulas import InputError
from mamiso.formulas.algebra import printing
from mamiso.formulas.algebra.exact import Exact
from mamiso.formulas.algebra.symbolic import Symbolic
from mamiso.formulas.language.expressions import Expression, resolver_for

SCOPE = {"v": 13, "q": 4, "K_1": 3}


def value(text, truth=False, **scope):
    return Expression(text, resolver_for(scope or SCOPE), truth=truth).run(Exact(), SCOPE | scope)


def test_primes_and_their_powers():
    for n in [*range(-3, 300), 41**2, 43**2, 43 * 47]:
        assert Exact().prime(n) == (prime_factors(n) == [n])
        assert Exact().prime_power(n) == (len(prime_factors(n)) == 1)
    for n in range(10**23, 10**23 + 300):
        assert Exact().prime(n) == sympy.isprime(n)
    # The first passes Miller and Rabin's test to all of the first twelve primes.
    assert not Exact().prime_power(399165290221 * 798330580441) and not Exact().prime(2**200)
    assert all(map(Exact().prime_power, [999999999989**2, 43**14, 3**1000]))
    assert not any(map(Exact().prime_power, [(43 * 47) ** 6, 3**1000 * 2]))


def test_a_closed_form_has_subscripts():
    assert printing.latex(sympy.Symbol("t_ab") ** 2) == r"t_{\mathrm{ab}}^{2}"


def test_gaussian_binomials():
    for point in itertools.product(range(-2, 8), range(-2, 9), range(1, 5)):
        assert Exact().qbinomial(*point) == gaussian(*point)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"K_{1}^2 + \binom{4}{2}_q + \binom{3}{1}_{q - 2}", 9 + 357 + 7),
        (r"(2*v mod 7) + (v \bmod (q - 1)) + q mod(v, 5)", 5 + 1 + 12),
        (r"\sum_{i=1}^{q} i(i + 1)/2 + 1", 21),
        (r"2 \prod\limits_{i=0}^2 (v - i)/(i + 1)", 572),
        (r"∑_{i=1}^q \sum_{j=i}^{K_1} j*i", 25),
        (r"\prod_{i=1}^{0} i", 1),
    ],
)
def test_numbers(text, expected):
    assert value(text) == expected


@pytest.mark.parametrize(
    ("text", "model", "readable"),
    [
        ("prime(v)", lambda v: v in (2, 3, 5, 7, 11), "v is a prime"),
        ("not prime_power(v)", lambda v: v in (1, 6, 10, 12), "v is not a prime power"),
        (r"v \in \{2, 1 + 2\}", lambda v: v in (2, 3), "v ∈ {2, 3}"),
        ("v not in {2} and v ∉ {2}", lambda v: v != 2, "v ≠ 2"),
        ("v mod 6 = 1", lambda v: v % 6 == 1, "v ≡ 1 (mod 6)"),
        ("v = 7(mod 6)", lambda v: v % 6 == 1, "v ≡ 1 (mod 6)"),
        (r"v \equiv -1 \pmod{6}", lambda v: v % 6 == 5, "v ≡ 5 (mod 6)"),
        ("v = 3 or v ≡ 1 (mod 6)", lambda v: v % 6 == 1 or v == 3, "(v = 3) or (v ≡ 1 (mod 6))"),
        ("v ≡ 1, 3 mod 6", lambda v: v % 6 in (1, 3), "v ≡ 1, 3 (mod 6)"),
        ("v mod 6 in {1, 7}", lambda v: v % 6 == 1, "mod(v, 6) ∈ {1, 7}"),
        (r"v + 1 \not\equiv 2 (mod 2 + 1)", lambda v: v % 3 != 1, "v + 1 ≢ 2 (mod 3)"),
        ("qbinomial(v, 1, 2) > 7", lambda v: v > 3, "qbinomial(v, 1, 2) > 7"),
    ],
)
def test_conditions_as_numbers_and_as_closed_forms(text, model, readable):
    read, symbol = Expression(text, resolver_for(SCOPE), truth=True), sympy.Symbol("v")
    form = read.run(Symbolic(), {"v": symbol})
    assert printing.readable(form) == readable
    function = sympy.lambdify(symbol, form, "math")
    for v in range(1, 13):
        found = [value(x, True, v=v) for x in (text, read.pretty(), printing.plain(form))]
        assert {*found, bool(form.subs(symbol, v)), bool(function(v))} == {model(v)}


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("v ≡ 1, 3 (mod 6)", r"v \equiv 1, 3 \pmod{6}"),
        ("K_1 not in {2, q}", r"K_{1} \notin \{2, q\}"),
        ("prime(qbinomial(v, 1, q))", r"\genfrac{[}{]}{0pt}{}{v}{1}_{q}\text{ is a prime}"),
    ],
)
def test_typesetting(text, latex):
    assert Expression(text, resolver_for(SCOPE), truth=True).math().latex == latex


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("v = 1 mod 6", "two readings"),
        ("v + 1 mod 6 = 0", "two readings"),
        ("v mod q - 1 = 0", "where mod ends"),
        ("v mod 2q = 0", "where mod ends"),
        ("v ≡ 1", "write a congruence"),
        ("v in (2, 3)", "write a set"),
        (r"\prod_{i=1}^{q} (v - i)/q! > 1", "where the product ends"),
        (r"\prod_{i=1}^{q} i \prod_{i=1}^{v} i > 1", "where the product ends"),
        (r"\sum_{i=1} i > 1", "write the limits"),
        ("prime(q) + 1 > 0", "a number is needed"),
        ("prime(v/2)", "needs whole numbers"),
        ("prime(2^89 - 1)", r"up to 10\^24"),
        ("qbinomial(v, 2) > 0", "three arguments"),
        ("qbinomial(v, 2, 0) > 0", "needs q ≥ 1"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        value(text, True)


@pytest.mark.parametrize(
    "name", ["prime", "Prime", "prime_power", "qbinomial", "mod", "in", "equiv", "pmod", "notin"]
)
def test_a_users_own_name_keeps_its_meaning(name):
    assert value(f"v {name} v", **{name: 5, "v": 3}) == 45
    assert value(f"sum(v {name} v, {name}, 1, 2)", v=3) == 27
    assert value(f"v = 2 ({name} v)/10 + 0", True, **{name: 5, "v": 3})
    if name != "mod":  # which has always been a function too
        assert value(f"{name}(v + 1)", **{name: 5, "v": 3}) == 20
