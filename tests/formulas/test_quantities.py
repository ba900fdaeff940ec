"""Every quantity has one value, wherever it is shown and by whichever name it is asked for."""

import csv
import io
from fractions import Fraction
from math import log10

import pytest

from mamiso import evaluate, ratio
from mamiso.compare import compare
from mamiso.formulas.quantities import QUANTITIES, Kind

# MKR on 6 nodes, counted by hand: a user for each pair of nodes, and a row for each pair too.
POINT = {"Lambda": 6, "r": 2, "t": 2, "L": 1}
WORDS = "mkr Lambda=6 r=2 t=2"
COUNTED = {"g": 6, "K": 15, "L": 1, "F": 15, "Z": 9, "S": 15, "t_users": 9, "bound": 10, "gap": 4}
COUNTED |= {"placement_bound": 6}
COUNTED |= {"memory_ratio": Fraction(3, 5), "node_memory_ratio": Fraction(1, 3), "delivery_time": 1}
COUNTED |= {f"log10_{name}": round(log10(COUNTED[name]), 6) for name in "FZS"}
NAMES = [(name, word) for name in COUNTED for word in (name, *QUANTITIES[name].others)]


def test_every_quantity_is_tested():
    assert {*COUNTED, "caches", "complete"} == QUANTITIES.keys()


def first_row(outcome):
    return next(csv.DictReader(io.StringIO(outcome.out)))


@pytest.mark.parametrize("name", COUNTED)
def test_in_results_records_json_and_csv(mamiso, name):
    assert getattr(evaluate("mkr", **POINT), name) == COUNTED[name]
    assert compare("mkr", **POINT).records()[0][name] == COUNTED[name]
    if QUANTITIES[name].kind is not Kind.LOGARITHM:
        assert Fraction(mamiso(f"eval {WORDS} --format json").json[name]) == COUNTED[name]
        for command in (
            f"eval {WORDS}",
            f"compare L=1 --schemes {WORDS}",
            f"search --schemes {WORDS}",
        ):
            assert first_row(mamiso(f"{command} --format csv"))[name] == str(COUNTED[name])


@pytest.mark.parametrize(("name", "word"), NAMES)
def test_as_a_column_and_an_axis(mamiso, name, word):
    row = first_row(mamiso(f"eval {WORDS} --columns {word} --format csv"))
    assert Fraction(*row.values()) == Fraction(str(COUNTED[name]))
    [axes] = compare("mkr", **POINT | {"Lambda": [6, 7]}).plot(x="Lambda", y=word).axes
    assert axes.lines[-1].get_ydata()[0] == pytest.approx(float(COUNTED[name]))


@pytest.mark.parametrize(
    ("name", "word"), [pair for pair in NAMES if pair[1] not in ("S/F", "Z/F")]
)
def test_in_a_ratio(name, word):
    found = ratio(f"mkr.{word}", grow="Lambda", r=2, t=2)
    [value] = (sample.ratio for sample in found.samples if sample.x == 6)
    assert abs(float(value) - COUNTED[name]) < 1e-6
