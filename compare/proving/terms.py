"""The prover's terms: polynomials in integer variables and in calls, and tests on them.

The calls are functions that sympy knows nothing of, and the symbols have no assumptions, so sympy
only adds and multiplies. Every term has a value at every point, by these conventions:

- ``inverse(0)`` and ``mod(0, 0)`` are 0, as are a factorial of a negative number and a power with
  a negative exponent. Whether a claim ever meets such a value is proved apart.
- An argument that must be whole always passes `is_whole`, if need be inside a ``floor``.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache, reduce
from typing import Any, TypeAlias

import sympy
from sympy.core.function import AppliedUndef

from ...base import deadlines
from ...base.notation import Math
from ...formulas.algebra import functions, printing
from .proofs import Stuck

Node: TypeAlias = Any
"""A term or a test, as a sympy expression."""
MAX_TERMS = 600
MAX_DEGREE = 40
MAX_BITS = 10_000
TOO_LARGE = "The formulas are too large for the prover."
BOUND = "#"
"""This sign is in the name of each index of a sum, and so no parameter has such a name."""


def _functions(names: str) -> list[Node]:
    return [sympy.Function(name, commutative=True) for name in names.split()]


binomial, factorial, power, inverse = _functions("binomial factorial power inverse")
gcd, lcm, mod, floor, cases = _functions("gcd lcm mod floor cases")
ln, real_power = _functions("ln real_power")
"""Only growth laws have these two. Their lemmas need a positive first argument."""
PRIMES = prime, prime_power = _functions("prime prime_power")
"""Each is 1 at the integers that it is named for, and 0 at all others."""
FOLDS = total, product, lcm_over, least = _functions("sum product lcm_over least")
"""Each takes a term, its index, and the index's first and last values."""
SIGNS = not_negative, positive, zero, not_zero = _functions("not_negative positive zero not_zero")
JOINTS = _both, _either = _functions("both either")
TRUE, FALSE = _both(), _either()
_WHOLE = (binomial, factorial, gcd, lcm, mod, floor, lcm_over, least, *PRIMES)


def _joined(joint: Node, decisive: Node, tests: Iterable[Node]) -> Node:
    flat = list(dict.fromkeys(x for test in tests for x in members(test, joint)))
    return decisive if decisive in flat else flat[0] if len(flat) == 1 else joint(*flat)


def members(test: Node, joint: Node = _both) -> tuple[Node, ...]:
    return tuple(test.args) if test.func == joint else (test,)


def both(*tests: Node) -> Node:
    return _joined(_both, FALSE, tests)


def either(*tests: Node) -> Node:
    return _joined(_either, TRUE, tests)


def alternatives(test: Node) -> tuple[Node, ...]:
    return members(test, _either)


def negated(test: Node) -> Node:
    if test.func in JOINTS:
        return (either if test.func == _both else both)(*map(negated, test.args))
    opposite = {not_negative: positive, positive: not_negative, zero: not_zero, not_zero: zero}
    return opposite[test.func](-test.args[0])


def is_call(term: Node) -> bool:
    return isinstance(term, AppliedUndef) and term.func not in (*SIGNS, *JOINTS)


@lru_cache(maxsize=20_000)
def calls(node: Node, nested: bool = True) -> tuple[Node, ...]:
    """The calls in a term or a test, with inner ones first, and none from inside a sum."""
    is_open = not is_call(node) or (nested and node.func not in FOLDS)
    inner = [x for argument in node.args for x in calls(argument, nested)] if is_open else []
    return tuple(dict.fromkeys([*inner, node] if is_call(node) else inner))


@lru_cache(maxsize=1024)
def variables(*nodes: Node) -> tuple[Node, ...]:
    """The variables by name, without the indices of sums."""
    found = {x for node in nodes for x in node.free_symbols if not x.name.startswith(BOUND)}
    return tuple(sorted(found, key=lambda x: x.name))


@lru_cache(maxsize=20_000)
def is_whole(term: Node) -> bool:
    """Whether its form alone makes a term an integer at every point."""
    if term.is_Atom:
        return bool(term.is_Integer or (term.is_Symbol and not term.is_Dummy))
    if term.func in (power, total, product):
        return is_whole(term.args[0])
    if is_call(term):
        return term.func in _WHOLE or (term.func == cases and all(map(is_whole, term.args[1:])))
    return all(map(is_whole, term.args)) and not (term.is_Pow and term.exp < 0)


def summands(term: Node) -> tuple[Node, ...]:
    return tuple(sympy.Add.make_args(term))


def _times(left: Node, right: Node) -> Node:
    deadlines.check()
    if len(summands(left)) * len(summands(right)) > MAX_TERMS:
        raise Stuck(TOO_LARGE)
    return sympy.Add(*(a * b for a in summands(left) for b in summands(right)))


@lru_cache(maxsize=20_000)
def expanded(term: Node) -> Node:
    """A polynomial multiplied out, unless that takes too many terms. Calls stay as they are."""
    if term.is_Add:
        whole = sympy.S.Zero
        for each in term.args:
            if len(summands(whole := whole + expanded(each))) > MAX_TERMS:
                raise Stuck(TOO_LARGE)
        return whole
    if term.is_Mul:
        return reduce(_times, map(expanded, term.args))
    if term.is_Pow and term.exp > MAX_DEGREE:
        raise Stuck(TOO_LARGE)
    if term.is_Pow and term.exp > 0:
        return reduce(_times, [expanded(term.base)] * int(term.exp))
    return term


def common_powers(term: Node) -> Iterator[tuple[Node, Node]]:
    """Each variable or call with its least exponent in a polynomial, where that is not 0."""
    powers = [x.as_coeff_Mul()[1].as_powers_dict() for x in summands(term)]
    for base in dict.fromkeys(base for each in powers for base in each):
        if base != 1 and (lowest := min(each.get(base, 0) for each in powers)):
            yield base, lowest


def cleared(term: Node, values: dict[Node, Node]) -> Node:
    """A polynomial with the sign of a term, in which each key stands for its positive value."""
    term = expanded(term)
    scale = sympy.Mul(*(base**-lowest for base, lowest in common_powers(term) if base in values))
    return expanded(sympy.Add(*(x * scale for x in summands(term))).xreplace(values))


@lru_cache(maxsize=20_000)
def exact_quotient(top: Node, bottom: Node) -> Node | None:
    """top/bottom, if that is a polynomial."""
    if not bottom.is_Add:
        pieces = [x / bottom for x in summands(top)] if bottom != 0 else []
        factors = (factor for x in pieces for factor in sympy.Mul.make_args(x))
        is_exact = pieces and not any(x.is_Pow and x.exp < 0 for x in factors)
        return sympy.Add(*pieces) if is_exact else None
    names = {call: sympy.Dummy() for call in calls(zero(top, bottom), False)}
    _, (above, below) = sympy.sring([top.xreplace(names), bottom.xreplace(names)], domain="QQ")
    quotient, remainder = above.div(below)
    return None if remainder else quotient.as_expr().xreplace({x: k for k, x in names.items()})


def _sides(term: Node) -> tuple[Node, Node]:
    """A difference as what is added and what is taken away."""
    left = sympy.Add(*(x for x in summands(term) if not x.could_extract_minus_sign()))
    return left, left - term


def usual(node: Node) -> Node:
    """A term or a test in the functions that closed forms are printed with."""
    if node.is_Atom:
        return sympy.Symbol("ijkl"[len(node.name) % 4]) if BOUND in str(node) else node
    if node.func in SIGNS:
        left, right = (usual(sympy.factor_terms(x)) for x in _sides(node.args[0]))
        kind = (sympy.Ge, sympy.Gt, sympy.Eq, sympy.Ne)[SIGNS.index(node.func)]
        test = kind(left, right, evaluate=False)
        return test.reversed if left.is_number else test
    inner = list(map(usual, node.args))
    if node.func in FOLDS:
        fold = (functions.sum_over, functions.product_over, functions.lcm_over, functions.least)
        term = sympy.Lambda(inner[1], inner[0])
        return fold[FOLDS.index(node.func)](term, *inner[2:], evaluate=False)
    if node.func in JOINTS:
        return (sympy.And if node.func == _both else sympy.Or)(*inner)
    if node.func == cases:
        return functions.cases(inner[0], inner[1], sympy.true, inner[2], evaluate=False)
    if node.func in (power, inverse):
        return sympy.Pow(*inner, evaluate=False) if node.func == power else 1 / inner[0]
    if node.func == floor:
        return sympy.floor(sympy.together(inner[0]), evaluate=False)
    if node.func in (gcd, lcm):
        return reduce(lambda a, b: getattr(functions, node.name)(a, b, evaluate=False), inner)
    if is_call(node):
        return getattr(functions, node.name)(*inner, evaluate=False)
    return node.func(*inner)


def shown(node: Node) -> Math:
    return printing.math(usual(node))
