"""Frames: the sets of parameters that can describe a `System`.

Each scheme is stated in one frame, and each command is given its parameters in one. Where the two
differ, the command's parameters give a system, and the system gives the scheme's parameters.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from math import comb, gcd
from typing import NamedTuple, cast

from ..base.errors import NotApplicable, listed
from ..base.notation import short
from . import memory_ratio
from .algebra.exact import Exact
from .algebra.interface import Algebra, Value, as_integer
from .conditions import Condition
from .language.expressions import Expression, Scope, resolver_for
from .memory_ratio import Ladder
from .parameters import MEMORY, NETWORK, USERS, check_side
from .system import Network, System


class Hunt(NamedTuple):
    """Some members of a family. It may come from a cache, so nothing may change it."""

    members: dict[Value, list[Scope]]
    """Their parameters, under their K·M/N or their K."""
    gap: str = ""
    """Why some may have been missed, or else nothing."""


class Fits(NamedTuple):
    """The sets of parameters with which a scheme runs on one system."""

    members: list[Scope]
    gap: str = ""
    """Why some may have been missed, or else nothing."""


class Frame(ABC):
    names: tuple[str, ...]
    """Its parameters, in their usual order."""
    own: tuple[str, ...]
    """The parameters and choices that mean something in this frame alone. Only a family has any."""
    size: tuple[str, ...]
    """Those that fix K. The first counts the caches, so t over it is the share that one stores."""
    order: Sequence[str] = ()
    """The order of a result's parameters, if its free choices do not just come last."""
    advice = "Give Lambda, r, t and L, or K, t and L."
    _words: Mapping[str, str] = {}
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

    def given_by(self, names: Collection[str]) -> "Frame":
        """The frame that these names belong to, when a scheme in this frame is given them."""
        return frame_of(names, [self])

    def wanted(self, missing: list[str], optional: Collection[str]) -> str:
        """Words that ask for some parameters. Of the ``optional`` ones, any one gives the rest."""
        either = [name for name in missing if name in optional]
        if either[1:]:
            missing = [listed(either, "or"), *(name for name in missing if name not in either)]
        return listed("K (or Lambda and r)" if name == "K" else name for name in missing)

    def users(self, A: Algebra, values: Scope) -> Value:
        """K, which may take less work than the whole system."""
        return self.system(A, values).K

    @abstractmethod
    def system(self, A: Algebra, values: Scope) -> System:
        """The system that these parameters describe."""

    def parameters(self, system: System, member: Scope) -> Scope:
        """The parameters that give a scheme this system. ``member`` has those left open."""
        return parameters_of(system)

    def hunt(self, K: int, known: Scope, most_F: float | Fraction | None = None) -> Hunt | None:
        """The members with K users and the known values. None if every whole KM/N has one.

        Those with an F above ``most_F`` may be left out.
        """
        return None

    def fits(self, A: Exact, system: System, known: Scope) -> Fits:
        """The arguments of a formula in this frame on a system, with the known values."""
        shown = system if self is ON_A_NETWORK else system._replace(network=None)
        member = parameters_of(shown) | known
        return Fits([member] if A.granted(A.is_whole(member["t"])) else [])

    def lack(self, title: str, system: System, known: Scope, gap: str) -> NotApplicable:
        """Why nothing `fits`."""
        needs = f"{title} needs a whole KM/N"
        return NotApplicable(f"{needs}, but it is {short(system.t_users)}.", needs)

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

    names, own, size, _room = USERS, (), ("K",), "t < K"
    _words = {"KM/N": "t", MEMORY: "t/K"}

    def system(self, A: Algebra, values: Scope) -> System:
        return System(values["K"], values["t"], values["L"])

    def small(self, *, nodes: int, users: int) -> dict[str, str]:
        return {"K": f"2..{users}", "t": "1..K - 1", "L": "1..K"}


class _OnANetwork(Frame):
    """The paper's multi-access network, in which t counts cache nodes."""

    names, own, size, _room = NETWORK, (), ("Lambda", "r"), "r + t <= Lambda"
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
        nodes = tuple.__new__(Network, (Lambda, r, t))  # this is faster than its constructor
        return System(K, K - A.binomial(Lambda - t, r), values["L"], nodes, True)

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
    if system.network:
        return dict(zip(NETWORK, (*system.network, system.L)))
    return dict(zip(USERS, system[:3]))
