import random
import time
from math import factorial, gcd, log2

import pytest
import sympy
from generators import random_expression

from mamiso.compare import ratio
from mamiso.compare.asymptotics import periodic, samples
from mamiso.compare.asymptotics.germs import Germs
from mamiso.formulas import InputError, evaluate

THETA = "--log --claim 'Lambda^(r-1)*log2(Lambda)'"
YWCC = "ywcc.F cor2.F --grow Lambda L=threshold"


@pytest.mark.parametrize(
    ("words", "verdict", "limit"),
    [
        (
            f"ywcc.F cor2.F --grow Lambda r=2 t=2 m=1 {THETA} "
            "'L=binomial(Lambda-t,r)-binomial(Lambda-t-r,r)'",
            "holds",
            "2",
        ),
        (f"{YWCC} r=2 t=2 m=1 --log --claim Lambda^r", "fails", "0"),
        (f"{YWCC} r=2 t=2 m=1 --log --claim 'Lambda^(r-1)'", "fails", None),
        (f"{YWCC} r=2 t=1 {THETA}", "fails", "0"),
        (f"cor2.F ywcc.F --grow Lambda L=threshold r=2 t=2 m=1 {THETA}", "fails", "-2"),
        ("cor3.g wcc.g --grow t r=3 b=2 L=2 --claim t", "holds", "1"),
        ("pr.F cor4.F --grow Lambda r=3 t=2 L=4 --claim 1", "holds", "1"),
        ("pr.F cor4.F --grow Lambda r=3 t=2 --log --claim 1", "fails", "0"),
        ("wcc.F wcc.K --grow K t=2 L=2 --claim 1", "holds", None),
        ("wcc.F wcc.K --grow K t=2 L=2 --claim K^0.001", "fails", "0"),
        ("wcc.F wcc.K --grow K t=2 L=2 --claim 'log(log(K))'", "fails", "0"),
        ("mn.F mn.K --grow K 't=floor(K/2)' --claim '2^K/K^(3/2)'", "holds", "sqrt(2)/sqrt(pi)"),
        ("mn.F mn.K --grow K t=2 --log --claim 'log2((K + 1)^140 - K^139)'", "holds", "1/140"),
        ("mn.F mn.K --grow K t=2 --claim '2^log2(3K)'", "holds", "1/6"),
        ("mn.F mn.K --grow K M/N=1/2 --claim 2^K/K", "fails", "0"),
        ("ywcc.F npr.F --grow K t=K/2 L=4 --claim 1/K", "fails", None),
        ("thm1.g thm2.g --grow Lambda r=3 t=Lambda/3 L=Lambda --claim 1", "holds", "1"),
        ("mine.F npr.F --grow K t=3 L=2 --claim 1 --with examples/mine.toml", "holds", "1"),
    ],
)
def test_verdicts(mamiso, words, verdict, limit):
    outcome = mamiso(f"ratio {words} --format json")
    found = outcome.json
    assert (found["verdict"], found["basis"], found["limit"]) == (verdict, "symbolic", limit)
    assert outcome.status == (verdict == "fails")
    assert found["samples"][-1][found["grow"]] >= 10**50


@pytest.mark.parametrize(("r", "t"), [(2, 1), (3, 1), (3, 5), (4, 2), (12, 7)])
def test_the_ywcc_limit(r, t):
    given = {"r": r, "t": t, "m": 1, "L": "threshold", "claim": "Lambda^(r-1)*log2(Lambda)"}
    found = ratio("ywcc.F", "cor2.F", grow="Lambda", log=True, time_limit=300, **given)
    assert found.limit == sympy.Rational(t, factorial(r - 1))


def test_fixed_parameters_are_numbers_in_json(mamiso):
    found = mamiso("ratio npr.F npr.K --grow K t=K/2 L=1+1 --format json").json
    assert found["parameters"] == {"t": "K/2", "L": 2}


def test_samples_of_a_tiny_ratio():
    last = ratio("mn.K", "mn.F", grow="K", t=7, log=True).samples[-1]
    assert 10**last.log2.log10 == pytest.approx(6 * log2(last.x) - log2(factorial(7)))


def test_binary_entropy():
    at = {"r": 1, "t": "Lambda/4", "L": 1}
    found = ratio("thm2.F", "thm2.K", grow="Lambda", log=True, claim="Lambda", **at)
    assert found.verdict == "holds"
    assert float(found.limit) == pytest.approx(-(log2(1 / 4) + 3 * log2(3 / 4)) / 4)
    assert all(sample.x % 4 == 0 for sample in found.samples)


@pytest.mark.parametrize(
    ("A", "B", "grow", "at"),
    [
        ("wcc", "npr", "K", {"t": 6, "L": 4}),
        ("ywcc", "npr", "K", {"t": "K/3", "L": 6}),
        ("ywcc", "cor2", "Lambda", {"r": 2, "t": 1, "L": "threshold"}),
        ("cor2", "thm5", "Lambda", {"r": 1, "t": 2, "L": 6}),
        ("thm1", "thm2", "Lambda", {"r": 3, "t": 2, "L": 12}),
        ("thm1", "thm2", "t", {"r": 3, "Lambda": "t + 9", "L": 5}),
        ("cor2", "npr", "Lambda", {"r": 2, "t": 2, "L": "threshold + 4"}),
    ],
)
def test_each_class_equals_evaluate(A, B, grow, at):
    found = ratio(f"{A}.F", f"{B}.F", grow=grow, time_limit=300, **at)
    assert found.basis == "symbolic"
    for each in found.classes:
        assert any(sample.x % each.modulus in each.residues for sample in found.samples)
        x = samples.in_class(200, each.residues[-1], each.modulus)
        a, b = (evaluate(scheme, **at, **{grow: x}).F for scheme in (A, B))
        assert each.ratio.subs(grow, x) * b == a


def test_periodic_gcd_and_floor_equal_integers():
    rng = random.Random(6)
    for _ in range(40):
        p, q = (
            [rng.randint(1, 3), rng.randint(-4, 4), rng.randint(-4, 4)][rng.randint(0, 1) :]
            for _ in "pq"
        )
        p[0], q[0], d = abs(p[0]) + 1, abs(q[0]) + 1, rng.randint(1, 6)

        def both(x, p=p, q=q):
            return (sum(c * prod for c, prod in zip(f[::-1], (1, x, x * x))) for f in (p, q))

        for exact, lifted in (
            (lambda a, b: gcd(a, b), lambda A, a, b: A.gcd(a, b)),
            (lambda a, b, d=d: a // (d * b), lambda A, a, b, d=d: a // (d * b)),
        ):
            x, modulus = 10**6 + rng.randrange(10**6), 1
            while True:
                A = Germs(x % modulus, modulus, time.monotonic() + 300)
                try:
                    value = A.germ(lifted(A, *both(A.x))).expression()
                except periodic.Split as split:
                    modulus *= split.prime
                    continue
                except periodic.Unknown:  # a large prime in the period
                    break
                assert value.subs(periodic.X, x) == exact(*both(x))
                break


@pytest.mark.parametrize(
    "words",
    [
        "npr.F npr.K --grow K 't=floor(sqrt(K))' L=1 --log --claim 'sqrt(K)*log(K)'",
        "thm2.F thm2.K --grow r Lambda=3r t=2 L=1 --claim 1",
        "mn.F mn.K --grow K t=2 --claim '((K + 1)^1000 + 1)^1000 + 1'",
        "mn.F mn.K --grow K t=2 --claim '2^(((K + 1)^1000)^1000)'",
    ],
)
def test_samples_alone_decide_nothing(mamiso, words):
    outcome = mamiso(f"ratio {words} --format json")
    found = outcome.json
    assert (outcome.status, found["verdict"], found["basis"]) == (0, "undecided", "numeric")
    assert found["samples"] and found["obstacle"] and found["limit"] is None


def test_a_derivation_that_the_samples_contradict_is_dropped(monkeypatch):
    monkeypatch.setattr(periodic, "common_divisor", lambda *_: periodic.FIELD.one)  # as sympy does
    found = ratio("npr.F", "npr.K", grow="K", t=2, L=2, claim="K^3")
    assert (found.verdict, found.classes) == ("undecided", [])


def test_any_claim_gives_a_verdict_or_a_clean_error():
    rng, verdicts = random.Random(7), set()
    for _ in range(120):
        try:
            claim = random_expression(rng, 2)
            verdicts.add(ratio("mn.F", "mn.K", grow="K", t=2, claim=claim, time_limit=2).verdict)
        except InputError:
            continue
    assert verdicts == {"holds", "fails", "undecided"}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("cor2.F cor2.K --grow Lambda r=2 t=2 L=5", "L ≥ C(Λ − t, r) − C(Λ − t − r, r)"),
        ("wcc.F wcc.K --grow K t=1 L=2", "L ≤ t"),
        ("npr.F npr.K --grow K t=K/2+1/3 L=2", "whole number"),
        ("npr.F npr.K --grow K K=5 t=1 L=2", "cannot also"),
        ("npr.F npr.K --grow K t=1", "needs a value for L"),
        ("npr npr.K --grow K t=1 L=1", "as in ywcc.F"),
        ("npr.F npr.K --grow K t=1 L=1 --claim Lambda", "needs Lambda"),
        ("npr.F npr.K --grow K t=1 L=1 --claim 0", "is 0"),
        ("npr.F npr.K --grow K t=1 L=1 m=1", "Unknown parameter"),
        ("npr.F npr.K t=1 L=1", "--grow"),
    ],
)
def test_refusals(refused, words, cause):
    refused(f"ratio {words}", cause)
