"""A formula on many systems at once, in floats, to tell which are worth computing.

A thousand users have millions of systems. Nothing here reaches a result: what passes the sieve is
evaluated exactly. It is for built-in schemes alone, whose g and F subtract no two large numbers.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, reduce
from typing import Any, cast

import numpy as np

from ...constructions.subsets import Array
from ...formulas.algebra.exact import Exact
from ...formulas.conditions import Condition
from ...formulas.scheme import Scheme
from ..searching.walk import Listed
from .pool import Pool

_MOST_LOG = 700
"""A binomial above e^700 counts as that, since an overflow takes long."""
_Values = dict[str, Any]
"""Each parameter is a number, or an array with a place for each system."""


@cache
def _log_factorials(most: int) -> Array:
    return np.concatenate([[0], np.cumsum(np.log(np.arange(1, most + 1)))])


class _Floats(Exact):
    """The algebra of numpy's arrays. A value in a case that is not taken may be nonsense."""

    div: Any = staticmethod(np.divide)
    times: Any = staticmethod(np.multiply)
    mod: Any = staticmethod(np.mod)
    negation: Any = staticmethod(np.logical_not)
    floor: Any = staticmethod(np.floor)
    power: Any = staticmethod(np.float_power)
    min: Any = staticmethod(np.minimum)
    max: Any = staticmethod(np.maximum)

    def __init__(self, K: int) -> None:
        self._logs = _log_factorials(1 << K.bit_length())

    def arithmetic(self, op: Any, a: Any, b: Any) -> Any:
        return op(a, b)

    def binomial(self, n: Any, k: Any) -> Any:
        n, k = np.asarray(n).astype(int), np.asarray(k).astype(int)
        top, first, second = (self._logs.take(x, mode="clip") for x in (n, k, n - k))
        return np.exp(np.minimum(top - first - second, _MOST_LOG))

    def gcd(self, a: Any, b: Any) -> Any:
        return np.gcd(a, b)

    def all(self, tests: Iterable[Any]) -> Any:
        return reduce(np.logical_and, tests)

    def cases(self, *cases: Any) -> Any:
        tests, values = [test for _, test, _ in cases], [value() for _, _, value in cases]
        return tuple(np.select(list(map(np.asarray, tests)), each) for each in zip(*values))


def _where(keep: Any, values: _Values) -> _Values:
    return {name: x[keep] if isinstance(x, np.ndarray) else x for name, x in values.items()}


def _meeting(A: _Floats, conditions: Iterable[Condition], values: _Values) -> _Values | None:
    """The systems that meet some conditions. Those that have one answer for all come first."""
    for condition in sorted(conditions, key=lambda each: bool(each.expression.names & {"t", "L"})):
        holds = np.broadcast_to(np.asarray(condition.holds(A, values.copy())), values["t"].shape)
        if not holds.flat[0] and (holds.strides == (0,) or not holds.any()):
            return None
        values = values if holds.strides == (0,) else _where(holds, values)
    return values


def _choices(A: _Floats, scheme: Scheme, values: _Values) -> Iterator[_Values]:
    """Every value of the choices that a range may have. The conditions rule out the others."""
    name = next((name for name in scheme.choices if name not in values), None)
    if name is None:
        yield values
        return
    low, high = (np.asarray(end.run(A, values.copy())) for end in scheme.rules.ranges[name])
    for value in range(int(low.min()), int(high.max()) + 1):
        yield from _choices(A, scheme, values | {name: value})


def _needed(A: _Floats, scheme: Scheme, values: _Values, K: int, t: Array, pool: Pool) -> Array:
    """The places of the systems at which F may be within the limit, and the pool may need it."""
    limit = pool.most_F * (1 + 1e-9) if pool.most_F and pool.most_F < 1e300 else np.inf
    with np.errstate(all="ignore"):
        g, F, _ = np.broadcast_arrays(*cast(Any, scheme.values(A, **values))[:2], t)
        keep = np.flatnonzero(~np.greater(F, limit))  # an F that overflowed to NaN stays
        return keep[pool.may_need(K, t[keep], values["L"][keep], g[keep], F[keep])]


def of_baseline(scheme: Scheme, K: int, pool: Pool) -> Listed:
    """The arguments that pass the sieve, of a scheme that has every t and L with K users."""
    A, found = _Floats(K), defaultdict(list)
    L, t = np.mgrid[1 : min(pool.L, K) + 1, 1:K].reshape(2, -1)
    systems = _meeting(A, scheme.rules.general, {"K": K, "t": t, "L": L}) if K > 1 else None
    for choice in _choices(A, scheme, systems) if systems else ():
        if values := _meeting(A, scheme.rules.chosen, choice):
            keep = _needed(A, scheme, values, K, values["t"], pool)
            for t, L in zip(values["t"][keep].tolist(), values["L"][keep].tolist()):
                found[t].append(values | {"t": t, "L": L})
    return {t: sorted(each, key=lambda x: x["L"]) for t, each in found.items()}


def of_family(scheme: Scheme, K: int, listed: Listed, pool: Pool) -> Listed:
    """Those of a family's members with K users that pass the sieve."""
    found = defaultdict(list)
    if every := [(t, member) for t, members in listed.items() for member in members]:
        values = {name: np.array([member[name] for _, member in every]) for name in every[0][1]}
        for place in _needed(_Floats(K), scheme, values, K, np.array([t for t, _ in every]), pool):
            found[every[place][0]].append(every[place][1])
    return found
