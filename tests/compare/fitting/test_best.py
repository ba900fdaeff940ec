import csv
import io
import pickle
import random
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import product
from math import ceil, comb

import numpy as np
import pytest
from families import TOP, Family

from mamiso import InputError, NotApplicable, best, check, decode, evaluate, load_scheme
from mamiso.compare.fitting import chart

MOST_L = 4
ENDS = [(1, Fraction(0), 1, Fraction(1), 1), (1, Fraction(1), 1, Fraction(0), 1)]
"""An array is written here as (K, M/N, L, time, F). These are the two of one cell."""


def trials(K, L):
    """Every value of every parameter of the built-in schemes, with K users and L antennas."""
    for t in range(1, K):
        for name in ("npr", "wcc", "mn", "multiserver", "cyclic", "npr2", "le"):
            yield name, {"K": K, "t": t}
        yield from (("ywcc", {"K": K, "t": t, "m": m}) for m in range(1, L + 1))
    for Lambda, r, t in product(range(1, K + 1), repeat=3):
        if comb(Lambda, r) == K and r + t <= Lambda:
            at = {"Lambda": Lambda, "r": r, "t": t}
            yield from ((x, at) for x in ("thm3", "thm4", "pr", "balanced3", "mkr", "paired"))
            for name, n in product(("thm5", "balanced5"), range(1, Lambda + 1)):
                yield name, at | {"Lambda_prime": n}
            for b in range(r):
                yield "thm2", at | {"b": b}
                for counts in product(range(L + 1), repeat=min(r, Lambda - t - r + b) - b + 1):
                    if sum(counts) <= L:
                        yield from ((x, at | {"b": b, "counts": counts}) for x in KNAPSACKS)
    for m, q, z in product(range(1, K + 1), repeat=3):
        if L * q * (m + 1) == K:
            yield "partition", {"m": m, "q": q, "z": z}
        if L * comb(m, z) * q**z == K:
            yield "orthogonal", {"m": m, "q": q, "s": z}
        if L * comb(m, q) == K and z < m:
            yield from (("subsets", {"n": m, "a": q, "b": z, "c": c}) for c in range(q + 1))


KNAPSACKS = ("thm1", "balanced1")


@cache
def built_in_arrays(K):
    found = set()
    for L in range(1, MOST_L + 1):
        for name, at in trials(K, L):
            with suppress(NotApplicable):
                x = evaluate(name, **at, L=L)
                found.add((name, (x.K, x.memory_ratio, L, Fraction(x.S, x.F), x.F)))
    return found


def known(K, without=""):
    return {x for K0 in range(2, 2 * K + 1) for name, x in built_in_arrays(K0) if name != without}


def plain_front(arrays, K, ratio, L, most_F, sharing=True):
    """The times and F that no other beats, from every array and every pair."""
    fitted = {
        (share, ceil(K / (L // L0 * K0)) * time, F)
        for K0, share, L0, time, F in [*arrays, *ENDS]
        if K0 <= 2 * K and L0 <= L and most_F >= F
    }
    points = {(time, F) for share, time, F in fitted if share <= ratio}
    below, above = ([x for x in fitted if side * (x[0] - ratio) > 0] for side in (-1, 1))
    for (m, slow, F), (n, fast, G) in product(below, above) if sharing else ():
        if most_F >= F + G:
            points.add((slow + (fast - slow) * (ratio - m) / (n - m), F + G))
    front = []
    for time, F in sorted(points):
        if not front or front[-1][1] > F:
            front.append((time, F))
    return front


def points(found):
    return [(design.delivery_time, design.F) for design in found]


def test_best_equals_a_plain_enumeration():
    rng = random.Random(1)
    for _ in range(30):
        K, L, sharing = rng.randint(1, 7), rng.randint(1, MOST_L), rng.random() < 0.7
        ratio = Fraction(rng.randint(0, N := rng.choice([K, 2 * K, 7, 100])), N)
        most_F = rng.choice([1, 2, 6, 20, 60, 200] + [10**9] * (K < 5 or not sharing))
        limit = {"F": most_F} if most_F < 10**9 else {}
        found = best(K=K, memory_ratio=ratio, L=L, sharing=sharing, **limit)
        expected = plain_front(known(K), K, ratio, L, most_F, sharing)
        assert found.complete and points(found) == expected, (K, ratio, L, most_F, sharing)


@pytest.mark.parametrize("name", ["thm1", "thm5", "ywcc", "wcc", "le", "partition", "subsets"])
def test_each_scheme_alone_is_tried_everywhere(name):
    """Among all schemes, one that is skipped by mistake may hide behind another that ties."""
    arrays = {x for K in range(2, 15) for each, x in built_in_arrays(K) if each == name}
    for L, most_F in [(1, 30), (3, 12), (4, 300)]:
        found = best(K=7, memory_ratio="0..1..1/9", L=L, F=most_F, schemes=name, sharing=False)
        fronts = [plain_front(arrays, 7, Fraction(n, 9), L, most_F, False) for n in range(10)]
        assert points(found) == [front[0] for front in fronts]


@pytest.mark.parametrize("seed", [0, 3, 6, 8, 12, 14])
def test_a_users_family_is_fitted_like_any_other(saved, seed):
    family = Family(seed)
    arrays = [(x.K, x.memory_ratio, x.L, Fraction(x.S, x.F), x.F) for x in family.members]
    scheme, K = load_scheme(saved(family.text)), TOP // 2
    for ratio, L in product([Fraction(1, 5), Fraction(1, 2), Fraction(3, 4)], (1, 3)):
        found = best(K=K, memory_ratio=ratio, L=L, F=100, schemes=scheme)
        possible = [x for x in arrays if is_possible(x, K, L)]
        assert points(found) == plain_front(possible, K, ratio, L, 100), (family, ratio, L)


def least_time(K, ratio, L):
    """The best mix of two kinds of rows, with any numbers of stars."""
    times = [Fraction(K - t, min(t + L, K)) for t in range(K + 1)]
    return min(
        times[a] + (times[b] - times[a]) * (K * ratio - a) / (b - a)
        for a, b in product(range(K + 1), repeat=2)
        if a <= K * ratio <= b and a < b
    )


def is_possible(array, K, L):
    K0, share, L0, time, _ = array
    turns = ceil(K / (L // L0 * K0)) if L0 <= L else 1
    return time >= least_time(K0, share, L0) and turns * time >= least_time(K, share, L)


@pytest.mark.parametrize(
    ("K", "ratio", "L", "most_F"),
    [(7, "1/3", 2, 30), (10, "1/4", 3, 20), (9, "0", 2, 5), (5, "0.9", 2, 5), (11, "0.55", 1, 25)],
)
def test_each_design_is_an_array_that_does_what_it_says(K, ratio, L, most_F):
    for design in best(K=K, memory_ratio=ratio, L=L, F=most_F):
        assert design.delivery_time >= design.least_time == least_time(K, Fraction(ratio), L)
        assert design.uncoded_time == K * (1 - Fraction(ratio)) / L
        results = [evaluate(x.scheme, **x.parameters) for x in design.parts]
        pairs = list(zip(design.parts, results))
        assert sum(x.share for x in design.parts) == 1
        assert design.F == sum(x.F for x in results) <= most_F
        assert all(x.K * part.repeat * part.groups - part.dummy_users == K for part, x in pairs)
        assert all(x.L * part.repeat <= L for part, x in pairs)
        assert design.delivery_time == sum(p.share * p.groups * x.delivery_time for p, x in pairs)
        cells = design.array()
        report = check(cells, L=L)
        assert report.valid and cells.shape == (design.equal_F, K)
        assert Fraction(report.Z, report.F) == design.memory_ratio <= Fraction(ratio)
        assert design.least_time <= Fraction(report.S, report.F) <= design.delivery_time
        assert set(np.unique(cells)) - {0} == set(range(1, report.S + 1))
        if not any(part.dummy_users for part in design.parts):
            assert Fraction(report.S, report.F) == design.delivery_time
        assert report.F > 100 or decode(cells, L=L)


def test_those_designs_are_of_every_kind():
    designs = [*best(K=7, memory_ratio="1/3", L=2, F=30), *best(K=10, t=2.5, L=3, F=20)]
    parts = [part for design in designs for part in design.parts]
    assert {len(design.parts) for design in designs} == {1, 2}
    assert all(any(x) for x in zip(*((x.repeat - 1, x.groups - 1, x.dummy_users) for x in parts)))


def test_verdicts_equal_a_plain_enumeration():
    seen = set()
    for name, at in [
        ("ywcc", {"K": 6, "t": "1..4", "L": "1..2"}),
        ("wcc", {"K": 7, "t": "2..5", "L": 2}),
        ("cyclic", {"K": "5,7", "t": "1..2", "L": "2..3"}),
        ("multiserver", {"K": 5, "t": "1..3", "L": 2}),
        ("npr", {"K": 5, "t": "2..3", "L": "2..3"}),
    ]:
        found = best(name, **at)
        for row in found:
            x = row.result
            front = plain_front(known(x.K, name), x.K, x.memory_ratio, x.L, x.F)
            as_fast = [point for point in front if point[0] <= x.delivery_time]
            expected = "tied" if as_fast == [(x.delivery_time, x.F)] else "beaten"
            assert row.verdict == (expected if as_fast else "new"), x
            assert points([row.rival]) == (as_fast[-1:] or front[:1]) and not row.needs_own_caches
            seen.add(row.verdict)
        assert found.complete
    assert seen == {"beaten", "tied", "new"}


def test_a_rival_that_needs_caches_of_its_own_is_marked(mamiso):
    line = "best cor2 Lambda=6 r=2 t=2 L=5"
    [same] = mamiso(f"{line} --schemes thm1 --format json").json
    assert (same["verdict"], same["needs_own_caches"]) == ("tied", False)
    [other] = mamiso(f"{line} --schemes ywcc --format json").json
    assert other["needs_own_caches"] and other["rival"]["F"] <= other["F"] == 105
    assert "cache of its own" in mamiso(f"{line} --schemes ywcc").words
    assert "†" not in mamiso(f"{line} --schemes thm1").out


def test_impossible_values_get_no_verdict_and_are_no_rival(saved, mine):
    fast = mine.replace('S = "(K - t) *', 'S = "(K - t) / (K - t) *').replace('g = "t + L"\n', "")
    scheme = load_scheme(saved(fast))
    found = best(scheme, K=6, t=1, L=1)
    assert found[0].verdict == "undecided" and "No array has the values" in found.notes[-1]
    found = best(K=6, memory_ratio="1/6", L=1, schemes=scheme)
    assert found[0].delivery_time >= found[0].least_time and "left out" in found.notes[-1]


@pytest.mark.parametrize("words", ["K=300 M/N=0.2 L=8", "K=300 L=8", "mn K=300 t=2 L=1"])
def test_a_search_that_is_cut_short_says_so_in_every_format(mamiso, words):
    line = f"best {words} --time-limit 0.001 --format"
    for form in ("table", "markdown", "latex"):
        assert "incomplete" in (text := mamiso(f"{line} {form}").words)
        assert "fastest known" not in text and " new " not in text.split("New means")[0]
    rows = mamiso(f"{line} json").json
    assert not any(row["complete"] for row in rows)
    assert {row.get("verdict", "undecided") for row in rows} == {"undecided"}
    assert {x["complete"] for x in csv.DictReader(io.StringIO(mamiso(f"{line} csv").out))} == {"no"}


def test_the_recipe_and_the_records_describe_the_same_design(mamiso):
    line = "best K=23 M/N=0.2 L=5 F=..9 --no-sharing"
    first = mamiso(f"{line} --format json").json[0]
    [part] = first["parts"]
    assert (part["repeat"], part["groups"], part["dummy_users"]) == (5, 1, 2)
    assert evaluate(part["scheme"], **part["parameters"]).F == first["F"] == 5
    text = mamiso(line).words
    assert "takes 2, at F = 5. Deliver every file by mn K=5 t=1 L=1, with each column used" in text
    assert "5 times and 2 dummy users. Uncoded delivery takes 3.68, which is 1.84 times" in text
    row = next(csv.DictReader(io.StringIO(mamiso(f"{line} --format csv").out)))
    assert (row["eval_1"], row["dummy_users_1"], row["eval_2"]) == ("mn K=5 t=1 L=1", "2", "")


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("K=4 M/N=1/2 L=1", "meets the bound"),
        ("K=4 M/N=1 L=1", "Cache every file at every user."),
        ("K=10 M/N=0 L=4", "takes 2.5, which is faster"),
        ("K=10 M/N=0 L=4", "this design is 20% above it"),
        ("K=4 M/N=1/2 L=9", "Uncoded delivery takes 0.5 too."),
        ("K=2 M/N=1/2 L=9", "It needs only 1 of the antennas."),
        ("K=4 M/N=0.3 L=1 --no-sharing F=4", "It needs only M/N = 1/4."),
        ("K=4 M/N=3/8 L=1 F=10", "Packets of one size need an array of 24 rows."),
        ("K=12 M/N=1/3 L=1 F=3", "with 4 groups served in turn"),
        ("K=8 M=1 N=4 L=1 F=3", "K different demands"),
    ],
)
def test_what_the_recipe_says(mamiso, words, said):
    assert said in mamiso(f"best {words}").words


def test_the_terminal_shows_a_few_designs_from_the_fastest_to_the_smallest(mamiso):
    line = "best K=14 M/N=0.15 L=1 F=..400"
    every = [str(row["F"]) for row in mamiso(f"{line} --format json").json]

    def shown(text):
        table = text.split("dummies\n")[1].split("\n\n")[0].splitlines()[1:]
        return [row.split()[1] for row in table if row.split()[1].isdecimal()]

    few = shown(mamiso(line).out)
    assert shown(mamiso(f"{line} --full").out) == every
    assert 3 < len(few) <= 6 < len(every) and (few[0], few[-1]) == (every[0], "1")


@pytest.mark.parametrize("ending", ["csv", "json", "md", "tex"])
def test_verify_accepts_and_decodes_the_array(mamiso, ending):
    found = mamiso(f"best K=5 M/N=0.3 L=2 F=..12 --array a.{ending} --format json").json[0]
    checked = mamiso(f"verify a.{ending} L=2 --decode --format json")
    assert len(found["parts"]) == 2 and checked.status == 0
    assert (checked.json["K"], checked.json["F"]) == (5, found["equal_F"])


@pytest.mark.parametrize(
    ("ratios", "expected"),
    [
        ("0.1,1/3,0.1", ["1/10", "1/3"]),
        ("1/4..3/4..1/4", ["1/4", "1/2", "3/4"]),
        ("0.95..", ["19/20", "24/25", "49/50", "1"]),
        ("..1/K", ["1/5"]),
        ("..1/2..1/4", ["0", "1/4", "1/2"]),
    ],
)
def test_any_ratio_is_taken_as_typed(ratios, expected):
    found = best(K=5, memory_ratio=ratios, L=2, F=10)
    assert sorted({x.memory_limit for x in found}) == list(map(Fraction, expected))


def test_the_plots_show_the_designs_the_bound_and_uncoded_delivery(mamiso, tmp_path):
    curve, front = best(K=6, L=2, F=12), best(K=6, memory_ratio="1/4", L=2, F=12)
    ratios = [x.memory_limit for x in curve]
    assert {Fraction(t, 6) for t in range(7)} < set(ratios) and len(ratios) > 50
    [[panel]] = chart.of_best(curve)
    assert panel.curves[0].points == [(x.memory_limit, x.delivery_time) for x in curve]
    assert panel.curves[-1].points == [(x, 3 * (1 - x)) for x in ratios]
    assert panel.guide.points == [(x, least_time(6, x, 2)) for x in ratios]
    [[panel]] = chart.of_best(front)
    drawn = {each.label: each.points for each in panel.curves}
    for count, label in enumerate(["one array", "memory sharing"], 1):
        assert set(drawn[label]) == {(x.F, x.delivery_time) for x in front if len(x.parts) == count}
    assert drawn["best known"][-1] == (12, front[0].delivery_time) and panel.log_x
    for F, time in drawn["best known"]:  # no step promises a time before some design has it
        assert time >= min(x.delivery_time for x in front if x.F <= F)
    assert mamiso("best K=6 L=2 F=12 --plot a.svg").status == 0
    assert (tmp_path / "a.svg").exists() and front.plot().axes[0].get_xscale() == "log"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("K=1001 M/N=0.5 L=1", "K ≤ 1,000"),
        ("K=1000 M/N=0.5 L=21", "K²·L"),
        ("mn K=1001 t=1", "K ≤ 1,000"),
        ("K=5 M/N=1.5 L=1", "from 0 to 1"),
        ("K=5 M/N=0.5", "needs a value for L"),
        ("K=..5 M/N=0.5 L=1", "one value of K."),
        ("K=5 M/N=0.5 L=1 F=2..9", "upper limit"),
        ("K=5 M/N=0.5 L=1,2", "one value of L"),
        ("K=5 M/N=0.5 L=3/2", "whole number"),
        ("K=5 M/N=0.5 L=0", "whole number from 1"),
        ("K=5 M/N=1/L L=2", "no other parameter"),
        ("K=5 M/N=0..1..1/5000 L=1", "1,000 values"),
        ("Lambda=5 r=2 t=1 L=1", "no Lambda"),
        ("K=5 L=1 --array a.csv", "one value of M/N"),
        ("K=5 M/N=0.5 L=1 --array a.txt", "ends in"),
        ("K=5 M/N=1 L=1 --array a.csv", "nothing is sent"),
        ("K=9 M/N=0.31 L=1 --array a.csv --max-cells 10", "cells"),
        ("K=6 M/N=1/2 L=2 --array a.csv --with examples/mine.toml --schemes mine", "construction"),
        ("mn K=5 t=1 F=9", "its own F"),
        ("mn K=5 t=1 --plot a.png", "for a system"),
        ("mn K=5 t=1 --schemes mn", "no other scheme"),
        ("mn K=5 t=1 L=2", "L = 1"),
        ("K=5 L=1 --points examples/table2.csv", "Name the scheme"),
    ],
)
def test_bad_input(refused, tmp_path, words, cause):
    refused(f"best {words}", cause)
    assert not list(tmp_path.glob("a.*"))


def test_details_of_the_answer(mamiso):
    found = best(K=7, memory_ratio="1/3", L=3, F=30)
    [[panel]] = chart.of_best(found)
    assert [F for F, _ in panel.guide.points] == [x.F for x in found][:0:-1] + [found[0].F, 30]
    assert panel.title.endswith("F ≤ 30")
    assert "1 of 1 new" in repr(best("mn", K=5, t=1, schemes="npr"))
    assert "F₁" not in mamiso("best mn K=5 t=1").out
    shown = mamiso("best K=4 L=1 F=6 M/N=0..1..1/20").out
    assert all(f"\n{n / 10:g} " in shown.replace("\n  ", "\n") for n in range(11))
    uses = mamiso("best K=4 M/N=3/8 L=3 --json").json[0]["parts"]
    assert sorted(x["repeat"] * x["parameters"]["L"] for x in uses) == [2, 3]
    assert "of the antennas" not in mamiso("best K=4 M/N=3/8 L=3").words


def test_a_verdict_says_what_it_leaves_out(mamiso, saved, mine):
    path = saved(mine.replace('name = "mine"', 'name = "cyclic"'))
    for words in ("cyclic K=5 t=1 L=2", "K=5 t=1 L=2"):
        assert "not the built-in cyclic" in mamiso(f"best {words} --with {path}").words
    assert "not the built-in" not in (text := mamiso("best K=7 M/N=1/4 L=1 F=4").words)
    assert "only dummy users" in text and "only dummy" in mamiso("best mn K=4 t=1").words


def test_results_pickle_and_display():
    for found in (best(K=5, memory_ratio=0.3, L=2, F=12), best("mn", K=5, t=[1, 2])):
        assert pickle.loads(pickle.dumps(found)) == found and len(repr(found)) < 300
        assert "mamiso knows" in found._repr_markdown_()
    with pytest.raises(InputError, match="True or False"):
        best(K=5, L=2, sharing="no")


def test_other_commands_point_to_best(mamiso):
    assert "mamiso best" in mamiso("search K=50 M/N=0.15 L=4").err
    assert "mamiso best" in mamiso("search K=10 M/N=3/20 L=4").words
    assert "mamiso best" not in mamiso("search K=10 M/N=1/2 L=4 F=..1").words
    assert "among these rows" in (text := mamiso("compare K=8 t=2 L=2").words)
    assert "mamiso best" in text and "best" not in mamiso("compare K=8 t=2 L=2 --format latex").out
