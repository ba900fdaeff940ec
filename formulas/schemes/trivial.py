"""One user and one packet, which is sent if z = 0, and cached if z = 1."""

from ..algebra.interface import Algebra, Value, Values
from ..scheme import BuiltIn, Origin


def formula(A: Algebra, *, z: Value, L: Value) -> Values:
    return 1, 1, z, 1 - z


SCHEME = BuiltIn(
    name="trivial",
    label="trivial",
    origin=Origin.PUBLISHED,
    source="the two ends of memory sharing",
    description="One user and one packet, which is sent if z = 0, and cached if z = 1.",
    parameters=("z", "L"),
    choices={"z": "0..1"},
    K="1",
    memory_ratio="z",
    fixed={"L": "1"},
    formula=formula,
)
