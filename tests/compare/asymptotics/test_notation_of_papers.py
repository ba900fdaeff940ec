"""Claims as papers write them, against the same claims spelled plainly."""

import random
import re

import pytest

from mamiso.compare import ratio
from mamiso.compare.asymptotics.questions.question import Question
from mamiso.formulas import InputError
from mamiso.formulas.algebra import printing


def read(claim, log=False):
    question = Question("mn.F", 1, "K", {"t": 2}, log, claim)
    return question.relation, question.log, question.typeset(question.f)


@pytest.mark.parametrize(
    ("written", "plain"),
    [
        ("O(K log K)", "O(K*log(K))"),
        ("K^t/t!", "K^t/factorial(t)"),
        ("2(t-1)!K", "2*factorial(t-1)*K"),
        ("O(K^{100})", "O(K^100)"),
        (r"\Theta(2^K/\sqrt{K})", "2^K/sqrt(K)"),
        ("~ √2·2^K/(√π·√K)", "~ sqrt(2)*2^K/(sqrt(pi)*sqrt(K))"),
        (r"\sqrt[3]{K}", "K^(1/3)"),
        ("√K/2", "sqrt(K)/2"),
        ("K^2 log K/log log K", "K^2*log(K)/log(log(K))"),
        ("K²log²K", "K^2*log(K)^2"),
        ("log K^2 + 1", "log(K^2) + 1"),
        ("K(K-1)/2", "K*(K-1)/2"),
        ("K 2^K", "K*2^K"),
        ("K H(M/N)", "K*H(M/N)"),
        (r"\mathcal{O}\left(K\log_{2} K\right)", "O(K*log2(K))"),
        (r"$\leq \frac{K+1}{t+1} \binom{K}{t}$", "<= (K+1)/(t+1)*C(K,t)"),
        (r"\left\lceil K/2 \right\rceil", "ceil(K/2)"),
        ("3 + o(1)", "~ 3"),
        ("K^2 - o(K^2)", "~ K^2"),
    ],
)
def test_it_reads_as_the_plain_spelling(written, plain):
    assert read(written) == read(plain)


@pytest.mark.parametrize(
    ("written", "of_log"),
    [
        ("exp(Theta(K))", "K"),
        (r"2^{-\Omega(K)}", "Omega(-K)"),
        ("K^O(1)", "O(log2(K))"),
        ("2^(K-o(K))", "~ K"),
        ("exp(K+o(K))", "~ K*log2(exp(1))"),
        ("K^{2+o(1)}", "~ 2*log2(K)"),
    ],
)
def test_an_order_in_an_exponent_is_a_claim_on_the_logarithm(written, of_log):
    assert read(written) == read(of_log, log=True)


@pytest.mark.parametrize(
    ("written", "first", "second"),
    [
        ("K/2 log K", "(K/2)*log(K)", "K/(2*log(K))"),
        ("K/t(t+1)", "(K/t)*(t+1)", "K/(t*(t+1))"),
        ("log K/2", "log(K)/2", "log(K/2)"),
        ("log 2K", "log(2)*K", "log(2*K)"),
        ("√2K", "sqrt(2)*K", "sqrt(2*K)"),
        ("2^K log K", "2^K*log(K)", "2^(K*log(K))"),
    ],
)
def test_two_readings_are_refused_with_both(written, first, second):
    with pytest.raises(InputError, match=re.escape(f"Write {first} or {second}.")):
        read(written)
    assert read(first) != read(second)


@pytest.mark.parametrize(
    ("written", "offered"),
    [
        ("KlogK", "K log K"),
        ("t!!", "factorial(t)"),
        ("log (K+1)!", "factorial(t)"),
        ("log^2 K/2", "log(K)^2"),
        ("1 000", "2*K"),
        ("log_3 K", "log(K)/log(3)"),
        ("K [K + 1]", "Write it like"),
        ("(1+o(1))K", "claim ~ f"),
        ("2e^{K+o(K)}", "divide A by f"),
        ("0 + o(1)", '--claim "o(1)"'),
        ("2^(K)-o(K)", 'ratio "2^(K) - mn.F"'),
    ],
)
def test_a_refusal_offers_a_spelling(written, offered):
    with pytest.raises(InputError, match=re.escape(offered)):
        read(written)


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("K^2/2 + O(K)", "holds"),
        ("K^2/2 + o(K)", "fails"),
        ("K^2/2 - Theta(K)", "holds"),
        ("K^(2 - Theta(1/log K))", "holds"),
    ],
)
def test_the_question_offered_for_an_error_term_is_equivalent(claim, verdict):
    with pytest.raises(InputError) as refusal:
        ratio("mn.F", grow="K", t=2, claim=claim)
    A, offered = re.findall('"(.*?)"', str(refusal.value))
    assert ratio(A, grow="K", t=2, claim=offered, time_limit=300).verdict == verdict


@pytest.mark.parametrize("t", ["K/2", "K/3", "sqrt(K)", "3"])
@pytest.mark.parametrize("write", [printing.readable, printing.latex])
def test_a_printed_leading_term_can_be_claimed(t, write):
    given = {"grow": "K", "t": t, "time_limit": 300}
    [only] = ratio("mn.F", **given).classes
    assert ratio("mn.F", claim=f"~ {write(only.leading)}", **given).verdict == "holds"


def test_any_text_is_read_or_refused_cleanly():
    pieces = [*"Kt2√!^/-+(){}[]²,⌊⌋\\", "log", "log_", r"\frac", "o("]
    rng, accepted = random.Random(1), 0
    texts = [" ".join(rng.choices(pieces, k=rng.randint(1, 6))) for _ in range(1500)]
    for text in [*texts, "√" * 1900 + "K", "{" * 900 + "K" + "}" * 900]:
        try:
            accepted += bool(read(text))
        except InputError:
            continue
    assert accepted > 30
