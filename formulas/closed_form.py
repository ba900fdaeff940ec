"""A scheme's formulas, in the parameters that are left open."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Any

import sympy

from ..base.errors import InputError, errors_at
from .algebra import printing
from .algebra.exact import Exact
from .algebra.functions import native
from .algebra.symbolic import Symbolic
from .evaluation import accepted, sweep_for
from .inputs.expressions import Scope
from .inputs.parameters import (
    MEMORY,
    NETWORK,
    QUANTITIES,
    USERS,
    canonical_names,
    check_form,
    check_side,
    in_order,
    parameter_value,
    users,
)
from .inputs.points import read_single
from .registry import find
from .scheme import BuiltIn, Condition, Scheme


@dataclass(frozen=True)
class ClosedForm:
    """sympy expressions in plain symbols named as the parameters are; ``subs`` evaluates them."""

    scheme: str
    parameters: dict[str, Any]
    g: Any
    K: Any
    F: Any
    Z: Any
    S: Any
    conditions: list[Any]
    parts: dict[str, Any]
    """Definitions of the symbols that stand for large subexpressions; none from `symbolic`."""
    _with_parts: Callable[[], "ClosedForm"] = field(repr=False, compare=False)

    def _repr_latex_(self) -> str:
        rows = " ".join(latex_lines(self._with_parts()))
        return rf"$\begin{{aligned}}{rows}\end{{aligned}}$"


def latex_lines(form: ClosedForm) -> list[str]:
    """The rows of an ``align*``."""
    equations = {name: getattr(form, name) for name in QUANTITIES} | form.parts
    rows = [
        f"{printing.latex(sympy.Symbol(name))} &= {printing.latex(value)}"
        for name, value in equations.items()
    ]
    for number, condition in enumerate(form.conditions):
        rows.append(rf"\text{{{'and' if number else 'for'}}} &\quad {printing.latex(condition)}")
    return [row + r" \\" for row in rows[:-1]] + rows[-1:]


def _values(A: Symbolic, scheme: Scheme, given: dict[str, Any]) -> tuple[Scope, Scope]:
    """What was given, and every parameter: a number, an expression or its own symbol."""
    given = canonical_names(given, accepted(scheme))
    check_form(given)
    if MEMORY in given:
        needed = {k: v for k, v in given.items() if k in ("Lambda", "r", "K", "b", MEMORY)}
        given["t"] = sweep_for(scheme, needed).only()["t"]
        del given[MEMORY]
    values: Scope = {}
    if "counts" in given:
        values = sweep_for(scheme, {"counts": given.pop("counts")}).only()
    network = scheme.on_network or bool({"Lambda", "r"} & given.keys())
    names = [*(NETWORK if network else USERS), *scheme.own]
    rules = {name: read_single(name, text, names, network=network) for name, text in given.items()}
    fixed = {name: rule for name, rule in scheme.rules.fixed.items() if name not in given}
    rules |= {name: rule for name, rule in fixed.items() if not rule.names & fixed.keys()}
    scope = {name: sympy.Symbol(name) for name in names if name not in rules} | values
    if "counts" in names and "counts" not in values:
        scope["counts"] = sympy.Function("q")
    for name in in_order({name: rule.names for name, rule in rules.items()}, scope):
        rule = rules[name]
        with errors_at(name):
            numeric = not any(isinstance(scope[used], sympy.Basic) for used in rule.names)
            value = native(rule.run(Exact() if numeric else A, scope.copy()))
            if name in given and not isinstance(value, sympy.Basic):
                value = parameter_value(name, value)
        scope[name] = value
    if type(scope.get("Lambda")) is int and type(scope["r"]) is int:
        check_side(scope["Lambda"], scope["r"])
    shown = {name: scope[name] for name in names if name in rules or name in values}
    return shown, scope


def _require(A: Symbolic, scheme: Scheme, condition: Condition, scope: Scope) -> None:
    holds = condition.holds(A, scope.copy())
    A.require(holds, lambda: str(condition.refusal(scheme.title, A, scope.copy())))


def _build(A: Symbolic, scheme: Scheme, given: dict[str, Any]) -> ClosedForm:
    shown, scope = _values(A, scheme, given)
    A.taken |= {*scope, *scheme.parts}
    for name in ("Lambda", "r", "K", "t", "L"):
        if isinstance(scope.get(name), int | Fraction) and scope[name] < 1:
            raise InputError(f"{scheme.title} needs {name} ≥ 1, but {name} = {scope[name]}.")
    if "Lambda" in scope and not (scheme.on_network and isinstance(scheme, BuiltIn)):
        room = scope["r"] + scope["t"] <= scope["Lambda"]
        A.require(room, lambda: f"{scheme.title} needs r + t ≤ Λ.")
    if "Lambda" in scope and not scheme.on_network:
        scope["K"], t = users(A, scope.pop("Lambda"), scope.pop("r"), scope["t"])
        scope["t"] = A.part("t_users", t)
    for condition in (*scheme.rules.general, *scheme.rules.chosen):
        _require(A, scheme, condition, scope)
    g, F, Z, S = scheme.formula(A, **scope)
    K = A.binomial(scope["Lambda"], scope["r"]) if scheme.on_network else scope["K"]
    g, K, F, Z, S = map(sympy.sympify, (g, K, F, Z, S))
    parts = {
        name: sympy.sympify(value) for name, value in A.parts.items() if name not in QUANTITIES
    }
    with_parts = partial(closed_form, scheme, given, named_parts=True)
    return ClosedForm(scheme.name, shown, g, K, F, Z, S, A.conditions, parts, with_parts)


def closed_form(
    scheme: str | Scheme, given: dict[str, Any], *, named_parts: bool = False
) -> ClosedForm:
    return _build(Symbolic(named=named_parts), find(scheme), given)


def by_case(scheme: Scheme) -> dict[str, ClosedForm]:
    """The general form in each of a scheme's labelled cases, as the rows of Table I have it."""
    general = _build(A := Symbolic(named=True), scheme, {})
    forms = {
        label: _build(Symbolic(named=True, case=number), scheme, {})
        for number, label in enumerate(A.labels)
    }
    return forms or {"": general}
