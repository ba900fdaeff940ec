"""sympy functions that stay unevaluated until given numbers, and then agree with `Exact`.

sympy's own will not do: its gcd of two symbols is 1 at once, its binomial(-1, 2) is 1, and its
Sum is negative over an empty range and needs ``doit``. The classes are named as they print.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from itertools import chain
from typing import Any

import sympy
from sympy.printing.precedence import PRECEDENCE

from ...base.errors import InputError
from ...base.notation import GAUSSIAN
from .exact import Exact
from .interface import Value
from .lambdifying import ExactCode
from .magnitude import Magnitude

MAX_WRITTEN_OUT = 12
"""A sum of up to this many symbolic terms is written out."""


def native(value: sympy.Expr | Value) -> Any:
    """A sympy rational as Python's own; anything else as it is."""
    if isinstance(value, sympy.Rational):
        return int(value) if value.is_Integer else Fraction(int(value.p), int(value.q))
    return value


def _exactly(method: str, *arguments: sympy.Expr) -> sympy.Expr | None:
    """The exact value, or None to stay unevaluated (as in a case that is not taken)."""
    if not all(argument.is_Rational for argument in arguments):
        return None
    try:
        value = getattr(Exact(), method)(*map(native, arguments))
    except InputError:
        return None
    return None if isinstance(value, Magnitude) else sympy.sympify(+value)  # True becomes 1


class binomial(ExactCode, sympy.binomial):
    is_integer = is_nonnegative = True

    @classmethod
    def eval(cls, n: sympy.Expr, k: sympy.Expr) -> sympy.Expr | None:
        if k.is_negative or n.is_negative or (n - k).is_negative:
            return sympy.S.Zero
        return _exactly("binomial", n, k)


class factorial(ExactCode, sympy.factorial):
    @classmethod
    def eval(cls, n: sympy.Expr) -> sympy.Expr | None:
        return _exactly("factorial", n)


class _Waiting(ExactCode, sympy.Function):
    is_commutative = True

    @classmethod
    def eval(cls, *arguments: sympy.Expr) -> sympy.Expr | None:
        return _exactly(cls.__name__, *arguments)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        arguments = ", ".join(printer._print(argument) for argument in self.args)
        text = rf"\operatorname{{{type(self).__name__}}}\left({arguments}\right)"
        return f"{text}^{{{exp}}}" if exp else text


class mod(_Waiting):
    is_integer = True

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        a, b = (printer.parenthesize(x, PRECEDENCE["Mul"]) for x in self.args)
        return rf"\left({a} \bmod {b}\right)" + (f"^{{{exp}}}" if exp else "")


class qbinomial(_Waiting):
    is_integer = is_nonnegative = True

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = GAUSSIAN % tuple(map(printer._print, self.args))
        return f"{text}^{{{exp}}}" if exp else text


class prime(_Waiting):
    """1 for a prime, and 0 for any other integer."""

    is_integer = is_nonnegative = True


class prime_power(_Waiting):
    is_integer = is_nonnegative = True


class gcd(_Waiting):
    is_integer = is_nonnegative = True

    @classmethod
    def eval(cls, *arguments: sympy.Expr) -> sympy.Expr | None:
        return sympy.S.One if 1 in arguments else super().eval(*arguments)


class lcm(_Waiting):
    is_integer = is_nonnegative = True


class _Extreme(_Waiting):
    @classmethod
    def eval(cls, *arguments: sympy.Expr) -> sympy.Expr | None:
        for low, high in (arguments, reversed(arguments)):
            if (high - low).is_nonnegative:
                return low if cls is minimum else high
        return None


class minimum(_Extreme): ...


class maximum(_Extreme): ...


class cases(ExactCode, sympy.Function):
    """``cases(test, value, …, test, value)``: a Piecewise inside the test of another.

    sympy would rewrite such a test case by case, and move a sum's index out of the sum.
    """

    is_commutative = True

    @classmethod
    def eval(cls, *arguments: sympy.Basic) -> sympy.Expr | None:
        test, value, *rest = arguments
        if test is sympy.true:
            return value
        return cls(*rest) if test is sympy.false and rest else None

    @classmethod
    def inside(cls, test: sympy.Basic) -> sympy.Basic:
        """The test, with a `cases` in place of each Piecewise."""
        return test.replace(
            sympy.Piecewise, lambda *pairs: cls(*chain(*(pair.args[::-1] for pair in pairs)))
        )

    @property
    def piecewise(self) -> sympy.Piecewise:
        return sympy.Piecewise(*zip(self.args[1::2], self.args[::2]), evaluate=False)


class Fold(ExactCode, sympy.Function):
    """``Fold(Lambda(i, term), first, last)``: a sum, product or the like over first ≤ i ≤ last."""

    is_commutative = True
    method: str
    """The name of the `Algebra` method that computes it."""
    sign: str
    """Its operator in LaTeX."""
    combine: Callable[..., sympy.Expr]

    @classmethod
    def eval(cls, term: sympy.Lambda, first: sympy.Expr, last: sympy.Expr) -> sympy.Expr | None:
        if not (first.is_Integer and last.is_Integer):
            return None
        if term.free_symbols and last - first >= MAX_WRITTEN_OUT:
            return None
        return cls.combine(*map(term, Exact().span(int(first), int(last))))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = self._typeset(*map(printer._print, self.pieces))
        return rf"\left({text}\right)^{{{exp}}}" if exp else text

    def _typeset(self, body: str, i: str, first: str, last: str) -> str:
        return rf"{self.sign}_{{{i}={first}}}^{{{last}}}\left[{body}\right]"

    @property
    def pieces(self) -> tuple[sympy.Basic, ...]:
        """The term, its index, and the index's first and last values."""
        term, first, last = self.args
        return term.expr, term.variables[0], first, last


class sum_over(Fold):
    method, sign, combine = "sum", r"\sum", sympy.Add


class product_over(Fold):
    method, sign, combine = "product", r"\prod", sympy.Mul


class lcm_over(Fold):
    is_integer = is_nonnegative = True
    method, sign = "lcm_over", r"\operatorname*{lcm}"
    combine = staticmethod(lambda *terms: reduce(lcm, terms, sympy.S.One))


class least(Fold):
    is_integer = True
    method = "least"

    @classmethod
    def eval(cls, term: sympy.Lambda, first: sympy.Expr, last: sympy.Expr) -> sympy.Expr | None:
        if first == last:
            return last
        if term.free_symbols or not (first.is_Integer and last.is_Integer):
            return None
        return sympy.Integer(Exact().least(term, int(first), int(last)))

    def _typeset(self, body: str, i: str, first: str, last: str) -> str:
        holding = rf"\left\{{{i} \geq {first} : {body}\right\}}"
        return rf"\min\left({holding} \cup \left\{{{last}\right\}}\right)"
