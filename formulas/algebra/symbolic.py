"""The algebra of sympy expressions. Numbers stay Python's own, and are still `Exact`."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

import sympy

from ...base.errors import InputError, TooLarge
from ..inputs.parameters import COMMON
from . import functions
from .exact import Exact
from .interface import Case, Value
from .interface import Indexed as Term
from .functions import native
from .magnitude import Magnitude

_SYMBOLIC_STEPS = 1500
_MAX_POWER = 1000
_SIGNS = {sympy.Symbol(name): 1 + sympy.Dummy(nonnegative=True) for name in COMMON}
_SIGNS[sympy.Symbol("b")] = sympy.Dummy(nonnegative=True)


def _power(a: Value, b: Value) -> Value:
    if b.is_number and not abs(b) <= _MAX_POWER:
        raise TooLarge(f"In a symbolic form, a numeric exponent may be at most {_MAX_POWER:,}.")
    if b.is_number and any(abs(x.p * x.q) > 10**200 for x in a.atoms(sympy.Rational)):
        raise TooLarge("In a symbolic form, the base of a power may be at most 10^200.")
    return a**b


def _quotient(a: Value, b: Value) -> Value:
    if b == 0:
        raise InputError("Division by zero.")
    # Unexpanded, a numeric divisor keeps (K - t)/2 from becoming K/2 - t/2.
    return sympy.factor_terms(a / b) if b.is_Integer and a.is_Add else a / b


def _either(method: str, symbolic: Callable[..., Value]) -> Any:
    """A method that is `Exact`'s on numbers, where that stays exact, and otherwise symbolic."""

    def apply(self: Exact, *arguments: Value) -> Value:
        numbers = [native(argument) for argument in arguments]
        if all(isinstance(number, int | Fraction) for number in numbers):
            value = getattr(self.numbers, method)(*numbers)  # type: ignore[attr-defined]
            if not isinstance(value, Magnitude):
                return value
        self.spend(_SYMBOLIC_STEPS)
        operands = [sympy.sympify(argument) for argument in arguments]
        # A number left as a binomial or a factorial is vast, and sympy would try to expand it.
        vast = (x.is_number and x.has(functions.binomial, functions.factorial) for x in operands)
        if method != "div" and any(vast):
            raise TooLarge("A number in this symbolic form passes a million digits.")
        return native(symbolic(*operands))

    return apply


class Symbolic(Exact):
    """Builds expressions. With ``named``, each part is a symbol, defined in ``parts``."""

    def __init__(self, *, named: bool = False, case: int | None = None) -> None:
        self.numbers = Exact()
        self.named = named
        self.parts: dict[str, Value] = {}
        self.conditions: list[Value] = []
        self.taken: set[str] = set()
        """Names that an index must avoid."""
        self.case = case
        """The labelled case to take, whatever its condition."""
        self.labels: list[str] = []

    _binomial = _either("binomial", functions.binomial)
    factorial = _either("factorial", functions.factorial)
    div = _either("div", _quotient)
    power = _either("power", _power)
    floor = _either("floor", sympy.floor)
    mod = _either("mod", functions.mod)
    gcd = _either("gcd", functions.gcd)
    _lcm = _either("lcm", functions.lcm)
    min = _either("min", functions.minimum)
    max = _either("max", functions.maximum)
    eq = _either("eq", sympy.Eq)
    log = _either("log", sympy.log)

    def _at_least_zero(self, value: Value) -> bool:
        """Whether the conditions so far make this plain."""
        if sympy.sympify(value).has(sympy.Pow):  # sympy would look for a polynomial's roots
            return False
        slack = [c.gts - c.lts for c in self.conditions if isinstance(c, sympy.Ge | sympy.Le)]
        slack = [s for s in slack if not s.has(sympy.Pow)]
        return any(sympy.sympify(value - s).xreplace(_SIGNS).is_nonnegative for s in [0, *slack])

    def binomial(self, n: Value, k: Value) -> Value:
        rest = native(n - k)
        if type(rest) is int and type(native(k)) is not int:
            k = rest
        if k in (0, 1) and self._at_least_zero(n):
            return n if k else 1
        return self._binomial(n, k)

    def lcm(self, a: Value, b: Value) -> Value:
        return b if a == 1 and self._at_least_zero(b) else self._lcm(a, b)

    def arithmetic(self, op: Callable[[Value, Value], Value], a: Value, b: Value) -> Value:
        a, b = native(a), native(b)
        if isinstance(a, sympy.Basic) or isinstance(b, sympy.Basic):
            self.spend(_SYMBOLIC_STEPS // 3)
            for side in (a, b):  # sympy multiplies coefficients with no regard for their size
                coefficient = native(sympy.sympify(side).as_coeff_Mul()[0])
                self.arithmetic(op, coefficient, coefficient)
            return native(op(a, b))
        if isinstance(value := self.numbers.arithmetic(op, a, b), Magnitude):
            raise TooLarge("A number in this symbolic form passes a million digits.")
        return value

    def _fold(self, kind: Any, letters: str, term: Term, first: Value, last: Value) -> Value:
        first, last = native(first), native(last)
        known = type(first) is int and type(last) is int
        if known and last - first < functions.MAX_WRITTEN_OUT and kind is not functions.least:
            return getattr(Exact, kind.method)(self, term, first, last)
        name = next((c for c in letters if c not in self.taken), f"i{len(self.taken)}")
        self.taken.add(name)
        index = sympy.Dummy(name)
        body = sympy.Lambda(index, term(index))
        self.taken.remove(name)
        if known and not body.free_symbols:  # on this budget, not on a new one
            self.spend(_SYMBOLIC_STEPS * (last - first))
            return getattr(Exact, kind.method)(self, term, first, last)
        return native(kind(body, first, last))

    def sum(self, term: Term, first: Value, last: Value) -> Value:
        return self._fold(functions.sum_over, "ijhn", term, first, last)

    def product(self, term: Term, first: Value, last: Value) -> Value:
        return self._fold(functions.product_over, "ijhn", term, first, last)

    def lcm_over(self, term: Term, first: Value, last: Value) -> Value:
        return self._fold(functions.lcm_over, "jihn", term, first, last)

    def least(self, holds: Term, first: Value, last: Value) -> Value:
        return self._fold(functions.least, "k", holds, first, last)

    def cases(self, *cases: Case) -> Value:
        if cases[0][0]:
            self.labels = [label for label, _, _ in cases]
            if self.case is not None:
                return cases[self.case][2]()
        branches = []
        for _, holds, value in cases:
            if (holds := sympy.sympify(holds)) is not sympy.false:
                branches.append((value(), holds))
            if holds is sympy.true:
                break
            if holds is not sympy.false and not holds.free_symbols:
                raise TooLarge("A case depends on a number that is too large to compute.")
        self.spend(_SYMBOLIC_STEPS * len(branches))
        values, tests = zip(*branches)
        if isinstance(values[0], tuple):
            return tuple(native(sympy.Piecewise(*zip(each, tests))) for each in zip(*values))
        return native(sympy.Piecewise(*branches))

    def negation(self, holds: Value) -> Value:
        return sympy.Not(holds)

    def all(self, tests: Iterable[Value]) -> Value:
        return _join(sympy.And, sympy.false, tests)

    def any(self, tests: Iterable[Value]) -> Value:
        return _join(sympy.Or, sympy.true, tests)

    def part(self, name: str, value: Value) -> Value:
        if not self.named or sympy.sympify(value).is_Atom:
            return value
        self.parts[name] = value
        return sympy.Symbol(name)

    def note(self, holds: Value, text: Callable[[], str]) -> None:
        pass

    def require(self, holds: Value, message: Callable[[], str]) -> None:
        holds = sympy.sympify(holds)
        super().require(holds is not sympy.false, message)
        for each in sorted(sympy.And.make_args(holds), key=sympy.default_sort_key):
            if each is not sympy.true and each not in self.conditions:
                self.conditions.append(each)


def _join(joint: Any, decisive: Any, tests: Iterable[Value]) -> Value:
    seen = []
    for test in map(sympy.sympify, tests):
        if test is decisive:  # later tests may be undefined, as in "m > 0 and m | K"
            return decisive
        seen.append(test)
    return joint(*seen)
