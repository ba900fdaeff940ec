"""The points of one reading.

A parameter whose values are numbers is an axis of the grid. One that depends on an open parameter,
as t = K/2 does while K grows, is a rule.
"""

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from itertools import chain
from math import ceil
from typing import NamedTuple, cast

from ...base import deadlines, progress
from ...base.errors import CutShort, InputError, NotApplicable, TooLarge, listed
from ...base.notation import assignments, full, letter, short
from .. import memory_ratio
from ..algebra.exact import Exact
from ..algebra.interface import Value, as_integer
from ..language.expressions import Expression, Scope
from ..language.ranges import MAX_ITEMS, Range, not_many
from ..language.values import Item, names_in
from ..memory_ratio import Ladder
from ..parameters import MEMORY, check_limit, check_side, in_order, parameter_value
from .reading import Reading

MAX_POINTS = 1_000_000


class Miss(NamedTuple):
    """A value that gives no whole number at some point. ``text`` is what was typed.

    If it has no ``name``, no member of a family fits the point, and ``text`` says why.
    """

    name: str
    text: str
    value: Value
    scope: Scope

    @property
    def is_empty_or_full(self) -> bool:
        """Whether M/N is 0 or 1. Then t is whole, but there is no array."""
        return self.name == MEMORY and self.value in (0, 1)


class Tally(NamedTuple):
    points: int
    passed_over: int


def _length(run: Sequence[Value]) -> int:
    """The number of values, also in a range too long for ``len``, which stops at 2^63."""
    return (run[-1] - run[0]) // run.step + 1 if isinstance(run, range) else len(run)


def _reported(label: str, run: Sequence[Value]) -> Iterator[Value]:
    """The values of the first axis, with a report of progress before each."""
    total = _length(run) if run else 0
    for done, value in enumerate(run):
        progress.report(label, done, total)
        yield value


class Grid:
    """``decimals`` holds the fraction that each decimal M/N stands for, once that is settled."""

    def __init__(self, reading: Reading, decimals: dict[str, Fraction]) -> None:
        self.reading, self._decimals = reading, decimals
        self._derived = reading.derived
        self._items = reading.items | {name: [rule] for name, rule in self._derived.items()}
        uses = {name: names_in(items) for name, items in self._items.items()}
        self._size_from_t = self._single("Lambda") if "t" in uses.get("Lambda", ()) else None
        """The rule for Λ, if Λ follows from t as in Theorem 4."""
        self._finds_t = False
        """Whether the axis t takes its values from M/N."""
        if MEMORY in uses and not reading.beside:
            uses = self._with_t(uses)
        order = in_order(uses, reading.open)
        varying = set(reading.open)
        for name in order:
            if uses[name] & varying:
                varying.add(name)
        self._uses = uses
        constants = [name for name in order if name not in varying]
        self.axes = [name for name in constants if not (name == MEMORY and self.reading.narrows)]
        self._ruled = [name for name in order if name in varying]
        self.names = [name for name in uses if name != MEMORY]
        typed = {name: MEMORY if name == "t" and self._finds_t else name for name in uses}
        self.swept = [name for name in uses if name in constants and reading.is_swept(typed[name])]
        for name in self._ruled:
            if reading.is_swept(name):
                raise not_many(name)
        # The axes on which another axis or a limit depends. To count the points, each of their
        # values is visited. Any other axis needs only its length, and a check of its last value.
        self._read = {"r"}.union(*(uses[name] for name in self.axes))
        self._read |= set(self.axes if self.reading.narrows else ())
        self.gap = ""
        """Why the hunt for a family's parameters may have missed some points."""
        self.notes: dict[str, None] = {}
        self.misses: dict[tuple[str, bool], Miss] = {}
        """The first miss of each kind on each axis."""

    def _single(self, name: str) -> Expression | None:
        first, *others = self._items[name]
        return first if isinstance(first, Expression) and not others else None

    def _with_t(self, uses: dict[str, set[str]]) -> dict[str, set[str]]:
        """What each axis uses, with t found from M/N."""
        needed = set(self.reading.frame.size)
        if self._size_from_t:
            needed = self._size_from_t.names - {"t"} | {"r"}
        if absent := sorted(needed - uses.keys() - set(self.reading.open)):
            wanted = "K (or Lambda and r)" if absent == ["K"] else listed(absent)
            raise InputError(f"M/N needs {wanted} to stand for t.")
        reached = _closure(needed | uses[MEMORY], uses)
        if not reached & set(self.reading.open):
            self._finds_t = True
            uses = uses | {MEMORY: uses[MEMORY] | needed}
            return {"t" if name == MEMORY else name: used for name, used in uses.items()}
        if "r" in needed and (self._size_from_t or self.reading.typed.get("r") != "1"):
            raise InputError(
                "On a network with r > 1, no t keeps M/N (which is Z/F) fixed. "
                "Fix the nodes' share instead, as in t=Lambda/4."
            )
        return uses | {"t": needed | {MEMORY}}

    def rules(self, point: Scope) -> dict[str, Expression]:
        """The parameters that depend on the open ones, each after those that it uses."""
        rules = {}
        for name in self._ruled:
            if name in self._items and (name != MEMORY or self.reading.beside):
                rule = self._single(name)
                assert rule is not None
                rules[name] = rule
            elif name == "t":
                typed = self._single(MEMORY)
                share = typed.text if typed else full(point[MEMORY])
                caches = self.reading.frame.size[0]
                rules[name] = Expression(f"({share})*{caches}", self.reading.resolve)
        return rules

    def _ladder(self, scope: Scope) -> Ladder:
        if self._size_from_t:
            return memory_ratio.growing_network(self._size_from_t, scope)
        return self.reading.frame.ladder(scope)

    def decimals(self) -> list[str]:
        """The decimals that were typed for M/N, where t has to be found for them."""
        items = self._items[MEMORY] if self._finds_t else []
        texts = [item.text for item in items if isinstance(item, Expression)]
        return list(filter(memory_ratio.is_decimal, texts))

    def on_ratios(self) -> list[str]:
        items = self._items[MEMORY] if self._finds_t else []
        ranges = [x for x in items if isinstance(x, Range) and not (x.step or x.unit)]
        outside = (memory_ratio.just_outside(ends, self.ladders) for ends in ranges)
        return [*self.notes, *chain.from_iterable(outside)]

    def ladders(self) -> Iterator[Ladder]:
        """The ladder of each K or network on which t has to be found."""
        needed = _closure(self._uses["t"], self._uses)
        axes = [name for name in self.axes if name in needed]
        self._tally(axes, {})  # refuses at once what is too large to walk
        return map(self._ladder, self._walk(axes, {}))

    def _runs(self, axis: str, scope: Scope) -> list[Sequence[Value] | Miss]:
        """The values of one axis at a point of the earlier axes: a sequence for each item."""
        by_memory = axis == MEMORY or (axis == "t" and self._finds_t)
        runs: list[Sequence[Value] | Miss] = []
        try:
            if axis in self.reading.tuples:
                return [[cast(Value, self._tuple(axis, scope))]]  # a scope may hold a tuple
            for item in self._items[MEMORY if by_memory else axis]:
                if by_memory:
                    runs += self._memory_runs(item, scope)
                elif isinstance(item, Range):
                    runs.append(self._range(axis, item, scope))
                else:
                    runs.append(self._value(axis, item, scope))
        except InputError as error:
            raise self._located(MEMORY if by_memory else axis, scope, error) from None
        return runs

    def _located(self, name: str, scope: Scope, error: InputError) -> InputError:
        swept = {key: value for key, value in scope.items() if key in self.swept}
        place = f" at {assignments(swept)}" if swept else ""
        return type(error)(f"{name}{place}: {error}")

    def _tuple(self, axis: str, scope: Scope) -> tuple[int, ...]:
        numbers = []
        for item in self._items[axis]:
            if isinstance(item, Range):
                raise InputError(f"{axis} takes one number for each class, not a range.")
            numbers.append(parameter_value(axis, item.run(Exact(), scope.copy())))
        return tuple(numbers)

    def _value(self, axis: str, expression: Expression, scope: Scope) -> Sequence[Value] | Miss:
        value = expression.run(Exact(), scope.copy())
        if axis in self._derived:  # the scheme's own conditions say what is wrong with it
            check_limit(axis, value)
            return [value]
        if type(value) is not int and expression.names and value > 0:
            check_limit(axis, value)
            return Miss(axis, expression.text, value, scope)
        return [self.reading.checked(axis, value)]

    def _range(self, axis: str, item: Range[Expression], scope: Scope) -> range | Miss:
        A = Exact()
        first, last, step, _ = item.map(lambda end: end.run(A, scope.copy()))
        if last is None:
            raise InputError(f"The range of {axis} needs an upper end.")
        if step is not None and (type(step) is not int or step < 1):
            raise InputError(f"A range's step is a whole number from 1, but it is {short(step)}.")
        if first is None:
            first = self.reading.least(axis)
        elif item.first and item.first.names and type(first) is not int:
            if step is not None:
                return Miss(axis, item.first.text, first, scope)
            first = -A.floor(-first)
        first = self.reading.checked(axis, first)
        if last < first:
            return range(0)
        check_limit(axis, last)
        return range(first, as_integer(A.floor(last)) + 1, step or 1)

    def _memory_runs(self, item: Item, scope: Scope) -> list[Sequence[Value] | Miss]:
        if isinstance(item, Expression):
            ratio = memory_ratio.as_ratio(item.run(Exact(), scope.copy()))
            ratios = {item.text: self._decimals.get(item.text, ratio)}
        else:
            low, high, step, unit = item.map(
                lambda x: memory_ratio.as_ratio(x.run(Exact(), scope.copy()))
            )
            if unit:
                if high is None:
                    raise InputError("The range of M needs an upper end.")
                low, step = unit if low is None else ceil(low / unit) * unit, unit
            low, high = low or Fraction(0), Fraction(1) if high is None else high
            if step is None and self._finds_t:
                return [self._ladder(scope).between(low, high)]
            if not step or high - low >= step * MAX_ITEMS:
                raise InputError(
                    f"This range needs a step, as in 0.1..0.9..0.1, and up to {MAX_ITEMS:,} values."
                )
            steps = (low + n * step for n in range((high - low) // step + 1))
            ratios = {full(ratio): ratio for ratio in steps}
        if not self._finds_t:
            return [list(ratios.values())]
        ladder = self._ladder(scope)
        return [ladder.between(x, x) or Miss(MEMORY, text, x, scope) for text, x in ratios.items()]

    def refusal(self, miss: Miss) -> InputError:
        """Why a point was skipped."""
        if not miss.name:
            return (CutShort if self.gap else NotApplicable)(miss.text)
        if miss.name == MEMORY:
            ratio, ladder = memory_ratio.as_ratio(miss.value), self._ladder(miss.scope)
            error = memory_ratio.no_such_ratio(ladder, ratio, miss.text)
            if miss.text in self._decimals and memory_ratio.fits(miss.text, ladder):
                elsewhere = f"In another row, {miss.text} is exactly {short(ratio)}."
                error = InputError(f"{error} {elsewhere}")
        else:
            name = letter(miss.name)
            error = InputError(f"{name} must be a whole number, but it is {short(miss.value)}.")
        used = _closure({"t" if miss.name == MEMORY else miss.name}, self._uses)
        where = {name: x for name, x in miss.scope.items() if name in used and name in self.swept}
        return self._located(miss.name, where, error) if where else error

    def tally(self) -> Tally:
        """Count the points and check every value, before any is used."""
        return self._tally(self.axes, {})

    def _tally(self, axes: Sequence[str], scope: Scope) -> Tally:
        if not axes and self.reading.narrows and scope.keys() >= set(self.axes):
            points = len(self._narrowed(scope))
            return Tally(points, 0 if points else 1)
        if not axes:
            Lambda, r = scope.get("Lambda"), scope.get("r")
            if type(Lambda) is int and type(r) is int:
                check_side(Lambda, r)
            return Tally(1, 0)
        axis, later = axes[0], axes[1:]
        points = passed_over = 0
        for run in self._runs(axis, scope):
            if isinstance(run, Miss):
                self.misses.setdefault((run.name, run.is_empty_or_full), run)
                apart = [name for name in later if axis not in _closure({name}, self._uses)]
                passed_over += sum(self._tally(apart, scope))
                continue
            if not run:
                continue
            check_count(_length(run))
            values, weight = (run, 1) if axis in self._read else (run[-1:], len(run))
            for value in values if scope else _reported("Counting points", values):
                below = self._tally(later, scope | {axis: value})
                points += weight * below.points
                passed_over += weight * below.passed_over
                check_count(points + passed_over)
        return Tally(points, passed_over)

    def _narrowed(self, scope: Scope) -> list[Scope]:
        points, refusal, gap, notes = self.reading.narrowed(scope)
        self.gap = self.gap or gap
        self.notes |= dict.fromkeys(notes)
        self.names += [x for point in points[:1] for x in point if x not in (*self.names, MEMORY)]
        if refusal:
            self.misses.setdefault(("", False), Miss("", refusal, 0, scope))
        return points

    def _walk(self, axes: Sequence[str], scope: Scope) -> Iterator[Scope]:
        if not axes:
            yield scope
            return
        axis, later = axes[0], axes[1:]
        for run in self._runs(axis, scope):
            if not isinstance(run, Miss):
                for value in run if scope else _reported("Sweeping", run):
                    deadlines.check()
                    yield from self._walk(later, scope | {axis: value})

    def __iter__(self) -> Iterator[Scope]:
        points = self._walk(self.axes, {})
        return chain.from_iterable(map(self._narrowed, points)) if self.reading.narrows else points


def check_count(points: int) -> None:
    if points > MAX_POINTS:
        raise TooLarge(f"A sweep may have at most {MAX_POINTS:,} points.")


def _closure(names: Collection[str], uses: dict[str, set[str]]) -> set[str]:
    """These names, and all that their values use in turn."""
    reached, waiting = set(), list(names)
    while waiting:
        name = waiting.pop()
        if name not in reached:
            reached.add(name)
            waiting += uses.get(name, ())
    return reached
