"""Expressions in open constants: their normal form, their factors and their values.

No symbol here has sympy assumptions, since each would be a hidden hypothesis. sympy cannot be
interrupted, so what is too large for it is refused first.
"""

from functools import lru_cache

import sympy
from sympy import S

from ....formulas.algebra import functions
from ..algebra.constants import Expr, terms_when_expanded
from ..algebra.obstacles import Unknown

SHARE = sympy.Symbol("%gamma")
"""A fixed M/N. It is the only constant that is no integer."""
MAX_EXPONENT = 1000
_MAX_TERMS, _MAX_DEGREE = 400, 100
_MAX_FACTORED_TERMS, _MAX_FACTORED_DEGREE, _MAX_FACTORED_NUMBER = 40, 14, 10**60
_MAX_FOLD = 100
_WHOLE = (functions.binomial, functions.factorial, functions.gcd, functions.mod, sympy.floor)


def symbol_of(name: str) -> Expr:
    """The symbol of an integer parameter. Its mark keeps one that is named x apart from `X`."""
    return sympy.Symbol(f"#{name}")


def with_names(expr: Expr, more: dict[Expr, Expr] | None = None) -> Expr:
    """The expression with the parameters' own names, as a result has it."""
    names = {x: sympy.Symbol(x.name.lstrip("#%")) for x in expr.atoms(sympy.Symbol)}
    return expr.xreplace(names | (more or {}))


def is_integral(expr: Expr) -> bool:
    """Whether its form alone shows that it is an integer, wherever it is defined."""
    if expr.is_Add or expr.is_Mul:
        return all(map(is_integral, expr.args))
    if expr.is_Pow:
        return bool(expr.exp.is_Integer and expr.exp > 0) and is_integral(expr.base)
    return bool(expr.is_Integer or (expr.is_Symbol and expr != SHARE) or isinstance(expr, _WHOLE))


def _masked(expr: Expr, masks: dict[Expr, Expr]) -> Expr:
    """A rational function: each term such as r! or q^r is replaced by a symbol from ``masks``."""
    if expr.is_Add or expr.is_Mul:
        return expr.func(*(_masked(argument, masks) for argument in expr.args))
    if expr.is_Rational or expr.is_Symbol:
        return expr
    base, exponent = expr.as_base_exp()
    times, rest = exponent.as_coeff_Mul(rational=True)
    whole, times, rest = 0, times.p, rest / times.q
    if rest.is_Rational and (expr.is_Pow or expr is not base):  # b^(7/2) is b³·√b
        whole, times = divmod(times, rest.q)
    outside = _masked(base, masks) ** whole if whole else S.One
    if not times:
        return outside
    return outside * masks.setdefault(base**rest, sympy.Symbol(f"_{len(masks)}")) ** times


def _unmasked(expr: Expr, masks: dict[Expr, Expr]) -> Expr:
    return expr.xreplace({mask: term for term, mask in masks.items()})


def degree(expr: Expr) -> int:
    """The degree as a polynomial, in which a term such as r! or q^r is one unknown."""
    if expr.is_Add or expr.is_Mul:
        return (sum if expr.is_Mul else max)(map(degree, expr.args))
    if expr.is_Pow and expr.exp.is_Integer:
        return abs(int(expr.exp)) * degree(expr.base)
    return int(not expr.is_Rational)


@lru_cache(maxsize=8192)
def normal(expr: Expr) -> Expr:
    """The expression multiplied out, over one denominator if any is a sum. Like terms cancel."""
    if expr.is_Atom and expr.is_finite is not False and expr is not S.NaN:
        return expr
    if expr.has(S.NaN, S.ComplexInfinity, S.ImaginaryUnit):
        raise Unknown("a value is not defined")
    masks: dict[Expr, Expr] = {}
    plain = _masked(expr, masks)
    if degree(plain) > _MAX_DEGREE:
        raise Unknown("a polynomial's degree is too high")
    has_fraction = any(x.base.is_Add and x.exp < 0 for x in plain.atoms(sympy.Pow))
    parts = plain.as_numer_denom() if has_fraction else [plain]
    if max(map(terms_when_expanded, parts)) > _MAX_TERMS:
        raise Unknown("an expression in the constants has too many terms")
    return _unmasked(sympy.cancel(plain) if has_fraction else sympy.expand(plain), masks)


@lru_cache(maxsize=8192)
def factors(expr: Expr) -> tuple[Expr, tuple[tuple[Expr, int], ...]]:
    """A rational number and some powers, whose product is the expression."""
    masks: dict[Expr, Expr] = {}
    number, found = S.One, []
    for part, way in zip(_masked(expr, masks).as_numer_denom(), (1, -1)):
        is_small = (
            terms_when_expanded(part) <= _MAX_FACTORED_TERMS
            and degree(part) <= _MAX_FACTORED_DEGREE
            and all(abs(x.p) < _MAX_FACTORED_NUMBER for x in part.atoms(sympy.Rational))
        )
        content, powers = (part, []) if part.is_Rational else (S.One, [(part, 1)])
        if powers and is_small:
            content, powers = sympy.factor_list(part)
        number *= content**way
        found += [(_unmasked(base, masks), int(times) * way) for base, times in powers]
    return number, tuple(found)


def substituted(expr: Expr, values: dict[Expr, Expr]) -> Expr:
    """The expression with values for some symbols. It never computes a vast power or sum."""
    if not expr.free_symbols & values.keys():
        return expr
    if expr.is_Symbol:
        return values[expr]
    arguments = [substituted(argument, values) for argument in expr.args]
    most = MAX_EXPONENT if expr.is_Pow else _MAX_FOLD
    sizes = arguments[1:] if expr.is_Pow or isinstance(expr, functions.Fold) else []
    if isinstance(expr, sympy.exp | functions.factorial | functions.binomial):
        most, sizes = 20 * MAX_EXPONENT, arguments[-1:]
    if any(abs(x.as_coeff_Add()[0]) > most for x in sizes):
        raise Unknown("a constant is too large")
    if isinstance(expr, functions.Fold) and arguments[0].has(functions.Fold):
        raise Unknown("sums are nested too deeply")  # sympy would confuse their indices
    return expr.func(*arguments)
