"""A question whose constants are left open, with the hypotheses on them."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TypeAlias

from ....base.errors import InputError, errors_at, listed, quote
from ....base.notation import letter
from ....formulas.algebra.functions import native
from ....formulas.inputs.owners import vocabulary
from ....formulas.inputs.reading import Reading
from ....formulas.language.expressions import Computed, Expression, Scope
from ....formulas.language.values import as_text, constant
from ....formulas.parameters import MEMORY
from ..algebra.arithmetic import Arithmetic
from ..algebra.constants import Expr
from ..questions.question import Question
from ..questions.regime import Regime
from .signs import SignFact
from .terms import SHARE, symbol_of

Texts: TypeAlias = str | Iterable[str]
Numbers: TypeAlias = dict[str, int | Fraction]
"""A value for each open constant."""
_NEEDS_GROWTH = "M/N can be left open only while the number of caches grows."


def _texts(value: Texts, name: str) -> list[str]:
    items = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    return [as_text(item, name) for item in items]


class OpenQuestion(Question):
    def __init__(
        self,
        A: object,
        B: object,
        grow: str,
        given: Mapping[str, object],
        log: bool,
        claim: object | None,
        fixed: Texts,
        assume: Texts,
    ) -> None:
        self._asked = A, B, grow, given, log, claim
        self._words = [x.strip() for text in _texts(fixed, "fixed") for x in text.split(",")]
        if not all(self._words or [""]):
            raise InputError("Name the constants to leave open, as in --fixed r,t.")
        super().__init__(A, B, grow, given, log, claim)
        if swept := self.points.swept:
            raise InputError(f"With --fixed, give {swept[0]} one value, or name it in --fixed too.")
        self.point = self.points.only()
        names = list(map(self.reading.vocabulary.canonical, self._words))
        self.symbols = {name: SHARE if name == MEMORY else symbol_of(name) for name in names}
        if MEMORY in names and MEMORY not in self.point:
            raise InputError(_NEEDS_GROWTH)
        if lists := sorted(self.reading.tuples & {*names}):
            raise InputError(f"{lists[0]} is a list, so it cannot be left open.")
        rules = self.points.rules(self.point)
        self._steady: dict[str, Expression] = {}
        """The parameters that follow from the constants alone, such as L = r + 1."""
        for name, rule in rules.items():
            is_by_share = name == "t" and MEMORY in names
            if rule.names <= {*self.point, *names, *self._steady} and not is_by_share:
                self._steady[name] = rule
        self.hypotheses = [self._hypothesis(text) for text in _texts(assume, "A hypothesis")]

    def _reading(
        self, grow: str, given: Mapping[str, object], held: tuple[str, ...] = ()
    ) -> Reading:
        known = vocabulary([side.scheme for side in self.sides])
        taken = [known.meaning(word) for word in (grow, *given)]
        for word in self._words:
            if (name := known.canonical(word)) in taken:
                cause = "grows" if name == taken[0] else "is given already"
                raise InputError(f"{letter(name)} {cause}, so --fixed cannot name it.")
            taken.append(name)
        # M/N is read as any number would be, and `regime` puts the open share in its place.
        held = tuple(word for word in self._words if known.meaning(word) != MEMORY)
        words = {word: word if word in held else "1/2" for word in self._words}
        reading = super()._reading(grow, {**given, **words}, held)
        if len(held) < len(words) and constant(reading.typed.get("K", "")):
            raise InputError(_NEEDS_GROWTH)
        return reading

    def _hypothesis(self, text: str) -> Expression:
        def resolve(word: str) -> str | Expression:
            meaning = self.reading.resolve(word)
            is_share = isinstance(meaning, Expression) and meaning.name == MEMORY
            return MEMORY if is_share and MEMORY in self.point else meaning

        with errors_at(f"The hypothesis {quote(text)}"):
            hypothesis = self._noted(Expression(text, resolve, truth=True))
            if others := sorted(hypothesis.names - {*self.point, *self.symbols, *self._steady}):
                raise InputError(f"It may speak only of constants, not of {listed(others)}.")
        return hypothesis

    def least(self, name: str) -> int | None:
        """The least value of an open integer. One that a scheme gives a range has none here."""
        if any(name in x.own and name in x.choices for x in self.reading.schemes):
            return None
        return self.reading.least(name)

    @property
    def domain(self) -> tuple[SignFact, ...]:
        """What is taken for granted of the open constants."""
        facts = [SignFact(SHARE, (1,)), SignFact(SHARE - 1, (-1,))] * (MEMORY in self.symbols)
        lows = {x: self.least(name) for name, x in self.symbols.items() if name != MEMORY}
        return (*facts, *(SignFact(x - low, (0, 1)) for x, low in lows.items() if low is not None))

    def is_meant(self, A: Arithmetic, values: Scope) -> bool:
        """Whether these values of the open constants meet the hypotheses."""
        scope = self.point | values
        for name, rule in self._steady.items():
            if any(each.names & self._steady.keys() for each in self.hypotheses):
                scope[name] = rule.run(A, scope.copy())
        return all(each.run(A, scope.copy()) for each in self.hypotheses)

    def regime(self, values: Scope) -> Regime:
        """The question with these values, which may be germs, for the open constants."""

        def resolve(word: str) -> str | Expression:
            share = Computed(MEMORY, [], lambda A, scope: values[MEMORY])
            return share if word == MEMORY else self.reading.resolve(word)

        more = {}
        if MEMORY in values and not self.reading.beside:
            more["t"] = Expression(f"M/N*{self.reading.frame.size[0]}", resolve)
        return Regime(self, self.point | values, more)

    def named(self, point: Mapping[Expr, Expr]) -> Numbers:
        return {name: native(point[x]) for name, x in self.symbols.items()}

    def at(self, values: Numbers) -> Regime:
        """The question as it is read without ``--fixed``, when these numbers are typed."""
        A, B, grow, given, log, claim = self._asked
        question = Question(
            A, B, grow, {**given, **dict(zip(self._words, values.values()))}, log, claim
        )
        return Regime(question, question.points.only())
