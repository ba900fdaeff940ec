"""Whether some constants can have given signs. This is the only module of a ratio that uses Z3.

Z3 knows only polynomials. Any other term, such as r! or ln q, becomes an unknown of which it is
told a few true things. So "no" is a proof, but the values that come with "yes" are only a guess.
"""

import operator
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any, NamedTuple

import sympy
import z3

from ....base import deadlines
from ....formulas.algebra import functions
from ..algebra.constants import Expr
from .terms import SHARE, is_integral

_STEPS = 300_000
"""Z3's own measure of work. Unlike a time, it gives the same answer on a slow machine."""
_MAX_NODES = 3000
_MAX_POWER = 30
_WAIT = 0.05
"""The seconds between two looks at the deadline while Z3 works."""
_TESTS = {-1: operator.lt, 0: operator.eq, 1: operator.gt}


class SignFact(NamedTuple):
    """That an expression in the constants has one of these signs."""

    expr: Expr
    signs: tuple[int, ...]


class _Translation:
    def __init__(self, context: Any, whole: bool) -> None:
        self.context, self.whole = context, whole
        self.unknowns: dict[Expr, Any] = {}
        self.truths: list[Any] = []

    def _unknown(self, expr: Expr, whole: bool) -> Any:
        name = f"x{len(self.unknowns)}"
        value = (z3.Int if whole and self.whole else z3.Real)(name, self.context)
        self.unknowns[expr] = z3.ToReal(value) if value.is_int() else value
        return self.unknowns[expr]

    def of(self, expr: Expr) -> Any:
        if expr.is_Rational:
            return z3.RealVal(f"{expr.p}/{expr.q}", self.context)
        if expr.is_Add or expr.is_Mul:
            return reduce(operator.add if expr.is_Add else operator.mul, map(self.of, expr.args))
        if expr.is_Pow and expr.exp.is_Integer and abs(expr.exp) <= _MAX_POWER:
            product = reduce(operator.mul, [self.of(expr.base)] * abs(int(expr.exp)))
            return product if expr.exp > 0 else 1 / product
        if expr not in self.unknowns:
            earlier = list(self.unknowns.items())
            value = self._unknown(expr, is_integral(expr))
            self.truths += list(self._truths(expr, value, earlier))
        return self.unknowns[expr]

    def _truths(self, expr: Expr, value: Any, earlier: list[tuple[Expr, Any]]) -> Iterator[Any]:
        """What is true of one unknown, wherever it is defined."""
        alike = [(other, x) for other, x in earlier if other.func is expr.func]
        if isinstance(expr, sympy.log | functions.factorial):
            a = self.of(expr.args[0])
            if isinstance(expr, sympy.log):
                yield z3.And((a > 1) == (value > 0), (a == 1) == (value == 0), value <= a - 1)
            else:
                yield z3.And(value >= 1, value >= a, z3.Implies(a <= 1, value == 1))
            for other, x in alike:  # both functions rise, and do so strictly from 1 on
                b = self.of(other.args[0])
                yield z3.And(z3.Implies(a <= b, value <= x), z3.Implies(a >= b, value >= x))
                yield z3.Implies(z3.And(a >= 1, b >= 1, a != b), value != x)
                if isinstance(expr, sympy.log) and (expr.is_number or other.is_number):
                    # This is ln y ≥ 1 − 1/y at y = ab. It shows that H(p) < 1 unless p = 1/2.
                    yield z3.Or(a * b * (value + x) > a * b - 1, z3.And(a * b == 1, value == -x))
        if expr in (sympy.pi, sympy.E) or (isinstance(expr, sympy.log) and expr.args[0].is_Integer):
            near = sympy.Rational(expr.evalf(30))
            gap = abs(near) / 10**20
            yield z3.And(value > self.of(near - gap), value < self.of(near + gap))
        elif (expr.is_Pow and not expr.exp.is_Integer) or isinstance(expr, sympy.exp):
            base, exponent = expr.as_base_exp()
            b, e = self.of(base), self.of(exponent)
            yield z3.Implies(b > 0, z3.And(value > 0, (value == 1) == z3.Or(b == 1, e == 0)))
            yield z3.Implies(z3.And(b > 0, e > 0), (value > 1) == (b > 1))
            yield z3.Implies(z3.And(b >= 1, e >= 1), value >= b)
            if exponent == sympy.S.Half:
                yield z3.Implies(b > 0, value * value == b)
            for other, x in alike:
                if other.exp == exponent:
                    c = self.of(other.base)
                    yield z3.Implies(z3.And(b > 0, c > 0, e > 0), (b < c) == (value < x))
        elif isinstance(expr, functions.gcd):
            for a in map(self.of, expr.args):
                yield z3.Implies(a > 0, z3.And(value >= 1, z3.Or(value == a, 2 * value <= a)))
        elif isinstance(expr, functions.mod):
            a, b = map(self.of, expr.args)
            yield z3.Implies(b > 0, z3.And(value >= 0, value <= b - 1))
            yield z3.Implies(z3.And(b > 0, a >= 0), z3.If(a < b, value == a, value <= a - b))
            if expr.args[1].is_Integer:
                yield a == value + b * self._unknown(sympy.Dummy(), True)
        elif isinstance(expr, sympy.floor):
            a = self.of(expr.args[0])
            yield z3.And(value <= a, a < value + 1)


def _ask(facts: Iterable[SignFact], context: Any) -> dict[Expr, Fraction] | None:
    for whole in (True, False):  # Z3 settles more polynomials over the reals than the integers
        translation = _Translation(context, whole)
        solver = z3.SimpleSolver(ctx=context) if whole else z3.SolverFor("QF_NRA", ctx=context)
        solver.set(rlimit=_STEPS, ctrl_c=False)
        for expr, signs in facts:
            value = translation.of(expr)
            solver.add(z3.Or([_TESTS[sign](value, 0) for sign in signs]))
        solver.add(translation.truths)
        answer = solver.check()
        if answer == z3.unsat:
            return None
        if answer == z3.sat:
            model = solver.model()
            values = {x: model.eval(y, True) for x, y in translation.unknowns.items()}
            found = {x: y.as_fraction() for x, y in values.items() if z3.is_rational_value(y)}
            return {x: y for x, y in found.items() if x == SHARE or y.denominator == 1}
    return {}


@lru_cache(maxsize=4096)
def guess(facts: tuple[SignFact, ...]) -> dict[Expr, Fraction] | None:
    """None if it is proved that nothing meets the facts. Otherwise, any values that Z3 suggests.

    Z3 does not always stop when it is told to. So it works in a thread of its own, which is left
    behind at the deadline or on Ctrl-C.
    """
    if sum(1 for fact in facts for _ in sympy.preorder_traversal(fact.expr)) > _MAX_NODES:
        return {}
    context, answer = z3.Context(), Future[dict[Expr, Fraction] | None]()

    def work() -> None:
        try:
            answer.set_result(_ask(facts, context))
        except (z3.Z3Exception, ValueError):  # Python refuses to write out a very long number
            answer.set_result({})
        except Exception as error:
            answer.set_exception(error)

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    try:
        while thread.is_alive():
            deadlines.check()
            thread.join(_WAIT)
    finally:
        if thread.is_alive():
            context.interrupt()
    return answer.result()
