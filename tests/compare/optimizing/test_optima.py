import random
import signal
import subprocess
import sys
from itertools import combinations, permutations
from math import comb

import pytest

from mamiso import InputError, check, claim, construct, crosscheck, decode, evaluate, optimum, ratio
from mamiso.base import deadlines
from mamiso.compare.optimizing import optima, solver
from mamiso.constructions.builders import BUILDERS, images


def networks(most):
    for Lambda in range(2, most + 1):
        for r in range(1, Lambda):
            for t in range(1, Lambda - r + 1):
                for L in range(1, comb(Lambda - t, r) + 2):
                    yield {"Lambda": Lambda, "r": r, "t": t, "L": L}


def share_a_symbol(users, Lambda, t, L):
    """C4 as the paper states it: each user has a row that it lacks, and at most L of them do."""
    rows = list(map(set, combinations(range(1, Lambda + 1), t)))
    light = [T for T in rows if sum(T.isdisjoint(D) for D in users) <= L]
    return all(any(T.isdisjoint(D) for T in light) for D in users)


def by_enumeration(Lambda, r, t, L):
    every = list(combinations(range(1, Lambda + 1), r))
    sets = (users for g in range(len(every), 0, -1) for users in combinations(every, g))
    return len(next(users for users in sets if share_a_symbol(users, Lambda, t, L)))


@pytest.fixture(params=["from the best scheme", "from one user"])
def start(request, monkeypatch):
    """On small networks a scheme is often optimal, so the solver is also made to find it alone."""
    if request.param == "from one user":
        largest = solver.largest

        def alone(rows, K, L, known, *others):
            return largest(rows, K, L, solver.Largest(known.users[:1], K), *others)

        monkeypatch.setattr(solver, "largest", alone)


def test_against_every_set_of_users(start):
    for point in networks(5):
        found = optimum(**point)
        assert found.proved and found.g == found.upper == by_enumeration(**point), point
        assert len(set(map(tuple, found.users))) == found.g >= found.paper_g
        assert share_a_symbol(found.users, point["Lambda"], point["t"], point["L"])


def test_the_known_optima_at_one_node_and_at_one_antenna(start):
    for found in optimum(Lambda=7, r=1, t="1..5", L="1..Lambda - t"):
        assert found.proved and found.g == found.parameters["t"] + found.parameters["L"]
    for found in optimum(Lambda=6, r="1..4", t="1..Lambda - r", L=1):
        _, r, t, _ = found.parameters.values()
        assert found.proved and found.g == comb(t + r, r)


@pytest.mark.parametrize(
    "point", [(6, 2, 2, 2), (6, 3, 2, 2), (6, 3, 1, 4), (5, 2, 1, 3), (7, 3, 3, 3)]
)
def test_a_whole_array_reaches_g_on_the_placement(point):
    Lambda, r, t, L = point
    found = optimum(Lambda=Lambda, r=r, t=t, L=L)
    array = found.array()
    report = check(array, L)
    assert report.valid and report.regular and report.g == found.g
    users = list(map(set, combinations(range(Lambda), r)))
    placement = [[not D.isdisjoint(T) for D in users] for T in combinations(range(Lambda), t)]
    assert (array == 0).tolist() == placement * (report.F // len(placement))
    assert array.size > 5000 or decode(array, L)


def test_symmetries_are_counted_as_enumeration_does():
    for users in ([(0, 1)], [(0, 1), (2, 3)], [(0, 1), (1, 2), (2, 3), (3, 4), (0, 4)]):
        edges = set(map(frozenset, users))
        moved = ({frozenset(p[x] for x in D) for D in edges} for p in permutations(range(6)))
        assert images.symmetries(users, 6) == sum(each == edges for each in moved)


def test_the_file_of_an_array_is_one_that_verify_accepts(mamiso, refused, tmp_path):
    words = "optimum Lambda=7 r=3 t=3 L=3"
    refused(f"{words} --array big.csv --max-cells 1000", "cells")
    assert not (tmp_path / "big.csv").exists()
    found = mamiso(f"{words} --array best.json --format json").json
    assert (found["paper_g"], found["g"], found["proved"]) == (20, 31, True)
    report = mamiso("verify best.json L=3 --format json").json
    assert report["valid"] and report["g"] == 31


def test_an_array_is_called_optimal_only_where_it_meets_the_bound(mamiso):
    for scheme, g in (("thm1", 7), ("paired", 8)):
        mamiso(f"construct {scheme} Lambda=6 r=2 t=2 L=2 --out a.csv")
        found = mamiso("optimum a.csv L=2 --format json").json
        assert (found["g"], found["upper"], found["proved"]) == (g, 8, g == 8)
        words = mamiso("optimum a.csv L=2").words
        assert ("optimal for its placement" in words) == (g == 8)
        assert ("need not be reachable" in words) == (g == 7)


def test_an_invalid_array_has_no_g(mamiso):
    outcome = mamiso("optimum - L=1", "*,1,1\n1,*,2\n2,2,*\n")
    assert outcome.status == 1 and "not valid" in outcome.words and "optimal" not in outcome.words


def test_the_time_limit_gives_an_interval(mamiso):
    words = "optimum Lambda=10 r=3 t=3 L=4 --time-limit 0.05"
    found = mamiso(f"{words} --format json").json
    assert found["paper_g"] <= found["g"] < found["upper"] and not found["proved"]
    assert "optimal" not in mamiso(words).words


def test_a_false_answer_of_the_solver_is_caught(monkeypatch):
    monkeypatch.setattr(solver.load().CpSolver, "value", lambda *_: 1)
    with pytest.raises(RuntimeError, match="cannot share"):
        optimum(Lambda=6, r=3, t=2, L=2, time_limit=5)


@pytest.mark.parametrize(
    "words, cause",
    [
        ("Lambda=30 r=3 t=10 L=2", "The limit for the solver is 250,000"),
        ("Lambda=9000 r=1 t=8999 L=1", "Λ ≤ 100"),
        ("Lambda=5 r=2 t=1 L=2 --array a.npy", "ends in .csv"),
        ("K=9 t=2 L=2", "takes a network"),
        ("Lambda=5 r=2 t=2", "needs a value for L"),
        ("Lambda=5 r=2 t=4 L=1", "r + t ≤ Λ"),
        ("Lambda=5 r=2 t=1..2 L=2 --array a.csv", "not for a sweep"),
        ("Lambda=5 r=2 t=1 L=2 --no-header", "for the file of an array"),
        ("examples/example1.csv t=2", "only L="),
        ("examples/example1.csv L=1..2", "with one value"),
        ("examples/example1.csv --array a.csv", "for a network"),
        ("thm1 Lambda=5 r=2 t=1 L=2", "takes no scheme"),
    ],
)
def test_refusals(refused, words, cause):
    refused(f"optimum {words}", cause)


def test_without_the_solver_it_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools", None)
    with pytest.raises(InputError, match=r"pip install .*\[solver\]"):
        optimum(Lambda=5, r=2, t=1, L=2)


def test_a_solver_that_does_not_load_gives_the_true_cause(monkeypatch, refused):
    def broken(name):
        raise ImportError("undefined symbol: setLocalOptionValue")

    monkeypatch.setattr(solver, "import_module", broken)
    refused("optimum Lambda=5 r=2 t=1 L=2", "does not load. ImportError: undefined symbol")


def test_ctrl_c_while_the_solver_loads_is_no_failure_to_load(monkeypatch, mamiso):
    def interrupted(name):
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise ImportError("initialization failed") from None

    monkeypatch.setattr(solver, "import_module", interrupted)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        status, out, err = mamiso("optimum Lambda=5 r=2 t=1 L=2")
    finally:
        signal.signal(signal.SIGINT, previous)
    assert (status, out, err.strip()) == (130, "", "")


@pytest.mark.parametrize("flag", ["", "--out rows.json"])
def test_ctrl_c_in_a_sweep_shows_the_finished_rows(monkeypatch, mamiso, tmp_path, flag):
    solve = optima._on_network

    def interrupted(point, seconds):
        if point["t"] == 3:
            raise KeyboardInterrupt
        return solve(point, seconds)

    monkeypatch.setattr(optima, "_on_network", interrupted)
    outcome = mamiso(f"optimum Lambda=6 r=2 t=1..4 L=2 --format json {flag}")
    assert outcome.status == 130 and [row["g"] for row in outcome.json] == [4, 8]
    assert "interrupted after 2 of 4 points" in outcome.err
    assert not (tmp_path / "rows.json").exists()
    assert mamiso("optimum Lambda=6 r=2 t=3..4 L=2")[:2] == (130, "")


def test_a_file_is_read_with_the_flags_of_verify(mamiso, tmp_path):
    assert mamiso("optimum - --no-header --format json", "1,2\n*,*\n").json["proved"]
    (tmp_path / "L=1.csv").write_text("7,8,9\n5,0,1\n6,1,0\n")
    found = mamiso("optimum L=1.csv L = 1 --header --row-labels left --star 0 --format json").json
    assert (found["parameters"], found["g"]) == ({"K": 2, "F": 2, "L": 1}, 2)


def test_a_first_solution_is_no_proof(monkeypatch):
    solved, largest = solver._solved, solver.largest

    def hasty(model, **settings):
        return solved(model, **settings, stop_after_first_solution=True, cp_model_presolve=False)

    def alone(rows, K, L, known, *others):
        return largest(rows, K, L, solver.Largest(known.users[:1], K), *others)

    monkeypatch.setattr(solver, "_solved", hasty)
    monkeypatch.setattr(solver, "largest", alone)
    found = optimum(Lambda=7, r=3, t=3, L=3)
    assert 1 < found.g <= 31 <= found.upper and found.proved == (found.g == found.upper)


def test_the_bound_for_any_stars_against_every_set_of_users():
    rng = random.Random(5)
    for _ in range(40):
        K, L = rng.randint(3, 7), rng.randint(1, 2)
        rows = [set(rng.sample(range(K), rng.randint(1, K - 1))) for _ in range(rng.randint(2, 8))]
        sets = (set(users) for g in range(K, 0, -1) for users in combinations(range(K), g))
        best = next(
            users
            for users in sets
            if users <= set().union(*(row for row in rows if len(row & users) <= L))
        )
        array = [[(f, k) if k in row else "*" for k in range(K)] for f, row in enumerate(rows)]
        found = optimum(array, L=L)
        assert found.upper == len(found.users) == len(best), (rows, L)


def test_a_scheme_is_credited_only_if_it_reaches_g():
    assert optimum(Lambda=7, r=3, t=3, L=3).scheme is None
    for found in optimum(Lambda=7, r=2, t="1..5", L=2):
        assert evaluate(found.scheme, **found.parameters).g == found.g


def test_every_long_loop_sees_the_deadline():
    with deadlines.until(0):
        known = solver.Largest([0], 3)
        assert solver.largest([[0], [1], [2]], 3, 1, known) == known
        with pytest.raises(deadlines.OutOfTime):
            images.symmetries([(0, 1)], 5)
        with pytest.raises(deadlines.OutOfTime):
            BUILDERS["paired"](Lambda=6, r=2, t=2, L=2)


def test_an_array_that_is_not_built_in_time_is_refused():
    with pytest.raises(InputError, match="not built in time"):
        optimum(Lambda=6, r=3, t=2, L=2).array(time_limit=1e-9)


def test_the_symmetries_of_many_nodes_take_few_steps(monkeypatch):
    steps = iter(range(20_000))
    monkeypatch.setattr(deadlines, "check", lambda: next(steps))
    assert images.spread([(0,), (1,), (2,)], 100, 1, 1).images == comb(100, 3)


def test_nothing_else_loads_the_solver():
    program = """
import sys, mamiso, mamiso.cli
mamiso.optimum
for line in ("optimum --help", "construct paired Lambda=6 r=2 t=2 L=2", "search K=6 --schemes all"):
    assert mamiso.cli.run(line.split()) == 0
assert "ortools" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True, capture_output=True)


def test_paired_arrays_decode_and_beat_theorem_1():
    assert crosscheck("paired", Lambda="4..7", r=2, t="1..Lambda - 3", L=2, decode=True)
    report = check(construct("paired", Lambda=9, r=2, t=5, L=2).cells, 2)
    assert (report.valid, report.g, report.F) == (True, 24, 252)
    assert claim("paired.g > thm1.g", Lambda="5..12", r=2, t="2..Lambda - 3", L=2)
    for t in (2, 3, 4):
        point = {"Lambda": 7, "r": 2, "t": t, "L": 2}
        assert optimum(**point).upper == evaluate("paired", **point).g
    assert ratio("paired.g", grow="t", Lambda="t+3", r=2, L=2, claim="~ t^2/2").verdict == "holds"
