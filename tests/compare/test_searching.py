from contextlib import suppress
from fractions import Fraction
from itertools import product
from math import comb

import pytest

from mamiso.compare import search
from mamiso.formulas import NotApplicable, evaluate


def every_design(K, most_L):
    """By trying every value of every parameter."""
    for L in range(1, most_L + 1):
        trials = []
        for t in range(1, K):
            at = {"K": K, "t": t}
            trials += [(name, at) for name in ("npr", "wcc", "mn", "multiserver")]
            trials += [("ywcc", at | {"m": m}) for m in range(1, L + 1)]
        for Lambda, r, t in product(range(1, K + 1), repeat=3):
            if comb(Lambda, r) == K and r + t <= Lambda:
                at = {"Lambda": Lambda, "r": r, "t": t}
                trials += [(name, at) for name in ("thm3", "thm4", "pr")]
                trials += [("thm5", at | {"Lambda_prime": n}) for n in range(1, Lambda + 1)]
                for b in range(r):
                    classes = min(r, Lambda - t - r + b) - b + 1
                    trials.append(("thm2", at | {"b": b}))
                    for counts in product(range(L + 1), repeat=classes):
                        if sum(counts) <= L:
                            trials.append(("thm1", at | {"b": b, "counts": counts}))
        for name, at in trials:
            with suppress(NotApplicable):
                yield evaluate(name, **at, L=L)


@pytest.mark.parametrize("K", [6, 10, 15, 20])
def test_search_equals_enumeration(K):
    designs = list(every_design(K, 3))
    for memory, L, F in product(
        ("1/3", "3/5", "4/5", "1"), ((1, 3), (2, 2)), ((1, 10**9), (30, 200))
    ):
        within = [
            x
            for x in designs
            if Fraction(x.Z, x.F) <= Fraction(memory)
            and L[0] <= x.L <= L[1]
            and F[0] <= x.F <= F[1]
        ]
        points = {(x.g, x.F) for x in within}
        front = {
            p for p in points if not any(q != p and q[0] >= p[0] and q[1] <= p[1] for q in points)
        }
        found = search(K=K, L="{}..{}".format(*L), F="{}..{}".format(*F), **{"M/N": f"..{memory}"})
        listed = [(x.g, x.F) for x in found.results]
        assert found.complete and listed == sorted(listed, reverse=True)
        expected = {(x.scheme, x.g, x.F) for x in within if (x.g, x.F) in front}
        assert {(x.scheme, x.g, x.F) for x in found.results} == expected


def test_each_row_is_reproduced_by_its_words(mamiso):
    rows = mamiso("search Lambda=8 r=3 t=2 L=9 --format json").json
    assert "thm1 Lambda=8 r=3 t=2 L=9 b=0 counts=0,3,0,0" in [row["eval"] for row in rows]
    for row in rows + mamiso("search K=..21 L=..3 M/N=0.5..0.6 --format json").json:
        assert mamiso(f"eval {row['eval']} --format json").json.items() <= row.items()


def test_L_may_be_the_threshold():
    found = search(Lambda=6, r=2, t=2, L="threshold").results
    assert found == search(Lambda=6, r=2, t=2, L=5).results
    assert {x.parameters["Lambda"] for x in search(K=15, L="..threshold", F="..9").results} <= {
        6,
        15,
    }


def test_a_range_of_K_is_the_front_of_its_fronts():
    limits = {"L": "..3", "M/N": "..2/3"}
    points = {(x.g, x.F) for K in range(2, 22) for x in search(K=K, **limits).results}
    front = {p for p in points if not any(q != p and q[0] >= p[0] and q[1] <= p[1] for q in points)}
    assert {(x.g, x.F) for x in search(K="..21", **limits).results} == front


@pytest.mark.parametrize(
    ("words", "limit"),
    [
        ("K=36 L=..4 M/N=..1/2 F=..5", "F ≤ 5"),
        ("K=36 L=2 M/N=1/7", "M/N = 1/7"),
        ("K=37 r=2 L=2", "r = 2"),
    ],
)
def test_no_match_names_the_limit(mamiso, words, limit):
    outcome = mamiso(f"search {words}")
    assert outcome.status == 0 and f"in the way is {limit}:" in outcome.words
    outcome = mamiso(f"search {words} --format json")
    assert outcome.json == [] and limit in outcome.err


def test_stopping_short_is_said(mamiso):
    assert "incomplete" in mamiso("search K=..5000 --time-limit 0.01").out
    assert (
        "incomplete" in mamiso("search K=1002 L=1 F=..2000").out
    )  # it has a network with r = 1001


def test_refusals(refused):
    refused("search L=2", "for K or for Lambda")
    refused("search K=10^30", "limit on K")
    refused("search K=3,4", "not a list")
    refused("search K=9 F=5..1", "empty")
