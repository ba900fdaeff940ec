"""Rewriting terms under some facts. No rule changes a value at a point where the facts hold."""

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache, reduce
from itertools import permutations

import sympy

from ...base.errors import InputError
from ...formulas.algebra.exact import Exact
from ...formulas.algebra.functions import MAX_WRITTEN_OUT, native
from . import terms
from .solver import Oracle
from .terms import (
    FALSE,
    TRUE,
    Node,
    both,
    calls,
    either,
    expanded,
    inverse,
    is_whole,
    negated,
    not_negative,
    not_zero,
    positive,
    summands,
    zero,
)

_ZERO, _ONE = sympy.S.Zero, sympy.S.One


class _Small(Exact):
    max_bits = terms.MAX_BITS


def _computed(function: Node, arguments: list[Node]) -> Node | None:
    """A call on numbers, if it has a value and that is not too large."""
    if all(x.is_Rational for x in arguments) and not (function == terms.power and arguments[1] < 0):
        with suppress(InputError):
            method, numbers = getattr(_Small(), function.name), list(map(native, arguments))
            value = reduce(method, numbers) if numbers[1:] else method(*numbers)
            if hasattr(value, "denominator"):
                return sympy.Rational(value.numerator, value.denominator)
    return None


def _divides(a: Node, b: Node) -> bool:
    quotient = terms.exact_quotient(b, a)
    return quotient is not None and is_whole(quotient)


def _height(node: Node) -> int:
    """How deeply sums are nested in a term."""
    return max(map(_height, node.args), default=0) + (node.func in terms.FOLDS)


def _renamed(node: Node, index: Node, name: Node) -> Node:
    """A term with a new name for an index. An inner fold over the same index keeps its own."""
    if not node.has(index) or (node.func in terms.FOLDS and node.args[1] == index):
        return node
    return name if node == index else node.func(*(_renamed(x, index, name) for x in node.args))


class Known:
    """Some facts, and what follows from them. Without an oracle, only the evident follows."""

    def __init__(self, facts: Iterable[Node], oracle: Oracle | None, depth: int = 0) -> None:
        self.facts, self.oracle = tuple(facts), oracle
        self._depth = depth
        """How many sums enclose the terms that are rewritten."""
        self._done: dict[Node, Node] = {}

    def implies(self, test: Node) -> bool:
        test = plainly(test, self._depth)
        if test == TRUE or test in self.facts:
            return True
        if test == FALSE or not self.oracle:
            return False
        return self.oracle.ask([*self.facts, *self.on_folds(test), negated(test)]).impossible

    def on_folds(self, test: Node) -> list[Node]:
        """Bounds on the sums, products and lcms in a test, which follow from their terms' signs."""
        found = []
        for call in calls(test):
            if call.func in terms.FOLDS:
                _, index, first, last = call.args
                inside, body, fresh = self._inside(call)
                if call.func == terms.least:
                    within = both(not_negative(call - first), not_negative(last - call))
                    found.append(either(positive(first - last), within))
                elif call.func != terms.total and inside.implies(positive(body)):
                    found.append(positive(call))
                elif call.func == terms.total and inside.implies(not_negative(body)):
                    opening = self.simplified(body.xreplace({fresh: first}))
                    found.append(either(positive(first - last), not_negative(call - opening)))
                    found.append(not_negative(call))
        return found

    def _inside(self, fold: Node) -> tuple["Known", Node, Node]:
        """What is known of a fold's term, that term, and its index under a name that is new."""
        body, index, first, last = fold.args
        fresh = sympy.Symbol(f"{terms.BOUND}open{self._depth}")
        facts = (*self.facts, not_negative(fresh - first), not_negative(last - fresh))
        return Known(facts, self.oracle, self._depth + 1), _renamed(body, index, fresh), fresh

    def simplified(self, node: Node) -> Node:
        if node not in self._done:
            self._done[node] = node if node.is_Atom else self._rewritten(node)
        return self._done[node]

    def _rewritten(self, node: Node) -> Node:
        function = node.func
        if function in terms.FOLDS:
            return self._fold(node)
        if function == terms.cases:
            test = self.simplified(node.args[0])
            for holds, value in zip((test, negated(test)), node.args[1:]):
                if self.implies(holds):
                    return self.simplified(value)
        inner = list(map(self.simplified, node.args))
        if function in terms.JOINTS:
            return (both if function == TRUE.func else either)(*inner)
        if function in terms.SIGNS:
            return self._sign(function, *inner)
        if function == terms.cases:
            return inner[1] if inner[1] == inner[2] else function(*inner)
        if not terms.is_call(node):
            return self._divided(expanded(function(*inner)))
        value = None if function == inverse else _computed(function, inner)
        rewrite = function if function in terms.PRIMES else getattr(self, f"_{function.name}")
        return rewrite(*inner) if value is None else value

    def _divided(self, term: Node) -> Node:
        """The term with x·inverse(x) cancelled, where x is not 0."""
        if not any(call.func == inverse for call in calls(term, False)):
            return term
        for low, high in permutations((x for x in calls(term) if x.func == terms.power), 2):
            (base, exponent), gap = low.args, high.args[1] - low.args[1]
            is_near = high.args[0] == base and gap in range(1, MAX_WRITTEN_OUT)
            if is_near and self.implies(not_negative(exponent)):  # so that q^m/q^(m − 1) cancels
                return self.simplified(term.xreplace({high: base**gap * low}))
        for call in calls(term, False):
            if call.func == inverse:
                share = sympy.Add(*(x / call for x in summands(term) if call in x.as_powers_dict()))
                quotient = terms.exact_quotient(share, call.args[0])
                if quotient is not None and self.implies(not_zero(call.args[0])):
                    return self._divided(expanded(term - share * call + quotient))
        return term

    def _sign(self, sign: Node, term: Node) -> Node:
        """A test without its positive denominators and factors, and as tight as integers allow."""
        for call in calls(term, False):
            if call.func == inverse and self.oracle and self.implies(positive(call.args[0])):
                below = sympy.Dummy()
                outer = {x: x for x in calls(term, False)} | {call: 1 / below}
                return self._sign(sign, terms.cleared(term.xreplace(outer), {below: call.args[0]}))
        for base, exponent in terms.common_powers(term) if term.is_Add and self.oracle else ():
            if self.implies(positive(base)):
                term = sympy.Add(*(x / base**exponent for x in summands(term)))
        if term.is_Rational:
            holds = (term >= 0, term > 0, term == 0, term != 0)[terms.SIGNS.index(sign)]
            return TRUE if holds else FALSE
        term = term.primitive()[1]
        if sign in (zero, not_zero):
            return sign(-term if term.could_extract_minus_sign() else term)
        if calls(term) or not is_whole(term):
            return sign(term)
        number, rest = (term - int(sign == positive)).as_coeff_Add()
        content, rest = rest.primitive()
        return not_negative(rest + number // content)

    def _inverse(self, x: Node) -> Node:
        if x.is_Rational:
            return 1 / x if x else _ZERO
        if x.func == inverse:
            return x.args[0]
        number, x = x.primitive()
        if number.is_negative or x.could_extract_minus_sign():
            number, x = -number, -x
        factors = dict(terms.common_powers(x))
        shared = sympy.Mul(*(base**exponent for base, exponent in factors.items()))
        rest = sympy.Add(*(each / shared for each in summands(x)))
        apart = (inverse(base) ** exponent for base, exponent in factors.items())
        return sympy.Mul(1 / number, *apart, 1 / rest if rest.is_Rational else inverse(rest))

    def _binomial(self, n: Node, k: Node) -> Node:
        """Of C(n, k) and C(n, n − k), the shorter is kept, so that equal terms look alike."""
        k, rest = sorted([k, n - k], key=lambda x: (len(summands(x)), x.sort_key()))
        if self.implies(either(positive(-k), positive(-rest))):
            return _ZERO
        if k in (0, 1) and self.implies(not_negative(n)):
            return n if k else _ONE
        return terms.binomial(n, k)

    def _factorial(self, n: Node) -> Node:
        return terms.factorial(n)

    def _power(self, base: Node, exponent: Node) -> Node:
        if exponent.is_Integer and 0 <= exponent <= MAX_WRITTEN_OUT and not base.is_Rational:
            return self._divided(expanded(base**exponent))
        if base == 1 and self.implies(not_negative(exponent)):
            return _ONE
        return terms.power(base, exponent)

    def _floor(self, x: Node) -> Node:
        whole = sympy.Add(*filter(is_whole, summands(x)))
        return whole + (terms.floor(x - whole) if x != whole else 0)

    def _mod(self, a: Node, b: Node) -> Node:
        if _divides(b, a):
            return _ZERO
        rest = sympy.Add(*(x for x in summands(a) if not _divides(b, x)))
        return terms.mod(a, b) if rest == a else self.simplified(terms.mod(rest, b))

    def _gcd(self, *values: Node) -> Node:
        flat = {x for each in values for x in terms.members(each, terms.gcd)}
        values = tuple(sorted(flat, key=sympy.default_sort_key))
        for x in values:
            if all(_divides(x, other) for other in values) and self.implies(not_negative(x)):
                return x
        return terms.gcd(*values) if values[1:] else terms.gcd(*values, *values)

    def _lcm(self, *values: Node) -> Node:
        for x, other in (values, values[::-1]):
            if _divides(other, x) and self.implies(not_negative(x)):
                return x
        return terms.lcm(*sorted(values, key=sympy.default_sort_key))

    def _fold(self, node: Node) -> Node:
        """A short fold is written out. Any other runs from 0, and its index is renamed."""
        fold, (first, last) = node.func, map(self.simplified, node.args[2:])
        inside, body, index = self._inside(fold(*node.args[:2], first, last))
        length, body = last - first + 1, inside.simplified(body)

        def closed(term: Node) -> Node:
            name = sympy.Symbol(terms.BOUND * (4 + _height(term)))
            return fold(term.xreplace({index: name}), name, first, last)

        if fold == terms.least:
            return first if length == 1 else closed(body)
        if length.is_Integer and length <= MAX_WRITTEN_OUT:
            each = [body.xreplace({index: first + i}) for i in range(length)]
            if fold == terms.lcm_over:
                return self.simplified(reduce(terms.lcm, each, _ONE))
            return self.simplified((sympy.Add if fold == terms.total else sympy.Mul)(*each))
        if first != 0:
            return self._fold(fold(body.xreplace({index: index + first}), index, 0, length - 1))
        if fold == terms.total:
            pieces = (x.as_independent(index, as_Add=False) for x in summands(body) if x != 0)
            return sympy.Add(*(factor * closed(term) for factor, term in pieces))
        if self.simplified(body.xreplace({index: _ZERO})) == 1:
            return _ONE if body == 1 else self._fold(fold(body, index, 1, last))
        return closed(body)


@lru_cache(maxsize=20_000)
def plainly(node: Node, depth: int = 0) -> Node:
    """A term or a test simplified with no facts, so that it keeps its value at every point."""
    return Known((), None, depth).simplified(node)
