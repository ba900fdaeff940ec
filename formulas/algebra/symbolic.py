"""The algebra of sympy expressions. Numbers stay Python's own, and are still `Exact`."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple, cast

import sympy

from ...base.errors import InputError, TooLarge
from . import functions, printing
from .exact import Exact
from .facts import Facts
from .functions import Fold, native
from .interface import USERS_SHARE, Case, Indexed, Operator, Outcome, Truth, Value, is_symbolic
from .magnitude import Magnitude

_SYMBOLIC_STEPS = 1500
"""The steps charged for one of sympy's operations. One on integers costs a step."""
_REASONING_STEPS = 2 * _SYMBOLIC_STEPS
_MAX_POWER = 1000
_MAX_BASE = 10**200
"""sympy multiplies out a power of a number at once, whatever its size."""
_MAX_SHORT_OPERATIONS = 5
"""A polynomial of no more operations than this reads better than a name for it."""
_TOO_LONG = "A number in this symbolic form passes a million digits."


def _power(a: sympy.Expr, b: sympy.Expr) -> sympy.Expr:
    if b.is_number and not abs(b) <= _MAX_POWER:
        raise TooLarge(f"In a symbolic form, a numeric exponent may be at most {_MAX_POWER:,}.")
    if b.is_number and any(abs(x.p * x.q) > _MAX_BASE for x in a.atoms(sympy.Rational)):
        raise TooLarge("In a symbolic form, the base of a power may be at most 10^200.")
    return a**b


def _quotient(a: sympy.Expr, b: sympy.Expr) -> sympy.Expr:
    if b == 0:
        raise InputError("Division by zero.")
    # Unexpanded, a numeric divisor keeps (K - t)/2 from becoming K/2 - t/2.
    return sympy.factor_terms(a / b) if b.is_Integer and a.is_Add else a / b


def _is_vast(value: sympy.Expr) -> bool:
    """A number left as a binomial or a factorial, which sympy would try to expand."""
    return bool(value.is_number and value.has(functions.binomial, functions.factorial))


class Branch(NamedTuple):
    """One of a formula's labelled cases that can arise."""

    label: str
    tests: list[sympy.Basic]
    """It is taken exactly where all of these hold."""


class Symbolic(Exact):
    """Builds expressions, and simplifies them as far as the conditions so far plainly allow.

    With ``named``, each `part` becomes a symbol, whose definition goes into ``parts``. With
    ``brief`` too, a part that is a short polynomial is written out instead. ``case`` forces the
    formula to take the one of its ``branches`` that has this index, whatever its condition.
    """

    def __init__(
        self, *, named: bool = False, brief: bool = False, case: int | None = None
    ) -> None:
        self.numbers = Exact()
        self.named, self.brief, self.case = named, brief, case
        self.facts = Facts()
        self.parts: dict[str, sympy.Expr] = {}
        self.written_out: dict[str, sympy.Expr] = {}
        self.parameters: set[str] = set()
        """The names of the open parameters, which no part can have."""
        self.taken: set[str] = set()
        """Names that an index must avoid."""
        self.branches: list[Branch] = []
        """The cases of the formula's first call of `cases` that has labels."""
        self._depth = 0
        """How many sums and cases enclose what is being computed."""

    def _apply(self, method: str, function: Callable[..., Any], *arguments: Value | None) -> Value:
        """`Exact`'s method on numbers, where that stays exact, and otherwise sympy's function."""
        numbers = [native(argument) for argument in arguments if argument is not None]
        if all(isinstance(number, int | Fraction) for number in numbers):
            value: Value = getattr(self.numbers, method)(*numbers)
            if not isinstance(value, Magnitude):
                return value
        self.spend(_SYMBOLIC_STEPS)
        operands = list(map(sympy.sympify, numbers))
        if method != "div" and any(map(_is_vast, operands)):
            raise TooLarge(_TOO_LONG)
        return cast(Value, native(function(*operands)))

    def _at_least(self, value: Value, least: int = 0) -> bool:
        if not is_symbolic(value):
            return value >= least
        self.spend(_REASONING_STEPS)
        return self.facts.at_least(value, least)

    def _plainly_divides(self, a: Value, b: Value) -> bool:
        if a == 0 or not (is_symbolic(a) or is_symbolic(b)):
            return False
        self.spend(_SYMBOLIC_STEPS)
        return self.facts.divides(a, b)

    def _simplified(self, test: Truth) -> sympy.Basic:
        if is_symbolic(test):
            self.spend(_REASONING_STEPS)
        return self.facts.simplified(test)

    def binomial(self, n: Value, k: Value) -> Value:
        rest, k = native(n - k), native(k)
        if is_symbolic(k) and isinstance(rest, int):
            k = rest
        if k in (0, 1) and self._at_least(n):
            return n if k else 1
        return self._apply("binomial", functions.binomial, n, k)

    def qbinomial(self, n: Value, k: Value, q: Value) -> Value:
        return self._apply("qbinomial", functions.qbinomial, n, k, q)

    def prime(self, n: Value) -> Truth:
        return self.eq(self._apply("prime", functions.prime, n) + 0, 1)

    def prime_power(self, n: Value) -> Truth:
        return self.eq(self._apply("prime_power", functions.prime_power, n) + 0, 1)

    def factorial(self, n: Value) -> Value:
        return self._apply("factorial", functions.factorial, n)

    def div(self, a: Value, b: Value) -> Value:
        return self._apply("div", _quotient, a, b)

    def power(self, a: Value, b: Value) -> Value:
        return self._apply("power", _power, a, b)

    def log(self, a: Value, base: int | None = None) -> Value:
        return self._apply("log", sympy.log, a, base)

    def exp(self, a: Value) -> Value:
        return self._apply("exp", sympy.exp, a)

    def pi(self) -> Value:
        return self._apply("pi", lambda: sympy.pi)

    def floor(self, a: Value) -> Value:
        if self._plainly_divides(1, a):
            return a
        return self._apply("floor", sympy.floor, a)

    def mod(self, a: Value, b: Value) -> Value:
        if self._plainly_divides(b, a):
            return 0
        if is_symbolic(a) and isinstance(b, int):
            constant, rest = sympy.sympify(a).as_coeff_Add()
            if constant.is_Integer and self._plainly_divides(b, rest):
                return int(constant) % b
        return self._apply("mod", functions.mod, a, b)

    def gcd(self, a: Value, b: Value) -> Value:
        for divisor, multiple in ((a, b), (b, a)):
            if self._plainly_divides(divisor, multiple) and self._at_least(divisor):
                return divisor
        return self._apply("gcd", functions.gcd, a, b)

    def lcm(self, a: Value, b: Value) -> Value:
        for divisor, multiple in ((a, b), (b, a)):
            divides = divisor == 1 or self._plainly_divides(divisor, multiple)
            if divides and self._at_least(multiple):
                return multiple
        return self._apply("lcm", functions.lcm, a, b)

    def _lesser(self, a: Value, b: Value) -> Value:
        if self._at_least(b - a):
            return a
        return b if self._at_least(a - b) else self._apply("min", functions.minimum, a, b)

    def _greater(self, a: Value, b: Value) -> Value:
        if self._at_least(a - b):
            return a
        return b if self._at_least(b - a) else self._apply("max", functions.maximum, a, b)

    def min(self, *values: Value) -> Value:
        return reduce(self._lesser, values)

    def max(self, *values: Value) -> Value:
        return reduce(self._greater, values)

    def eq(self, a: Value, b: Value) -> Truth:
        return self._apply("eq", sympy.Eq, a, b)

    def arithmetic(self, op: Operator, a: Value, b: Value) -> Value:
        a, b = native(a), native(b)
        if is_symbolic(a) or is_symbolic(b):
            self.spend(_SYMBOLIC_STEPS // 3)
            for side in (a, b):  # sympy multiplies coefficients with no regard for their size
                coefficient = native(sympy.sympify(side).as_coeff_Mul()[0])
                self.arithmetic(op, coefficient, coefficient)
            value: Value = native(op(a, b))
        else:
            value = self.numbers.arithmetic(op, a, b)
        if isinstance(value, Magnitude):
            raise TooLarge(_TOO_LONG)
        return value

    def _inside(self, function: Callable[..., Any], *arguments: Value) -> Any:
        """The value of a sum's term, or of one case."""
        self._depth += 1
        try:
            return function(*arguments)
        finally:
            self._depth -= 1

    def _fold(self, kind: type[Fold], letters: str, term: Indexed, *ends: Value) -> Value:
        first, last = map(native, ends)
        known = isinstance(first, int) and isinstance(last, int)

        def written_out() -> Value:
            fold: Callable[..., Value] = getattr(Exact, kind.method)
            return fold(self, lambda i: self._inside(term, i), first, last)

        if known and last - first < functions.MAX_WRITTEN_OUT and kind is not functions.least:
            return written_out()
        name = next((c for c in letters if c not in self.taken), f"i{len(self.taken)}")
        index = sympy.Dummy(name)
        self.facts.declare(index, first if isinstance(first, int) else None)
        self.taken.add(name)
        body = sympy.sympify(self._inside(term, index))
        self.taken.remove(name)
        if known and body.free_symbols <= {index}:  # sympy's would get a new budget
            self.spend(_SYMBOLIC_STEPS * (last - first))
            return written_out()
        factor = 1
        if kind is functions.sum_over and body.is_Mul and body.has(index):
            factor, body = body.as_independent(index)
        return cast(Value, native(factor * kind(sympy.Lambda(index, body), first, last)))

    def sum(self, term: Indexed, first: Value, last: Value) -> Value:
        return self._fold(functions.sum_over, "ijhn", term, first, last)

    def product(self, term: Indexed, first: Value, last: Value) -> Value:
        return self._fold(functions.product_over, "ijhn", term, first, last)

    def lcm_over(self, term: Indexed, first: Value, last: Value) -> Value:
        return self._fold(functions.lcm_over, "jihn", term, first, last)

    def least(self, holds: Indexed, first: Value, last: Value) -> Value:
        return self._fold(functions.least, "k", holds, first, last)

    def _live(self, cases: Iterable[Case[Outcome]]) -> list[Case[Outcome]]:
        """The cases that can be taken."""
        live: list[Case[Outcome]] = []
        for label, holds, value in cases:
            test = self._simplified(holds)
            if test is sympy.false:
                continue
            live.append((label, test, value))
            if test is sympy.true:
                break
            if not test.free_symbols:
                raise TooLarge("A case depends on a number that is too large to compute.")
        if not live:
            raise InputError("None of the cases holds.")
        return live

    def _record_branches(self, live: list[Case[Outcome]]) -> None:
        passed: list[sympy.Basic] = []
        for label, test, _ in live:
            own = [] if test is sympy.true else [test]
            self.branches.append(Branch(label, list(map(self.facts.sharpened, passed + own))))
            passed.append(sympy.Not(test))

    def cases(self, *cases: Case[Outcome]) -> Outcome:
        live = self._live(cases)
        if len(live) == 1 and live[0][1] is sympy.true:
            return live[0][2]()
        self.spend(_SYMBOLIC_STEPS * len(live))
        tests, values = [test for _, test, _ in live], []
        for number, (_, test, value) in enumerate(live):
            try:
                values.append(self._inside(value))
            except InputError as error:
                if self._depth or isinstance(error, TooLarge):
                    raise
                # This case has no value (YWCC at m = L, if L ∤ K), so require that it is not taken.
                self.require(sympy.Or(*tests[:number], sympy.Not(test)), error.__str__)
                return self.cases(*live[:number], *live[number + 1 :])
        if all(label for label, _, _ in live) and not self.branches and not self._depth:
            self._record_branches(live)
            if self.case is not None:
                return cast(Outcome, values[self.case])
        tests = list(map(functions.cases.inside, tests))
        if isinstance(values[0], tuple):
            pieces = (native(sympy.Piecewise(*zip(each, tests))) for each in zip(*values))
            return cast(Outcome, tuple(pieces))
        return cast(Outcome, native(sympy.Piecewise(*zip(values, tests))))

    def negation(self, holds: Truth) -> Truth:
        return cast(Truth, sympy.Not(holds))

    def all(self, tests: Iterable[Truth]) -> Truth:
        return _join(sympy.And, sympy.false, tests)

    def any(self, tests: Iterable[Truth]) -> Truth:
        return _join(sympy.Or, sympy.true, tests)

    def _keeps_its_name(self, name: str, expr: sympy.Expr) -> bool:
        if not self.named or expr.is_Atom or name in self.parameters:
            return False
        if name == USERS_SHARE and "t_users" in self.taken:  # programs would see one name twice
            return False
        has_index = any(symbol.is_Dummy for symbol in expr.free_symbols)
        return not has_index and self.parts.get(name, expr) == expr  # a name has one value

    def part(self, name: str, value: Value) -> Value:
        expr = sympy.sympify(value)
        if not self._keeps_its_name(name, expr):
            return value
        is_short = not expr.atoms(sympy.Function) and expr.count_ops() <= _MAX_SHORT_OPERATIONS
        in_parameters = not expr.free_symbols & self.facts.definitions.keys()
        if self.brief and is_short and in_parameters:
            self.written_out[name] = expr
            return value
        self.parts[name] = expr
        self.facts.definitions[sympy.Symbol(name)] = expr.xreplace(self.facts.definitions)
        return cast(Value, sympy.Symbol(name))

    def note(self, holds: Truth, text: Callable[[], str]) -> None:
        if holds is True and not self._depth:
            super().note(holds, text)

    def is_whole(self, value: Value) -> Truth:
        if not is_symbolic(value) or self.facts.is_whole(value):
            return not isinstance(value, Fraction)
        top, bottom = map(native, sympy.fraction(sympy.together(value)))
        is_quotient = self.facts.is_whole(top) and self.facts.is_whole(bottom)
        return self.divides(bottom, top) if is_quotient else self.eq(self.floor(value), value)

    def granted(self, holds: Truth) -> bool:
        """Add to the conditions whatever the parameters' own ranges do not settle."""
        for test in sorted(sympy.And.make_args(sympy.sympify(holds)), key=sympy.default_sort_key):
            if self._simplified(test) is sympy.false:
                return False
            is_empty = self.facts.given([]).simplified(test) is sympy.true
            if not is_empty and test not in self.facts.conditions:
                self.facts.conditions.append(test)
        return True

    def text(self, value: Value) -> str:
        return printing.brief(value)


def _join(joint: Callable[..., Truth], decisive: Truth, tests: Iterable[Truth]) -> Truth:
    seen = []
    for test in tests:
        if sympy.sympify(test) == decisive:  # later ones may be undefined: "m > 0 and m | K"
            return decisive
        seen.append(test)
    return joint(*seen)
