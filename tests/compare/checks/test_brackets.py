"""A scheme's brackets mean the same in a claim as in a ratio."""

from fractions import Fraction

import pytest

from mamiso import InputError, claim, evaluate, ratio

HALF, ON_NODES = {"memory_ratio": "1/2"}, {"r": 2, "t": 2, "L": "threshold"}


@pytest.mark.parametrize(
    ("side", "given", "meant"),
    [
        ("mn(K=2*K)", HALF, {"K": 16, "t": 8}),
        ("mn(K=2*K)", {"t": "K/2"}, {"K": 16, "t": 8}),
        ("mn(K=2*K)", {"t": 4}, {"K": 16, "t": 4}),
        ("mn(K=2*K, t=t + 1)", HALF, {"K": 16, "t": 5}),
        ("mn(K=2*K, M/N=1/4)", {"t": 1}, {"K": 16, "t": 4}),
        ("mn(M/N=1/4)", HALF, {"K": 8, "t": 2}),
        ("npr(K=2*K)", {"t": "K/2", "L": "t/2"}, {"K": 16, "t": 8, "L": 4}),
        ("ywcc(L=2*L)", {**HALF, "L": 2, "m": "L"}, {"K": 8, "t": 4, "L": 4, "m": 4}),
        ("ywcc(L=2*L, m=L)", {**HALF, "L": 2}, {"K": 8, "t": 4, "L": 4, "m": 4}),
        ("ywcc(m=m + 1)", {**HALF, "L": 2, "m": 1}, {"K": 8, "t": 4, "L": 2, "m": 2}),
        ("mn(K=K/L, t=t/L, L=1)", {**HALF, "L": 2}, {"K": 4, "t": 2}),
        ("cor2(t=t + 1)", ON_NODES, {"Lambda": 8, **ON_NODES, "t": 3}),
        ("cor2(t=3, L=threshold)", {**ON_NODES, "L": 1}, {"Lambda": 8, **ON_NODES, "t": 3}),
    ],
)
def test_both_commands_evaluate_what_is_meant(side, given, meant):
    size, F = next(iter(meant)), evaluate(side.partition("(")[0], **meant).F
    assert claim(f"{side}.F = {F}", **given, **{size: 8})
    samples = ratio(f"{side}.F", grow=size, **given).samples
    assert [each.ratio for each in samples if each.x == 8] == [F]


def test_a_proof_keeps_the_shared_memory_ratio():
    assert claim("mn(K=2*K).F <= mn.F^2", **HALF, prove=True).verdict == "fails"
    found = claim("mn(K=2*K).g = K + 1", **HALF, prove=True)
    assert found.proof.proved and "keeps the shared M/N" in found.notes[0]
    found = claim("mn(K=2*K).g = K + 1", K="4,8", t="K/2")
    assert found and not found.identical and "t = K/2 is taken at its own K" in found.notes[0]
    assert claim("mn(K=2*K).M/N = M/N", K=6, memory_ratio="1/6..5/6").points == 5


def test_the_t_of_users_does_not_move_the_threshold():
    found = claim("npr(K=12, t=3).L < 0", Lambda=6, **ON_NODES)
    assert found.values["npr(K=12, t=3).L"] == 5


@pytest.mark.parametrize(
    ("text", "given", "cause"),
    [
        ("mn(t=1, M/N=1/2).F > 0", {"K": 4}, "not both"),
        ("mkr(Lambda=9).F > 0", {"Lambda": 6, "r": 2, "memory_ratio": Fraction(3, 5)}, "own t"),
    ],
)
def test_refusals(text, given, cause):
    with pytest.raises(InputError, match=cause):
        claim(text, **given)
