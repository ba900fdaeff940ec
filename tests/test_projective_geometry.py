"""examples/pg.toml against explicit arrays, and in each command that reasons about primes."""

import itertools

import pytest
from families import prime_factors

from mamiso import NotApplicable, claim, crosscheck, evaluate, load_scheme, ratio, register, search

GF4_TIMES = [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]]


@pytest.fixture(autouse=True)
def pg(root):
    return register(load_scheme(root / "examples/pg.toml"))


def build(q, k, m, L):
    def plus(x, factor, y):
        return x ^ GF4_TIMES[factor][y] if q == 4 else (x + factor * y) % q

    def span(points):
        found = {(0,) * k}
        for point in points:
            found = {tuple(map(plus, x, [c] * k, point)) for x in found for c in range(q)}
        return found

    vectors = itertools.product(range(q), repeat=k)
    points = [x for x in vectors if next(filter(None, x), 0) == 1]
    spans = {T: span(T) for T in itertools.combinations(points, m)}
    return [
        [None if x in inside else frozenset({*T, x}) for x in points for _ in range(L)]
        for T, inside in spans.items()
        if len(inside) == q**m
    ]


@pytest.mark.parametrize(("q", "k"), [(2, "2..4"), (3, "2..3"), (4, "2..3"), (5, 2)])
def test_the_formulas_are_those_of_the_arrays(q, k):
    checks = list(crosscheck("pg", builder=build, q=q, k=k, m="1..k-1", L="1..2"))
    assert checks and all(checks)


def test_there_is_no_plane_of_order_6():
    found = search(K=43, L=1, schemes=["pg"])
    assert found.complete and not found.results
    assert evaluate("pg", K=57, memory_ratio="8/57", L=1).parameters["q"] == 7
    with pytest.raises(NotApplicable, match="but q = 6"):
        evaluate("pg", q=6, k=3, m=1, L=1)


def test_q_grows_through_the_prime_powers():
    found = ratio("pg.F", grow="q", k=3, m=2, L=1, claim="K^2")
    assert (found.verdict, 2 * found.limit) == ("holds", 1)
    assert [each.x for each in found.samples[:6]] == [2, 3, 4, 5, 7, 8]


@pytest.mark.parametrize("test", ["prime", "prime_power"])
@pytest.mark.parametrize("modulus", [4, 6, 12, 14])
def test_just_the_classes_with_no_end_of_members_count(root, saved, test, modulus):
    text = (root / "examples/pg.toml").read_text("utf-8").replace("prime_power(", f"{test}(")
    register(load_scheme(saved(text)))
    found = ratio(f"pg.L + (q mod {modulus})", grow="q", k=2, m=1, L=1)
    primes = [p for p in range(2, 200) if prime_factors(p) == [p]]
    powers = [p**n for p in primes for n in (range(1, 20) if test == "prime_power" else [1])]
    assert {x.ratio - 1 for x in found.classes} == {q % modulus for q in powers if q > 20}


@pytest.mark.parametrize("A", ["cases(prime(K), 1, K)", "cases(prime_power(K + 1), K, 1)"])
def test_a_ratio_that_turns_on_primes_is_undecided(A):
    assert ratio(A, grow="K", claim="K").verdict == "undecided"


def test_a_law_for_every_q():
    assert ratio("pg.F", grow="k", fixed="q", m=2, L=1, claim="K^2").verdict == "holds"


def test_proofs():
    assert claim("pg.K = q^2 + q + 1", k=3, L=1, prove=True).proof.proved
    assert claim("pg.K != 1057", k=3, L=1, prove=True).verdict == "fails"  # at q = 32
    assert claim("pg.K != 43", k=3, L=1, prove=True).verdict != "fails"  # 6 is no prime power
