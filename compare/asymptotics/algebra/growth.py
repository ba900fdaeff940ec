"""The sign, the limit and the leading term of an expression as x grows."""

from collections.abc import Callable
from typing import TypeVar

import sympy
from sympy import S

from ....formulas.algebra.functions import binomial, factorial
from . import constants
from .arithmetic import invchoose
from .constants import Expr, Reals, log2, simplest
from .expansions import Expander, Expansion, Imprecise, Monomial, X

_MAX_LENGTH = 64
_Answer = TypeVar("_Answer")


def degree(expr: Expr) -> Expr:
    """A bound on the degree that expanding this would reach."""
    if expr.is_Pow and expr.exp.is_Rational:
        return abs(expr.exp) * degree(expr.base)
    inner = [degree(argument) for argument in expr.args]
    return sum(inner) if expr.is_Mul else max(inner, default=int(expr == X))


class Growth:
    """Each method expands to as many terms as it needs. It may raise `Unknown` or `OutOfTime`."""

    def __init__(self) -> None:
        self._expanders: dict[int, Expander] = {}

    def _expander(self, length: int) -> Expander:
        return Expander(length, Reals())

    def _ask(self, expr: Expr, read: Callable[[Expander, Expansion], _Answer]) -> _Answer:
        # Stirling's formula has two terms that grow for each degree of its argument.
        inner = [degree(call.args[0]) for call in expr.atoms(binomial, factorial)]
        inner += [degree(power.exp) for power in expr.atoms(sympy.Pow, sympy.exp)]
        enough = min(_MAX_LENGTH, 6 + 2 * max(inner, default=0))
        length = 2
        while True:
            expander = self._expanders.setdefault(length, self._expander(length))
            try:
                return read(expander, expander.of(expr))
            except Imprecise as error:
                if length >= enough and expr.has(sympy.floor, invchoose):
                    cause = "a rounded value is known only to within a constant"
                    raise Imprecise(f"{cause}, and {error}") from None
                if length >= enough:
                    raise
            length *= 2

    def sign(self, expr: Expr) -> int:
        """The sign that the expression has for all large x."""
        if isinstance(expr, binomial | factorial):
            return 1
        if expr.is_Mul:
            return int(sympy.prod(self.sign(factor) for factor in expr.args))
        return self._ask(expr, _sign)

    def limit(self, expr: Expr) -> Expr:
        """A real number in its simplest form, or ±∞."""
        return self._ask(expr, _limit)

    def leading(self, expr: Expr) -> Expr:
        """An expression whose quotient with this one tends to 1, or 0 for 0."""
        return self._ask(expr, lambda expander, value: _leading(expander.led(value)))


def _sign(expander: Expander, value: Expansion) -> int:
    value = expander.led(value)
    return 0 if value.is_zero else expander.reals.sign(value.coefficient)


def _limit(expander: Expander, value: Expansion) -> Expr:
    if value.is_zero:
        return S.Zero
    direction = expander.direction(value)
    if direction > 0:
        if expander.reals.sign(value.coefficient) == 0:
            return _limit(expander, expander.led(value))
        return expander.reals.sign(value.coefficient) * S.Infinity
    return simplest(value.coefficient) if direction == 0 and value.terms else S.Zero


def _is_plain(constant: Expr) -> bool:
    return bool(constant.is_Integer or constant.free_symbols)


def in_base_2(constant: Expr) -> Expr:
    """The constant with log₂ for ln, if that removes every ln: ln 3/ln 2 becomes log₂ 3."""
    natural = simplest(constant)
    logs = [call for call in natural.atoms(sympy.log) if _is_plain(call.args[0])]
    binary = natural.xreplace({call: log2(call.args[0]) * sympy.log(2) for call in logs})
    binary = constants.tidy(binary)
    return natural if binary.has(sympy.log) else binary


def _term(monomial: Monomial, coefficient: Expr) -> Expr:
    """coefficient·monomial, written with log₂ x in place of ln x, as papers write it."""
    of_x, of_log, second, third = map(sympy.Rational, monomial)
    nested = sympy.log(sympy.log(X))
    scale = X**of_x * log2(X) ** of_log * nested**second * sympy.log(nested) ** third
    return in_base_2(coefficient * sympy.log(2) ** of_log) * scale


def _exponential(monomial: Monomial, coefficient: Expr) -> Expr:
    """exp(coefficient·monomial): written like 4^x or e^x if possible, or else as 2^(…)."""
    if not any(monomial[1:]):
        sizes = coefficient.atoms(sympy.Rational) if coefficient.free_symbols else [coefficient]
        base = sympy.exp(coefficient) if all(abs(x.evalf(5)) < 30 for x in sizes) else S.NaN
        if base.is_Rational or (base.free_symbols and not base.has(sympy.exp)):
            return base ** _term(monomial, S.One)
        if coefficient.is_Rational:
            return sympy.exp(_term(monomial, coefficient))
    if monomial == (0, 1, 0, 0):
        return X ** in_base_2(coefficient)
    return 2 ** _term(monomial, coefficient / sympy.log(2))


def _leading(value: Expansion) -> Expr:
    if value.is_zero:
        return S.Zero
    main, exponent = _term(value.size, value.coefficient), value.exponent
    if exponent is None:
        return main
    if exponent.exponent or not exponent.is_exact:
        raise Imprecise("only the logarithm of the ratio has a known leading term: add --log")
    return sympy.Mul(main, *(_exponential(*term) for term in exponent.terms.items()))
