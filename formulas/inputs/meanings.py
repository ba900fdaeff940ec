"""What a command's words mean: its parameters, and what follows from those given."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple, Self

from ...base.errors import InputError, errors_at, listed
from ...base.notation import letter
from .. import networks
from ..algebra.exact import Exact
from ..algebra.interface import Value
from ..frames import ON_A_NETWORK, Frame, frame_of
from ..language.expressions import Expression, Scope
from ..language.ranges import Range, split
from ..language.values import Item, constant, expressions_in, names_in, read_item
from ..parameters import COMMON, GROUPS, MEMORY, meaning, other_meaning, parameter_value
from ..registry import Named
from ..rules import derivable, with_derived
from ..scheme import Scheme
from ..system import System
from . import owners
from .sizes import Sizes


class Purpose(NamedTuple):
    """What a command does with the parameters that are left out, and what else it knows."""

    grows: str = ""
    """The one parameter that stays open, as in a ratio."""
    symbols: tuple[str, ...] | None = None
    """If given, all that is left out stays open, as in a formula, and so do these further names."""
    small: tuple[int, int] | None = None
    """If given, what is left out runs over the systems with up to so many nodes, or users."""
    in_own_terms: bool = False
    """Whether the one scheme takes the parameters as they are, so that a family is never hunted."""
    on_network: bool | None = None
    """Whether the parameters are a network's, if the command knows that better than their names."""
    also: tuple[str, ...] = ()
    """Further names to accept."""
    notes: tuple[str, ...] = ()
    held: tuple[str, ...] = ()
    """Further parameters that stay open while one grows. Each must be among the given words."""

    @property
    def fills(self) -> bool:
        return bool(self.small) or self.symbols is not None


class Narrowed(NamedTuple):
    points: list[Scope]
    """One point, completed once for each system that fits it."""
    refusal: str = ""
    """Why none does."""
    gap: str = ""
    """Why some may have been missed."""
    notes: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Reading:
    """`reading.read` makes one, and nothing changes it.

    This class is for K, t and L, or Λ, r, t and L. `leading` extends it to a family's parameters.
    """

    asked: tuple[Named, ...]
    purpose: Purpose
    given: Mapping[str, str]
    """Each value as text, under its name as it was typed."""
    vocabulary: owners.Vocabulary
    typed: Mapping[str, str]
    """The same under our names, with M and N joined as M/N."""
    sizes: Sizes
    recipe: tuple[object, ...]
    """The call that reads the words again. A pickle holds it in place of the expressions."""
    unshared: frozenset[str] = frozenset()
    """The parameters that have no shared value, since each variant of a family sets its own."""

    def __reduce__(self) -> tuple[object, ...]:
        return self.recipe

    @property
    def described(self) -> str:
        """What describes the system, if no network does."""
        return "K"

    @property
    def beside(self) -> list[str]:
        """Those of K, t and M/N that stand beside a family's parameters, and must agree."""
        return []

    @property
    def narrows(self) -> bool:
        """Whether each point has to be `narrowed`."""
        return False

    def narrowed(self, point: Scope) -> Narrowed:
        """A point that is checked against what is `beside` it, or completed by a hunt from that."""
        return Narrowed([point])

    def require_agreement(self, A: Exact, point: Scope) -> None:
        """Where parameters are open, what is `beside` them is one more condition on them."""

    def require_one_system(self) -> None:
        """Refuse settings that would put a scheme on another system than the others."""

    @cached_property
    def schemes(self) -> list[Scheme]:
        return list(dict.fromkeys(each.scheme for each in self.asked))

    @cached_property
    def families(self) -> list[Scheme]:
        return owners.families_in(self.schemes)

    @cached_property
    def grown(self) -> str:
        """Our name for the parameter that grows, or else nothing."""
        name = self.purpose.grows and self.vocabulary.canonical(self.purpose.grows)
        if name == MEMORY or name in self.tuples:
            raise InputError(f"{name} cannot grow.")
        if name in self.typed:
            raise InputError(f"{name} grows, so it cannot also be given a value.")
        return name

    @cached_property
    def frame(self) -> Frame:
        """Which parameters describe the system. Those that say the same thing twice are refused."""
        if self.purpose.on_network:
            return ON_A_NETWORK
        names = {*self.typed, self.grown}
        if "K" in names:  # beside K, a Λ or an r can only be a family's own
            names -= {x for each in self.schemes for x in each.own} & {"Lambda", "r"}
        if {"t", MEMORY} <= names:
            raise InputError("Give t or M/N, not both.")
        if "K" in names and names & {"Lambda", "r"}:
            raise InputError(
                "Give Lambda and r (t then counts cache nodes) or K (t then counts users), "
                "not both."
            )
        return frame_of(names, [scheme.frame for scheme in self.schemes])

    @cached_property
    def names(self) -> list[str]:
        """The parameters that were given. M/N stands for t, unless it only has to agree."""
        return ["t" if x == MEMORY and x not in self.beside else x for x in self.typed]

    @cached_property
    def own(self) -> list[str]:
        """The schemes' own parameters, and ``groups`` if it is given or grows."""
        own = [name for x in self.schemes for name in x.own if name in self.vocabulary.exact]
        own += [name for name in (*self.typed, self.grown) if name and name not in COMMON]
        return list(dict.fromkeys(own))

    @cached_property
    def tuples(self) -> set[str]:
        """The parameters whose one value is a list."""
        return {name for scheme in self.schemes for name in scheme.tuple_parameters}

    def _sharing(self, name: str) -> list[Scheme]:
        """The schemes that take the shared value of a parameter, and set none of their own."""
        return [x.scheme for x in self.asked if not any(meaning(k, [name]) for k in x.settings)]

    @cached_property
    def fixed(self) -> dict[str, Expression]:
        """The rules for parameters that may be left out.

        What one scheme fixes of the system holds for the others too, unless two disagree. A
        built-in scheme's rule comes before that of a user's.
        """
        fixed, families = {}, self.families
        for name in (*COMMON, *(self.own if len(self.schemes) == 1 else ())):
            able = {x: x.rules.fixed[name] for x in self.schemes if name in x.rules.fixed}
            usual = [x for x in able if x not in families]
            if any(x in self._sharing(name) for x in able):
                usual = usual or [x for x in able if not able[x].names]
            elif self.purpose.fills:  # mn(L=1) then says nothing of the others' L
                usual = []
            rules = {able[x].text: able[x] for x in [x for x in usual if x.trusted] or usual}
            if len(rules) == 1:
                [fixed[name]] = rules.values()
        return fixed

    @cached_property
    def open(self) -> list[str]:
        """The parameters that stay symbols."""
        if self.purpose.symbols is None:
            held = map(self.vocabulary.canonical, self.purpose.held)
            return [self.grown, *held] if self.grown else []
        parameters = list(dict.fromkeys([*self.frame.names, *self.own]))
        rest = [x for x in parameters if x not in self.names or self.typed.get(x) == x]
        settled = [name for name in parameters if name not in rest or name not in self.fixed]
        derived = derivable(self.fixed, settled)
        known = (*COMMON, *self.own, *ON_A_NETWORK.words)
        symbols = [name for name in self.purpose.symbols if name not in known]
        return [name for name in rest if name not in derived] + symbols

    @cached_property
    def texts(self) -> dict[str, str]:
        """What was typed, and the small values of the rest if the purpose asks for them."""
        typed = {name: text for name, text in self.typed.items() if name not in self.open}
        if not self.purpose.small:
            return typed
        nodes, users = self.purpose.small
        small = self.frame.small(nodes=nodes, users=users)
        known = [*self.names, *(name for name in small if name in (*self.frame.own, "K"))]
        present = [*self.names, *derivable(self.fixed, known), *self.unshared]
        texts = typed | {name: text for name, text in small.items() if name not in present}
        return {name: texts[name] for name in small if name in texts} | texts

    @cached_property
    def items(self) -> dict[str, list[Item]]:
        """The values and ranges of each parameter, read into expressions."""
        _ = self.frame  # its refusals concern no one parameter, so they come first
        items = {}
        for name, text in self.texts.items():
            with errors_at(name):
                pieces = (name == MEMORY and self.sizes.ratios) or split(text)
                items[name] = [read_item(piece, self.resolve) for piece in pieces]
        return items

    @property
    def words(self) -> Mapping[str, Expression]:
        """The further names that an expression may use, such as M/N."""
        return self.frame.words

    def resolve(self, word: str) -> str | Expression:
        """What a name means in an expression."""
        if word in self.open or word in self.own:
            return word
        exact, first, rest = self.vocabulary
        first += tuple(name for name in ON_A_NETWORK.words if name not in self.own)
        rest = tuple(name for name in rest if name in self.own)
        name = owners.Vocabulary(exact, first, rest).canonical(word)
        if name == "threshold" and name not in (*self.words, *self.own):
            raise InputError("threshold needs a network: give Lambda and r.")
        return name if name in self.own else self.words.get(name, name)

    @cached_property
    def derived(self) -> dict[str, Expression]:
        """The rules for the parameters that were left out, as far as the command needs them.

        A single scheme that is evaluated at numbers works them out for itself, so that it can say
        which of its conditions fails. Then only those that another value uses are given here.
        """
        present = [*self.names, *self.texts, *self.open]
        used = names_in(item for items in self.items.values() for item in items)
        used |= {"Lambda"} if MEMORY in self.items else set()
        needed = len(self.schemes) > 1 or bool(self.open)
        return {x: self.fixed[x] for x in derivable(self.fixed, present) if needed or x in used}

    def is_direct(self, scheme: Scheme) -> bool:
        """Whether a scheme takes the parameters as they are, and not just the system they give."""
        return not scheme.frame.own

    @cached_property
    def meant_for(self) -> Callable[[Scheme], list[str]]:
        """The parameters that reach a scheme. One that describes the system reaches no other."""
        describing = filter(self.is_direct, self.schemes)
        taken = {*self.frame.names, *(name for each in describing for name in each.own)}
        is_free = not any(GROUPS in each.own for each in self.schemes)

        @cache
        def names(scheme: Scheme) -> list[str]:
            groups = [GROUPS] * (scheme.takes_groups and is_free)
            if self.is_direct(scheme):
                return [*self.frame.names, *scheme.own, *groups]
            return [*(name for name in scheme.own if name not in taken), *groups]

        return names

    def handed(self, scheme: Scheme, point: Scope) -> Scope:
        """Those of a point's parameters that are meant for a scheme."""
        return {name: point[name] for name in self.meant_for(scheme) if name in point}

    def shown(self, scheme: Scheme, point: Scope) -> Scope:
        """The parameters in the row of a scheme that has no result."""
        return self.handed(scheme, point) if self.is_direct(scheme) else point

    def is_swept(self, name: str) -> bool:
        """Whether a parameter is given a range or a list."""
        first, *others = self.items.get(name, [None])
        return name not in self.tuples and (bool(others) or isinstance(first, Range))

    def completed(self, point: Scope) -> Scope:
        """A point with the parameters of the system that were left for its scheme to derive."""
        absent = [name for name in self.frame.names if name not in point]
        missing = [name for name in absent if name not in derivable(self.fixed, point)]
        if missing and not self.unshared:
            raise InputError(f"The system needs a value for {listed(missing)}. {self.frame.advice}")
        return with_derived(Exact(), {k: x for k, x in self.fixed.items() if k in absent}, point)

    def system(self, A: Exact, point: Scope) -> System:
        """The system of a point. Raises `NotApplicable` if a family has none there."""
        return self.frame.system(A, self.completed(point))

    def checked(self, name: str, value: Value, scheme: Scheme | None = None) -> int:
        """A parameter's value. It may be negative if a user's scheme gives it a range."""
        schemes = [scheme] if scheme else self.schemes
        signed = any(name in x.own and name in x.choices for x in schemes)
        return parameter_value(name, value, signed=signed)

    def least(self, name: str) -> int:
        """Where a range begins if it does not say."""
        for scheme in self.schemes:
            if name in scheme.rules.ranges and name in self.meant_for(scheme):
                first = constant(scheme.rules.ranges[name][0].text)
                return 1 if first is None else first
        return 0 if any(name in {*x.own} - {*x.frame.own} for x in self.schemes) else 1

    def quoted(self, name: str) -> str:
        """A parameter as it was typed, for a message: ``t = K/2``, or ``M = 0..4 with N = 4``."""
        return (name == MEMORY and self.sizes.quoted) or f"{letter(name)} = {self.texts.get(name)}"

    def require(self, schemes: Iterable[Scheme] | None = None) -> Self:
        """Refuse parameters on which one of these schemes, or by default any, can never run."""
        for scheme in self.schemes if schemes is None else schemes:
            if not scheme.frame.follows_from(self.frame):
                message = f"{scheme.title} is defined on a network: give Lambda and r, not "
                K, t = (constant(self.typed.get(name, "")) for name in ("K", "t"))
                raise InputError(
                    f"{message}{self.described}. {networks.suggestions(K, t) if K else ''}".strip()
                )
        if self._ungrouped and len(self._ungrouped) == len(self.schemes):
            cause = "runs on shared cache nodes, so its users cannot form groups"
            raise InputError(f"{self._ungrouped[0]} {cause}.")
        return self

    @property
    def _ungrouped(self) -> list[str]:
        """The schemes that cannot form the groups which were asked for."""
        schemes = self.schemes if GROUPS in self.typed else []
        return [x.title for x in schemes if x.shares_caches and GROUPS not in x.own]

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """How the input was interpreted, wherever that is not obvious."""
        return tuple(dict.fromkeys([*self._notes(), *self.purpose.notes]))

    def _notes(self) -> Iterator[str]:
        yield from on_schemes(self.schemes)
        yield from self.sizes.notes
        for word in (*self.given, self.purpose.grows):
            if word not in self.sizes.words:
                yield from other_meaning(word, self.vocabulary.meaning(word) or word)
        if self._ungrouped:
            yield f"groups does not apply to {listed(self._ungrouped)}, on shared cache nodes."
        for items in self.items.values():
            yield from (warning for each in expressions_in(items) for warning in each.warnings)
        yield from self._on_sharing()

    def _on_sharing(self) -> Iterator[str]:
        """Which values the schemes share, where that is not plain."""
        for scheme in self.families:
            theirs = [x for x in scheme.own if x in self.given and x not in self.meant_for(scheme)]
            if names := theirs and listed(map(letter, theirs)):
                yield f"{scheme.title} has its own {names}, unlike the {names} given here."
        for name, rule in self.derived.items():
            fixing = [x.title for x in self.schemes if name in x.rules.fixed]
            others = [x for x in self.schemes if x.title not in fixing]
            if takers := [x.title for x in others if x in self._sharing(name)]:
                whom = "every scheme" if len(takers) == len(others) else f"{listed(takers)} too"
                follows = f"{letter(name)} = {rule.pretty()} follows from {listed(fixing)}"
                yield f"{follows}, and is used for {whom}."


def on_schemes(schemes: Sequence[Scheme]) -> Iterator[str]:
    """The notes that some schemes need, whatever their parameters."""
    for scheme in schemes:
        yield from (f"{scheme.source or scheme.name}: {warning}" for warning in scheme.warnings)
        if scheme.node_memory_ratio and schemes[1:]:
            yield (
                f"{scheme.title} runs on shared cache nodes. A scheme that does not needs a cache "
                "for each user, which holds M/N of the library."
            )
