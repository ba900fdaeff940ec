"""The one reading of parameters: what each name means, and what follows from those given."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Self

from ...base.errors import InputError, errors_at, listed
from ...base.notation import letter, spelled
from .. import memory_ratio, networks
from ..algebra.exact import Exact
from ..algebra.interface import Value
from ..frames import ON_A_NETWORK, Frame, frame_of
from ..language.expressions import Expression, Scope
from ..language.ranges import Range, split
from ..language.values import Item, as_text, constant, expressions_in, names_in, read_item
from ..parameters import COMMON, GROUPS, MEMORY, canonical, other_meaning
from ..registry import Named
from ..scheme import Scheme, derivable, with_derived
from . import owners

FEW_FILES = (
    "With N < K, some users ask for the same file, and less may need to be sent. These values are "
    "for K different demands, and the bound on g assumes N ≥ K."
)


def _shared_rules(schemes: Sequence[Scheme]) -> dict[str, Expression]:
    """What one scheme fixes of the system holds for the others too, unless two disagree.

    A built-in scheme's rule comes before that of a user's.
    """
    if len(schemes) == 1 and not schemes[0].is_family:
        return dict(schemes[0].rules.fixed)
    shared = {}
    for name in COMMON:
        owners = [scheme for scheme in schemes if name in scheme.rules.fixed]
        owners = [x for x in owners if not x.is_family] or [
            x for x in owners if not x.rules.fixed[name].names
        ]
        rules = [each.rules.fixed[name] for each in [x for x in owners if x.trusted] or owners]
        if len({rule.text for rule in rules}) == 1:
            shared[name] = rules[0]
    return shared


class Reading:
    """Parameters as a user gave them to some schemes. ``also`` are further names to accept.

    ``opened`` are the names that will be left open, which help to tell whose parameters these are.
    The constructor only settles what each name means. A command then takes the steps that it
    needs, in this order: `grow`, `require`, `open_the_rest`, `fill_small`. The `frame` and the
    `items` are worked out when they are first used.
    """

    def __init__(
        self,
        given: Mapping[str, object],
        schemes: Sequence[Scheme],
        also: Sequence[str] = (),
        opened: Sequence[str] = (),
    ) -> None:
        self.schemes, self._opened = list(dict.fromkeys(schemes)), opened
        names = [spelled(name) for name in (*given, *opened)]
        self.family = owners.family_given(names, self.schemes)
        """The scheme whose own parameters describe the system, if one's do."""
        self.own = owners.own_names(names, self.schemes, self.family)
        self._meant_for: dict[Scheme, list[str]] = {}
        self.tuples = {name for scheme in schemes for name in scheme.tuple_parameters}
        """The parameters whose one value is a list."""
        self.fixed = dict(self.family.rules.fixed) if self.family else _shared_rules(self.schemes)
        self.notes: list[str] = []
        """How the input was interpreted, wherever that is not obvious."""
        self.open: list[str] = []
        """The parameters that stay symbols."""
        self.texts = {name: as_text(value, name) for name, value in given.items()}
        """Each value as text, under its name as it was typed."""
        self.typed: dict[str, str] = {}
        """The same under our names, with M and N joined as M/N."""
        self._known = [*COMMON, *self.own, *also]
        self._defaults: Mapping[str, str] = {}
        self._files = self._sizes = ""
        self._set_apart: dict[str, list[Scheme]] = {}
        self._unshared: set[str] = set()
        """A family's parameters that have no shared value, since each variant sets its own."""
        self._from_sizes: list[str | Range[str]] = []
        for scheme in self.schemes:
            for warning in scheme.warnings:
                self.note(f"{scheme.source or scheme.name}: {warning}")
        for name, text in self._with_memory_ratio():
            name = self._canonical(name, self._known)
            if name in self.typed:
                raise InputError(f"{name} is given twice.")
            self.typed[name] = memory_ratio.without_percent(text) if name == MEMORY else text

    def __reduce__(self) -> tuple[object, ...]:
        """Expressions do not pickle, so the words are read again."""
        return _read_again, (self.texts, self.schemes, (), self._defaults, self.notes)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def _canonical(self, name: str, known: Sequence[str]) -> str:
        meant = canonical(name, known)
        for note in other_meaning(name, meant):
            self.note(note)
        return meant

    def _with_memory_ratio(self) -> list[tuple[str, str]]:
        """The words, with M= and N= as one M/N=. A scheme's own M or N keeps its name."""
        texts, own = self.texts, {name.lower() for name in self.own}
        files = next((name for name in ("N", "n") if name in texts), None)
        size = "m" if "m" not in own and "M" not in texts else "M"
        if "n" in own or "M" in self.own:
            return list(texts.items())
        if files is None and not (size in texts and memory_ratio.FILES.search(texts[size])):
            if "M" in texts and "m" not in own:
                raise InputError("M, the cache size, needs N= too. Or give M/N=.")
            return list(texts.items())
        if size not in texts:
            raise InputError(
                f"{files}, the number of files, counts only in the memory ratio: "
                "give it with M=, or leave it out."
            )
        self._files = texts[files] if files else ""
        self._from_sizes = memory_ratio.of_sizes(texts[size], self._files)
        self._sizes = f"M = {texts[size]}" + (f" with N = {self._files}" if files else "")
        if any(name.lower() == "r" and text != "1" for name, text in texts.items()):
            self.note("M is taken as what a user can read, not as what one cache node stores.")
        return [
            (MEMORY, ",".join(map(str, self._from_sizes))) if name == size else (name, text)
            for name, text in texts.items()
            if name != files
        ]

    @property
    def names(self) -> list[str]:
        """The parameters that were given. M/N stands for t."""
        return ["t" if name == MEMORY else name for name in self.typed]

    def quoted(self, name: str) -> str:
        """A parameter as it was typed, for a message: ``t = K/2``, or ``M = 0..4 with N = 4``."""
        if name == MEMORY and self._sizes:
            return self._sizes
        return f"{letter(name)} = {self.typed.get(name) or self._defaults.get(name)}"

    def files_at(self, point: Scope) -> list[Value]:
        """The values of N that were given, as far as they are numbers at this point."""
        if not self._files:
            return []
        rules = [Expression(text, self.resolve) for text in memory_ratio.counts(self._files)]
        return [rule.run(Exact(), point.copy()) for rule in rules if rule.names <= point.keys()]

    def with_settings(self, asked: Sequence[Named]) -> "Reading":
        """The reading for schemes that set parameters for themselves, as ``ywcc(L=4)`` does."""
        reading = self
        for each in () if self.family else asked:
            names = [*self.texts, *self._opened, *each.settings]
            if each.settings and owners.family_given(names, self.schemes) is each.scheme:
                reading = self._again({}, list(each.settings))
                break
        if reading.family:
            variants = [each for each in asked if each.scheme is reading.family]
            given = reading.typed | dict.fromkeys(self.open, "")
            shared = owners.shared_settings(variants, given, alone=len(self.schemes) == 1)
            reading = reading._again(shared) if shared else reading
            reading._unshared = owners.set_by_each(variants) - {*given, *shared}
            reading.fixed = {k: x for k, x in reading.fixed.items() if k not in reading._unshared}
        for name in COMMON:
            sharing = [x.scheme for x in asked if name.lower() not in map(str.lower, x.settings)]
            reading._set_apart[name] = [x.scheme for x in asked if x.scheme not in sharing]
        fixing = [x for x in self.schemes if "L" in x.rules.fixed]
        if not reading.family and all(x.is_family and x in reading._set_apart["L"] for x in fixing):
            reading.fixed.pop("L", None)  # partition(L=2) does not have its usual L = 1
        return reading

    def _again(self, more: Mapping[str, str], opened: Sequence[str] = ()) -> "Reading":
        reading = Reading({**self.texts, **more}, self.schemes, opened=[*self._opened, *opened])
        reading.notes, reading.open = self.notes, self.open
        return reading

    def grow(self, name: str) -> Self:
        """Leave one parameter open, as a ratio does."""
        can_grow = [known for known in self._known if known not in (MEMORY, *self.tuples)]
        name = self._canonical(name, can_grow)
        if name in self.typed:
            raise InputError(f"{name} grows, so it cannot also be given a value.")
        self.open = [name]
        return self

    @cached_property
    def frame(self) -> Frame:
        """Which parameters describe the system. Those that say the same thing twice are refused."""
        if self.family:
            if len(self.schemes) > 1:
                others = "The other schemes take its K, M/N and L."
                self.note(f"The parameters are those of {self.family.title}. {others}")
            return self.family.frame
        names = {*self.typed, *self.open}
        if "K" in names:  # beside K, an r can only be a family's own
            names -= {
                x for each in self.schemes if each.is_family for x in each.parameters if x == "r"
            }
        if {"t", MEMORY} <= names:
            raise InputError("Give t or M/N, not both.")
        if "K" in names and names & {"Lambda", "r"}:
            raise InputError(
                "Give Lambda and r (t then counts cache nodes) or K (t then counts users), "
                "not both."
            )
        return frame_of(names, [scheme.frame for scheme in self.schemes])

    def require(self, schemes: Iterable[Scheme] | None = None) -> Self:
        """Refuse parameters on which one of these schemes, or by default any, can never run."""
        for scheme in self.schemes if schemes is None else schemes:
            if not scheme.frame.follows_from(self.frame):
                given = f"the parameters of {self.family.title}" if self.family else "K"
                message = f"{scheme.title} is defined on a network: give Lambda and r, not {given}."
                K, t = (constant(self.typed.get(name, "")) for name in ("K", "t"))
                raise InputError(f"{message} {networks.suggestions(K, t) if K else ''}".strip())
        if GROUPS in self.typed:
            whole = [x.title for x in self.schemes if x.shares_caches and GROUPS not in x.own]
            if len(whole) == len(self.schemes):
                raise InputError(
                    f"{whole[0]} runs on shared cache nodes, so its users cannot form groups."
                )
            if whole:
                self.note(f"groups does not apply to {listed(whole)}, on shared cache nodes.")
        for scheme in (each for each in self.schemes if each.is_family):
            self._on_family(scheme)
        return self

    def _on_family(self, family: Scheme) -> None:
        """Say where a name is not the family's own, and refuse what describes it twice."""
        own = [name for name in (*family.frame.names, *family.free) if name not in ("K", "L")]
        if family.node_memory_ratio and len(self.schemes) > 1:
            self.note(owners.on_shared_caches(family))
        if family is self.family:
            return
        foreign = [x for x in own if x in self.texts and x not in self.meant_for(family)]
        is_system = {*self.frame.names} - {"L"} <= {*self.names}
        if self.schemes == [family] and (not is_system or (foreign and {*own} <= {*self.texts})):
            raise InputError(
                f"Give {family.title} either its own parameters ({listed(own)}), or K, M/N and L."
            )
        if foreign and not self.family:
            names = listed(map(letter, foreign))
            self.note(f"{family.title} has its own {names}, unlike the {names} given here.")

    def is_direct(self, scheme: Scheme) -> bool:
        """Whether a scheme takes the parameters as they are, and not just the system they give."""
        return scheme is self.family or not (self.family or scheme.is_family)

    def meant_for(self, scheme: Scheme) -> list[str]:
        """The parameters that reach a scheme. A family's own reach no other, and no other's it."""
        if scheme not in self._meant_for:
            names = [*(self.frame.names if self.is_direct(scheme) else ()), *scheme.own]
            if scheme is not self.family:
                others = (
                    [self.family] if self.family else [x for x in self.schemes if not x.is_family]
                )
                taken = (
                    {name for x in others for name in x.own}
                    if self.family or scheme.is_family
                    else ()
                )
                names += [
                    x
                    for x in scheme.parameters
                    if scheme.is_family and x == "r" and x not in self.frame.names
                ]
                names = [name for name in names if name not in taken]
            is_taken = any(GROUPS in each.own for each in self.schemes)
            self._meant_for[scheme] = names + [GROUPS] * (scheme.takes_groups and not is_taken)
        return self._meant_for[scheme]

    def completed(self, point: Scope) -> Scope:
        """A point with the parameters of the system that were left for its scheme to derive."""
        absent = [name for name in self.frame.names if name not in point]
        missing = [name for name in absent if name not in derivable(self.fixed, point)]
        if missing and not self._unshared:
            usual = (
                "the family's own parameters, or K, M/N and L"
                if self.family
                else "Lambda, r, t and L, or K, t and L"
            )
            raise InputError(f"The system needs a value for {listed(missing)}. Give {usual}.")
        return with_derived(Exact(), {k: x for k, x in self.fixed.items() if k in absent}, point)

    def _drop_defaults(self) -> None:
        """A built-in family has L = 1 only by default, so L may stay open, or run over values."""
        if self.family and self.family.trusted:
            self.fixed = {}

    def open_the_rest(self, values: Iterable[object]) -> Self:
        """Leave open whatever is not given, as a formula does, and each sympy symbol in a value."""
        self._drop_defaults()
        frame, sympy = self.frame, sys.modules.get("sympy")
        expressions = [value for value in values if sympy and isinstance(value, sympy.Expr)]
        symbols = sorted({str(symbol) for each in expressions for symbol in each.free_symbols})
        # K=sympy.Symbol("K") leaves K open.
        self.typed = {name: text for name, text in self.typed.items() if text != name}
        parameters = list(dict.fromkeys([*frame.names, *self.own]))
        rest = [name for name in parameters if name not in self.names]
        settled = [name for name in parameters if name not in rest or name not in self.fixed]
        derived = derivable(self.fixed, settled)
        self.open = [name for name in rest if name not in derived]
        self.open += [name for name in symbols if name not in (*self._known, *ON_A_NETWORK.words)]
        return self

    def fill_small(self, *, nodes: int, users: int) -> Self:
        """Let whatever is neither given nor derived run over the systems up to this size."""
        self._drop_defaults()
        for name, apart in self._set_apart.items():  # mn(L=1) says nothing of the others' L
            if all(x in apart for x in self.schemes if name in x.rules.fixed):
                self.fixed.pop(name, None)
        self._defaults = self.frame.small(nodes=nodes, users=users)
        return self

    def every_text(self) -> dict[str, str]:
        """What was typed, and the small values of the rest if `fill_small` was called."""
        known = [*self.names, *(name for name in self._defaults if self.family and name != "L")]
        present = [*self.names, *derivable(self.fixed, known), *self._unshared]
        texts = self.typed | {name: x for name, x in self._defaults.items() if name not in present}
        return {name: texts[name] for name in self._defaults if name in texts} | texts

    @cached_property
    def items(self) -> dict[str, list[Item]]:
        """The values and ranges of each parameter, read into expressions."""
        _ = self.frame  # its refusals concern no one parameter, so they come first
        items = {}
        for name, text in self.every_text().items():
            with errors_at(name):
                pieces = (name == MEMORY and self._from_sizes) or split(text)
                items[name] = [read_item(piece, self.resolve) for piece in pieces]
            for expression in expressions_in(items[name]):
                self.noted(expression)
        return items

    def noted(self, expression: Expression) -> Expression:
        """The expression, once its warnings are among the notes."""
        for warning in expression.warnings:
            self.note(warning)
        return expression

    def resolve(self, name: str) -> str | Expression:
        """What a name means in an expression."""
        if name in self.open:
            return name
        name = canonical(name, [*COMMON, *self.own, *ON_A_NETWORK.words])
        if name == "threshold" and name not in self.frame.words:
            raise InputError("threshold needs a network: give Lambda and r.")
        return self.frame.words.get(name, name)

    def derived(self) -> dict[str, Expression]:
        """The rules for the parameters that were left out, as far as the command needs them.

        A single scheme that is evaluated at numbers works them out for itself, so that it can say
        which of its conditions fails. Then only those that another value uses are given here.
        """
        present = [*("t" if name == MEMORY else name for name in self.items), *self.open]
        used = names_in(item for items in self.items.values() for item in items)
        if MEMORY in self.items:
            used.add("Lambda")
        needed = len(self.schemes) > 1 or bool(self.open)
        rules = {n: self.fixed[n] for n in derivable(self.fixed, present) if needed or n in used}
        for name, rule in () if self.family else rules.items():
            owners = [scheme.title for scheme in self.schemes if name in scheme.rules.fixed]
            others = [x for x in self.schemes if x.title not in owners]
            if takers := [x.title for x in others if x not in self._set_apart.get(name, ())]:
                whom = "every scheme" if len(takers) == len(others) else f"{listed(takers)} too"
                self.note(
                    f"{letter(name)} = {rule.pretty()} follows from {listed(owners)}, "
                    f"and is used for {whom}."
                )
        return rules

    def least(self, name: str) -> int:
        """Where a range begins if it does not say."""
        for scheme in self.schemes:
            if name in scheme.rules.ranges:
                first = constant(scheme.rules.ranges[name][0].text)
                return 1 if first is None else max(0, first)
        is_from_1 = name in (GROUPS, *self.frame.names) or name not in self.own
        return 1 if is_from_1 else 0


def _read_again(
    texts: Mapping[str, str],
    schemes: Sequence[Scheme],
    unused: object,
    defaults: Mapping[str, str],
    notes: list[str],
) -> Reading:
    """Stored pickles call this, so its name and its five arguments stay."""
    reading = Reading(texts, schemes)
    if defaults:
        reading._drop_defaults()
    reading._defaults, reading.notes = defaults, notes
    return reading
