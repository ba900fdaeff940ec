"""The one table of quantities: what results, columns, axes, records, CSV and ratios can show.

A new quantity is one more entry at the end of the table.
"""

from collections.abc import Callable, Iterable, Sequence
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple, Protocol, TypeAlias

from ..base.notation import Math, spelled, symbol
from .algebra.exact import Exact
from .algebra.interface import Algebra, Number, Value, as_number
from .algebra.magnitude import real
from .parameters import MEMORY
from .system import System

Reported: TypeAlias = Number | float | str | tuple[int, ...] | None
"""A quantity or a parameter, as a table has it. None stands for no value."""


class Solved(Protocol):
    """A scheme's values on a system, in any algebra."""

    @property
    def g(self) -> Value: ...
    @property
    def F(self) -> Value: ...
    @property
    def Z(self) -> Value: ...
    @property
    def S(self) -> Value: ...
    @property
    def system(self) -> System: ...
    @property
    def consistent(self) -> bool:
        """Whether Z/F = M/N and K(F − Z) = gS are known to hold."""

    @property
    def complete(self) -> bool: ...


class Kind(Enum):
    """How a quantity is shown."""

    NUMBER = auto()
    SIZE = auto()
    """It may be vast, so its axis is logarithmic."""
    SHARE = auto()
    """A fraction of the library, which a table shows as a decimal."""
    LOGARITHM = auto()
    """It is rounded to six places. JSON and CSV have it only where they lack the value itself."""
    WORD = auto()
    """It is no number, so it cannot be an axis or a part of a ratio."""


class Quantity(NamedTuple):
    name: str
    """As an attribute of a result, a key of JSON and a column of CSV."""
    heading: Sequence[str | Math]
    """Above a table's column. The pieces are run together."""
    axis: str
    line: str
    """Beside its value in a lookup. If this is empty, a lookup leaves it out."""
    of_scheme: Callable[[Algebra, Solved], Value | str | None] | None = None
    of_system: Callable[[Algebra, System], Value] | None = None
    """For a quantity that the schemes on one system share."""
    others: tuple[str, ...] = ()
    """Its other names."""
    kind: Kind = Kind.NUMBER

    @property
    def column(self) -> str:
        """Its key among columns that a user chose. Only the memory ratio has a second key."""
        return MEMORY if MEMORY in self.others else self.name

    def value(self, A: Algebra, solved: Solved) -> Value | str | None:
        if self.of_scheme:
            return self.of_scheme(A, solved)
        assert self.of_system
        return self.of_system(A, solved.system)

    def reported(self, value: Value | str | None) -> Reported:
        """An exact value, in the type that results and tables have it in."""
        if value is None or isinstance(value, str):
            return value
        number = as_number(value)
        if self.kind is Kind.LOGARITHM:
            return round(float(real(number)), 6)
        is_ratio = self.kind is Kind.SHARE or "S/F" in self.others
        return Fraction(number) if is_ratio and type(number) is int else number

    def of(self, solved: Solved) -> Reported:
        return self.reported(self.value(Exact(), solved))


def _over_F(A: Algebra, x: Solved, name: str, by_identity: Value) -> Value:
    """Z/F or S/F. An identity gives it exactly, even where F is too large to hold."""
    return by_identity if x.consistent else A.div(getattr(x, name), x.F)


def _size(name: str, axis: str, line: str, *others: str) -> Quantity:
    return Quantity(
        name, [symbol(name)], axis, line, lambda A, x: getattr(x, name), None, others, Kind.SIZE
    )


def _log10(name: str) -> Quantity:
    def value(A: Algebra, x: Solved) -> Value | None:
        return A.log(getattr(x, name), 10) if getattr(x, name) > 0 else None

    heading = Math(f"log₁₀ {name}", rf"\log_{{10}} {name}")
    return Quantity(f"log10_{name}", [heading], heading.text, "", value, kind=Kind.LOGARITHM)


_TABLE = (
    Quantity(
        "g", [symbol("g")], "sum-DoF g", "g (sum-DoF)", lambda A, x: x.g, others=("sum_dof", "dof")
    ),
    Quantity("K", [symbol("K")], "users K", "K (users)", of_system=lambda A, x: x.K),
    Quantity("L", [symbol("L")], "antennas L", "", of_system=lambda A, x: x.L),
    _size("F", "subpacketization F", "F (subpacketization)", "subpacketization"),
    _size("Z", "stars a column Z", "Z (stars a column)"),
    _size("S", "symbols S", "S (symbols)"),
    Quantity(
        "t_users",
        [symbol("KM/N")],
        "KM/N",
        "t in users, KM/N",
        of_system=lambda A, x: x.t_users,
        others=("KM/N",),
    ),
    Quantity(
        "memory_ratio",
        [symbol(MEMORY)],
        "memory ratio M/N",
        "M/N of a user, Z/F",
        lambda A, x: _over_F(A, x, "Z", x.system.memory_ratio(A)),
        lambda A, x: x.memory_ratio(A),
        others=(MEMORY, "gamma", "mu", "Z/F"),
        kind=Kind.SHARE,
    ),
    Quantity(
        "node_memory_ratio",
        ["node ", symbol(MEMORY)],
        "memory ratio of a cache node",
        "M/N of a cache node",
        of_system=lambda A, x: x.node_memory_ratio(A),
        kind=Kind.SHARE,
    ),
    Quantity(
        "delivery_time",
        ["delivery time"],
        "delivery time S/F",
        "delivery time S/F",
        lambda A, x: _over_F(A, x, "S", A.div(x.system.K - x.system.t_users, x.g)),
        others=("S/F",),
    ),
    Quantity("bound", ["bound"], "bound on g", "bound on g", of_system=lambda A, x: x.bound(A)),
    Quantity(
        "gap",
        ["gap"],
        "gap to the bound on g",
        "gap to the bound",
        lambda A, x: x.system.bound(A) - x.g,
    ),
    *map(_log10, "FZS"),
    Quantity(
        "placement_bound",
        ["placement bound"],
        "bound on g on the placement",
        "placement's bound",
        lambda A, x: x.system.placement_bound(A),
    ),
    Quantity(
        "caches",
        ["caches"],
        "",
        "caches",
        lambda A, x: "shared" if x.system.shared else "own",
        kind=Kind.WORD,
    ),
    Quantity("complete", ["complete"], "", "", lambda A, x: x.complete, kind=Kind.WORD),
)
QUANTITIES = {quantity.name: quantity for quantity in _TABLE}
_BY_WORD = {word.lower(): each for each in _TABLE for word in (each.name, *each.others)}


def named(word: str) -> Quantity | None:
    """The quantity that has this name, in any letter case or in Greek."""
    return _BY_WORD.get(spelled(word).lower().replace("-", "_"))


def with_the_rest(released: Iterable[str], late: Iterable[str] = ()) -> list[str]:
    """The columns whose order a release has fixed, and then each quantity that they lack.

    ``late`` are a family's parameters. They were released as the last columns, after ``caches``.
    """
    older = list(QUANTITIES)[: list(QUANTITIES).index("caches") + 1]
    return list(dict.fromkeys([*released, *older, *late, *QUANTITIES]))
