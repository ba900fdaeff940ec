"""The closed forms against print, enumeration and the identities of every array."""

import pickle
import random
from fractions import Fraction
from itertools import product
from math import comb, gcd, lgamma, log

import gmpy2
import pytest

from mamiso.formulas import InputError, Magnitude, NotApplicable, Scheme, evaluate, registry
from mamiso.formulas.algebra.exact import Exact
from mamiso.formulas.schemes import mn
from mamiso.formulas.schemes.divisors import largest_divisor


def five(result):
    return result.g, result.K, result.F, result.Z, result.S


def networks(most):
    for Lambda in range(2, most + 1):
        for r in range(1, Lambda):
            for t in range(1, Lambda - r + 1):
                yield Lambda, r, t


@pytest.mark.parametrize(
    ("scheme", "at", "expected"),
    [
        ("thm1", (5, 3, 1, 2), (6, 10, 15, 9, 10)),
        ("thm4", (6, 3, 2, 3), (18, 20, 45, 36, 10)),
        ("thm1", (6, 2, 2, 2), (7, 15, 105, 63, 90)),
        ("thm2", (6, 2, 2, 2), (6, 15, 15, 9, 15)),
        ("cor2", (9, 2, 3, 10), (31, 36, 31248, 18228, 15120)),
        ("cor2", (6, 2, 2, 7), (15, 15, 225, 135, 90)),
        ("npr", (6, 2, 2, 5), (14, 15, 210, 126, 90)),
        ("pr", (9, 3, 2, 4), (20, 84, 144, 84, 252)),
    ],
)
def test_known_values(scheme, at, expected):
    result = evaluate(scheme, **dict(zip(("Lambda", "r", "t", "L"), at)))
    assert five(result) == expected
    assert all(type(value) is int for value in five(result))
    assert five(evaluate(scheme, **result.parameters)) == expected


def test_identities_hold_at_random_points():
    rng, seen = random.Random(1), set()
    for _ in range(400):
        Lambda = rng.randint(2, 16)
        r = rng.randint(1, min(5, Lambda - 1))
        t = rng.randint(1, Lambda - r)
        L = rng.choice([1, 2, r + 1, rng.randint(1, comb(Lambda - t, r) + 2)])
        for scheme in registry.BUILT_IN:
            try:
                x = evaluate(scheme, Lambda=Lambda, r=r, t=t, L=L)
            except NotApplicable:
                continue
            seen.add(scheme)
            assert x.g * x.S == x.K * (x.F - x.Z)
            assert x.g <= min(Fraction(x.K * x.Z, x.F) + L, x.K) == x.bound
            assert x.memory_ratio == 1 - Fraction(comb(Lambda - r, t), comb(Lambda, t))
            assert x.delivery_time == Fraction(x.S, x.F)
    assert seen == set(registry.BUILT_IN)


def test_theorem_3_is_theorem_2_at_b_0():
    for Lambda, r, t in networks(11):
        threshold = comb(Lambda - t, r) - comb(Lambda - t - r, r)
        for L in range(threshold, comb(Lambda - t, r) + 3) if Lambda >= 2 * r + t else ():
            at = {"Lambda": Lambda, "r": r, "t": t, "L": L}
            assert five(evaluate("thm3", **at)) == five(evaluate("thm2", **at, b=0))


def items(Lambda, r, t, b):
    n = Lambda - t - r + b
    return [
        (comb(n, i), comb(t + r - b, r - i), comb(r - b, r - i)) for i in range(b, min(r, n) + 1)
    ]


def test_knapsack_equals_enumeration():
    for Lambda, r, t in networks(8):
        at, every = {"Lambda": Lambda, "r": r, "t": t}, []
        for b in range(r):
            kinds = items(Lambda, r, t, b)
            for counts in filter(any, product(*(range(p + 1) for p, _, _ in kinds))):
                weight = sum(q * z for q, (_, _, z) in zip(counts, kinds))
                value = sum(q * v for q, (_, v, _) in zip(counts, kinds))
                every.append((value, weight, b, counts))
        for L in range(1, comb(Lambda - t, r) + 2):
            g = max(value for value, weight, _, _ in every if weight <= L)
            best = min(
                (evaluate("thm1", **at, L=L, b=b, counts=counts).F, b)
                for value, weight, b, counts in every
                if value == g and weight <= L
            )
            found = evaluate("thm1", **at, L=L)
            assert (found.g, found.F, found.parameters["b"]) == (g, *best)


def test_knapsack_equals_a_table_over_L():
    for Lambda, r, t, b in ((14, 6, 1, 0), (16, 7, 2, 1), (15, 7, 1, 2)):
        best = [0] * 400
        for p, v, z in items(Lambda, r, t, b):
            for _ in range(min(p, 400 // z)):
                best = best[:z] + [max(x, y + v) for x, y in zip(best[z:], best)]
        for L in range(1, 400):
            assert evaluate("thm1", Lambda=Lambda, r=r, t=t, L=L, b=b).g == best[L]


def test_knapsack_is_exact_past_floats():
    # With all else taken, each further antenna adds one item of value 1.
    at = {"Lambda": 200, "r": 20, "t": 10, "L": comb(190, 20) - 7}
    assert evaluate("thm1", **at).g == comb(200, 20) - 7 > 2**80


def test_tied_selections():
    at = {"Lambda": 5, "r": 3, "t": 1, "L": 3}
    assert (evaluate("thm1", **at).g, evaluate("thm1", **at).F) == (6, 15)
    assert five(evaluate("thm1", **at, b=1, counts=(1, 1)))[:3] == (6, 10, 60)


def best_by_trial(scheme, name, values, **at):
    found = []
    for value in values:
        try:
            found.append(evaluate(scheme, **at, **{name: value}))
        except NotApplicable:
            continue
    return min(((-x.g, x.F) for x in found), default=None)


def test_free_choices_equal_trying_each():
    for Lambda, r, t in networks(9):
        for L in range(1, 22, 2):
            at = {"Lambda": Lambda, "r": r, "t": t, "L": L}
            x = evaluate("thm5", **at)
            assert (-x.g, x.F) == best_by_trial("thm5", "Lambda_prime", range(Lambda + 1), **at)
    for K in (24, 36, 48, 60, 120):
        for t, L in product(range(1, K), range(1, K)):
            if t + L <= K and gcd(K, t) > 3:
                divisors = [m for m in range(1, L + 1) if gcd(K, t) % m == 0]
                x = evaluate("ywcc", K=K, t=t, L=L)
                assert (-x.g, x.F) == best_by_trial("ywcc", "m", divisors, K=K, t=t, L=L)


def test_largest_divisor_by_factoring():
    primes = (1_000_003, 999_983, 15_485_863, 101)
    divisors = [1]
    for p in primes:
        divisors += [d * p for d in divisors]
    for bound in (10**7, 10**10, 10**13):
        assert largest_divisor(Exact(), divisors[-1], bound) == max(
            d for d in divisors if d <= bound
        )


def test_exact_up_to_a_million_digits():
    near = evaluate("mn", K=3_321_000, t=1_660_500)
    assert type(near.F) is int
    assert gmpy2.comb(3_321_000, 1_660_500) == near.F
    assert near.memory_ratio == Fraction(1, 2)
    past = evaluate("mn", K=3_322_000, t=1_661_000)
    assert isinstance(past.F, Magnitude)
    assert past.F.log10 == pytest.approx((lgamma(3_322_001) - 2 * lgamma(1_661_001)) / log(10))


@pytest.mark.parametrize(("K", "t"), [(10**5, 3001), (10**5, 10**5 - 6250), (10**30, 500)])
def test_lopsided_binomials(K, t):
    assert comb(K, t) == evaluate("mn", K=K, t=t).F


def test_magnitudes_keep_their_precision_at_huge_K():
    # C(K, t) is K^t/t! to one part in 10^20.
    F = evaluate("mn", K=10**33, t=10**6).F
    assert F.log10 == pytest.approx(33 * 10**6 - lgamma(10**6 + 1) / log(10), abs=1e-6)
    assert evaluate("mn", K=10**33, t=2).F == 10**33 * (10**33 - 1) // 2


@pytest.mark.parametrize(
    "value", [2.5, True, None, b"2", [2, 3], Fraction(5, 2), -1, 10**5000], ids=type
)
def test_library_refuses_other_values(value):
    with pytest.raises(InputError):
        evaluate("npr", K=9, t=value, L=2)


def test_results_show_as_mathematics():
    assert "F = 105" in evaluate("cor2", Lambda=6, r=2, t=2, L=5)._repr_latex_()
    assert "digits" in repr(evaluate("mn", K=10**5, t=50_000))


def test_theorem_4_applies_exactly_where_it_says():
    for r, t, b, L in product(range(1, 8), range(1, 6), range(7), (1, 2, 4)):
        applies = b < r < 2 * b and t + r > 2 * b and comb(t + r - b, b) >= L
        try:
            assert evaluate("thm4", r=r, t=t, b=b, L=L).g == 2 * L * comb(t + r - b, t) and applies
        except InputError:
            assert not applies


@pytest.mark.parametrize(
    ("counts", "cause"),
    [((1, 0), "makes 3"), ((0, 0, 0), "above 0"), ((2, 0, 0), "q ≤ p"), ((1, 1, 1), "weight is 4")],
)
def test_a_selection_must_be_feasible(counts, cause):
    with pytest.raises(NotApplicable, match=cause):
        evaluate("thm1", Lambda=6, r=2, t=2, L=3, b=0, counts=counts)


def test_the_least_L_of_a_selection():
    at = {"Lambda": 9, "r": 4, "t": 1, "b": 1, "counts": (1, 2, 1, 1)}
    L = registry.find("thm1").least_L(at | {"L": 99})
    assert evaluate("thm1", **at, L=L).g == evaluate("thm1", **at, L=99).g
    with pytest.raises(NotApplicable, match="weight"):
        evaluate("thm1", **at, L=L - 1)


def test_a_result_shows_its_notes():
    result = evaluate("cor2", Lambda=6, r=2, t=2, L=7)
    assert "Only 6 antennas" in repr(result) and "Only 6 antennas" in result._repr_markdown_()
    assert not evaluate("cor2", Lambda=6, r=2, t=2, L=6).notes


def test_schemes_pickle():
    assert all(pickle.loads(pickle.dumps(scheme)) is scheme for scheme in registry.BUILT_IN)
    plain = Scheme(name="plain", parameters="KtL", formula=mn.formula, conditions=["L == 1"])
    result = evaluate(plain, K=5, t=2, L=1)
    assert evaluate(pickle.loads(pickle.dumps(plain)), K=5, t=2, L=1) == result


def test_largest_divisor_equals_trying_each():
    for n, bound in product((720, 1009, 5 * 1009, 101 * 103, 30030), range(1, 1200, 7)):
        assert largest_divisor(Exact(), n, bound) == max(
            d for d in range(1, bound + 1) if n % d == 0
        )
