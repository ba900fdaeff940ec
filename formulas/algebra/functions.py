"""sympy functions that wait for numbers, and then give what `Exact` gives.

sympy's own will not do: its gcd of two symbols is 1 at once, its binomial(-1, 2) is 1, and its
Sum is negative over an empty range and needs ``doit``. The classes are named as they print.
"""

from fractions import Fraction
from typing import Any

import sympy

from ...base.errors import InputError
from .exact import Exact, Value
from .magnitude import Magnitude

MAX_WRITTEN_OUT = 12
"""A sum of up to this many symbolic terms is written out."""


def native(value: Value) -> Value:
    """A sympy rational as Python's own; anything else as it is."""
    if isinstance(value, sympy.Rational):
        return int(value) if value.is_Integer else Fraction(int(value.p), int(value.q))
    return value


def _exactly(method: str, *arguments: Any) -> Any:
    """The exact value, or None to stay unevaluated (as in a case that is not taken)."""
    if not all(argument.is_Rational for argument in arguments):
        return None
    try:
        value = getattr(Exact(), method)(*map(native, arguments))
    except InputError:
        return None
    return None if isinstance(value, Magnitude) else sympy.sympify(value)


class binomial(sympy.binomial):
    is_integer = is_nonnegative = True

    @classmethod
    def eval(cls, n: Any, k: Any) -> Any:
        if k.is_negative or n.is_negative or (n - k).is_negative:
            return sympy.S.Zero
        return _exactly("binomial", n, k)


class _Waiting(sympy.Function):
    is_commutative = True

    @classmethod
    def eval(cls, *arguments: Any) -> Any:
        return _exactly(cls.__name__, *arguments)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        arguments = ", ".join(printer._print(argument) for argument in self.args)
        text = rf"\operatorname{{{type(self).__name__}}}\left({arguments}\right)"
        return f"{text}^{{{exp}}}" if exp else text


class factorial(sympy.factorial):
    @classmethod
    def eval(cls, n: Any) -> Any:
        return _exactly("factorial", n)


class mod(_Waiting):
    is_integer = True

    @classmethod
    def eval(cls, a: Any, b: Any) -> Any:
        terms = a.as_coefficients_dict().items()
        if b.is_Integer and b and all(x.is_Atom and (c / b).is_Integer for x, c in terms):
            return sympy.S.Zero
        return super().eval(a, b)


class gcd(_Waiting):
    is_integer = is_nonnegative = True

    @classmethod
    def eval(cls, *arguments: Any) -> Any:
        if 1 in arguments:
            return sympy.S.One
        return super().eval(*arguments)


class lcm(_Waiting):
    is_integer = is_nonnegative = True


class _Extreme(_Waiting):
    @classmethod
    def eval(cls, a: Any, b: Any) -> Any:
        for low, high in ((a, b), (b, a)):
            if (high - low).is_nonnegative:
                return low if cls is minimum else high
        return None


class minimum(_Extreme):
    pass


class maximum(_Extreme):
    pass


class Fold(sympy.Function):
    """``Fold(Lambda(i, term), first, last)``: a term folded over first ≤ i ≤ last."""

    is_commutative = True
    method = sign = ""

    @classmethod
    def eval(cls, term: Any, first: Any, last: Any) -> Any:
        if not (first.is_Integer and last.is_Integer):
            return None
        if term.free_symbols and (cls is least or last - first >= MAX_WRITTEN_OUT):
            return None
        from .symbolic import Symbolic

        fold = getattr(Exact, cls.method)
        return sympy.sympify(fold(Symbolic(), lambda i: native(term(i)), int(first), int(last)))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        term, first, last = self.args
        i, body = printer._print(term.variables[0]), printer._print(term.expr)
        first, last = printer._print(first), printer._print(last)
        if isinstance(self, least):
            text = rf"\min\left(\left\{{{i} \ge {first} : {body}\right\}} \cup \{{{last}\}}\right)"
        else:
            text = rf"{self.sign}_{{{i}={first}}}^{{{last}}} \left[{body}\right]"
        return rf"\left({text}\right)^{{{exp}}}" if exp else text


class sum_over(Fold):
    method, sign = "sum", r"\sum"


class product_over(Fold):
    method, sign = "product", r"\prod"


class lcm_over(Fold):
    method, sign = "lcm_over", r"\operatorname*{lcm}"


class least(Fold):
    method = "least"
