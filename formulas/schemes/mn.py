"""The Maddah-Ali–Niesen scheme: the multi-server scheme with one antenna."""

from ..parameters import USERS
from ..scheme import BuiltIn, Origin
from .multiserver import formula

SCHEME = BuiltIn(
    name="mn",
    label="MN",
    origin=Origin.PUBLISHED,
    source="Theorem 5 at r = 1, L = 1",
    description="The single-antenna Maddah-Ali–Niesen scheme.",
    parameters=USERS,
    conditions=["L == 1", "t + 1 <= K"],
    formula=formula,
)
