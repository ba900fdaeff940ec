"""The one reader of expressions: parameters, conditions, claims and scheme files.

Each node of the parsed text becomes a closure over an algebra. Only the kinds of node that are
listed here have one, so nothing that a user writes is ever compiled or run.
"""

import ast
import operator
import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TypeAlias

from ...base.errors import InputError, TooLarge, quote, unknown
from ...base.notation import PRIMES, Math, letter, spelled, symbol
from ..algebra.interface import Algebra, Operator, Value
from ..parameters import MEMORY, MEMORY_NAMES, other_meaning
from . import operations
from .handwriting import SPELLING_HINT
from .operations import ARITHMETIC, CONSTANTS, FUNCTIONS, OPERATORS, ORDERS, Closure, Scope as Scope
from .parsing import MAX_DEPTH, Syntax, too_deep
from .tokens import LongName, tokens_of
from .typesetting import without_gap

MAX_LENGTH = 2000
MAX_NODES = 20_000

Resolver: TypeAlias = Callable[[str], "str | Expression"]
"""From a name as typed to its key in a scope, or to the `Expression` that it stands for. It raises
`InputError` for a name that it does not know."""

_SHARE = re.compile(r"(K?M)\s*/\s*N(?![\w.(])")
"""M/N or KM/N, which is read as one name."""
_TIGHT_SHARE = re.compile(rf"(/|\^|\*\*)\s*{_SHARE.pattern}|{_SHARE.pattern}\s*(\^|\*\*)")
"""The same where that matters, as in ``1/M/N`` or ``M/N^2``."""
_SYMBOLS = {
    MEMORY: Math("(M/N)", r"\frac{M}{N}"),
    "KM/N": Math("(KM/N)", r"\frac{KM}{N}"),
    "threshold": Math("threshold", r"\mathrm{threshold}"),
}


def _looking_up(key: str) -> Closure:
    return lambda A, scope: scope[key]


class Expression:
    """Text read as a number, or with ``truth`` as a condition. ``run(A, scope)`` evaluates it.

    ``long_name`` finds names that are more than one word, such as ``ywcc.F``. ``name`` is the word
    by which other expressions use this one. With ``is_part``, they keep its value in their scope
    under that name, so that it is computed once, and a printed formula defines it apart.
    """

    def __init__(
        self,
        text: str,
        resolve: Resolver,
        *,
        truth: bool = False,
        long_name: LongName | None = None,
        name: str = "",
        is_part: bool = False,
    ) -> None:
        self.text, self.name, self.is_part = text.strip(), name, is_part
        if len(self.text) > MAX_LENGTH:
            raise TooLarge(f"An expression may have at most {MAX_LENGTH:,} characters.")
        self.names: set[str] = set()
        """The keys of the scope that it uses."""
        self.constants: set[str] = set()
        """Those of e and pi that it uses."""
        self.nodes = self.depth = 0
        self._resolve, self._long_name = resolve, long_name
        self._meant: dict[str, str] = {}
        """Our spelling of each name that was typed."""
        self._bound: list[str] = []
        """The indices of the sums around the node that is being read."""
        self._keys: dict[Closure, str] = {}
        """The closures that only look up a name. A sweep is faster if their callers do that."""
        tokens = list(tokens_of(self.text, self._name_end))
        self._syntax = Syntax(self.text, tokens, self._is_value, self._is_own)
        self.warnings = self._syntax.warnings
        """A sentence for each piece of this text, or of its parts, that has two readings."""
        self.run = self._read(self._syntax.tree, 1, truth)
        self.warnings += [note for pair in self._meant.items() for note in other_meaning(*pair)]
        for word in self._syntax.factors:
            if (meant := self._meant.get(word, word)) != word:
                self.warnings.append(f"{word}(…) is read as {letter(meant)} times the bracket.")
        if {MEMORY, "KM/N"} & self.words and _TIGHT_SHARE.search(self.text):
            shown = quote(self.text)
            self.warnings.append(f"In {shown}, M/N is read as one value, as if in brackets.")

    def __str__(self) -> str:
        return self.text

    @property
    def words(self) -> set[str]:
        """The names that stand in the text itself, in our spelling."""
        return set(self._meant.values())

    @property
    def is_one_piece(self) -> bool:
        """Whether it needs no brackets beside a sign: it is a name, a number or a call."""
        return isinstance(self._syntax.tree, ast.Name | ast.Constant | ast.Call)

    def _name_end(self, text: str, start: int) -> int:
        end = self._long_name(text, start) if self._long_name else 0
        share = None if end else _SHARE.match(text, start)
        # Where a scheme has both an M and an N of its own, M/N is their quotient.
        if share and not (self._is_own("N") and (self._is_own("M") or self._is_own(share[1]))):
            return share.end()
        return end

    def _is_own(self, word: str) -> bool:
        """Whether a name has a value, and in this very letter case."""
        meaning = self._meaning(word) if self._is_value(word) else None
        return word == (meaning.name if isinstance(meaning, Expression) else meaning)

    def _meaning(self, word: str) -> "str | Expression | None":
        """What a name stands for, or None for e and pi. The resolver's own names come first."""
        try:
            return self._resolve("".join(word.split()) if _SHARE.fullmatch(word) else word)
        except InputError:
            if word.lower() in CONSTANTS:
                return None
            if word.lower() in MEMORY_NAMES:
                return self._resolve(MEMORY)
            raise

    def _is_value(self, word: str) -> bool:
        try:
            self._meaning(spelled(word))
        except InputError:
            return False
        return True

    def _count(self, nodes: int, depth: int) -> None:
        self.nodes += nodes
        self.depth = max(self.depth, depth)
        if depth > MAX_DEPTH:
            raise too_deep()
        if self.nodes > MAX_NODES:
            raise TooLarge(f"An expression with its parts may have at most {MAX_NODES:,} terms.")

    def _read(self, node: ast.expr, depth: int, truth: bool = False) -> Closure:
        self._count(1, depth)
        read = partial(self._read, depth=depth + 1)
        is_test = isinstance(getattr(node, "op", None), ast.Not | ast.BitOr)
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
            is_test = operations.function_name(self._syntax.word(node.func)) in PRIMES
        is_truth = is_test or isinstance(node, ast.Compare | ast.BoolOp)
        if is_truth != truth:
            wanted = "a comparison" if truth else "a number"
            raise self._syntax.error(f"{wanted} is needed in place of {quote(self.pretty(node))}")
        match node:
            case ast.Constant(value=int(number)):
                return lambda A, scope: number
            case ast.Name():
                return self._name(self._syntax.word(node), depth)
            case ast.BinOp(left, op, right) if type(op) in ARITHMETIC:
                operands = read(left), read(right)
                first, second = map(self._keys.get, operands)
                if first and second:
                    return operations.arithmetic_of_names(ARITHMETIC[type(op)], first, second)
                return operations.arithmetic(ARITHMETIC[type(op)], *operands)
            case ast.Compare(left, [order], [right]) if type(order) in ORDERS:
                return self._order(ORDERS[type(order)], read(left), read(right))
            case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]) if (
                type(op) in OPERATORS
            ):
                return operations.apply(OPERATORS[type(op)], [read(left), read(right)])
            case ast.Compare(left, [op], [ast.Set(options) | ast.List(options)]):
                member = (
                    operations.among if type(op) in (ast.In, ast.NotIn) else operations.congruent
                )
                inside = operations.apply(member, [read(x) for x in (left, *without_gap(options))])
                if isinstance(op, ast.In | ast.Is):
                    return inside
                return lambda A, scope: A.negation(inside(A, scope))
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
                return operations.apply(lambda A, x: A.negation(x), [read(operand, truth=True)])
            case ast.UnaryOp(sign, operand):
                signed = operator.sub if isinstance(sign, ast.USub) else operator.add
                return operations.arithmetic(signed, lambda A, scope: 0, read(operand))
            case ast.IfExp(test, value, otherwise):
                return self._cases([test, value, otherwise], depth)
            case ast.Call(ast.Name() as function, arguments, []):
                return self._call(self._syntax.word(function), arguments, depth)
        raise self._syntax.error(f"{quote(self.pretty(node))} has no meaning here")

    def _order(self, op: Operator, left: Closure, right: Closure) -> Closure:
        first, second = self._keys.get(left), self._keys.get(right)
        if second:
            return lambda A, scope: op(left(A, scope), scope[second])
        if first:
            return lambda A, scope: op(scope[first], right(A, scope))
        return lambda A, scope: op(left(A, scope), right(A, scope))

    def _name(self, word: str, depth: int) -> Closure:
        meaning = word if word in self._bound else self._meaning(word)
        if meaning is None:
            self._meant[word] = word.lower()
            self.constants.add(word.lower())
            return CONSTANTS[word.lower()]
        if isinstance(meaning, str):
            self._meant[word] = meaning
            if word not in self._bound:
                self.names.add(meaning)
            lookup = _looking_up(meaning)
            self._keys[lookup] = meaning
            return lookup
        self._meant[word] = meaning.name
        self.names |= meaning.names
        self.warnings += [text for text in meaning.warnings if text not in self.warnings]
        self._count(meaning.nodes, depth + meaning.depth)

        def part(A: Algebra, scope: Scope) -> Value:
            if meaning.name not in scope:
                scope[meaning.name] = A.part(meaning.name, meaning.run(A, scope))
            return scope[meaning.name]

        return part if meaning.is_part else meaning.run

    def _call(self, word: str, arguments: list[ast.expr], depth: int) -> Closure:
        name = operations.function_name(word)
        if name == "cases":
            return self._cases(arguments, depth)
        if name in operations.FOLDS:
            return self._fold(name, arguments, depth)
        if name not in FUNCTIONS:
            problem = unknown("function", word, operations.FUNCTION_NAMES)
            raise InputError(f"{problem} {SPELLING_HINT}")
        count, function = FUNCTIONS[name]
        enough = len(arguments) == count if count else len(arguments) >= 2
        if not enough:
            wanted = ("two or more arguments", "one argument", "two arguments", "three arguments")[
                count
            ]
            raise self._syntax.error(f"{name} takes {wanted}")
        return operations.apply(function, [self._read(each, depth + 1) for each in arguments])

    def _cases(self, arguments: list[ast.expr], depth: int) -> Closure:
        if len(arguments) < 3 or len(arguments) % 2 == 0:
            raise self._syntax.error("write cases(condition, value, …, value otherwise)")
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

    def _fold(self, name: str, arguments: list[ast.expr], depth: int) -> Closure:
        if len(arguments) != 4 or not isinstance(arguments[1], ast.Name):
            raise self._syntax.error(f"write {name}(term, i, first, last)")
        index = self._syntax.word(arguments[1])
        try:
            self._resolve(index)
        except InputError:
            pass
        else:
            raise self._syntax.error(f"the index {index} of {name} already names something else")
        first, last = (self._read(end, depth + 1) for end in arguments[2:])
        self._bound.append(index)
        before = self.nodes
        body = self._read(arguments[0], depth + 2)
        cost = self.nodes - before
        self._bound.pop()

        def fold(A: Algebra, scope: Scope) -> Value:
            def term(i: Value) -> Value:
                A.spend(cost)
                scope[index] = i
                return A.arithmetic(operator.add, 0, body(A, scope))  # charges for a large term

            outer = scope.get(index, 0)  # an enclosing sum may use the same index
            value: Value = getattr(A, name)(term, first(A, scope), last(A, scope))
            scope[index] = outer
            return value

        return fold

    def _symbol(self, word: str) -> Math:
        name = self._meant.get(word, word)
        return _SYMBOLS.get(name) or symbol(name)

    def pretty(self, node: ast.expr | None = None) -> str:
        """The expression, or one node of it, as the paper would write it: ``Λ ≥ 2r + t``."""
        return self._syntax.pretty(node or self._syntax.tree, self._symbol)

    def math(self, long_names: Mapping[str, Math] | None = None) -> Math:
        """The expression typeset in the order that it was typed, given its typeset long names."""

        def symbols(word: str) -> Math:
            return (long_names or {}).get(word) or self._symbol(word)

        return Math(self._syntax.pretty(self._syntax.tree, symbols), self._syntax.latex(symbols))

    def equated(self) -> list[Closure]:
        """The two sides, if this is one equation, and otherwise nothing."""
        match self._syntax.tree:
            case ast.Compare(left, [ast.Eq()], [right]):
                return [self._read(left, 1), self._read(right, 1)]
        return []

    def solved_for(self, name: str) -> "Expression | None":
        """The other side, if this is an equation with just that name on one side."""
        match self._syntax.tree:
            case ast.Compare(left, [ast.Eq()], [right]):
                for one, other in ((left, right), (right, left)):
                    if isinstance(one, ast.Name) and self._syntax.word(one) == name:
                        return Expression(self._syntax.plain(other), self._resolve)
        return None

    def witnesses(self) -> list[tuple[str, Closure]]:
        """What to show when a condition fails: the sides of a comparison, or else its names."""
        match self._syntax.tree:
            case ast.Compare(left, [ast.In() | ast.NotIn()]):
                sides = [left]
            case ast.Compare(left, _, others) if all(
                type(x) not in (ast.Set, ast.List) for x in others
            ):
                sides = [left, *others]
            case ast.Call(_, arguments):
                sides = arguments
            case ast.BinOp(left, _, right):
                sides = [left, right]
            case _:
                return [(letter(name), _looking_up(name)) for name in sorted(self.names)]
        counted, self.nodes = self.nodes, 0
        numbers = (side.operand if isinstance(side, ast.UnaryOp) else side for side in sides)
        shown = [side for side, x in zip(sides, numbers) if not isinstance(x, ast.Constant)]
        found = [(self.pretty(side), self._read(side, 1)) for side in shown]
        self.nodes = counted
        return found


def resolver_for(meanings: Mapping[str, object]) -> Resolver:
    """A resolver for these names. One that maps to an `Expression` stands for it."""

    def resolve(name: str) -> str | Expression:
        if name not in meanings:
            raise unknown("name", name, meanings)
        meaning = meanings[name]
        return meaning if isinstance(meaning, Expression) else name

    return resolve


class Computed(Expression):
    """A word whose value comes from a Python function of the scope, and not from a text."""

    def __init__(self, name: str, names: Iterable[str], run: Callable[..., Value]) -> None:
        self.text, self.name, self.is_part = name, name, False
        self.names, self.run, self.warnings = set(names), run, []
        self.nodes = self.depth = 1
