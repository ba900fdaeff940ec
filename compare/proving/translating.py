"""The algebra that turns a formula or a claim into the prover's terms. It simplifies nothing."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import partialmethod, reduce
from itertools import count
from typing import Any, NoReturn

import sympy

from ...formulas.algebra.exact import Exact
from ...formulas.algebra.interface import Operator
from . import terms
from .proofs import Stuck
from .terms import FALSE, TRUE, Node, both, either, negated, not_negative, not_zero, positive, zero

_MAX_SIZE = 50_000
NOT_ALGEBRA = (
    "A formula in Python uses an operation that the prover cannot follow, such as if, == or /. "
    "Use the algebra's methods, such as A.cases, A.eq and A.div."
)


def _operator(make: Callable[[Node, Node], Node]) -> Callable[[Open, Any], Open]:
    return lambda a, b: combined(make, a, b)


class Open:
    """A term or a test, with the tests that must hold for it to have a value."""

    def __init__(self, node: Node, needs: Iterable[Node] = (), size: int = 1) -> None:
        if size > _MAX_SIZE:
            raise Stuck(terms.TOO_LARGE)
        self.node, self.needs, self.size = node, tuple(dict.fromkeys(needs)), size

    __add__ = __radd__ = _operator(operator.add)
    __mul__ = __rmul__ = _operator(operator.mul)
    __sub__, __rsub__ = _operator(operator.sub), _operator(lambda a, b: b - a)
    __ge__ = _operator(lambda a, b: not_negative(a - b))
    __le__ = _operator(lambda a, b: not_negative(b - a))
    __gt__, __lt__ = (
        _operator(lambda a, b: positive(a - b)),
        _operator(lambda a, b: positive(b - a)),
    )

    def __neg__(self) -> Open:
        return combined(operator.neg, self)

    def __floordiv__(self, other: Any) -> Any:
        return Translator().floor(Translator().div(self, other))

    def __rfloordiv__(self, other: Any) -> Any:
        return opened(other) // self

    def __bool__(self, *other: object) -> NoReturn:
        """Python would otherwise take one branch for all the parameters' values."""
        raise Stuck(NOT_ALGEBRA)

    __eq__ = __ne__ = __hash__ = __bool__


def opened(value: Any) -> Open:
    if isinstance(value, Open):
        return value
    if isinstance(value, bool):
        return Open(TRUE if value else FALSE)
    if not isinstance(value, int | Fraction):
        raise Stuck(NOT_ALGEBRA)
    return Open(sympy.Rational(value.numerator, value.denominator))


def combined(make: Callable[..., Node], *values: Any, needs: Iterable[Any] = ()) -> Open:
    """A step that has a value where its operands have one, and these further tests hold."""
    operands = list(map(opened, values))
    node = make(*(x.node for x in operands))
    number = node.as_coeff_Mul()[0]
    if number.p.bit_length() + number.q.bit_length() > terms.MAX_BITS:
        raise Stuck(terms.TOO_LARGE)
    needed = [*(need for x in operands for need in x.needs), *(opened(x).node for x in needs)]
    return Open(node, needed, 1 + sum(x.size for x in operands))


def _only_if(test: Open, value: Any) -> Open:
    """A value that is computed only where a test holds, and so needs nothing elsewhere."""
    value = opened(value)
    needs = [either(negated(test.node), need) for need in value.needs]
    return Open(value.node, needs, value.size + test.size * bool(needs))


class Translator(Exact):
    """Its values are `Open`. What a scheme requires is collected in ``conditions``."""

    def __init__(self) -> None:
        self.conditions: list[Node] = []
        self._reached = opened(True)
        """The test for the case that is being computed."""
        self._indices = count()

    @contextmanager
    def _where(self, test: Open) -> Iterator[None]:
        before, self._reached = self._reached, combined(both, self._reached, test)
        yield
        self._reached = before

    def granted(self, holds: Any) -> bool:
        self.conditions.append(either(negated(self._reached.node), opened(holds).node))
        return True

    def note(self, holds: Any, text: Callable[[], str]) -> None:
        """A proof has no use for remarks."""

    def is_whole(self, value: Any) -> Any:
        return terms.is_whole(opened(value).node) or self.eq(self.floor(value), value)

    def _whole(self, value: Any) -> Open:
        if terms.is_whole(opened(value).node):
            return opened(value)
        return combined(terms.floor, value, needs=[self.is_whole(value)])

    def _of_integers(self, function: Node, *values: Any) -> Any:
        return combined(function, *map(self._whole, values))

    binomial: Any = partialmethod(_of_integers, terms.binomial)
    gcd: Any = partialmethod(_of_integers, terms.gcd)
    lcm: Any = partialmethod(_of_integers, terms.lcm)

    def qbinomial(self, n: Any, k: Any, q: Any) -> Any:
        whole: Iterator[Any] = map(self._whole, (n, k, q))
        return combined(operator.pos, self._gaussian(*whole), needs=[q >= 1])

    def prime(self, n: Any) -> Any:
        return combined(not_zero, self._of_integers(terms.prime, n))

    def prime_power(self, n: Any) -> Any:
        return combined(not_zero, self._of_integers(terms.prime_power, n))

    def factorial(self, n: Any) -> Any:
        return combined(terms.factorial, self._whole(n), needs=[n >= 0])

    def mod(self, a: Any, b: Any) -> Any:
        return combined(terms.mod, self._whole(a), self._whole(b), needs=[combined(not_zero, b)])

    def divides(self, a: Any, b: Any) -> Any:
        """The prover's mod(b, 0) is b, and 0 divides only 0."""
        return combined(zero, self._of_integers(terms.mod, b, a))

    def floor(self, a: Any) -> Any:
        return combined(terms.floor, a)

    def arithmetic(self, op: Operator, a: Any, b: Any) -> Any:
        return combined(op, a, b)

    def times(self, a: Any, b: Any) -> Any:
        return combined(operator.mul, a, b)

    def div(self, a: Any, b: Any) -> Any:
        if (number := opened(b).node).is_Rational and number:
            return combined(operator.truediv, a, b)
        return a * combined(terms.inverse, b, needs=[combined(not_zero, b)])

    def power(self, a: Any, b: Any) -> Any:
        if opened(b).node.is_Rational and not opened(b).node.is_Integer:
            self.log(a)
        b = self._whole(b)
        return self.cases(
            ("", b >= 0, lambda: combined(terms.power, a, b)),
            ("", True, lambda: self.div(1, combined(terms.power, a, -b))),
        )

    def log(self, *values: Any) -> NoReturn:
        raise Stuck(
            "The prover knows no logarithm, root, e or π. Write the claim with whole powers, "
            "as in F <= 2^K for log2(F) <= K."
        )

    exp: Any = log
    pi: Any = log

    def _extreme(self, order: Operator, *values: Any) -> Any:
        return reduce(lambda a, b: combined(terms.cases, order(a, b), a, b), values)

    min: Any = partialmethod(_extreme, operator.le)
    max: Any = partialmethod(_extreme, operator.ge)

    def eq(self, a: Any, b: Any) -> Any:
        return combined(zero, a - b)

    def negation(self, holds: Any) -> Any:
        return combined(negated, holds)

    def all(self, tests: Iterable[Any]) -> Any:
        so_far, waiting = opened(True), iter(tests)
        while True:
            with self._where(so_far):
                test = next(waiting, None)
            if test is None:
                return so_far
            so_far = combined(both, so_far, _only_if(so_far, test))

    def any(self, tests: Iterable[Any]) -> Any:
        return self.negation(self.all(map(self.negation, tests)))

    def cases(self, *cases: Any) -> Any:
        (_, holds, value), *others = cases
        if holds is True:
            return value()
        if holds is False and others:
            return self.cases(*others)
        test, otherwise = opened(holds), self.negation(holds)
        with self._where(test):
            first = value()
        with self._where(otherwise):
            second = self.cases(*others) if others else first

        def chosen(a: Any, b: Any) -> Open:
            a, b = _only_if(test, a), _only_if(otherwise, b)
            return combined(terms.cases, test, a, b, needs=[] if others else [test])

        if isinstance(first, tuple):
            return tuple(map(chosen, first, second))
        return chosen(first, second)

    def _fold(self, fold: Node, term: Callable[[Any], Any], first: Any, last: Any) -> Any:
        """The index stays free in what the term needs, so that is proved for all its values."""
        index = Open(sympy.Symbol(f"i{terms.BOUND}{next(self._indices)}"))
        first, last = self._whole(first), self._whole(last)
        in_range = combined(both, first <= index, index <= last)
        with self._where(in_range):
            body = self._whole(term(index)) if fold == terms.lcm_over else term(index)
        return combined(fold, _only_if(in_range, body), index, first, last)

    sum: Any = partialmethod(_fold, terms.total)
    product: Any = partialmethod(_fold, terms.product)
    lcm_over: Any = partialmethod(_fold, terms.lcm_over)
    least: Any = partialmethod(_fold, terms.least)
