"""Asymptotic expansions in x, each with a bound on its error.

sympy's ``limit`` and ``series`` are not used: they are slow on gamma functions and wrong on floors.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import reduce
from typing import NamedTuple, TypeAlias

import sympy
from sympy import S

from ....base import deadlines
from ....formulas.algebra.functions import binomial, factorial
from .arithmetic import invchoose
from .constants import Expr, Reals, ln, sign
from .obstacles import Unknown

X = sympy.Symbol("x")
"""Not declared positive, or sympy would seek every polynomial's roots to learn its sign."""
Monomial: TypeAlias = tuple[int | Fraction, ...]
"""The powers of x, ln x, ln ln x and ln ln ln x. The greater tuple grows faster."""
CONSTANT: Monomial = (0, 0, 0, 0)
LOGARITHMS: tuple[Monomial, ...] = ((0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1))

_MAX_FACTORIAL = 20_000
_MAX_LOGARITHM = 200_000
"""The natural logarithm of the largest constant that is written out: about 20,000!."""


class Imprecise(Unknown):
    """The terms that were kept do not settle the question. More of them may."""


class Expansion(NamedTuple):
    """exp(exponent)·(Σ coefficient·monomial + o(error)), with the largest term first.

    If ``error`` is None, the sum is exact. The exponent, if any, tends to ±∞. If it has an error of
    its own, the expansion gives the value's sign and rough size, but not its leading term.
    """

    terms: dict[Monomial, Expr]
    error: Monomial | None = None
    exponent: "Expansion | None" = None

    @property
    def is_zero(self) -> bool:
        return not self.terms and self.error is None

    @property
    def is_exact(self) -> bool:
        return self.error is None and (self.exponent is None or self.exponent.is_exact)

    @property
    def size(self) -> Monomial:
        """The largest monomial, or the error if there is no term. The sum is O(size)."""
        return next(iter(self.terms), self.error or CONSTANT)

    @property
    def coefficient(self) -> Expr:
        """The coefficient of the largest term."""
        if not self.terms:
            raise Imprecise("the leading terms of a sum cancel, as far as they were followed")
        return self.terms[self.size]


ZERO = Expansion({})
_BOUNDED = Expansion({}, (0, 0, Fraction(1, 100), 0))
"""Stands for O(1). It is written as o((ln ln x)^0.01), since an error must be a little o."""


def _is_kept(coefficient: Expr) -> bool:
    """Whether a term is kept. One with open constants may yet be 0: see `Expander.led`."""
    return bool(coefficient.free_symbols or sign(coefficient))


def _is_vast(logarithm: Expr) -> bool:
    return not logarithm.free_symbols and bool(abs(logarithm.evalf(5)) > _MAX_LOGARITHM)


def constant(value: Expr) -> Expansion:
    value = sympy.sympify(value)
    return Expansion({CONSTANT: value}) if _is_kept(value) else ZERO


def _times(a: Monomial, b: Monomial, power: int | Fraction = 1) -> Monomial:
    """a·b^power."""
    return tuple(i + j * power for i, j in zip(a, b))


def _log_of_monomial(monomial: Monomial) -> Expansion:
    if monomial[-1]:
        raise Unknown("logarithms are nested too deeply")
    return Expansion({log: sympy.Rational(p) for log, p in zip(LOGARITHMS, monomial) if p})


class Expander:
    """Arithmetic on expansions, which keeps ``length`` terms of each."""

    def __init__(self, length: int, reals: Reals) -> None:
        self.length, self.reals = length, reals
        self._known: dict[Expr, Expansion] = {}

    def of(self, expr: Expr) -> Expansion:
        """The expansion of a real expression in `X`."""
        if expr not in self._known:
            self._known[expr] = self._expand(expr)
        return self._known[expr]

    def _expand(self, expr: Expr) -> Expansion:
        if not expr.has(X):
            return constant(expr)
        if expr == X:
            return Expansion({(1, 0, 0, 0): S.One})
        if expr.is_Add:
            return self.sum(*map(self.of, expr.args))
        if expr.is_Mul:
            return self.product(*map(self.of, expr.args))
        if expr.is_Pow and expr.exp.is_Rational:
            return self.power(self.of(expr.base), Fraction(int(expr.exp.p), int(expr.exp.q)))
        if expr.is_Pow or isinstance(expr, sympy.exp):
            base, exponent = map(self.of, expr.as_base_exp())
            return self.exp(self.product(exponent, self.log(base)))
        if isinstance(expr, sympy.log):
            return self.log(self.of(expr.args[0]))
        if isinstance(expr, sympy.floor):
            return self.sum(self.of(expr.args[0]), _BOUNDED)
        if isinstance(expr, invchoose):  # (n − r + 1)^r ≤ r!·L < (n + 1)^r
            L, r = expr.args
            root = self.power(self.of(sympy.factorial(r) * L), Fraction(1, int(r)))
            return self.sum(root, _BOUNDED)
        if isinstance(expr, factorial):
            return self.exp(self._log_factorial(expr.args[0]))
        if isinstance(expr, binomial):
            return self.exp(self._log_binomial(*expr.args))
        raise Unknown(f"the growth of {expr.func.__name__} is not known")

    def led(self, value: Expansion) -> Expansion:
        """The value without its first terms, as far as open constants make them 0."""
        terms = value.terms.copy()
        for monomial, coefficient in value.terms.items():
            if not coefficient.free_symbols or self.reals.sign(coefficient):
                break
            del terms[monomial]
        return value._replace(terms=terms) if terms or value.error else ZERO

    def direction(self, value: Expansion) -> int:
        """1, 0 or −1, as exp(exponent)·size tends to ∞, is 1, or tends to 0."""
        if value.exponent is None:
            return (value.size > CONSTANT) - (value.size < CONSTANT)
        logarithm = self.led(self.sum(value.exponent, _log_of_monomial(value.size)))
        way = self.reals.sign(logarithm.coefficient)
        if self.direction(logarithm) <= 0:
            raise Unknown("two exponents differ too little")
        return way

    def _collect(
        self,
        terms: Iterable[tuple[Monomial, Expr]],
        errors: Iterable[Monomial | None],
        exponent: Expansion | None,
    ) -> Expansion:
        """Add like terms, and keep the ``length`` largest of those that no error swallows."""
        error = max((each for each in errors if each is not None), default=None)
        alike: dict[Monomial, list[Expr]] = defaultdict(list)
        for monomial, coefficient in terms:
            if error is None or monomial >= error:
                alike[monomial].append(coefficient)
        kept: dict[Monomial, Expr] = {}
        for monomial in sorted(alike, reverse=True):
            deadlines.check()
            coefficient = self.reals.tidy(sympy.Add(*alike[monomial]))
            if not _is_kept(coefficient):
                continue
            if len(kept) == self.length:
                return Expansion(kept, min(kept), exponent)
            kept[monomial] = coefficient
        return Expansion(kept, error, exponent) if kept or error else ZERO

    def sum(self, *values: Expansion) -> Expansion:
        groups: list[list[Expansion]] = []
        for value in values:
            comparable = value.exponent is None or value.exponent.is_exact
            home = [group for group in groups if comparable and group[0].exponent == value.exponent]
            if home:
                home[0].append(value)
            else:
                groups.append([value])
        return reduce(self._add, map(self._merged, groups), ZERO)

    def _merged(self, values: list[Expansion]) -> Expansion:
        """The sum of values that all have the same exponent."""
        terms = [term for value in values for term in value.terms.items()]
        return self._collect(terms, [value.error for value in values], values[0].exponent)

    def _add(self, a: Expansion, b: Expansion) -> Expansion:
        if a.is_zero or b.is_zero:
            return b if a.is_zero else a
        apart = self.sum(b.exponent or ZERO, self.scaled(a.exponent or ZERO, -1))
        if apart.is_zero:
            return self._merged([a, b])
        quotient = _times(b.size, a.size, -1)
        way = self.direction(Expansion({}, quotient, apart))
        larger = b if way > 0 else a
        # The smaller value is kept only as an error: o(larger/x^length) if it can, or o(larger).
        far_down: Monomial = (-self.length, 0, 0, 0)
        if not self._tends(Expansion({}, _times(quotient, far_down, way), apart), way):
            far_down = CONSTANT
        errors = [larger.error, _times(larger.size, far_down)]
        return self._collect(larger.terms.items(), errors, larger.exponent)

    def _tends(self, value: Expansion, way: int) -> bool:
        """Whether the `direction` is this one. It is always safe to answer no."""
        return self.direction(value) == way

    def product(self, *values: Expansion) -> Expansion:
        return reduce(self._multiply, values)

    def scaled(self, value: Expansion, factor: int | Fraction) -> Expansion:
        return self._multiply(value, constant(factor))

    def _multiply(self, a: Expansion, b: Expansion) -> Expansion:
        if a.is_zero or b.is_zero:
            return ZERO
        exponent = a.exponent or b.exponent
        if a.exponent and b.exponent:
            total = self.sum(a.exponent, b.exponent)
            exponent = None if total.is_zero else total
        errors = [_times(x.error, y.size) for x, y in ((a, b), (b, a)) if x.error]
        floor = max(errors, default=None)
        terms = []
        for m, c in a.terms.items():
            deadlines.check()
            for n, d in b.terms.items():
                monomial = _times(m, n)
                if floor is not None and monomial < floor:
                    break
                terms.append((monomial, c * d))
        return self._collect(terms, errors, exponent)

    def _relative(self, value: Expansion) -> Expansion:
        """The u for which the value is its largest term times 1 + u."""
        lead, size = value.coefficient, value.size
        terms = [(_times(m, size, -1), c / lead) for m, c in value.terms.items()]
        return self._collect(terms[1:], [value.error and _times(value.error, size, -1)], None)

    def _taylor(self, u: Expansion, coefficient: Callable[[int], Expr]) -> Expansion:
        """Σ coefficient(k)·u^k from k = 0, for a u that tends to 0."""
        total, power = constant(coefficient(0)), constant(1)
        for k in range(1, 2 if u.exponent else self.length + 1):
            power = self._multiply(power, u)
            if power.is_zero or (total.error and not u.exponent and power.size < total.error):
                return total
            total = self.sum(total, self._multiply(power, constant(coefficient(k))))
        return self.sum(total, Expansion({}, power.size, power.exponent))

    def power(self, value: Expansion, power: int | Fraction) -> Expansion:
        value = self.led(value)
        if value.is_zero and power < 0:
            raise Unknown("a value is divided by 0")
        if value.is_zero or (power == 2 and not value.terms):
            return self._multiply(value, value)
        lead, p = value.coefficient, sympy.Rational(power)
        if power.denominator > 1 and self.reals.sign(lead) < 0:
            raise Unknown("a negative value has a fractional power")
        if lead.is_number and abs(lead) != 1 and _is_vast(p * sympy.log(abs(lead))):
            raise Unknown("a constant factor is too large")
        exponent = self.scaled(value.exponent, power) if value.exponent else None
        size = _times(CONSTANT, value.size, power)
        main = Expansion({size: self.reals.power(lead, p)}, None, exponent)
        if p.is_Integer and 0 < p <= self.length:  # the series ends, so it may be exact
            return self.product(*[value] * int(power))
        series = self._taylor(self._relative(value), lambda k: sympy.binomial(p, k))
        return self._multiply(main, series)

    def _log1p(self, u: Expansion) -> Expansion:
        """ln(1 + u), for a u that tends to 0."""
        return self._multiply(u, self._taylor(u, lambda k: sympy.Rational((-1) ** k, k + 1)))

    def log(self, value: Expansion) -> Expansion:
        value = self.led(value)
        if value.is_zero:
            raise Unknown("a logarithm is taken of 0")
        lead = constant(self.reals.ln(value.coefficient))
        rest = self._log1p(self._relative(value))
        return self.sum(value.exponent or ZERO, _log_of_monomial(value.size), lead, rest)

    def exp(self, value: Expansion) -> Expansion:
        def series(u: Expansion) -> Expansion:
            return self._taylor(u, lambda k: 1 / sympy.factorial(k))

        if value.exponent and self.direction(value) < 0:
            return series(value)
        fixed = value.terms.get(CONSTANT, S.Zero)
        if not value.exponent and _is_vast(fixed):
            value = self.sum(value, _BOUNDED)
        if value.exponent or (value.error or CONSTANT) > CONSTANT:
            return Expansion({CONSTANT: S.One}, None, value)
        # A rational multiple of ln x is a power of x, and so on: those leave the exponent.
        large = {m: c for m, c in value.terms.items() if m > CONSTANT}
        powers = []
        for log in LOGARITHMS:
            rational, rest = large.get(log, S.Zero).as_coeff_Add()
            powers.append(Fraction(int(rational.p), int(rational.q)))
            large[log] = rest
        exponent = self._collect(large.items(), [], None)
        kept = exponent if exponent.terms else None
        main = Expansion({(*powers, 0): self.reals.exp(fixed)}, None, kept)
        small = {m: c for m, c in value.terms.items() if m < CONSTANT}
        return self._multiply(main, series(Expansion(small, value.error)))

    def _stirling_tail(self, n: Expansion) -> Expansion:
        """ln n! − (n + ½)·ln n + n − ½·ln 2π."""
        inverse = self.power(n, -1)
        series = self._taylor(
            self._multiply(inverse, inverse),
            lambda k: sympy.bernoulli(2 * k + 2) / ((2 * k + 2) * (2 * k + 1)),
        )
        return self._multiply(inverse, series)

    def _log_factorial(self, argument: Expr) -> Expansion:
        """ln n!, for an n that is constant or tends to ∞."""
        if argument.is_Integer:
            if argument > _MAX_FACTORIAL:
                return _BOUNDED
            return constant(ln(sympy.factorial(argument)))
        n = self.of(argument)
        main = self._multiply(self.of(argument + S.Half), self.log(n))
        fixed = constant(ln(2 * sympy.pi) / 2)
        return self.sum(main, self.scaled(n, -1), fixed, self._stirling_tail(n))

    def _log_binomial(self, top: Expr, bottom: Expr) -> Expansion:
        """ln C(n, k) for 2k ≤ n, in a form whose large terms do not cancel if k is small:

        k·ln n − (n − k + ½)·ln(1 − k/n) − k − ln k!, and the tails of Stirling's series.
        """
        n, k, rest = self.of(top), self.of(bottom), self.of(top - bottom)
        share = self.scaled(self._multiply(k, self.power(n, -1)), -1)
        if self.direction(share) < 0:
            log_rest = self._log1p(share)
        else:
            log_rest = self.log(self.sum(constant(1), share))
        main = self._multiply(self.of(top - bottom + S.Half), log_rest)
        subtracted = self.sum(main, k, self._log_factorial(bottom), self._stirling_tail(rest))
        added = self._multiply(k, self.log(n)), self._stirling_tail(n)
        return self.sum(*added, self.scaled(subtracted, -1))
