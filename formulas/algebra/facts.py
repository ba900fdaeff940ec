"""What plainly follows from a scheme's conditions, so that a formula can be simplified.

Every answer is sound and may be "not known": a formula is then only longer than it need be.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import islice, product

import sympy
from sympy.core.relational import Relational

from . import functions

_MAX_NODES = 150
"""Nothing is tried on a larger expression, where it would take seconds."""
_MAX_COMBINED = 12
"""Only this many conditions, the latest ones, are used to prove an inequality."""
_SIGNS = {"<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}
"""The signs that left side − right side may have under each relation."""


def is_manageable(expr: sympy.Basic) -> bool:
    return next(islice(sympy.preorder_traversal(expr), _MAX_NODES, None), None) is None


class Facts:
    """The conditions so far, and what is known of each symbol."""

    def __init__(self) -> None:
        self.conditions: list[sympy.Basic] = []
        self.definitions: dict[sympy.Symbol, sympy.Expr] = {}
        """The definition of each named subexpression, written in the parameters alone."""
        self._least: dict[sympy.Symbol, int] = {}
        self._whole: set[sympy.Symbol] = set()

    def declare(self, symbol: sympy.Symbol, least: int | None = None) -> None:
        """Say that a symbol is an integer, and perhaps at least some value."""
        self._whole.add(symbol)
        if least is not None:
            self._least[symbol] = least

    def given(self, conditions: Iterable[sympy.Basic]) -> "Facts":
        """The same symbols under other conditions."""
        other = Facts()
        other.definitions, other._least, other._whole = self.definitions, self._least, self._whole
        other.conditions = list(conditions)
        return other

    def is_whole(self, value: sympy.Expr) -> bool:
        value = sympy.sympify(value).xreplace(self.definitions)
        if value.is_Add or value.is_Mul or isinstance(value, functions.minimum | functions.maximum):
            return all(map(self.is_whole, value.args))
        if value.is_Pow:
            return all(map(self.is_whole, value.args)) and self.at_least(value.exp)
        if isinstance(value, sympy.Piecewise):
            return all(self.is_whole(each) for each, _ in value.args)
        return value in self._whole or isinstance(value, sympy.floor) or bool(value.is_integer)

    def divides(self, a: sympy.Expr, b: sympy.Expr) -> bool:
        top, bottom = (sympy.sympify(x).xreplace(self.definitions) for x in (b, a))
        quotient = top / bottom
        if not is_manageable(quotient):
            return False
        return self.is_whole(quotient) or self.is_whole(sympy.factor_terms(quotient))

    def _slacks(self) -> list[sympy.Expr]:
        """Expressions that the conditions make at least 0: t < K gives K − t − 1."""
        slacks = []
        for condition in self.conditions[-_MAX_COMBINED:]:
            if isinstance(condition, Relational) and condition.rel_op not in ("==", "!="):
                slack = (condition.gts - condition.lts).xreplace(self.definitions)
                if is_manageable(slack):
                    strict = condition.rel_op in ("<", ">") and self.is_whole(slack)
                    slacks.append(slack - 1 if strict else slack)
        return slacks

    def at_least(self, value: sympy.Expr, least: int = 0) -> bool:
        """Whether value ≥ least follows from the symbols' ranges and at most one condition."""
        value = sympy.sympify(value).xreplace(self.definitions)
        if value.is_Rational or not is_manageable(value):
            return bool(value.is_Rational and value >= least)
        slacks, ranges = self._slacks(), dict(self._least)
        for slack in slacks:
            constant, rest = slack.as_coeff_Add()
            if rest.is_Symbol and constant.is_Integer:
                ranges[rest] = max(-int(constant), ranges.get(rest, -int(constant)))
        if self._lower_bound(value, ranges, look_inside=True) >= least:
            return True
        return any(self._lower_bound(value - slack, ranges) >= least for slack in slacks)

    def _lower_bound(
        self, expr: sympy.Expr, ranges: dict[sympy.Symbol, int], *, look_inside: bool = False
    ) -> Fraction | float:
        """A lower bound. With ``look_inside``, a binomial that is provably positive counts 1."""
        if expr.is_Rational:
            return Fraction(int(expr.p), int(expr.q))
        if expr in ranges:
            return ranges[expr]
        if expr.is_Symbol and expr.is_nonnegative:  # a user's own, with its assumptions
            return 1 if expr.is_positive and expr.is_integer else 0
        if isinstance(expr, functions.binomial):
            return 1 if look_inside and self._is_positive(expr) else 0
        if isinstance(
            expr, functions.gcd | functions.lcm | functions.lcm_over | functions.qbinomial
        ):
            return 0
        if not (expr.is_Add or expr.is_Mul):
            return -math.inf
        if expr.is_Add and look_inside:
            expr = self._with_least_difference(expr)
        pieces = expr.args if expr.is_Add or expr.is_Mul else [expr]
        bounds = [self._lower_bound(x, ranges, look_inside=look_inside) for x in pieces]
        if -math.inf in bounds:
            return -math.inf
        if expr.is_Mul:
            return math.prod(bounds) if min(bounds) >= 0 else -math.inf
        return sum(bounds)

    def _is_positive(self, binomial: sympy.Expr) -> bool:
        n, k = binomial.args
        return self.at_least(k) and self.at_least(n - k)

    def _with_least_difference(self, total: sympy.Expr) -> sympy.Expr:
        """The sum, with 1 in place of a difference C(n, k) − C(m, k) that is at least 1."""
        added = [term for term in total.args if isinstance(term, functions.binomial)]
        taken = [-term for term in total.args if isinstance(-term, functions.binomial)]
        for larger, smaller in product(added, taken):
            (n, k), (m, j) = larger.args, smaller.args
            rises = k == j and self.at_least(k, 1) and self.at_least(n - m, 1)
            if rises and self._is_positive(larger):
                return total - larger + smaller + 1
        return total

    def _signs(self, difference: sympy.Expr) -> set[int]:
        """The signs that a value may have."""
        signs = {-1, 0, 1}
        for sign in (1, -1):
            if self.at_least(sign * difference):
                signs.discard(-sign)
                if self.at_least(sign * difference, 1):
                    return {sign}
        return signs

    def simplified(self, test: sympy.Basic) -> sympy.Basic:
        """A condition as true or false where that follows, and otherwise as it is."""
        test = sympy.sympify(test)
        if isinstance(test, sympy.And | sympy.Or | sympy.Not):
            return test.func(*map(self.simplified, test.args))
        if not isinstance(test, Relational):
            return test
        if test in self.conditions or test.negated in self.conditions:
            return sympy.sympify(test in self.conditions)
        possible = self._signs(test.lhs - test.rhs)
        if possible <= _SIGNS[test.rel_op]:
            return sympy.true
        return test if possible & _SIGNS[test.rel_op] else sympy.false

    def sharpened(self, test: sympy.Basic) -> sympy.Basic:
        """``a ≠ b`` as ``a > b``, and ``a ≤ b`` as ``a = b``, where a ≥ b is known."""
        if isinstance(test, Relational):
            left = list(self._signs(test.lhs - test.rhs) & _SIGNS[test.rel_op])
            if len(left) == 1:
                relation = {-1: sympy.Lt, 0: sympy.Eq, 1: sympy.Gt}[left[0]]
                return relation(test.lhs, test.rhs, evaluate=False)
        return test
