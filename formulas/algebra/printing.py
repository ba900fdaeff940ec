"""sympy expressions as text and as LaTeX, in the paper's order: Λ − t − r, not −r − t + Λ."""

import re
from typing import Any

import sympy
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

from ...base.notation import Math, full, letter
from . import functions
from .exact import Value

_SIGNS = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}
_ORDER = ("Lambda", "Lambda_prime", "K", "t", "t_users", "r", "L", "m")
_NAMES = {"minimum": "min", "maximum": "max", "ceiling": "ceil"}


def _flat(expr: Any) -> list[Any]:
    """The arguments of gcd(gcd(a, b), c) as a, b, c."""
    return [x for arg in expr.args for x in (_flat(arg) if arg.func is expr.func else [arg])]


def _divisibility(expr: Any) -> tuple[Any, Any] | None:
    if isinstance(expr.lhs, functions.mod) and expr.rhs == 0 and expr.rel_op in ("==", "!="):
        return expr.lhs.args[1], expr.lhs.args[0]
    return None


class _Ordered:
    def _as_ordered_terms(self, expr: Any, order: Any = None) -> list[Any]:
        terms: list[Any] = expr.as_ordered_terms()
        if len(expr.free_symbols) > 1 or terms[0].could_extract_minus_sign():
            terms.sort(key=lambda term: (term.could_extract_minus_sign(), _place(term)))
        return terms


def _place(term: Any) -> int:
    name = str(symbol.name) if (symbol := term.as_coeff_Mul()[1]).is_Symbol else ""
    return _ORDER.index(name) + 1 if name in _ORDER else len(_ORDER) + 1 if symbol.is_Atom else 0


class _Plain(_Ordered, StrPrinter):
    """In the syntax of scheme files."""

    def _print_Integer(self, expr: Any) -> str:
        return full(int(expr))

    def _print_Rational(self, expr: Any) -> str:
        return full(functions.native(expr))

    def _print_Dummy(self, expr: Any) -> str:
        return str(self._print_Symbol(expr))

    def _print_Function(self, expr: Any) -> str:
        name = expr.func.__name__
        if isinstance(expr, functions.Fold):
            term, first, last = expr.args
            pieces = term.expr, term.variables[0], first, last
            return self._fold(expr.method, *map(self._print, pieces))
        arguments = _flat(expr) if name in ("gcd", "lcm", "minimum", "maximum") else expr.args
        return f"{_NAMES.get(name, name)}({self.stringify(arguments, ', ')})"

    def _fold(self, method: str, body: str, i: str, first: str, last: str) -> str:
        return f"{method}({body}, {i}, {first}, {last})"

    def _print_Relational(self, expr: Any) -> str:
        if pair := _divisibility(expr):
            return self._divides(self._print(pair[0]), self._print(pair[1]), expr.rel_op == "==")
        return f"{self._print(expr.lhs)} {expr.rel_op} {self._print(expr.rhs)}"

    def _divides(self, a: str, b: str, holds: bool) -> str:
        return f"{a} | {b}" if holds else f"not {a} | {b}"

    def _print_And(self, expr: Any) -> str:
        return " and ".join(f"({self._print(arg)})" for arg in expr.args)

    def _print_Or(self, expr: Any) -> str:
        return " or ".join(f"({self._print(arg)})" for arg in expr.args)

    def _print_Not(self, expr: Any) -> str:
        return f"not ({self._print(expr.args[0])})"

    def _print_Piecewise(self, expr: Any) -> str:
        *tested, (otherwise, _) = expr.args
        items = [x for value, test in tested for x in (test, value)]
        return f"cases({self.stringify([*items, otherwise], ', ')})"


class _Readable(_Plain):
    """For a terminal."""

    def _print_Symbol(self, expr: Any) -> str:
        return letter(expr.name)

    def _fold(self, method: str, body: str, i: str, first: str, last: str) -> str:
        if method == "least":
            return f"the least {i} ≥ {first} with {body}, but at most {last}"
        sign = {"sum": "Σ", "product": "Π", "lcm_over": "lcm"}[method]
        return f"{sign}[{i} = {first}..{last}]({body})"

    def _divides(self, a: str, b: str, holds: bool) -> str:
        return f"{a} {'|' if holds else '∤'} {b}"

    def _print_Piecewise(self, expr: Any) -> str:
        return "{" + "; ".join(_branches(expr)) + "}"


def _branches(expr: Any) -> list[str]:
    return [
        readable(value) + ("  otherwise" if test is sympy.true else f"  if {readable(test)}")
        for value, test in expr.args
    ]


class _Latex(_Ordered, LatexPrinter):
    """Keeps fractions from being stacked, as the paper does: (t + L)/α beside C(K/m, t/m)."""

    _inside = 0

    def _print_binomial(self, expr: Any, exp: str | None = None) -> str:
        self._inside += 1
        text = str(super()._print_binomial(expr, exp))
        self._inside -= 1
        return text

    def _print_Mul(self, expr: Any) -> str:
        top, bottom = sympy.fraction(expr)
        if bottom == 1 or expr.could_extract_minus_sign() or bottom.has(functions.binomial):
            return str(super()._print_Mul(expr))
        if self._inside:
            return f"{self.parenthesize(top, 50, True)}/{self.parenthesize(bottom, 50)}"
        beside = [factor for factor in expr.args if isinstance(factor, functions.binomial)]
        rest = sympy.Mul(*(factor for factor in expr.args if factor not in beside), evaluate=False)
        if not beside:
            return str(super()._print_Mul(expr))
        return " ".join(map(self._print, [rest, *beside]))

    def _print_Symbol(self, expr: Any, style: str = "plain") -> str:
        if expr.name == "Lambda_prime":
            return r"{\Lambda'}"
        if expr.name == "t_users":
            return r"t_{\mathrm{users}}"
        if letter(expr.name) == expr.name and not re.fullmatch(r"[A-Za-z][0-9]*", expr.name):
            return r"\mathit{" + str(expr.name).replace("_", r"\_") + "}"
        return str(super()._print_Symbol(expr, style))

    _print_Dummy = _print_Symbol

    def _print_Rational(self, expr: Any) -> str:
        if expr.q == 1:
            return full(int(expr))
        return rf"{'- ' * (expr.p < 0)}\frac{{{full(abs(int(expr.p)))}}}{{{full(int(expr.q))}}}"

    def _print_Relational(self, expr: Any) -> str:
        if pair := _divisibility(expr):
            return (r" \mid " if expr.rel_op == "==" else r" \nmid ").join(map(self._print, pair))
        return str(super()._print_Relational(expr))

    def _print(self, expr: Any, **options: Any) -> str:
        if isinstance(expr, functions.gcd | functions.lcm | functions.minimum | functions.maximum):
            name = _NAMES.get(expr.func.__name__, expr.func.__name__)
            name = r"\operatorname{lcm}" if name == "lcm" else "\\" + name
            text = rf"{name}\left({', '.join(map(self._print, _flat(expr)))}\right)"
            return f"{text}^{{{options['exp']}}}" if options.get("exp") else text
        return str(super()._print(expr, **options))


def plain(expr: Value) -> str:
    """ASCII, for programs."""
    return str(_Plain().doprint(sympy.sympify(expr))).replace("**", "^")


def readable(expr: Value) -> str:
    text = str(_Readable().doprint(sympy.sympify(expr))).replace("**", "^")
    text = re.sub(r"(?<![\w^/])(\d+)\*(?=[^\W\d_]\b|\()", r"\1", text)
    text = text.replace("*", "·").replace("binomial(", "C(").replace("-", "−")
    text = re.sub(r"\blog\(", "ln(", text)
    return re.sub(r"[=!<>]=", lambda sign: _SIGNS[sign[0]], text)


def readable_cases(expr: Value) -> list[str]:
    """As `readable`, with each case apart."""
    return _branches(expr) if isinstance(expr, sympy.Piecewise) else [readable(expr)]


def latex(expr: Value) -> str:
    return str(_Latex({"ln_notation": True}).doprint(sympy.sympify(expr)))


def math(expr: Value) -> Math:
    return Math(readable(expr), latex(expr))
