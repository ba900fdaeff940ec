"""What a scheme is: a formula, its parameters, its conditions and its free choices."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from enum import Enum
from functools import cached_property
from importlib import import_module
from typing import cast

from ..base.errors import InputError, NotApplicable, TooLarge, errors_at, listed
from ..base.notation import letter
from .algebra.exact import Exact
from .algebra.interface import Algebra, Value, Values, is_symbolic
from .conditions import Condition
from .families import Family, Members
from .frames import ON_A_NETWORK, Frame, frame_of
from .language.expressions import Expression, Scope, resolver_for
from .parameters import COMMON, GROUPS, MEMORY, USERS
from .rules import NODE_SHARE, Rules, read_rules

MEAN_GAIN = "K*(F - Z)/S"
"""The g of a scheme file that gives none."""
S_FROM_GAIN = "K*(F - Z)/g"
"""The S of a scheme file that gives neither S nor the delivery time."""
MAX_CHOICES = 20_000
_CHOICE_STEPS = 60
"""What trying one value of a free choice costs, besides the formula's own arithmetic."""

_L_ON_A_RING = (
    "L is the number of antennas. Papers on rings use L for the number of caches that a user "
    "reaches: if you mean that, call it r."
)

Selector = Callable[..., tuple[Value, tuple[Value, ...]]]
"""From the algebra and a result's parameters to its b and its counts in the knapsack."""


class Origin(Enum):
    """Whose a scheme is."""

    PAPER = "this paper"
    PUBLISHED = "other published work"
    DERIVED = "derived here, not peer-reviewed"
    USER = "yours"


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
    ratios: tuple[str, ...] = field(default=(), init=False, repr=False)
    """Those of a file's parts that are its keys ``memory_ratio`` and ``delivery_time``."""
    restated: tuple[tuple[str, str], ...] = field(default=(), init=False, repr=False)
    """Each of the `ratios` that a file gives beside its Z or S, with the name of that count."""

    def __getstate__(self) -> dict[str, object]:
        """The fields alone: what is cached holds closures, which do not pickle."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @cached_property
    def is_family(self) -> bool:
        """Whether it has parameters of its own, and not just K, t, L or Λ, r, t, L."""
        core = set(self.parameters) - set(self.choices)
        return bool(self.K or ("K" in core and (self.node_memory_ratio or core != {*USERS})))

    @cached_property
    def frame(self) -> Frame:
        """How the scheme's parameters give its system."""
        if not self.is_family:
            return frame_of(self.parameters)
        rules = self.rules
        K = rules.meanings["K"] or Expression("K", resolver_for(rules.meanings))
        nodes = rules.meanings[NODE_SHARE] if self.node_memory_ratio else None
        closed = rules.meanings[MEMORY] if self.memory_ratio else None
        moving = tuple(x for x in self.free if x in (closed.names if closed else COMMON))
        names = rules.required, self.own, moving
        return Family(
            self.title, rules, *names, K, nodes, self._ratio, self.members, self.parameters
        )

    def _ratio(self, algebra: Algebra, values: Scope) -> Value:
        """A family's M/N. A choice may be left out only if M/N is the same for all its values."""
        A, ratios = cast(Exact, algebra), []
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
        return bool(self.node_memory_ratio) or self.frame is ON_A_NETWORK

    @cached_property
    def title(self) -> str:
        """What a message calls the scheme."""
        return self.name

    @cached_property
    def free(self) -> tuple[str, ...]:
        """The names of the free choices."""
        choices = (name for name in self.choices if name not in self.rules.required)
        return (*choices, *self.tuple_parameters)

    @property
    def describing(self) -> list[str]:
        """The parameters that fix its users and their memory, which leaves out L."""
        return [name for name in self.frame.names if name != "L"]

    @cached_property
    def own(self) -> tuple[str, ...]:
        """The parameters that belong to this scheme, and not to every system."""
        if not self.is_family:
            return (*self.choices, *self.tuple_parameters)
        names = dict.fromkeys([*self.parameters, *self.choices])
        return tuple(name for name in names if name not in ("K", "L"))

    @cached_property
    def rules(self) -> Rules:
        return read_rules(self)

    @cached_property
    def warnings(self) -> list[str]:
        """A sentence for each piece of the scheme's own text that has two natural readings."""
        may_count_caches = self.node_memory_ratio and {"L", "r"} & {*self.parameters} == {"L"}
        conditions = (each.expression for each in (*self.rules.general, *self.rules.chosen))
        expressions = [*conditions, *filter(None, self.rules.meanings.values())]
        constants = sorted({name for each in expressions for name in each.constants})
        return [
            *(warning for each in expressions for warning in each.warnings),
            *(f"{name} is defined nowhere, so it is read as the constant." for name in constants),
            *([_L_ON_A_RING] if may_count_caches else []),
        ]

    def stated_twice(self, A: Exact, arguments: Scope) -> Iterator[tuple[str, Value, Value]]:
        """For each ratio that is stated twice, its name, its value, and that of Z/F or S/F."""
        for name, count in self.restated:
            stated, top, F = (
                cast(Expression, self.rules.meanings[x]).run(A, arguments.copy())
                for x in (name, count, "F")
            )
            yield name, stated, A.div(top, F)

    def unmet(self, A: Exact, conditions: list[Condition], scope: Scope) -> Condition | None:
        """The first of these conditions that fails. The parts that they use join the scope."""
        try:
            for condition in conditions:
                if (holds := condition.holds(A, scope)) is not True and not A.granted(holds):
                    return condition
        except InputError:
            with errors_at(f"{self.source or self.name}: conditions: {condition.text}"):
                raise
        return None

    def require_positive(self, A: Exact, values: Scope, names: Iterable[str]) -> None:
        for name in names:
            if (holds := values[name] >= 1) is not True and not A.granted(holds):
                needs = f"{self.title} needs {letter(name)} ≥ 1"
                raise NotApplicable(f"{needs}, but {letter(name)} = {A.text(values[name])}.", needs)

    def allowed(self, A: Exact, options: Iterable[Scope]) -> Iterator[Scope]:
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

    def meets(self, A: Exact, conditions: list[Condition], values: Scope) -> bool:
        return self.unmet(A, conditions, values.copy()) is None

    def check(self, A: Exact, conditions: list[Condition], values: Scope) -> None:
        scope = values.copy()
        if unmet := self.unmet(A, conditions, scope):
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
        return tuple(dict.fromkeys([*super().own, *others]))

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


def built_in(names: str) -> tuple[Scheme, ...]:
    return tuple(map(_built_in, names.split()))


def _built_in(name: str) -> Scheme:
    """Stored pickles call this, so its name stays."""
    return cast(Scheme, import_module(f".schemes.{name}", __package__).SCHEME)
