from dataclasses import replace

import pytest

from mamiso import evaluate
from mamiso.formulas.result import faults


@pytest.mark.parametrize(
    ("change", "found"),
    [
        ({}, []),
        ({"S": 5}, ["count"]),
        ({"t_users": 3}, ["memory"]),
        ({"g": 4, "S": 3}, ["bound"]),
        ({"Z": 7}, ["range", "count", "memory"]),
    ],
)
def test_each_fault_is_found_alone(change, found):
    assert list(faults(replace(evaluate("mn", K=4, t=2), **change))) == found
