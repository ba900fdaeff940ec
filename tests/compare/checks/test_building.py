"""`construct`, as a library has it."""

import io
import pickle

import numpy as np
import pytest

from mamiso.compare import construct, crosscheck
from mamiso.constructions import check, decode, read_array
from mamiso.formulas import InputError, Scheme, register


@pytest.mark.parametrize("limit", ["10^9", 1e9, np.int64(90), 90])
def test_max_cells_of_any_kind(limit):
    assert construct("mn", K=np.int64(6), t=2.0, max_cells=limit).cells.shape == (15, 6)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"max_cells": 89}, "90 cells"),
        ({"max_cells": 0}, "max_cells"),
        ({"max_cells": "many"}, "max_cells"),
        ({"array": ["Q"]}, "delivery, placement or retrieve"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(InputError, match=cause):
        construct("mn", K=6, t=2, **options)


def test_placement_and_retrieve_have_their_own_sizes():
    given = {"Lambda": 6, "r": 2, "t": 2, "L": 5}
    assert construct("cor2", array="placement", max_cells=90, **given).cells.shape == (15, 6)
    with pytest.raises(InputError, match="225 cells"):
        construct("cor2", array="retrieve", max_cells=224, **given)
    stars = construct("mn", K=3, t=1, array="placement").cells
    assert stars.tolist() == np.eye(3, dtype=bool).tolist()


def test_a_users_scheme_does_not_get_our_builder():
    def formula(A, *, K, t, L):
        return 1, K, t, K * (K - t)

    mine = Scheme(name="cyclic", parameters=["K", "t", "L"], formula=formula)
    with pytest.raises(InputError, match="no construction"):
        construct(mine, K=6, t=2, L=2)
    register(mine)
    for function in (construct, crosscheck):
        with pytest.raises(InputError, match="no construction"):
            list(function("cyclic", K=6, t=2, L=2))


@pytest.mark.parametrize("scheme", ["thm1", "npr", "ywcc", "cyclic", "balanced3"])
def test_a_construction_pickles_with_its_labels(scheme):
    built = construct(scheme, Lambda=5, r=1, t=1, L=2)
    again = pickle.loads(pickle.dumps(built))
    assert (again.result, again.cells.tolist()) == (built.result, built.cells.tolist())
    assert again._repr_markdown_() == built._repr_markdown_()


def test_results_are_brief_and_pickle():
    built = construct("mn", K=12, t=5)
    assert repr(built) == "Construction(mn(K = 12, t = 5, L = 1): delivery array, 792 × 12)"
    read = read_array(io.StringIO("* (1,2)\n(1,2) *"))
    assert repr(read) == "ReadArray(F = 2, K = 2, S = 1, notes: 1)"
    assert pickle.loads(pickle.dumps(read)).written(1) == "(1,2)"
    for result in (check(read), decode(read, 1)):
        assert pickle.loads(pickle.dumps(result)) == result


def test_no_limit_passes_32_bits():
    with pytest.raises(InputError, match=r"The limit is 2147483647\.$"):
        construct("mn", K=40, t=20, max_cells="10^15")
