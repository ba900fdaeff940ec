"""The checker."""

import io
import math
import random
from fractions import Fraction

import numpy as np
import pytest
import sympy

from mamiso.compare import construct
from mamiso.constructions import check, checker, decode, read_array
from mamiso.formulas import InputError

EXAMPLE = [[0, 0, 1, 1], [0, 2, 0, 2], [2, 0, 2, 0], [1, 1, 0, 0]]


def by_definition(rows, L):
    """Definition 1, word for word."""
    K, S = len(rows[0]), max(map(max, rows))
    broken, least = set(), 1
    if len({sum(row[k] == 0 for row in rows) for k in range(K)}) > 1:
        broken.add("C1")
    for s in range(1, S + 1):
        cells = [(f, k) for f, row in enumerate(rows) for k in range(K) if row[k] == s]
        columns = {k for _, k in cells}
        broken |= {"C2"} if not cells else {"C3"} if len(columns) < len(cells) else set()
        least = max([least, *(sum(rows[f][k] > 0 for k in columns) for f, _ in cells)])
    return broken | ({"C4"} if least > L else set()) | (set() if S else {"C2"}), least


def test_the_checker_equals_the_definition():
    rng = random.Random(4)
    for _ in range(400):
        F, K, L = rng.randint(1, 6), rng.choice([1, 2, 3, 5, 70, 140]), rng.randint(1, 4)
        S, density = rng.choice([1, 3, F * K // 2 + 1]), rng.random()
        rows = [[rng.randint(1, S) * (rng.random() < density) for _ in range(K)] for _ in range(F)]
        report = check(rows, L)
        assert ({v.condition for v in report.violations}, report.least_L) == by_definition(rows, L)
        for violation in report.violations:
            values = [rows[f - 1][k - 1] for f, k in violation.cells]
            if violation.condition == "C3":
                assert len(values) > 1 and set(values) == {violation.symbol}
            if violation.condition == "C4":
                assert len(values) == report.least_L and all(values)


def test_an_irregular_array():
    report = check([[0, 1, 2], [1, 0, 3], [2, 4, 0]])
    assert (report.valid, report.regular, report.g, report.gap) == (
        True,
        False,
        Fraction(3, 2),
        0.5,
    )


def test_breaches_are_placed_in_an_array_of_many_blocks():
    Q = construct("mn", K=18, t=7).cells.copy()  # its columns are counted four at a time
    first, second = np.flatnonzero(Q[:, 13])[[5, -1]].tolist()
    Q[second, 13] = Q[first, 13]
    breach = next(each for each in check(Q).violations if each.condition == "C3")
    assert breach.cells == [(first + 1, 14), (second + 1, 14)] and "column 14," in breach.message


def test_uneven_stars_name_the_odd_column():
    report = check([[0, 1, 0], [0, 2, 3], [1, 0, 0]])
    [breach] = report.violations
    assert breach.message == "Column 2 has 1 star, but column 1 has 2."
    assert (breach.cells, report.Z, report.bound, report.gap) == ([(3, 2)], None, None, None)


def test_a_missing_symbol_is_named():
    assert check([[0, 3], [1, 0]]).violations[0][:2] == ("C2", 2)


def test_the_bound_stops_at_K():
    assert [check(EXAMPLE, L).bound for L in (1, 2, 5)] == [3, 4, 4]


@pytest.mark.parametrize(
    "array", [np.array(EXAMPLE, float), np.array(EXAMPLE, np.uint8), sympy.Matrix(EXAMPLE)]
)
def test_other_kinds_of_table(array):
    assert check(array) == check(EXAMPLE)


def test_what_construct_and_read_array_return():
    assert check(construct("cor2", Lambda=6, r=2, t=2, L=5)).F == 105
    [breach] = check(read_array(io.StringIO("* 70 70\n70 * 9\n9 9 *")), 1).violations
    assert breach.symbol in (9, 70) and f"symbol {breach.symbol}," in breach.message


@pytest.mark.parametrize("L", [2, 2.0, "2", np.int64(2), np.float32(2), sympy.Integer(2)])
def test_L_of_any_kind(L):
    assert type(check(EXAMPLE, L).L) is int and check(EXAMPLE, L).L == 2


@pytest.mark.parametrize(
    "L", [2.5, math.nan, math.inf, -1, 0, True, "two", [2], sympy.Symbol("L"), Fraction(5, 2)]
)
def test_L_must_count_antennas(L):
    for function in (check, decode):
        with pytest.raises(InputError, match="L must be a whole number of at least 1"):
            function(EXAMPLE, L)


@pytest.mark.parametrize(
    "array",
    [None, "Q.csv", [], [1, 2], [[0, 1], [1]], [[0, 1.5]], [[0, -1]], [["x", 1]], [[0, 10**30]]],
)
def test_what_is_no_array(array):
    with pytest.raises(InputError):
        check(array)


def written(star, one, two, rows=EXAMPLE):
    return [[(star, one, two)[cell] for cell in row] for row in rows]


@pytest.mark.parametrize(
    "cells",
    [
        ("*", (1, 2), (2, 1)),
        ("*", 0, 1),
        (None, 1, 0),
        (None, -1, 10**5000),
        ("*", "a", "b"),
        ("*", 7, frozenset({1, 2})),
        ("*", sympy.Symbol("s"), Fraction(1, 2)),
        (0, (1, 2), 5),
    ],
    ids=range(8),
)
def test_symbols_of_any_kind(cells):
    rows = written(*cells)
    for array in (rows, tuple(map(tuple, rows)), np.array(rows, object)):
        assert check(array) == check(EXAMPLE)
        assert decode(array, 2) and not decode(array, 1)
        assert check(array, 1).violations[0].symbol == cells[2]


def test_a_breach_shows_the_symbol_as_it_was_given():
    assert check([["*", (1, 2)], [(1, 2), "*"]]).valid
    rows = written("*", (1, 2), (3, 4))
    assert "symbol (3, 4), row 3" in check(rows, 1).violations[0].message
    assert check(rows, 1, name=sum).violations[0].symbol == 7
    assert check(np.array(written("*", 5, 0)), 1).violations[0].symbol == "0"


@pytest.mark.parametrize(
    ("array", "cause"),
    [
        ([["*", (1, 2)], ["*"]], "row 2 has 1"),
        (written("*", [1, 2], [1, 3]), "Row 1 .* not hashable"),
        (written("*", 1, {1, 3}), "Row 2 .* not hashable"),
        (written("*", 1, math.nan), "NaN is not a symbol"),
        (written("*", 1, "1"), "one symbol or two"),
        (written("0", "1", "2"), "for each star"),
        (written("x", 0, 1), "for each star"),
        (written(-1, 0, 1), "for each star"),
        (written(-1, 0, (1, 2)), "for each star"),
        (written(math.nan, 0, 1), "for each star"),
        (written((0, 0), (1, 2), (1, 3)), "for each star"),
        (["*1", "1*"], "for each star"),
        ([{"*", 1}, {1, "*"}], "for each star"),
        ([[]], "for each star"),
    ],
)
def test_rows_that_could_be_misread_are_refused(array, cause):
    for function in (check, decode):
        with pytest.raises(InputError, match=cause):
            function(array, 1)


def test_a_pattern_of_stars_is_no_delivery_array():
    with pytest.raises(InputError, match="pattern of stars"):
        check(construct("mn", K=3, t=1, array="retrieve"))


def test_a_report_is_true_only_if_valid_and_says_so_briefly():
    assert check(EXAMPLE, 2) and not check(EXAMPLE, 1)
    assert repr(check(EXAMPLE, 1)) == "Report(breaks C4: L = 1, g = 4, K = 4, F = 4, Z = 2, S = 2)"
    crowded = check(np.ones((5000, 2), int))
    assert "4988 more" in repr(crowded.violations) and len(repr(crowded.violations)) < 300


def test_repeated_columns_are_checked_as_the_definition_says():
    rng = random.Random(3)
    for _ in range(200):
        K, times, L = rng.randint(1, 4), rng.randint(1, 3), rng.randint(1, 6)
        repeats = [times * rng.randint(1, 3) for _ in range(K)]
        rows = [[1, *(rng.randint(0, 3) for _ in range(K - 1))], *([0] * K for _ in range(2))]
        rows += [[rng.randint(0, 3) for _ in range(K)] for _ in range(2)]
        rows = np.repeat(rows, repeats, axis=1).tolist()
        report = check(rows, L)
        assert ({x.condition for x in report.violations}, report.least_L) == by_definition(rows, L)


def test_repeated_columns_are_looked_at_once(monkeypatch):
    by_masks, widths = checker._heaviest_by_masks, []
    monkeypatch.setattr(
        checker, "_heaviest_by_masks", lambda x, S: widths.append(len(x)) or by_masks(x, S)
    )
    assert check(np.repeat([[0, 1], [1, 0]], 5000, axis=1)).least_L == 5000 and widths == [2]
