"""The scheme of Lampiris and Elia: YWCC at m = L."""

from ..algebra.interface import Algebra, Value, Values
from ..parameters import USERS
from ..scheme import BuiltIn, Origin
from .ywcc import grouped


def formula(A: Algebra, *, K: Value, t: Value, L: Value) -> Values:
    return t + L, *grouped(A, K, t, L)


SCHEME = BuiltIn(
    name="le",
    label="LE",
    origin=Origin.PUBLISHED,
    source="Lampiris and Elia, arXiv 1802.03389",
    description="Reaches the bound on g, with the users in groups of L.",
    parameters=USERS,
    conditions=["t + L <= K", "L | K", "L | t"],
    formula=formula,
)
