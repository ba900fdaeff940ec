"""Theorem 1: any feasible selection of the knapsack, and by default an optimal one."""

from collections.abc import Iterator

from ...base.errors import InputError
from ...base.notation import short
from ..algebra.exact import Exact, Value
from ..inputs.expressions import Scope
from ..inputs.parameters import NETWORK
from ..scheme import BuiltIn
from . import knapsack
from .network import stacked


def formula(
    A: Exact, *, Lambda: Value, r: Value, t: Value, L: Value, b: Value, counts: Value
) -> Value:
    """``counts`` is a tuple, or in a symbolic form the function from i to q."""
    C, last = A.binomial, knapsack.last_class(A, Lambda, r, t, b)

    def over(fold: Value, term: Value, unused: int = 0) -> Value:
        """Fold ``term(items, q)`` over the classes with q > 0."""
        if not callable(counts):
            return fold(lambda n: term(*used[n]), 0, len(used) - 1)

        def open_term(i: Value) -> Value:
            value = term(knapsack.items(A, Lambda, r, t, b, i), counts(i))
            if not unused:
                return value
            return A.cases(("", counts(i) > 0, lambda: value), ("", True, lambda: unused))

        return fold(open_term, b, last)

    if not callable(counts):
        A.require(
            A.eq(last - b + 1, len(counts)),
            lambda: (
                f"Theorem 1 needs one count for each class i = {b}..{last}, "
                f"which makes {last - b + 1}, but counts has {len(counts)}."
            ),
        )
        used = [(knapsack.items(A, Lambda, r, t, b, b + n), q) for n, q in enumerate(counts) if q]
        A.require(bool(used), lambda: "Theorem 1 needs a count above 0.")
        for kind, q in used:
            A.require(q <= kind.p, _too_many(kind, q))
    weight = over(A.sum, lambda c, q: q * c.z)
    A.require(
        weight <= L,
        lambda: (
            f"Theorem 1 needs a selection of weight at most L, "
            f"but the weight is {short(weight)} and L = {short(L)}."
        ),
    )
    ell = A.part("ell", over(A.lcm_over, lambda c, q: A.div(c.p, A.gcd(c.p, q))))
    mu = A.part("mu", over(A.lcm_over, lambda c, q: c.u, unused=1))

    def copies(c: knapsack.Items, q: Value) -> Value:
        return C(r, c.i) * C(Lambda - t - r, c.i - b) * A.div(ell * q, c.p) * A.div(mu, c.u)

    F, Z = stacked(A, Lambda, r, t, A.part("pi", over(A.sum, copies)))
    return over(A.sum, lambda c, q: q * c.v), F, Z, ell * mu * C(Lambda, t + r - b)


def _too_many(kind: knapsack.Items, q: Value) -> Value:
    return lambda: (
        f"Theorem 1 needs q ≤ p in each class, but class {kind.i} has p = {short(kind.p)} "
        f"and its count is {short(q)}."
    )


class Knapsack(BuiltIn):
    """The one scheme with a free choice that is no range: the counts."""

    free = ("b", "counts")

    def _problems(self, A: Exact, values: Scope) -> list[list[knapsack.Items]]:
        if "counts" in values:
            raise InputError("counts= needs b=, since the classes depend on b.")
        Lambda, r, t = values["Lambda"], values["r"], values["t"]
        if "b" in values:
            self.check(A, self.rules.chosen, values)
        every_b = [values["b"]] if "b" in values else A.span(0, r - 1)
        return [knapsack.classes(A, Lambda, r, t, b) for b in every_b]

    def options(self, A: Exact, values: Scope) -> Iterator[Scope]:
        if "b" in values and "counts" in values:
            yield values
            return
        for kinds in self._problems(A, values):
            for counts in filter(any, knapsack.selections(kinds, values["L"])):
                yield values | {"b": kinds[0].i, "counts": counts}

    def shortlist(self, A: Exact, values: Scope) -> list[Scope]:
        optima = knapsack.optima(A, self._problems(A, values), values["L"])
        return [values | {"b": b, "counts": counts} for b, counts in optima]


SCHEME = Knapsack(
    name="thm1",
    label="Theorem 1",
    source="Theorem 1",
    description="The best selection of the knapsack, or any feasible one by b= and counts=.",
    parameters=NETWORK,
    choices={"b": "0..r - 1"},
    conditions=["r + t <= Lambda"],
    formula=formula,
    selection=lambda A, *, b, counts, **_: (b, counts),
)
