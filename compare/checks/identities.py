"""Whether the two sides of an equation have identical closed forms, and a value everywhere."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from typing import cast

import sympy

from ...base.errors import InputError
from ...formulas.algebra import printing
from ...formulas.algebra.functions import native
from ...formulas.algebra.interface import Value, is_symbolic
from ...formulas.algebra.symbolic import Symbolic
from ...formulas.closed_form import counts_of, declared
from ...formulas.inputs.reading import Reading
from ...formulas.instances import set_up
from ...formulas.language.expressions import Expression, Scope
from ...formulas.parameters import COUNTS, MEMORY, in_order
from ...formulas.quantities import Quantity
from ...formulas.registry import Named


def _needing(method: str, *kinds: str) -> Callable[..., Value]:
    """The algebra's method, which first records what each of its arguments has to be."""

    def watched(self: "_Watched", *arguments: Value) -> Value:
        is_plain = method == "power" and type(arguments[1]) is int and arguments[1] >= 0
        for words, value in zip(() if is_plain else kinds, arguments):
            needs = {(x, value) for x in words.split() if is_symbolic(value)}
            self.needs |= needs
            self.met |= set() if self._depth else needs
        return cast(Value, getattr(Symbolic, method)(self, *arguments))

    return watched


class _Watched(Symbolic):
    """Records what each step needs in order to have a value, since sympy cancels x/x to 1."""

    def __init__(self, reading: Reading, symbols: Mapping[str, sympy.Symbol]) -> None:
        super().__init__()
        declared(self, reading, symbols)
        self.needs: set[tuple[str, Value]] = set()
        self.met: set[tuple[str, Value]] = set()
        """The needs of the steps that are taken in every case."""

    div, mod = _needing("div", "", "nonzero"), _needing("mod", "whole", "whole nonzero")
    power, log = _needing("power", "positive"), _needing("log", "positive")
    binomial, gcd, lcm = (_needing(x, "whole", "whole") for x in ("binomial", "gcd", "lcm"))
    factorial = _needing("factorial", "whole natural")

    def plainly_has(self, kind: str, value: Value) -> bool:
        facts = self.facts
        return (
            facts.is_whole(value) if kind == "whole" else facts.at_least(value, kind != "natural")
        )


def identical_under(
    claim: Expression,
    quantities: Mapping[str, tuple[Named, Quantity]],
    settings: Mapping[str, Mapping[str, Expression]],
    reading: Reading,
) -> dict[str, str] | None:
    """The given values under which the sides are identical, with the swept ones open; or None.

    No value is needed, if that is possible. A choice that is left to be made has no closed form.
    """
    derived = {name: rule.text for name, rule in reading.derived.items()}
    given = {
        k: x
        for k, x in reading.typed.items()
        if not reading.is_swept(k) and k not in reading.beside
    }
    for fixed in (derived, derived | given):
        with suppress(InputError):
            if _are_identical(claim, quantities, settings, reading, fixed):
                return fixed
    return None


def _point(
    A: Symbolic, reading: Reading, names: Collection[str], fixed: Mapping[str, str]
) -> Scope:
    texts = {name: rule.text for name, rule in reading.fixed.items() if name not in reading.texts}
    texts |= {name: text for name, text in fixed.items() if name != MEMORY}
    if MEMORY in fixed:
        if "K" not in names and fixed.get("r") != "1":
            raise InputError("On a network, t has no closed form in M/N.")
        texts["t"] = f"({fixed[MEMORY]})*K"
    rules = {name: Expression(text, reading.resolve) for name, text in texts.items()}
    point: Scope = {name: sympy.Symbol(name) for name in names if name not in rules}
    for name in in_order({name: rule.names for name, rule in rules.items()}, point):
        point[name] = native(rules[name].run(A, point.copy()))
    return point


def _are_identical(
    claim: Expression,
    quantities: Mapping[str, tuple[Named, Quantity]],
    settings: Mapping[str, Mapping[str, Expression]],
    reading: Reading,
    fixed: dict[str, str],
) -> bool:
    names = [*reading.frame.names, *(name for name in reading.own if name in reading.typed)]
    if all(name in fixed for name in names if name != "L"):  # too few are open for an identity
        return False
    symbols = {name: sympy.Symbol(name) for name in names}
    A = _Watched(reading, symbols)
    point = _point(A, reading, names, fixed)
    scope, met = point.copy(), set(A.met)
    for key, (named, quantity) in quantities.items():
        scheme, rules, side = named.scheme, settings[str(named)], _Watched(reading, symbols)
        values = reading.handed(scheme, point)
        values |= {name: native(rule.run(side, point.copy())) for name, rule in rules.items()}
        is_plain = reading.is_direct(scheme) and rules.keys() <= {*scheme.own}
        if not is_plain or quantity.name not in COUNTS or not values.keys() >= {*scheme.free}:
            return False
        scope[key] = counts_of(side, set_up(side, scheme, values))[COUNTS.index(quantity.name)]
        met |= side.met  # a scheme has a value wherever it applies
        A.facts.conditions += side.facts.conditions
    if not claim.names <= scope.keys():
        return False
    left, right = (sympy.sympify(run(A, scope.copy())) for run in claim.equated())
    is_same = printing.plain(left) == printing.plain(right) or bool(left - right == 0)
    return is_same and all(A.plainly_has(*need) for need in A.needs - met)
