"""The algebra of "for all large x in one residue class".

A scheme's own code runs on it unchanged, conditions and free choices included: a comparison is
decided by which side is eventually larger, and finitely many of them all hold from some x on.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import total_ordering, wraps
from typing import Any

import sympy

from ...base import deadlines
from ...base.errors import InputError
from ...formulas.algebra import functions
from ...formulas.algebra.exact import Exact, Value
from ...formulas.algebra.magnitude import Magnitude
from . import growth, periodic
from .growth import Unknown
from .periodic import FIELD, Split

MAX_DEGREE = 150


class Timed(Exact):
    """Exact arithmetic with a deadline, that turns to magnitudes early."""

    max_bits = 70_000
    steps = 500_000

    def __init__(self, deadline: float) -> None:
        self.deadline = deadline

    def spend(self, steps: int) -> None:
        deadlines.check(self.deadline)
        super().spend(steps)


def _operator(op: Callable[[Value, Value], Value]) -> tuple[Any, Any]:
    def forward(self: Germ, other: Value) -> Value:
        return self.A.arithmetic(op, self, other)

    def reflected(self: Germ, other: Value) -> Value:
        return self.A.arithmetic(op, other, self)

    return forward, reflected


@total_ordering
class Germ:
    """``rational·rest``: a rational function of x, times any sympy expression.

    One that could not be found carries the ``obstacle``, which is raised only if the value is
    ever needed. So a ratio of g is not split by the periods of F.
    """

    def __init__(
        self, A: Germs, rational: Any, rest: Any = sympy.S.One, obstacle: Exception | None = None
    ) -> None:
        self.A, self.rational, self.rest, self.obstacle = A, rational, rest, obstacle

    __add__, __radd__ = _operator(operator.add)
    __sub__, __rsub__ = _operator(operator.sub)
    __mul__, __rmul__ = _operator(operator.mul)
    __floordiv__, __rfloordiv__ = _operator(operator.floordiv)

    def __neg__(self) -> Value:
        return self * -1

    def __eq__(self, other: object) -> bool:
        return not self.A.sign(self - other)

    def __lt__(self, other: Value) -> bool:
        return self.A.sign(self - other) < 0

    def __bool__(self) -> bool:
        return self != 0

    def expression(self) -> Any:
        if self.obstacle:
            raise self.obstacle
        whole = self.rational.as_expr()
        small = max(self.rational.numer.degree(), self.rational.denom.degree()) <= 12
        return (sympy.factor(whole) if small and whole.has(growth.X) else whole) * self.rest


def _lifted(method: Callable[..., Value]) -> Any:
    """Leave plain numbers to `Exact`, hand germs to the method, and defer any obstacle."""

    @wraps(method)
    def apply(self: Germs, *arguments: Value) -> Value:
        values = [value for value in arguments if not callable(value)]
        if not any(isinstance(value, Germ) for value in values):
            result = getattr(Exact, method.__name__)(self.numbers, *arguments)
            if not isinstance(result, Magnitude):
                return result
        self.spend(1)
        try:
            return method(self, *(x if callable(x) else self.germ(x) for x in arguments))
        except (Split, Unknown) as obstacle:
            return Germ(self, None, obstacle=obstacle)

    return apply


class Germs(Timed):
    """Constants stay Python's own numbers; whatever depends on x is a `Germ`."""

    def __init__(self, residue: int, modulus: int, deadline: float) -> None:
        super().__init__(deadline)
        self.on = residue, modulus
        self.numbers = Timed(deadline)
        self.x = Germ(self, periodic.x)

    def germ(self, value: Value) -> Germ:
        if not isinstance(value, Germ):
            return Germ(self, FIELD(sympy.QQ(value.numerator, value.denominator)))
        if value.obstacle:
            raise value.obstacle
        return value

    def _value(self, rational: Any, rest: Any = sympy.S.One) -> Value:
        factor, rest = rest.as_coeff_Mul()
        if factor != 1:
            rational *= sympy.QQ(int(factor.p), int(factor.q))
        degree = max(rational.numer.degree(), rational.denom.degree())
        if max([degree, *map(growth.degree, rest.atoms(sympy.Add))]) > MAX_DEGREE:
            raise Unknown("a polynomial's degree is too high")
        if not rational or (rest == 1 and degree <= 0):
            constant = rational.numer.LC / rational.denom.LC
            return self.numbers.div(int(constant.numerator), int(constant.denominator))
        return Germ(self, rational, rest)

    def sign(self, value: Value) -> int:
        germ = self.germ(value)
        rest = 1 if germ.rest == 1 else growth.sign(growth.growth(germ.rest).constant)
        return periodic.sign(germ.rational) * rest

    def _whole(self, function: str, germ: Germ) -> Any:
        """The polynomial of a germ that has to be an integer."""
        if germ.rest != 1:
            raise Unknown(f"{function} is taken of more than a polynomial")
        always = germ.rational.denom == 1
        if not always and periodic.floor(germ.rational, *self.on) != germ.rational:
            raise InputError(f"{function} needs whole numbers.")
        return germ.rational

    @_lifted
    def arithmetic(self, op: Callable[[Value, Value], Value], a: Germ, b: Germ) -> Value:
        if op is operator.floordiv:
            return self.floor(self.div(a, b))
        if op is operator.mul:
            return self._value(a.rational * b.rational, a.rest * b.rest)
        if a.rest == b.rest or not a.rational or not b.rational:
            return self._value(op(a.rational, b.rational), a.rest if a.rational else b.rest)
        return self._value(FIELD.one, op(a.expression(), b.expression()))

    @_lifted
    def div(self, a: Germ, b: Germ) -> Value:
        if not b.rational:
            raise InputError("Division by zero.")
        return self._value(a.rational / b.rational, a.rest / b.rest)

    @_lifted
    def binomial(self, n: Germ, k: Germ) -> Value:
        top, bottom = self._whole("binomial", n), self._whole("binomial", k)
        if k < 0 or n < k:
            return 0
        fixed = [j for j in (self._value(bottom), self._value(top - bottom)) if type(j) is int]
        if len(fixed) == 2:
            raise Unknown("a constant factor is too large")
        if fixed and 2 * top.numer.degree() * fixed[0] <= MAX_DEGREE:
            return self._value(periodic.falling(top, fixed[0]))
        if periodic.sign(top - 2 * bottom) < 0:
            bottom = top - bottom
        arguments = (f.as_expr().expand() for f in (top, bottom))
        return self._value(FIELD.one, functions.binomial(*arguments))

    @_lifted
    def factorial(self, n: Germ) -> Value:
        if self._whole("factorial", n).numer.is_ground or n < 0:
            raise Unknown("a factorial is too large, or of a negative number")
        return self._value(FIELD.one, functions.factorial(n.rational.as_expr()))

    @_lifted
    def power(self, a: Germ, b: Germ) -> Value:
        exponent = b.expression()
        if growth.degree(exponent) > 50 if exponent.has(growth.X) else not abs(exponent) <= 1000:
            raise Unknown("an exponent is too large")
        degree = max(a.rational.numer.degree(), a.rational.denom.degree())
        size = max(
            abs(c.numerator * c.denominator)
            for c in (*a.rational.numer.coeffs(), *a.rational.denom.coeffs())
        )
        if size > 10**200:
            raise Unknown("the base of a power is too large")
        if exponent.is_Integer and a.rational and abs(exponent) * degree <= MAX_DEGREE:
            return self._value(a.rational ** int(exponent), a.rest**exponent)
        if self.sign(a) <= 0:
            raise Unknown("the base of a power is not positive")
        return self._value(FIELD.one, a.expression() ** exponent)

    def log(self, a: Value, base: int | None = None) -> Value:
        if self.sign(a) <= 0:
            raise InputError("A logarithm is taken of a number that is not positive.")
        expr = self.germ(a).expression()
        value = sympy.log(expr) if expr.has(growth.X) else growth.ln(expr)
        return self._value(FIELD.one, value / (growth.ln(sympy.Integer(base)) if base else 1))

    @_lifted
    def floor(self, a: Germ) -> Value:
        if a.rest != 1:
            raise Unknown("a floor is taken of more than a rational function")
        return self._value(periodic.floor(a.rational, *self.on))

    @_lifted
    def mod(self, a: Germ, b: Germ) -> Value:
        self._whole("mod", a), self._whole("mod", b)
        return a - b * (a // b)

    @_lifted
    def gcd(self, a: Germ, b: Germ) -> Value:
        return self._value(
            periodic.common_divisor(self._whole("gcd", a), self._whole("gcd", b), *self.on)
        )

    @_lifted
    def lcm(self, a: Germ, b: Germ) -> Value:
        return self.div(a * b * self.sign(a) * self.sign(b), self.gcd(a, b))

    def span(self, first: Value, last: Value) -> range:
        if isinstance(first, Germ) or isinstance(last, Germ):
            self.germ(first), self.germ(last)
            raise Unknown("a sum or a choice has ever more terms")
        return super().span(first, last)

    def least(self, holds: Callable[[Value], Value], first: Value, last: Value) -> Value:
        self.span(first, last)
        return super().least(holds, first, last)

    def note(self, holds: Value, text: Callable[[], str]) -> None:
        pass
