"""The one reader of expressions: parameters, conditions, claims and scheme files.

Text is cut into known tokens, parsed by `ast`, and turned into closures over an algebra, one for
each kind of node on a whitelist. It is never compiled or run.
"""

from __future__ import annotations

import ast
import operator
import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial, reduce
from typing import TypeAlias

from ...base.errors import InputError, TooLarge, quote, unknown
from ...base.notation import Math, letter, spelled, symbol
from ..algebra.exact import SMALL
from ..algebra.interface import Algebra, Value
from .handwriting import SPELLING_HINT, Handwriting
from .tokens import KEYWORDS as KEYWORDS, LongName, Token, tokens_of, two_readings
from .typesetting import Typesetter

MAX_LENGTH = 2000
MAX_DEPTH = 100
MAX_NODES = 20_000

Scope: TypeAlias = dict[str, Value]
Run: TypeAlias = Callable[[Algebra, Scope], Value]
Function: TypeAlias = tuple[int, Callable[..., Value]]
"""The number of arguments (0 for two or more), and the value given the algebra and them."""

_ARITHMETIC: dict[type, Callable[[Value, Value], Value]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
}
_OPERATORS: dict[type, Callable[..., Value]] = {
    ast.Div: lambda A, a, b: A.div(a, b),
    ast.FloorDiv: lambda A, a, b: A.floor(A.div(a, b)),
    ast.Mod: lambda A, a, b: A.mod(a, b),
    ast.Pow: lambda A, a, b: A.power(a, b),
    ast.BitOr: lambda A, a, b: A.divides(a, b),
    ast.Eq: lambda A, a, b: A.eq(a, b),
    ast.NotEq: lambda A, a, b: A.negation(A.eq(a, b)),
}
_ORDERS: dict[type, Callable[[Value, Value], Value]] = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}


def _entropy(A: Algebra, p: Value) -> Value:
    return -p * A.log(p, 2) - (1 - p) * A.log(1 - p, 2)


_FUNCTIONS: dict[str, Function] = {
    "binomial": (2, lambda A, n, k: A.binomial(n, k)),
    "factorial": (1, lambda A, n: A.factorial(n)),
    "gcd": (0, lambda A, *xs: reduce(A.gcd, xs)),
    "lcm": (0, lambda A, *xs: reduce(A.lcm, xs)),
    "min": (0, lambda A, *xs: reduce(A.min, xs)),
    "max": (0, lambda A, *xs: reduce(A.max, xs)),
    "mod": (2, _OPERATORS[ast.Mod]),
    "floor": (1, lambda A, x: A.floor(x)),
    "ceil": (1, lambda A, x: -A.floor(-x)),
    "sqrt": (1, lambda A, x: A.power(x, Fraction(1, 2))),
    "log": (1, lambda A, x: A.log(x)),
    "log2": (1, lambda A, x: A.log(x, 2)),
    "log10": (1, lambda A, x: A.log(x, 10)),
    "entropy": (1, _entropy),
}
_FOLDS = ("sum", "product", "lcm_over")
_SYNONYMS = {"c": "binomial", "comb": "binomial", "ceiling": "ceil", "ln": "log", "h": "entropy"}


class Expression:
    """Text read as a number, or with ``truth`` as a condition. ``run(A, scope)`` evaluates it.

    ``resolve`` maps a name as typed to a key of the scope, or to an `Expression` that it stands
    for (a named part), and raises for an unknown one. ``long_name`` finds names that are more than
    a word, and ``functions`` adds to those that every expression has. With ``handwritten``,
    the notation of papers is read too.
    """

    def __init__(
        self,
        text: str,
        resolve: Callable[[str], str | Expression],
        *,
        truth: bool = False,
        long_name: LongName | None = None,
        functions: Mapping[str, Function] | None = None,
        handwritten: bool = False,
    ) -> None:
        self.text = text.strip()
        self.label = ""
        """The name under which this is a part of other expressions."""
        self.names: set[str] = set()
        self.warnings: list[str] = []
        """A sentence for each piece of this text, or of its parts, that has two readings."""
        self.nodes = self.depth = 0
        self._resolve = resolve
        self._words: list[str] = []
        self._bound: list[str] = []
        """The indices of the sums around the node that is being read."""
        self._indices: set[str] = set()
        self._keys: dict[Run, str] = {}
        """The closures that only look up a name. A sweep is faster if their callers do that."""
        self._functions = {**_FUNCTIONS, **functions} if functions else _FUNCTIONS
        self._handwritten = handwritten
        self._tree = self._parse(long_name)
        self.run = self._read(self._tree, 1, truth)

    def __str__(self) -> str:
        return self.text

    @property
    def is_one_piece(self) -> bool:
        """Whether it needs no brackets beside a sign: it is a name, a number or a call."""
        return isinstance(self._tree, ast.Name | ast.Constant | ast.Call)

    def _error(self, cause: str) -> InputError:
        return InputError(f"Cannot read {quote(self.text)}: {cause}.")

    def _misspelled(self, cause: str) -> InputError:
        error = self._error(cause)
        return InputError(f"{error} {SPELLING_HINT}") if self._handwritten else error

    def _is_function(self, word: str) -> bool:
        return _function_name(word) in (*self._functions, *_FOLDS, "cases")

    def _is_value(self, word: str) -> bool:
        try:
            self._resolve(spelled(word))
        except InputError:
            return False
        return True

    def _plain(self, tokens: list[Token]) -> list[Token]:
        try:
            read = Handwriting(tokens, self._is_value, self._is_function)
        except RecursionError:
            raise self._too_deep() from None
        except InputError as error:
            raise self._error(str(error).removesuffix(".")) from None
        self.warnings += read.warnings
        return read.tokens

    def _parse(self, long_name: LongName | None) -> ast.expr:
        if len(self.text) > MAX_LENGTH:
            raise TooLarge(f"An expression may have at most {MAX_LENGTH:,} characters.")
        tokens = list(tokens_of(self.text, long_name))
        if self._handwritten:
            tokens = self._plain(tokens)
        words, depth = [], 0
        for token in tokens:
            words.append(self._for_python(token))
            depth += {"(": 1, ")": -1}.get(token.text, 0)
            if depth > MAX_DEPTH:
                raise self._too_deep()
        if depth or not words:
            raise self._error("its brackets do not match" if depth else "it is empty")
        source = " ".join(words)
        try:
            if re.search(r"(?<![_\d])\d+ \(|\) \(|\( \)", source):
                raise SyntaxError
            tree = ast.parse(source, mode="eval").body
        except (RecursionError, MemoryError):
            raise self._too_deep() from None
        except SyntaxError:
            raise self._misspelled("an operator or a value is missing") from None
        self.warnings += two_readings(tokens, words, tree)
        return tree

    def _for_python(self, token: Token) -> str:
        """What the parser is given for a token: a number is exact, and a name is numbered."""
        if token.kind == "other":
            raise self._misspelled(f"{quote(token.text)} has no meaning here")
        if token.kind == "number":
            mantissa, _, power = token.text.lower().partition("e")
            value = Fraction(mantissa)
            if power:
                return f"({value}*10**{int(power)})"
            return f"({value})" if value.denominator > 1 else str(value)
        if token.kind in ("name", "long") and token.text not in KEYWORDS:
            self._words.append(spelled(token.text) if token.kind == "name" else token.text)
            return f"_{len(self._words) - 1}"
        return {"": "*", "^": "**", "=": "=="}.get(token.text, token.text)

    def _too_deep(self) -> TooLarge:
        return TooLarge(f"An expression may be nested at most {MAX_DEPTH} deep.")

    def _count(self, nodes: int, depth: int) -> None:
        self.nodes += nodes
        self.depth = max(self.depth, depth)
        if depth > MAX_DEPTH:
            raise self._too_deep()
        if self.nodes > MAX_NODES:
            raise TooLarge(f"An expression with its parts may have at most {MAX_NODES:,} terms.")

    def _word(self, node: ast.Name) -> str:
        return self._words[int(node.id[1:])]

    def _read(self, node: ast.expr, depth: int, truth: bool = False) -> Run:
        self._count(1, depth)
        read = partial(self._read, depth=depth + 1)
        is_truth = isinstance(node, ast.Compare | ast.BoolOp) or isinstance(
            getattr(node, "op", None), ast.Not | ast.BitOr
        )
        if is_truth != truth:
            wanted = "a comparison" if truth else "a number"
            raise self._error(f"{wanted} is needed in place of {quote(self.pretty(node))}")
        match node:
            case ast.Constant(value=int(number)):
                return lambda A, scope: number
            case ast.Name():
                return self._name(self._word(node), depth)
            case ast.BinOp(left, op, right) if type(op) in _ARITHMETIC:
                operands = read(left), read(right)
                first, second = map(self._keys.get, operands)
                if first and second:
                    return _arithmetic_of_names(_ARITHMETIC[type(op)], first, second)
                return _arithmetic(_ARITHMETIC[type(op)], *operands)
            case ast.Compare(left, [order], [right]) if type(order) in _ORDERS:
                return self._order(_ORDERS[type(order)], read(left), read(right))
            case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]) if (
                type(op) in _OPERATORS
            ):
                return _apply(_OPERATORS[type(op)], [read(left), read(right)])
            case ast.Compare(left, ops, [*others]) if len(ops) > 1:
                links = zip([left, *others], ops, others)
                chain: list[ast.expr] = [ast.Compare(a, [op], [b]) for a, op, b in links]
                return read(ast.BoolOp(ast.And(), chain), truth=True)
            case ast.BoolOp(joint, values):
                tests = [read(value, truth=True) for value in values]
                if isinstance(joint, ast.And):
                    return lambda A, scope: A.all(test(A, scope) for test in tests)
                return lambda A, scope: A.any(test(A, scope) for test in tests)
            case ast.UnaryOp(ast.Not(), operand):
                return _apply(lambda A, x: A.negation(x), [read(operand, truth=True)])
            case ast.UnaryOp(sign, operand):
                signed = operator.sub if isinstance(sign, ast.USub) else operator.add
                return _arithmetic(signed, lambda A, scope: 0, read(operand))
            case ast.IfExp(test, value, otherwise):
                return self._cases([test, value, otherwise], depth)
            case ast.Call(ast.Name() as function, arguments, []):
                return self._call(self._word(function), arguments, depth)
        raise self._error(f"{quote(self.pretty(node))} has no meaning here")

    def _order(self, op: Callable[[Value, Value], Value], left: Run, right: Run) -> Run:
        first, second = self._keys.get(left), self._keys.get(right)
        if second:
            return lambda A, scope: op(left(A, scope), scope[second])
        if first:
            return lambda A, scope: op(scope[first], right(A, scope))
        return lambda A, scope: op(left(A, scope), right(A, scope))

    def _name(self, word: str, depth: int) -> Run:
        meaning = word if word in self._bound else self._resolve(word)
        if isinstance(meaning, str):
            if word not in self._bound:
                self.names.add(meaning)

            def lookup(A: Algebra, scope: Scope) -> Value:
                return scope[meaning]

            self._keys[lookup] = meaning
            return lookup
        self.names |= meaning.names
        self.warnings += [text for text in meaning.warnings if text not in self.warnings]
        self._count(meaning.nodes, depth + meaning.depth)

        def part(A: Algebra, scope: Scope) -> Value:
            if not meaning.label:
                return meaning.run(A, scope)
            if meaning.label not in scope:
                scope[meaning.label] = A.part(meaning.label, meaning.run(A, scope))
            return scope[meaning.label]

        return part

    def _call(self, word: str, arguments: list[ast.expr], depth: int) -> Run:
        name = _function_name(word)
        if name == "cases":
            return self._cases(arguments, depth)
        if name in _FOLDS:
            return self._fold(name, arguments, depth)
        if name not in self._functions:
            error = unknown("function", word, [*self._functions, *_FOLDS, "cases"])
            raise InputError(f"{error} {SPELLING_HINT}") if self._handwritten else error
        count, function = self._functions[name]
        enough = len(arguments) == count if count else len(arguments) >= 2
        if not enough:
            wanted = ("two or more arguments", "one argument", "two arguments")[count]
            raise self._error(f"{name} takes {wanted}")
        return _apply(function, [self._read(argument, depth + 1) for argument in arguments])

    def _cases(self, arguments: list[ast.expr], depth: int) -> Run:
        if len(arguments) < 3 or len(arguments) % 2 == 0:
            raise self._error("write cases(condition, value, …, value otherwise)")
        branches = [
            (self._read(test, depth + 1, True), self._read(value, depth + 1))
            for test, value in zip(arguments[:-1:2], arguments[1::2])
        ]
        branches.append((lambda A, scope: True, self._read(arguments[-1], depth + 1)))

        def cases(A: Algebra, scope: Scope) -> Value:
            reached = []
            for test, value in branches:
                holds = test(A, scope)
                reached.append(("", holds, partial(value, A, scope)))
                if holds is True:
                    break
            return A.cases(*reached)

        return cases

    def _fold(self, name: str, arguments: list[ast.expr], depth: int) -> Run:
        if len(arguments) != 4 or not isinstance(arguments[1], ast.Name):
            raise self._error(f"write {name}(term, i, first, last)")
        index = self._word(arguments[1])
        try:
            self._resolve(index)
        except InputError:
            pass
        else:
            raise self._error(f"the index {index} of {name} already names something else")
        first, last = (self._read(end, depth + 1) for end in arguments[2:])
        self._bound.append(index)
        self._indices.add(index)
        before = self.nodes
        body = self._read(arguments[0], depth + 2)
        cost = self.nodes - before
        self._bound.pop()

        def fold(A: Algebra, scope: Scope) -> Value:
            def term(i: Value) -> Value:
                A.spend(cost)
                scope[index] = i
                return A.arithmetic(operator.add, 0, body(A, scope))  # charged by its size

            outer = scope.get(index, 0)  # that of a sum around this one, with the same index
            value: Value = getattr(A, name)(term, first(A, scope), last(A, scope))
            scope[index] = outer
            return value

        return fold

    def pretty(self, node: ast.expr | None = None, names: Callable[[str], str] = letter) -> str:
        """The expression as the paper would write it: ``Λ ≥ 2r + t``."""
        try:
            text = ast.unparse(node or self._tree)
        except RecursionError:
            raise self._too_deep() from None
        text = re.sub(r"(?<!\*\* )(?<!\*\* -)(?<![/%] )\b(\d+) \* (?=[_(])", r"\1", text)
        signs = {" ** ": "^", " * ": "·", " / ": "/", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
        for old, new in (signs | {"-": "−"}).items():
            text = text.replace(old, new)

        def restored(match: re.Match[str]) -> str:
            word, called = self._words[int(match[1])], match[2]
            if called:
                return "C(" if word == "binomial" else f"{word}("
            return letter(word) if word in self._indices else names(word)

        return re.sub(r"_(\d+)(\(?)", restored, text)

    def math(self, names: Callable[[str], Math] = symbol) -> Math:
        """The expression typeset in the order that it was typed; ``names`` typesets each name."""

        def latex(node: ast.Name) -> str:
            word = self._word(node)
            return (symbol(word) if word in self._indices else names(word)).latex

        typesetter = Typesetter(latex, lambda node: _function_name(self._word(node)))
        return Math(self.pretty(names=lambda word: names(word).text), typesetter.write(self._tree))

    def witnesses(self) -> list[tuple[str, Run]]:
        """What to show when a condition fails: the sides of a comparison, or else its names."""
        match self._tree:
            case ast.Compare(left, _, others):
                sides = [left, *others]
            case ast.BinOp(left, _, right):
                sides = [left, right]
            case _:
                return [(letter(name), self._name(name, 1)) for name in sorted(self.names)]
        counted = self.nodes
        self.nodes = 0
        shown = [side for side in sides if not isinstance(side, ast.Constant)]
        found = [(self.pretty(side), self._read(side, 1)) for side in shown]
        self.nodes = counted
        return found


def _function_name(word: str) -> str:
    return _SYNONYMS.get(word.lower(), word.lower())


def _arithmetic(op: Callable[[Value, Value], Value], left: Run, right: Run) -> Run:
    def run(A: Algebra, scope: Scope, low: int = -SMALL, high: int = SMALL) -> Value:
        a, b = left(A, scope), right(A, scope)
        if type(a) is int and type(b) is int and low < a < high and low < b < high:
            return op(a, b)
        return A.arithmetic(op, a, b)

    return run


def _arithmetic_of_names(op: Callable[[Value, Value], Value], first: str, second: str) -> Run:
    def run(A: Algebra, scope: Scope) -> Value:
        a, b = scope[first], scope[second]
        if type(a) is int and type(b) is int and 0 <= a < SMALL and 0 <= b < SMALL:
            return op(a, b)
        return A.arithmetic(op, a, b)

    return run


def _apply(function: Callable[..., Value], arguments: list[Run]) -> Run:
    if len(arguments) == 2:
        left, right = arguments
        return lambda A, scope: function(A, left(A, scope), right(A, scope))
    return lambda A, scope: function(A, *[argument(A, scope) for argument in arguments])


def resolver_for(meanings: Mapping[str, object]) -> Callable[[str], str | Expression]:
    """A resolver for these names: each is a part where it maps to one, and else a scope key."""

    def resolve(name: str) -> str | Expression:
        if name not in meanings:
            raise unknown("name", name, meanings)
        meaning = meanings[name]
        return meaning if isinstance(meaning, Expression) else name

    return resolve
