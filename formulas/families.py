"""The frame of a family: a scheme that is stated in parameters of its own, as in K = q(m + 1)."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ..base.errors import InputError, NotApplicable, TooLarge
from ..base.notation import short
from .algebra.interface import Algebra, Value
from .algebra.magnitude import Magnitude
from .frames import Frame
from .language.expressions import Computed, Expression, Scope
from .parameters import GROUPS, MAX_VALUE, MEMORY
from .system import System

_SMALL_POINTS = 3000
"""About how many points the small instances of a family may have."""


def recognised(A: Algebra, value: Value, name: str) -> Value:
    """The whole number that an estimate agrees with in every digit, with a note; or the value."""
    if isinstance(value, Magnitude) and 0 < value < 10**100:
        nearest = A.floor(value + Fraction(1, 2))
        if value == nearest:
            A.note(
                True, lambda: f"{name} = {short(nearest)} is inferred from estimates of F, Z and S."
            )
            return nearest
    return value


@dataclass(eq=False)
class Family(Frame):
    title: str
    names: tuple[str, ...]
    moving: tuple[str, ...]
    """The free choices that are known to change M/N."""
    ranges: Mapping[str, tuple[Expression, Expression]]
    users: Expression
    """K."""
    node_share: Expression | None
    ratio: Callable[[Algebra, Scope], Value]
    """M/N. It raises `NotApplicable` where the scheme's conditions fail."""
    has_groups: bool
    """Whether ``groups`` among its values means groups of users, and is no name of its own."""

    @cached_property
    def positive(self) -> tuple[str, ...]:
        return tuple(name for name in self.names if name not in self.ranges)

    @cached_property
    def words(self) -> dict[str, Expression]:
        def K(A: Algebra, scope: Scope) -> Value:
            return self.users.run(A, scope.copy()) * self._groups(scope)

        words = {
            "K": Computed("K", self.users.names, K),
            "KM/N": Computed("KM/N", self.names, lambda A, x: self.system(A, x).t_users),
            MEMORY: Computed(MEMORY, self.names, lambda A, x: self.system(A, x).memory_ratio(A)),
        }
        return {name: word for name, word in words.items() if name not in self.names}

    def _groups(self, values: Scope) -> Value:
        return values.get(GROUPS, 1) if self.has_groups else 1

    def system(self, A: Algebra, values: Scope) -> System:
        """The parameters describe one group of users, but a parameter K counts them all."""
        groups, one = self._groups(values), values.copy()
        if "K" in self.names and GROUPS in values and self.has_groups:
            if groups < 1 or not A.divides(groups, values["K"]):
                raise NotApplicable(f"{self.title} needs groups | K.")
            one["K"] = A.div(values["K"], groups)
        ratio, K = self.ratio(A, one.copy()), self.users.run(A, one) * groups
        if K > MAX_VALUE and isinstance(K, int | Magnitude):
            raise TooLarge(f"The limit on K is 10^200, but it is {short(K)}.")
        if isinstance(K, Fraction | Magnitude) or K < 1:
            raise InputError(f"{self.title} has K = {short(K)}, which is no number of users.")
        t_users = recognised(A, A.times(K, ratio), "KM/N")
        if isinstance(t_users, Magnitude):
            raise TooLarge(f"The M/N of {self.title} cannot be found exactly: it is {ratio}.")
        share = self.node_share.run(A, one) if self.node_share else None
        return System(K, t_users, values["L"], None, share is not None, groups, share, True)

    def parameters(self, system: System, values: Scope) -> Scope:
        return {name: system.K if name == "K" else values[name] for name in self.names}

    def small(self, *, nodes: int, users: int) -> dict[str, str]:
        count = sum(name not in ("K", "L") for name in self.positive)
        most = max(3, min(users // 2, int((_SMALL_POINTS / 10) ** (1 / max(1, count)))))
        usual = {"K": f"2..{users}", "L": "1..3"}
        ranges = {
            name: f"{low if low.text.isdigit() else f'ceil(max(0, {low}))'}..{high}"
            for name, (low, high) in self.ranges.items()
        }
        return {
            name: (usual | ranges).get(name, f"1..{most}") for name in (*self.names, *self.moving)
        }


def is_family(parameters: Collection[str], choices: Collection[str], K: str, nodes: str) -> bool:
    """Whether a scheme has parameters of its own, and not just K, t, L or Λ, r, t, L."""
    core = set(parameters) - set(choices)
    return bool(K) or ("K" in core and (bool(nodes) or core != {"K", "t", "L"}))
