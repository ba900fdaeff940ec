"""What the schemes share that take any selection of the knapsack, by b= and counts=."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import comb
from typing import TypeAlias, cast

from ...base.errors import InputError
from ...base.notation import short
from ..algebra.exact import Exact
from ..algebra.interface import Algebra, Indexed, Value, as_integer
from ..language.expressions import Scope
from ..parameters import NETWORK
from ..scheme import BuiltIn, Selector
from . import knapsack
from .knapsack import Items

Counts: TypeAlias = tuple[Value, ...] | Indexed
"""One count q for each class; or, left open in a symbolic form, the function from i to q."""
OfClass: TypeAlias = Callable[[Items, Value], Value]
"""A function of a class and its count."""
_Network: TypeAlias = tuple[Value, Value, Value]


class Selection:
    """A selection that is checked to be feasible, with sums and lcms over its classes."""

    def __init__(
        self, A: Algebra, who: str, network: _Network, L: Value, b: Value, counts: Counts
    ) -> None:
        self.A, self.network, self.b, self.counts = A, network, b, counts
        self.last = knapsack.last_class(A, *network, b)
        self.used: list[tuple[Items, Value]] = []
        """The classes with q > 0, unless the counts are open."""
        if isinstance(counts, tuple):
            self._take(who, counts)
        weight = self.sum(lambda kind, q: q * kind.z)
        A.require(
            weight <= L,
            lambda: (
                f"{who} needs a selection of weight at most L, "
                f"but the weight is {short(weight)} and L = {short(L)}."
            ),
        )

    def _items(self, i: Value) -> Items:
        return knapsack.items(self.A, *self.network, self.b, i)

    def _take(self, who: str, counts: tuple[Value, ...]) -> None:
        A, b, last = self.A, self.b, self.last
        A.require(
            A.eq(last - b + 1, len(counts)),
            lambda: (
                f"{who} needs one count for each class i = {b}..{last}, "
                f"which makes {last - b + 1}, but counts has {len(counts)}."
            ),
        )
        self.used = [(self._items(b + n), q) for n, q in enumerate(counts) if q]
        A.require(bool(self.used), lambda: f"{who} needs a count above 0.")
        for kind, q in self.used:
            self._require_enough(who, kind, q)

    def _require_enough(self, who: str, kind: Items, q: Value) -> None:
        self.A.require(
            q <= kind.p,
            lambda: (
                f"{who} needs q ≤ p in each class, but class {kind.i} has p = {short(kind.p)} "
                f"and its count is {short(q)}."
            ),
        )

    def _fold(self, fold: Callable[[Indexed, Value, Value], Value], term: OfClass) -> Value:
        counts = self.counts
        if isinstance(counts, tuple):
            return fold(lambda n: term(*self.used[cast(int, n)]), 0, len(self.used) - 1)
        return fold(lambda i: term(self._items(i), counts(i)), self.b, self.last)

    def sum(self, term: OfClass) -> Value:
        """The sum over the classes of a term that is 0 where q = 0."""
        return self._fold(self.A.sum, term)

    def lcm(self, term: OfClass) -> Value:
        """The lcm over the classes of a term that is 1 where q = 0."""
        return self._fold(self.A.lcm_over, term)

    def value(self) -> Value:
        """The users that one symbol serves, which is g."""
        return self.sum(lambda kind, q: q * kind.v)


def _as_given(A: Algebra, *, b: Value, counts: tuple[Value, ...], **_: Value) -> knapsack.Choice:
    return b, counts


def _with(values: Scope, b: Value, counts: tuple[Value, ...]) -> Scope:
    return values | {"b": b, "counts": cast(Value, counts)}


@dataclass(frozen=True, kw_only=True, eq=False)
class Knapsack(BuiltIn):
    """A scheme with a free choice that is no range: the counts."""

    parameters: Sequence[str] = NETWORK
    choices: Mapping[str, str] = field(default_factory=lambda: {"b": "0..r - 1"})
    conditions: Sequence[str] = field(default_factory=lambda: ["r + t <= Lambda"])
    tuple_parameters: tuple[str, ...] = ("counts",)
    values_ignore_L: bool = True
    selection: Selector | None = _as_given

    def _problems(self, A: Algebra, values: Scope) -> list[list[Items]]:
        if "counts" in values:
            raise InputError("counts= needs b=, since the classes depend on b.")
        Lambda, r, t = values["Lambda"], values["r"], values["t"]
        if "b" in values:
            self.check(cast(Exact, A), self.rules.chosen, values)
        every_b = [values["b"]] if "b" in values else A.span(0, r - 1)
        return [knapsack.classes(A, Lambda, r, t, b) for b in every_b]

    def options(self, A: Algebra, values: Scope) -> Iterator[Scope]:
        if "b" in values and "counts" in values:
            yield values
            return
        for kinds in self._problems(A, values):
            for counts in filter(any, knapsack.selections(kinds, values["L"])):
                yield _with(values, kinds[0].i, counts)

    def shortlist(self, A: Algebra, values: Scope) -> list[Scope]:
        optima = knapsack.optima(A, self._problems(A, values), values["L"])
        return [_with(values, b, counts) for b, counts in optima]

    def least_L(self, values: Scope) -> Value:
        """The selection's weight."""
        size = as_integer(values["r"] - values["b"])
        counts = cast(tuple[int, ...], values["counts"])
        return sum(q * comb(size, n) for n, q in enumerate(counts))
