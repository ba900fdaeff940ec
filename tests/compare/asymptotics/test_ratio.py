"""Questions as they are typed, with answers that were worked out apart from the program."""

import pickle
import random
import time
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from math import comb, factorial, log2

import mpmath
import numpy as np
import pytest
import sympy
from generators import random_expression

from mamiso.compare import ratio
from mamiso.compare.asymptotics.algebra import periodic
from mamiso.formulas import InputError, Scheme, evaluate, register
from mamiso.formulas.algebra import printing

THETA = "--log --claim 'Lambda^(r-1)*log2(Lambda)'"
YWCC = "ywcc.F cor2.F --grow Lambda L=threshold"
HALF = "mn.F --grow K t=K/2"
COR2 = "cor2.F cor2.K --grow Lambda r=2 t=2 L=threshold"  # 2Λ − 5


def ask(mamiso, words):
    outcome = mamiso(f"ratio {words} --format json --time-limit 300")
    assert outcome.status != 2, outcome.err
    found = outcome.json
    verdicts = [each["verdict"] for each in (found if isinstance(found, list) else [found])]
    assert outcome.status == ("fails" in verdicts)
    return found


def table(text):
    return [[cell.strip() for cell in line.split(" | ")] for line in text.strip().splitlines()]


QUESTIONS = f"""
cor4.g --grow Lambda r=2 t=2 L=Lambda --claim '~ Lambda' | holds | 1
cor4.g thm1.g --grow Lambda r=2 t=2 L=Lambda --claim 1 | holds | 1/3
cyclic.F --grow K 't=floor(sqrt(K))' 'L=floor(sqrt(K))+1' --claim '~ 2*K^1.5' | holds | 1
mn.F --grow K M/N=1/4 --log --claim 'K*H(M/N)' | holds | 1
mn.F '2^K/sqrt(K)' --grow K t=K/2 --claim 1 | holds | sqrt(2)/sqrt(pi)
wcc.S/wcc.F ywcc.S/ywcc.F --grow K M/N=1/4 L=2 --claim K | holds | 1/16
thm1.g thm1.bound --grow Lambda r=2 t=Lambda/4 L=2 --claim 1 | holds | 1/7
'mn(L=1).F' ywcc.F --grow K t=K/4 L=4 m=4 --log --claim 'K*H(1/4)' | holds | 3/4
wcc.F ywcc.F --grow K M/N=1/4 L=2 --claim 'o(1)' | holds | 0
cor2.F cor2.K --grow K r=2 t=2 L=threshold --claim 'sqrt(K)' | holds | 2*sqrt(2)
ywcc.F wcc.F --grow K t=K/5 L=K/10 --claim 1/K | holds | 45
ywcc.g npr.g --grow K t=K/5 L=K/7 --claim 1 | holds | 1
multiserver.F npr.F --grow K M/N=1/2 'L=sqrt(K)' --log --claim K | holds | 1
multiserver.F mn.K --grow K 't=sqrt(K)' L=1 --log --claim 'sqrt(K)*log2(K)' | holds | 1/2
thm2.g thm2.K --grow Lambda r=2 t=2 'L=C(Lambda/2,2)' --claim 1 | holds | 1/4
cor3.g wcc.g --grow r b=2r/3 t=r/2 L=2 --claim 'binomial(t+r-b,t)' | holds | 1
'binomial(K,t+1)' 'binomial(K,t)' --grow K t=K/2 --log --claim -1/K | holds | 2/log(2)
{YWCC} r=2 t=Lambda/4 m=1 --log --claim 'K*H(C(Lambda-t,r)/K)' | holds | 1
ywcc.F cor4.F --grow Lambda r=Lambda/2 t=1 L=r+1 m=1 --log --claim K | holds | 1
multiserver.g wcc.g --grow K M/N=1/4 'L=log2(K)' --claim 'K/log2(K)' | holds | 1/8
mn.F mn.K --grow K 't=floor(K/4)' --log --claim 'K*H(t/K)' | holds | 1
mn.F --grow K 't=floor(sqrt(K))' --log --claim 'sqrt(K)*log2(K)' | holds | 1/2
multiserver.g --grow K 't=sqrt(2K)' 'L=sqrt(K/2)' --claim 'sqrt(2K)' | holds | 3/2
multiserver.g --grow K 't=K^(2/3)' 'L=sqrt(K)' --claim 'K^(2/3)' | holds | 1
mn.F --grow t K=2^t --log --claim '~ t^2' | holds | 1
cor3.g --grow K r=3 b=2 L=2 --claim '(6K)^(1/3)' | holds | 2
mn.delivery_time --grow K M=5 N=20 --claim 1 | holds | 3
mn.g --grow K gamma=1/4 --claim 'KM/N' | holds | 1
cor2.memory_ratio --grow Lambda r=2 t=Lambda/4 L=threshold --claim 1 | holds | 7/16
thm1.gap --grow Lambda r=2 t=2 L=2 --claim Lambda | holds | 2
{HALF} --claim '~ exp(K*ln(2))*sqrt(2/(pi*K))' | holds | 1
{HALF} --claim 'O(e^K)' | holds | 0
'(1 + 1/K)^K' --grow K --claim 1 | holds | E
'factorial(K)' 'K^K*exp(-K)' --grow K --claim 'sqrt(K)' | holds | sqrt(2)*sqrt(pi)
'2*C(2K,K) + 4^K/sqrt(pi*K) + 3^K' --grow K --claim 'C(2K,K)' | holds | 3
'sqrt(K^2 + K) - K' --grow K --claim 1 | holds | 1/2
'1 - C(2K,K)*sqrt(pi*K)/4^K' --grow K --claim 1/K | holds | 1/8
{YWCC} r=2 t=2 m=1 --claim '2^Theta(Lambda*log2(Lambda))' | holds | 2
{YWCC} r=2 t=2 m=1 --log --claim Lambda^r | fails | 0
{YWCC} r=2 t=2 m=1 --log --claim 'Lambda^(r-1)' | fails | None
{YWCC} r=2 t=1 {THETA} | fails | 0
cor2.F ywcc.F --grow Lambda L=threshold r=2 t=2 m=1 {THETA} | fails | -2
pr.F cor4.F --grow Lambda r=3 t=2 --log --claim 1 | fails | 0
wcc.F wcc.K --grow K t=2 L=2 --claim 1 | holds | None
wcc.F wcc.K --grow K t=2 L=2 --claim '~ 1' | fails | None
wcc.F wcc.K --grow K t=2 L=2 --claim '< 4' | fails | None
wcc.F wcc.K --grow K t=2 L=2 --claim K^0.001 | fails | 0
wcc.F wcc.K --grow K t=2 L=2 --claim 'log(log(K))' | fails | 0
mn.F mn.K --grow K t=2 --log --claim 'log2((K + 1)^140 - K^139)' | holds | 1/140
mn.F mn.K --grow K t=2 --claim '2^log2(3K)' | holds | 1/6
thm1.g thm2.g --grow Lambda r=3 t=Lambda/3 L=Lambda --claim 1 | holds | 1
mine.F npr.F --grow K t=3 L=2 --claim 1 --with examples/mine.toml | holds | 1
'ywcc(m=L).F' 'mn(K=K/L, t=t/L, L=1).F' --grow K t=K/2 L=4 --claim 1 | holds | 1
'cor2(t=3).F' Co2.F --grow Λ r=2 t=2 L=threshold --claim Lambda | holds | 1/3
'mn(M/N=1/2).g' mn.g --grow K M/N=1/4 --claim 1 | holds | 2
balanced3.F cor2.F --grow Lambda r=2 t=2 L=threshold --claim 'O(1)' | holds | None
balanced1.g balanced5.g --grow Lambda r=2 t=2 L=3 --claim 1 | holds | 1
cyclic.F npr2.F --grow K t=2 L=3 --claim 1 | holds | 5
le.F mn.F --grow K M/N=1/2 L=1 --claim 1 | holds | 1
mkr.g --grow Lambda r=2 t=Lambda/4 --claim Lambda^2 | holds | 1/32
cor2.bound --grow Lambda r=2 t=2 L=Lambda^2 --claim K | holds | 1
M/N --grow Lambda r=2 t=Lambda/4 --claim 1 | holds | 7/16
'2^(K^3+K^2+K) - 2*2^(K^3+K^2+sqrt(K))' --grow K --claim 'Omega(1)' | holds | None
'cases(K % 2 = 0, sqrt(2) - 1, 1/(1 + sqrt(2)))' --grow K --claim 1 | holds | sqrt(2) - 1
"""


@pytest.mark.parametrize(("words", "verdict", "limit"), table(QUESTIONS))
def test_verdicts(mamiso, words, verdict, limit):
    found = ask(mamiso, words)
    assert (found["verdict"], found["basis"], str(found["limit"])) == (verdict, "symbolic", limit)


@pytest.mark.parametrize(
    ("f", "holding"),
    [
        ("1", "Omega Ω omega ω"),
        ("2Lambda", "Theta Θ O Omega Ω ~"),
        ("Lambda", "Theta Θ O Omega Ω"),
        ("-Lambda", "O"),
        ("-1", ""),
        ("K", "O o"),
    ],
)
def test_each_order_of_growth(f, holding):
    for word in ("Theta", "Θ", "O", "o", "Omega", "Ω", "omega", "ω", "~"):
        found = ratio("2Lambda - 5", grow="Lambda", r=2, claim=f"{word}({f})")
        assert (found.verdict == "holds") == (word in holding.split()), word


@pytest.mark.parametrize(
    ("f", "holding"), [("2Λ - 6", "> >= ≥"), ("2Λ - 5", ">= ≥ = <= ≤"), ("2Λ - 5 + 1/Λ", "< <= ≤")]
)
def test_each_inequality(mamiso, monkeypatch, f, holding):
    monkeypatch.setattr("mamiso.compare.asymptotics.verdicts.onset.AT_LEAST", 20)
    for sign in (">", ">=", "≥", "=", "<", "<=", "≤"):
        found = ask(mamiso, f"{COR2} --claim '{sign} {f}'")
        assert (found["verdict"] == "holds") == ("from" in found) == (sign in holding.split())


@pytest.mark.parametrize(
    ("words", "start", "end"),
    [
        (f"{YWCC} r=2 t=4 --claim '> 1'", 41, 1000),
        (f"{HALF} --claim '> K^3'", 14, 1000),
        ("mn.F --grow K t=2 --claim '> 400K'", 802, 1602),
        ("mn.F --grow K t=2 --claim '>= 10^9*K'", 2 * 10**9 + 1, 2 * 10**9 + 1000),
        ("mn.F --grow K t=2 --claim '> 10^90*K'", None, None),
        ("mn.Z mn.F --grow K M/N=1/4 --claim '>= M/N'", 4, 1000),
        ("mn.g --grow K 't=sqrt(K)' --claim '> 5'", 25, 10**6),
    ],
)
def test_from_where_an_inequality_holds(mamiso, words, start, end):
    found = ask(mamiso, words)
    assert (found["verdict"], found["from"], found["checked_to"]) == ("holds", start, end)


def test_cases_with_no_period_decide_only_if_all_agree(mamiso):
    wcc = "wcc.F cor3.F --grow r b=2r/3 t=r/2 L=2"
    found = ask(mamiso, f"{wcc} --claim 'Omega(1/(L*binomial(r,b)))'")
    assert found["verdict"] == "holds" and "modulo 2" in found["notes"][-1]
    parity = "'1 + C(2K,K) % 2' --grow K --claim"  # in truth it is always 1
    assert ask(mamiso, f"{parity} '~ 3'")["verdict"] == "fails"
    for claim in ("~ 1", "~ 2"):
        assert ask(mamiso, f"{parity} '{claim}'")["verdict"] == "undecided"
    never_applies = ask(mamiso, "npr2.F --grow t 'K=C(2t,t)+t+1' L=t --claim K")
    assert never_applies["verdict"] == "undecided"


def test_a_claim_is_not_upheld_where_the_schemes_may_never_apply(mamiso):
    found = ask(mamiso, "le.g --grow t 'K=C(2t,t)' L=2 --claim t")
    assert found["verdict"] == "undecided" and "whether the schemes apply" in found["obstacle"]


def test_the_papers_claim_at_twenty_pairs(mamiso):
    claim = "~ t/factorial(r-1)*Lambda^(r-1)*log2(Lambda)"
    found = ask(mamiso, f"{YWCC} r=2..5 t=1..5 m=1 --log --claim '{claim}'")
    pairs = [(each["parameters"]["r"], each["parameters"]["t"]) for each in found]
    assert pairs == [(r, t) for r in range(2, 6) for t in range(1, 6)]
    assert {(each["verdict"], each["limit"]) for each in found} == {("holds", "1")}


def test_a_sweep_fails_if_one_value_does_and_says_what_it_passed_over():
    found = ratio("mn.F", grow="K", t=np.arange(4), claim="O(K^2)")
    assert [each.verdict for each in found] == ["holds", "holds", "fails"]
    assert (found.verdict, found.values[2], len(found)) == ("fails", {"t": 3}, 3)
    assert "1 of 4 values were skipped" in found.notes[0]
    assert ratio("sum(i, i, 1, K^t)", grow="K", t=[0, 1], claim="1").verdict == "undecided"
    shares = ratio("mn.g", grow="K", memory_ratio=[0.25, Fraction(1, 3)], claim=sympy.Symbol("K"))
    assert [each.limit for each in shares] == [Fraction(1, 4), Fraction(1, 3)]


def test_the_ywcc_limit_at_a_large_r():
    given = {"r": 12, "t": 7, "m": 1, "L": "threshold", "claim": "Lambda^(r-1)*log2(Lambda)"}
    found = ratio("ywcc.F", "cor2.F", grow="Lambda", log=True, time_limit=300, **given)
    assert found.limit == sympy.Rational(7, factorial(11))


@pytest.mark.parametrize(
    ("quantity", "given", "log", "K", "true"),
    [
        ("mn.F", {"t": "K/2"}, False, 4000, comb(4000, 2000)),
        ("mn.F", {"t": "K/3"}, False, 3000, comb(3000, 1000)),
        ("mn.F", {"t": "K/4"}, True, 40_000, log2(comb(40_000, 10_000))),
        ("mn.F", {"t": "sqrt(K)"}, False, 10**6, comb(10**6, 1000)),
        ("K/log2(K)", {}, False, 2**20, 2**20 / 20),
        ("cor2.F", {"r": 2, "t": 1, "L": "threshold"}, False, comb(5000, 2), 5000 * 9996),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_leading_terms_evaluate(quantity, given, log, K, true):
    [only] = ratio(quantity, grow="K", log=log, **given).classes
    for value in (
        mpmath.mpf(str(only.leading.subs("K", K).evalf(20))),
        sympy.lambdify(sympy.Symbol("K"), only.leading, "mpmath")(mpmath.mpf(K)),
    ):
        assert abs(value / mpmath.mpf(true) - 1) < 0.002


def test_samples_of_a_tiny_ratio():
    last = ratio("mn.K", "mn.F", grow="K", t=7, log=True).samples[-1]
    assert 10**last.log2.log10 == pytest.approx(6 * log2(last.x) - log2(factorial(7)))


def test_only_the_values_with_whole_parameters_count():
    found = ratio("mn.g", grow="K", t="sqrt(K + 1)/2")
    assert [sample.x for sample in found.samples[:4]] == [3, 15, 35, 63]
    assert (found.variable, found.typeset.path.text) == ("n", "K = n^2 − 1")
    assert [sample.x for sample in ratio("K", grow="K", t="floor(sqrt(K))").samples[:3]] == [
        1,
        2,
        3,
    ]
    assert [sample.x for sample in ratio("t", grow="K", t="sqrt(4K + 1)").samples[:3]] == [2, 6, 12]
    in_part = ratio("t", grow="K", t="cases(2 | K, sqrt(K), 1)", claim="sqrt(K)")
    assert in_part.verdict == "fails"  # the odd K are not to be dropped for the sake of the root


@pytest.mark.parametrize(
    ("A", "B", "grow", "at"),
    [
        ("wcc", "npr", "K", {"t": 6, "L": 4}),
        ("ywcc", "npr", "K", {"t": "K/3", "L": 6}),
        ("ywcc", "cor2", "Lambda", {"r": 2, "t": 1, "L": "threshold"}),
        ("cor2", "thm5", "Lambda", {"r": 1, "t": 2, "L": 6}),
        ("thm1", "thm2", "Lambda", {"r": 3, "t": 2, "L": 12}),
        ("thm1", "balanced1", "t", {"r": 3, "Lambda": "t + 9", "L": 5}),
        ("cor2", "npr", "Lambda", {"r": 2, "t": 2, "L": "threshold + 4"}),
    ],
)
def test_each_class_equals_evaluate(A, B, grow, at):
    found = ratio(f"{A}.F", f"{B}.S", grow=grow, time_limit=300, **at)
    assert found.basis == "symbolic"
    for each in found.classes:
        assert each.sampled
        x = 200 + (each.residues[-1] - 200) % each.modulus
        a, b = (evaluate(scheme, **at, **{grow: x}) for scheme in (A, B))
        assert each.ratio.subs(grow, x) * b.S == a.F


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("thm2.F thm2.K --grow r Lambda=3r t=2 L=1 --claim 1", "the best b of Theorem 2"),
        ("cor2.F --grow Lambda r=Lambda/4 t=1 L=threshold --log --claim Lambda", "number of terms"),
        ("mn.F --grow K t=2 --claim '((K + 1)^1000 + 1)^1000 + 1'", "degree"),
        ("mn.F --grow K t=2 --claim '2^(((K + 1)^1000)^1000)'", "too large"),
        ("multiserver.S multiserver.F --grow K t=K/4 L=K/4 --claim '<= 3/2'", "cancel"),
        ("'sqrt(1 + 1/2^sqrt(log2(K)))' --grow K --claim '< 1 + 1/K'", "cancel"),
        ("'floor(sqrt(K))' --grow K --claim '< sqrt(K)'", "cancel"),
        ("mn.F --grow K 't=floor(sqrt(K))' --claim 'K^t/t!'", "a rounded value"),
        ("cor4.g --grow Lambda r=2 t=1 L=Lambda --claim '> L + 2'", "a rounded value"),
        ("'gcd(gcd(K, t) + 1, t + 1)' --grow K 't=floor(sqrt(K))' --claim '= 1'", "a gcd"),
    ],
)
def test_samples_alone_decide_nothing(mamiso, words, reason):
    found = ask(mamiso, words)
    assert (found["verdict"], found["basis"], found["limit"]) == ("undecided", "numeric", None)
    assert found["samples"] and reason in found["obstacle"]


def test_the_best_choice_of_theorem_5_as_L_grows():
    found = ratio("thm5.F", grow="Lambda", r=3, t=2, L="5*Lambda", log=True, time_limit=300)
    [only] = found.classes
    assert "the largest n with C(n, r) ≤ L" in found.notes[-1]
    assert "invchoose(5Λ, 3)" in printing.readable(only.ratio)
    assert pickle.loads(pickle.dumps(found)) == found
    for x in (23, 24, 200):  # C(10, 3) = 5·24
        n = max(n for n in range(x) if comb(n, 3) <= 5 * x)
        assert only.ratio.subs("Lambda", x) == comb(x, 2) * comb(x - 5, n - 3)


def test_the_words_that_are_offered_do_decide(mamiso):
    words = "ywcc.F --grow K t=K/2 L=200 --log --claim K"
    assert ask(mamiso, words)["hints"] == ["m=1", "m=L"]
    assert ask(mamiso, f"{words} m=L")["limit"] == "1/200"
    assert ask(mamiso, "thm2.F --grow r Lambda=3r t=2 L=1 --claim 1")["hints"] == ["b=r-1"]


def test_g_is_that_of_the_best_choice():
    def formula(A, *, K, t, L, n):
        return t + n, K, t, K

    register(
        Scheme(name="open", parameters=["K", "t", "L"], choices={"n": "1..L"}, formula=formula)
    )
    assert ratio("open.g", grow="K", t=2, L=3, claim="1").limit == 5
    assert ratio("open.g", grow="K", t=2, L="K/2", claim="1").verdict == "undecided"


def test_g_needs_no_best_choice_but_does_need_one_that_is_allowed():
    def formula(A, *, K, t, L, n):
        return t, n * K, t, K

    rules = {"choices": {"n": "1..L"}, "conditions": ["n > 5"], "formula": formula}
    register(Scheme(name="open", parameters=["K", "t", "L"], **rules))
    assert "the best n" in ratio("open.g", grow="K", t=2, L="K/2", claim="1").obstacle


def test_a_derivation_that_the_samples_contradict_is_dropped(monkeypatch):
    monkeypatch.setattr(periodic, "common_divisor", lambda *_: periodic.FIELD.one)  # as sympy does
    found = ratio("npr.F", "npr.K", grow="K", t=2, L=2, claim="K^3")
    assert (found.verdict, found.classes) == ("undecided", [])
    assert ratio("K", grow="K", claim="gcd(2K, 4)*K").verdict == "undecided"


def test_any_claim_gives_a_verdict_or_a_clean_error():
    rng, verdicts = random.Random(7), set()
    for _ in range(100):
        try:
            claim = random_expression(rng, 2)
            verdicts.add(ratio("mn.F", "mn.K", grow="K", t=2, claim=claim, time_limit=2).verdict)
        except InputError:
            continue
    assert verdicts == {"holds", "fails", "undecided"}


@pytest.mark.parametrize(
    ("words", "note"),
    [
        ("cor3.g wcc.g --grow t r=3 b=2 L=2 --claim t/2L", "read as (t/2)*L, not as t/(2L)"),
        ("mn.F --grow K M/N=1/2 --claim 1/M/N", "M/N is read as one value"),
        ("mn.F --grow K t=2 --claim '2^O(K)'", "a claim on log₂"),
        ("'C(K, K/2)' --grow K", "left out"),
        ("'cor2(t=3).F' --grow Lambda r=2 t=2 L=threshold", "L = threshold is taken at its own t"),
        ("cor2.g --grow Lambda r=2 t=2 L=Lambda^2", "antennas are used"),
        (
            "npr-printed.Z npr-printed.F --with examples/npr-as-printed.toml --grow K t=K/2 L=1",
            "No array has these values",
        ),
    ],
)
def test_notes(mamiso, words, note):
    assert any(note in each for each in ask(mamiso, words)["notes"])
    assert note in " ".join(mamiso(f"ratio {words} --format csv").err.split())


def test_a_plain_question_has_no_notes(mamiso):
    found = ask(mamiso, "npr.F npr.K --grow K t = K/2 L=1+1")
    assert (found["notes"], found["parameters"]) == ([], {"t": "K/2", "L": 2})


def test_a_users_scheme_is_taken_at_its_word_and_keeps_its_names():
    def formula(A, *, K, t, L, e, M, N):
        return 1, K, 1, e * K

    choices = {"e": "1..3", "M": "1..3", "N": "1..3"}
    register(Scheme(name="a b–c", parameters=["K", "t", "L"], choices=choices, formula=formula))
    given = {"grow": "K", "t": 2, "L": 1, "e": 3, "M": 2, "N": 1}
    assert ratio("a b–c.delivery_time", claim="e*M/N", **given).limit == Fraction(1, 2)
    assert ratio("K*a b–c.memory_ratio", claim="pi", **given).limit == 1 / sympy.pi


def test_a_result_pickles_and_has_a_short_repr():
    found = ratio("mn.F", grow="K", t=[2, 3000], claim="K^t", time_limit=300)
    assert pickle.loads(pickle.dumps(found)) == found
    assert repr(found[0]) == "Ratio(mn.F as K grows at t = 2: 'K^t' holds, limit 1/2)"
    for part in (found, found[1], found[1].classes, found[1].samples[-2]):
        assert len(repr(part)) < 300


def test_threads_get_the_same_answers():
    def one(n):
        found = ratio("mn.F", grow="K", t=f"K/{n}", log=True, claim="K", time_limit=300)
        return found.limit, [repr(sample) for sample in found.samples]

    with mpmath.workprec(20), ThreadPoolExecutor(4) as pool:
        together = list(pool.map(one, range(2, 8)))
        assert mpmath.mp.prec == 20
    assert together == [one(n) for n in range(2, 8)]


def test_each_stage_looks_at_the_clock(monkeypatch):
    """The clock here gains a second each time it is read, so no real time is measured."""
    for limit in (3, 300, 3000, 10_000):
        clock = iter(range(10**9))
        monkeypatch.setattr(time, "monotonic", lambda clock=clock: next(clock))
        found = ratio("wcc.F", grow="K", t=[6, 12], L=6, claim="> K/2", time_limit=limit)
        assert next(clock) < limit + 40
        assert {each.verdict for each in found} <= {"holds", "undecided"}
        assert all((each.checked_to or 1000) >= 1000 or each.notes for each in found)
        assert limit > 3 or found[0].obstacle == "the time limit was reached"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("cor2.F cor2.K --grow Lambda r=2 t=2 L=5", "L ≥ C(Λ − t, r) − C(Λ − t − r, r)"),
        ("wcc.F wcc.K --grow K t=K/2 L=K", "t + L ≤ K"),
        ("wcc.F --grow K t=1 L=2,3", "L ≤ t"),
        ("npr.F npr.K --grow K t=K/2+1/3 L=2", "whole number"),
        ("npr.F npr.K --grow K K=5 t=1 L=2", "cannot also"),
        ("npr.F npr.K --grow K t=1", "needs a value for L"),
        ("npr npr.K --grow K t=1 L=1", "as in ywcc.F"),
        ("npr.X --grow K t=1 L=1", "delivery_time"),
        ("npr.F npr.K --grow K t=1 L=1 --claim Lambda", "needs Lambda"),
        ("npr.F npr.K --grow K t=1 L=1 --claim 0", "is 0"),
        ("npr.F npr.K --grow K t=1 L=1 m=1", "Unknown parameter"),
        ("npr.F npr.K t=1 L=1", "--grow"),
        ("mn.F mn.gap --grow K t=2", "mn.gap is 0"),
        ("mn.gap --grow K t=2 --log", "no logarithm"),
        ("mn.F --grow K t=2 --claim 'K*O(1)'", "the whole claim"),
        ("mn.F --grow K t=2 --claim '2^O(K)' --log", "leave out --log"),
        ("'mn(t=1..2).F' --grow K", "one value"),
        ("cor2.F --grow K r=Lambda/2 t=2 L=threshold", "r is fixed"),
        ("mn.F --grow K t=1..2000", "1,000 values"),
    ],
)
def test_refusals(refused, words, cause):
    refused(f"ratio {words}", cause)


@pytest.mark.parametrize("bad", [{"grow": None}, {"claim": object()}, {"time_limit": "soon"}])
def test_bad_arguments_are_input_errors(bad):
    with pytest.raises(InputError):
        ratio("mn.F", **{"grow": "K", "t": 2} | bad)
