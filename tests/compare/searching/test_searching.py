import csv
import io
import random
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import comb

import pytest

from mamiso import Scheme
from mamiso.base import deadlines
from mamiso.compare import search
from mamiso.compare.searching import lower_bounds
from mamiso.formulas import NotApplicable, evaluate, registry
from mamiso.formulas.algebra.exact import Exact

FURTHER = {"balanced1", "balanced3", "balanced5", "cyclic", "npr2", "le", "mkr", "paired"}


@cache
def every_design(K, most_L):
    return list(_designs(K, most_L))


def front_of(designs):
    points = {(x.g, x.F) for x in designs}
    front = {p for p in points if not any(q != p and q[0] >= p[0] and q[1] <= p[1] for q in points)}
    return {(x.scheme, x.g, x.F) for x in designs if (x.g, x.F) in front}


def _designs(K, most_L):
    """By trying every value of every parameter."""
    for L in range(1, most_L + 1):
        trials = []
        for t in range(1, K):
            at = {"K": K, "t": t}
            trials += [
                (name, at) for name in ["npr", "wcc", "mn", "multiserver", "cyclic", "npr2", "le"]
            ]
            trials += [("ywcc", at | {"m": m}) for m in range(1, L + 1)]
        for Lambda, r, t in product(range(1, K + 1), repeat=3):
            if comb(Lambda, r) == K and r + t <= Lambda:
                at = {"Lambda": Lambda, "r": r, "t": t}
                trials += [
                    (name, at) for name in ("thm3", "thm4", "pr", "balanced3", "mkr", "paired")
                ]
                for name, n in product(("thm5", "balanced5"), range(1, Lambda + 1)):
                    trials.append((name, at | {"Lambda_prime": n}))
                for b in range(r):
                    classes = min(r, Lambda - t - r + b) - b + 1
                    trials.append(("thm2", at | {"b": b}))
                    for counts in product(range(L + 1), repeat=classes):
                        if sum(counts) <= L:
                            chosen = at | {"b": b, "counts": counts}
                            trials += [("thm1", chosen), ("balanced1", chosen)]
        for name, at in trials:
            with suppress(NotApplicable):
                yield evaluate(name, **at, L=L)


@pytest.mark.parametrize("K", [6, 10, 15, 20])
@pytest.mark.parametrize("schemes", [(), [x.name for x in registry.BUILT_IN if not x.is_family]])
def test_search_equals_enumeration(K, schemes):
    designs = [x for x in every_design(K, 3) if schemes or x.scheme not in FURTHER]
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
        L, F = ("{}..{}".format(*ends) for ends in (L, F))
        found = search(K=K, L=L, F=F, memory_ratio=f"..{memory}", schemes=schemes)
        listed = [(x.g, x.F) for x in found.results]
        assert found.complete and listed == sorted(listed, reverse=True)
        assert {(x.scheme, x.g, x.F) for x in found.results} == front_of(within)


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
    assert outcome.status == 0 and f"{limit} excludes them all:" in outcome.words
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


@pytest.mark.parametrize("name", "gFZS")
def test_a_limit_on_a_value_is_on_that_value_and_keeps_its_ends(name):
    designs = [x for x in every_design(10, 3) if x.scheme not in FURTHER]
    for end in sorted({getattr(x, name) for x in designs})[:12]:
        for limit, low, high in ((f"{end}..", end, 10**9), (f"..{end}", 0, end), (end, end, end)):
            found = search(K=10, L="..3", **{name: limit}).results
            within = [x for x in designs if low <= getattr(x, name) <= high]
            assert {(x.scheme, x.g, x.F) for x in found} == front_of(within)


def test_each_design_has_the_least_L_that_it_needs():
    results = search(Lambda=8, r=3, t=2, L="..9", F="..300").results
    assert {"thm1", "thm5"} <= {x.scheme for x in results}
    for x in results:
        with suppress(NotApplicable):
            fewer = evaluate(x.scheme, **x.parameters | {"L": x.L - 1})
            assert (fewer.g, fewer.F) != (x.g, x.F)


def test_no_design_passes_the_bound_that_prunes_networks():
    on_networks = [x for K in (10, 20) for x in every_design(K, 3) if "r" in x.parameters]
    slack = [x.L * x.system.network.gain_per_antenna(Exact()) - x.g for x in on_networks]
    assert min(slack) == 0


def test_lower_bounds_lie_below_the_values():
    compared = 0
    for name, t in product(("npr", "ywcc", "multiserver", "le"), (30, 1500, 2970)):
        x = evaluate(name, K=3000, t=t, L=2)
        g, *bounds = lower_bounds.at_least(registry.find(name), x.parameters)
        assert g == x.g and all(low <= value for low, value in zip(bounds, (x.F, x.Z, x.S)))
        compared += bounds[0] < x.F
    assert compared >= 4


def test_a_limit_on_K_narrows_the_networks():
    found = search(Lambda="..10000", K=36, L=2, time_limit=600)
    assert found.complete and found.results == search(Lambda="..36", K=36, L=2).results
    assert {x.parameters["r"] for x in search(Lambda=9, K="36..84", L=1, g="..8").results} <= {
        2,
        3,
        6,
        7,
    }


def test_a_decimal_is_read_as_eval_reads_it():
    for limits in ({"Lambda": 9}, {"Lambda": 9, "r": 2}, {"K": "..40"}):
        found = search(**limits, L=2, memory_ratio="0.5833")
        assert {x.memory_ratio for x in found.results} == {Fraction(7, 12)}
        assert "is taken as 7/12" in found.notes[0]
    assert search(Lambda=9, r=2, L=10, memory_ratio=0.6).results[0].parameters["t"] == 3


def test_fewer_antennas_are_pointed_to(mamiso):
    assert "L=..4 gives g = 10 at F = 5" in mamiso("search K=10 t=8 L=4").words
    assert "L=..4 gives g = 10 at F = 5" in mamiso("search K=10 t=8 L=4 --format csv").err
    assert search(K=10, t=8, L="..4").results[0].F == 5
    assert not search(K=10, t=8, L=2).notes


def test_a_scheme_left_out_is_pointed_to(mamiso):
    line = "search K=100 t=3 L=7"
    assert "cyclic, which was not asked for, adds" in mamiso(line).out
    assert mamiso(f"{line} --format json").json[0]["F"] == 1617000
    assert mamiso(f"{line} --schemes all --format json").json[0]["F"] == 1000
    assert "--schemes" not in mamiso(f"{line} --schemes all").out


def test_what_a_search_shows(mamiso):
    line = "search K=36 L=..4 M/N=..1/2 F=..100"
    first = next(csv.DictReader(io.StringIO(mamiso(f"{line} --format csv").out)))
    assert [first[name] for name in ("g", "F", "Z", "S", "complete")] == [
        "16",
        "84",
        "28",
        "126",
        "yes",
    ]
    assert " 16 84 36 1/3 ≈ 0.3333 ywcc K=36 t=12 L=4 m=4 " in mamiso(line).words
    assert "K=36 L=..4 M/N=..1/2 F=..100" in mamiso(f"{line} --format markdown").out


def test_a_users_scheme_is_not_skipped_on_a_bounds_word():
    liar = Scheme(name="liar", parameters=["K", "t", "L"], formula=lambda A, K, t, L: (99, 9, t, 1))
    found = search(K=6, L=1, g="50..", schemes=liar).results
    assert [x.g for x in found] == [99] * 5 and "No array has" in found[0].notes[0]


def test_t_counts_users_unless_the_limits_speak_of_networks():
    assert {x.t_users for x in search(K=15, t=9, L=2, schemes="thm2").results} == {9}
    [x] = search(K=15, t=9, L=2, F=15, g=6, schemes="thm2").results
    assert (x.parameters["Lambda"], x.parameters["t"]) == (6, 2)


def test_both_r_and_its_complement_are_tried():
    assert search(Lambda="..9", K=36, r=7, L=1).results[0].parameters["r"] == 7


def test_a_dependent_limit_on_L_is_rounded_inward():
    found = search(Lambda=9, r=1, t=2, L="Lambda/4..Lambda/2", schemes="multiserver")
    assert {x.L for x in found.results} == {3, 4}


def test_an_incomplete_list_is_marked_in_every_row(mamiso):
    rows = mamiso("search K=1002 L=1 F=..2000 --format json").json
    assert rows and not any(row["complete"] for row in rows)


def test_a_higher_g_from_fewer_antennas_is_named():
    [note] = search(K=100, t=3, L=7).notes
    assert "g = 9 at F = 1455300, by ywcc K=100 t=3 L=6" in note


def test_the_time_limit_stops_a_formula_midway(monkeypatch):
    terms = []

    def slow(A, *, K, t, L):
        for n in range(10**5):
            A.spend(10)
            terms.append(n)
        return 1, K, t, K * (K - t)

    # Time passes only inside the formula.
    monkeypatch.setattr(deadlines.time, "monotonic", lambda: len(terms))
    scheme = Scheme(name="slow", parameters=["K", "t", "L"], formula=slow)
    assert not search(K=2, L=1, schemes=scheme, time_limit=500).complete
    assert len(terms) < 1000


def never_beaten(*names):
    """A scheme whose g and F are both L, so that a search lists it wherever it is tried."""
    return Scheme(name="tie", parameters=[*names, "L"], formula=lambda A, L, **_: (L, L, 0, 1))


def random_limit(rng, least, most, *, closed=False):
    """Its text, and its two ends."""
    low, high = sorted(rng.choices(range(least, most + 1), k=2))
    limits = [(f"{low}..{high}", low, high), (f"..{high}", 0, high), (high, high, high)]
    return rng.choice(limits if closed else [*limits, (f"{low}..", low, 10**9)])


def systems_up_to(most):
    """Each network with so many nodes, by listing the users who read one of t nodes."""
    for Lambda in range(2, most + 1):
        for r in range(1, Lambda):
            users = list(combinations(range(Lambda), r))
            for t in range(1, Lambda - r + 1):
                readers = sum(user[0] < t for user in users)
                yield {"Lambda": Lambda, "r": r, "t": t, "K": len(users), "readers": readers}


def test_a_search_tries_every_system_within_its_limits_and_no_other():
    rng, networks, listed = random.Random(1), list(systems_up_to(10)), 0
    users = [{"K": K, "t": t, "readers": t} for K in range(2, 11) for t in range(1, K)]
    schemes = {True: never_beaten("Lambda", "r", "t"), False: never_beaten("K", "t")}
    for _ in range(200):
        ends = {"Lambda": (2, 7), "K": (2, 22), "r": (1, 5), "t": (1, 5), "groups": (1, 3)}
        limits = {x: random_limit(rng, *ends[x]) for x in ends if rng.random() < 0.4}
        size = rng.choice(["Lambda", "K"])
        limits[size] = random_limit(rng, 2, 7 if size == "Lambda" else 10, closed=True)
        limits["L"] = random_limit(rng, 1, 3, closed=True)
        if rng.random() < 0.4:
            low, high = sorted(Fraction(x, 6) for x in rng.sample(range(7), 2))
            limits["M/N"] = f"{low}..{high}", low, high
        on_nodes, of_networks = rng.random() < 0.5, limits.keys() & {"Lambda", "r"}
        within = set()
        systems = networks if on_nodes or of_networks else users
        for x, L, n in product(systems, (1, 2, 3), [1] if on_nodes else range(1, 36)):
            if x["K"] % n or x["readers"] % n:
                continue
            values = x | {"L": L, "groups": n, "M/N": Fraction(x["readers"], x["K"])}
            values["t"] = x["t" if of_networks else "readers"]
            bounds = {"groups": (1, 1, 1)} | limits
            if all(low <= values[name] <= high for name, (_, low, high) in bounds.items()):
                within.add((x["K"], x["readers"], L, n, x.get("Lambda"), x.get("r")))
        typed = {name: text for name, (text, *_) in limits.items()}
        found = search(schemes=schemes[on_nodes], **typed)
        rows = [
            (x.K, x.t_users, x.L, x.system.groups, *map(x.parameters.get, ["Lambda", "r"]))
            for x in found.results
        ]
        assert found.complete and sorted(rows) == sorted(within), (on_nodes, typed)
        listed += bool(rows)
    assert listed > 80


@pytest.mark.parametrize("limits", [{"K": 6, "t": 3}, {"Lambda": 4, "r": 2, "t": 1}])
def test_without_a_limit_L_goes_up_to_the_users_of_a_group_or_of_a_network(limits):
    found = search(schemes=never_beaten("K", "t"), groups=3, **limits).results
    assert [x.L for x in found] == ([2, 1] if "K" in limits else [6, 5, 4, 3, 2, 1])
