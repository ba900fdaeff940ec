"""The designs within some limits that no other beats on g and F."""

import shlex
from bisect import bisect_left
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from ..base import deadlines
from ..base.errors import TooLarge
from ..base.notation import full, short
from ..formulas import registry
from ..formulas.algebra.exact import Exact
from ..formulas.evaluation import derivable, evaluate_point
from ..formulas.inputs.expressions import Scope
from ..formulas.inputs.parameters import MEMORY, check_side, parameter_value
from ..formulas.result import Result
from ..formulas.scheme import BuiltIn, Scheme
from ..formulas.schemes.knapsack import weight
from ..formulas.schemes.thm1 import Knapsack
from .search_space import ANY, Limit, System, groups, on_networks, read_limits, systems

TIME_LIMIT = 60.0
_VALUES = ("g", "F", "Z", "S")


class Designs(NamedTuple):
    """Highest g first. ``remark`` says why the list is incomplete or empty."""

    results: list[Result]
    complete: bool
    remark: str


def eval_words(result: Result) -> str:
    """The arguments of ``mamiso eval`` that give this result."""
    values = (f"{name}={full(value)}" for name, value in result.parameters.items())
    return " ".join([shlex.quote(result.scheme), *values])


class _Front:
    """Points (g, F), both rising, each with all the designs that tie there."""

    def __init__(self) -> None:
        self.g: list[Any] = []
        self.F: list[Any] = []
        self.ties: list[dict[Any, tuple[Scheme, Scope]]] = []

    def beats(self, g: Any, F: Any) -> bool:
        n = bisect_left(self.g, g)
        return n < len(self.g) and bool(self.F[n] < F or (self.F[n] == F and self.g[n] > g))

    def add(self, g: Any, F: Any, scheme: Scheme, values: Scope) -> None:
        if self.beats(g, F):
            return
        n = bisect_left(self.g, g)
        if not (n < len(self.g) and self.g[n] == g and self.F[n] == F):
            stop = n + (n < len(self.g) and self.g[n] == g)
            n = bisect_left(self.F, F, hi=n)
            self.g[n:stop], self.F[n:stop], self.ties[n:stop] = [g], [F], [{}]
        # The same design with antennas to spare is no new design.
        key = scheme.name, *(item for item in values.items() if item[0] != "L")
        self.ties[n].setdefault(key, (scheme, values))


class _Search:
    def __init__(self, limits: dict[str, Limit], deadline: float) -> None:
        self.limits, self.deadline = limits, deadline
        self.on_values = [(n, limits[name]) for n, name in enumerate(_VALUES) if name in limits]
        self.front = _Front()
        self.gap = ""
        """Why some designs were not tried."""

    def designs(self, group: int) -> Iterator[tuple[Any, Any, Scheme, Scope]]:
        narrowed = on_networks(self.limits)
        for system in systems(group, self.limits):
            deadlines.check(self.deadline)
            network = "Lambda" in system.parameters
            for scheme in registry.schemes():
                if narrowed or scheme.on_network == network:
                    try:
                        yield from self._on(system, scheme)
                    except TooLarge as error:
                        self.gap = str(error)

    def _on(self, system: System, scheme: Scheme) -> Iterator[tuple[Any, Any, Scheme, Scope]]:
        # A user's formulas may break any bound, so only ours are skipped on a bound's word.
        ours = isinstance(scheme, BuiltIn)
        for option in self._options(system, scheme, ours):
            deadlines.check(self.deadline)
            if not scheme.meets(A := Exact(), scheme.rules.chosen, option):
                continue
            design = system.parameters | {name: option[name] for name in ("L", *scheme.own)}
            if ours:
                found = scheme.formula(A, **option)
            else:
                result = evaluate_point(scheme, design)
                found = result.g, result.F, result.Z, result.S
            if all(limit.allows(found[n]) for n, limit in self.on_values):
                yield found[0], found[1], scheme, design

    def _options(self, system: System, scheme: Scheme, prune: bool) -> Iterator[Scope]:
        """The scheme's parameters and choices on a system, with the fewest antennas first."""
        shown, K, t_users, least_F = system
        inner = shown
        if not scheme.on_network:
            inner, least_F = {"K": K, "t": t_users}, Fraction(t_users, K).denominator
        g, F, L_limit = (self.limits.get(name, ANY) for name in "gFL")
        L_limit = L_limit.at(shown) if "Lambda" in shown else L_limit
        antennas = L_limit.within(1, max(K, L_limit.low))
        if not antennas or (prune and least_F > F.high):
            return
        for name in derivable(scheme, [*inner, "L"]):
            inner = inner | {name: scheme.rules.fixed[name].run(Exact(), inner.copy())}
        # A selection's values do not depend on L: list them once, and give each the least L.
        selections = isinstance(scheme, Knapsack)
        for L in antennas[-1:] if selections else antennas:
            deadlines.check(self.deadline)
            bound = min(t_users + L, K)
            if prune and (bound < g.low or self.front.beats(bound, least_F)):
                continue
            if "Lambda" in shown:
                check_side(shown["Lambda"], parameter_value("r", shown["r"]))
            if scheme.meets(A := Exact(), scheme.rules.general, values := inner | {"L": L}):
                for option in scheme.options(A, values):
                    if selections:
                        used = weight(option["r"], option["b"], option["counts"])
                        option["L"] = max(antennas[0], used)
                    yield option


def _obstacle(limits: dict[str, Limit], deadline: float) -> str:
    """The first limit without which there is a design."""
    for name in (*_VALUES[::-1], MEMORY, "t", "L", "r", "Lambda", "K"):
        others = {key: limit for key, limit in limits.items() if key != name}
        if name not in limits or all(
            others.get(key, ANY).high is ANY.high for key in ("K", "Lambda")
        ):
            continue
        relaxed = _Search(others, deadline)
        try:
            found = next((x for group in groups(others) for x in relaxed.designs(group)), None)
        except deadlines.OutOfTime:
            break
        if found:
            example = evaluate_point(*found[2:])
            value = example.memory_ratio if name == MEMORY else getattr(example, name, None)
            has = f", with {name} = {short(value)}" if value is not None else ""
            return (
                f"No design meets the limits. The one in the way is {limits[name].text(name)}: "
                f"without it there is, for example, {eval_words(example)}{has}."
            )
    together = " and ".join(limit.text(name) for name, limit in limits.items())
    return f"No design has {together}."


def search(
    *,
    time_limit: float = TIME_LIMIT,
    progress: Callable[[int, int], None] | None = None,
    **limits: Any,
) -> Designs:
    """Search every scheme, network, choice and selection. Each limit is a value or a range.

    >>> front = search(Lambda=8, r=3, t=2, L=9, F="..300")
    >>> front.results[0].g, front.results[0].F
    (30, 252)
    """
    return run(limits, time_limit, progress)


def run(
    given: dict[str, Any], time_limit: float, progress: Callable[[int, int], None] | None
) -> Designs:
    limits = read_limits(given)
    state = _Search(limits, deadlines.after(time_limit))
    try:
        for done, group in enumerate(every := groups(limits)):
            for design in state.designs(group):
                state.front.add(*design)
                if progress:
                    progress(done, len(every))
    except deadlines.OutOfTime:
        state.gap = f"The search stopped at its time limit of {time_limit:g} s (see --time-limit)."
    order = registry.schemes().index
    results = [
        evaluate_point(*design)
        for ties in reversed(state.front.ties)
        for design in sorted(ties.values(), key=lambda design: order(design[0]))
    ]
    if state.gap:
        return Designs(results, False, f"The list is incomplete. {state.gap}")
    return Designs(results, True, "" if results else _obstacle(limits, state.deadline))
