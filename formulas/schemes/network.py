"""What the schemes on a network (Λ, r, t) share."""

from ..algebra.interface import Algebra, Value


def stacked(A: Algebra, Lambda: Value, r: Value, t: Value, pi: Value) -> tuple[Value, Value]:
    """F and Z of π copies of the user-retrieve array U."""
    rows = A.binomial(Lambda, t)
    return pi * rows, pi * (rows - A.binomial(Lambda - r, t))
