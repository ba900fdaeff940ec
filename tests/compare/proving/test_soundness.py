"""No claim that exact evaluation refutes is proved.

These tests call the prover alone, so that no sweep for counterexamples can hide a false proof.
"""

import itertools
import math
import random
from fractions import Fraction
from functools import partial

import pytest
from families import Family

from mamiso import InputError, NotApplicable, Scheme, load_scheme, register
from mamiso.compare.checks.claiming import Trial
from mamiso.compare.proving import attempts, lemmas, proving, solver, terms
from mamiso.compare.proving.simplifying import Known, plainly
from mamiso.compare.proving.solver import Oracle
from mamiso.formulas.algebra.exact import Exact
from mamiso.formulas.language.expressions import Expression, resolver_for

NAMES = resolver_for(dict.fromkeys("KtL"))


@pytest.fixture(autouse=True)
def brief(monkeypatch):
    """Nearly every proof is found early, and a false claim would use up the whole budget."""
    monkeypatch.setattr(solver, "_MOST_QUESTIONS", 60)
    monkeypatch.setattr(solver, "_MOST_STEPS", 300_000)


def is_proved(text, *assume, **given):
    trial = Trial(text, given, assume, True)
    try:
        return attempts.attempt(partial(trial.posed, trial.reading.typed, trial.hypotheses))[
            0
        ].proved
    except NotApplicable:
        return False


def exactly(text, point, truth=True):
    """The value at a point, or None if there is none."""
    try:
        return Expression(text, NAMES, truth=truth).run(Exact(), dict(point))
    except InputError:
        return None


@pytest.mark.parametrize("lemma", lemmas.LEMMAS, ids=lambda lemma: lemma.conclusion)
def test_each_lemma_is_true(lemma):
    A, rng = Exact(), random.Random(0)
    by_convention = {
        "power": lambda x, a: A.power(x, a) if a >= 0 else 0,
        "factorial": lambda n: A.factorial(n) if n >= 0 else 0,
        "inverse": lambda x: A.div(1, x) if x else 0,
        "mod": lambda a, b: A.mod(a, b) if b else a,
        "gcd": lambda a, b, c=0: A.gcd(A.gcd(a, b), c),
        "ln": lambda x: Fraction(math.log(x) if x > 0 else 0),
        "real_power": lambda x, y: Fraction(float(x) ** y if x > 0 else 0),
    }
    names = sorted({name for pattern in lemma.patterns for name in pattern[2:]})
    rationals = [-2, 0, 1, 2, 3, 9, *(Fraction(n, 4) for n in (-2, 1, 2, 9))]
    points = list(
        itertools.product(*(rationals if x in "xyz" else range(-2, 8) for x in names[:4]))
    )
    if "P*P" in lemma.conclusion:  # only the root of a square is exact
        points = [(x * x, y) for x, y in points]
    holds, premise = (
        Expression(x, str, truth=True) for x in (lemma.text, lemma.premise or "0 = 0")
    )
    used = 0
    for values in points:
        point = dict(zip(names, values)) | {x: rng.randrange(-2, 12) for x in names[4:]}
        for value, function, *arguments in lemma.patterns:
            call = by_convention.get(function) or getattr(A, function)
            point[value] = call(*(point[x] for x in arguments))
        if premise.run(Exact(), point):
            used += 1
            assert holds.run(Exact(), point), point
    assert used


SHAPES = [
    *("({} + {})", "({} - {})", "{}*{}", "({})/({})", "C({}, {})", "gcd({}, {})", "lcm({}, {})"),
    *("min({}, {})", "mod({}, {})", "floor(({})/({}))", "cases({} < {}, K, t)", "({})^(t - 2)"),
    *("2^L", "C(K, t)", "C(K - 1, t)", "factorial(t - 1)", "sum(C(K, i)*({}), i, 1, t)"),
    *("product(i + {}, i, 0, L - 2)", "lcm_over(j + 1, j, 0, t)"),
]
GRID = [
    dict(zip("KtL", x)) for x in itertools.product((1, 2, 3, 4, 6, 9, 12), range(1, 7), (1, 2, 4))
]


def random_term(rng, depth=2):
    if not depth or rng.random() < 0.15:
        return rng.choice(["K", "t", "L", "K", "t", "0", "1", "2", "(K - t)"])
    shape = rng.choice(SHAPES)
    inner = 0 if " i," in shape else depth - 1
    return shape.format(random_term(rng, inner), random_term(rng, inner))


def random_hypothesis(rng):
    return rng.choice(["t < K", "t + L <= K", "L | K", "t = 2", "2*t <= K", "not 2 | K", "L = t"])


@pytest.mark.parametrize("seed", range(2))
def test_simplifying_changes_no_value(seed):
    rng, compared = random.Random(seed), 0
    for _ in range(12):
        text, hypothesis = random_term(rng, 3), random_hypothesis(rng)
        trial = Trial(f"{text} > 0", {}, [hypothesis], True)
        setting, _ = trial.posed([], trial.hypotheses)
        term = setting.value(Expression(text, NAMES).run, setting.point).node
        short = Known(setting.A.conditions, Oracle()).simplified(term)
        for point in rng.sample([x for x in GRID if exactly(hypothesis, x)], 4):
            if (value := exactly(text, point, truth=False)) is not None:
                at = {x: terms.sympy.Integer(point[x.name]) for x in setting.variables}
                assert plainly(short.xreplace(at)) == value, (text, point)
                compared += 1
    assert compared


def nearly_true(rng):
    """A claim and a hypothesis, with a point that refutes the claim though few others do."""
    while True:
        sign = rng.choice(["<=", "<", "=", "!="])
        text, hypothesis = f"{random_term(rng)} {sign} {random_term(rng)}", random_hypothesis(rng)
        claim, met = Expression(text, NAMES, truth=True), Expression(hypothesis, NAMES, truth=True)
        outcomes = []
        for point in (x for x in GRID if met.run(Exact(), x)):
            try:
                outcomes.append(claim.run(Exact(), dict(point)))
            except InputError:
                outcomes.append(False)
        if 0 < outcomes.count(False) < len(outcomes) / 4:
            return text, hypothesis


@pytest.mark.parametrize("seed", range(10))
def test_a_random_near_miss_is_not_proved(seed):
    assert not is_proved(*nearly_true(random.Random(seed)))


TRUE = [("mn.F", "2^K"), ("K", "mn.F"), ("wcc.F", "2*L*K"), ("mn.Z*K", "mn.F*t")]
SPOILERS = {
    "a wall": "K = t + L + {}",
    "a far point": "K = 1000 + {} and t = 700",
    "past 10^30": "K > 10^30 + {}",
}


@pytest.mark.parametrize(("small", "large"), TRUE)
def test_a_true_claim_that_is_spoiled_somewhere(small, large):
    rng = random.Random(small)
    assert is_proved(f"{small} <= {large}")
    for where in SPOILERS.values():
        spoiled = where.format(rng.randrange(0, 99, 2))
        assert not is_proved(f"{small} <= ({large})*cases({spoiled}, 0, 1)"), spoiled


@pytest.mark.parametrize(
    "text",
    [
        "mn.F < 10^30",
        "mn.F > K",  # equal on the wall t = 1
        "mn.F*(K - 10^31)^2 > 0",
        "2^K > K^2",
        "1.0001^K < K^9 + 2",
        "mn.F = mn.F*(K - 77)/(K - 77)",
        "(t - 1)^(t - 2) >= 0",
        "C(K/2, 1) >= 0",
        "factorial(K - 3) >= 1",
        "sum(1/(i - 50), i, 1, K) = sum(1/(i - 50), i, 1, K)",
        "sum(sum(i, i, 1, j), j, 1, K) = sum(i*i, i, 1, K)",
        "C(K - 2, 0) = 1",
        "gcd(K, t) = 1 or K <= 10^6",
        "ywcc.F <= le.F*m/L",
    ],
)
def test_a_trap(text):
    assert not is_proved(text)


def test_a_part_that_one_case_computed_needs_its_value_in_the_others(saved, mine):
    text = mine.replace('g = "t + L"', 'g = "cases(K != 99, one, 1)*one*(t + L)"')
    register(load_scheme(saved(text + '[parts]\none = "(K - 99)/(K - 99)"')))
    assert not is_proved("mine.g = t + L") and is_proved("mine.g = t + L", "K < 99")


@pytest.mark.parametrize("g", [lambda K: 2 if K == 99 else 1, lambda K: 2 if K > 99 else 1])
def test_pythons_own_tests_in_a_formula_stop_the_proof(g):
    register(
        Scheme(name="own", parameters=["K", "t", "L"], formula=lambda A, K, t, L: (g(K), K, t, K))
    )
    assert not is_proved("own.g = 1")


@pytest.mark.parametrize("seed", [1, 4, 6, 10])
def test_generated_families(seed, saved):
    family = Family(seed)
    register(load_scheme(saved(family.text)))
    assert is_proved(f"f.K = {family.formulas['K']}") or "K" in family.plain
    member = random.Random(seed).choice(family.members)
    at_member = " and ".join(f"{name} = {x}" for name, x in member.own.items())
    assert not is_proved(f"f.F != {member.F} or not ({at_member})")
    assert not is_proved(f"f.K < {member.K} or f.K > {member.K}")


@pytest.mark.parametrize(
    ("text", "assume"),
    [
        ("4 | K", "2*t = K"),
        ("t = 1", "2*K = 3*t - 1"),
        ("mod(K, t - 5) >= 0", "t != 5"),
        ("gcd(K - 3, t - 2) > 0", "K >= 1"),
        ("product(i - 9, i, 1, K) != 0", "K >= 1"),
        ("lcm_over(i - 9, i, 1, K) > 0", "K >= 1"),
        ("sum(i - 9, i, 1, K) >= 0", "K >= 1"),
        ("sum(i - 9, i, 1, K) >= -8", "K >= 1"),
        ("3^(t + 1)/2^t = 3", "K >= 1"),
        ("3^(t + 1)/2^t = 2", "K >= 1"),
        ("mod(K, t) = 2*t - K", "t < K < 2*t"),
        ("C(K, t) > 0", "K >= 1"),
        ("C(K, t) = 0 or K < 0", "K >= 1"),
    ],
)
def test_a_rule_is_used_only_where_its_premise_holds(text, assume):
    assert any(exactly(assume, x) and exactly(text, x) is False for x in GRID)
    assert not is_proved(text, assume)


@pytest.mark.parametrize(
    ("given", "true", "false"),
    [
        ({"K": "10.."}, "K >= 10", "K >= 11"),
        ({"K": "10.."}, "K > 9", "K < 10^9"),
        ({"K": "..7"}, "1 <= K <= 7", "2 <= K"),
        ({"K": "4..10^9..3"}, "mod(K, 3) = 1", "mod(K, 6) = 4"),
        ({"K": "4,9"}, "K = 4 or K = 9", "K = 4"),
        ({"memory_ratio": "..1/3"}, "3*t <= K", "4*t <= K"),
        ({"memory_ratio": "1/3.."}, "3*t >= K", "2*t >= K"),
    ],
)
def test_ranges_are_hypotheses(given, true, false):
    assert is_proved(true, **given) and not is_proved(false, **given)


@pytest.mark.parametrize(
    ("given", "true", "false"),
    [
        ({"K": 12}, "q*(m + 1) = 12", "q = 2"),
        ({"t": 4}, "m = 3", "q = 2"),
        ({"memory_ratio": "1/3"}, "q = 3", "m = 3"),
    ],
)
def test_values_beside_a_familys_parameters_are_hypotheses(root, given, true, false):
    register(load_scheme(root / "examples/yan.toml"))
    given = {"m": "1..", "q": "2..", **given}
    assert is_proved(f"{true} and yan.F > 0", **given)
    assert not is_proved(f"{false} and yan.F > 0", **given)


@pytest.mark.parametrize(
    ("text", "assume"),
    [
        ("K > t or K = 1", "K > t or K < 2"),
        ("sum(C(K, i), i, 0, t) >= 1", "K >= 1"),
        ("product(K + i, i, 1, t) > 0", "K >= 1"),
        ("cases(K > t, L, L) = L", "K >= 1"),
        ("K/(1 - 2*t) < 0", "K >= 1"),
        ("2^(t + 1)/2^t = 2", "K >= 1"),
        ("mod(K, t) = K - t", "t <= K < 2*t"),
        ("2^(K + t + 3) = 8*2^K*2^t", "K >= 1"),
        ("factorial(K + 2) = (K + 2)*(K + 1)*factorial(K)", "K >= 1"),
    ],
)
def test_each_rule_proves_something(text, assume):
    assert is_proved(text, assume)


def test_removing_a_variable_leaves_only_consequences():
    rng, (x, y), count = random.Random(0), terms.sympy.symbols("x y"), 0
    for _ in range(30):
        sides = [rng.randint(-3, 3) * x + rng.randint(-3, 3) * y + rng.randint(0, 6) for _ in "abc"]
        left = [z.args[0] for z in proving._without(list(map(terms.not_negative, sides)), x)]
        count += len(left)
        for at in ({x: a, y: b} for a, b in itertools.product(range(-4, 5), repeat=2)):
            if all(side.xreplace(at) >= 0 for side in sides):
                assert all(side.xreplace(at) >= 0 for side in left), sides
    assert count > 20
