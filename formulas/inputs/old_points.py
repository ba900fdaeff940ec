"""Parameters as users give them (numbers, expressions, ranges, lists), turned into points."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from ...base.errors import InputError, TooLarge, errors_at
from ...base.notation import assignments
from ..algebra.exact import Exact
from . import old_memory as memory_ratio
from .expressions import Expression, Scope
from .parameters import (
    MEMORY,
    canonical_names,
    check_form,
    check_side,
    expression,
    in_order,
    parameter_value,
    split_list,
    split_range,
)

MAX_POINTS = 1_000_000

Item: TypeAlias = Expression | tuple[Expression | None, Expression | None]
"""One value, or a range whose ends may be open."""


def read_items(name: str, value: Any, known: Sequence[str], *, network: bool) -> list[Item]:
    """A value, a range or a list of them, as text or as Python has them."""
    if isinstance(value, range) and value.step == 1:
        value = f"{value.start}..{value.stop - 1}"
    if isinstance(value, float) and name == MEMORY:
        value = repr(value)
    if isinstance(value, str):
        value = split_list(value.strip("[] "))
    elif not isinstance(value, list | tuple | range):
        value = [value]
    items: list[Item] = []
    with errors_at(name):
        if not value or value[10_000:]:
            raise InputError("A list has from 1 to 10,000 items.")
        for item in value:
            ends = split_range(item) if isinstance(item, str) else None
            if ends is None:
                items.append(expression(item, known, network=network))
            else:
                first, last = (expression(e, known, network=network) if e else None for e in ends)
                items.append((first, last))
    return items


def read_single(name: str, value: Any, known: Sequence[str], *, network: bool) -> Expression:
    first, *others = read_items(name, value, known, network=network)
    if others or isinstance(first, tuple):
        raise _not_many(name)
    return first


def _not_many(name: str) -> InputError:
    return InputError(f"{name} takes one value here, not a range or a list.")


def _uses(items: list[Item]) -> set[str]:
    ends = [end for item in items for end in (item if isinstance(item, tuple) else [item])]
    return {name for end in ends if end for name in end.names}


class Sweep:
    """The points that some parameters describe; the first given varies slowest.

    Every value is checked and the points are counted here, before any is used.
    """

    def __init__(
        self,
        given: Mapping[str, Any],
        known: Sequence[str],
        fixed: Mapping[str, Expression] | None = None,
    ) -> None:
        values = canonical_names(given, known)
        check_form(values)
        self._fixed = fixed or {}
        network = "K" not in values
        self._axes = {
            name: read_items(name, value, known, network=network) for name, value in values.items()
        }
        self.names = ["t" if name == MEMORY else name for name in values]
        self.swept = [
            shown
            for shown, (name, items) in zip(self.names, self._axes.items())
            if name != "counts" and (len(items) > 1 or isinstance(items[0], tuple))
        ]
        uses = {shown: _uses(items) for shown, items in zip(self.names, self._axes.values())}
        if MEMORY in values:
            from_t = "Lambda" not in values and "Lambda" in self._fixed
            needed = self._fixed["Lambda"].names - {"t"} if from_t else {"Lambda", "r"}
            needed = needed if network else {"K"}
            if absent := sorted(needed - uses.keys()):
                raise InputError(f"M/N needs {' and '.join(absent)} to stand for t.")
            uses["t"] |= needed
        for name in set().union(*uses.values()) & self._fixed.keys() - uses.keys():
            self._axes[name], uses[name] = [self._fixed[name]], self._fixed[name].names
        self._order = in_order(uses)
        # An axis that no later one reads is counted by its length, and checked at its ends.
        self._read = set().union(*uses.values())
        self.count = self._count(0, {})
        if not self.count:
            raise InputError(f"The range of {' and '.join(self.swept)} is empty.")

    def _values(self, name: str, scope: Scope) -> list[Sequence[Any]]:
        """The values of one axis, in runs."""
        A, by_memory = Exact(), name == "t" and MEMORY in self._axes
        runs: list[Sequence[Any]] = []
        try:
            for item in self._axes[MEMORY if by_memory else name]:
                if isinstance(item, Expression):
                    value = item.run(A, scope.copy())
                    if by_memory:
                        value = memory_ratio.matching(value, item.text, scope, self._fixed)
                    runs.append([parameter_value(name, value)])
                    continue
                low, high = (None if end is None else end.run(A, scope.copy()) for end in item)
                if by_memory:
                    high = 1 if high is None else high
                    runs.append(memory_ratio.between(low or 0, high, scope, self._fixed))
                elif name == "counts":
                    raise InputError("counts takes one number for each class, not a range.")
                elif high is None:
                    raise InputError(f"The range of {name} needs an upper end.")
                else:
                    low = parameter_value(name, int(name != "b") if low is None else low)
                    runs.append(range(low, parameter_value(name, high) + 1) if high >= 0 else ())
        except InputError as error:
            at = {key: value for key, value in scope.items() if key in self.swept}
            place = f" at {assignments(at)}" if at else ""
            raise type(error)(f"{MEMORY if by_memory else name}{place}: {error}") from None
        return [[tuple(run[0] for run in runs)]] if name == "counts" else runs

    def _count(self, depth: int, scope: Scope) -> int:
        if depth == len(self._order):
            if "Lambda" in scope and "r" in scope:
                check_side(scope["Lambda"], scope["r"])
            return 1
        name, total = self._order[depth], 0
        for run in filter(None, self._values(name, scope)):
            length = run.stop - run.start if isinstance(run, range) else len(run)
            if length > MAX_POINTS:
                total = length
            elif name in self._read or name == "r":
                for value in run:
                    total += self._count(depth + 1, scope | {name: value})
                    if total > MAX_POINTS:
                        break
            else:
                total += length * self._count(depth + 1, scope | {name: run[-1]})
            if total > MAX_POINTS:
                raise TooLarge(f"A sweep may have at most {MAX_POINTS:,} points.")
        return total

    def _points(self, depth: int, scope: Scope) -> Iterator[Scope]:
        if depth == len(self._order):
            yield scope
            return
        name = self._order[depth]
        for run in self._values(name, scope):
            for value in run:
                yield from self._points(depth + 1, scope | {name: value})

    def __iter__(self) -> Iterator[Scope]:
        return self._points(0, {})

    def only(self) -> Scope:
        """The point, where just one is allowed."""
        if self.swept:
            raise _not_many(self.swept[0])
        return next(iter(self))


def unchanging(points: Sequence[Scope]) -> Scope:
    """The parameters that have one value at all these points."""
    return {k: v for k, v in points[0].items() if all(point[k] == v for point in points)}
