"""Writing binomials, factorials and powers in a few positive unknowns, so that they cancel.

C(n, k) is n!/(k!(n − k)!) for 0 ≤ k ≤ n. Factorials whose arguments differ by a number share one
unknown, and so do the powers of one base.
"""

from collections.abc import Sequence

import sympy

from ...formulas.algebra.functions import MAX_WRITTEN_OUT
from . import terms
from .simplifying import Known
from .terms import Node, both, not_negative, positive, summands

_LARGEST_FACTORED = 10**6


def domain(call: Node) -> list[Node]:
    """The tests under which a call is a product of positive unknowns. Other calls have none."""
    if call.func == terms.power:
        return [positive(call.args[0]), not_negative(call.args[1])]
    return [not_negative(x) for x, _ in _factorials(call)[-2:]]


def _factorials(call: Node) -> list[tuple[Node, int]]:
    """The argument and the exponent of each factorial in a call."""
    if call.func == terms.binomial:
        n, k = call.args
        return [(n, 1), (k, -1), (n - k, -1)]
    return [(call.args[0], 1)] if call.func == terms.factorial else []


class Unknowns:
    """The unknowns for some calls. A call that may be outside its `domain` stays as it is."""

    def __init__(self, known: Known, calls: Sequence[Node]) -> None:
        calls = [x for x in calls if domain(x) and known.implies(both(*domain(x)))]
        self._arguments = [argument for call in calls for argument, _ in _factorials(call)]
        self._named: dict[object, Node] = {}
        self._values: dict[Node, Node] = {}
        """What each positive symbol stands for. An unknown stands for itself."""
        self._table = {call: self._product(call) for call in calls}

    def _positive(self, key: object, value: Node | None = None) -> Node:
        if key not in self._named:
            symbol = self._named[key] = sympy.Dummy(f"x{len(self._named):04}")
            self._values[symbol] = symbol if value is None else value
        return self._named[key]

    def _factorial(self, x: Node) -> Node:
        if x.is_Integer and x <= terms.MAX_DEGREE:
            return sympy.factorial(x)
        gaps = (x - other for other in self._arguments)
        gap = max(each for each in gaps if each.is_Integer and each <= MAX_WRITTEN_OUT)
        rising = (self._positive(x - i, x - i) for i in range(gap))
        return sympy.Mul(self._positive(terms.factorial(x - gap)), *rising)

    def _product(self, call: Node) -> Node:
        if call.func != terms.power:
            return sympy.Mul(*(self._factorial(x) ** sign for x, sign in _factorials(call)))
        base, exponent = call.args
        pieces = [x.as_coeff_Mul() for x in summands(exponent)]
        if any(abs(times) > MAX_WRITTEN_OUT for times, _ in pieces):
            return self._positive(call)
        is_small = base.is_Rational and base.p * base.q < _LARGEST_FACTORED
        return sympy.Mul(
            *(
                self._positive((prime, x), sympy.S(prime) if x == 1 else None) ** (times * count)
                for prime, count in (sympy.factorrat(base) if is_small else {base: 1}).items()
                for times, x in pieces
            )
        )

    def written(self, term: Node) -> Node:
        """A polynomial with the same sign as the term."""
        outer = {call: self._table.get(call, call) for call in terms.calls(term, False)}
        return terms.cleared(term.xreplace(outer), self._values)


def linear(tests: Sequence[Node]) -> list[Node]:
    """Weaker tests, which have one positive unknown for each product of unknowns."""
    products: dict[Node, Node] = {}

    def piece(x: Node) -> Node:
        rest, unknown = x.as_independent(*x.atoms(sympy.Dummy), as_Add=False)
        if not x.has(sympy.Dummy):
            return x
        return rest * products.setdefault(unknown, sympy.Dummy(f"y{len(products):04}"))

    weaker = [test.func(sympy.Add(*map(piece, summands(test.args[0])))) for test in tests]
    return [*weaker, *map(positive, products.values())]
