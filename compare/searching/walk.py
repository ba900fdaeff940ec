"""The walk over the designs in a search's space. It skips those that cannot reach the front."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import TypeAlias, cast

from ...base import deadlines
from ...base.errors import InputError, TooLarge
from ...formulas.algebra.exact import Exact
from ...formulas.algebra.interface import Value, as_integer
from ...formulas.evaluation import evaluate_point
from ...formulas.families import cut_short
from ...formulas.frames import ON_A_NETWORK, OWN_CACHES
from ...formulas.instances import for_all_groups
from ...formulas.language.expressions import Expression, Scope, resolver_for
from ...formulas.parameters import GROUPS, check_limit, check_side
from ...formulas.registry import Named
from ...formulas.result import Result
from ...formulas.rules import with_derived
from ...formulas.scheme import Scheme
from ...formulas.system import System
from . import lower_bounds
from .front import Front
from .space import VALUES, Site, Space

Progress = Callable[[int, int], None]
_SPARE_ANTENNAS = 64
"""At how many values of L above K a user's scheme is tried, if the limit on L allows them."""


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
        space, frames = self.space, dict.fromkeys(each[0].frame for each in self._entrants)
        space.settle_decimal(self._users_ratios)
        order = sorted(frames, key=lambda frame: (frame is ON_A_NETWORK, frame is OWN_CACHES))
        steps = [(frame, step) for frame in order for step in space.steps(frame)]
        for done, (frame, step) in enumerate(steps):
            if progress:
                progress(done, len(steps))
            deadlines.check()
            entrants = [each for each in self._entrants if each[0].frame is frame]
            for site in space.sites(step, frame, self._levels(entrants, step)):
                deadlines.check()
                for entrant in entrants:
                    try:
                        yield from self._on(site, entrant)
                    except TooLarge as error:
                        self.gap = str(error)
        self.gap = self.gap or space.gap

    def _antennas(self, entrant: _Entrant, system: System) -> Sequence[int]:
        """Each L to try. A user's formulas may need more antennas than there are users."""
        scheme, K = entrant[0], system.K
        antennas = self.space.antennas(system, 0 if scheme.trusted else _SPARE_ANTENNAS)
        if self._fewer_antennas:
            return range(1, min(antennas.start, as_integer(K) + 1))
        if scheme.trusted or "L" not in scheme.rules.fixed or self.space.on_networks:
            return antennas
        hunt = scheme.frame.hunt(as_integer(K), {})
        its_own = (
            {as_integer(x["L"]) for each in hunt.members.values() for x in each} if hunt else ()
        )
        return sorted({*antennas, *filter(self.space.on("L").allows, its_own)})

    def _settings(self, entrant: _Entrant, K: Value, L: int) -> Scope:
        return {name: rule.run(Exact(), {"K": K, "L": L}) for name, rule in entrant[1].items()}

    def _levels(self, variants: Sequence[_Entrant], K: int) -> list[Value] | None:
        """Each K·M/N that a family has with K users, whole or not. Other schemes have every one."""
        if self.space.on_networks:
            return None
        levels: set[Value] = set()
        for entrant in variants:
            for L in self._antennas(entrant, System(K, 0, 1)):
                deadlines.check()
                hunt = entrant[0].frame.hunt(K, self._settings(entrant, K, L) | {"L": L})
                if hunt is None:
                    return None
                self._note(entrant[0], hunt.gap)
                levels |= hunt.members.keys()
        return sorted(levels, reverse=True)

    def _users_ratios(self) -> list[Fraction]:
        return [
            Fraction(cast(int, level), K)
            for entrant in self._entrants
            if not entrant[0].trusted
            for K in self.space.steps(entrant[0].frame)
            for level in self._levels([entrant], K) or ()
        ]

    def _note(self, scheme: Scheme, gap: str) -> None:
        if gap:
            self.gap = cut_short(scheme.title, gap)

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

    def _on(self, site: Site, entrant: _Entrant) -> Iterator[Result]:
        scheme = entrant[0]
        antennas = self._antennas(
            entrant, site.wholes[0] if site.wholes[0].network else site.system
        )
        for option in self._options(site.system, entrant, antennas) if antennas else ():
            deadlines.check()
            if scheme.trusted:
                bounds = lower_bounds.at_least(scheme, option)
                if bounds and self._rules_out(bounds):
                    continue
            for whole in site.wholes:
                if whole.groups != 1 and not scheme.takes_groups:
                    break
                parameters = for_all_groups(scheme, whole, option)
                result = evaluate_point(scheme, parameters, None, whole.network)
                values = result.g, result.F, result.Z, result.S
                if all(limit.allows(values[n]) for n, limit in self._on_values):
                    yield result
                if self.front.beats(result.g, result.F):  # every number of groups has this g and F
                    break

    def _options(
        self, system: System, entrant: _Entrant, antennas: Sequence[int]
    ) -> Iterator[Scope]:
        """The scheme's arguments and choices on a system, with the fewest antennas first."""
        scheme, rules = entrant[0], entrant[0].rules
        K, t_users, least_F = system.K, system.t_users, scheme.frame.least_rows(system)
        nodes = system.network if scheme.frame is ON_A_NETWORK else None
        gain, least_g = nodes.gain_per_antenna(Exact()) if nodes else K, self.space.on("g").low

        def is_hopeless(L: int) -> bool:
            # A user's formulas may break the bounds, so these rule out only built-in schemes.
            bound = min(t_users + L, K, L * gain)
            return scheme.trusted and (bound < least_g or self.front.beats(bound, least_F))

        if is_hopeless(antennas[-1]) or (
            scheme.trusted and self.space.on("F").is_passed_by(least_F)
        ):
            return
        if nodes:
            check_limit("r", nodes.r)
            check_side(as_integer(nodes.Lambda), as_integer(nodes.r))
        # Where no value depends on L, list the choices once, and give each the least L.
        for L in antennas[-1:] if scheme.values_ignore_L else antennas:
            deadlines.check()
            settings = self._settings(entrant, K, L)
            if is_hopeless(L) or any(type(value) is not int for value in settings.values()):
                continue
            A = Exact()
            members, gap = scheme.frame.fits(A, System(K, t_users, L, nodes), settings)
            self._note(scheme, gap)
            for values in (with_derived(A, rules.fixed, member) for member in members):
                if not scheme.meets(A, rules.general, values):
                    continue
                if scheme.values_ignore_L and self._rules_out_the_best(scheme, values, least_F):
                    continue
                for option in scheme.options(A, values):
                    needed = as_integer(scheme.least_L(option))
                    is_allowed = not scheme.free or scheme.meets(Exact(), rules.chosen, option)
                    if is_allowed and (needed == L or not is_hopeless(needed)):
                        yield option | {"L": max(antennas[0], needed)}
