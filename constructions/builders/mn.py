"""The Maddah-Ali–Niesen scheme: the multi-server scheme with one antenna."""

from . import multiserver
from .stacking import Built


def build(*, K: int, t: int, L: int) -> Built:
    return multiserver.build(K=K, t=t, L=1)
