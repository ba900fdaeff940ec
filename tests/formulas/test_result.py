import pytest

from mamiso.formulas.result import faults

MN = {"K": 4, "L": 1, "t_users": 2, "g": 3, "F": 6, "Z": 3, "S": 4}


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
    assert list(faults(**MN | change)) == found
