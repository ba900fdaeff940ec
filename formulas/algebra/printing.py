"""sympy expressions as text and as LaTeX, in the paper's order: Λ − t − r, not −r − t + Λ."""

import re
from collections.abc import Sequence
from typing import Any

import sympy
from sympy.printing.latex import LatexPrinter
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from ...base.notation import PRIMES, Math, full, letter, shorten, symbol
from . import functions
from .interface import USERS_SHARE, Value

_SIGNS = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}
_ORDER = ("Lambda", "Lambda_prime", "K", "t", USERS_SHARE, "r", "L", "m")
_USERS = "KM/N"
"""What the paper calls the symbol `USERS_SHARE`."""
_NAMES = {"minimum": "min", "maximum": "max", "ceiling": "ceil"}


def _flat(expr: Any) -> list[Any]:
    """The arguments of gcd(gcd(a, b), c) as a, b, c."""
    return [x for arg in expr.args for x in (_flat(arg) if arg.func is expr.func else [arg])]


def _divisibility(expr: Any) -> tuple[Any, Any] | None:
    if isinstance(expr.lhs, functions.mod) and expr.rhs == 0 and expr.rel_op in ("==", "!="):
        return expr.lhs.args[1], expr.lhs.args[0]
    return None


def _denial(expr: Any) -> str | None:
    """For a test for a prime or its power, "not " or nothing. For any other relation, None."""
    is_test = isinstance(expr.lhs, functions.prime | functions.prime_power) and expr.rhs in (0, 1)
    if not is_test or expr.rel_op not in ("==", "!="):
        return None
    return "" if (expr.rel_op == "==") == (expr.rhs == 1) else "not "


def _residues(value: Any, options: list[Any]) -> list[Any]:
    """The options as residues, if the value is a remainder that they are sure to be one of too."""
    if not isinstance(value, functions.mod):
        return []
    m = value.args[1]
    found = [x.args[0] if x.func == value.func and x.args[1] == m else x for x in options]
    are_reduced = (
        x != y or (x.is_Integer and m.is_Integer and 0 <= x < m) for x, y in zip(options, found)
    )
    return found if all(are_reduced) else []


def _says_whole(expr: Any) -> bool:
    return (
        expr.rel_op == "==" and isinstance(expr.lhs, sympy.floor) and expr.lhs.args == (expr.rhs,)
    )


def _is_big_operator(expr: Any) -> bool:
    """Whether it is Σ, Π or lcm over a range. A factor after one would look like its term."""
    return isinstance(expr, functions.Fold) and not isinstance(expr, functions.least)


def _is_loose(expr: Any) -> bool:
    """Whether it needs brackets as a factor or a base, though sympy takes it for one piece."""
    return _is_big_operator(expr) or expr == sympy.Symbol(USERS_SHARE)


def _before_a_fold(product: Any) -> tuple[Any, Any]:
    """Split off a lone Σ or Π, which needs no brackets if it is printed last. It may be None."""
    folds = list(filter(_is_big_operator, product.args))
    if len(folds) != 1 or any(x.has(functions.Fold) for x in product.args if x not in folds):
        return product, None
    return sympy.Mul(*(factor for factor in product.args if factor not in folds)), folds[0]


class _AsInPapers:
    """Conditions on primes, remainders and sets. ``wording`` has a pattern for each."""

    wording: tuple[str, str, str]
    incongruent: str
    congruent: str

    def _in_words(self: Any, tests: Sequence[Any]) -> str:
        """One test, or several equations of which one holds. Empty if there is no wording."""
        first, (on_primes, congruence, in_set) = tests[0], self.wording
        kinds = sympy.Eq if tests[1:] else (sympy.Eq, sympy.Ne)
        if not all(isinstance(x, kinds) and x.lhs == first.lhs for x in tests):
            return ""
        holds, options = (
            first.rel_op == "==",
            sorted((x.rhs for x in tests), key=sympy.default_sort_key),
        )
        if (denial := _denial(first)) is not None and not tests[1:]:
            what = denial + PRIMES[first.lhs.func.__name__]
            return str(on_primes % (self._print(first.lhs.args[0]), what))
        if residues := _residues(first.lhs, options):
            value, modulus = map(self._print, first.lhs.args)
            sign = self.congruent if holds else self.incongruent
            return str(congruence % (value, sign, ", ".join(map(self._print, residues)), modulus))
        listed = ", ".join(map(self._print, options))
        return str(in_set % (self._print(first.lhs), listed)) if tests[1:] else ""

    def _print_Or(self: Any, expr: Any) -> str:
        return str(self._in_words(expr.args) or super()._print_Or(expr))  # type: ignore[misc]


class _Ordered:
    def _print_cases(self: Any, expr: Any, exp: str | None = None) -> str:
        text = str(self._print(expr.piecewise))
        return rf"\left({text}\right)^{{{exp}}}" if exp else text

    def _as_ordered_terms(self, expr: Any, order: Any = None) -> list[Any]:
        terms: list[Any] = expr.as_ordered_terms()
        if len(expr.free_symbols) > 1 or terms[0].could_extract_minus_sign():
            terms.sort(key=lambda term: (term.could_extract_minus_sign(), _place(term)))
            if terms[0].is_Number:  # 1 − p
                return terms
            terms.sort(key=lambda term: term.is_Number)
        return terms


def _place(term: Any) -> int:
    """Compound terms come first, then the parameters in order, then other names and numbers."""
    _, rest = term.as_coeff_Mul()
    if rest.is_Symbol and rest.name in _ORDER:
        return _ORDER.index(rest.name) + 1
    return len(_ORDER) + 1 if rest.is_Atom else 0


class _AsciiPrinter(_Ordered, StrPrinter):
    """Prints in the syntax of scheme files."""

    def _print_Rational(self, expr: Any) -> str:
        return full(functions.native(expr))

    _print_Integer = _print_Rational

    def _print_Dummy(self, expr: Any) -> str:
        return str(self._print_Symbol(expr))

    def _print_Function(self, expr: Any) -> str:
        name = expr.func.__name__
        if isinstance(expr, functions.Fold):
            return self._fold(expr.method, *map(self._print, expr.pieces))
        arguments = _flat(expr) if name in ("gcd", "lcm", "minimum", "maximum") else expr.args
        return f"{_NAMES.get(name, name)}({self.stringify(arguments, ', ')})"

    def _fold(self, method: str, body: str, i: str, first: str, last: str) -> str:
        return f"{method}({body}, {i}, {first}, {last})"

    def _print_Relational(self, expr: Any) -> str:
        if pair := _divisibility(expr):
            return self._divides(*pair, expr.rel_op == "==")
        if (denial := _denial(expr)) is not None:
            return f"{denial}{self._print(expr.lhs)}"
        return f"{self._print(expr.lhs)} {expr.rel_op} {self._print(expr.rhs)}"

    def _divides(self, a: sympy.Expr, b: sympy.Expr, holds: bool) -> str:
        text = f"{self._print(a)} | {self._print(b)}"
        return text if holds else f"not {text}"

    def _print_And(self, expr: Any) -> str:
        word = " and " if isinstance(expr, sympy.And) else " or "
        return word.join(f"({self._print(arg)})" for arg in expr.args)

    _print_Or = _print_And

    def _print_Not(self, expr: Any) -> str:
        return f"not ({self._print(expr.args[0])})"

    def _print_Piecewise(self, expr: Any) -> str:
        *tested, (otherwise, _) = expr.args
        items = [x for value, test in tested for x in (test, value)]
        return f"cases({self.stringify([*items, otherwise], ', ')})"


class _TerminalPrinter(_AsInPapers, _AsciiPrinter):
    """Prints with the paper's letters and signs, for a terminal."""

    wording, congruent, incongruent = ("%s is %s", "%s %s %s (mod %s)", "%s ∈ {%s}"), "≡", "≢"

    def _print_Symbol(self, expr: Any) -> str:
        return _USERS if expr.name == USERS_SHARE else letter(expr.name)

    def parenthesize(self, item: Any, level: int, strict: bool = False) -> str:
        if _is_loose(item) and level > PRECEDENCE["Add"]:
            return f"({self._print(item)})"
        return str(super().parenthesize(item, level, strict))

    def _print_Mul(self, expr: Any) -> str:
        rest, fold = _before_a_fold(expr)
        if fold is None:
            return str(super()._print_Mul(expr))
        if expr.could_extract_minus_sign():
            return f"-{self._print(-expr)}"
        bare = not rest.is_Add and sympy.denom(rest) == 1 and not _is_loose(rest)
        return f"{self._print(rest) if bare else f'({self._print(rest)})'}*{self._print(fold)}"

    def _print_Pi(self, expr: Any) -> str:
        return "π"

    def _print_Exp1(self, expr: Any) -> str:
        return "e"

    def _print_Relational(self, expr: Any) -> str:
        if _says_whole(expr):
            return f"{self._print(expr.rhs)} is a whole number"
        words = "" if _divisibility(expr) else self._in_words([expr])
        return words or super()._print_Relational(expr)

    def _fold(self, method: str, body: str, i: str, first: str, last: str) -> str:
        if method == "least":
            text = f"the least {i} ≥ {first} with {body}, but at most {last}"
            return text if self._print_level == 1 else f"({text})"
        sign = {"sum": "Σ", "product": "Π", "lcm_over": "lcm"}[method]
        return f"{sign}[{i} = {first}..{last}]({body})"

    def _divides(self, a: sympy.Expr, b: sympy.Expr, holds: bool) -> str:
        sides = (self.parenthesize(side, PRECEDENCE["Add"]) for side in (a, b))
        return (" | " if holds else " ∤ ").join(sides)

    def _print_Piecewise(self, expr: Any) -> str:
        return "{" + "; ".join(_branches(expr)) + "}"


def _branches(expr: Any) -> list[str]:
    return [
        readable(value) + ("  otherwise" if test is sympy.true else f"  if {readable(test)}")
        for value, test in expr.args
    ]


class _PaperPrinter(_AsInPapers, _Ordered, LatexPrinter):
    """Prints LaTeX. As in the paper, a fraction inside a binomial has a slash: C(K/m, t/m)."""

    _inside = 0
    wording = r"%s\text{ is %s}", r"%s %s %s\pmod{%s}", r"%s \in \left\{%s\right\}"
    congruent, incongruent = r"\equiv", r"\not\equiv"

    def _print_binomial(self, expr: Any, exp: str | None = None) -> str:
        self._inside += 1
        text = str(super()._print_binomial(expr, exp))
        self._inside -= 1
        return text

    def parenthesize(
        self, item: Any, level: int, is_neg: bool = False, strict: bool = False
    ) -> str:
        if _is_loose(item) and level > PRECEDENCE["Add"]:
            return rf"\left({self._print(item)}\right)"
        return str(super().parenthesize(item, level, is_neg, strict))

    def _needs_mul_brackets(self, expr: Any, first: bool = False, last: bool = False) -> bool:
        return _is_loose(expr) or bool(super()._needs_mul_brackets(expr, first, last))

    def _print_Mul(self, expr: Any) -> str:
        rest, fold = _before_a_fold(expr)
        if fold is not None and expr.could_extract_minus_sign():
            return f"- {self._print(-expr)}"
        if fold is not None and not self._inside:
            return f"{self.parenthesize(rest, PRECEDENCE['Add'] + 1)} {self._print(fold)}"
        top, bottom = sympy.fraction(expr)
        if bottom == 1:
            return str(super()._print_Mul(expr))
        if expr.could_extract_minus_sign():
            return f"- {self.parenthesize(-expr, PRECEDENCE['Add'])}"
        if self._inside and not bottom.has(functions.binomial):
            level = PRECEDENCE["Mul"]
            above = self.parenthesize(top, level, strict=True)
            return f"{above}/{self.parenthesize(bottom, level)}"
        # A long sum goes beside the fraction too, where a line can end inside it.
        beside = [
            factor
            for factor in expr.args
            if (factor.is_Add and factor.has(functions.binomial))
            or (isinstance(factor, functions.binomial) and not bottom.has(functions.binomial))
        ]
        if not beside:
            return str(super()._print_Mul(expr))
        rest = sympy.Mul(*(factor for factor in expr.args if factor not in beside), evaluate=False)
        factors = (self.parenthesize(x, PRECEDENCE["Add"]) for x in beside)
        return " ".join([self._print(rest), *factors])

    def _print_Symbol(self, expr: Any, style: str = "plain") -> str:
        if expr.name == "Lambda_prime":
            return r"{\Lambda'}"
        if expr.name == USERS_SHARE:
            return _USERS
        if "_" in expr.name and not expr.name.endswith("_prime"):
            return symbol(expr.name).latex
        if letter(expr.name) == expr.name and not re.fullmatch(r"[A-Za-z][0-9]*", expr.name):
            return r"\mathit{" + str(expr.name).replace("_", r"\_") + "}"
        return str(super()._print_Symbol(expr, style))

    _print_Dummy = _print_Symbol

    def _print_Rational(self, expr: Any) -> str:
        if expr.q == 1:
            return full(int(expr))
        sign = "- " if expr.p < 0 else ""
        return rf"{sign}\frac{{{full(abs(int(expr.p)))}}}{{{full(int(expr.q))}}}"

    def _print_Relational(self, expr: Any) -> str:
        if pair := _divisibility(expr):
            sides = (self.parenthesize(side, PRECEDENCE["Add"]) for side in pair)
            return (r" \mid " if expr.rel_op == "==" else r" \nmid ").join(sides)
        if _says_whole(expr):
            return rf"{self._print(expr.rhs)} \in \mathbb{{Z}}"
        return str(self._in_words([expr]) or super()._print_Relational(expr))

    def _print(self, expr: Any, **options: Any) -> str:
        if isinstance(expr, functions.gcd | functions.lcm | functions.minimum | functions.maximum):
            name = _NAMES.get(expr.func.__name__, expr.func.__name__)
            name = r"\operatorname{lcm}" if name == "lcm" else "\\" + name
            text = rf"{name}\left({', '.join(map(self._print, _flat(expr)))}\right)"
            return f"{text}^{{{options['exp']}}}" if options.get("exp") else text
        return str(super()._print(expr, **options))


def _printable(value: Value) -> sympy.Basic:
    """The value in sympy. Beside a parameter named e, Euler's number is written as exp(1)."""
    expr, exp = sympy.sympify(value), sympy.Function("exp")
    if isinstance(expr, sympy.Basic) and {"e", "E"} & set(map(str, expr.free_symbols)):
        return expr.replace(sympy.exp, exp).xreplace({sympy.E: exp(1)})
    return expr


def plain(expr: Value) -> str:
    """The expression in ASCII, for programs."""
    text = str(_AsciiPrinter().doprint(_printable(expr)))
    return text.replace("**", "^").replace(USERS_SHARE, "t_users")


def readable(expr: Value) -> str:
    """The expression with the paper's letters and signs."""
    text = str(_TerminalPrinter().doprint(_printable(expr))).replace("**", "^")
    text = re.sub(r"(?<![\w^/])(\d+)\*(?=[^\W\d_]\b|\()", r"\1", text)
    text = re.sub(r"\bbinomial\(", "C(", text).replace("*", "·").replace("-", "−")
    text = re.sub(r"\blog\(", "ln(", text)
    text = re.sub(r"\bsqrt(?:\((\w+)\)|(?=\())", r"√\1", text)
    return re.sub(r"[=!<>]=", lambda sign: _SIGNS[sign[0]], text)


def brief(value: Value) -> str:
    """As `readable`, with long numbers shortened, for a message. It also takes a tuple."""
    return shorten(full(value) if isinstance(value, tuple) else readable(value))


def readable_cases(expr: sympy.Basic) -> list[str]:
    """As `readable`, with each case apart."""
    return _branches(expr) if isinstance(expr, sympy.Piecewise) else [readable(expr)]


def latex(expr: Value) -> str:
    return str(_PaperPrinter({"ln_notation": True}).doprint(_printable(expr)))


def math(expr: Value) -> Math:
    return Math(readable(expr), latex(expr))
