"""The one reading of parameters: what each name means, and what follows from those given."""

from __future__ import annotations

import sys
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from ...base.errors import InputError, errors_at, listed, quote
from ...base.notation import letter
from ..algebra.exact import Exact
from . import networks
from .expressions import Expression, resolver_for
from .memory_ratio import without_percent
from .parameters import COMMON, MEMORY, NETWORK, USERS, canonical, check_form
from .values import MAX_ITEMS, Item, as_text, expressions_in, names_in, read_items, split_list

if TYPE_CHECKING:
    from ..scheme import Scheme

_ON_A_NETWORK = {
    "threshold": "binomial(Lambda - t, r) - binomial(Lambda - t - r, r)",
    "K": "binomial(Lambda, r)",
}
_OTHER_MEANINGS = {
    "M": "the cache size. For the memory ratio, give M/N=, or M= with N=",
    "N": "the number of files. For the memory ratio, give M/N=",
    "B": "the size of a file",
    "R": "the rate",
}
"""Capitals that papers use for something else than our parameter with that letter."""


def derivable(fixed: Mapping[str, Expression], names: Collection[str]) -> list[str]:
    """The parameters left out that the others fix."""
    return [name for name in fixed if name not in names and fixed[name].names <= set(names)]


def _shared_rules(schemes: Sequence[Scheme]) -> dict[str, Expression]:
    """What one scheme fixes of the network holds for the others too, unless two disagree."""
    if len(schemes) == 1:
        return dict(schemes[0].rules.fixed)
    shared = {}
    for name in COMMON:
        rules = [scheme.rules.fixed[name] for scheme in schemes if name in scheme.rules.fixed]
        if len({rule.text for rule in rules}) == 1:
            shared[name] = rules[0]
    return shared


def warnings_of(scheme: Scheme) -> list[str]:
    """On whatever has two natural readings in a scheme's own text."""
    rules = scheme.rules
    expressions = [
        *(condition.expression for condition in (*rules.general, *rules.chosen)),
        *(part for part in rules.meanings.values() if part is not None),
    ]
    return [warning for expression in expressions for warning in expression.warnings]


def _symbols_in(values: Iterable[object]) -> list[str]:
    sympy = sys.modules.get("sympy")
    expressions = [value for value in values if sympy and isinstance(value, sympy.Expr)]
    return sorted({str(symbol) for each in expressions for symbol in each.free_symbols})


class Reading:
    """Parameters as a user gave them to some schemes, under their canonical names.

    Args:
        growing: a parameter that is left open, as in a ratio.
        symbols: whether every one that is not given is left open, as in a formula.
        limits_on: further quantities, where the values are a search's limits.
        mixed: whether K may be given though some of the schemes need a network.
    """

    def __init__(
        self,
        given: Mapping[str, object],
        schemes: Sequence[Scheme],
        *,
        growing: str | None = None,
        symbols: bool = False,
        limits_on: Sequence[str] = (),
        mixed: bool = False,
    ) -> None:
        self.schemes = list(dict.fromkeys(schemes))
        self._are_limits = bool(limits_on)
        self._options = growing, symbols, limits_on, mixed
        self._defaults: Mapping[str, str] = {}
        self.own = list(dict.fromkeys(name for scheme in schemes for name in scheme.own))
        self.tuples = {name for scheme in schemes for name in scheme.tuple_parameters}
        """The parameters whose one value is a list."""
        self.fixed = _shared_rules(self.schemes)
        self.notes: list[str] = []
        """Whatever was taken for anything but its plain meaning."""
        self.open: list[str] = []
        self.typed: dict[str, str] = {}
        """Each value that was given, as text."""
        self._known = [*COMMON, *self.own, *limits_on]
        for scheme in self.schemes:
            for warning in warnings_of(scheme):
                self.note(f"{scheme.source or scheme.name}: {warning}")
        self._name_values(given)
        if growing is not None:
            self._let_grow(growing)
        names = {*self.typed, *self.open}
        if not limits_on:
            check_form(names)
        needs_network = [scheme for scheme in self.schemes if scheme.on_network]
        if "K" in names and needs_network and not mixed:
            raise self._refuse_K(needs_network[0])
        self.network = "K" not in names and bool(needs_network or {"Lambda", "r"} & names)
        self.network = self.network or self._are_limits
        if symbols:
            self._open_the_rest(_symbols_in(given.values()))
        self.items: dict[str, list[Item]] = {}
        for name, text in self.typed.items():
            self._read(name, text)

    def __reduce__(self) -> tuple[object, ...]:
        """Expressions do not pickle, so the words are read again."""
        return _read_again, (self._texts, self.schemes, self._options, self._defaults, self.notes)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def _canonical(self, name: str, known: Sequence[str]) -> str:
        meant = canonical(name, known)
        # A network has to have r, so R can be mistaken only in a search.
        optional = meant in self.own or self._are_limits
        if name != meant and name in _OTHER_MEANINGS and optional:
            self.note(f"{name} is taken as the parameter {meant}, not as {_OTHER_MEANINGS[name]}.")
        return meant

    def _name_values(self, given: Mapping[str, object]) -> None:
        texts = {}
        for name, value in given.items():
            with errors_at(name if name.isprintable() else quote(name)):
                texts[name] = as_text(value)
        self._texts = texts
        for name, text in self._with_memory_ratio(texts):
            name = self._canonical(name, self._known)
            if name in self.typed:
                raise InputError(f"{name} is given twice.")
            self.typed[name] = without_percent(text) if name == MEMORY else text

    def _with_memory_ratio(self, texts: dict[str, str]) -> list[tuple[str, str]]:
        """The words, with M= and N= as one M/N=. A scheme's own M or N keeps its name."""
        own = {name.lower() for name in self.own}
        files = next((name for name in ("N", "n") if name in texts), None)
        if files is None or "n" in own or "M" in self.own:
            return list(texts.items())
        size = "m" if "m" not in own and "M" not in texts else "M"
        if size not in texts:
            raise InputError(
                f"{files}, the number of files, counts only in the memory ratio: "
                "give it with M=, or leave it out."
            )
        ratio = _quotients(texts[size], texts[files], whole_sizes=not self._are_limits)
        if any(name.lower() == "r" and text != "1" for name, text in texts.items()):
            self.note("M is taken as what a user can read, not as what one cache node stores.")
        return [
            (MEMORY, ratio) if name == size else (name, text)
            for name, text in texts.items()
            if name != files
        ]

    def _let_grow(self, name: str) -> None:
        can_grow = [known for known in self._known if known not in (MEMORY, *self.tuples)]
        name = self._canonical(name, can_grow)
        if name in self.typed:
            raise InputError(f"{name} grows, so it cannot also be given a value.")
        self.open = [name]

    def _open_the_rest(self, symbols: list[str]) -> None:
        for name, text in list(self.typed.items()):
            if text == name:  # as in K=sympy.Symbol("K")
                del self.typed[name]
        parameters = [*(NETWORK if self.network else USERS), *self.own]
        rest = [name for name in parameters if name not in self.names]
        settled = [name for name in parameters if name not in rest or name not in self.fixed]
        derived = derivable(self.fixed, settled)
        self.open = [name for name in rest if name not in derived]
        self.open += [name for name in symbols if name not in (*self._known, *_ON_A_NETWORK)]

    def _refuse_K(self, scheme: Scheme) -> InputError:
        message = f"{scheme.title} is defined on a network: give Lambda and r, not K."
        K, t = (_constant(self.typed.get(name, "")) for name in ("K", "t"))
        return InputError(f"{message} {networks.suggestions(K, t)}".strip() if K else message)

    @property
    def names(self) -> list[str]:
        """The parameters that were given. M/N stands for t."""
        return ["t" if name == MEMORY else name for name in self.typed]

    def resolve(self, name: str) -> str | Expression:
        """What a name means in an expression."""
        if name in self.open:
            return name
        parameters = [known for known in (*COMMON, *self.own) if known != MEMORY]
        name = self._canonical(name, [*parameters, *_ON_A_NETWORK])
        if name == "threshold" and not self.network:
            raise InputError("threshold needs a network: give Lambda and r.")
        if name in _ON_A_NETWORK and self.network:
            return Expression(_ON_A_NETWORK[name], resolver_for(dict.fromkeys(NETWORK)))
        return name

    def _read(self, name: str, text: str) -> None:
        with errors_at(name):
            self.items[name] = read_items(text, self.resolve)
        for expression in expressions_in(self.items[name]):
            for warning in expression.warnings:
                self.note(warning)

    def fill(self, defaults: Mapping[str, str]) -> None:
        """Give values to the parameters that are neither given nor follow from those that are."""
        self._defaults = defaults
        present = [*self.names, *derivable(self.fixed, self.names)]
        for name, text in defaults.items():
            if name not in present:
                self._read(name, text)
        self.items = {
            name: self.items[name] for name in defaults if name in self.items
        } | self.items

    def derived(self) -> dict[str, Expression]:
        """The rules for the parameters left out that a command has to know.

        One scheme at whole points derives its own, with its own refusals.
        """
        present = [*("t" if name == MEMORY else name for name in self.items), *self.open]
        used = names_in(item for items in self.items.values() for item in items)
        if MEMORY in self.items:
            used.add("Lambda")
        needed = len(self.schemes) > 1 or bool(self.open)
        rules = {n: self.fixed[n] for n in derivable(self.fixed, present) if needed or n in used}
        for name, rule in rules.items():
            owners = [scheme.title for scheme in self.schemes if name in scheme.rules.fixed]
            if len(owners) < len(self.schemes):
                self.note(
                    f"{letter(name)} = {rule.pretty()} follows from {listed(owners)}, "
                    "and is used for every scheme."
                )
        return rules

    def least(self, name: str) -> int:
        """Where a range begins if it does not say."""
        for scheme in self.schemes:
            if name in scheme.rules.ranges:
                first = _constant(scheme.rules.ranges[name][0].text)
                return 1 if first is None else max(0, first)
        return 0 if name in self.own else 1


def _read_again(
    texts: Mapping[str, str],
    schemes: Sequence[Scheme],
    options: tuple[str | None, bool, Sequence[str], bool],
    defaults: Mapping[str, str],
    notes: list[str],
) -> Reading:
    growing, symbols, limits_on, mixed = options
    reading = Reading(
        texts, schemes, growing=growing, symbols=symbols, limits_on=limits_on, mixed=mixed
    )
    reading.fill(defaults)
    reading.notes = notes
    return reading


def _constant(text: str) -> int | None:
    """The integer that a text is, if it is one."""
    with suppress(InputError):
        value = Expression(text, resolver_for({})).run(Exact(), {})
        if type(value) is int:
            return value
    return None


def _quotients(sizes: str, files: str, *, whole_sizes: bool) -> str:
    """The text of M/N, from those of M and N. In a sweep, a range of M is its whole numbers."""

    def over(size: str, count: str) -> str:
        top, bottom = (x if x.isalnum() else f"({x})" for x in (size.strip(), count))
        return f"{top}/{bottom}" if size.strip() else ""

    counts = []
    for item in split_list(files):
        ends = [_constant(end) for end in item.split("..")]
        if len(ends) == 1:
            counts.append(item)
            continue
        known = [end for end in ends if end]
        if len(known) != len(ends) or len(ends) > 3 or known[1] - known[0] >= MAX_ITEMS:
            raise InputError(
                f"A range of N has two numbers as ends, and up to {MAX_ITEMS:,} values."
            )
        counts += map(str, range(known[0], known[1] + 1, *known[2:]))
    items: list[str] = []
    for size in split_list(sizes):
        pieces = size.split("..")
        if len(pieces) == 2 and whole_sizes:
            if not pieces[1]:
                raise InputError("The range of M needs an upper end.")
            first = pieces[0].strip() or "1"
            pieces = [first if first.isdigit() else f"ceil({first})", pieces[1], "1"]
        if len(items) + len(counts) > MAX_ITEMS:
            raise InputError(f"M and N may make at most {MAX_ITEMS:,} ratios.")
        items += ["..".join(over(piece, count) for piece in pieces) for count in counts]
    return ",".join(items)
