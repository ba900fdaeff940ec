"""An algebra of bounds, to prove that some ranges of the parameters hold no member of a family.

Plain intervals forget that t < m in C(m, t), and that (q^k − 1)/(q − 1) has the same q twice. So a
value also keeps its linear form, if it has one, and a quotient cancels the powers that lead it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial, partialmethod, reduce
from itertools import combinations
from math import inf
from operator import add, mul, sub, truediv
from typing import Any, NoReturn, TypeAlias

from ...base.errors import InputError
from .exact import Exact

Linear: TypeAlias = dict[str, Any]
"""The coefficient of each variable, with the constant term under the empty name."""
Test: TypeAlias = Callable[[Any, dict[str, Any]], Any]

_MOST_SPLITS = 4
_MOST_SLACKS = 12
_MOST_TERMS = 12
"""A longer sum or product is bounded as a whole, and not term by term."""
_BITS = 800
_LARGE, _FINE = 2**_BITS, 2**64
"""Bounds are widened to stay below the first, and their denominators below the second."""


class Untold(Exception):
    """The bounds do not settle a value or a comparison."""


_UNTOLD = (Untold, InputError, TypeError, OverflowError)
"""`Exact`'s other methods refuse an interval with one of these."""


class _Unsettled:
    """A test that may hold. Where it does, each of its ``slacks`` is at least 0."""

    def __init__(self, slacks: Iterable[Linear] = ()) -> None:
        self.slacks = list(slacks)

    def __bool__(self) -> NoReturn:
        raise Untold


class _Interval(_Unsettled):
    """Some number from ``low`` to ``high``. ``made`` has its last operation and the operands."""

    def __init__(
        self, A: Intervals, low: Any, high: Any, linear: Linear | None, made: tuple[Any, ...]
    ) -> None:
        self.A, self.low, self.high, self.linear, self.made = A, low, high, linear, made

    def _order(self, sign: int, strict: bool, other: Any) -> Any:
        excess = self.A.arithmetic(sub, *(self, other)[::sign])
        (low, high), form = _ends(excess), _linear(excess)
        if high < 0 or (strict and high == 0):
            return False
        if low > 0 or (low == 0 and not strict):
            return True
        return _Unsettled([_plus(form, {"": -int(strict and _is_whole(form))})] if form else [])

    __gt__, __ge__ = partialmethod(_order, 1, True), partialmethod(_order, 1, False)
    __lt__, __le__ = partialmethod(_order, -1, True), partialmethod(_order, -1, False)

    def __eq__(self, other: Any) -> Any:
        return self.A.all([self <= other, self >= other])

    def __neg__(self) -> Any:
        return self.A.arithmetic(sub, 0, self)


def _ends(x: Any) -> tuple[Any, Any]:
    if isinstance(x, _Interval):
        return x.low, x.high
    if isinstance(x, int | Fraction):
        return x, x
    raise Untold


def _linear(x: Any) -> Linear | None:
    return x.linear if isinstance(x, _Interval) else {"": x}


def _plus(a: Linear, b: Linear, times: Any = 1) -> Linear:
    return {name: x for name in a | b if (x := a.get(name, 0) + times * b.get(name, 0)) or not name}


def _is_whole(form: Linear) -> bool:
    return all(x.denominator == 1 for x in form.values())


def _floor(x: Any) -> Any:
    return x if abs(x) == inf else math.floor(x)


def _inverse(x: Any) -> Any:
    return 0 if abs(x) == inf else Fraction(1) / x if x else inf


def _raised(base: Any, exponent: Any, up: bool) -> Any:
    """A bound from above or below on a power of a base that is at least 1."""
    if exponent < 0:
        return _inverse(_raised(base, -exponent, not up))
    if base in (1, inf) or not exponent:
        return base if exponent else 1
    most = max(1, _BITS // (base.numerator.bit_length() - 1))
    if up:
        return base ** math.ceil(exponent) if exponent <= most else inf
    return base ** math.floor(min(exponent, most))


def _lowered(x: Any) -> Any:
    if abs(x) > _LARGE:
        return _LARGE if x > 0 else -inf
    return x if x.denominator <= _FINE else Fraction(math.floor(x * _FINE), _FINE)


def _are_numbers(*values: Any) -> bool:
    return not any(isinstance(x, _Interval) for x in values)


class Intervals(Exact):
    """Integer variables within ``bounds``, for which each of the ``slacks`` is at least 0."""

    steps = 100_000

    def __init__(
        self, bounds: Mapping[str, tuple[Any, Any]], slacks: Iterable[Linear] = ()
    ) -> None:
        self.bounds, self.slacks = dict(bounds), list(slacks)
        self.work = 0
        """How many values have been bounded."""
        self._turns: list[Linear] = []
        """Linear forms whose sign would sharpen a bound, as that of n − k does for C(n, k)."""

    def narrow(self, tests: Sequence[Test], known: Mapping[str, Any]) -> bool:
        """Narrow the bounds to where the tests may all hold. False if that is nowhere."""
        for test in tests:
            with suppress(*_UNTOLD):
                holds = test(self, {**known, **{x: self._variable(x) for x in self.bounds}})
                if holds is False or (holds is not True and not self._assume(holds.slacks)):
                    return False
        return True

    def allows(self, tests: Sequence[Test], known: Mapping[str, Any], splits: int = 0) -> bool:
        """Whether the tests may all hold. This also tries each sign of a value apart."""
        if not self.narrow(tests, known):
            return False
        for form in self._turns if splits < _MOST_SPLITS else ():
            low, high = _ends(self._of(form))
            if low <= 0 <= high and low < high:
                minus, less = _plus({}, form, -1), {"": -1}
                cases = [_plus(form, less)], [form, minus], [_plus(minus, less)]
                return any(self._may_be(case, tests, known, splits + 1) for case in cases)
        return True

    def _may_be(self, slacks: Sequence[Linear], *question: Any) -> bool:
        part = Intervals(self.bounds, self.slacks)
        is_possible = part._assume(slacks) and part.allows(*question)
        self.work += part.work
        return is_possible

    def implied(self, tests: Sequence[Test], known: Mapping[str, Any]) -> list[Test]:
        """Further tests that hold wherever these do, as k < n does where C(n, k) > 1."""

        def is_positive(form: Linear, A: Intervals, scope: dict[str, Any]) -> Any:
            terms = (A.times(x, scope[name]) if name else x for name, x in form.items())
            return reduce(partial(A.arithmetic, add), terms) > 0

        forms = [x for x in self._turns[:_MOST_SLACKS] if len(x) > 2 and _ends(self._of(x))[0] < 1]
        sure = (x for x in forms if not self._may_be([_plus({}, x, -1)], tests, known))
        return [partial(is_positive, form) for form in sure]

    def _assume(self, slacks: Sequence[Linear]) -> bool:
        if any(_ends(self._of(form))[1] < 0 for form in slacks):
            return False
        related = [form for form in slacks if len(form) > 2 and form not in self.slacks]
        pairs = combinations([*self.slacks, *related] if related else [], 2)
        chains = (x for a, b in pairs if 2 < len(x := _plus(a, b)) < len(a | b))
        self.slacks = [*self.slacks, *related, *chains][:_MOST_SLACKS]
        for form in (*slacks, *self.slacks, *self.slacks[-2::-1]):
            for name in filter(None, form):
                most = -self._least({k: -x for k, x in form.items() if k != name})
                end, (low, high) = (
                    most if most == inf else most // abs(form[name]),
                    self.bounds[name],
                )
                low, high = (max(low, -end), high) if form[name] > 0 else (low, min(high, end))
                if low > high:
                    return False
                self.bounds[name] = low, high
        return True

    def _least(self, form: Linear) -> Any:
        try:
            return sum(x * self.bounds[name][x < 0] if name else x for name, x in form.items())
        except OverflowError:  # a vast integer has met ∞, which is a float
            return -inf

    def _between(self, low: Any, high: Any, *made: Any, linear: Linear | None = None) -> Any:
        self.work += 1
        if low == high:
            return int(low) if low.denominator == 1 else low
        return _Interval(self, _lowered(low), -_lowered(-high), linear, made)

    def _of(self, form: Linear, *made: Any) -> Any:
        slacks = self.slacks if len(form) > 2 else []
        low, high = (
            max([self._least(side), *(self._least(_plus(side, x, -1)) for x in slacks)])
            for side in (form, _plus({}, form, -1))
        )
        return self._between(low, -high, *made, linear=form)

    def _variable(self, name: str) -> Any:
        return self._between(*self.bounds[name], name, linear={"": 0, name: 1})

    def _note_turns(self, *values: Any) -> None:
        self._turns += [x for x in map(_linear, values) if x and len(x) > 1 and _is_whole(x)]

    def arithmetic(self, op: Any, a: Any, b: Any) -> Any:
        if _are_numbers(a, b):
            return super().arithmetic(op, a, b)
        x, y, first, second = _ends(a), _ends(b), _linear(a), _linear(b)
        if op is not mul:
            if first and second:
                return self._of(_plus(first, second, op(0, 1)), op, a, b)
            low, high = map(op, x, y[:: op(0, 1)])
            bounded = self._cancelled if high == -low == inf else self._between
            return bounded(low, high, op, a, b)
        for form, factor in ((first, b), (second, a)):
            if form and _are_numbers(factor):
                return self._of(_plus({}, form, factor), op, a, b)
        corners = [p * q if p and q else 0 for p in x for q in y]
        return self._between(min(corners), max(corners), op, a, b)

    def times(self, a: Any, b: Any) -> Any:
        return self.arithmetic(mul, a, b)

    def _over(self, a: Any, b: Any) -> Any:
        low, high = _ends(b)
        if low <= 0 <= high:
            raise Untold
        return self.times(a, self._between(_inverse(high), _inverse(low)))

    def div(self, a: Any, b: Any) -> Any:
        if _are_numbers(b):
            return super().div(a, b) if _are_numbers(a) else self._over(a, b)
        self._note_turns(b)
        return self._cancelled(*_ends(self._over(a, b)), truediv, a, b)

    def _cancelled(self, low: Any, high: Any, *made: Any) -> Any:
        """A quotient or a difference, with the sharper bounds that its leading powers give."""
        with suppress(Untold):
            least, most = _ends(self._size(*self._shape(*made)))
            low, high = max(low, least), min(high, most)
        return self._between(low, high, *made)

    def _size(self, factor: Any, powers: dict[Any, Any]) -> Any:
        bases = (self._variable(x) if isinstance(x, str) else x for x in powers)
        return reduce(self.times, map(self.power, bases, powers.values()), factor)

    def _joined(self, op: Any, a: dict[Any, Any], b: dict[Any, Any]) -> dict[Any, Any]:
        return {base: self.arithmetic(op, a.get(base, 0), b.get(base, 0)) for base in a | b}

    def _shaped(self, x: Any) -> tuple[Any, dict[Any, Any]]:
        """A value as a factor, and the exponent of each base: q^k − 1 is from ½ to 1 times q^k."""
        match getattr(x, "made", ()):
            case [name] if x.low >= 1:
                return 1, {name: 1}
            case [op, a, b]:
                with suppress(Untold):
                    return self._shape(op, a, b)
        return self._between(*_ends(x)), {}

    def _shape(self, op: Any, a: Any, b: Any) -> tuple[Any, dict[Any, Any]]:
        s, left = self._shaped(a)
        if op is pow and _are_numbers(a):
            return 1, {a: b}
        if op is pow:
            return self.power(s, b), {base: self.times(x, b) for base, x in left.items()}
        t, right = self._shaped(b)
        if op is mul:
            return self.times(s, t), self._joined(add, left, right)
        if op is truediv:
            return self._over(s, t), self._joined(sub, left, right)
        for lead in (left, right):
            x, y = (self._size(x, self._joined(sub, y, lead)) for x, y in ((s, left), (t, right)))
            low, high = map(op, _ends(x), _ends(y)[:: op(0, 1)])
            if -inf < low and high < inf:
                return self._between(low, high), lead
        raise Untold

    def power(self, a: Any, b: Any) -> Any:
        if _are_numbers(a, b):
            return super().power(a, b)
        (low, high), (least, most) = _ends(a), _ends(b)
        self._note_turns(b, self.arithmetic(sub, a, 1))
        if least == most == 1:
            return a
        if low < 0 or (low < 1 and least < 0):
            raise Untold
        bottom = _raised(high if least < 0 else low, least, False) if low >= 1 else 0
        return self._between(
            bottom, _raised(low if most < 0 else max(high, 1), most, True), pow, a, b
        )

    def binomial(self, n: Any, k: Any) -> Any:
        return super().binomial(n, k) if _are_numbers(n, k) else self.qbinomial(n, k, 1)

    def qbinomial(self, n: Any, k: Any, q: Any) -> Any:
        """It rises with n, with q, and with the smaller of k and n − k."""
        if _are_numbers(n, k, q):
            return super().qbinomial(n, k, q)
        rest, base = self.arithmetic(sub, n, k), _floor(_ends(q)[0])
        self._note_turns(k, rest)
        least, most = (_floor(min(ends)) for ends in zip(_ends(k), _ends(rest)))
        if least < 0 or most == 0 or base < 1:
            return self._between(int(least >= 0), 0 if most < 0 else inf if most else 1)
        if least == most == 1 and _ends(q)[1] == 1 and (1, 1) in map(_ends, (k, rest)):
            return n
        top = max(_floor(_ends(n)[0]), 2 * least)
        if base > 1:  # small arguments are enough to pass any K
            top, least = min(top, 2 + _BITS // (base.bit_length() - 1)), min(least, 2)
        return self._between(Exact().qbinomial(top, min(least, _MOST_TERMS), base), inf)

    def factorial(self, n: Any) -> Any:
        if _are_numbers(n):
            return super().factorial(n)
        return self._between(math.factorial(math.floor(min(max(n.low, 0), _BITS // 4))), inf)

    def floor(self, a: Any) -> Any:
        return super().floor(a) if _are_numbers(a) else self._between(*map(_floor, _ends(a)))

    def _fold(self, op: Any, term: Callable[[Any], Any], first: Any, last: Any) -> Any:
        length, neutral = self.arithmetic(sub, last, self.arithmetic(sub, first, 1)), int(op is mul)
        self._note_turns(length)
        if _ends(length)[1] <= 0 or (type(length) is int and length <= _MOST_TERMS):
            terms = (term(self.arithmetic(add, first, n)) for n in range(int(_ends(length)[1])))
            return reduce(lambda a, b: self.arithmetic(op, a, b), terms, neutral)
        if _ends(length)[0] < 1:
            raise Untold
        outer, name = (self.bounds, self.slacks, self._turns), f"#{len(self.bounds)}"
        try:
            self.bounds = self.bounds | {
                name: tuple(map(_floor, (_ends(first)[0], _ends(last)[1])))
            }
            self._turns, index = [], self._variable(name)
            self._assume(getattr(self.all([first <= index, index <= last]), "slacks", []))
            each = self._between(*_ends(term(self._variable(name))))
        finally:
            self.bounds, self.slacks, self._turns = outer
        low, high = _ends(self.power(each, length) if neutral else self.times(each, length))
        if _ends(each)[0] >= neutral:  # the whole is then at least each of its terms
            early = (self.arithmetic(add, first, n) for n in range(int(min(_ends(length)[0], 4))))
            low = max(low, *(_ends(term(i))[0] for i in (*early, last)))
        return self._between(low, high)

    sum: Any = partialmethod(_fold, add)
    product: Any = partialmethod(_fold, mul)

    def all(self, tests: Iterable[Any]) -> Any:
        unsettled = []
        for test in tests:
            if test is False:
                return False
            unsettled += [] if test is True else [test]
        return _Unsettled(x for test in unsettled for x in test.slacks) if unsettled else True

    def any(self, tests: Iterable[Any]) -> Any:
        return self.negation(self.all(map(self.negation, tests)))

    def negation(self, holds: Any) -> Any:
        return not holds if isinstance(holds, bool) else _Unsettled()

    def divides(self, a: Any, b: Any) -> Any:
        if _are_numbers(a, b):
            return super().divides(a, b)
        return self.all([_ends(b)[0] <= 0 or a <= b, _Unsettled()])

    def prime(self, n: Any) -> Any:
        return super().prime(n) if _are_numbers(n) else self.all([n >= 2, _Unsettled()])

    def prime_power(self, n: Any) -> Any:
        return super().prime_power(n) if _are_numbers(n) else self.prime(n)
