"""The schemes beyond the paper, against counting, enumeration and the schemes that they extend."""

from fractions import Fraction
from itertools import product
from math import comb, gcd, lcm

import pytest

from mamiso.formulas import NotApplicable, evaluate
from mamiso.formulas.algebra.exact import Exact
from mamiso.formulas.schemes import FURTHER, RELEASED

NAMED = {scheme.name: scheme for scheme in (*RELEASED, *FURTHER)}
NETWORKS = [
    {"Lambda": Lambda, "r": r, "t": t}
    for Lambda in range(2, 8)
    for r in range(1, Lambda)
    for t in range(1, Lambda - r + 1)
]


def at(name, **point):
    try:
        return evaluate(NAMED[name], **point)
    except NotApplicable:
        return None


def values(x):
    return x and (x.g, x.K, x.F, x.Z, x.S)


@pytest.mark.parametrize("scheme", FURTHER, ids=lambda scheme: scheme.name)
def test_the_values_could_be_an_arrays(scheme):
    users = [{"K": K, "t": t} for K in range(2, 17) for t in range(1, K + 1)]
    points = product(NETWORKS if "Lambda" in scheme.parameters else users, range(1, 9))
    results = [x for point, L in points if (x := at(scheme.name, **point, L=L))]
    assert len(results) > 25
    for x in results:
        assert all(type(value) is int and value > 0 for value in values(x)), x
        assert x.g * x.S == x.K * (x.F - x.Z) and x.t_users * x.F == x.K * x.Z, x
        assert x.g <= min(x.t_users + x.L, x.K), x


@pytest.mark.parametrize(
    ("network", "g", "F"),
    [
        ((6, 2, 2, 5), 14, 105),
        ((7, 2, 2, 7), 18, 63),
        ((7, 2, 3, 5), 20, 70),
        ((8, 3, 2, 19), 55, 308),
        ((9, 2, 3, 10), 31, 2604),
        ((13, 2, 5, 16), 66, 28314),
    ],
)
def test_balanced3_on_the_networks_of_table_2(network, g, F):
    x = at("balanced3", **dict(zip(("Lambda", "r", "t", "L"), network)))
    assert (x.g, x.F) == (g, F)


def fewest_copies(Lambda, r, t, b, counts, g):
    """Try n = ℓ, 2ℓ, … symbols for each set, until they cover a whole number of copies."""
    sizes = [comb(Lambda - t - r + b, i) for i in range(b, r)]
    ell = lcm(*(p // gcd(p, q) for p, q in zip(sizes, counts)))
    each = Fraction(g * comb(Lambda, t + r - b), comb(Lambda, r) * comb(Lambda - r, t))
    n = ell
    while (n * each).denominator > 1:
        n += ell
    return n * each


def test_balanced1_is_the_best_of_every_selection():
    differs = 0
    for network, L in product(NETWORKS, (1, 2, 3, 5)):
        found = []
        for option in NAMED["thm1"].options(Exact(), network | {"L": L}):
            paper, x = at("thm1", **option), at("balanced1", **option)
            pi = fewest_copies(**network, b=option["b"], counts=option["counts"], g=paper.g)
            assert (x.g, x.F) == (paper.g, pi * comb(network["Lambda"], network["t"]))
            assert paper.F % x.F == 0
            found.append((-x.g, x.F))
        best = at("balanced1", **network, L=L)
        assert (-best.g, best.F) == min(found)
        differs += best.parameters != at("thm1", **network, L=L).parameters
    assert differs


def test_the_special_cases_are_those_of_the_general_schemes():
    for network in NETWORKS:
        assert values(at("mkr", **network)) == values(at("thm2", **network, L=1, b=0))
        for L in range(1, 12):
            if x := at("balanced3", **network, L=L):
                b, counts = NAMED["balanced3"].selection(Exact(), **x.parameters)
                assert values(x) == values(at("balanced1", **network, L=L, b=b, counts=counts))
            x, paper = at("balanced5", **network, L=L), at("thm5", **network, L=L)
            rows, sets = (
                comb(network["Lambda"], k) for k in (network["t"], x.parameters["Lambda_prime"])
            )
            assert (x.g, x.delivery_time) == (paper.g, paper.delivery_time)
            assert gcd(x.F // rows, x.S // sets) == 1
    for K, t, L in product(range(1, 13), repeat=3):
        assert values(at("le", K=K, t=t, L=L)) == values(at("ywcc", K=K, t=t, L=L, m=L))


def test_the_cyclic_schemes():
    assert values(at("cyclic", K=100, t=3, L=7)) == (10, 100, 1000, 30, 9700)
    assert values(at("cyclic", K=12, t=2, L=4)) == (6, 12, 18, 3, 30)
    assert values(at("npr2", K=14, t=2, L=4)) == (6, 14, 7, 1, 14)
    assert at("cyclic", K=10, t=3, L=2) is None and at("cyclic", K=4, t=2, L=3) is None
    assert at("npr2", K=8, t=3, L=2) is None and at("npr2", K=12, t=2, L=4) is None
    assert at("npr2", K=2, t=2, L=2) is None and at("mkr", Lambda=5, r=2, t=1, L=2) is None
