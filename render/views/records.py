"""A result as a JSON object and as a row of CSV, for every view that lists results."""

from collections.abc import Iterable, Mapping, Sequence
from typing import cast

from ...formulas.algebra.magnitude import Magnitude
from ...formulas.parameters import GROUPS, NETWORK
from ...formulas.quantities import QUANTITIES, Kind, with_the_rest
from ...formulas.result import Result
from ...formulas.scheme import Scheme
from ..content import Cell, Mark, Table

_SHEET = ("g", "F", "Z", "S", "memory_ratio", "bound", "log10_F", "log10_Z", "log10_S")
_ALWAYS = [name for name, quantity in QUANTITIES.items() if quantity.kind is not Kind.LOGARITHM]


OWN = Mark("†")
OWN_NOTE = (
    "† marks the schemes that do not run on the cache nodes: each user needs a cache of its own, "
    "which holds M/N of the library."
)


def needs_own_caches(result: Result | None) -> bool:
    """Whether a scheme was given a network, on whose cache nodes it cannot run."""
    return bool(result and result.system.network and not result.system.shared)


def record(result: Result) -> dict[str, object]:
    return {name: getattr(result, name) for name in ("scheme", "parameters", *_ALWAYS, "notes")}


def flat(result: Result) -> dict[str, Cell]:
    """For a spreadsheet: a value past the size limit leaves its column empty, and has a log₁₀."""
    cells: dict[str, Cell] = {"scheme": result.scheme}
    for name in _ALWAYS:
        value = getattr(result, name)
        if isinstance(value, Magnitude):
            cells[f"log10_{name}"] = value.log10
        else:
            cells[name] = value
    return cells | result.parameters


def as_cell(value: object) -> Cell:
    """A parameter or a named part of an exact evaluation, which is never a symbol."""
    return cast(Cell, value)


def columns(own: Iterable[str], *more: str, late: Iterable[str] = ()) -> list[str]:
    """The columns of CSV, in the order that they were released in. Newer quantities come last."""
    return with_the_rest(("scheme", *NETWORK, "K", "t_users", *own, *_SHEET, *more), late)


def sheet(
    rows: Iterable[Mapping[str, Cell]], schemes: Sequence[Scheme], *more: str, grouped: bool = False
) -> Table:
    """`flat` rows under the usual columns, these schemes' own parameters, and some more.

    A family's parameters and ``groups`` come last, so that they move no released column.
    """
    early = [name for scheme in schemes for name in scheme.own if name not in scheme.frame.own]
    late = [*(name for scheme in schemes for name in scheme.own), *[GROUPS] * grouped]
    names = columns(early, *more, late=late)
    return Table(names, (list(map(row.get, names)) for row in rows))


def approximate(results: Iterable[Result]) -> list[str]:
    """The note that explains ≈, if any of these results needs it."""
    if any(isinstance(value, Magnitude) for x in results for value in (x.F, x.Z, x.S)):
        return ["≈ marks a value past a million digits, which is estimated."]
    return []
