"""Whether some constants can have given signs, as a question to the prover's solver.

"No" is a proof, but the values that come with "yes" are only a guess.
"""

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import sympy

from ....formulas.algebra import functions
from ...proving import terms
from ...proving.proofs import Stuck
from ...proving.solver import Oracle
from ...proving.terms import Node
from ..algebra.constants import Expr
from .terms import degree, is_integral

_MAX_NODES, _MAX_DEGREE = 3000, 12
"""On larger questions, Z3 may overrun its limit of steps."""
_OF_INTEGERS = (functions.factorial, functions.gcd, functions.mod)


class SignFact(NamedTuple):
    """That an expression in the constants has one of these signs."""

    expr: Expr
    signs: tuple[int, ...]


class _Translation:
    """Some facts as the prover's tests. A term of which it has no lemma is a new variable."""

    def __init__(self, facts: Iterable[SignFact]) -> None:
        self.variables: dict[Expr, Node] = {}
        self.tests: dict[Node, None] = {}
        for expr, signs in facts:
            x = self._term(expr)
            each = (terms.positive(sign * x) if sign else terms.zero(x) for sign in signs)
            self.tests[terms.either(*each)] = None

    def _term(self, expr: Expr) -> Node:
        if expr.is_Rational:
            return expr
        if expr.is_Add or (expr.is_Mul and degree(expr) <= _MAX_DEGREE):
            return expr.func(*map(self._term, expr.args))
        if expr.is_Pow and expr.exp.is_Integer and degree(expr) <= _MAX_DEGREE:
            base = self._term(expr.base)
            return (base if expr.exp > 0 else terms.inverse(base)) ** abs(expr.exp)
        term = self._call(expr)
        if expr in (sympy.pi, sympy.E) or (isinstance(expr, sympy.log) and expr.args[0].is_Integer):
            near = sympy.Rational(expr.evalf(30))
            for side in (1, -1):
                self.tests[terms.positive(abs(near) / 10**20 + side * (term - near))] = None
        return term

    def _call(self, expr: Expr) -> Node:
        if expr.is_Pow or isinstance(expr, sympy.exp):
            return terms.real_power(*map(self._term, expr.as_base_exp()))
        if isinstance(expr, sympy.log | sympy.floor):
            return (terms.ln if expr.func is sympy.log else terms.floor)(self._term(expr.args[0]))
        if isinstance(expr, _OF_INTEGERS):
            whole = (x if terms.is_whole(x) else terms.floor(x) for x in map(self._term, expr.args))
            return getattr(terms, type(expr).__name__)(*whole)
        kind = sympy.Symbol if is_integral(expr) else sympy.Dummy
        return self.variables.setdefault(expr, kind(f"c{len(self.variables):04}"))


@lru_cache(maxsize=4096)
def guess(facts: tuple[SignFact, ...]) -> dict[Expr, Expr] | None:
    """None if it is proved that nothing meets the facts. Otherwise, any values that Z3 suggests."""
    if sum(1 for fact in facts for _ in sympy.preorder_traversal(fact.expr)) > _MAX_NODES:
        return {}
    asked, oracle = _Translation(facts), Oracle()

    def values() -> dict[Expr, Expr] | None:
        for reals in (False, True):  # Z3 settles more polynomials over the reals than the integers
            answer = oracle.ask([*asked.tests], costly=True, reals=reals)
            if answer.impossible:
                return None
            if (found := answer.guess) is not None:
                return {expr: found[x] for expr, x in asked.variables.items() if x in found}
        return {}

    with suppress(Stuck):
        return oracle.run(values)
    return {}
