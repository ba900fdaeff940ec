"""A scheme's formulas, in the parameters that are left open."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import sympy

from ..base import display
from ..base.errors import InputError, TooLarge, errors_at, listed
from ..base.notation import assignments, letter
from . import registry
from .algebra import printing
from .algebra.functions import minimum, native
from .algebra.interface import Value, is_symbolic
from .algebra.lambdifying import exactly
from .algebra.symbolic import Symbolic
from .conditions import Condition
from .families import Family
from .frames import equal_groups
from .inputs.points import Points
from .inputs.reading import Reading
from .language.expressions import Scope
from .parameters import COUNTS, GROUPS, MEMORY, parameter_value
from .scheme import MEAN_GAIN, Scheme
from .system import System

_OPEN_COUNTS = (
    "These hold for any selection, which takes q(i) of the C(Λ − t − r + b, i) items of class i. "
    "The optimal selection has no closed form: eval finds it."
)
_LONGEST_IN_REPR = 80
_MOST_SIMPLIFIED = 40
"""sympy cannot be interrupted, so it simplifies only formulas and numbers up to this size."""


@dataclass(frozen=True, repr=False)
class ClosedForm:
    """A scheme's formulas, as sympy expressions in plain symbols named as the parameters are.

    ``subs`` and ``sympy.lambdify`` evaluate them exactly.

    Attributes:
        scheme: the scheme's name.
        parameters: those that were given or follow from the others, each a number or an expression.
        g, K, F, Z, S: the formulas.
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
    _stated: Callable[[], Statement] | None = field(default=None, compare=False)

    @property
    def quantities(self) -> dict[str, sympy.Expr]:
        return {name: getattr(self, name) for name in COUNTS}

    @property
    def derived(self) -> list[sympy.Basic]:
        """The equations for the parameters that the scheme fixes, such as PR's L = r + 1."""
        given = {"t" if name == MEMORY else name for name in self.typed}
        return [
            sympy.Eq(sympy.Symbol(name), value, evaluate=False)
            for name, value in self.parameters.items()
            if name not in given
        ]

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


class _Builder:
    """Runs a scheme on the symbolic algebra, from one reading of the parameters."""

    def __init__(self, name: str | Scheme, given: Mapping[str, object]) -> None:
        scheme, given = registry.one(name, dict(given))
        self.scheme, self.given = scheme, given
        self.reading = Reading(given, [scheme]).require().open_the_rest(given.values())
        if not self.reading.is_direct(scheme):
            own = listed(scheme.describing)
            raise InputError(f"The formulas of {scheme.title} are in its own parameters: {own}.")
        self.points = Points(self.reading)
        self.constants = self.points.only()
        expressions = [value for value in given.values() if isinstance(value, sympy.Expr)]
        theirs = {str(symbol): symbol for each in expressions for symbol in each.free_symbols}
        self.symbols = {name: theirs.get(name, sympy.Symbol(name)) for name in self.reading.open}
        self.positive = (*self.reading.frame.positive, *[GROUPS] * scheme.takes_groups)
        self.names = list(dict.fromkeys([*self.reading.frame.names, *self.reading.own]))

    def _open_scope(self, A: Symbolic) -> Scope:
        scope: Scope = dict(self.symbols)
        for name in self.scheme.tuple_parameters:
            if name in scope:
                scope[name] = sympy.Function("q")
        for name in self.symbols.keys() & self.names:
            least = 1 if name in self.positive else 0
            # A free choice gets no least value here, since its range may begin below 0.
            A.facts.declare(self.symbols[name], None if name in self.scheme.choices else least)
        A.parameters = {*self.symbols, *self.names}
        A.taken = {*A.parameters, *self.scheme.parts}
        return scope

    def _scope(self, A: Symbolic) -> Scope:
        """Every parameter: a number, an expression or its own symbol."""
        scope = self._open_scope(A) | self.constants
        for name, rule in self.points.rules(self.constants).items():
            with errors_at(name):
                value = native(rule.run(A, scope.copy()))
                is_constant = not sympy.sympify(value).free_symbols
                if is_constant and is_symbolic(value):
                    raise TooLarge(f"{printing.brief(value)} is no whole number within the limit.")
                scope[name] = parameter_value(name, value) if is_constant else value
        for name in self.names:
            if name not in scope:  # the reading derives it only if some parameter is open
                scope[name] = self.scheme.rules.fixed[name].run(A, scope.copy())
        scope = {name: scope[name] for name in self.names}
        for name, value in scope.items():
            if name not in self.scheme.tuple_parameters:
                self._require_a_parameter(A, name, value)
        return scope

    def _require_a_parameter(self, A: Symbolic, name: str, value: Value) -> None:
        """The conditions under which an expression, such as K/2, can be a parameter's value."""
        needs = f"{self.scheme.title} needs {letter(name)}"
        seen = f"{letter(name)} = {printing.brief(value)}"
        if not A.facts.is_whole(value):
            top, bottom = map(native, sympy.fraction(sympy.together(value)))
            is_quotient = A.facts.is_whole(top) and A.facts.is_whole(bottom)
            whole = A.divides(bottom, top) if is_quotient else A.eq(A.floor(value), value)
            A.require(whole, lambda: f"{needs} to be a whole number, but {seen}.")
        if name in self.positive:
            A.require(value >= 1, lambda: f"{needs} ≥ 1, but {seen}.")

    def _with_forced_choices(self, A: Symbolic, scope: Scope) -> Scope:
        """The scope, with each open choice made whose range has only one value."""
        scope = scope.copy()
        for name, ends in self.scheme.rules.ranges.items():
            first, last = (native(end.run(A, scope.copy())) for end in ends)
            used = any(name in rule.names for rule in self.points.rules(self.constants).values())
            if name in self.symbols and not used and isinstance(first, int) and first == last:
                scope[name] = first
        return scope

    def _require(self, A: Symbolic, condition: Condition, scope: Scope) -> None:
        def refusal() -> str:
            return str(condition.refusal(self.scheme.title, A, scope.copy(), printing.brief))

        A.require(condition.holds(A, scope.copy()), refusal)

    def build(self, A: Symbolic) -> ClosedForm:
        scheme, frame = self.scheme, self.reading.frame
        shown = self._scope(A)
        if frame is not scheme.frame or not scheme.implies_room:
            for condition in frame.room:
                self._require(A, condition, shown)
        implicit = list(A.facts.conditions)
        scope, groups = shown.copy(), shown.get(GROUPS) if scheme.takes_groups else None
        if frame is not scheme.frame:
            system = frame.system(A, shown)
            scope = scheme.on(A, system._replace(t_users=A.part("t_users", system.t_users)), shown)
        if groups is not None:
            for name, condition in zip("K" if scheme.is_family else "Kt", equal_groups()):
                if name in scope:
                    self._require(A, condition, scope | {GROUPS: groups})
                    scope[name] = A.div(scope[name], groups)
            scope.pop(GROUPS, None)
        if self.reading.typed:
            scope = self._with_forced_choices(A, scope)
            shown |= {name: scope[name] for name in scheme.choices}
        for condition in (*scheme.rules.general, *scheme.rules.chosen):
            self._require(A, condition, scope)
        g, F, Z, S = scheme.values(A, **scope)
        if isinstance(frame, Family):
            system = System(frame.users.run(A, scope.copy()), 0, scope["L"])
        else:
            system = scheme.frame.system(A, scope)
        values = [sympy.sympify(value) for value in (g, system.K, F, Z, S)]
        if scheme.parts.get("g") == MEAN_GAIN:
            values[0] = _simplified(values[0], A.parts)
            A.parts.pop("g", None)
        for name, value in zip(COUNTS, values):  # as when a file's Z uses its F
            if name in A.parts and printing.plain(A.parts[name]) == printing.plain(value):
                del A.parts[name]
        if groups is not None:
            values[1], values[4] = groups * values[1], groups * values[4]
        if system.network and A.named:
            values[0] = _in_users(A, values[0], system)
        if self.reading.typed:
            conditions = list(map(_solved, _pruned(A, A.facts.conditions)))
        else:
            conditions = _pruned(A, implicit)
        tests = [test for branch in A.branches for test in branch.tests]
        is_open = any(name in self.symbols for name in scheme.tuple_parameters)
        return ClosedForm(
            scheme.name,
            {name: value for name, value in shown.items() if not self._is_open(name, value)},
            **dict(zip(COUNTS, values if A.named else map(exactly, values))),
            conditions=conditions,
            parts=parts_in([*values, *conditions, *tests], A.parts),
            notes=(*self.points.notes, *A.notes, *([_OPEN_COUNTS] if is_open else [])),
            source=scheme.source,
            typed=self.points.typed,
            written_out={k: v for k, v in A.written_out.items() if k not in COUNTS},
            _stated=partial(statement, scheme, self.given),
        )

    def _is_open(self, name: str, value: Value) -> bool:
        return name in self.symbols and is_symbolic(value)

    def stated(self) -> Statement:
        brief = bool(self.reading.typed)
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
        lambda expr: expr - t_users + A.part("t_users", t_users),
    )


def _simplified(g: sympy.Expr, parts: Mapping[str, sympy.Expr]) -> sympy.Expr:
    """K(F − Z)/S with its powers cancelled, if that makes it shorter."""
    whole = g
    for name in reversed(list(parts)):
        whole = whole.xreplace({sympy.Symbol(name): parts[name]})
    numbers = whole.atoms(sympy.Integer)
    if sympy.count_ops(whole) > _MOST_SIMPLIFIED or any(abs(n) > _MOST_SIMPLIFIED for n in numbers):
        return g
    positive = {each: sympy.Dummy(positive=True) for each in whole.free_symbols}
    short = sympy.factor(sympy.expand_power_exp(whole.xreplace(positive)))
    short = short.xreplace({dummy: each for each, dummy in positive.items()})
    return short if sympy.count_ops(short) < sympy.count_ops(g) + 3 else g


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
    scheme: str | Scheme, given: Mapping[str, object], *, named_parts: bool = False
) -> ClosedForm:
    """The formulas in the parameters that are not given, written out or with named parts."""
    builder = _Builder(scheme, given)
    return builder.build(Symbolic(named=named_parts, brief=bool(builder.reading.typed)))


def statement(scheme: str | Scheme, given: Mapping[str, object]) -> Statement:
    """What ``mamiso formula`` shows."""
    return _Builder(scheme, given).stated()
