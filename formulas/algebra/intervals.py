"""An algebra of lower bounds, to prove that no larger value of a parameter can be of use."""

import math
import operator
from collections.abc import Callable
from typing import Any, cast

from ...base.errors import InputError
from .exact import Exact
from .interface import Indexed, Operator, Value


class Untold(Exception):
    """The bounds do not settle a value or a comparison."""


_UNTOLD = (Untold, InputError, TypeError, OverflowError)
"""`Exact`'s other methods refuse an interval with one of these."""


def _comparison(order: Callable[[Any, Any], bool]) -> Callable[[Any, Any], bool]:
    def compare(self: "_Interval", other: object) -> bool:
        that = _as_interval(other)
        if (outcome := order(self.low, that.high)) != order(self.high, that.low):
            raise Untold
        return outcome

    return compare


class _Interval:
    """Some number from ``low`` to ``high``. Either may be infinite."""

    def __init__(self, low: Any, high: Any = math.inf) -> None:
        self.low, self.high = low, high

    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

    def __eq__(self, other: object) -> bool:
        that = _as_interval(other)
        if self.low > that.high or self.high < that.low:
            return False
        raise Untold

    def __bool__(self) -> bool:
        raise Untold


def _as_interval(value: object) -> _Interval:
    return value if isinstance(value, _Interval) else _Interval(value, value)


def at_least(low: Value) -> Value:
    return cast(Value, _Interval(low))


def _rising(name: str, *least: int | None) -> Callable[..., Value]:
    """A method that does not fall as an argument rises from its ``least`` value.

    An argument whose ``least`` is None has to be a number.
    """

    def method(self: "Intervals", *arguments: Value) -> Value:
        exact: Callable[..., Value] = getattr(Exact(), name)
        if not any(isinstance(value, _Interval) for value in arguments):
            return exact(*arguments)
        lows = [_as_interval(value).low for value in arguments]
        for value, low, limit in zip(arguments, lows, least):
            if low < (limit or 0) or (limit is None and isinstance(value, _Interval)):
                raise Untold
        return at_least(exact(*lows))

    return method


class Intervals(Exact):
    times, div, power = _rising("times", 0, 0), _rising("div", 0, None), _rising("power", 1, 0)
    binomial, floor = _rising("binomial", 0, None), _rising("floor", 0)
    factorial = _rising("factorial", 0)

    def arithmetic(self, op: Operator, a: Value, b: Value) -> Value:
        if not isinstance(a, _Interval) and not isinstance(b, _Interval):
            return super().arithmetic(op, a, b)
        if op is operator.mul:
            return self.times(a, b)
        x, y = _as_interval(a), _as_interval(b)
        low, high = (y.low, y.high) if op is operator.add else (y.high, y.low)
        return cast(Value, _Interval(op(x.low, low), op(x.high, high)))

    def sum(self, term: Indexed, first: Value, last: Value) -> Value:
        """A sum is at least its first terms, if none of the later ones is negative."""
        if not isinstance(last, _Interval):
            return super().sum(term, first, last)
        if term(at_least(max(first, last.low + 1))) < 0:
            raise Untold
        return self.arithmetic(operator.add, super().sum(term, first, last.low), at_least(0))


def is_surely(test: Callable[[Intervals], object]) -> bool:
    """Whether a test is true for every value in the intervals. False if that cannot be told."""
    try:
        return test(Intervals()) is True
    except _UNTOLD:
        return False
