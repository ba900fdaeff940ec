"""The classic arrays whose rows are vectors of residues mod q, with columns repeated L times."""

from collections.abc import Iterator
from fractions import Fraction
from math import inf

from .common import Algebra, Value, Values, published_family
from .divisors import divisors


def formula(A: Algebra, *, m: Value, q: Value, z: Value, L: Value) -> Values:
    c, rows = A.part("c", A.floor(A.div(q - 1, q - z))), A.power(q, m)
    return L * c * (m + 1), c * rows, c * z * A.power(q, m - 1), (q - z) * rows


def members(K: int, most_F: float | Fraction) -> Iterator[tuple[dict[str, int], int]]:
    for q in divisors(K)[1:-1]:
        for z in range(1, q) if most_F == inf or q ** (K // q - 1) <= most_F else ():
            yield {"m": K // q - 1, "q": q, "z": z}, z * K // q


SCHEME = published_family(
    name="partition",
    label="Partition",
    source="Yan, Cheng, Tang and Chen at z = 1 and z = q − 1; Cheng, Jiang, Yan and Tang between",
    description="F is exponential in m. From memory of the literature, and backed by an array.",
    parameters=("m", "q", "z", "L"),
    choices={"z": "1..q - 1"},
    conditions=["q >= 2"],
    K="L*q*(m + 1)",
    memory_ratio="z/q",
    formula=formula,
    members=members,
)
