"""What a scheme is: a formula, its parameters, its conditions and its free choices."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from enum import Enum
from functools import cached_property
from importlib import import_module
from typing import NamedTuple

from ..base.errors import InputError, TooLarge, errors_at, quote
from ..base.notation import letter
from .algebra.interface import Algebra, Value, Values, is_symbolic
from .conditions import Condition
from .frames import Frame, frame_of
from .inputs.expressions import Expression, Scope, resolver_for
from .inputs.parameters import NETWORK, RESERVED, in_order
from .inputs.ranges import split_range
from .inputs.tokens import KEYWORDS
from .system import System

MAX_CHOICES = 20_000
_CHOICE_STEPS = 60
"""What trying one value of a free choice costs, besides the formula's own arithmetic."""

Selector = Callable[..., tuple[Value, tuple[Value, ...]]]
"""From the algebra and a result's parameters to its b and its counts in the knapsack."""


class Origin(Enum):
    """Whose a scheme is."""

    PAPER = "this paper"
    PUBLISHED = "other published work"
    DERIVED = "derived here, not peer-reviewed"
    USER = "yours"


class Rules(NamedTuple):
    """A scheme's conditions, ranges and parts, read into expressions."""

    general: list[Condition]
    chosen: list[Condition]
    """The conditions that involve a free choice."""
    ranges: dict[str, tuple[Expression, Expression]]
    fixed: dict[str, Expression]
    """The parameters that may be left out, because they follow from the others."""
    meanings: dict[str, Expression | None]
    """Each name that the expressions may use: None for a parameter, or what it stands for."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Scheme:
    """A coded caching scheme in closed form. Pass it to `register`, or use it in place of a name.

    Args:
        name: what commands call it.
        parameters: ``["K", "t", "L"]`` or ``["Lambda", "r", "t", "L"]``.
        formula: ``formula(A, **parameters)`` returns ``(g, F, Z, S)`` in the `Algebra` ``A``.
            It is given the free choices too.
        conditions: where the scheme applies, as in ``["t + L <= K", "m | K"]``.
        choices: the range of each free choice, as in ``{"m": "1..L"}``.
        parts: named expressions for the conditions to use.
        source: where it comes from.
        description: a line for ``mamiso schemes``.

    >>> from mamiso.formulas import evaluate
    >>> def twice(A, *, K, t, L):
    ...     return t + 1, *(2 * A.binomial(*x) for x in [(K, t), (K - 1, t - 1), (K, t + 1)])
    >>> evaluate(Scheme(name="twice", parameters=["K", "t", "L"], formula=twice), K=5, t=3, L=1).F
    20
    """

    name: str
    parameters: Sequence[str]
    formula: Callable[..., Values]
    conditions: Sequence[str] = ()
    choices: Mapping[str, str] = field(default_factory=dict)
    parts: Mapping[str, str] = field(default_factory=dict)
    source: str = ""
    description: str = ""

    # Only built-in schemes set the fields below. Other code asks them, and never the class.
    origin: Origin = field(default=Origin.USER, init=False, repr=False)
    aliases: tuple[str, ...] = field(default=(), init=False, repr=False)
    trusted: bool = field(default=False, init=False, repr=False)
    """Its values are an array's: they need no check, and every bound on arrays holds for them."""
    implies_room: bool = field(default=False, init=False, repr=False)
    """Its own conditions imply t < K, or on a network r + t ≤ Λ."""
    tuple_parameters: tuple[str, ...] = field(default=(), init=False, repr=False)
    """The free choices whose one value is a tuple of integers, so that a list is no sweep."""
    values_ignore_L: bool = field(default=False, init=False, repr=False)
    """Once the choices are made, L changes no value. It need only be `least_L` or more."""
    selection: Selector | None = field(default=None, init=False, repr=False)
    """The selection of the knapsack behind a result, for the working."""

    def __getstate__(self) -> dict[str, object]:
        """The fields alone: what is cached holds closures, which do not pickle."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @cached_property
    def frame(self) -> Frame:
        """How the scheme's parameters give its system."""
        return frame_of(self.parameters)

    @cached_property
    def title(self) -> str:
        """What a message calls the scheme."""
        return self.name

    @cached_property
    def free(self) -> tuple[str, ...]:
        """The names of the free choices."""
        return (*self.choices, *self.tuple_parameters)

    @cached_property
    def own(self) -> tuple[str, ...]:
        """The parameters that belong to this scheme, and do not describe the system."""
        return self.free

    @cached_property
    def rules(self) -> Rules:
        core = self.frame.names
        if sorted(name for name in self.parameters if name not in self.own) != sorted(core):
            raise InputError(
                "parameters: these must be K, t, L or Lambda, r, t, L, "
                "and any other must have a range under choices."
            )
        meanings: dict[str, Expression | None] = dict.fromkeys(core)
        meanings |= {
            name: x for name, x in self.frame.words.items() if name not in self.parts or name == "K"
        }
        ranges, bounds = {}, []
        for name, text in self.choices.items():
            with errors_at(f"choices.{name}"):
                _check_name(name, meanings, RESERVED)
                ends = split_range(text)
                if isinstance(ends, str) or not ends.first or not ends.last or ends.step:
                    raise InputError(f"Write a range such as 1..L, not {quote(text)}.")
                resolve = resolver_for(meanings | dict.fromkeys([*self.choices, *self.parts]))
                first, last = Expression(ends.first, resolve), Expression(ends.last, resolve)
                if later := sorted((first.names | last.names) - meanings.keys()):
                    raise InputError(
                        f"A range may use parameters and earlier choices, not {later[0]}."
                    )
                ranges[name] = first, last
                bounds.append(f"({first.text}) <= {name} <= ({last.text})")
                meanings[name] = None
        meanings |= dict.fromkeys(self.own)
        _read_parts(self.parts, meanings)
        general: list[Condition] = []
        chosen: list[Condition] = []
        for number, text in enumerate([*bounds, *self.conditions], 1 - len(bounds)):
            with errors_at(f"conditions, item {number}"):
                condition = Condition(Expression(text, resolver_for(meanings), truth=True))
            (chosen if condition.expression.names & set(self.free) else general).append(condition)
        fixed = {}
        for each in general:  # a condition such as L = 1 lets L be left out
            rule = each.expression.solved_for("L")
            if rule and rule.names <= {*core} - {"L"}:
                fixed["L"] = rule
        return Rules(general, chosen, ranges, fixed, meanings)

    @cached_property
    def warnings(self) -> list[str]:
        """A sentence for each piece of the scheme's own text that has two natural readings."""
        conditions = (each.expression for each in (*self.rules.general, *self.rules.chosen))
        expressions = [*conditions, *filter(None, self.rules.meanings.values())]
        constants = sorted({name for each in expressions for name in each.constants})
        return [
            *(warning for each in expressions for warning in each.warnings),
            *(f"{name} is defined nowhere, so it is read as the constant." for name in constants),
        ]

    def on(self, system: System, values: Scope) -> Scope:
        """The scheme's parameters on a system, with those of its own that the values hold."""
        own = {name: values[name] for name in self.own if name in values}
        return self.frame.parameters(system) | own

    def unmet(self, A: Algebra, conditions: list[Condition], scope: Scope) -> Condition | None:
        """The first of these conditions that fails. The parts that they use join the scope."""
        try:
            for condition in conditions:
                if not condition.holds(A, scope):
                    return condition
        except InputError:
            with errors_at(f"{self.source or self.name}: conditions: {condition.text}"):
                raise
        return None

    def meets(self, A: Algebra, conditions: list[Condition], values: Scope) -> bool:
        return self.unmet(A, conditions, values.copy()) is None

    def check(self, A: Algebra, conditions: list[Condition], values: Scope) -> None:
        scope = values.copy()
        unmet = self.unmet(A, conditions, scope)
        if unmet:
            raise unmet.refusal(self.title, A, scope)

    def in_ranges(self, A: Algebra, values: Scope) -> Iterator[Scope]:
        """The values, completed in every way that the ranges of the free choices allow."""
        name = next((name for name in self.choices if name not in values), None)
        if name is None:
            yield values
            return
        with errors_at(f"{self.source or self.name}: choices.{name}"):
            first, last = (end.run(A, values.copy()) for end in self.rules.ranges[name])
        first, last = -A.floor(-first), A.floor(last)
        if not is_symbolic(last - first) and last - first >= MAX_CHOICES:
            raise TooLarge(f"{letter(name)} has over {MAX_CHOICES:,} values to try: give {name}=.")
        for value in A.span(first, last):
            A.spend(_CHOICE_STEPS)
            yield from self.in_ranges(A, values | {name: value})

    def options(self, A: Algebra, values: Scope) -> Iterator[Scope]:
        """The values, completed in every way, by choices that have no range too."""
        return self.in_ranges(A, values)

    def shortlist(self, A: Algebra, values: Scope) -> Iterable[Scope]:
        """Those of the `options` among which the best lies, in order of preference."""
        return self.options(A, values)

    def least_L(self, values: Scope) -> Value:
        """The fewest antennas that are known to give these values, with every choice made."""
        return values["L"]


@dataclass(frozen=True, kw_only=True, eq=False)
class BuiltIn(Scheme):
    """A built-in scheme, which can set the fields that a user's `Scheme` cannot."""

    label: str
    origin: Origin
    aliases: tuple[str, ...] = ()
    trusted: bool = True
    implies_room: bool = True
    tuple_parameters: tuple[str, ...] = ()
    values_ignore_L: bool = False
    selection: Selector | None = None
    fixed: Mapping[str, str] = field(default_factory=dict)
    """Parameters that may be left out, with their values."""
    best: Callable[..., Iterable[Scope]] | None = None
    """A shortlist of choices, where trying each would be too slow."""

    def __reduce__(self) -> tuple[Callable[[str], Scheme], tuple[str]]:
        return _built_in, (self.name,)

    @cached_property
    def title(self) -> str:
        return self.label

    @cached_property
    def own(self) -> tuple[str, ...]:
        return (*self.free, *(name for name in self.parameters if name not in (*NETWORK, "K")))

    @cached_property
    def rules(self) -> Rules:
        rules = super().rules
        for name, text in self.fixed.items():
            rules.fixed[name] = Expression(text, resolver_for(rules.meanings))
        return rules

    def shortlist(self, A: Algebra, values: Scope) -> Iterable[Scope]:
        if self.best is None:
            return self.options(A, values)
        return (values | choice for choice in self.best(A, **values))


def derivable(fixed: Mapping[str, Expression], names: Collection[str]) -> list[str]:
    """The parameters that are left out, and that follow from these."""
    return [name for name in fixed if name not in names and fixed[name].names <= set(names)]


def built_in(names: str) -> tuple[Scheme, ...]:
    return tuple(map(_built_in, names.split()))


def _built_in(name: str) -> Scheme:
    """Stored pickles call this, so its name stays."""
    scheme: Scheme = import_module(f".schemes.{name}", __package__).SCHEME
    return scheme


def _check_name(name: str, taken: Iterable[str], reserved: Sequence[str] = ()) -> None:
    """A choice is typed on the command line in any letter case, and must avoid ``reserved``."""
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*", name) or len(name) > 30:
        raise InputError("A name is a letter, then up to 29 letters, digits and underscores.")
    for word in (*taken, *reserved, *KEYWORDS):
        if name == word or (reserved and word not in KEYWORDS and name.lower() == word.lower()):
            owner = "C, another name for Lambda" if word == "C" else word
            case = "" if name == word else ", since the command line ignores case"
            raise InputError(f"The name {name} is taken by {owner}{case}. Choose another.")


def _read_parts(parts: Mapping[str, str], meanings: dict[str, Expression | None]) -> None:
    """Read the parts into ``meanings``, each after those that it uses."""
    uses = {}
    for name, text in parts.items():
        with errors_at(name):
            _check_name(name, meanings)
            uses[name] = Expression(text, resolver_for(meanings | dict.fromkeys(parts))).names
    for name in in_order(uses, meanings):
        with errors_at(name):
            meanings[name] = Expression(
                parts[name], resolver_for(meanings), name=name, is_part=True
            )
