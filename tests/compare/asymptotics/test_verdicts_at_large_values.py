"""Verdicts and limits, held against values at parameters near 10^40 and 10^160."""

import operator
import random
from collections import Counter
from itertools import cycle, product

import mpmath
import pytest
import sympy
from generators import random_growth, random_regime, random_rounded_regime

from mamiso.compare import ratio
from mamiso.formulas import InputError, Magnitude
from mamiso.formulas.algebra import magnitude, printing
from mamiso.formulas.algebra.exact import Exact
from mamiso.formulas.evaluation import solve
from mamiso.formulas.language.expressions import Expression, resolver_for
from mamiso.formulas.registry import find

THRESHOLD = "(C(Lambda - t, r) - C(Lambda - t - r, r))"
ORDERS = {
    "Theta({})": lambda q: 0 < q < mpmath.inf,
    "O({})": lambda q: abs(q) < mpmath.inf,
    "o({})": lambda q: q == 0,
    "Omega({})": lambda q: q > 0,
    "omega({})": lambda q: q == mpmath.inf,
    "~ {}": lambda q: abs(q - 1) < 0.2,
}
INEQUALITIES = {
    "> {}": operator.gt,
    ">= {}": operator.ge,
    "< {}": operator.lt,
    "<= {}": operator.le,
}
FACTORS = (["1"], ["2", "1/3", "-1"], ["x", "log(x)"], ["1/sqrt(x)", "1/log(x)"])
"""By which a claim differs from a leading term."""
PERIOD = 2**4 * 3**3 * 5**2 * 7 * 11


class Estimating(Exact):
    max_bits = 20_000


@pytest.fixture(autouse=True)
def precision():
    with mpmath.workprec(2600):
        yield


def number(value):
    if isinstance(value, Magnitude):
        return mpmath.mpf(magnitude.real(value)._mpf_)
    return mpmath.mpf(value.numerator) / value.denominator


def true_ratio(A, B, grow, given, x):
    """From the schemes' formulas at integers, or None where the ratio is not defined."""
    values = {grow: x}
    for name, text in given.items():
        read = Expression(text.replace("threshold", THRESHOLD), resolver_for(values))
        values[name] = read.run(Exact(), values.copy())
        if type(values[name]) is not int:
            return None
    sides, estimated = [], False
    for scheme, quantity in (A.split("."), B.split(".")):
        own = {k: v for k, v in values.items() if k != "m" or scheme == "ywcc"}
        try:
            result = solve(Estimating(), find(scheme), own)
        except InputError:
            return None
        estimated |= quantity in "FZS" and isinstance(getattr(result, quantity), Magnitude)
        if quantity == "delivery_time":
            sides.append(number(result.delivery_time))
        else:
            sides.append(number(getattr(result, quantity)))
    return 1 if estimated and is_close(*sides) else sides[0] / sides[1]


def apparent_limit(near, far):
    """ln x is four times as large at the far value, so even a factor of it shows."""
    if not far or abs(far) < abs(near) / 2:
        return 0
    return mpmath.sign(far) * mpmath.inf if abs(far) > 2 * abs(near) else far


def is_close(a, b):
    return abs(a - b) <= abs(b) * mpmath.mpf(2) ** -400


def assert_limit(limit, seen, context):
    if limit.is_infinite or limit == 0:
        assert seen == float(limit), context
    else:
        assert seen == pytest.approx(mpmath.mpf(str(limit.evalf(30))), rel=0.06), context


def compare_regimes(seed, regimes, counts, draw=random_regime):
    rng = random.Random(seed)
    kinds = list(product([*ORDERS, *INEQUALITIES], FACTORS))
    kinds = cycle(rng.sample(kinds, len(kinds)))
    for _ in range(regimes):
        A, B, grow, given = draw(rng)
        log, power = rng.random() < 0.4, 2 if "sqrt(K)" in given.values() else 1
        # Each pair has the same remainders, so it lies in one class, whatever the classes are.
        offsets = [0, *range(1, 7), *rng.sample(range(PERIOD), 2)]
        starts = [[PERIOD * 10 ** (e // power) + n for e in (40, 160)] for n in offsets]
        pairs = []
        for near, far in starts:
            values = [true_ratio(A, B, grow, given, x**power) for x in (near, far)]
            if None not in values:
                values = [mpmath.log(v, 2) for v in values] if log else values
                pairs.append((far, [near**power, far**power], values))
        try:
            plain = ratio(A, B, grow=grow, log=log, time_limit=60, **given)
        except InputError:
            assert not pairs, (A, B, given)
            continue
        if plain.obstacle or not pairs or len(plain.classes) > 4:
            counts["not compared"] += 1
            continue
        symbol = sympy.Symbol(grow)
        for _ in range(4):
            shape, factors = next(kinds)
            factor = sympy.sympify(rng.choice(factors), {"x": symbol})
            f = (rng.choice(plain.classes).leading or sympy.S.One) * factor
            claim = shape.format(printing.plain(f))
            context = (A, B, given, log, claim)
            found = ratio(A, B, grow=grow, log=log, claim=claim, time_limit=60, **given)
            if found.verdict == "undecided":
                counts["undecided"] += 1
                continue
            at, truths = sympy.lambdify(symbol, f, "mpmath"), []
            for far, xs, values in pairs:
                sides = [(value, at(mpmath.mpf(x))) for value, x in zip(values, xs)]
                seen = apparent_limit(*(value / bound for value, bound in sides))
                [home] = [c for c in found.classes if far % c.modulus in c.residues]
                if home.limit is not None:
                    assert_limit(home.limit, seen, context)
                    counts["limits"] += 1
                if shape in ORDERS:
                    truths.append(bool(ORDERS[shape](seen)))
                else:
                    value, bound = sides[0]
                    truths.append(
                        INEQUALITIES[shape](bound if is_close(value, bound) else value, bound)
                    )
                assert truths[-1] == (home.verdict == "holds"), context
            assert all(truths) or found.verdict == "fails", context
            assert found.verdict == "holds" or "fails" in [c.verdict for c in found.classes]
            counts[shape, found.verdict] += 1


def test_claims_of_every_kind_on_random_regimes(monkeypatch):
    monkeypatch.setattr(
        "mamiso.compare.asymptotics.verdicts.onset.AT_LEAST", 20
    )  # `from` is not tested
    counts = Counter()
    compare_regimes(2, 30, counts)
    for shape in (*ORDERS, *INEQUALITIES):
        assert counts[shape, "holds"] and counts[shape, "fails"], (shape, counts)
    assert counts["limits"] > 200 and counts["undecided"] < 5, counts


def test_claims_on_rounded_roots(monkeypatch):
    monkeypatch.setattr("mamiso.compare.asymptotics.verdicts.onset.AT_LEAST", 20)
    counts = Counter()
    compare_regimes(1, 10, counts, random_rounded_regime)
    # Without --log, the F of Theorem 5 has no leading term from which to make a claim.
    assert counts["limits"] > 150 and counts["not compared"] < 5, counts


def compare_expressions(seed, expressions, counts):
    rng = random.Random(seed)
    for _ in range(expressions):
        a, b, c = (random_growth(rng, rng.randrange(3)) for _ in range(3))
        shifted = a.replace("K", "(K+1)")
        text = rng.choice(
            [f"({a})-({b})", f"({shifted})-({a})", f"({a})/({shifted})-1", f"({a})/({c})"]
        )
        try:
            found = ratio(text, grow="K", time_limit=20)
            scope = resolver_for({"K": None, "pi": None})
            pi = Magnitude(+magnitude.context().pi)
            values = [
                number(Expression(text, scope).run(Estimating(), {"K": x, "pi": pi}))
                for x in (10**12, 10**48)
            ]
        except InputError:
            continue
        if found.obstacle or len(found.classes) > 1:
            counts["not compared"] += 1
            continue
        leading = sympy.lambdify(sympy.Symbol("K"), found.classes[0].leading, "mpmath")
        if found.classes[0].leading == 0:
            assert values[1] == 0, text
            continue
        errors = [abs(v / leading(mpmath.mpf(x)) - 1) for v, x in zip(values, (10**12, 10**48))]
        # Powers of ln ln x settle too slowly to be seen, but they do improve.
        assert errors[1] < 0.05 or errors[1] < errors[0] * 0.9, text
        counts["close" if errors[1] < 1e-6 else "slow"] += 1


def test_leading_terms_of_sums_that_cancel():
    counts = Counter()
    compare_expressions(1, 40, counts)
    assert counts["close"] > 20, counts
