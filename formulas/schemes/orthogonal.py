"""The classic arrays whose rows form an orthogonal array, with each column repeated L times."""

from collections.abc import Iterator
from fractions import Fraction

from .. import networks
from .common import Algebra, Value, Values, published_family
from .divisors import divisors


def formula(A: Algebra, *, m: Value, q: Value, s: Value, L: Value) -> Values:
    F, differences = A.power(q, m - 1), A.power(q - 1, s)
    Z = A.power(q, m - 1 - s) * (A.power(q, s) - differences)
    return L * A.binomial(m, s), F, Z, F * differences


def members(K: int, most_F: float | Fraction) -> Iterator[tuple[dict[str, int], int]]:
    for q in divisors(K)[1:]:
        s = 1
        while K % q**s == 0:
            places = K // q**s
            for m in (m for m, size in networks.with_users(places) if size == s):
                yield {"m": m, "q": q, "s": s}, places * (q**s - (q - 1) ** s)
            s += 1


SCHEME = published_family(
    name="orthogonal",
    label="Orthogonal",
    source="of the kind in Cheng, Wang, Zhong and Wang, arXiv 1908.05865",
    description="Low F at a high M/N. From memory of the literature, and backed by an array.",
    parameters=("m", "q", "s", "L"),
    choices={"s": "1..m - 1"},
    conditions=["q >= 2"],
    K="L*binomial(m, s)*q^s",
    memory_ratio="1 - (q - 1)^s/q^s",
    formula=formula,
    members=members,
)
