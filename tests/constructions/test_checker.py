"""The checker."""

import random
from fractions import Fraction

from mamiso.constructions import check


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
