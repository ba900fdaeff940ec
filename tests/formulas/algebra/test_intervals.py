"""What interval arithmetic calls sure is true at every point."""

import itertools
import math
import random
from contextlib import suppress
from fractions import Fraction

import pytest
from families import value

from mamiso.formulas.algebra.intervals import Intervals
from mamiso.formulas.language.expressions import Expression, resolver_for

ATOMS = "x;x;y;y;0;1;2;7;(-3);(1/2);sum(x*i, i, 1, 3);sum(y - i, i, 1, x);product(x + i, i, 0, 1)"
SHAPES = "(# + #);(# - #);(#*#);(#/#);(#/2);(7/#);(-#);(#)^2;(#)^y;(1/2)^y;floor(#)"
SHAPES += ";binomial(#, 2);binomial(#, #);(x^y - #)/(x - 1)"
STEPS = (0, 1, 2, 5, 12)


def expression(rng, depth):
    if not depth:
        return rng.choice(ATOMS.split(";"))
    first, *rest = rng.choice(SHAPES.split(";")).split("#")
    return first + "".join(expression(rng, rng.randrange(depth)) + piece for piece in rest)


def outcomes(text, lows):
    for steps in itertools.product(STEPS, repeat=2):
        with suppress(ArithmeticError):
            yield value(text, {name: Fraction(lows[name] + x) for name, x in zip(lows, steps)})


def is_sure(condition, lows, truth):
    opposite = (lambda A, scope: A.negation(condition.run(A, scope))) if truth else condition.run
    return not Intervals({x: (low, math.inf) for x, low in lows.items()}).allows([opposite], {})


def test_what_is_called_sure_is_true():
    rng, told = random.Random(1), []
    for _ in range(1500):
        relation = rng.choice(["<", "<=", ">", ">=", "=", "!="])
        text = f"{expression(rng, rng.randint(1, 2))} {relation} {expression(rng, 0)}"
        lows = {name: rng.randint(-2, 4) for name in "xy"}
        condition = Expression(text, resolver_for(lows), truth=True)
        seen = set(outcomes(text, lows))
        sure = {truth for truth in (True, False) if is_sure(condition, lows, truth)}
        assert not sure or seen <= sure, (text, lows)
        if len(seen) == 1 and condition.names:
            told.append(bool(sure))
    assert sum(told) > len(told) / 4


@pytest.mark.parametrize("shape", [*SHAPES.split(";"), "(#)^(#)", "qbinomial(#, #, #)"])
def test_no_operation_is_called_surely_above_a_value_that_it_takes(shape):
    """Each operand is a number or a variable. The bound is the least value that is seen."""
    for operands in itertools.product(["x", "y", "(-3)", "(1/2)", "7"], repeat=shape.count("#")):
        text = shape.replace("#", "{}").format(*operands)
        for x, y in [(-2, 1), (0, 0), (1, 3), (3, 1), (2, -1)]:
            lows = {"x": x, "y": y}
            seen = [x for x in outcomes(text, lows) if isinstance(x, int | Fraction)]
            for claim in [f"{text} > {min(seen)}", f"{text} < {max(seen)}"] if seen else []:
                condition = Expression(claim, resolver_for(lows), truth=True)
                assert not is_sure(condition, lows, True), (claim, lows)


def test_narrowing_keeps_every_point_that_passes_the_tests():
    rng, refuted = random.Random(2), 0
    sides = ["x", "y", "z", "x + y", "2*z", "y - z", "x/2", "3", "x*y"]
    values = ["binomial(x, y)", "qbinomial(x, z, 2)", "(y^x - 1)/(y - 1)", "x^y - x^z", "y^(z - x)"]
    values += ["product(x - i, i, y, z)", "sum(y^i, i, 0, z)", "(2^x - 1)/(2^y - 1)", "x*x - y*z"]
    for _ in range(300):
        texts = [rng.choice([" < ", " <= ", " = "]).join(rng.sample(sides, 2)) for _ in range(2)]
        texts.append(f"{rng.choice(values)} {rng.choice('<=>')} {rng.choice([0, 1, 2, 7, 15])}")
        lows = {name: rng.randint(-1, 3) for name in "xyz"}
        tests = [Expression(text, resolver_for(lows), truth=True).run for text in texts]
        box = Intervals({x: (low, low + rng.choice([4, math.inf])) for x, low in lows.items()})
        is_allowed = box.allows(tests, {})
        refuted += not is_allowed
        for point in itertools.product(*(range(low, low + 5) for low in lows.values())):
            with suppress(ArithmeticError):
                if all(value(text, dict(zip(lows, map(Fraction, point)))) for text in texts):
                    assert is_allowed, (texts, point)
                    assert all(a <= x <= b for x, (a, b) in zip(point, box.bounds.values()))
    assert refuted > 100
