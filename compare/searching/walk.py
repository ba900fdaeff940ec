"""The walk over the designs in a space, which `search` and `best` share.

It skips the designs that cannot be among those wanted. A subclass says which those are.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple, TypeAlias, cast

from ...base import deadlines
from ...base.errors import InputError, TooLarge
from ...formulas.algebra.exact import Exact
from ...formulas.algebra.interface import Value, as_integer
from ...formulas.evaluation import evaluate_point
from ...formulas.families import cut_short
from ...formulas.frames import ON_A_NETWORK, OWN_CACHES, Frame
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
Listed: TypeAlias = dict[Value, list[Scope]]
"""A scheme's arguments on some number of users, by their K·M/N, fewest antennas first."""
_Test: TypeAlias = Callable[..., bool]
_SPARE_ANTENNAS = 64
"""At how many values of L above K a user's scheme is tried, if the limit on L allows them."""


class Entrant(NamedTuple):
    scheme: Scheme
    rules: dict[str, Expression]
    """The choices that were set for it, as in ``ywcc(m=L)``."""

    def settings(self, K: Value, L: int) -> Scope:
        return {name: rule.run(Exact(), {"K": K, "L": L}) for name, rule in self.rules.items()}


def _never(L: int, g: Value = 0) -> bool:
    return False


def _for_antennas(site: Site) -> System:
    """The limit on L may depend on the network, which one group of the users does not have."""
    return site.wholes[0] if site.wholes[0].network else site.system


class Walk(ABC):
    def __init__(self, space: Space, schemes: Sequence[Named]) -> None:
        self.space, self.gap = space, ""
        """``gap`` says why some designs were not tried."""
        resolve = resolver_for(dict.fromkeys(("K", "L")))
        able = (x for x in schemes if not (x.scheme.node_memory_ratio and space.on_networks))
        self._entrants = [Entrant(each.scheme, each.rules(["L"], resolve)) for each in able]
        for scheme, rules in self._entrants:
            if name := next((x for x in rules if x in ("L", GROUPS) and x not in scheme.own), ""):
                raise InputError(f"In a search, give {name}= among the limits.")
        self._on_values = [(n, space.on(x)) for n, x in enumerate(VALUES) if x in space.limits]
        self._most_F = space.on("F").high

    @abstractmethod
    def is_out(self, system: System, L: int, g: Value, F: Value) -> bool:
        """Whether no design on this system is wanted that has this L, at most g and at least F."""

    @abstractmethod
    def keep(self, design: Result) -> None: ...

    def steps(self, frames: Iterable[Frame]) -> list[tuple[Frame, int]]:
        """The families and the baselines come first: they are quick, and rule out most networks."""
        order = sorted(frames, key=lambda frame: (frame is ON_A_NETWORK, frame is OWN_CACHES))
        return [(frame, step) for frame in order for step in self.space.steps(frame)]

    def strongest(self, antennas: Sequence[int]) -> Sequence[int]:
        """If a bound on g that rises with L rules out each of these, it rules out the others."""
        return antennas[-1:]

    def run(self, progress: Progress | None = None) -> bool:
        """Keep every design, and return whether there was time for that."""
        try:
            for design in self.designs(progress):
                self.keep(design)
        except deadlines.OutOfTime:
            self.gap = "The time is up."
            return False
        return True

    def designs(self, progress: Progress | None = None) -> Iterator[Result]:
        """Those that meet the limits, unless they are known to be out."""
        self.space.settle_decimal(self._users_ratios)
        steps = self.steps(dict.fromkeys(each.scheme.frame for each in self._entrants))
        for done, (frame, step) in enumerate(steps):
            if progress:
                progress(done, len(steps))
            deadlines.check()
            lists = [(x, self.listed(x, step)) for x in self._entrants if x.scheme.frame is frame]
            is_listed = all(listed is not None for _, listed in lists)
            levels = sorted({t for _, listed in lists for t in listed or ()}, reverse=True)
            # A user's formulas may break the bounds, so these rule out only built-in schemes.
            users = [(x, listed) for x, listed in lists if not x.scheme.trusted]
            most_rows = None if users else self._most_F
            for site in self.space.sites(step, frame, levels if is_listed else None, most_rows):
                deadlines.check()
                is_hopeless = self._test_of(site.system, frame)
                is_open = is_listed or self._is_open(site, is_hopeless)
                for entrant, listed in lists if is_open else users:
                    try:
                        if listed is None or site.system.t_users in listed:
                            test = is_hopeless if entrant.scheme.trusted else _never
                            yield from self._on(site, entrant, listed, test)
                    except TooLarge as error:
                        self.gap = str(error)
        self.gap = self.gap or self.space.gap

    def antennas(self, scheme: Scheme | None, system: System) -> Sequence[int]:
        """Each L to try. A user's formulas may need more antennas than there are users."""
        if not scheme or scheme.trusted:
            return self.space.antennas(system)
        antennas = self.space.antennas(system, _SPARE_ANTENNAS)
        if "L" not in scheme.rules.fixed or self.space.on_networks:
            return antennas
        by_t, _ = scheme.frame.hunt(as_integer(system.K), {}) or ({}, "")
        its_own = (as_integer(member["L"]) for members in by_t.values() for member in members)
        return sorted({*antennas, *filter(self.space.on("L").allows, its_own)})

    def listed(self, entrant: Entrant, K: int, Ls: Sequence[int] = ()) -> Listed | None:
        """A family's members with K users. For a scheme that has every whole K·M/N, it is None."""
        scheme = entrant.scheme
        if self.space.on_networks or scheme.frame in (ON_A_NETWORK, OWN_CACHES):
            return None
        found: Listed = defaultdict(list)
        for L in Ls or self.antennas(scheme, System(K, 0, 1)):
            deadlines.check()
            hunt = scheme.frame.hunt(K, entrant.settings(K, L) | {"L": L}, self._most_F)
            assert hunt
            self._note(scheme, hunt.gap)
            for t_users, members in hunt.members.items():
                found[t_users] += members
        return found

    def _users_ratios(self) -> list[Fraction]:
        """A decimal M/N must mean the same in every walk, whichever antennas that one tries."""
        return [
            Fraction(cast(int, t_users), K)
            for entrant in self._entrants
            if not entrant.scheme.trusted
            for K in self.space.steps(entrant.scheme.frame)
            for Ls in [Walk.antennas(self, entrant.scheme, System(K, 0, 1))]
            for t_users in self.listed(entrant, K, Ls) or ()
        ]

    def _note(self, scheme: Scheme, gap: str) -> None:
        if gap:
            self.gap = cut_short(scheme.title, gap)

    def _test_of(self, system: System, frame: Frame) -> _Test:
        """Whether the bounds on g and F rule out every array on a system, at an L and a most g."""
        K, t_users, least_F = system.K, system.t_users, frame.least_rows(system)
        nodes = system.network if frame is ON_A_NETWORK else None
        gain = nodes.gain_per_antenna(Exact()) if nodes else K
        is_too_long = self._most_F is not None and least_F > self._most_F

        def is_hopeless(L: int, g: Value = K) -> bool:
            return is_too_long or self.is_out(system, L, min(t_users + L, L * gain, g), least_F)

        return is_hopeless

    def _is_open(self, site: Site, is_hopeless: _Test) -> bool:
        """Whether any built-in scheme need be asked. That spares asking each."""
        try:
            antennas = self.antennas(None, _for_antennas(site))
        except TooLarge:  # each scheme then meets the error, and the gap is noted
            return True
        return not all(map(is_hopeless, self.strongest(antennas)))

    def _on(
        self, site: Site, entrant: Entrant, listed: Listed | None, is_hopeless: _Test
    ) -> Iterator[Result]:
        scheme, system = entrant.scheme, site.system
        for option in self._options(site, entrant, listed, is_hopeless):
            deadlines.check()
            L = as_integer(option["L"])
            if bounds := lower_bounds.at_least(scheme, option) if scheme.trusted else []:
                is_past = any(limit.is_passed_by(bounds[n]) for n, limit in self._on_values)
                if is_past or self.is_out(system, L, *bounds[:2]):
                    continue
            for whole in site.wholes:
                if whole.groups != 1 and not scheme.takes_groups:
                    break
                parameters = for_all_groups(scheme, whole, option)
                result = evaluate_point(scheme, parameters, None, whole.network)
                values = result.g, result.F, result.Z, result.S
                if all(limit.allows(values[n]) for n, limit in self._on_values):
                    yield result
                if site.wholes[1:] and self.is_out(system, L, result.g, result.F):
                    break  # every number of groups has this g and F

    def _options(
        self, site: Site, entrant: Entrant, listed: Listed | None, is_hopeless: _Test
    ) -> Iterator[Scope]:
        """The scheme's arguments and choices on a system, with the fewest antennas first."""
        scheme, rules, system = entrant.scheme, entrant.scheme.rules, site.system
        K, t_users = system.K, system.t_users
        nodes = system.network if scheme.frame is ON_A_NETWORK else None
        if listed is not None:
            yield from (x for x in listed[t_users] if not is_hopeless(as_integer(x["L"])))
            return
        antennas = self.antennas(scheme, _for_antennas(site))
        if all(map(is_hopeless, self.strongest(antennas))):
            return
        if nodes:
            check_limit("r", nodes.r)
            check_side(as_integer(nodes.Lambda), as_integer(nodes.r))
        # Where no value depends on L, list the choices once, and give each the least L.
        for L in antennas[-1:] if scheme.values_ignore_L else antennas:
            deadlines.check()
            A, settings = Exact(), entrant.settings(K, L)
            is_skipped = not scheme.values_ignore_L and is_hopeless(L)
            if is_skipped or any(type(value) is not int for value in settings.values()):
                continue
            members, gap = scheme.frame.fits(A, System(K, t_users, L, nodes), settings)
            self._note(scheme, gap)
            for values in (with_derived(A, rules.fixed, member) for member in members):
                if not scheme.meets(A, rules.general, values):
                    continue
                with suppress(TooLarge):  # if even the highest g is out, no choice need be listed
                    if scheme.values_ignore_L and all(
                        is_hopeless(each, evaluate_point(scheme, values | {"L": each}).g)
                        for each in self.strongest(antennas)
                    ):
                        continue
                for option in scheme.options(A, values):
                    needed = max(antennas[0], as_integer(scheme.least_L(option)))
                    is_allowed = not scheme.free or scheme.meets(Exact(), rules.chosen, option)
                    if is_allowed and (needed == L or not is_hopeless(needed)):
                        yield option | {"L": needed}


class Search(Walk):
    """Keeps the front in g and F. With ``fewer_antennas``, it tries each L below the limit on L."""

    def __init__(
        self, space: Space, schemes: Sequence[Named], *, fewer_antennas: bool = False
    ) -> None:
        super().__init__(space, schemes)
        self.front, self._fewer_antennas, self._least_g = Front(), fewer_antennas, space.on("g").low

    def is_out(self, system: System, L: int, g: Value, F: Value) -> bool:
        return g < self._least_g or self.front.beats(g, F)

    def keep(self, design: Result) -> None:
        self.front.add(design)

    def steps(self, frames: Iterable[Frame]) -> list[tuple[Frame, int]]:
        return super().steps(frames) if not self._fewer_antennas or self.space.has_least_L else []

    def antennas(self, scheme: Scheme | None, system: System) -> Sequence[int]:
        if self._fewer_antennas:
            return range(1, min(self.space.antennas(system).start, as_integer(system.K) + 1))
        return super().antennas(scheme, system)
