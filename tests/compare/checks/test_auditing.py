"""The audit."""

import csv
import io

import pytest

from mamiso.compare import audit
from mamiso.compare.checks import auditing
from mamiso.formulas import InputError, Scheme, load_scheme, registry


@pytest.mark.parametrize("scheme", registry.BUILT_IN, ids=lambda scheme: scheme.name)
def test_the_built_ins_pass_the_audit(scheme):
    found = audit(scheme)
    assert found.passed and found.points > 10


def test_the_examples(mamiso):
    failed = mamiso("audit examples/npr-as-printed.toml --format json")
    smallest = {c["check"]: c["counterexample"] for c in failed.json["checks"]}
    assert failed.status == 1
    assert smallest["count"] == smallest["memory"] == {"K": 2, "t": 1, "L": 1}
    assert (smallest["range"], smallest["bound"]) == ({"K": 3, "t": 2, "L": 1}, None)
    passed = mamiso("audit examples/mine.toml")
    # The triples with t + L ≤ K ≤ 24.
    assert passed.status == 0 and "2300" in passed.out and "does not show" in passed.words
    assert mamiso("audit examples/ctwwl.toml").status == 0


@pytest.mark.parametrize(
    ("old", "new", "check", "at"),
    [
        ('"t + L <= K"', '"t < K"', "bound", (2, 1, 2)),
        ('S = "', 'S = "1/2*', "range", (2, 1, 1)),
        ('g = "t + L"', 'g = "(t + L)*(K - 5)/(K - 5)"', "range", (5, 1, 1)),
    ],
)
def test_the_audit_finds_the_smallest_counterexample(saved, mine, old, new, check, at):
    text = mine.replace(old, new)
    if check == "bound":
        text = text.replace("binomial(K, t + L)", "1").replace("binomial(K - 1, t + L - 1)", "1")
    assert tuple(audit(load_scheme(saved(text))).failures[check].parameters.values()) == at


def test_an_empty_grid_is_no_pass(mamiso, refused, saved, mine):
    saved(mine.replace('"t + L <= K"', '"t + L <= K", "K > 30"'))
    refused("audit s.toml", "nothing was tested")
    assert mamiso("audit s.toml K=31").status == 0


def outcomes(outcome):
    return [row["outcome"] for row in csv.DictReader(io.StringIO(outcome.out))]


def test_estimated_values_are_compared(mamiso):
    outcome = mamiso("audit examples/npr-as-printed.toml K=10^8 t=10^7+1 L=1 --format csv")
    assert (outcome.status, outcomes(outcome)) == (1, ["not checked", "fails", "fails", "passes"])


def test_a_pass_on_estimates_says_what_it_could_not_check(mamiso):
    line = "audit examples/mine.toml K=10^8 t=10^7+1 L=1"
    found = mamiso(f"{line} --format json").json
    assert [check["passed"] for check in found["checks"]] == [None, True, True, True]
    assert "whether they are whole was not checked" in found["notes"][-1]
    assert "as far as estimates can tell" in mamiso(line).words


def test_identities_that_had_no_values_do_not_pass(mamiso, saved, mine):
    saved(mine.replace('g = "t + L"', 'g = "1/(K - K)"'))
    outcome = mamiso("audit s.toml K=4 --format csv")
    assert (outcome.status, outcomes(outcome)) == (1, ["fails", *["not checked"] * 3])


def test_a_refused_choice_hides_no_later_one():
    def formula(A, *, K, t, L, n):
        A.require(n > 1, lambda: "Not this one.")
        return 1, K, t, K * (K - t) + (n == 3)

    scheme = Scheme(name="n", parameters=["K", "t", "L"], formula=formula, choices={"n": "1..3"})
    found = audit(scheme, K=4, t=1, L=1)
    assert (found.points, bool(found), found.failures["count"].parameters["n"]) == (2, False, 3)


def test_the_time_limit_is_a_refusal(monkeypatch):
    monkeypatch.setattr(auditing, "TIME_LIMIT", 1e-6)
    with pytest.raises(InputError, match="passes its limit"):
        audit("npr")


def test_a_check_made_at_some_points_counts():
    found = audit("mn", K=10**8, t="2,10^7")
    assert (found.points, found.estimated, list(found.unchecked)) == (2, 1, [])
