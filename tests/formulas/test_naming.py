"""Every command reads a scheme's name, and its settings, in the same way."""

import pytest

from mamiso import audit, construct, crosscheck, evaluate, ratio, search, symbolic
from mamiso.compare import compare


@pytest.mark.parametrize("name", ["Coro 2", "Corollary~2", "TH.3", "theorem 3", "cor2"])
def test_a_name_works_everywhere(name):
    point = {"Lambda": 6, "r": 2, "t": 2, "L": 5}
    assert evaluate(name, **point).F == 105
    [row, _] = next(iter(compare(f"{name}, multi-server", **point))).rows
    assert row.result.F == 105
    assert ratio(f"{name}.F", grow="Lambda", r=2, t=2, L="threshold").samples[0].ratio == 105


def test_settings_work_everywhere():
    point, name = {"K": 8, "t": 2, "L": 2}, "ywcc(m=1)"
    F = 4 * 28  # at its best m, which is 2, F is 4
    assert evaluate(name, **point).F == symbolic(name, **point).F == F
    assert len(construct(name, **point).cells) == F
    assert [check.counted["F"] for check in crosscheck(name, **point)] == [F]
    assert audit(name, **point).points == 1
    assert [x.F for x in search(schemes=name, **point).results] == [F]
    rows = compare("ywcc(m=1),ywcc(m = L) mn(L=1), ywcc(m=1)", **point).records()
    assert [row["F"] for row in rows] == [F, 4, 28]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("eval ywcc(m=1) K=8 t=2 L=2 m=2", "given twice"),
        ("compare K=8 t=2 L=2 --schemes ywcc(m=1..2)", "one value"),
        ("compare K=8 t=2 L=2 --schemes ywcc(K=4)", "No scheme takes K="),
        ("compare K=8 t=2 L=2 --schemes ywcc(m=r)", "needs r"),
        ("compare K=8 t=2 L=2 --schemes ywcc(m=1", "Unknown scheme"),
    ],
)
def test_bad_settings(refused, line, cause):
    refused(line, cause)
