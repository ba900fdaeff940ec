"""The walk over the designs in a search's space. It skips those that cannot reach the front."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

from ...base import deadlines
from ...base.errors import InputError, TooLarge
from ...formulas import hunts
from ...formulas.algebra.exact import Exact
from ...formulas.algebra.interface import Value, as_integer
from ...formulas.evaluation import evaluate_point
from ...formulas.frames import ON_A_NETWORK, OWN_CACHES, parameters_of
from ...formulas.language.expressions import Expression, Scope, resolver_for
from ...formulas.parameters import GROUPS, check_limit, check_side
from ...formulas.registry import Named
from ...formulas.result import Result
from ...formulas.scheme import Scheme, with_derived
from ...formulas.system import System
from . import lower_bounds
from .front import Front
from .space import VALUES, Site, Space

Progress = Callable[[int, int], None]


_Entrant: TypeAlias = tuple[Scheme, dict[str, Expression]]
"""A scheme in a search, and the choices that were set for it, as in ``ywcc(m=L)``."""


class Walk:
    """With ``fewer_antennas``, it tries each L below the limit on L, and no other."""

    def __init__(
        self, space: Space, schemes: Sequence[Named], *, fewer_antennas: bool = False
    ) -> None:
        self.space, self.front = space, Front()
        self.gap = ""
        """Why some designs were not tried."""
        resolve = resolver_for(dict.fromkeys(("K", "L")))
        able = (x for x in schemes if not (x.scheme.node_memory_ratio and space.on_networks))
        self._entrants = [(each.scheme, each.rules(["L"], resolve)) for each in able]
        if any("L" in rules for _, rules in self._entrants):
            raise InputError("In a search, give L= among the limits.")
        if any(scheme.takes_groups and GROUPS in rules for scheme, rules in self._entrants):
            raise InputError("In a search, give groups= among the limits.")
        self._fewer_antennas = fewer_antennas
        self._on_values = [(n, space.on(x)) for n, x in enumerate(VALUES) if x in space.limits]

    def run(self, progress: Progress | None = None) -> bool:
        """Add every design to the front, and return whether there was time for that."""
        try:
            if not self._fewer_antennas or self.space.has_least_L:
                for design in self.designs(progress):
                    self.front.add(design)
        except deadlines.OutOfTime:
            self.gap = "The time is up."
            return False
        return True

    def designs(self, progress: Progress | None = None) -> Iterator[Result]:
        """Those that meet the limits, unless the front is known to beat them.

        The families and the baselines come first: they are quick, and their front rules out
        most networks.
        """
        self.space.settle_decimal()
        space, frames = self.space, dict.fromkeys(each[0].frame for each in self._entrants)
        order = sorted(frames, key=lambda frame: (frame is ON_A_NETWORK, frame is OWN_CACHES))
        steps = [(frame, step) for frame in order for step in space.steps(frame)]
        for done, (frame, step) in enumerate(steps):
            if progress:
                progress(done, len(steps))
            deadlines.check()
            entrants = [each for each in self._entrants if each[0].frame is frame]
            ts = self._family_ts(entrants, step) if entrants[0][0].is_family else None
            for site in space.sites(step, frame, ts):
                yield from self._on_site(site, entrants)
        self.gap = self.gap or space.gap

    def _antennas(self, system: System) -> range:
        antennas = self.space.antennas(system)
        if self._fewer_antennas:
            return range(1, min(antennas.start, as_integer(system.K) + 1))
        return antennas

    def _members(self, entrant: _Entrant, K: int, L: int) -> dict[Value, list[Scope]]:
        deadlines.check()
        scheme, settings = entrant
        known = {name: rule.run(Exact(), {"K": K, "L": L}) for name, rule in settings.items()}
        whole = tuple((name, x) for name, x in known.items() if type(x) is int)
        if len(whole) < len(known) or any(x < 1 for k, x in whole if k in scheme.frame.positive):
            return {}
        by_t, gap = hunts.hunt(scheme, K, L, whole)
        if gap:
            self.gap = hunts.cut_short(scheme, gap)
        return by_t

    def _family_ts(self, variants: Sequence[_Entrant], K: int) -> list[Value] | None:
        """Each K·M/N that a family has with K users. It need not be a whole number."""
        if self.space.on_networks:
            return None
        antennas = self._antennas(System(K, 0, 1))
        ts = {t for each in variants for L in antennas for t in self._members(each, K, L)}
        return sorted(ts, reverse=True)

    def _on_site(self, site: Site, entrants: Sequence[_Entrant]) -> Iterator[Result]:
        deadlines.check()
        antennas = self._antennas(site.wholes[0] if site.wholes[0].network else site.system)
        for entrant in entrants if antennas else ():
            try:
                yield from self._on(site, entrant, antennas)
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
            g = evaluate_point(scheme, values).g
        except TooLarge:
            return False
        return g < self.space.on("g").low or self.front.beats(g, least_F)

    def _on(self, site: Site, entrant: _Entrant, antennas: range) -> Iterator[Result]:
        scheme = entrant[0]
        has_choices = scheme.free and not scheme.is_family  # a hunt has checked a family's
        for option in self._options(site.system, entrant, antennas):
            deadlines.check()
            if has_choices and not scheme.meets(Exact(), scheme.rules.chosen, option):
                continue
            if scheme.trusted:
                bounds = lower_bounds.at_least(scheme, option)
                if bounds and self._rules_out(bounds):
                    continue
            for whole in site.wholes:
                if whole.groups != 1 and not scheme.takes_groups:
                    break
                result = self._design(scheme, whole, option)
                values = result.g, result.F, result.Z, result.S
                if all(limit.allows(values[n]) for n, limit in self._on_values):
                    yield result
                if self.front.beats(result.g, result.F):  # every number of groups has this g and F
                    break

    def _design(self, scheme: Scheme, whole: System, option: Scope) -> Result:
        """The result on the whole system, given the scheme's parameters on one group of it."""
        if scheme.is_family:
            values = option if whole.groups == 1 else hunts.in_groups(option, whole.groups)
        else:
            values = parameters_of(whole) | {name: option[name] for name in ("L", *scheme.own)}
            values |= {} if whole.groups == 1 else {GROUPS: whole.groups}
        result = evaluate_point(scheme, values)
        if scheme.is_family and not result.system.shared:
            result.system = result.system._replace(network=whole.network)
        return result

    def _options(self, system: System, entrant: _Entrant, antennas: range) -> Iterator[Scope]:
        """The scheme's parameters and choices on a system, with the fewest antennas first."""
        scheme, settings = entrant
        K, t_users, least_F = system.K, system.t_users, scheme.frame.least_rows(system)
        nodes = system.network if scheme.frame is ON_A_NETWORK else None
        gain, least_g = nodes.gain_per_antenna(Exact()) if nodes else K, self.space.on("g").low

        def is_hopeless(L: int) -> bool:
            # A user's formulas may break the bounds, so these rule out only built-in schemes.
            bound = min(t_users + L, K, L * gain)
            is_out = bound < least_g or self.front.beats(bound, least_F)
            return scheme.trusted and is_out

        if is_hopeless(antennas[-1]) or (
            scheme.trusted and self.space.on("F").is_passed_by(least_F)
        ):
            return
        if system.network:
            check_limit("r", system.network.r)
            check_side(as_integer(system.network.Lambda), as_integer(system.network.r))
        if scheme.is_family:
            for L in (L for L in antennas if not is_hopeless(L)):
                yield from self._members(entrant, as_integer(K), L).get(t_users, ())
            return
        inner = with_derived(Exact(), scheme.rules.fixed, scheme.frame.parameters(system, {}))
        # Where no value depends on L, list the choices once, and give each the least L.
        for L in antennas[-1:] if scheme.values_ignore_L else antennas:
            deadlines.check()
            A, values = Exact(), inner | {"L": L}
            for name, rule in settings.items():
                values[name] = rule.run(A, {"K": K, "L": L})
            if settings and any(type(values[name]) is not int for name in settings):
                continue
            if is_hopeless(L) or not scheme.meets(A, scheme.rules.general, values):
                continue
            if scheme.values_ignore_L and self._rules_out_the_best(scheme, values, least_F):
                continue
            for option in scheme.options(A, values):
                needed = as_integer(scheme.least_L(option))
                if needed == L or not is_hopeless(needed):
                    yield option | {"L": max(antennas[0], needed)}
