"""A case: all the values of the constants that meet some facts. It answers what they all share.

A question that has no one answer raises `CaseSplit`, and the derivation starts again in each part.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import prod

import sympy
from sympy import S

from ....formulas.algebra import functions
from ..algebra import constants
from ..algebra.constants import Expr, Reals
from ..algebra.obstacles import Obstacle, Unknown
from .signs import SignFact, guess
from .terms import MAX_EXPONENT, SHARE, factors, is_integral, normal, substituted

SIGNS = (-1, 0, 1)
MAX_SHIFT = 12
"""Factorials whose arguments differ by up to this number are written in terms of one another."""
_FEW = 8
"""A constant with up to so many values may be taken one value at a time."""


class CaseSplit(Obstacle):
    """Wherever the case's facts are met, so is one of these. If there are none, it is empty."""

    def __init__(self, facts: Iterable[SignFact]) -> None:
        self.facts = list(facts)


def others(signs: Iterable[int]) -> tuple[int, ...]:
    return tuple(sign for sign in SIGNS if sign not in signs)


def rising(start: Expr, steps: int) -> Expr:
    """(start + steps)!/start!, where both are defined."""
    if steps < 0:
        return 1 / rising(start + steps, -steps)
    return sympy.Mul(*(start + n for n in range(1, steps + 1)))


class ConstantsCase(Reals):
    def __init__(self, symbols: list[Expr], facts: tuple[SignFact, ...]) -> None:
        self.symbols, self.facts = symbols, facts
        self.known = facts
        """The facts, and what has been found to follow from them."""
        self.solved: dict[Expr, Expr] = {}
        """The constants that the facts express in the others."""
        self.example: dict[Expr, Expr] = {}
        """Values that the solver suggests. They need not lie in the case."""
        self._signs: dict[Expr, tuple[int, ...]] = {}
        self._factorials: list[Expr] = []

    def given(self, *facts: SignFact) -> ConstantsCase:
        """The part of this case that meets some further facts."""
        part = ConstantsCase(self.symbols, self.facts + facts)
        part.known, part.solved = self.known + facts, self.solved.copy()
        part._signs = {expr: signs for expr, signs in self._signs.items() if len(signs) == 1}
        return part

    def is_sure(self, expr: Expr, signs: Iterable[int]) -> bool:
        """Whether it is proved to have one of these signs. This never splits the case."""
        return guess((*self.known, SignFact(expr, others(signs)))) is None

    def solve(self) -> None:
        """Remove each constant that has only one value, or that an equation gives."""
        if (values := guess(self.known)) is None:
            raise CaseSplit([])
        self.example = {x: values[x] for x in self.symbols if x in values}
        for symbol, value in self.example.items():
            if symbol not in self.solved and self.is_sure(symbol - value, [0]):
                self._eliminate(symbol, value)
        for expr in (fact.expr for fact in self.facts if fact.signs == (0,)):
            expr = normal(substituted(expr, self.solved))
            for symbol in self.symbols if expr.is_polynomial() else ():
                for value in (normal(symbol - expr), normal(symbol + expr)):
                    is_new = not self.solved.keys() & expr.free_symbols
                    is_plain = is_integral(value) and not value.atoms(sympy.Function)
                    if is_new and is_plain and not value.has(symbol):
                        self._eliminate(symbol, value)

    def _eliminate(self, symbol: Expr, value: Expr) -> None:
        step = {symbol: value}
        self.solved = {x: substituted(y, step) for x, y in self.solved.items()} | step
        # To the solver, r! and 3! are unrelated unknowns, so it is told each such fact again.
        again = (x for x in self.known if x.expr.has(symbol) and not x.expr.is_polynomial())
        self.known += tuple(SignFact(normal(substituted(x.expr, step)), x.signs) for x in again)

    def resolved(self, call: Expr) -> Expr:
        """What one of the facts says that a gcd or a remainder equals, or else the call itself."""
        for expr in (fact.expr for fact in self.facts if fact.signs == (0,)):
            for value in (normal(call - expr), normal(call + expr)):
                if not value.atoms(sympy.Function):
                    return substituted(value, self.solved)
        return call

    def one_by_one(self) -> list[SignFact]:
        """A split at one value of a constant that has only a few, if any constant has."""
        for symbol, value in self.example.items():
            if symbol not in self.solved and symbol != SHARE:
                is_low = self.is_sure(symbol - value - _FEW, [-1])
                if is_low and self.is_sure(symbol - value + _FEW, [1]):
                    return [SignFact(symbol - value, (sign,)) for sign in SIGNS]
        return []

    def _possible(self, expr: Expr) -> tuple[int, ...]:
        if not expr.free_symbols:
            return (constants.sign(expr),)
        if expr not in self._signs and self.is_sure(expr, [1]):  # the usual answer comes first
            self._signs[expr] = (1,)
        if expr not in self._signs:
            self._signs[expr] = tuple(x for x in SIGNS if not self.is_sure(expr, others([x])))
        if not self._signs[expr]:
            raise CaseSplit([])
        return self._signs[expr]

    def has_sign(self, expr: Expr, wanted: tuple[int, ...]) -> bool:
        number, powers = factors(normal(expr))
        unit, doubtful = constants.sign(number), []
        for base, times in powers:
            signs = self._possible(base)
            if len(signs) == 1:
                unit *= signs[0] ** abs(times)
            else:
                doubtful.append((base, 2 - times % 2))
        if not unit or not doubtful:
            return unit in wanted
        [(first, times), *more] = doubtful
        signs = self._possible(sympy.Mul(*(base**times for base, times in doubtful)))
        yes = tuple(sign for sign in signs if sign * unit in wanted)
        if len(yes) in (0, len(signs)):
            return bool(yes)
        if more or times == 2:
            raise CaseSplit(SignFact(first, (sign,)) for sign in self._possible(first))
        no = tuple(sign for sign in signs if sign not in yes)
        raise CaseSplit([SignFact(first, yes), SignFact(first, no)])

    def sign(self, constant: Expr) -> int:
        if self.has_sign(constant, (0,)):
            return 0
        return 1 if self.has_sign(constant, (1,)) else -1

    def tidy(self, constant: Expr) -> Expr:
        return normal(constant) if constant.free_symbols else constants.tidy(constant)

    def factorial(self, n: Expr) -> Expr:
        """n!, for an n ≥ 0. If possible it is a multiple of an earlier one, so that they cancel."""
        for earlier in self._factorials if n.free_symbols else ():
            steps = normal(n - earlier)
            if steps.is_Integer and abs(steps) <= MAX_SHIFT:
                return functions.factorial(earlier) * rising(earlier, int(steps))
        self._factorials.append(n)
        return functions.factorial(n)

    def ln(self, constant: Expr) -> Expr:
        """The logarithm, split over the factors so that equal constants look alike."""
        if not constant.free_symbols:
            return constants.ln(constant)
        if not self.has_sign(constant, (1,)):
            raise Unknown("a logarithm is taken of what is not positive")
        number, powers = factors(normal(constant))
        total = constants.ln(abs(number))
        for factor, times in powers:
            base, exponent = factor.as_base_exp()
            if exponent != 1 and self.has_sign(base, (1,)):
                total += times * exponent * self.ln(base)
            else:
                size = normal(factor * self.sign(factor))
                total += times * (sympy.log if size.free_symbols else constants.ln)(size)
        return total

    def exp(self, constant: Expr) -> Expr:
        """The exponential as a product of powers: q^r/q for r·ln q − ln q."""
        if not constant.free_symbols:
            return sympy.exp(constant)
        top, bottom = normal(constant).as_numer_denom()
        exponents: dict[Expr, Expr] = {}
        for term in sympy.Add.make_args(normal(top)):
            log = next((x for x in sympy.Mul.make_args(term) if isinstance(x, sympy.log)), None)
            base = log.args[0] if log else S.Exp1
            exponents[base] = exponents.get(base, 0) + term / (log or 1) / bottom
        return prod((split_power(base, each) for base, each in exponents.items()), start=S.One)

    def power(self, constant: Expr, exponent: Expr) -> Expr:
        if exponent.is_Integer or not constant.free_symbols:
            return constant**exponent
        return self.exp(exponent * self.ln(constant))


def split_power(base: Expr, exponent: Expr) -> Expr:
    """A power of a positive base, with a factor for each term of the exponent."""
    exponent = normal(exponent)
    if any(max(abs(x.p), x.q) > MAX_EXPONENT for x in exponent.atoms(sympy.Rational)):
        raise Unknown("an exponent is too large")
    if any(max(abs(x.p), x.q).bit_length() > MAX_EXPONENT for x in base.atoms(sympy.Rational)):
        raise Unknown("the base of a power is too large")
    return sympy.Mul(*(base**term for term in sympy.Add.make_args(exponent)))
