import pickle

import pytest

from mamiso import InputError, NotApplicable, claim, evaluate


def test_the_first_counterexample(mamiso):
    def F(name, Lambda):
        return evaluate(name, Lambda=Lambda, r=2, t=4, L="threshold").F

    first = next(n for n in range(8, 61) if F("cor2", n) >= F("ywcc", n))
    outcome = mamiso("claim 'cor2.F < ywcc.F' Lambda=8..60 r=2 t=4 L=threshold --json")
    assert (outcome.status, outcome.json["verdict"], outcome.json["points"]) == (
        1,
        "fails",
        first - 7,
    )
    assert outcome.json["counterexample"] == {"Lambda": first, "r": 2, "t": 4, "L": 39}
    assert outcome.json["values"] == {name + ".F": F(name, first) for name in ("cor2", "ywcc")}


def test_points_where_a_scheme_does_not_apply_are_counted_apart(mamiso):
    found = claim("wcc.g = 2L", K=6, t="1..5", L=2)
    assert (bool(found), found.points, found.left_out, found.counterexample) == (True, 3, 2, None)
    assert pickle.loads(pickle.dumps(found)) == found
    assert "holds at all 3 points tried" in mamiso("claim 'wcc.g = 2L' K=6 t=1..5 L=2").words
    with pytest.raises(NotApplicable, match="No point is left.*L ≤ t"):
        claim("wcc.F < 1", K=4, t=1, L=3)


def test_what_is_left_out_runs_over_the_small_instances():
    assert claim("mn.g = t + 1").points == 23 * 24 // 2
    assert claim("npr.g <= Lambda", r=2).counterexample["Lambda"] == 3 + 1
    assert claim("mn(K=K/L, t=t/L, L=1).F = le.F", K=8).points == 7 + 3 + 1


@pytest.mark.parametrize(
    ("text", "given", "identical"),
    [
        ("le.F = ywcc(m=L).F", {"K": "2..8"}, True),
        ("mn.S = multiserver.S", {"K": "2..8"}, True),
        ("partition.g = L*(m + 1)", {"z": 1}, True),
        ("le.F = ywcc.F", {"K": "2..8"}, False),  # the best m has no closed form
        ("npr.F = multiserver.F*(t + 1)", {"K": "3", "t": 1, "L": 1}, False),
        ("mn.F = min(C(K, t), 10^9)", {"K": "2..8"}, False),
        ("le.F >= ywcc(m=L).F", {"K": "2..8"}, False),
    ],
)
def test_only_identical_forms_hold_for_all_parameters(mamiso, text, given, identical):
    found = claim(text, **given)
    assert found.verdict == "holds"
    assert (found.identical and not found.fixed.keys() & {"K", "t"}) == identical
    words = " ".join(f"{name}={value}" for name, value in given.items())
    assert ("for all parameters" in mamiso(f"claim '{text}' {words}").words) == identical


def test_estimates_never_decide_a_tie():
    found = claim("mn.F + 1 > mn.F", K="10,10^7", t="K/2")
    assert (found.verdict, found.points, found.undecided, bool(found)) == ("undecided", 1, 1, False)
    assert "by estimates" in claim("log2(mn.F) < K", K=5).notes[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("mn.F", "a comparison is needed"),
        ("mn > 1", "a scheme and a quantity"),
        ("mn.F > x", "Unknown"),
        ("ywcc.F > partition.F + m", "needs a value for m"),
    ],
)
def test_a_claim_that_cannot_be_read(text, cause):
    with pytest.raises(InputError, match=cause):
        claim(text, K=4)
