"""The scheme of Lampiris and Elia: YWCC at m = L."""

from .common import Algebra, Value, Values, published
from .ywcc import grouped


def formula(A: Algebra, *, K: Value, t: Value, L: Value) -> Values:
    return t + L, *grouped(A, K, t, L)


SCHEME = published(
    name="le",
    label="LE",
    source="Lampiris and Elia, arXiv 1802.03389",
    description="Reaches the bound on g, with the users in groups of L.",
    conditions=["t + L <= K", "L | K", "L | t"],
    formula=formula,
)
