"""Germs whose constants are open: functions of x, for all large x and all constants of one case.

There are no residue classes. The remainder or the gcd of a growing value and a constant has
finitely many values, so the x with one such value are taken together, and on them it is one more
constant. It is written with the growing parameter's name in place of x, as in mod(K, L).

A value that has to be whole is taken to be so. Where it is not, the ratio is not defined, so what
is derived here covers every x at which it is.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache

import sympy
from sympy import S

from ....base.errors import InputError
from ....formulas.algebra import functions
from ....formulas.algebra.interface import Indexed, Operator, Value
from ..algebra.constants import Expr
from ..algebra.expansions import X
from ..algebra.germs import Germ, Germs, deferring, lifted
from ..algebra.obstacles import Region, Unknown
from ..algebra.periodic import FIELD, Rational
from .cases import MAX_SHIFT, CaseSplit, ConstantsCase, rising, split_power
from .expansions import OpenGrowth
from .signs import SignFact
from .terms import is_integral, normal

_MAX_NODES = 1500
_MAX_WRITTEN_OUT = 8
"""A binomial whose lower index is a number up to this is written as a polynomial."""


@cache
def _index(depth: int) -> Expr:
    """The index of a sum that lies inside so many others."""
    return sympy.Dummy("ijk"[depth % 3])


def _is_rational(expr: Expr) -> bool:
    """Whether it is a rational function of x, with any coefficients."""
    if expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer):
        return all(map(_is_rational, expr.args))
    return bool(expr == X or not expr.has(X))


def _collected(expr: Expr) -> Expr:
    """The sum, with the terms joined that differ only by a rational function of x."""
    alike: dict[Expr, Expr] = defaultdict(lambda: S.Zero)
    for term in sympy.Add.make_args(expr):
        rational, rest = sympy.sift(sympy.Mul.make_args(term), _is_rational, binary=True)
        alike[sympy.Mul(*rest)] += sympy.Mul(*rational)
    return sympy.Add(*(normal(factor) * rest for rest, factor in alike.items()))


class OpenGerms(Germs):
    def __init__(self, case: ConstantsCase, name: Expr) -> None:
        super().__init__(Region())
        self.case, self.name = case, name
        self.leaders: dict[Expr, Expr] = {}
        self.growth = OpenGrowth(case, self.leaders)
        self._depth = 0

    def of(self, expr: Expr) -> Value:
        if sum(1 for _ in sympy.preorder_traversal(expr)) > _MAX_NODES:
            raise Unknown("an expression is too long")
        expr = _collected(expr)
        value: Value = functions.native(expr) if expr.is_Rational else Germ(self, FIELD.one, expr)
        return value

    def _value(self, rational: Rational, rest: Expr = S.One, *, whole: bool = False) -> Value:
        return self.of(rational.as_expr() * rest)

    def sign(self, value: Value) -> int:
        expr = self.expression(value)
        return self.growth.sign(expr) if expr.has(X) else self.case.sign(expr)

    def has_sign(self, value: Value, signs: tuple[int, ...]) -> bool:
        expr = self.expression(value)
        return self.growth.sign(expr) in signs if expr.has(X) else self.case.has_sign(expr, signs)

    def is_whole(self, value: Value) -> bool:
        expr = self.expression(value)
        return bool(expr.is_Integer or not expr.is_Rational)

    def _named(self, expr: Expr) -> Expr:
        return expr.xreplace({X: self.name})

    def _bounded(self, function: Callable[..., Expr], *arguments: Expr) -> Value:
        call = function(*map(self._named, arguments))
        return self.of(self.case.resolved(call) if call.is_Function else call)

    def _passes(self, test: str, n: Germ) -> Value:
        if (expr := self.expression(n)).has(X):
            return super()._passes(test, n)
        return n >= 2 and self._bounded(getattr(functions, test), expr) == 1

    @lifted
    def arithmetic(self, op: Operator, a: Germ, b: Germ) -> Value:
        return self.of(op(self.expression(a), self.expression(b)))

    @lifted
    def div(self, a: Germ, b: Germ) -> Value:
        if self.has_sign(b, (0,)):
            raise InputError("Division by zero.")
        return self.of(self.expression(a) / self.expression(b))

    @lifted
    def binomial(self, n: Germ, k: Germ) -> Value:
        self._need_whole("binomial", n, k)
        if k < 0 or n < k:
            return 0
        top, bottom, rest = map(self.expression, (n, k, n - k))
        if rest.is_Integer or (bottom.has(X) and not rest.has(X)):
            bottom, rest = (bottom, rest) if bottom.is_Integer else (rest, bottom)
        if bottom.is_Integer and bottom <= _MAX_WRITTEN_OUT:
            return self.of(rising(rest, int(bottom)) / sympy.factorial(bottom))
        if not any(each.has(X) for each in (top, bottom)):
            if top.has(sympy.Dummy) or bottom.has(sympy.Dummy):
                self.case.known += (SignFact(call := functions.binomial(top, bottom), (1,)),)
                return self.of(call)  # nothing cancels out of a sum, and this is easier to read
            factorial = self.case.factorial
            return self.of(factorial(top) / factorial(bottom) / factorial(rest))
        for old_top, old_bottom, call in self._binomials:
            old = old_top, old_bottom, old_top - old_bottom
            steps = [_collected(a - b) for a, b in zip((top, bottom, rest), old)]
            if all(step.is_Integer and abs(step) <= MAX_SHIFT for step in steps):
                a, b, c = map(rising, old, map(int, steps))
                return self.of(call * a / b / c)
        self._binomials.append((top, bottom, call := functions.binomial(top, bottom)))
        return self.of(call)

    @lifted
    def factorial(self, n: Germ) -> Value:
        self._need_whole("factorial", n)
        if n < 0 or self.expression(n).is_Integer:
            raise Unknown("a factorial is too large, or of a negative number")
        return self.of(self.case.factorial(self.expression(n)))

    @lifted
    def power(self, a: Germ, b: Germ) -> Value:
        base, exponent = self.expression(a), self.expression(b)
        if exponent.is_Integer and (exponent >= 0 or a != 0):
            return self.of(split_power(base, exponent))
        if a <= 0:
            if a == 0 and b > 0:
                return 0
            raise Unknown("the base of a power is not positive")
        if base.has(X) or exponent.has(X):
            return self.of(split_power(base, exponent))
        split_power(base, exponent)  # refuses an exponent that is too large
        return self.of(self.case.exp(exponent * self.case.ln(base)))

    @deferring
    def log(self, a: Value, base: int | None = None) -> Value:
        if self.has_sign(a, (-1, 0)):
            raise InputError("A logarithm is taken of a number that is not positive.")
        expr = self.expression(a)
        natural = sympy.log(expr) if expr.has(X) else self.case.ln(expr)
        return self.of(natural / (self.case.ln(sympy.Integer(base)) if base else 1))

    @lifted
    def floor(self, a: Germ) -> Value:
        expr = self.expression(a)
        if is_integral(expr):
            return a
        if not expr.has(X):
            return self.of(sympy.floor(expr, evaluate=False))
        top, bottom = expr.as_numer_denom()
        if is_integral(top) and is_integral(bottom) and not bottom.has(X) and self.of(bottom) > 0:
            return a - self.div(self.mod(self.of(top), self.of(bottom)), self.of(bottom))
        limit = self.growth.limit(expr)
        if limit.is_infinite:
            return self.of(sympy.floor(expr, evaluate=False))
        whole = self.floor(self.of(limit))
        return whole - 1 if a < whole else whole

    @lifted
    def mod(self, a: Germ, b: Germ) -> Value:
        self._need_whole("mod", a, b)
        quotient, modulus = self.expression(self.div(a, b)), self.expression(b)
        if modulus == 1 or is_integral(quotient):
            return 0
        if isinstance(modulus, functions.gcd) and self._named(self.expression(a)) in modulus.args:
            return 0
        if modulus.has(X):
            return a - b * self.floor(self.of(quotient))
        return self._bounded(functions.mod, self.expression(a), modulus)

    @lifted
    def gcd(self, a: Germ, b: Germ) -> Value:
        self._need_whole("gcd", a, b)
        first, second = self.expression(a), self.expression(b)
        if 1 in (first, second):
            return 1
        if 0 in (first, second):
            return (a + b) * self.sign(a + b)
        for quotient, y in ((first / second, b), (second / first, a)):
            top, bottom = _collected(quotient).as_numer_denom()
            if bottom.is_Integer and (top.is_Integer or (bottom == 1 and is_integral(top))):
                return self.div(y * self.sign(y), int(bottom))
        for x, y in ((second, first), (first, second), (self.expression(a - b), first)):
            if not x.has(X) and self.case.has_sign(x, (0,)):
                return self.gcd(self.of(y), 0)
            if not x.has(X):
                return self._bounded(functions.gcd, y, x)
        return self.of(functions.gcd(first, second))  # its growth is unknown, but may not be needed

    @lifted
    def lcm(self, a: Germ, b: Germ) -> Value:
        signs = self.sign(a) * self.sign(b)
        return self.div(a * b * signs, self.gcd(a, b)) if signs else 0

    def span(self, first: Value, last: Value) -> range:
        ends = [self.expression(first), self.expression(last)]
        if any(end.free_symbols for end in ends) and not any(end.has(X) for end in ends):
            raise Unknown("the number of values to try depends on the constants")
        return super().span(first, last)

    @contextmanager
    def _for_each(self, first: Expr, last: Expr) -> Iterator[Expr]:
        """An index that stands for each of first..last, which must not be empty.

        The case is never split by the index, so all that is derived holds for each of its values.
        """
        i, outer = _index(self._depth), (self.case, self.growth, self._binomials)
        self.case = self.case.given(SignFact(i - first, (0, 1)), SignFact(last - i, (0, 1)))
        self.growth, self._binomials = OpenGrowth(self.case, self.leaders), []
        self._depth += 1
        try:
            yield i
        except CaseSplit as split:
            if any(i in fact.expr.free_symbols for fact in split.facts):
                raise Unknown("the terms of a sum or a product have no one form") from None
            raise
        finally:
            self.case, self.growth, self._binomials = outer
            self._depth -= 1

    def _fold(self, kind: type[functions.Fold], term: Indexed, first: Value, last: Value) -> Value:
        """A sum, a product or an lcm, whose number of terms may be a constant that is open."""
        count = -1 if last < first else last - first
        end = self.expression(count)
        if end.is_Rational or end.has(X) or count == 0:
            fold: Callable[..., Value] = getattr(super(), kind.method)
            return fold(term, first, last if end.is_Rational or end.has(X) else first)
        start = self.expression(first)
        start = S.Zero if start.has(X) else start
        with self._for_each(start, start + end) as i:
            each = self.expression(term(first + self.of(i - start)))
            is_positive = not each.has(X) and self.case.is_sure(each, [1])
        whole = kind(sympy.Lambda(i, each), start, start + end)
        if is_positive:
            self.case.known += (SignFact(whole, (1,)),)
        if each.has(X):
            if kind is not functions.sum_over:
                raise Unknown("a product or an lcm of growing terms has an open number of them")
            self.leaders[whole] = self._leader(lambda n: term(first + n), count)
        return self.of(whole)

    def _leader(self, term: Indexed, count: Value) -> Expr:
        """The last or the first of the terms 0..count, if each other one is o of it."""
        end = self.expression(count)
        for place, rest in ((count, (S.Zero, end - 1)), (0, (S.One, end))):
            leader = term(place)
            if leader != 0:
                with self._for_each(*rest) as i:
                    if self.growth.limit(self.expression(self.div(term(self.of(i)), leader))) == 0:
                        return self.expression(leader)
        raise Unknown("a sum is led by neither its first term nor its last")

    @deferring
    def sum(self, term: Indexed, first: Value, last: Value) -> Value:
        return self._fold(functions.sum_over, term, first, last)

    @deferring
    def product(self, term: Indexed, first: Value, last: Value) -> Value:
        return self._fold(functions.product_over, term, first, last)

    @deferring
    def lcm_over(self, term: Indexed, first: Value, last: Value) -> Value:
        return self._fold(functions.lcm_over, term, first, last)
