"""The classic arrays on the a-sets and b-sets of n points, with each column repeated L times."""

from collections.abc import Iterator
from fractions import Fraction
from math import comb

from .. import networks
from .common import Algebra, Value, Values, published_family


def formula(A: Algebra, *, n: Value, a: Value, b: Value, c: Value, L: Value) -> Values:
    C, d = A.binomial, A.part("d", a + b - 2 * c)
    x, y, F = A.part("x", C(n - d, c)), A.part("y", C(d, a - c)), C(n, b)
    return L * A.max(x, y), F, F - C(a, c) * C(n - a, b - c), C(n, d) * A.min(x, y)


def members(K: int, most_F: float | Fraction) -> Iterator[tuple[dict[str, int], int]]:
    for n, a in sorted(networks.with_users(K)):
        side = networks.longest_side(n, most_F)  # F is C(n, b)
        for b in (b for b in range(1, n) if min(b, n - b) <= side):
            for c in range(max(0, a + b - n), min(a, b) + 1):
                if a + b > 2 * c:
                    yield {"n": n, "a": a, "b": b, "c": c}, K - comb(b, c) * comb(n - b, a - c)


SCHEME = published_family(
    name="subsets",
    label="Subsets",
    source="Yan, Tang, Chen and Cheng, from strong edge colouring",
    description="Includes MN and MKR. From memory of the literature, and backed by an array.",
    parameters=("n", "a", "b", "c", "L"),
    choices={"a": "1..n - 1", "b": "1..n - 1", "c": "max(0, a + b - n)..min(a, b)"},
    conditions=["a + b - 2*c >= 1"],
    K="L*binomial(n, a)",
    memory_ratio="1 - binomial(b, c)*binomial(n - b, a - c)/binomial(n, a)",
    formula=formula,
    members=members,
)
