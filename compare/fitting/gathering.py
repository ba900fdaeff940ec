"""The walk that fills a pool: every scheme on up to twice the users."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import cast

from ...base import progress
from ...base.errors import TooLarge
from ...base.notation import short
from ...formulas import registry
from ...formulas.algebra.interface import Value
from ...formulas.evaluation import evaluate_point
from ...formulas.frames import ON_A_NETWORK, OWN_CACHES, Frame
from ...formulas.registry import Named
from ...formulas.result import Result
from ...formulas.scheme import Scheme
from ...formulas.system import System
from ..searching.designs import eval_words
from ..searching.space import Space
from ..searching.walk import Entrant, Listed, Walk
from . import sieve
from .pool import Fitted, Pool, least_time

MAX_USERS = 1000
MAX_SIZE = 2 * 10**7
"""The limit on K²·L, with which the number of systems to try grows."""


def check_size(K: int, L: int) -> None:
    if K > MAX_USERS or K * K * min(L, 2 * K) > MAX_SIZE:
        raise TooLarge(
            f"best needs K ≤ {MAX_USERS:,} and K²·L ≤ {MAX_SIZE:,}, but K = {short(K)} and "
            f"L = {short(L)}."
        )


class Gathering(Walk):
    def __init__(self, K: int, L: int, most_F: int | None, schemes: Sequence[Named]) -> None:
        # Of the arrays that tie, the first is kept, and MN is the plainest name that one can have.
        order = sorted(schemes, key=lambda each: each.scheme is not registry.BY_NAME["mn"])
        space = Space({"K": f"..{2 * K}", "L": f"..{L}"})
        space.limit_F(most_F)
        super().__init__(space, order)
        self.pool = Pool(K, L, most_F)
        self._users = {each.scheme.name for each in schemes if not each.scheme.trusted}
        self.impossible: dict[str, str] = {}
        """For each scheme with values that no array can have, the first place where it has them."""
        for stars in (0, 1):
            self.pool.add(self.pool.fit(evaluate_point(registry.TRIVIAL, {"z": stars, "L": 1})))

    def gather(self) -> bool:
        return self.run(partial(progress.report, f"Fitting to K = {self.pool.K}"))

    def steps(self, frames: Iterable[Frame]) -> list[tuple[Frame, int]]:
        """The fewest users come first, since their low F rules out most."""
        order = sorted(frames, key=lambda frame: (frame is ON_A_NETWORK, frame is not OWN_CACHES))
        return [(frame, step) for frame in order for step in reversed(self.space.steps(frame))]

    def antennas(self, scheme: Scheme | None, system: System) -> Sequence[int]:
        """More antennas only repeat the columns of a built-in family, as fitting does."""
        return [1] if scheme and scheme.members else super().antennas(scheme, system)

    def strongest(self, antennas: Sequence[int]) -> Sequence[int]:
        """The most antennas for each number of repeats."""
        return list({self.pool.L // L: L for L in antennas}.values())

    def listed(self, entrant: Entrant, K: int, Ls: Sequence[int] = ()) -> Listed | None:
        scheme, settings = entrant
        if scheme.trusted and scheme.frame is OWN_CACHES and not settings:
            return sieve.of_baseline(scheme, K, self.pool)
        found = super().listed(entrant, K, Ls)
        return sieve.of_family(scheme, K, found, self.pool) if found and scheme.members else found

    def is_out(self, system: System, L: int, g: Value, F: Value) -> bool:
        K, t = cast(tuple[int, int], system[:2])
        time = self.pool.groups(K, L) * (K - t), cast(int, g)
        return self.pool.has_better(t, K, *time, cast(int, F))

    def keep(self, design: Result) -> None:
        if type(design.F) is not int:
            self.gap = f"{design.scheme} has an F of over a million digits. Give a limit on F."
            return
        fitted = self.pool.fit(design)
        if design.scheme not in self._users or self._is_possible(fitted):
            self.pool.add(fitted)
        else:
            self.impossible.setdefault(design.scheme, eval_words(design))

    def _is_possible(self, fitted: Fitted) -> bool:
        """Whether a user's values are consistent, and keep to the bound, fitted or not."""
        x, ratio = fitted.result, fitted.ratio
        return (
            x.consistent
            and x.delivery_time >= least_time(x.K, ratio, x.L)
            and fitted.time >= least_time(self.pool.K, ratio, self.pool.L)
        )
