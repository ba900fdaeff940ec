"""Floors and gcds of growing values, against those of integers."""

import random
from collections import Counter

import pytest
import sympy

from mamiso.compare.asymptotics.algebra.arithmetic import Arithmetic
from mamiso.compare.asymptotics.algebra.expansions import X
from mamiso.compare.asymptotics.algebra.germs import Germs
from mamiso.compare.asymptotics.algebra.obstacles import Region, Split, Unknown
from mamiso.compare.asymptotics.algebra.paths import path_where_rational

OPERATIONS = {
    "gcd": lambda A, a, b, x: A.gcd(a, b),
    "lcm": lambda A, a, b, x: A.lcm(a, b),
    "floor": lambda A, a, b, x: A.floor(A.div(a, 3 * b)),
    "ceiling": lambda A, a, b, x: -A.floor(A.div(-a, 2 * b)),
    "mod": lambda A, a, b, x: A.mod(a, b),
    "binomials": lambda A, a, b, x: A.gcd(a * A.binomial(2 * x, x), A.binomial(2 * x + 1, x - 1)),
    "bounded": lambda A, a, b, x: A.floor(A.div(7 * b - 1, b + A.div(1, A.power(2, x)))),
}


def polynomial(coefficients, x):
    return sum(c * power for c, power in zip(coefficients[::-1], (1, x, x * x)))


def at(algebra, operation, p, q, x):
    return operation(algebra, polynomial(p, x), polynomial(q, x), x)


def derived(operation, p, q, x):
    """The expression on the class of x, refined as far as is asked for."""
    modulus = 1
    while True:
        A = Germs(Region(x % modulus, modulus))
        try:
            return A.expression(at(A, operation, p, q, A.x))
        except Split as split:
            modulus *= split.prime


def test_periodic_values_equal_those_of_integers():
    rng, compared = random.Random(6), Counter()
    for _ in range(30):
        p, q = (
            [rng.randint(2, 4), *(rng.randint(-4, 4) for _ in range(rng.randint(1, 2)))]
            for _ in "pq"
        )
        for name, operation in OPERATIONS.items():
            x, numbers = 3000 + rng.randrange(3000), Arithmetic()
            try:
                expression = derived(operation, p, q, x)
            except Unknown:  # a large prime in the period
                continue
            assert numbers.evaluate(expression, x) == at(numbers, operation, p, q, x), (name, p, q)
            compared[name] += 1
    assert all(compared[name] >= 25 for name in OPERATIONS), compared


def test_a_power_makes_up_only_for_its_own_factors():
    A = Germs(Region())
    assert A.is_whole(A.div(A.power(6, A.x), 12))
    assert not A.is_whole(A.div(A.power(6, A.x), 5))
    with pytest.raises(Unknown):
        A.is_whole(A.div(A.power(6, A.x), A.x))


@pytest.mark.parametrize("x", range(10, 14))
def test_the_remainder_of_a_power_that_is_also_an_exponent(x):
    def tower(A, a, b, x):
        return A.mod(A.power(3, A.power(2, x)) + A.power(2, x), 35)

    assert derived(tower, [], [], x) == (3**2**x + 2**x) % 35


def test_two_roots_give_no_path():
    """Their sum could be rational where neither is."""
    assert path_where_rational(sympy.sqrt(X) + X).value == X**2
    assert path_where_rational(sympy.sqrt(X) - sympy.sqrt(2 * X - 2)) is None
