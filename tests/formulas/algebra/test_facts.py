"""Whatever is said to follow from some conditions is checked at every small point."""

import random
from itertools import product

import sympy

from mamiso.formulas.algebra.facts import Facts
from mamiso.formulas.algebra.functions import binomial

x, y, z = SYMBOLS = sympy.symbols("x y z")
POINTS = list(product(range(1, 7), range(0, 5), range(-3, 4)))
RELATIONS = (sympy.Lt, sympy.Le, sympy.Gt, sympy.Ge, sympy.Eq, sympy.Ne)


def holds(test):
    function = sympy.lambdify(SYMBOLS, test, "math")
    return {point for point in POINTS if function(*point)}


def known(*conditions):
    facts = Facts()
    for symbol, least in zip(SYMBOLS, (1, 0, None)):
        facts.declare(symbol, least)
    return facts.given(conditions)


def test_every_simplification_is_true():
    rng, decided = random.Random(1), 0
    terms = [x, y, z, x + y, x - y, x / 2, x * y, binomial(x, y), binomial(x + 1, y)]
    terms += [binomial(x, 2), binomial(x - 1, 2), binomial(x + y, 2), *map(sympy.Integer, range(4))]

    def relation():
        return rng.choice(RELATIONS)(rng.choice(terms), rng.choice(terms) + rng.randint(-1, 1))

    for _ in range(300):
        condition, test = relation(), relation()
        facts, domain = known(condition), holds(condition)
        for simpler in (facts.simplified(test), facts.sharpened(test)):
            if simpler != test:
                decided += 1
                assert holds(simpler) & domain == holds(test) & domain, (condition, test, simpler)
    assert decided > 30


def test_the_edges_of_what_follows():
    assert known(x > y).at_least(x - y, 1) and not known(x >= y).at_least(x - y, 1)
    assert not known(x / 2 > y).at_least(x / 2 - y, 1)
    assert known(x >= y).at_least(binomial(x, y), 1) and not known().at_least(binomial(x, y), 1)
    assert known(x >= 2).at_least(binomial(x, 2) - binomial(x - 1, 2), 1)
    assert not known().at_least(binomial(x + 1, y) - binomial(x, y), 1)
    assert not known(x + 1 >= y).at_least(binomial(x + 1, y) - binomial(x, y), 1)
    assert not known(x >= 3).at_least(binomial(x + y, 2) - binomial(x, 2), 1)
    assert known().divides(2, 2 * x - 4 * z) and not known().divides(2, 2 * sympy.Symbol("h"))
