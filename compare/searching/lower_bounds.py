"""Lower bounds that rule a design out before its million digits are computed."""

from __future__ import annotations

from math import log2
from typing import cast

from ...base.errors import TooLarge
from ...formulas.algebra.exact import Exact
from ...formulas.algebra.interface import Value
from ...formulas.language.expressions import Scope
from ...formulas.scheme import Scheme

_EXACT_BITS = 256
"""A binomial below this costs no more than its bound."""
_MOST_BITS = 100_000
"""No bound is larger, so that each is cheap to hold and to compare."""


class _AtLeast:
    """A number of which only a lower bound is known. It can be multiplied, and nothing else."""

    def __init__(self, bound: int) -> None:
        self.bound = bound

    def __mul__(self, other: object) -> _AtLeast:
        if isinstance(other, _AtLeast):
            return _AtLeast(max(self.bound, other.bound))
        if type(other) is int and other > 0:
            return self
        return NotImplemented

    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        raise TypeError("Only a lower bound is known.")


class _Bounds(Exact):
    used_bound = False

    def binomial(self, n: Value, k: Value) -> Value:
        if type(n) is int and type(k) is int and n > _EXACT_BITS and 0 < k < n:
            k = min(k, n - k)
            # C(n, k) ≥ (n/k)^k, and a bit less leaves room for rounding.
            bits = int(min(k, _MOST_BITS) * (log2(n) - log2(k))) - 1
            if bits > _EXACT_BITS:
                self.used_bound = True
                return cast(Value, _AtLeast(1 << min(bits, _MOST_BITS)))
        return super().binomial(n, k)

    def times(self, a: Value, b: Value) -> Value:
        return a * b


def at_least(scheme: Scheme, values: Scope) -> list[Value]:
    """g, and lower bounds on F, Z and S.

    There are none if the formula does more with a large binomial than multiply it.
    """
    A = _Bounds()
    try:
        found = scheme.values(A, **values)
    except (TypeError, AttributeError, TooLarge):
        if not A.used_bound:
            raise
        return []
    if isinstance(found[0], _AtLeast):
        return []
    return [value.bound if isinstance(value, _AtLeast) else value for value in found]
