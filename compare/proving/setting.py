"""A command's schemes at every point at once: its parameters as variables, and its hypotheses."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import sympy

from ...base.errors import InputError
from ...formulas import memory_ratio
from ...formulas.algebra.exact import Exact
from ...formulas.frames import ON_A_NETWORK
from ...formulas.inputs.reading import Reading
from ...formulas.instances import parameters_on, set_up
from ...formulas.language.expressions import Expression
from ...formulas.language.ranges import Range
from ...formulas.language.values import Item
from ...formulas.parameters import MEMORY, check_side
from ...formulas.scheme import Scheme
from ...formulas.system import System
from .proofs import Stuck
from .terms import Node
from .translating import Open, Translator, opened


class OpenResult(NamedTuple):
    """A scheme's values as terms, in the form that a quantity is computed from."""

    g: Any
    F: Any
    Z: Any
    S: Any
    system: System
    parameters: dict[str, Any]
    consistent: bool = False
    """No identity is taken for granted, so M/N is Z/F and the delivery time is S/F."""
    complete: bool = True


def _among(A: Exact, reading: Reading, name: str, item: Item, point: dict[str, Any]) -> Any:
    """Whether a parameter has this value, or lies in this range."""
    is_share = name == MEMORY
    value = Expression(name, reading.resolve).run(A, point.copy()) if is_share else point[name]
    if not isinstance(item, Range):
        if is_share and memory_ratio.is_decimal(item.text):
            raise Stuck("A decimal M/N may stand for a fraction near it. Give the fraction.")
        return A.eq(value, item.run(A, point.copy()))
    if is_share and (item.step or item.unit):
        raise Stuck("Give M/N as a fraction, a list, or a range without a step.")
    first, last, step, _ = item.map(lambda end: end.run(A, point.copy()))
    if first is None:
        first = 0 if is_share else reading.least(name)
    tests = [first <= value, last is None or value <= last]
    return A.all([*tests, step is None or A.divides(step, value - first)])


def as_given(A: Exact, reading: Reading, point: dict[str, Any], names: Collection[str]) -> Any:
    """Whether a point has the values that were given for some names, and those that follow."""
    rules = {k: [x] for k, x in reading.derived.items()} | {k: reading.items[k] for k in names}
    tests = [A.any(_among(A, reading, k, x, point) for x in items) for k, items in rules.items()]
    for name in (x for x in reading.beside if x in names and x != MEMORY):
        system = reading.system(A, point)
        tests.append(A.eq(point[name], system.K if name == "K" else system.t_users))
    return A.all(tests)


def allowed(
    reading: Reading, names: Collection[str], guesses: Iterable[Mapping[str, int]]
) -> Iterator[dict[str, Any]]:
    """The guessed points that a command could be given, and that have the values that it was."""
    for values in dict.fromkeys(tuple(guess.get(x, 1) for x in names) for guess in guesses):
        with suppress(InputError, Stuck):
            point: dict[str, Any] = {k: reading.checked(k, x) for k, x in zip(names, values)}
            if reading.frame is ON_A_NETWORK:
                check_side(point["Lambda"], point["r"])
            if as_given(Exact(), reading, point, reading.typed):
                yield point


class Setting:
    """``names`` are the parameters of a point. Only the ``kept`` ones have their given values."""

    def __init__(self, reading: Reading, names: Collection[str], kept: Collection[str]) -> None:
        self.A, self.reading = Translator(), reading
        self.variables: list[Node] = []
        if reading.tuples:
            raise Stuck(
                "The knapsack's best selection has no closed form. "
                "Claim it of a scheme that has one, such as thm3 or thm5."
            )
        self.point: dict[str, Any] = {x: self._variable(x) for x in names}
        self._lead = lead = next(filter(reading.is_direct, reading.families), None)
        self._lead_choices: dict[str, Any] = {
            x: self._variable(x) for x in (lead.free if lead else ()) if x not in self.point
        }
        """A family's system is found with these. Its M/N is the same for all their values."""
        for name in reading.frame.positive:
            if name in self.point and name not in reading.typed:
                self.A.granted(self.point[name] >= 1)
        self.assume(lambda A, scope: as_given(A, reading, scope, kept), self.point)

    def _variable(self, name: str) -> Any:
        taken = {x.name for x in self.variables}
        names = (name, *(f"{name}{n}" for n in range(2, len(taken) + 3)))
        self.variables.append(sympy.Symbol(next(x for x in names if x not in taken)))
        return Open(self.variables[-1])

    def value(self, run: Callable[..., Any], scope: Mapping[str, Any]) -> Open:
        """A user's expression. A condition that it meets on the way is needed, and not assumed."""
        conditions, self.A.conditions = self.A.conditions, []
        value = opened(run(self.A, self._lead_choices | dict(scope)))
        needs, self.A.conditions = self.A.conditions, conditions
        return Open(value.node, [*value.needs, *needs], value.size)

    def assume(self, run: Callable[..., Any], scope: Mapping[str, Any]) -> None:
        """Add a hypothesis. A point at which it has no value does not meet it."""
        self.A.granted(self.value(run, scope))

    def result(self, scheme: Scheme, settings: Mapping[str, Expression]) -> OpenResult:
        """A scheme's values, as `evaluate_at` finds them. Its conditions become hypotheses.

        A choice that is left out is a new variable, so a proof covers the best one too.
        """
        A, reading, network = self.A, self.reading, None
        own: dict[str, Any] = {k: self.value(x.run, self.point) for k, x in settings.items()}
        A.granted(A.all(map(A.is_whole, own.values())))
        is_lead = scheme is self._lead and not settings
        values = reading.handed(scheme, self.point | (self._lead_choices if is_lead else {})) | own
        if not reading.is_direct(scheme):
            if scheme.frame.own:
                raise Stuck(
                    f"The parameters of {scheme.title} would have to be searched for at each "
                    "point. State the claim in its own parameters, with no other family."
                )
            system = reading.system(A, self._lead_choices | self.point)
            [values], network = parameters_on(A, scheme, system, values).members, system.network
        left_out = [x for x in scheme.own if x not in values and x not in scheme.frame.names]
        instance = set_up(A, scheme, values | {x: self._variable(x) for x in left_out}, network)
        instance.check(A)
        scheme.check(A, scheme.rules.chosen, instance.arguments)
        found = instance.values(A, scheme.values(A, **instance.arguments))
        return OpenResult(*found, instance.system(A), instance.parameters)
