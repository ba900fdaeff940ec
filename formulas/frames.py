"""Frames: the sets of parameters that can describe a `System`.

Each scheme is stated in one frame, and each command is given its parameters in one. Where the two
differ, the command's parameters give a system, and the system gives the scheme's parameters.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from functools import cache, cached_property
from math import comb, gcd
from typing import cast

from . import memory_ratio
from .algebra.interface import Algebra, as_integer
from .conditions import Condition
from .language.expressions import Expression, Scope, resolver_for
from .memory_ratio import Ladder
from .parameters import GROUPS, MEMORY, NETWORK, USERS, check_side
from .system import Network, System


class Frame(ABC):
    names: tuple[str, ...]
    """Its parameters, in their usual order."""
    size: tuple[str, ...]
    """Those that fix K. The first counts the caches, so t over it is the share that one stores."""
    _words: Mapping[str, str]
    _room = ""

    @cached_property
    def positive(self) -> tuple[str, ...]:
        """The parameters that must be at least 1."""
        return self.names

    @cached_property
    def words(self) -> dict[str, Expression]:
        """The further names that an expression may use, such as M/N."""
        resolve = resolver_for(dict.fromkeys(self.names))
        return {name: Expression(text, resolve, name=name) for name, text in self._words.items()}

    @cached_property
    def room(self) -> list[Condition]:
        """The condition that the users do not already hold the whole library."""
        resolve = resolver_for(dict.fromkeys(self.names))
        return [Condition(Expression(self._room, resolve, truth=True))] if self._room else []

    def follows_from(self, other: "Frame") -> bool:
        """Whether a scheme in this frame can run on the systems that the other describes."""
        return True

    @abstractmethod
    def system(self, A: Algebra, values: Scope) -> System:
        """The system that these parameters describe."""

    @abstractmethod
    def parameters(self, system: System, values: Scope) -> Scope:
        """The parameters that describe this system. ``values`` has those that it leaves open."""

    def ladder(self, size: Scope) -> Ladder:
        """The possible values of t and M/N, given the parameters that fix K."""
        return memory_ratio.EvenLadder(as_integer(size["K"]))

    def least_rows(self, system: System) -> int:
        """No array of a scheme in this frame has a lower F on this system."""
        t, K = cast(Fraction, system.t_users), as_integer(system.K)
        return t.denominator * K // gcd(t.numerator, K)

    @abstractmethod
    def small(self, *, nodes: int, users: int) -> dict[str, str]:
        """A range for each parameter, which covers the systems up to this size."""


class _OwnCaches(Frame):
    """K users, each with a cache of its own that holds t/K of the library."""

    names, size, _room = USERS, ("K",), "t < K"
    _words = {"KM/N": "t", MEMORY: "t/K"}

    def system(self, A: Algebra, values: Scope) -> System:
        return System(values["K"], values["t"], values["L"])

    def parameters(self, system: System, values: Scope) -> Scope:
        return {"K": system.K, "t": system.t_users, "L": system.L}

    def small(self, *, nodes: int, users: int) -> dict[str, str]:
        return {"K": f"2..{users}", "t": "1..K - 1", "L": "1..K"}


class _OnANetwork(Frame):
    """The paper's multi-access network, in which t counts cache nodes."""

    names, size, _room = NETWORK, ("Lambda", "r"), "r + t <= Lambda"
    _words = {
        "threshold": "binomial(Lambda - t, r) - binomial(Lambda - t - r, r)",
        "K": "binomial(Lambda, r)",
        "KM/N": "binomial(Lambda, r) - binomial(Lambda - t, r)",
        MEMORY: "(binomial(Lambda, r) - binomial(Lambda - t, r))/binomial(Lambda, r)",
    }

    def follows_from(self, other: Frame) -> bool:
        return other is self

    def system(self, A: Algebra, values: Scope) -> System:
        Lambda, r, t = values["Lambda"], values["r"], values["t"]
        K = A.binomial(Lambda, r)
        return System(K, K - A.binomial(Lambda - t, r), values["L"], Network(Lambda, r, t), True)

    def parameters(self, system: System, values: Scope) -> Scope:
        assert system.network
        return dict(zip(NETWORK, (*system.network, system.L)))

    def ladder(self, size: Scope) -> Ladder:
        Lambda, r = as_integer(size["Lambda"]), as_integer(size["r"])
        check_side(Lambda, r)
        return memory_ratio.network(Lambda, r)

    def least_rows(self, system: System) -> int:
        assert system.network
        return comb(as_integer(system.network.Lambda), as_integer(system.network.t))

    def small(self, *, nodes: int, users: int) -> dict[str, str]:
        shape = {"Lambda": f"2..{nodes}", "r": "1..Lambda - 1", "t": "1..Lambda - r"}
        return shape | {"L": "1..binomial(Lambda - t, r) + 1"}  # up to one antenna too many


OWN_CACHES: Frame = _OwnCaches()
ON_A_NETWORK: Frame = _OnANetwork()


def frame_of(names: Collection[str], wanted: Iterable[Frame] = ()) -> Frame:
    """The frame that these parameters belong to. If they do not say, the schemes' frames decide."""
    if "K" not in names and ("Lambda" in names or "r" in names or ON_A_NETWORK in wanted):
        return ON_A_NETWORK
    return OWN_CACHES


def parameters_of(system: System) -> Scope:
    """The parameters by which any scheme that can run on this system is given it."""
    return (ON_A_NETWORK if system.network else OWN_CACHES).parameters(system, {})


@cache
def equal_groups() -> list[Condition]:
    """The conditions for K users with a cache each to form equal groups."""
    resolve = resolver_for(dict.fromkeys((*USERS, GROUPS)))
    return [Condition(Expression(f"{GROUPS} | {name}", resolve, truth=True)) for name in ("K", "t")]
