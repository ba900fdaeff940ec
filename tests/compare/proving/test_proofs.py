"""`claim --prove`, `--if` and `audit --prove`, as they are used."""

import csv
import io
import pickle
import signal
import threading
from _thread import interrupt_main

import pytest

from mamiso import NotApplicable, audit, claim, evaluate, load_scheme, register
from mamiso.compare.checks import auditing
from mamiso.compare.proving import solver
from mamiso.formulas import registry


@pytest.mark.parametrize(
    ("words", "step"),
    [
        ("'mn.S*(t + 1) = mn.F*(K - t)'", "cancels completely"),
        ("'cor3.F <= L*C(r, b)*wcc.F' --if 'r >= t'", "Case"),
        ("'mkr.M/N <= r*t/Lambda'", "At the wall"),
        ("'2^K >= K^2' --if 'K >= 4'", "by induction on K"),
        ("'yan.F < mn.F' --with examples/yan.toml", "(n/k)^k ≤ C(n, k)"),
        ("'ywcc.F >= 1' --if 'le.F >= 1'", "It has a value"),
        ("'ywcc.g >= t + m'", "L ≥ m, is known"),
        ("'mn.F <= 10^4' K=2..15 t=1..K-1 L=1 --if 'floor(sqrt(K^2)) > 2'", "evaluated exactly"),
    ],
)
def test_a_proof_is_shown(mamiso, words, step):
    outcome = mamiso(f"claim {words} --prove")
    assert outcome.status == 0 and "holds for all" in outcome.words and step in outcome.words
    assert max(map(len, outcome.out.splitlines())) <= 80


def test_json_csv_and_pickles(mamiso):
    line = "claim 'mn.S >= mn.F' --if '2t < K' --prove"
    data = mamiso(f"{line} --json").json
    assert (data["verdict"], data["if"], data["proof"]["proved"]) == ("holds", ["2t < K"], True)
    assert "K ≥ 2t + 1" in data["proof"]["hypotheses"] and data["proof"]["solver"].startswith("Z3")
    [row] = csv.DictReader(io.StringIO(mamiso(f"{line} --csv").out))
    assert list(row)[-2:] == ["if", "proof"] and data["proof"]["steps"][0]["text"] in row["proof"]
    found = claim("mn.S >= mn.F", assume=["2t < K"], prove=True)
    assert found and pickle.loads(pickle.dumps(found)) == found


@pytest.mark.parametrize(
    "text", ["mn.F < 10^30", "mn.F*(K - 1000)^2 > 0", "mn.g*K < 10^31*(t + 1)", "mn.F > K"]
)
def test_a_counterexample_is_confirmed_by_a_plain_claim(text):
    found = claim(text, prove=True)
    assert (found.verdict, found.proof) == ("fails", None)
    assert claim(text, **found.counterexample).verdict == "fails"


def test_a_counterexample_has_the_given_values():
    found = claim("mn.F != K + 0*t or K < 500", t="2..K-1", prove=True).counterexample
    assert found["t"] == found["K"] - 1 >= 499


def test_a_choice_that_is_named_has_all_its_values_and_otherwise_is_the_best():
    assert claim("ywcc.F <= le.F", t=2, L=2).verdict == "holds"
    assert claim("ywcc.F <= le.F", t=2, L=2, prove=True).verdict == "undecided"
    found = claim("ywcc.F <= le.F", assume="m >= 1", prove=True)
    assert found.values["ywcc.F"] == evaluate("ywcc", **found.counterexample).F
    assert found.values["ywcc.F"] > found.values["le.F"]


@pytest.mark.parametrize(
    ("words", "why"),
    [
        ("'log2(mn.F) <= K'", "no logarithm"),
        ("'mn.F/(K - 99) != 0'", "may have no value"),
        ("'thm1.g <= K' r=1", "no closed form"),
        ("'partition.F >= 1' K=6 L=1 t=1..K-1 --if 'mn.F > 0' --if 'sqrt(2) > 1'", "searched for"),
    ],
)
def test_what_stops_a_proof_is_said(mamiso, words, why):
    outcome = mamiso(f"claim {words} --prove")
    assert outcome.status == 0 and "is undecided" in outcome.words and why in outcome.words


def test_points_that_a_hypothesis_excludes_are_not_counted():
    found = claim("mn.S >= mn.F", K=9, assume=["2t < K", "mn.F > K"])
    assert (found.verdict, found.points, found.left_out, found.proof) == ("holds", 3, 0, None)


@pytest.mark.parametrize("prove", [False, True])
@pytest.mark.parametrize("hypothesis", ["t > K + 1", "mn.F < K"])
def test_hypotheses_that_nothing_meets(prove, hypothesis):
    with pytest.raises(NotApplicable, match="hypotheses"):
        claim("mn.F < 0", assume=hypothesis, prove=prove)


def test_the_time_limit_ends_a_solver_that_does_not_stop(monkeypatch):
    released = threading.Event()
    monkeypatch.setattr(solver.Oracle, "_answer", lambda *_: released.wait())
    monkeypatch.setattr(solver, "_GRACE", 0)
    found = claim("mn.F >= K", t=1, prove=True, time_limit=0.5)
    released.set()
    assert found.verdict == "undecided" and "time limit" in found.proof.obstacle[0]


def test_ctrl_c_ends_a_solver_that_does_not_stop(monkeypatch):
    released = threading.Event()
    monkeypatch.setattr(solver, "_GRACE", 0)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    with pytest.raises(KeyboardInterrupt):
        solver.Oracle().run(lambda: interrupt_main() or released.wait(60))
    signal.signal(signal.SIGINT, before)
    released.set()


def test_the_time_limit_ends_a_sweep():
    found = claim("mn.F >= K", K="2..1400", L=1, time_limit=0.5)
    assert found.verdict == "undecided" and "time limit" in found.notes[0]


@pytest.mark.parametrize("name", ["prove", "time_limit", "assume"])
def test_a_schemes_own_parameter_comes_before_a_keyword(root, saved, name):
    text = (root / "examples/yan.toml").read_text().replace('"m"', f'"{name}"')
    scheme = register(
        load_scheme(saved(text.replace("(m ", f"({name} ").replace("^m", f"^{name}")))
    )
    found = claim("yan.F = 9", q=3, **{name: 2})
    assert (found.verdict, found.points, found.proof) == ("holds", 1, None)
    assert audit(scheme, q=3, **{name: 2}).points == 1


WITH_SUMS = {"thm1", "thm2", "thm3", "balanced1"}


@pytest.mark.parametrize(
    "name", [x.name for x in registry.every_scheme() if x.name not in WITH_SUMS]
)
def test_counting_is_proved_for_each_scheme_without_a_sum(monkeypatch, name):
    monkeypatch.setattr(auditing, "_AS_TESTS", {"count": auditing._AS_TESTS["count"]})
    monkeypatch.setattr(auditing, "NODES", 6)
    monkeypatch.setattr(auditing, "USERS", 6)
    assert audit(name, prove=True).proofs["count"].proved


def test_an_audit_says_what_it_proved_and_what_it_only_tried(mamiso):
    said = mamiso("audit examples/mine.toml --prove").words
    assert "only tried F, Z and S" in said and "proved K(F − Z) = gS" in said
    checks = mamiso("audit examples/npr-as-printed.toml K=2..6 --prove --json").json["checks"]
    assert [x["check"] for x in checks if x["proof"] and x["proof"]["proved"]] == ["bound"]


def test_an_audit_finds_a_failure_beyond_its_grid(saved, mine):
    path = saved(mine.replace('g = "t + L"', 'g = "cases(K = 500, t, t + L)"'))
    assert audit(path, t=1, L=1).passed
    assert audit(path, t=1, L=1, prove=True).failures["count"].parameters["K"] == 500


@pytest.mark.parametrize(
    ("text", "given", "verdict"),
    [
        ("log2(mn.F) < 90", {"K": "4..", "t": 1}, "undecided"),
        ("floor(sqrt(K^2)) < 9 + 0*mn.F", {"K": "4..8", "t": 1, "L": 1}, "holds"),
        ("floor(sqrt(K^2)) < 99 + 0*mn.F", {"t": 1, "L": 1}, "undecided"),
        ("floor(sqrt(K^2))/(K - 5) != 0*mn.F", {"K": "4..8", "t": 1, "L": 1}, "undecided"),
        ("log2(mn.F) < 9", {"K": "4..8", "t": 1, "L": 1}, "undecided"),
        ("ywcc.g + floor(sqrt(K^2)) > m", {"K": 40, "t": 20, "L": 20}, "undecided"),
        ("mn.F >= K", {"K": "1000..10^9"}, "holds"),
        ("mn.F > 0", {"memory_ratio": "1/4..3/4..1/4"}, "undecided"),
    ],
)
def test_evaluation_is_a_proof_only_if_it_is_exact_and_covers_every_point(text, given, verdict):
    assert claim(text, prove=True, **given).verdict == verdict
