"""Growth with the constants left open."""

import pickle
import random
import subprocess
import sys
from fractions import Fraction

import pytest
import sympy

from mamiso import Scheme, ratio, register
from mamiso.base.deadlines import after
from mamiso.compare.asymptotics.fixed import signs
from mamiso.compare.asymptotics.fixed.derivation import derive_cases
from mamiso.compare.asymptotics.fixed.question import OpenQuestion
from mamiso.compare.asymptotics.verdicts import laws
from mamiso.compare.proving import solver
from mamiso.formulas.algebra import functions, printing

PATIENT = 600
"""A time limit that no test reaches."""


def law(A, B=1, **words):
    return ratio(A, B, **{"grow": "K", "time_limit": PATIENT, **words})


def is_derived(A, claim, fixed="t,L", assume=()):
    """Whether the claim holds in every case, before any check at particular values."""
    findings = derive_cases(OpenQuestion(A, 1, "K", {}, False, claim, fixed, assume), "")
    return all(each.refusal or each.verdict == "holds" for each in findings)


def test_the_papers_law_holds_for_all_r_and_t():
    words = {"m": 1, "L": "threshold", "log": True, "claim": "Lambda^(r-1)*log2(Lambda)"}
    found = law("ywcc.F", "cor2.F", grow="Lambda", fixed="r,t", assume="r >= 2", **words)
    assert (found.verdict, printing.plain(found.limit)) == ("holds", "t/factorial(r - 1)")
    assert len(found.proof.checked) >= 4
    assert pickle.loads(pickle.dumps(found)) == found


def test_the_papers_law_fails_at_r_1(mamiso):
    outcome = mamiso(
        "ratio ywcc.F cor2.F --grow Lambda --fixed r,t m=1 L=threshold --log "
        "--claim Lambda^(r-1)*log2(Lambda) --format json"
    )
    proof = outcome.json["proof"]
    assert (outcome.status, proof["counterexample"]) == (1, {"r": 1, "t": 1})
    assert [x["verdict"] for x in proof["cases"]] == ["fails", "holds", "holds"]
    assert "Z3" in proof["rests_on"]


def test_a_fixed_memory_ratio():
    found = law("mn.F", fixed="M/N", log=True, claim="~ K")
    assert (found.verdict, found.proof.counterexample) == ("fails", {"M/N": Fraction(1, 3)})
    assert found.limit.subs("gamma", sympy.Rational(1, 2)) == 1
    assert law("mn.F", fixed="mu", assume="M/N = 1/2", log=True, claim="~ K").verdict == "holds"


def test_a_limit_with_a_gcd_is_not_one_limit():
    found = law("cyclic.F", fixed=["t", "L"], claim="K")
    assert (found.verdict, found.limit, found.proof.applies_throughout) == ("holds", None, False)
    assert found.proof.cases[0].limit.has(functions.gcd)


def near_misses(rng):
    """Claims that are false only where ``spot`` is 0, each with the hypothesis that mends it."""
    a, b, far = rng.randint(2, 9), rng.randint(10, 90), 10**30 + rng.randint(1, 999)
    for spot in (
        f"(t - {b})",
        f"(t - {a}*L - {b})",
        f"(t - {far})",
        f"((t - {b})^2 + (L - {a})^2)",
    ):
        A, claim = rng.choice(
            [
                (f"{spot}^2*K^2 + K", "K^2"),
                (f"{spot}^2*binomial(K, L + 1) + binomial(K, L)", "omega(K^L)"),
                (f"(1 + {spot}^2)^K", "omega(K)"),
                (f"{spot}^2*K - 1", "> 0"),
                (f"sum(K^i, i, 0, L - 1) + {spot}^2*K^L", "Omega(K^L)"),
            ]
        )
        yield A, claim, f"{spot} != 0"
    yield f"({far} - t)*K + 1", "> 0", f"t <= {far}"
    yield f"K^(t/L) + K^{a}", f"O(K^{a})", f"t <= {a}*L"
    yield f"1 + mod(K*L, t)*K^{a}", "O(1)", "t = 1"
    yield "gcd(K, t)*K", f"< {far}*K", f"t < {far}"


@pytest.mark.parametrize("seed", range(3))
def test_no_near_miss_is_derived(seed):
    mended = 0
    for A, claim, hypothesis in near_misses(random.Random(seed)):
        assert not is_derived(A, claim), (A, claim)
        mended += is_derived(A, claim, assume=hypothesis)
    assert mended >= 6


@pytest.mark.parametrize(
    ("A", "claim"),
    [
        ("sum((i - 40)^2*K^i, i, 1, t) + 1", "Omega(K^t)"),
        ("sum(K^(i*(40 - i)), i, 1, t)", "O(K^(t*(40 - t)))"),
        ("sum(K, i, 1, t)", "~ K"),
        ("sum(i - 20, i, 1, t)*K", "-K"),
        ("binomial(K^(40 - t) + 1, 20)", "omega(1)"),
        ("binomial(40, t)*K", "K"),
        ("floor(40/t)*K", "K"),
        ("floor(t - 1/K)", "= t"),
        ("log(t/40)^2*K + 1", "K"),
        ("(t - 50)^30*K", "K"),
        ("factorial(t)*K", "< 10^30*K"),
    ],
)
def test_a_false_law_is_not_derived(A, claim):
    assert not is_derived(A, claim, "t")


def test_random_laws_agree_with_those_at_particular_values():
    rng, settled = random.Random(0), 0
    constants = ["t", "L", "2", "t - L", "t + 1", "gcd(t, L)", "min(t, 2)"]
    terms = ["K^({})", "binomial(K, {})", "({})*K", "({})^K", "gcd(K, {})", "(K + {})^2"]
    for _ in range(8):
        a, b, f = (rng.choice(terms).format(rng.choice(constants)) for _ in range(3))
        found = law(f"{a} {rng.choice('+-*')} {b}", fixed="t,L", claim=f"O({f})")
        assert "disagrees" not in found.obstacle
        settled += found.verdict != "undecided"
    assert settled >= 5


def test_a_far_counterexample_is_confirmed():
    found = law("multiserver.g", fixed="L", t=1, claim="< 10^30")
    assert found.verdict == "fails" and found.proof.counterexample["L"] >= 10**30 - 1


def test_a_counterexample_is_found_where_the_solver_knows_no_value():
    found = law("t^(2*K)", fixed="t", claim="O(1000^K)")
    assert found.verdict == "fails" and found.proof.counterexample["t"] >= 32
    assert found.basis == "symbolic"


def test_a_wrong_derivation_is_undecided(monkeypatch):
    def doubled(question, out_of_time):
        [finding] = derive_cases(question, out_of_time)
        finding.limit *= 2
        return [finding]

    monkeypatch.setattr(laws, "derive_cases", doubled)
    found = law("mn.F", fixed="t", claim="K^t")
    assert (found.verdict, found.limit, found.proof.cases) == ("undecided", None, [])
    assert "disagrees with the one at t = 1" in found.obstacle


def test_unknown_proves_nothing(monkeypatch):
    monkeypatch.setattr(solver.Oracle, "_answer", lambda *_: solver.Answer(False))
    signs.guess.cache_clear()
    try:
        assert law("mn.F", fixed="t", claim="O(K^t)").verdict == "undecided"
    finally:
        signs.guess.cache_clear()


def test_no_time_gives_no_verdict():
    found = law("mn.F", fixed="t", claim="K^t", time_limit=1e-9)
    assert (found.verdict, found.obstacle) == ("undecided", "the time limit was reached")


def test_a_scheme_keeps_its_own_names():
    def formula(A, *, x, fixed):
        return 2, A.power(x, fixed), 1, x

    register(Scheme(name="own", parameters=["x", "fixed"], K="x*fixed", formula=formula))
    assert law("own.F", grow="x", fixed=3, claim="x^3").proof is None
    found = laws.law(OpenQuestion("own.F", 1, "fixed", {}, True, "O(1)", "x", ()), after(PATIENT))
    assert (found.verdict, found.proof.counterexample) == ("fails", {"x": 2})


@pytest.mark.parametrize("form", ["terminal", "markdown", "latex", "csv", "json"])
def test_each_format_has_the_cases_of_a_users_family(mamiso, form):
    words = "ratio yan.F --with examples/yan.toml --grow m --fixed q --log"
    outcome = mamiso(words if form == "terminal" else f"{words} --format {form}")
    assert outcome.status == 0
    assert any(x in outcome.out for x in ("q ≥ 2", "q >= 2", r"q \geq 2"))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--fixed t --if t>2 --if t<3", "No value of t meets the hypotheses"),
        ("--fixed t --if K>t", "only of constants, not of K"),
        ("--fixed t --if t", "a comparison is needed"),
        ("--fixed t,L --if L>1", "MN needs L = 1"),
        ("--fixed K t=1", "K grows"),
        ("--fixed t t=1", "t is given already"),
        ("--fixed t,", "Name the constants"),
        ("--fixed t L=1..2", "give L one value"),
        ("t=2 --if t>1", "name them in --fixed"),
    ],
)
def test_refusals(refused, words, cause):
    refused(f"ratio mn.F --grow K {words}", cause)


def test_the_solver_is_loaded_only_for_open_constants():
    program = "import mamiso, sys; mamiso.ratio('K', grow='K'); print('z3' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\n"


@pytest.mark.parametrize(
    ("A", "words"),
    [
        ("binomial(K + t, K)", ""),
        ("binomial(K + t, t - 2) + 1", ""),
        ("binomial(t + 2, 2)*K", ""),
        ("binomial(K + 2, K)*t", ""),
        ("(t - 3)*(2*t - 9)*K + 1", ""),
        ("(K + 1)^(-2)*t", ""),
        ("(t - 1)^K + 1", ""),
        ("floor(K/t)", ""),
        ("floor(t + 1/K) + floor(t - 1/K)", ""),
        ("floor(K^2/(K + t))", ""),
        ("mod(K*t, t) + mod(K, gcd(K, t)) + 1", ""),
        ("gcd(2*K, 4*K*t) + gcd(2*K, 3*K)", ""),
        ("lcm(K, t - 1) + K", ""),
        ("sum(K*t, i, K, K + 2)", ""),
        ("sum(K^(i - K), i, K, K + t)", ""),
        ("log(t + 1)*factorial(t)/factorial(t + 1)*K", ""),
        ("binomial(2*K^t, K^t)", "--log"),
        ("(2*t - 1)^(2*K)/3^t", "--log"),
    ],
)
def test_a_law_agrees_with_the_derivation_at_each_small_constant(mamiso, A, words):
    data = mamiso(f"ratio '{A}' --grow K --fixed t {words} --time-limit {PATIENT} --json").json
    assert data["obstacle"] is None and len(data["proof"]["checked"]) >= 3


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("mn.F --fixed M/N --log", "0 < γ < 1, where γ = M/N | log₂ ratio ~ | case all values"),
        ("mn.F --fixed t --claim K^t", "limit 1/factorial(t) | and 4 more | holds"),
        ("mn.F --fixed t --claim O(K^2)", "fails at t = 3 | verdict holds | verdict fails"),
        ("wcc.F --fixed t,L --if t>1", "that meet the hypotheses, the ratio is not defined"),
        ("product(K+i,i,1,t) --fixed t", "not derived"),
        ("mkr.F --fixed r,t", "K = C(Λ, r)"),
    ],
)
def test_what_the_terminal_says_of_a_law(mamiso, words, said):
    text = mamiso(f"ratio {words} --grow K --time-limit {PATIENT}").words
    assert [piece for piece in said.split(" | ") if piece not in text] == []
