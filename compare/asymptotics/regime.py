"""Two quantities on one network, whose parameters are functions of the one that grows."""

from typing import Any

from ...base.errors import InputError, NotApplicable, errors_at, quote
from ...base.notation import letter
from ...formulas.algebra.exact import Exact, Value
from ...formulas.evaluation import derivable, plan, refuse_K, solve
from ...formulas.inputs.expressions import Scope
from ...formulas.inputs.parameters import (
    COMMON,
    MEMORY,
    QUANTITIES,
    canonical,
    canonical_names,
    check_form,
    expression,
    in_order,
    parameter_value,
)
from ...formulas.inputs.points import Sweep, read_single
from ...formulas.registry import find
from ...formulas.scheme import Scheme


def _quantity(text: str) -> tuple[Scheme, str]:
    name, dot, quantity = text.rpartition(".")
    known = {q.lower(): q for q in (*QUANTITIES, "L")}
    if not dot or quantity.lower() not in known:
        raise InputError(
            f"Write a scheme and one of g, K, F, Z, S or L, as in ywcc.F, not {quote(text)}."
        )
    return find(name), known[quantity.lower()]


class Regime:
    def __init__(self, A: str, B: str, grow: str, given: dict[str, Any], claim: str | None) -> None:
        self.quantities = [_quantity(A), _quantity(B)]
        self.labels = [f"{scheme.name}.{quantity}" for scheme, quantity in self.quantities]
        schemes = [scheme for scheme, _ in self.quantities]
        known = [*COMMON, *(name for scheme in schemes for name in scheme.own)]
        self.grow = canonical(grow, [name for name in known if name not in (MEMORY, "counts")])
        given = canonical_names(given, known)
        if self.grow in given:
            raise InputError(f"{self.grow} grows, so it cannot also be given a value.")
        check_form([*given, self.grow])
        network = "K" not in (*given, self.grow)
        self.constants: Scope = {}
        if "counts" in given:
            self.constants = Sweep({"counts": given.pop("counts")}, known).only()
        if MEMORY in given:
            share = read_single(MEMORY, given.pop(MEMORY), known, network=network).text
            if network and str(given.get("r")) != "1":
                raise InputError(
                    "On a network with r > 1, no t keeps M/N (which is Z/F) fixed. "
                    "Fix the nodes' share instead, as in t=Lambda/4."
                )
            given["t"] = f"({share})*{'Lambda' if network else 'K'}"
        self.rules = {
            n: read_single(n, value, known, network=network) for n, value in given.items()
        }
        self.given = {name: rule.text for name, rule in self.rules.items()} | self.constants
        for scheme in schemes:  # what one scheme fixes of the network holds for the other too
            refuse_K(scheme, [*given, self.grow])
            for name in derivable(scheme, [*self.rules, self.grow]):
                if name in COMMON:
                    self.rules[name] = scheme.rules.fixed[name]
        self.order = in_order({name: rule.names for name, rule in self.rules.items()}, [self.grow])
        for name in list(self.order):
            if self.rules[name].names <= self.constants.keys():
                with errors_at(name):
                    value = self.rules[name].run(Exact(), self.constants.copy())
                    self.constants[name] = parameter_value(name, value)
                self.order.remove(name)
        self.given = {name: self.constants.get(name, text) for name, text in self.given.items()}
        present = [*self.constants, self.grow, *self.order]
        self.takes = [[n for n in present if n in COMMON or n in s.own] for s in schemes]
        for scheme, names in zip(schemes, self.takes):
            plan(scheme, tuple(names))
        self.claim = None
        if claim is not None:
            with errors_at("The claim"):
                self.claim = expression(claim, known, network=network)
                if self.claim.names <= self.constants.keys():
                    self.claim.run(Exact(), self.constants.copy())  # refused here if it is absurd
            in_order({"the claim": self.claim.names}, present)

    def at(self, A: Exact, x: Value) -> tuple[Scope, Value, Value]:
        """The parameters and the two quantities where the growing parameter is x."""
        scope = self.constants | {self.grow: x}
        for name in self.order:
            scope[name] = value = self.rules[name].run(A, scope.copy())
            if A.floor(value) != value:
                needs = f"{letter(name)} = {self.rules[name].pretty()} must be a whole number"
                raise NotApplicable(f"{needs}.", needs)
        results = [
            solve(A, scheme, {name: scope[name] for name in names})
            for (scheme, _), names in zip(self.quantities, self.takes)
        ]
        a, b = (getattr(result, q) for result, (_, q) in zip(results, self.quantities))
        return scope, a, b
