"""A question as it was typed, read into expressions, schemes and the points of a sweep."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ....base.errors import InputError, TooLarge, errors_at, quote
from ....base.notation import Math, spelled, symbol
from ....formulas import registry
from ....formulas.inputs.expressions import Expression, Function, resolver_for
from ....formulas.inputs.parameters import COMMON, MEMORY, NETWORK, USERS, canonical
from ....formulas.inputs.points import Points
from ....formulas.inputs.reading import Reading
from ....formulas.inputs.tokens import tokens_of
from ....formulas.inputs.values import as_text, split_list
from ....formulas.inputs.words import read_words
from .claims import Relation, read_claim
from .sides import Side, mention_at, quantity_named

MAX_VALUES = 1000
PI = "π"
"""Its key in a scope, which no parameter can have."""

_FUNCTIONS: dict[str, Function] = {"exp": (1, lambda A, x: A.exp(x))}
_SHARE = re.compile(r"K?M\s*/\s*N(?![\w.(])")
_TIGHT_SHARE = re.compile(rf"(/|\^|\*\*)\s*{_SHARE.pattern}|{_SHARE.pattern}\s*(\^|\*\*)")
_USERS_WITH_A_PACKET = {False: "t", True: "binomial(Lambda, r) - binomial(Lambda - t, r)"}
_USERS = {False: "K", True: "binomial(Lambda, r)"}


def sides_and_parameters(words: Sequence[str]) -> tuple[str, dict[str, str]]:
    """B and the parameters, from the words after A on a command line. B is 1 if it is left out."""
    if not words or "".join(words[1:2]).lstrip().startswith("="):
        return "1", read_words(words)
    if "=" in words[0].partition("(")[0] or "=" in words[0].rpartition(")")[2]:
        return "1", read_words(words)
    return words[0], read_words(words[1:])


class Quantity(NamedTuple):
    side: Side
    name: str


class Question:
    """Everything but the values of the constants, which `points` sweeps."""

    def __init__(
        self,
        A: object,
        B: object,
        grow: str,
        given: Mapping[str, object],
        log: bool,
        claim: object | None,
    ) -> None:
        if not isinstance(grow, str):
            raise InputError(f"grow is the name of a parameter, not {type(grow).__name__}.")
        texts = {"A": _text("A", A), "B": _text("B", B)}
        self.claim = None if claim is None else _text("The claim", claim)
        stated = None if self.claim is None else read_claim(self.claim, _quotient(texts, log))
        self.relation: Relation | None = stated.relation if stated else None
        self.log = bool(log)
        if stated:
            texts["The claim"] = stated.f
            if stated.of_log and log:
                raise InputError(
                    "A claim such as 2^Θ(f) already speaks of the logarithm: leave out --log."
                )
            self.log = self.log or stated.of_log
        self.sides: list[Side] = []
        self.quantities: dict[str, Quantity] = {}
        """Under the text that names each, which is its key in a scope."""
        for text in texts.values():
            self._find_quantities(text)

        self.reading = self._reading(grow, given)
        [self.variable] = self.reading.open
        """The parameter of which the others are functions."""
        self.grow = "K" if grow.lower() == "k" else self.variable
        for side in self.sides:
            self._read_side(side)
        self.A, self.B, *f = (self.read(place, text) for place, text in texts.items())
        self.f = f[0] if f else None
        self.size = self.read("", self.grow)
        """What grows, which on a network may be K."""
        if stated and stated.note:
            self.reading.note(stated.note)
        if stated and stated.of_log:
            self.reading.note(
                f"{quote(self.claim or '')} is taken as a claim on log₂ of the ratio."
            )
        self.points = Points(self.reading)
        if self.points.count > MAX_VALUES:
            raise TooLarge(f"A ratio may be checked at up to {MAX_VALUES:,} values at once.")
        if self.grow != self.variable and "r" not in next(iter(self.points)):
            raise InputError("K can grow through Λ only if r is fixed: use --grow Lambda.")

    def _find_quantities(self, text: str) -> None:
        for token in tokens_of(text, _mention_end):
            mention = mention_at(token.text, 0) if token.kind == "long" else None
            if mention is None:
                continue
            new = Side.of(mention)
            same = [x for x in self.sides if (x.scheme, x.words) == (new.scheme, new.words)]
            if not same:
                self.sides.append(new)
            side, name = same[0] if same else new, quantity_named(mention)
            side.needed.add(name)
            self.quantities[token.text] = Quantity(side, name)

    def _reading(self, grow: str, given: Mapping[str, object]) -> Reading:
        schemes = [side.scheme for side in self.sides]
        names = {_common(name) for name in given}
        if grow.lower() == "k" and "r" in names:  # K = C(Λ, r) grows through Λ, or Λ through t
            grow = "Lambda" if names & {"t", MEMORY, "n"} else "t"
            if grow in names:
                raise InputError("K = C(Λ, r) is to grow, so leave out Lambda or t.")
        on_their_own = all(
            "Lambda" in map(_common, side.words) for side in self.sides if side.scheme.on_network
        )
        return Reading(given, schemes, growing=grow, mixed=on_their_own)

    def _read_side(self, side: Side) -> None:
        scheme = side.scheme
        known = [name for name in COMMON if name != "K" or not scheme.on_network]
        with errors_at(side.asked):
            for word, text in side.words.items():
                name = canonical(word, [*known, *scheme.own])
                if name in scheme.tuple_parameters:
                    raise InputError(f"Give {name}= among the other parameters.")
                if ".." in text or len(split_list(text)) > 1:
                    raise InputError(f"{name} takes one value here, not a range or a list.")
                if name == MEMORY or name in scheme.own or "threshold" in text.lower():
                    side.following.add("t" if name == MEMORY else name)
                if name == MEMORY:
                    if self.reading.network or scheme.on_network:
                        raise InputError("On a network, give t in place of M/N.")
                    name, text = "t", f"({text})*K"
                if name in side.rules:
                    raise InputError(f"{name} is given twice.")
                side.rules[name] = self._noted(Expression(text, self.reading.resolve))

    def _noted(self, expression: Expression) -> Expression:
        for warning in expression.warnings:
            self.reading.note(warning)
        return expression

    def read(self, place: str, text: str) -> Expression:
        with errors_at(place):
            read = Expression(
                text,
                self._resolve,
                long_name=self._name_end,
                functions=_FUNCTIONS,
                handwritten=True,
            )
        if _TIGHT_SHARE.search(text) and not self._is_own("M", "N"):
            self.reading.note(f"In {quote(text)}, M/N is read as one value, as if in brackets.")
        return self._noted(read)

    def _is_own(self, *names: str) -> bool:
        """Whether a scheme has these names, in which case no word of ours may take them."""
        own = self.reading.own
        return all(name.lower() in map(str.lower, own) for name in names)

    def _name_end(self, text: str, start: int) -> int:
        share = _SHARE.match(text, start)
        if share and not self._is_own("M", "N"):
            return _mention_end(text, start) or share.end()
        return _mention_end(text, start)

    def _word(self, name: str) -> str:
        """Which word of the language a name is: e, pi, M/N or KM/N. Any other stays as it is."""
        if _SHARE.fullmatch(name):
            return "".join(name.split())
        if self._is_own(name):
            return ""
        words = {"e": "e", "pi": "pi", "gamma": MEMORY, "memory_ratio": MEMORY}
        return words.get(name.lower(), "")

    def _resolve(self, name: str) -> str | Expression:
        if name in self.quantities:
            return name
        word, network = self._word(name), self.reading.network
        if word == "pi":
            return PI
        if word == "e":
            return Expression("exp(1)", resolver_for({}), functions=_FUNCTIONS)
        if word:
            text = _USERS_WITH_A_PACKET[network]
            text = f"({text})/{_USERS[network]}" if word == MEMORY else text
            return Expression(text, resolver_for(dict.fromkeys(NETWORK if network else USERS)))
        if name.lower() in registry.by_name() and not self._is_own(name):
            raise InputError(f"Write a scheme and a quantity, as in ywcc.F, not {quote(name)}.")
        try:
            return self.reading.resolve(name)
        except InputError as error:
            words = [*COMMON, *self.reading.own, "log2", "log", "ln", "sqrt"]
            pieces = re.findall("|".join(map(re.escape, sorted(words, key=len)[::-1])), name)
            if len(pieces) < 2 or "".join(pieces) != name:
                raise
            raise InputError(f"{error} For a product, write {' '.join(pieces)}.") from None

    def typeset(self, expression: Expression) -> Math:
        """One of the question's expressions, as it was read."""
        text, latex = expression.math(self._symbol)
        text = re.sub(r"(^|[(,] ?| [+−] )\((K?M/N)\)(?=$|[),]| [+−] )", r"\1\2", text)
        return Math(text, latex)

    def _symbol(self, name: str) -> Math:
        if name in self.quantities:
            side, quantity = self.quantities[name]
            return side.typeset(quantity)
        word = self._word(name)
        if word.endswith(MEMORY):
            return Math(f"({word})", rf"\frac{{{word.removesuffix('/N')}}}{{N}}")
        known = [*COMMON, *self.reading.own, "threshold"]
        name = word or canonical(name, known)
        return Math(name, r"\mathrm{threshold}") if name == "threshold" else symbol(name)

    def label(self, expression: Expression) -> str:
        """For programs: a lone quantity by its scheme's own name, and anything else as typed."""
        lone = self.quantities.get(expression.text)
        if lone is None or lone.side.words:
            return expression.text
        return f"{lone.side.scheme.name}.{lone.name}"


def _quotient(texts: Mapping[str, str], log: bool) -> str:
    """What a claim is about, as one expression."""
    A, B = (text if re.fullmatch(r"[\w.]+", text) else f"({text})" for text in texts.values())
    quotient = A if B == "1" else f"{A}/{B}"
    return f"log2({quotient})" if log else quotient


def _mention_end(text: str, start: int) -> int:
    mention = mention_at(text, start)
    return mention.end if mention else 0


def _text(place: str, value: object) -> str:
    with errors_at(place):
        text = as_text(value)
    return re.sub(r"(?i)\b(theorem|corollary|th|co|thm|cor)[ .]+([0-9])(?=[.(])", r"\1\2", text)


def _common(name: str) -> str:
    """The parameter of every scheme that a name means; or else the name, in lower case."""
    try:
        return canonical(name, COMMON)
    except InputError:
        return spelled(name).lower()
