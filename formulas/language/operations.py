"""The operators and functions of the expression language, as closures over an algebra."""

import ast
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from operator import add, ge, gt, le, lt, mul, sub
from typing import TypeAlias

from ...base.notation import spelled
from ..algebra.exact import SMALL
from ..algebra.interface import Algebra, Operator, Value

Scope: TypeAlias = dict[str, Value]
"""The value of each name."""
Closure: TypeAlias = Callable[[Algebra, Scope], Value]
"""An expression that has been read, and can be evaluated in any algebra."""

ARITHMETIC: dict[type, Operator] = {ast.Add: add, ast.Sub: sub, ast.Mult: mul}
ORDERS: dict[type, Operator] = {ast.Lt: lt, ast.LtE: le, ast.Gt: gt, ast.GtE: ge}
OPERATORS: dict[type, Callable[..., Value]] = {
    ast.Div: lambda A, a, b: A.div(a, b),
    ast.FloorDiv: lambda A, a, b: A.floor(A.div(a, b)),
    ast.Mod: lambda A, a, b: A.mod(a, b),
    ast.Pow: lambda A, a, b: A.power(a, b),
    ast.BitOr: lambda A, a, b: A.divides(a, b),
    ast.Eq: lambda A, a, b: A.eq(a, b),
    ast.NotEq: lambda A, a, b: A.negation(A.eq(a, b)),
}
FUNCTIONS: dict[str, tuple[int, Callable[..., Value]]] = {
    "binomial": (2, lambda A, n, k: A.binomial(n, k)),
    "qbinomial": (3, lambda A, n, k, q: A.qbinomial(n, k, q)),
    "prime": (1, lambda A, n: A.prime(n)),
    "prime_power": (1, lambda A, n: A.prime_power(n)),
    "factorial": (1, lambda A, n: A.factorial(n)),
    "Gamma": (1, lambda A, n: A.factorial(n - 1)),
    "gcd": (0, lambda A, *xs: reduce(A.gcd, xs)),
    "lcm": (0, lambda A, *xs: reduce(A.lcm, xs)),
    "min": (0, lambda A, *xs: reduce(A.min, xs)),
    "max": (0, lambda A, *xs: reduce(A.max, xs)),
    "mod": (2, OPERATORS[ast.Mod]),
    "floor": (1, lambda A, x: A.floor(x)),
    "ceil": (1, lambda A, x: -A.floor(-x)),
    "sqrt": (1, lambda A, x: A.power(x, Fraction(1, 2))),
    "log": (1, lambda A, x: A.log(x)),
    "log2": (1, lambda A, x: A.log(x, 2)),
    "log10": (1, lambda A, x: A.log(x, 10)),
    "exp": (1, lambda A, x: A.exp(x)),
    "entropy": (1, lambda A, p: -p * A.log(p, 2) - (1 - p) * A.log(1 - p, 2)),
}
"""Each function's number of arguments (0 for two or more), and its value."""
FOLDS = ("sum", "product", "lcm_over")
"""The functions that run over a range, as in ``sum(term, i, first, last)``."""
FUNCTION_NAMES = (*FUNCTIONS, *FOLDS, "cases")
YIELDING = ("qbinomial", "prime", "prime_power")
"""The functions that give way to a scheme's own name, even where a bracket follows it."""
CONSTANTS: dict[str, Closure] = {"e": lambda A, scope: A.exp(1), "pi": lambda A, scope: A.pi()}
_SYNONYMS = {"c": "binomial", "comb": "binomial", "ceiling": "ceil", "ln": "log", "h": "entropy"}


def function_name(word: str) -> str:
    """Our name for a function that was typed in any letter case, or by another name."""
    if spelled(word) == "Gamma":  # in lower case, it is the memory ratio
        return "Gamma"
    return _SYNONYMS.get(word.lower(), word.lower())


def is_function(word: str) -> bool:
    return function_name(word) in FUNCTION_NAMES


def arithmetic(op: Operator, left: Closure, right: Closure) -> Closure:
    """A sum, difference or product. Small integers skip the algebra, which keeps sweeps fast."""

    def run(A: Algebra, scope: Scope, low: int = -SMALL, high: int = SMALL) -> Value:
        a, b = left(A, scope), right(A, scope)
        if type(a) is int and type(b) is int and low < a < high and low < b < high:
            return op(a, b)
        return A.arithmetic(op, a, b)

    return run


def arithmetic_of_names(op: Operator, first: str, second: str) -> Closure:
    """The same for two plain names, whose values are looked up without a call."""

    def run(A: Algebra, scope: Scope) -> Value:
        a, b = scope[first], scope[second]
        if type(a) is int and type(b) is int and 0 <= a < SMALL and 0 <= b < SMALL:
            return op(a, b)
        return A.arithmetic(op, a, b)

    return run


def among(A: Algebra, x: Value, *options: Value) -> Value:
    return A.any(A.eq(x, option) for option in options)


def congruent(A: Algebra, x: Value, *others: Value) -> Value:
    """Whether x is congruent to one of some values. The modulus comes after them."""
    return among(A, *(A.mod(value, others[-1]) for value in (x, *others[:-1])))


def apply(function: Callable[..., Value], arguments: list[Closure]) -> Closure:
    if len(arguments) == 2:
        left, right = arguments
        return lambda A, scope: function(A, left(A, scope), right(A, scope))
    return lambda A, scope: function(A, *[argument(A, scope) for argument in arguments])
