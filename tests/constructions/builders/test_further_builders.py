"""The balanced arrays, and the published schemes that Table I leaves out."""

import sys
from math import comb, gcd

import numpy as np
import pytest

from mamiso.base.errors import TooLarge
from mamiso.compare import construct, crosscheck
from mamiso.constructions import check
from mamiso.constructions.builders import BUILDERS, balancing
from mamiso.constructions.builders.groups import in_turn
from mamiso.constructions.builders.template import Template

TABLE_2 = {
    (6, 2, 2, 5): (14, 105),
    (7, 2, 2, 7): (18, 63),
    (7, 2, 3, 5): (20, 70),
    (8, 3, 2, 19): (55, 308),
    (9, 2, 3, 10): (31, 2604),
    (13, 2, 5, 16): (66, 28314),
}


def network(values):
    return dict(zip(("Lambda", "r", "t", "L"), values))


@pytest.mark.parametrize("values", TABLE_2)
def test_balanced3_at_table_2s_networks(values):
    Lambda, r, t, L = values
    report = check(BUILDERS["balanced3"](**network(values)), L)
    assert report.valid and report.regular and (report.g, report.F) == TABLE_2[values]
    assert report.F * gcd(report.g, comb(t + r, r)) == report.g * comb(Lambda, t)


@pytest.mark.parametrize("values", list(TABLE_2)[:5])
@pytest.mark.parametrize("scheme", ["balanced1", "balanced3", "balanced5"])
def test_table_2s_networks_agree_with_the_formulas(scheme, values):
    decode = values[0] < 8
    [found] = crosscheck(scheme, decode=decode, **network(values))
    assert found.agrees and found.decoded is (decode or None)


@pytest.mark.parametrize(
    ("scheme", "given", "g", "F"),
    [
        ("cyclic", {"K": 100, "t": 3, "L": 7}, 10, 1000),
        ("cyclic", {"K": 20, "t": 4, "L": 6}, 10, 50),
        ("npr2", {"K": 33, "t": 3, "L": 7}, 10, 33),
        ("npr2", {"K": 28, "t": 4, "L": 8}, 12, 7),
        ("le", {"K": 20, "t": 8, "L": 4}, 12, 10),
        ("mkr", {"Lambda": 7, "r": 2, "t": 3, "L": 1}, 10, 35),
    ],
)
def test_published_schemes(scheme, given, g, F):
    report = check(BUILDERS[scheme](**given), given["L"])
    assert (report.valid, report.regular, report.g, report.F) == (True, True, g, F)


def test_the_edges_are_counted_as_they_are_made():
    selection = (7, 3, 1, 3, {1: 2, 2: 0, 3: 1})
    assert balancing.edges(*selection) == balancing._cells(Template(*selection), 35).size


def test_a_large_flow_is_refused_before_it_is_built(monkeypatch):
    monkeypatch.setattr(balancing, "Template", None)
    with pytest.raises(TooLarge, match="edges. The limit is 20000000"):
        construct("balanced3", Lambda=18, r=2, t=7, L="threshold + 1", max_cells="2*10^9")


def test_no_symbol_serves_a_single_user_twice():
    """Several items of the class r are taken, which the flow would gladly give to one user."""
    for L in (9, 10, 12, 14):
        assert check(BUILDERS["balanced3"](Lambda=7, r=2, t=1, L=L), L).valid


def test_wide_masks_make_keys_that_do_not_collide():
    keys = []

    def watch(frame, event, function):
        if event == "c_call" and function.__name__ == "setdefault" and not keys:
            keys.append(function.__self__)

    sys.setprofile(watch)
    try:
        BUILDERS["subsets"](n=130, a=1, b=1, c=0, L=1)
    finally:
        sys.setprofile(None)
    assert len(set(map(hash, keys[0]))) == comb(130, 2)


def test_groups_take_no_step_of_their_own(monkeypatch):
    one, where, calls = BUILDERS["mn"](K=3, t=1, L=1), np.where, []
    monkeypatch.setattr(np, "where", lambda *parts: calls.append(1) or where(*parts))
    cells = in_turn(one, 1000).cells
    assert len(calls) < 10
    assert cells[:, -3:].tolist() == [[0, 2998, 2999], [2998, 0, 3000], [2999, 3000, 0]]
