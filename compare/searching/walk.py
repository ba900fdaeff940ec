"""The walk over every design in a search's space, past those that a front has ruled out."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from math import comb

from ...base import deadlines
from ...base.errors import TooLarge
from ...formulas.algebra.exact import Exact
from ...formulas.algebra.interface import Value, as_integer
from ...formulas.algebra.timed import Timed
from ...formulas.evaluation import evaluate_point
from ...formulas.inputs.expressions import Scope
from ...formulas.inputs.parameters import check_limit, check_side
from ...formulas.inputs.reading import derivable
from ...formulas.result import Result
from ...formulas.scheme import Scheme
from . import lower_bounds
from .front import Front
from .space import VALUES, Space, System

Progress = Callable[[int, int], None]


def gain_per_antenna(r: int, t: int) -> int:
    """No array on a network's placement has g above L times this.

    Order the nodes at random. Of a symbol's cells (T, D), each has all of T before all of D with
    probability 1/C(t + r, r). Among the cells that do, the row whose T ends first has no star in
    any of their columns, so by C4 there are at most L of them.
    """
    return comb(t + r, r)


class Walk:
    """With ``fewer_antennas``, it tries each L below the limit on L, and no other."""

    def __init__(
        self, space: Space, schemes: Sequence[Scheme], *, fewer_antennas: bool = False
    ) -> None:
        self.space, self.front = space, Front()
        self.gap = ""
        """Why some designs were not tried."""
        self._schemes, self._fewer_antennas = schemes, fewer_antennas
        self._on_values = [(n, space.on(x)) for n, x in enumerate(VALUES) if x in space.limits]

    def designs(self, progress: Progress | None = None) -> Iterator[Result]:
        """Those that meet the limits, unless the front is known to beat them.

        The baselines come first: they are quick, and their front rules out most networks.
        """
        groups = self.space.groups()
        steps = [(on_network, group) for on_network in (False, True) for group in groups]
        for done, (on_network, group) in enumerate(steps):
            if progress:
                progress(done, len(steps))
            schemes = [scheme for scheme in self._schemes if scheme.on_network == on_network]
            if not schemes:
                continue
            if on_network or self.space.on_networks:
                systems = self.space.networks(group)
            else:
                systems = self.space.own_caches(group)
            for system in systems:
                yield from self._on_system(system, schemes)

    def _on_system(self, system: System, schemes: Sequence[Scheme]) -> Iterator[Result]:
        deadlines.check(self.space.deadline)
        antennas = self.space.antennas(system)
        if self._fewer_antennas:
            antennas = range(1, min(antennas.start, system.K + 1))
        for scheme in schemes if antennas else ():
            try:
                yield from self._on(system, scheme, antennas)
            except TooLarge as error:
                self.gap = str(error)

    def _rules_out(self, bounds: Sequence[Value]) -> bool:
        """Whether a design is out, given its g and lower bounds on its F, Z and S."""
        if any(limit.is_passed_by(bounds[n]) for n, limit in self._on_values):
            return True
        return bounds[0] < self.space.on("g").low or self.front.beats(bounds[0], bounds[1])

    def _rules_out_the_best(self, scheme: Scheme, values: Scope, least_F: int) -> bool:
        """Whether even the highest g of any choice is out, which spares listing the choices."""
        try:
            g = evaluate_point(scheme, values, Timed(self.space.deadline)).g
        except TooLarge:
            return False
        return g < self.space.on("g").low or self.front.beats(g, least_F)

    def _on(self, system: System, scheme: Scheme, antennas: range) -> Iterator[Result]:
        for option in self._options(system, scheme, antennas):
            deadlines.check(self.space.deadline)
            if not scheme.meets(Exact(), scheme.rules.chosen, option):
                continue
            if scheme.trusted:
                bounds = lower_bounds.at_least(scheme, option)
                if bounds and self._rules_out(bounds):
                    continue
            design = system.parameters | {name: option[name] for name in ("L", *scheme.own)}
            result = evaluate_point(scheme, design, Timed(self.space.deadline))
            values = result.g, result.F, result.Z, result.S
            if all(limit.allows(values[n]) for n, limit in self._on_values):
                yield result

    def _options(self, system: System, scheme: Scheme, antennas: range) -> Iterator[Scope]:
        """The scheme's parameters and choices on a system, with the fewest antennas first."""
        shown, K, t_users, least_F = system
        inner, gain = shown, K
        if scheme.on_network:
            gain = gain_per_antenna(as_integer(shown["r"]), as_integer(shown["t"]))
        else:
            inner, least_F = {"K": K, "t": t_users}, Fraction(t_users, K).denominator

        def is_hopeless(L: int) -> bool:
            # A user's formulas may break any bound, so only ours are skipped on a bound's word.
            bound = min(t_users + L, K, L * gain)
            is_out = bound < self.space.on("g").low or self.front.beats(bound, least_F)
            return scheme.trusted and is_out

        if is_hopeless(antennas[-1]) or (
            scheme.trusted and self.space.on("F").is_passed_by(least_F)
        ):
            return
        if "Lambda" in shown:
            check_limit("r", shown["r"])
            check_side(as_integer(shown["Lambda"]), as_integer(shown["r"]))
        for name in derivable(scheme.rules.fixed, [*inner, "L"]):
            inner = inner | {name: scheme.rules.fixed[name].run(Exact(), inner.copy())}
        # Where no value depends on L, list the choices once, and give each the least L.
        for L in antennas[-1:] if scheme.values_ignore_L else antennas:
            deadlines.check(self.space.deadline)
            A, values = Timed(self.space.deadline), inner | {"L": L}
            if is_hopeless(L) or not scheme.meets(A, scheme.rules.general, values):
                continue
            if scheme.values_ignore_L and self._rules_out_the_best(scheme, values, least_F):
                continue
            for option in scheme.options(A, values):
                needed = as_integer(scheme.least_L(option))
                if needed == L or not is_hopeless(needed):
                    yield option | {"L": max(antennas[0], needed)}
