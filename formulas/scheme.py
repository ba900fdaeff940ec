"""What a scheme is: a formula, its parameters, its conditions and its free choices."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from enum import Enum
from functools import cached_property
from importlib import import_module
from typing import NamedTuple, TypeAlias

from ..base.errors import InputError, NotApplicable, TooLarge, errors_at, listed, quote
from ..base.notation import letter, short
from .algebra.interface import Algebra, Value, Values, is_symbolic
from .conditions import Condition
from .families import Family, is_family
from .frames import Frame, frame_of
from .inputs.expressions import Expression, Scope, resolver_for
from .inputs.parameters import COMMON, GROUPS, MEMORY, RESERVED, in_order
from .inputs.ranges import split_range
from .inputs.tokens import KEYWORDS
from .system import System

MEAN_GAIN = "K*(F - Z)/S"
"""The g of a scheme file that gives none."""
_NODES = "node_memory_ratio"
_NO_PARAMETERS = (*"gFZS", "scheme", "best", "reason", "eval")
"""The names that a family's parameter cannot have. It may differ from them in letter case."""
MAX_CHOICES = 20_000
_CHOICE_STEPS = 60
"""What trying one value of a free choice costs, besides the formula's own arithmetic."""

Selector = Callable[..., tuple[Value, tuple[Value, ...]]]
"""From the algebra and a result's parameters to its b and its counts in the knapsack."""


Members: TypeAlias = Callable[[int], Iterable[tuple[dict[str, int], int]]]
"""From a number of users to each set of parameters with that K at L = 1, and its K·M/N."""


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
    required: tuple[str, ...]
    """The parameters that describe the system. In a family, they include any choice that K uses."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Scheme:
    """A coded caching scheme in closed form. Pass it to `register`, or use it in place of a name.

    Args:
        name: what commands call it.
        parameters: ``["K", "t", "L"]`` or ``["Lambda", "r", "t", "L"]``; or, for a family, any
            names. These are integers from 1, unless ``choices`` gives them a range.
        formula: ``formula(A, **parameters)`` returns ``(g, F, Z, S)`` in the `Algebra` ``A``.
            It is given the free choices too.
        conditions: where the scheme applies, as in ``["t + L <= K", "m | K"]``.
        choices: the range of each free choice, as in ``{"m": "1..L"}``.
        parts: named expressions for the conditions to use.
        source: where it comes from.
        description: a line for ``mamiso schemes``.
        K: a family's number of users, as in ``"q*(m + 1)"``, unless K is a parameter.
        L: a family's number of antennas, unless L is a parameter. By default it is 1.
        node_memory_ratio: for a family on shared cache nodes, the share that one node stores.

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
    K: str = ""
    L: str = ""
    node_memory_ratio: str = ""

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
    memory_ratio: str = field(default="", init=False, repr=False)
    """A family's Z/F in a closed form, which spares computing Z and F."""
    members: Members | None = field(default=None, init=False, repr=False)
    """A family's own list of its parameters for some K, which spares a hunt for them."""

    def __getstate__(self) -> dict[str, object]:
        """The fields alone: what is cached holds closures, which do not pickle."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @cached_property
    def is_family(self) -> bool:
        return is_family(self.parameters, self.choices, self.K, self.node_memory_ratio)

    @cached_property
    def frame(self) -> Frame:
        """How the scheme's parameters give its system."""
        if not self.is_family:
            return frame_of(self.parameters)
        rules = self.rules
        users, nodes = rules.meanings["K"], rules.meanings.get(_NODES)
        users = users or Expression("K", resolver_for(rules.meanings))
        names, nodes = rules.required, nodes if self.node_memory_ratio else None
        closed = rules.meanings[MEMORY] if self.memory_ratio else None
        moving = tuple(name for name in self.free if closed and name in closed.names)
        return Family(
            self.title, names, moving, rules.ranges, users, nodes, self._ratio, self.takes_groups
        )

    def _ratio(self, A: Algebra, values: Scope) -> Value:
        """A family's M/N. A choice may be left out only if M/N is the same for all its values."""
        values = {name: values[name] for name in (*self.frame.names, *self.free) if name in values}
        self.require_positive(values, self.frame.positive)
        self.check(A, self.rules.general, values)
        ratios: list[Value] = []
        closed = self.rules.meanings[MEMORY] if self.memory_ratio else None
        for option in self.allowed(A, self.in_ranges(A, values)):
            if closed:
                ratios.append(closed.run(A, option.copy()))
            else:
                _, F, Z, _ = self.values(A, **option)
                ratios.append(A.div(Z, F))
            if len(ratios) > 1 and ratios[-1] != ratios[0]:
                left_out = listed(name for name in self.free if name not in values)
                raise InputError(
                    f"{self.title} needs a value for {left_out}, since M/N depends on it."
                )
        return ratios[0]

    @cached_property
    def values(self) -> Callable[..., Values]:
        """The formula. It is given L only if that is one of its parameters."""
        if "L" in self.parameters:
            return self.formula
        return lambda A, /, L, **others: self.formula(A, **others)

    @cached_property
    def takes_groups(self) -> bool:
        """Whether ``groups=n`` can split its users: each has a cache, and the name is free."""
        is_taken = GROUPS in map(str.lower, (*self.parameters, *self.choices))
        return not (is_taken or self.shares_caches)

    @property
    def shares_caches(self) -> bool:
        return bool(self.node_memory_ratio) or (not self.is_family and "Lambda" in self.parameters)

    @cached_property
    def title(self) -> str:
        """What a message calls the scheme."""
        return self.name

    @cached_property
    def free(self) -> tuple[str, ...]:
        """The names of the free choices."""
        required = self.rules.required if self.is_family else ()
        return (*(name for name in self.choices if name not in required), *self.tuple_parameters)

    @cached_property
    def own(self) -> tuple[str, ...]:
        """The parameters that belong to this scheme, and not to every system."""
        names = dict.fromkeys([*self.parameters, *self.choices]) if self.is_family else self.free
        return tuple(name for name in names if name not in COMMON)

    def _start(self) -> tuple[dict[str, Expression | None], dict[str, str]]:
        """The names that the scheme's texts begin with, and the further parts that it defines."""
        core = [name for name in self.parameters if name not in self.choices]
        if not self.is_family:
            if sorted(name for name in core if name not in self.own) != sorted(self.frame.names):
                raise InputError(
                    "parameters: these must be K, t, L or Lambda, r, t, L, and any other must "
                    "have a range under choices. A family must give K."
                )
            for key in ("L", _NODES):
                if getattr(self, key):
                    raise InputError(
                        f"{key}: this is for a scheme in its own parameters: give K too."
                    )
            words = {k: x for k, x in self.frame.words.items() if k not in self.parts or k == "K"}
            return dict.fromkeys(self.frame.names) | words, {}
        for place, name in enumerate(core):
            with errors_at("parameters"):
                _check_name(name, [*core[:place], *_NO_PARAMETERS])
        parts = {"K": self.K, _NODES: self.node_memory_ratio, MEMORY: self.memory_ratio}
        for key in ("K", "L"):
            if getattr(self, key) and key in (*self.parameters, *self.choices):
                raise InputError(f"{key}: it is a parameter, so it cannot have a formula too.")
        if {"F", "Z"} <= self.parts.keys():
            parts |= {MEMORY: "Z/F", "KM/N": "K*Z/F"}
        if "L" not in self.choices:
            core.append("L")
        return dict.fromkeys(core), {name: text for name, text in parts.items() if text}

    def _read_ranges(
        self, meanings: dict[str, Expression | None]
    ) -> dict[str, tuple[Expression, Expression]]:
        """Read the choices' ranges, and add their names to ``meanings``."""
        ranges, resolve = {}, resolver_for(meanings | dict.fromkeys([*self.choices, *self.parts]))
        for name, text in self.choices.items():
            with errors_at(f"choices.{name}"):
                if self.is_family:
                    _check_name(name, [*meanings, *_NO_PARAMETERS])
                else:
                    _check_name(name, meanings, RESERVED)
                ends = split_range(text)
                if isinstance(ends, str) or not ends.first or not ends.last or ends.step:
                    raise InputError(f"Write a range such as 1..L, not {quote(text)}.")
                ranges[name] = first, last = (
                    Expression(ends.first, resolve),
                    Expression(ends.last, resolve),
                )
                if later := sorted((first.names | last.names) - meanings.keys()):
                    raise InputError(
                        f"A range may use parameters and earlier choices, not {later[0]}."
                    )
                meanings[name] = None
        return ranges

    @cached_property
    def rules(self) -> Rules:
        meanings, parts = self._start()
        required = [name for name, meaning in meanings.items() if meaning is None]
        ranges = self._read_ranges(meanings)
        meanings |= dict.fromkeys(self.own)
        for name in self.parts:
            with errors_at(name):
                _check_name(name, [*meanings, *parts])
        _read_parts({**self.parts, **parts}, meanings)
        texts = {f"choices.{name}": f"({a}) <= {name} <= ({b})" for name, (a, b) in ranges.items()}
        if self.is_family:
            with errors_at("L"):
                antennas = Expression(self.L or "1", resolver_for(meanings))
            if "L" not in (*self.parameters, *self.choices):
                texts["L"] = f"L = ({antennas})"
            used = antennas.names | (K.names if (K := meanings["K"]) else set())
            used |= {name for name in ranges if name in COMMON}
            last = max((n for n, name in enumerate(ranges, 1) if name in used), default=0)
            order = [*self.parameters, *ranges, "L"]
            required = sorted([*required, *list(ranges)[:last]], key=order.index)
        texts |= {f"conditions, item {n}": text for n, text in enumerate(self.conditions, 1)}
        free = {*ranges, *self.tuple_parameters} - {*required}
        rules = Rules([], [], ranges, {}, meanings, tuple(required))
        for place, text in texts.items():
            with errors_at(place):
                read = Expression(text, resolver_for(meanings), truth=True)
            (rules.chosen if read.names & free else rules.general).append(Condition(read))
            rule = read.solved_for("L")  # a condition such as L = 1 lets L be left out
            if rule and rule.names <= {*required} - {"L"}:
                rules.fixed.setdefault("L", rule)
        return rules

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

    def on(self, A: Algebra, system: System, values: Scope) -> Scope:
        """The scheme's parameters on one group of a system's users, and its own ``values``."""
        own = {name: values[name] for name in self.own if name in values}
        return self.frame.parameters(system.one_group(A), values) | own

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

    def require_positive(self, values: Scope, names: Iterable[str]) -> None:
        for name in names:
            if values[name] < 1:
                needs = f"{self.title} needs {letter(name)} ≥ 1"
                raise NotApplicable(f"{needs}, but {letter(name)} = {short(values[name])}.", needs)

    def allowed(self, A: Algebra, options: Iterable[Scope]) -> Iterator[Scope]:
        """The options that meet the conditions on choices. Raises `NotApplicable` if none does."""
        refusal, is_empty = None, True
        for option in options:
            scope = option.copy()
            if unmet := self.unmet(A, self.rules.chosen, scope):
                refusal = refusal or unmet.refusal(self.title, A, scope)
            else:
                is_empty = False
                yield option
        if is_empty:
            raise refusal or NotApplicable(f"{self.title} has no value of {listed(self.free)}.")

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
    memory_ratio: str = ""
    members: Members | None = None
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
        others = (name for name in self.parameters if name not in COMMON)
        return super().own if self.is_family else (*self.free, *others)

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
            uses[name] = Expression(text, resolver_for(meanings | dict.fromkeys(parts))).names
    for name in in_order(uses, meanings):
        with errors_at(name):
            meanings[name] = Expression(
                parts[name], resolver_for(meanings), name=name, is_part=True
            )
