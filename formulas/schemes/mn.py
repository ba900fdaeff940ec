"""The Maddah-Ali–Niesen scheme: the multi-server scheme with one antenna."""

from .common import published
from .multiserver import formula

SCHEME = published(
    name="mn",
    label="MN",
    source="Theorem 5 at r = 1, L = 1",
    description="The single-antenna Maddah-Ali–Niesen scheme.",
    conditions=["L == 1", "t + 1 <= K"],
    formula=formula,
)
