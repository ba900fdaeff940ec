"""A question as it was typed, read into expressions, schemes and the points of a sweep."""

import re
from collections.abc import Mapping, Sequence

from ....base.errors import InputError, TooLarge, errors_at, quote
from ....base.notation import Math
from ....formulas import registry
from ....formulas.inputs.mentions import mention_end, mentions_in
from ....formulas.inputs.owners import vocabulary
from ....formulas.inputs.points import Points
from ....formulas.inputs.reading import Purpose, Reading, read
from ....formulas.language.expressions import Expression
from ....formulas.language.values import as_text
from ....formulas.language.words import read_words
from ....formulas.parameters import COMMON, MEMORY, meaning
from ....formulas.quantities import Quantity
from .claims import Relation, read_claim
from .sides import Side

MAX_VALUES = 1000


def sides_and_parameters(words: Sequence[str]) -> tuple[str, dict[str, str]]:
    """B and the parameters, from the words after A on a command line. B is 1 if it is left out."""
    if not words or "".join(words[1:2]).lstrip().startswith("="):
        return "1", read_words(words)
    if "=" in words[0].partition("(")[0] or "=" in words[0].rpartition(")")[2]:
        return "1", read_words(words)
    return words[0], read_words(words[1:])


class Question:
    """A ratio's two expressions, its claim and its parameters. `points` sweeps the constants."""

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
        texts = {"A": as_text(A, "A"), "B": as_text(B, "B")}
        self.claim = None if claim is None else as_text(claim, "The claim")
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
        self.quantities: dict[str, tuple[Side, Quantity]] = {}
        """Each quantity under its text, such as ``ywcc.F``, which is its key in a scope."""
        for text in texts.values():
            self._find_quantities(text)

        self.reading = self._reading(grow, given)
        self.notes: list[str] = []
        self.variable = self.reading.grown
        """The parameter of which the others are functions."""
        self.grow = self.variable if grow == self.reading.purpose.grows else "K"
        for side in self.sides:
            self._read_side(side)
        self.A, self.B, *f = (self.read(place, text) for place, text in texts.items())
        self.f = f[0] if f else None
        self.size = self.read("", self.grow)
        """What grows, which on a network may be K."""
        if stated and stated.note:
            self.notes.append(stated.note)
        if stated and stated.of_log:
            self.notes.append(
                f"{quote(self.claim or '')} is taken as a claim on log₂ of the ratio."
            )
        self.points = Points(self.reading)
        self.notes = list(dict.fromkeys([*self.points.notes, *self.notes]))
        if self.points.count > MAX_VALUES:
            raise TooLarge(f"A ratio may be checked at up to {MAX_VALUES:,} values at once.")
        if self.grow != self.variable and "r" not in (*next(iter(self.points)), *self.reading.open):
            raise InputError("K can grow through Λ only if r is fixed: use --grow Lambda.")

    def _find_quantities(self, text: str) -> None:
        for key, named, quantity in mentions_in(text):
            side = next((x for x in self.sides if x.named[1:] == named[1:]), None)
            if side is None:
                self.sides.append(side := Side(named))
            side.needed[quantity.name] = quantity
            self.quantities[key] = side, quantity

    def _reading(
        self, grow: str, given: Mapping[str, object], held: tuple[str, ...] = ()
    ) -> Reading:
        """``held`` names those of the given parameters that are left open."""
        asked = [side.named for side in self.sides]
        known = vocabulary([each.scheme for each in asked])
        names = {known.meaning(name) or name.lower() for name in given}
        has_own_r = any("r" in each.scheme.own for each in asked)
        if known.meaning(grow) == "K" and "r" in names and not has_own_r:
            # K = C(Λ, r) grows through Λ, or Λ through t.
            grow = "Lambda" if names & {"t", MEMORY, "n"} else "t"
            if grow in names:
                raise InputError("K = C(Λ, r) is to grow, so leave out Lambda or t.")
        # A side that is given a Λ of its own, as in cor2(Lambda=K, r=1), needs no shared network.
        sharing = [
            x.scheme for x in asked if not any(meaning(k, COMMON) == "Lambda" for k in x.settings)
        ]
        return read(given, asked, Purpose(grows=grow, held=held)).require(sharing)

    def _read_side(self, side: Side) -> None:
        reading, scheme = self.reading, side.scheme
        known = [x for x in COMMON if x not in scheme.frame.words or x == MEMORY]
        known = [x for x in known if x in scheme.frame.names or not scheme.frame.own]
        for name, rule in side.named.rules(known, reading.resolve).items():
            if name == MEMORY:
                if "K" not in reading.frame.names or "K" not in scheme.frame.names:
                    raise InputError(f"{side.asked}: On a network, give t in place of M/N.")
                name, rule = "t", Expression(f"({rule})*K", reading.resolve)
                side.following.add(name)
            elif name in {*scheme.own} - {*COMMON} or "threshold" in rule.words - {*reading.own}:
                side.following.add(name)
            if name in side.rules:
                raise InputError(f"{side.asked}: {name} is given twice.")
            side.rules[name] = self._noted(rule)

    def _noted(self, expression: Expression) -> Expression:
        self.notes += expression.warnings
        return expression

    def read(self, place: str, text: str) -> Expression:
        with errors_at(place):
            return self._noted(Expression(text, self._resolve, long_name=mention_end))

    def _resolve(self, name: str) -> str | Expression:
        if name in self.quantities:
            return name
        if name.lower() in registry.by_name() and name.lower() not in map(
            str.lower, self.reading.own
        ):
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
        return expression.math({key: side.typeset(x) for key, (side, x) in self.quantities.items()})

    def label(self, expression: Expression) -> str:
        """For programs: a lone quantity by its scheme's own name, and anything else as typed."""
        side, quantity = self.quantities.get(expression.text, (None, None))
        if side is None or quantity is None or side.named.settings:
            return expression.text
        return f"{side.scheme.name}.{quantity.name}"


def _quotient(texts: Mapping[str, str], log: bool) -> str:
    """What a claim is about, as one expression."""
    A, B = (text if re.fullmatch(r"[\w.]+", text) else f"({text})" for text in texts.values())
    quotient = A if B == "1" else f"{A}/{B}"
    return f"log2({quotient})" if log else quotient
