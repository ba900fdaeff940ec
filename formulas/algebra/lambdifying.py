"""Computes sympy expressions in the exact algebra, and makes ``sympy.lambdify`` do so too.

sympy's own code divides in floats, takes ``binomial`` from scipy, and evaluates the cases that
are not taken. Here an expression is instead written as calls on the algebra. The code is made
from the expression's structure, and never from text that a user typed.
"""

import numbers
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, partial, reduce
from typing import Any, cast

import sympy
from sympy.core.function import AppliedUndef

from ...base.errors import InputError, TooLarge
from .exact import Exact, as_reported
from .interface import Value

_METHODS = {"minimum": "min", "maximum": "max", "Pow": "power", "Not": "negation"}
"""Where sympy's name for an operation is not the algebra's."""


class Evaluator(Exact):
    """The exact algebra, with sympy's sums and products of any number of arguments."""

    def evaluate(self, expr: sympy.Expr, x: Value) -> Value:
        """The value at x of an expression that has at most one symbol."""
        return _compiled(expr)(self, x)

    def Add(self, *terms: Value) -> Value:
        return reduce(partial(self.arithmetic, operator.add), terms)

    def Mul(self, *factors: Value) -> Value:
        return reduce(partial(self.arithmetic, operator.mul), factors)


def _code(expr: sympy.Basic, names: dict[sympy.Symbol, str]) -> str:
    """Python for the value of an expression in the algebra ``A``."""
    if expr.is_Symbol:
        return names[expr]
    if expr.is_Integer:
        return hex(int(expr))  # Python refuses a decimal literal of over 4,300 digits
    if expr.is_Rational:
        return f"A.div({hex(expr.p)}, {hex(expr.q)})"
    if expr.is_NumberSymbol:
        return {sympy.pi: "A.pi()", sympy.E: "A.exp(1)"}[expr]
    if expr in (sympy.true, sympy.false):
        return str(expr)
    if isinstance(expr, sympy.Lambda):
        index = f"i{len(names)}"
        return f"lambda {index}: {_code(expr.expr, names | {expr.variables[0]: index})}"
    expr = getattr(expr, "piecewise", expr)
    if isinstance(expr, sympy.Piecewise):
        tested = (f"{_code(x, names)} if {_code(test, names)} else " for x, test in expr.args)
        return f"({''.join(tested)}A.cases())"
    logs = [factor for factor in expr.args if expr.is_Mul and isinstance(factor, sympy.log)]
    for base in (2, 10):  # sympy writes log₂ 8 as ln 8/ln 2, which would only be estimated
        if logs and 1 / sympy.log(base) in expr.args:
            rest = _code(expr / logs[0] * sympy.log(base), names)
            return f"A.Mul({rest}, A.log({_code(logs[0].args[0], names)}, {base}))"
    arguments = [_code(argument, names) for argument in expr.args]
    name = type(expr).__name__
    if expr.is_Relational:
        return f"({arguments[0]} {expr.rel_op} {arguments[1]})"
    if isinstance(expr, sympy.And | sympy.Or):
        return "(" + f" {name.lower()} ".join(arguments) + ")"
    if isinstance(expr, AppliedUndef):  # the counts q(i), which lambdify's caller supplies
        return f"{name}({', '.join(arguments)})"
    return f"A.{getattr(expr, 'method', _METHODS.get(name, name))}({', '.join(arguments)})"


@lru_cache(maxsize=1024)
def _compiled(expr: sympy.Expr) -> Callable[[Evaluator, Value], Value]:
    code = _code(expr, dict.fromkeys(expr.free_symbols, "x"))
    try:
        return cast(Callable[..., Value], eval(f"lambda A, x: {code}", {"__builtins__": {}}))
    except (SyntaxError, MemoryError):  # Python's parser allows only 200 open brackets
        raise TooLarge("An expression is nested too deeply.") from None


def _as_exact(argument: object) -> int | Fraction:
    if isinstance(argument, numbers.Rational):
        value = Fraction(int(argument.numerator), int(argument.denominator))
        return value.numerator if value.denominator == 1 else value
    # A larger float may be the rounding of another integer.
    if isinstance(argument, numbers.Real) and argument % 1 == 0 and abs(float(argument)) < 2**53:
        return int(float(argument))
    raise InputError(f"A formula takes integers or fractions, not {argument!r}.")


def value_exactly(function: Callable[..., Value], *arguments: object) -> object:
    """What the generated code calls. numpy arrays give an array of Python integers."""
    if any(getattr(argument, "ndim", 0) for argument in arguments):
        import numpy

        return numpy.vectorize(partial(value_exactly, function), otypes=[object])(*arguments)
    return as_reported(function(Evaluator(), *map(_as_exact, arguments)))


class ExactCode:
    """Mixed into a sympy class, this gives each of sympy's Python printers the exact code."""

    __slots__ = ()

    def _pythoncode(self: Any, printer: Any) -> str:
        symbols = sorted(self.free_symbols, key=sympy.default_sort_key)
        names = {symbol: f"x{n}" for n, symbol in enumerate(symbols)}
        function = f"lambda {', '.join(['A', *names.values()])}: {_code(self, names)}"
        call = printer._module_format(f"{__name__}.value_exactly")
        return f"{call}({', '.join([function, *map(printer._print, symbols)])})"

    _numpycode = _mpmathcode = _pythoncode


class _Outermost(ExactCode):
    """Mixed into a sympy class, whose values it equals. Only its code for lambdify differs."""

    __slots__ = ()

    @property
    def func(self) -> Any:
        return getattr(sympy, type(self).__name__)

    def _xreplace(self, rule: object) -> tuple[sympy.Expr, bool]:
        """lambdify renames symbols in this way, which rebuilds the expression through `func`."""
        replaced, changed = sympy.Basic._xreplace(self, rule)
        return exactly(replaced), changed

    def __eq__(self: Any, other: Any) -> bool:
        return isinstance(other, self.func) and bool(self.args == other.args)

    def __hash__(self) -> int:
        return int(sympy.Basic.__hash__(self))


class Add(_Outermost, sympy.Add): ...  # type: ignore[misc]


class Mul(_Outermost, sympy.Mul): ...  # type: ignore[misc]


class Pow(_Outermost, sympy.Pow): ...  # type: ignore[misc]


class Piecewise(_Outermost, sympy.Piecewise): ...  # type: ignore[misc]


class floor(_Outermost, sympy.floor): ...  # type: ignore[misc]


def exactly(expr: sympy.Expr) -> sympy.Expr:
    """The same expression, with its outermost operation exact under ``lambdify`` too."""
    ours: Any = {getattr(sympy, kind.__name__): kind for kind in _Outermost.__subclasses__()}
    if type(expr) not in ours:
        return expr
    if expr.is_Add or expr.is_Mul:
        return ours[type(expr)]._from_args(expr.args)
    return ours[type(expr)](*expr.args, evaluate=False)
