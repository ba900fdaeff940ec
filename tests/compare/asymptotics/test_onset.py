"""The value from which an inequality holds is right, or else it is withheld with a reason."""

import math
import random
import time
from fractions import Fraction

import pytest

from mamiso.compare import ratio
from mamiso.compare.asymptotics.verdicts import onset
from mamiso.formulas import evaluate
from mamiso.formulas.algebra.exact import Exact
from mamiso.formulas.algebra.magnitude import TooClose, without_ties


def ask(A, claim, **given):
    found = ratio(A, grow="K", claim=claim, time_limit=300, **given)
    assert found.verdict == "holds"
    return found


def test_one_class_crosses_late():
    found = ask("wcc.F", "< K*log2(K)/4", memory_ratio="1/2", L=5)
    assert found.holds_from == 2**40
    K = found.last_exception
    assert evaluate("wcc", K=K, memory_ratio="1/2", L=5).F / K == 10  # which is log2(2^40)/4


@pytest.mark.parametrize(
    ("A", "claim", "start"),
    [
        # The estimates of the two sides agree.
        ("2^K + sqrt(K) - 30", ">= 2^K", 900),
        ("2^K + sqrt(K) - 1000", ">= 2^K", 10**6),
        ("2^K + min(sqrt(K), 15)", "= 2^K + 15", 225),
        ("2^(9K) + sqrt(2)*floor(9/sqrt(K))", "= 2^(9K)", 82),
        ("cases(2^(9K) + sqrt(K) >= 2^(9K) + 9, 1, 0)", "> 0", 81),
        ("(2^K + sqrt(2)) - 2^K", "= sqrt(2)", 1),
        ("log2(K^2)", "= 2*log2(K)", 1),
        # An estimate cannot be rounded at the powers of 2.
        ("(K-3)*(K-50)*floor(ln(K)/ln(2)+1)", "> 0", 51),
        # The exceptions come after a long clean stretch.
        ("(K - 5000)*(K - 5010)", "> 0", 5011),
        ("(K - 123457)^2", "> 0", 123458),
        ("(K - 12256)^2*(sqrt(K) + 1)", "> 0", 12257),
        ("(sqrt(K) - 101)^2", "> 0", 101**2 + 1),
        ("sqrt(K) + 5600/sqrt(K)", "> 150", 6401),
        ("cases(K = 7777, 0, K)", "> 0", 7778),
        ("cases(K < 10^7, (K - 5000)*(K - 6000), 1)", "> 0", 6001),
        ("cases(sqrt(K) < 94, K - 14923, 1)", "> 0", 94**2),
        ("123457 % K", "> 0", 123458),
        ("cases(K % 7 = 3, K - 10^9, 1)", "> 0", 10**9 - 2),
        # Rounding scatters the exceptions: the last is at 2^12 − 1, since 0.92·12 > 11.
        ("floor(log2(K))", "> 0.92*log2(K)", 2**12),
        ("floor(sqrt(K))", "> 100", 101**2),
        # Neither a pole nor a formula that starts late is an exception.
        ("1/(K - 5000)^2", "> 0", 1),
        ("max(K, 10^7)", "> 10^6", 1),
    ],
)
def test_the_first_value_after_the_last_exception(A, claim, start):
    found = ask(A, claim)
    assert (found.holds_from, found.notes) == (start, ())


@pytest.mark.parametrize(
    ("A", "claim", "cause"),
    [
        ("floor(sqrt(K))", "> 0.999*sqrt(K)", "more than 20,000 values"),
        ("K^(1/1000) + 200", "> ln(K)", "exceptions beyond K = 1000"),  # from about 10^87 on
    ],
)
def test_a_doubtful_value_is_withheld(mamiso, A, claim, cause):
    found = ask(A, claim)
    assert (found.holds_from, found.checked_to) == (None, None) and cause in found.notes[0]
    said = mamiso(f"ratio '{A}' --grow K --claim '{claim}' --time-limit 300").words
    assert "from Not known." in said and cause in said


def test_a_class_with_a_long_period_gets_its_own_clean_stretch(monkeypatch):
    monkeypatch.setattr(onset, "AT_LEAST", 20)
    monkeypatch.setattr(onset._Search, "too_early", lambda *_: False)
    assert ask("cases(K % 50 = 0, (K - 200)^2, 1)", "> 0").holds_from == 201


def test_values_that_cannot_be_compared_end_the_check():
    """Below the given K, the left side is easy. From there to 500, it is too large to estimate."""

    def hard_from(K):
        return ask(f"cases(K >= {K} and K < 500, 2^(2^(2^K)), K)", "> 5")

    found = hard_from(40)
    assert (found.holds_from, found.checked_to) == (6, 39) and "at K = 40" in found.notes[0]
    found = hard_from(15)
    assert found.holds_from is None and "at K = 15" in found.notes[0]


def test_the_clock_never_changes_the_value(monkeypatch):
    """The clock here gains a second each time it is read, so no real time is measured."""
    answers = set()
    for limit in (1000, 3000, 6000, 12_000, 10**6):
        clock = iter(range(10**9))
        monkeypatch.setattr(time, "monotonic", lambda clock=clock: next(clock))
        found = ratio("(K - 3)*(K - 700)", grow="K", claim="> 0", time_limit=limit)
        answers.add((found.holds_from, found.checked_to, "--time-limit" in "".join(found.notes)))
    assert answers == {(None, None, True), (701, 1400, False)}


def test_estimates_are_equal_again_after_the_search():
    root = Exact().power(2, Fraction(1, 2))
    with pytest.raises(TooClose), without_ties():
        assert root * root >= 2
    assert root * root == 2


def random_factor(rng):
    """A text, and a function of K with the same sign. It is positive from K = 6,000 on."""
    a, b, m, s = (rng.randint(2, top) for top in (5000, 5000, 7, 70))
    return rng.choice(
        [
            (f"(K - {a})^2", lambda K: (K - a) ** 2),
            (f"(K*gcd(K, {m}) - {a})", lambda K: K * math.gcd(K, m) - a),
            (f"(sqrt(K) - {s})", lambda K: K - s * s),
            (f"(floor(sqrt(K)) - {s})", lambda K: math.isqrt(K) - s),
            (f"(1 - floor({a}/K))", lambda K: 1 - a // K),
            (f"cases(K < {a}, {b} - K, 1)", lambda K: b - K if a > K else 1),
            (f"cases(K % {m} = 1, K - {a}, K - {b})", lambda K: K - (a if K % m == 1 else b)),
        ]
    )


def test_against_trying_every_value():
    rng = random.Random(1)
    for _ in range(15):
        (left, f), (right, g) = random_factor(rng), random_factor(rng)
        last = max((K for K in range(1, 6000) if f(K) * g(K) <= 0), default=0)
        assert ask(f"{left}*{right}", "> 0").holds_from == last + 1, (left, right)
