"""Cross-checks, which hold every builder against its formula."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from mamiso.compare import crosscheck
from mamiso.compare.checks import crosschecks
from mamiso.constructions import builders, decoding
from mamiso.formulas import evaluate, registry
from mamiso.formulas.evaluation import explain


def test_every_small_instance_of_every_scheme():
    checks = list(crosscheck("all"))
    assert len(checks) > 5000
    assert [c for c in checks if not c.agrees] == []
    assert {c.scheme for c in checks} == {scheme.name for scheme in registry.BUILT_IN}
    assert sum(c.scheme == "wcc" for c in checks) == 161
    cases = Counter()
    for c in checks:
        parts = explain(evaluate(c.scheme, **c.parameters)).parts
        if "case" in parts:
            cases[c.scheme, parts["case"]] += 1
        if c.scheme == "thm2":  # the last class taken: in part, exactly, or with antennas to spare
            cases["thm2", np.sign(parts["eta"])] += 1
    assert Counter(scheme for scheme, _ in cases) >= Counter(thm2=3, thm3=2, ywcc=2, wcc=3)


@pytest.mark.parametrize(
    "words",
    [
        "thm1 Lambda=8 r=3 t=2 L=9 b=0 counts=0,3,0,0",
        "thm1 Lambda=7 r=3 t=1 L=9 b=1 counts=2,0,1",
        "thm4 r=5 b=3 t=2 L=2",
        "ywcc K=30 t=12 L=16 m=6",
        "ywcc Lambda=8 r=3 t=2 L=19",
        "ywcc K=200 t=1 L=3",
        "npr Lambda=8 r=3 t=2 L=19",
        "npr K=130 t=128 L=1",
        "wcc K=16 t=7 L=5",
        "mn K=300 t=1",
        "mn K=100 t=98",
        "thm2 Lambda=40 r=38 t=1 L=3",
    ],
)
def test_larger_and_odder_instances(mamiso, words):
    [found] = mamiso(f"crosscheck {words} --format json").json
    assert found["agrees"] and found["formula"] == found["counted"]
    assert list(found["counted"]) == list("gKFZS")


def test_a_wrong_formula_is_caught(mamiso):
    npr = registry.find("npr")

    def wrong(A, **at):
        g, F, Z, S = npr.formula(A, **at)
        return g, F, Z + 1, S

    registry.BY_NAME["npr"] = replace(npr, formula=wrong)
    outcome = mamiso("crosscheck npr K=5 t=2 L=1..2")
    assert outcome.status == 1
    assert "Z is 13 by the formula, but 12 in the array" in outcome.words


def test_a_spoiled_array_is_caught(mamiso, monkeypatch):
    honest = builders.BUILDERS["mn"]

    def spoiled(**at):
        built = honest(**at)
        built.cells[[1, 2], 0] = built.cells[[2, 1], 0]  # the counts stay as they were
        return built

    monkeypatch.setitem(builders.BUILDERS, "mn", spoiled)
    outcome = mamiso("crosscheck mn K=4 t=1 --decode --format json")
    [found] = outcome.json
    assert (outcome.status, found["agrees"], found["decoded"]) == (1, False, False)
    assert found["formula"] == found["counted"]


@pytest.mark.parametrize("scheme", registry.BUILT_IN, ids=lambda scheme: scheme.name)
def test_every_scheme_decodes(scheme):
    size = {"Lambda": 6} if "Lambda" in scheme.parameters else {"K": 6}
    size = {} if scheme.is_family else size
    checks = list(crosscheck(scheme.name, decode=True, max_cells=1000 if size else 100, **size))
    assert checks and all(c.decoded for c in checks)


def test_skipped_instances_are_tallied(mamiso):
    outcome = mamiso("crosscheck mn K=4..8 t=2 --max-cells 100")
    assert outcome.words.endswith("of decoding.") and " mn 3 0 2 " in outcome.words


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("construct npr Lambda=13 r=2 t=5 L=16", "8397991602 cells"),
        ("construct mn K=6 t=2 --max-cells 89", "90 cells"),
        ("construct npr K=10^30 t=10^29 L=1", "≈"),
        ("construct wcc K=17 t=4 L=2", "up to K = 16"),
        ("crosscheck cor2 Lambda=5 r=2 t=2 L=9", "Λ ≥ 2r + t"),
        ("crosscheck wcc K=4..6 t=1 L=2", "Nothing was checked"),
        ("crosscheck cor2 Lambda=13 r=2 t=5 L=16 --decode", "Decoding needs"),
        ("crosscheck cor2 Lamda=6", "Did you mean Lambda?"),
    ],
)
def test_refusals(refused, line, cause):
    refused(line, cause)


def spoil(monkeypatch, scheme, change):
    honest = builders.BUILDERS[scheme]

    def spoiled(**at):
        built = honest(**at)
        return built._replace(cells=change(built.cells.copy()))

    monkeypatch.setitem(builders.BUILDERS, scheme, spoiled)


def test_a_breach_alone_is_a_disagreement(monkeypatch):
    def swap(cells):
        cells[[1, 2], 0] = cells[[2, 1], 0]
        return cells

    spoil(monkeypatch, "mn", swap)
    [found] = crosscheck("mn", K=4, t=1)
    assert found.formula == found.counted and not found
    assert [problem[:2] for problem in found.problems] == ["C4"]


def test_other_stars_alone_are_a_disagreement(monkeypatch):
    spoil(monkeypatch, "thm5", lambda cells: cells[::-1])
    [found] = crosscheck("thm5", Lambda=5, r=2, t=1, L=1)
    assert found.problems == ["The stars are not those of the user-retrieve array."]


def test_a_second_pass_tallies_anew():
    run = crosscheck("npr", K=4, t="1..3", L=2, max_cells="10^9", decode=True, seed=np.int64(1))
    assert list(run) == list(run) and run.tally == {"npr": {"agree": 2}}
    assert "does not apply at 1 of 3 points" in run.notes[0] and len(run.notes) == 1


def test_the_csv(mamiso):
    header, row = mamiso("crosscheck cor2 Lambda=6 r=2 t=2 L=5 --format csv").out.splitlines()
    assert header.split(",")[4] == "formula_F" and header.split(",")[9] == "counted_F"
    assert row == 'thm3,"Λ = 6, r = 2, t = 2, L = 5",14,15,105,63,45,14,15,105,63,45,yes,,'


def test_a_failure_to_decode_alone_is_a_disagreement(monkeypatch):
    monkeypatch.setattr(decoding, "channel", lambda K, L, rng: [[0]] * K)
    monkeypatch.setattr(decoding, "precoders", lambda rows: [[Fraction(1)]] * len(rows))
    [found] = crosscheck("mn", K=4, t=1, decode=True)
    assert (found.decoded, found.problems) == (False, ["A user does not recover its file."])


@pytest.mark.parametrize("name", "gFZS")
def test_each_value_is_compared_and_both_are_shown(mamiso, name):
    mn, right = registry.find("mn"), {"g": 3, "K": 5, "F": 10, "Z": 4, "S": 10}

    def wrong(A, **at):
        return tuple(x + (q == name) for q, x in zip("gFZS", mn.formula(A, **at)))

    registry.BY_NAME["mn"] = replace(mn, formula=wrong)
    outcome = mamiso("crosscheck mn K=5 t=2")
    claimed = " ".join(str(x + (q == name)) for q, x in right.items())
    assert outcome.status == 1 and f"formula {claimed} counted 3 5 10 4 10 " in outcome.words


def test_the_tally_adds_up(mamiso, monkeypatch):
    monkeypatch.setattr(crosschecks, "SMALL_NODES", 3)
    monkeypatch.setattr(crosschecks, "SMALL_USERS", 3)
    arrays = len(mamiso("crosscheck --format json").json)
    assert arrays > 20 and mamiso("crosscheck").words.endswith(f"total {arrays} 0 0")


def test_a_printed_run_gives_its_verdict():
    def build(K):
        return [["*", 1], [1, "*"]] if K == 2 else [["*", 1, 2], [1, "*", 3], [2, 4, "*"]]

    assert str(crosscheck("mn", K="3..9..3", t=1, max_cells=40)) == (
        "The cross-check passes: 2 of 2 arrays agree with the formulas, with 1 skipped for size."
    )
    assert str(crosscheck("mn", builder=build, K="2..3", t=1)).startswith(
        "The cross-check fails: 1 of 2 arrays agree with the formulas. mn fails at K = 3, t = 1"
    )


def test_a_scheme_file_is_told_of_builders(refused):
    refused("crosscheck yan --with examples/yan.toml", "crosscheck(scheme, builder=f)")
