"""A scheme's values at one point."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ..base import display
from ..base.notation import assignments, short
from . import registry
from .algebra.exact import Exact
from .algebra.interface import Number
from .algebra.magnitude import Magnitude
from .frames import OWN_CACHES, frame_of
from .parameters import COUNTS
from .quantities import QUANTITIES
from .system import System


@dataclass(slots=True, repr=False)
class Result:
    """A scheme's values at one point.

    Attributes:
        scheme: the scheme's name.
        parameters: what was given, derived and chosen. Passed back to `evaluate`, it gives this
            result again. Each is an ``int``, but ``counts`` is a tuple of them.
        g: the sum-DoF. It is a fraction only in a user's scheme.
        K: the number of users.
        L: the number of antennas.
        F: the subpacketization. Past a million digits it is a `Magnitude`, as Z and S are.
        Z: the stars in each column.
        S: the number of symbols.
        t_users: Table I's t, the number of users who can read each packet.
        memory_ratio: Z/F, the part of the library that a user can read: the M/N of Table II.
        node_memory_ratio: the part of the library that one cache node stores.
        delivery_time: S/F.
        bound: min(KM/N + L, K), which no g can pass on any placement (Lemma 2).
        gap: how far g is below the bound.
        placement_bound: for a scheme on the paper's placement, the smaller of ``bound`` and
            L·C(t + r, r), which no g can pass on that placement. For any other scheme, None.
        caches: "shared" if the scheme runs on a network's cache nodes, or "own" if each user has
            a cache. A baseline that is given a network still needs a cache for each user.
        complete: False if the hunt for a family's parameters was cut short. The values are those
            of a true member, but a better one may have been missed.
        notes: what a reader must be told about these values.
    """

    scheme: str
    parameters: dict[str, int | Any]  # Any stands for a tuple, on which mypy would refuse sums
    g: int | Fraction
    K: int
    L: int
    F: int | Magnitude
    Z: int | Magnitude
    S: int | Magnitude
    t_users: int
    notes: tuple[str, ...]
    system: System = field(compare=False)
    consistent: bool = field(compare=False)
    complete: bool = True

    if TYPE_CHECKING:  # the table of quantities gives these, at the end of this file

        @property
        def memory_ratio(self) -> Fraction: ...
        @property
        def node_memory_ratio(self) -> Fraction: ...
        @property
        def delivery_time(self) -> Fraction: ...
        @property
        def bound(self) -> int: ...
        @property
        def gap(self) -> int | Fraction: ...
        @property
        def placement_bound(self) -> int | None: ...
        @property
        def caches(self) -> str: ...

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        for name, value in state[1].items():
            setattr(self, name, value)
        if "complete" not in state[1]:  # pickled by a release in which only a note said so
            self.complete = not any("was cut short" in note for note in self.notes)
        if "system" not in state[1]:  # pickled by a release in which a result had no system
            self.system = frame_of(self.parameters).system(Exact(), self.parameters)
            known = registry.by_name().get(self.scheme.lower())
            if known and known.frame is OWN_CACHES:
                self.system = self.system._replace(shared=False)
            self.consistent = not faults(self)

    def __repr__(self) -> str:
        values = assignments({name: getattr(self, name) for name in COUNTS})
        remarks = f" ({' '.join(self.notes)})" if self.notes else ""
        return f"{self.scheme}({assignments(self.parameters)}): {values}{remarks}"

    def _repr_markdown_(self) -> str:
        return display.markdown("lookups.lookup", self)

    def _repr_latex_(self) -> str:
        def latex(value: Number) -> str:
            if isinstance(value, Magnitude):
                return value.latex()
            text = short(value).replace("…", r"\ldots ")
            return "= " + text.replace(" (", r"\ (").replace(" digits", r"\text{ digits}")

        return "$" + r",\quad ".join(f"{q} {latex(getattr(self, q))}" for q in COUNTS) + "$"


for _quantity in QUANTITIES.values():
    if not hasattr(Result, _quantity.name):
        setattr(Result, _quantity.name, property(_quantity.of, doc=_quantity.axis))


def faults(result: Result) -> dict[str, str]:
    """Which of the conditions that hold for every array fail for these values, and how."""
    g, K, F, Z, S = (getattr(result, name) for name in COUNTS)
    found = {}
    if not (0 <= Z <= F and S >= 1):
        found["range"] = f"Z = {short(Z)} and S = {short(S)}, with F = {short(F)}"
    if g * S + K * Z != K * F:
        found["count"] = f"K(F − Z) = {short(K * F - K * Z)}, but gS = {short(g * S)}"
    if result.t_users * F != K * Z:
        stated = result.system.memory_ratio(Exact())
        found["memory"] = f"Z/F = {short(Exact().div(Z, F))}, but M/N = {short(stated)}"
    elif (share := result.system.node_share) is not None and not 0 <= share * F <= Z:
        found["memory"] = f"a node stores {short(share)}, which is not from 0 to Z/F"
    if g > result.bound:
        found["bound"] = f"g = {short(g)}, but the bound is {short(result.bound)}"
    return found
