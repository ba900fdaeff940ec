"""A scheme's formulas, in the parameters that are left open."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from math import comb, prod
from typing import NamedTuple

import sympy

from ..base import display
from ..base.errors import NotApplicable, TooLarge, errors_at
from ..base.notation import assignments, letter
from . import registry
from .algebra import printing
from .algebra.facts import is_manageable
from .algebra.functions import minimum, native
from .algebra.interface import USERS_SHARE, is_symbolic
from .algebra.lambdifying import exactly
from .algebra.quotients import cancelled
from .algebra.symbolic import Symbolic
from .frames import ON_A_NETWORK
from .inputs.points import Points
from .inputs.reading import Purpose, Reading, read
from .instances import Instance, set_up
from .language.expressions import Scope
from .parameters import COUNTS, MEMORY
from .rules import with_derived
from .scheme import MEAN_GAIN, Scheme
from .system import System

COLUMNS = (*COUNTS, "L", "memory_ratio", "delivery_time")
"""The quantities that have a closed form."""
_OPEN_COUNTS = (
    "These hold for any selection, which takes q(i) of the C(Λ − t − r + b, i) items of class i. "
    "The optimal selection has no closed form: eval finds it."
)
_LONGEST_IN_REPR = 80
_MOST_SIMPLIFIED = 40
_MOST_TERMS = 200
"""sympy cannot be interrupted, so it simplifies only formulas and numbers up to the first size, and
only if multiplying them out gives no more terms than the second."""


@dataclass(frozen=True, repr=False)
class ClosedForm:
    """A scheme's formulas, as sympy expressions in plain symbols named as the parameters are.

    ``subs`` and ``sympy.lambdify`` evaluate them exactly.

    Attributes:
        scheme: the scheme's name.
        parameters: those that were given or follow from the others, each a number or an expression.
        g, K, F, Z, S: the formulas.
        memory_ratio, delivery_time: Z/F and S/F, simplified.
        conditions: what the open parameters must meet, besides being integers, with Λ, r, K, t and
            L at least 1.
        parts: definitions of the symbols that stand for large subexpressions; none from `symbolic`.
        notes: how the input was interpreted, and remarks on the formulas.
    """

    scheme: str
    parameters: dict[str, sympy.Expr]
    g: sympy.Expr
    K: sympy.Expr
    F: sympy.Expr
    Z: sympy.Expr
    S: sympy.Expr
    conditions: list[sympy.Basic]
    parts: dict[str, sympy.Expr]
    notes: tuple[str, ...] = ()
    source: str = field(default="", compare=False)
    typed: Mapping[str, str] = field(default_factory=dict, compare=False)
    """Each value as it was given, such as ``{"L": "threshold"}``."""
    written_out: dict[str, sympy.Expr] = field(default_factory=dict, compare=False)
    """The parts that are short enough to be written out in the formulas. JSON and CSV list them."""
    _stated: Callable[[], "Statement"] | None = field(default=None, compare=False)
    columns: dict[str, sympy.Expr] | None = field(default=None, compare=False)
    """Those of `COLUMNS` that were asked for, if any were. ``parts`` is then for these."""

    @property
    def quantities(self) -> dict[str, sympy.Expr]:
        return {name: getattr(self, name) for name in COUNTS}

    @property
    def memory_ratio(self) -> sympy.Expr:
        return (self.columns or {}).get("memory_ratio", self.Z / self.F)

    @property
    def delivery_time(self) -> sympy.Expr:
        return (self.columns or {}).get("delivery_time", self.S / self.F)

    @property
    def derived(self) -> list[sympy.Basic]:
        """The equations for the parameters that the scheme fixes, such as PR's L = r + 1."""
        given = {"t" if name == MEMORY else name for name in self.typed}
        rest = {name: value for name, value in self.parameters.items() if name not in given}
        return [sympy.Eq(sympy.Symbol(name), value, evaluate=False) for name, value in rest.items()]

    def __getstate__(self) -> dict[str, object]:
        return self.__dict__ | {"_stated": None}  # it holds a scheme, which may not pickle

    def __repr__(self) -> str:
        def brief(value: sympy.Expr) -> str:
            text = printing.brief(value)
            return text if len(text) <= _LONGEST_IN_REPR else text[:_LONGEST_IN_REPR] + "…"

        given, values = (assignments(each, brief) for each in (self.parameters, self.quantities))
        return f"{self.scheme}({given}): {values}"

    def _repr_latex_(self) -> str:
        stated = self._stated() if self._stated else Statement(self, [])
        return str(display.call("views.forms.in_a_notebook", stated))


class WholeCase(NamedTuple):
    """A scheme's formulas in one of its labelled cases."""

    label: str
    tests: list[sympy.Basic]
    """The case arises exactly where these hold, besides the form's conditions."""
    form: ClosedForm


class Statement(NamedTuple):
    """The formulas as a corollary would state them: with named parts, and each case whole."""

    form: ClosedForm
    cases: list[WholeCase]


def declared(A: Symbolic, reading: Reading, symbols: Mapping[str, sympy.Symbol]) -> Scope:
    """The scope of some open parameters, once the algebra knows that they are integers."""
    names = [*reading.frame.names, *reading.own]
    ranged = [name for scheme in reading.schemes for name in scheme.choices]
    for name in symbols.keys() & names:
        least = 1 if name in reading.frame.positive else 0
        # A free choice gets no least value here, since its range may begin below 0.
        A.facts.declare(symbols[name], None if name in ranged else least)
    A.parameters = {*symbols, *names}
    A.taken = {*A.parameters, *(name for scheme in reading.schemes for name in scheme.parts)}
    return {x: sympy.Function("q") if x in reading.tuples else symbols[x] for x in symbols}


def counts_of(A: Symbolic, instance: Instance) -> list[sympy.Expr]:
    """g, K, F, Z and S, with every choice given or open. The algebra keeps the conditions."""
    scheme = instance.scheme
    instance.check(A)
    scheme.check(A, scheme.rules.chosen, instance.arguments)
    g, F, Z, S = instance.values(A, scheme.values(A, **instance.arguments))
    if scheme.parts.get("g") == MEAN_GAIN:
        g = _simplified(A, sympy.sympify(g))
        A.parts.pop("g", None)
    return [sympy.sympify(value) for value in (g, instance.users(A), F, Z, S)]


class _Builder:
    """Runs a scheme on the symbolic algebra, from one reading of the parameters."""

    def __init__(
        self, name: str | Scheme, given: Mapping[str, object], columns: Sequence[str]
    ) -> None:
        scheme, given = registry.one(name, dict(given))
        self.scheme, self.given, self.columns = scheme, given, columns
        expressions = [value for value in given.values() if isinstance(value, sympy.Expr)]
        theirs = {str(symbol): symbol for each in expressions for symbol in each.free_symbols}
        purpose = Purpose(symbols=tuple(sorted(theirs)), in_own_terms=True)
        self.reading = read(given, [scheme], purpose).require()
        self.points = Points(self.reading)
        self.constants = self.points.only()
        self.rules = self.points.rules(self.constants)
        self.symbols = {name: theirs.get(name, sympy.Symbol(name)) for name in self.reading.open}

    def _scope(self, A: Symbolic) -> Scope:
        """Every parameter: a number, an expression or its own symbol."""
        scope = declared(A, self.reading, self.symbols) | self.constants
        for name, rule in self.rules.items():
            with errors_at(name):
                scope[name] = value = native(rule.run(A, scope.copy()))
                if name != MEMORY and not sympy.sympify(value).free_symbols:
                    if is_symbolic(value):
                        raise TooLarge(f"{A.text(value)} is not a whole number within the limit.")
                    self.reading.checked(name, value)
        scope = with_derived(A, self.scheme.rules.fixed, scope)
        for name in dict.fromkeys([*self.reading.frame.names, *self.reading.own]):
            if name not in self.reading.tuples and not A.granted(A.is_whole(scope[name])):
                needs = f"{self.scheme.title} needs {letter(name)} to be a whole number"
                raise NotApplicable(f"{needs}, but {letter(name)} = {A.text(scope[name])}.")
        return scope

    def _forced_choices(self, A: Symbolic, arguments: Scope) -> Scope:
        """Each open choice whose range has only one value, if some parameter is given."""
        forced: Scope = {}
        for name, ends in self.scheme.rules.ranges.items() if self.reading.texts else ():
            first, last = (native(end.run(A, arguments | forced)) for end in ends)
            used = any(name in rule.names for rule in self.rules.values())
            if name in self.symbols and not used and isinstance(first, int) and first == last:
                forced[name] = first
        return forced

    def build(self, A: Symbolic) -> ClosedForm:
        scheme, scope = self.scheme, self._scope(A)
        instance = set_up(A, scheme, scope)
        implicit, forced = list(A.facts.conditions), self._forced_choices(A, instance.arguments)
        instance = instance._replace(arguments=instance.arguments | forced)
        shown = {x: scope[x] for x in (*self.reading.frame.names, *self.reading.own)} | forced
        values = counts_of(A, instance)
        if self.reading.beside and self.symbols:
            plain = Symbolic()  # it names no part, and takes no one case
            plain.facts = A.facts
            self.reading.require_agreement(plain, scope | forced)
        for name, value in zip(COUNTS, values):  # as when a file's Z uses its F
            is_shown = name in A.parts and name in (self.columns or COUNTS)
            if is_shown and printing.plain(A.parts[name]) == printing.plain(value):
                del A.parts[name]
        if scheme.frame is ON_A_NETWORK and A.named:
            values[0] = _in_users(A, values[0], instance.system(A))
        columns = {name: _column(A, instance, values, name) for name in self.columns}
        if self.reading.texts:
            conditions = list(map(_solved, _pruned(A, A.facts.conditions)))
        else:
            conditions = _pruned(A, implicit)
        tests = [test for branch in A.branches for test in branch.tests]
        is_open = any(name in self.symbols for name in scheme.tuple_parameters)
        return ClosedForm(
            scheme.name,
            {k: v for k, v in shown.items() if not (k in self.symbols and is_symbolic(v))},
            **dict(zip(COUNTS, values if A.named else map(exactly, values))),
            conditions=conditions,
            parts=parts_in([*(columns.values() or values), *conditions, *tests], A.parts),
            notes=(*self.points.notes, *A.notes, *([_OPEN_COUNTS] if is_open else [])),
            source=scheme.source,
            typed=self.reading.texts,
            written_out={k: v for k, v in A.written_out.items() if k not in COUNTS},
            _stated=partial(statement, scheme, self.given),
            columns={name: x if A.named else exactly(x) for name, x in columns.items()} or None,
        )

    def stated(self) -> Statement:
        brief = bool(self.reading.texts)
        A = Symbolic(named=True, brief=brief)
        form = self.build(A)
        cases = [
            WholeCase(*branch, self.build(Symbolic(named=True, brief=brief, case=number)))
            for number, branch in enumerate(A.branches)
        ]
        return Statement(form, cases)


def _in_users(A: Symbolic, g: sympy.Expr, system: System) -> sympy.Expr:
    """g, with KM/N by that name wherever it is a whole term, as in Corollary 2."""
    t_users = sympy.sympify(system.t_users)
    terms = set(sympy.Add.make_args(t_users))
    if not t_users.has(sympy.binomial) or len(terms) < 2:
        return g
    if isinstance(g, minimum):  # as two cases, each with the L for which it holds
        (first, second), L = g.args, system.L
        g = sympy.Piecewise((first, sympy.Le(L, L + second - first)), (second, True))
    return g.replace(
        lambda expr: expr.is_Add and terms <= set(expr.args),
        lambda expr: expr - t_users + A.part(USERS_SHARE, t_users),
    )


def _terms(expr: sympy.Basic) -> int:
    """A bound on the terms that multiplying out an expression, or any piece of it, can give."""
    inner = list(map(_terms, expr.args))
    if expr.is_Pow and expr.exp.is_Rational:
        return comb(min(inner[0], _MOST_TERMS + 1) + abs(expr.exp.p) - 1, abs(expr.exp.p))
    return sum(inner) if expr.is_Add else prod(inner) if expr.is_Mul else max(inner, default=1)


def _simplified(A: Symbolic, g: sympy.Expr) -> sympy.Expr:
    """K(F − Z)/S with its powers cancelled, if that makes it shorter."""
    whole = g.xreplace(A.facts.definitions)
    numbers = whole.atoms(sympy.Integer)
    if sympy.count_ops(whole) > _MOST_SIMPLIFIED or any(abs(n) > _MOST_SIMPLIFIED for n in numbers):
        return g
    # sympy takes an assumption for a fact, so only what is known to be positive is declared so.
    positive = {x: sympy.Dummy(positive=True) for x in whole.free_symbols if A.facts.at_least(x, 1)}
    split = sympy.expand_power_exp(whole.xreplace(positive))
    if _terms(split) > _MOST_TERMS:
        return g
    short = sympy.factor(split).xreplace({dummy: each for each, dummy in positive.items()})
    return short if sympy.count_ops(short) < sympy.count_ops(g) + 3 else g


def _falls(base: sympy.Expr, power: sympy.Expr) -> bool:
    """Whether a factor is a sum whose longest terms are all taken away, as in q − q^k."""
    sizes = {x: len(x.as_coeff_Mul()[1].atoms()) - x.is_number for x in sympy.Add.make_args(base)}
    longest = (x for x, size in sizes.items() if size == max(sizes.values()))
    return base.is_Add and power in (1, -1) and all(x.could_extract_minus_sign() for x in longest)


def _factored(A: Symbolic, expr: sympy.Expr) -> sympy.Expr:
    """In factors, with no minus sign before a sum. A function's arguments stay as they are."""
    hidden = {call: sympy.Dummy() for call in sympy.ordered(expr.atoms(sympy.Function))}
    short = _simplified(A, sympy.factor_terms(expr.xreplace(hidden)))
    falling = [x for x in (x.as_base_exp() for x in sympy.Mul.make_args(short)) if _falls(*x)]
    for base, power in falling:
        short = sympy.Mul(-1, short / base**power, (-base) ** power)
    sums = [factor for factor in sympy.Mul.make_args(short) if factor.is_Add]
    if sums and short.as_coeff_Mul()[0] < 0:
        short = -(short / sums[0]) * -sums[0]
    return short.xreplace({dummy: call for call, dummy in hidden.items()})


def _quotient(
    A: Symbolic, top: sympy.Expr, bottom: sympy.Expr, is_share: bool = False
) -> sympy.Expr:
    """top/bottom in the shortest form that is found, and case by case. A share may be 1 − x."""
    if isinstance(bottom, sympy.Piecewise):
        tests = [test for _, test in bottom.args]
        is_alike = isinstance(top, sympy.Piecewise) and tests == [test for _, test in top.args]
        tops = [x for x, _ in top.args] if is_alike else [top] * len(tests)
        return sympy.Piecewise(
            *((_quotient(A, x, y, is_share), z) for x, (y, z) in zip(tops, bottom.args))
        )
    parts = A.facts.definitions
    whole = [x.xreplace(parts) for x in (top, bottom)]
    if not all(map(is_manageable, whole)):
        return top / bottom
    if whole[1].is_Piecewise:
        return _quotient(A, whole[0], whole[1], is_share)
    short = cancelled(A.facts, *whole)
    forms = [_factored(A, short), short, top / bottom]
    forms += [1 - _factored(A, 1 - short)] if is_share else []
    names = {x: name for name, x in parts.items() if str(name) in A.parts.keys() - COUNTS}
    return min(forms, key=lambda x: sympy.count_ops(x.xreplace(parts))).xreplace(names)


def _column(A: Symbolic, instance: Instance, counts: Sequence[sympy.Expr], name: str) -> sympy.Expr:
    """One of `COLUMNS`. Only a built-in scheme is known to have Z/F = M/N and K(F − Z) = gS."""
    g, K, F, Z, S = counts
    if name == "g" and instance.scheme.parts.get("g") == MEAN_GAIN:
        return _quotient(A, K * sympy.factor_terms((F - Z).xreplace(A.facts.definitions)), S)
    if name in (*COUNTS, "L"):
        return dict(zip(COLUMNS, (*counts, sympy.sympify(instance.arguments["L"]))))[name]
    if instance.scheme.trusted and not instance.scheme.is_family:
        t = sympy.sympify(instance.system(A).t_users)
        return _quotient(A, t, K, True) if name == "memory_ratio" else _quotient(A, K - t, g)
    return _quotient(A, Z, F, True) if name == "memory_ratio" else _quotient(A, S, F)


def _pruned(A: Symbolic, dispensable: Iterable[sympy.Basic]) -> list[sympy.Basic]:
    """The conditions, without any of the ``dispensable`` ones that follows from the others."""
    kept = list(A.facts.conditions)
    for condition in list(dispensable):
        others = [other for other in kept if other is not condition]
        if A.facts.given(others).simplified(condition) is sympy.true:
            kept = others
    return kept


def _solved(condition: sympy.Basic) -> sympy.Basic:
    """An inequality that is linear in one symbol, with that on the left: t > 1 for t + 3 > 4."""
    if not condition.is_Relational or condition.rel_op == "!=":
        return condition
    constant, rest = (condition.lhs - condition.rhs).as_coeff_Add()
    factor, symbol = rest.as_coeff_Mul()
    if not symbol.is_Symbol:
        return condition
    relation = condition.func if factor > 0 else condition.reversed.func
    return relation(symbol, -constant / factor, evaluate=False)


def parts_in(
    expressions: Iterable[sympy.Basic], parts: Mapping[str, sympy.Expr]
) -> dict[str, sympy.Expr]:
    """Those of the parts that some expressions use, directly or through later ones."""
    used = {str(symbol) for each in expressions for symbol in each.free_symbols}
    for name in reversed(list(parts)):
        if name in used:
            used |= set(map(str, parts[name].free_symbols))
    return {name: value for name, value in parts.items() if name in used}


def closed_form(
    scheme: str | Scheme,
    given: Mapping[str, object],
    *,
    named_parts: bool = False,
    columns: Sequence[str] = (),
) -> ClosedForm:
    """The formulas in the parameters that are not given, written out or with named parts."""
    builder = _Builder(scheme, given, columns)
    return builder.build(Symbolic(named=named_parts, brief=bool(builder.reading.texts)))


def statement(
    scheme: str | Scheme, given: Mapping[str, object], columns: Sequence[str] = ()
) -> Statement:
    """What ``mamiso formula`` shows."""
    return _Builder(scheme, given, columns).stated()
