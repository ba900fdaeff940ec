"""What `best` returns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm
from typing import TYPE_CHECKING, Any, Literal, cast

from ...base import display
from ...base.errors import InputError
from ...base.notation import assignments, short
from ...constructions.builders import fitting
from ...constructions.builders.stacking import Built
from ...constructions.subsets import Array
from ...formulas.language.values import read_count
from ...formulas.result import Result
from ..checks import building

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Part:
    """One array of a design, and how it is fitted to the users.

    Attributes:
        scheme, parameters: given to `evaluate` or `construct`, these reproduce the array.
        repeat: how many users share each of its columns. That takes so many times its antennas.
        groups: how many groups of users are served in turn.
        dummy_users: how many columns are then dropped.
        share: the share of each file that it sends.
    """

    scheme: str
    parameters: dict[str, Any]
    repeat: int
    groups: int
    dummy_users: int
    share: Fraction
    result: Result = field(repr=False, compare=False)
    is_built_in: bool = field(repr=False, compare=False)


@dataclass(frozen=True, repr=False)
class Design:
    """One array that is fitted to a system, or memory sharing between two.

    Attributes:
        delivery_time: S/F, or with memory sharing its mean. Dummy users may save a little more.
        F: the packets of a file. With memory sharing they have two sizes, and F is F₁ + F₂.
        equal_F: the rows of one array for the design, whose packets have one size.
        memory_ratio: the M/N that it uses.
        memory_limit: the M/N that it may use.
        least_time, uncoded_time: the bound, and the time of uncoded delivery, at that limit.
        complete: whether every design was tried. If not, a faster one may have been missed.
        parts: each array, as a `Part`.
    """

    delivery_time: Fraction
    F: int
    memory_ratio: Fraction
    memory_limit: Fraction
    least_time: Fraction
    uncoded_time: Fraction
    complete: bool
    parts: tuple[Part, ...]

    @property
    def equal_F(self) -> int:
        return lcm(*((part.share / int(part.result.F)).denominator for part in self.parts))

    def built(self, max_cells: int | None) -> Built:
        if theirs := next((part for part in self.parts if not part.is_built_in), None):
            raise InputError(
                f"The design uses {theirs.scheme}, which has formulas but no construction. "
                "Leave that scheme out to get an array."
            )
        if not self.delivery_time:
            raise InputError(
                "Every user caches every file, so nothing is sent and there is no array."
            )
        first, rows = self.parts[0], self.equal_F
        K = first.result.K * first.repeat * first.groups - first.dummy_users
        building.check_size(rows, K, max_cells or building.MAX_CELLS)

        def copies(part: Part) -> tuple[Array, int]:
            one = building.delivery(part.result, building.CEILING)
            count = int(part.share * rows / len(one.cells))
            return fitting.fitted(one, part.repeat, part.groups, K), count

        return fitting.one_above_another(map(copies, self.parts))

    def array(self, *, max_cells: int | str = building.MAX_CELLS) -> Array:
        """One array for exactly K users, with 0 for each star. `check` takes it as it is."""
        return self.built(read_count("max_cells", max_cells)).cells

    def __repr__(self) -> str:
        arrays = " and ".join(f"{x.scheme}({assignments(x.parameters)})" for x in self.parts)
        return f"<Design: time {short(self.delivery_time)} at F = {short(self.F)}, by {arrays}>"


@dataclass(frozen=True, repr=False)
class Best(Sequence[Design]):
    """The best known designs for a system. It is a sequence of `Design`.

    For one M/N, they are those that no other beats on time and F, fastest first. Otherwise there is
    the fastest for each M/N.

    Attributes:
        complete: whether every design was tried.
        notes: how the input was interpreted, and why the list is incomplete if it is.
    """

    designs: list[Design]
    K: int
    L: int
    most_F: int | None
    is_curve: bool
    sharing: bool
    tried: str
    """Words for the schemes that were tried."""
    complete: bool
    notes: list[str]

    def __len__(self) -> int:
        return len(self.designs)

    def __getitem__(self, index: Any) -> Any:
        return self.designs[index]

    def __iter__(self) -> Iterator[Design]:
        return iter(self.designs)

    def plot(self) -> Figure:
        """Time against F, or against M/N, with the bound and uncoded delivery."""
        return cast("Figure", display.call("plots.of_best", self))

    def __repr__(self) -> str:
        state = "complete" if self.complete else "incomplete"
        return f"<Best: {len(self)} design(s), {state}, the first {self.designs[0]!r}>"

    def _repr_markdown_(self) -> str:
        return display.markdown("best.answer", self)


@dataclass(frozen=True)
class Judgement:
    """One member of a scheme, against the other schemes that are fitted to its K, M/N and L.

    Attributes:
        result: the member's `Result`.
        verdict: "beaten", "tied" or "new", on delivery time and F. It is "undecided" if not every
            design was tried, or if no array can have the member's values.
        rival: a `Design`. If any is as fast with no more F, it is the one of those with the lowest
            F. Otherwise it is the fastest with no more F.
        needs_own_caches: whether the member runs on shared cache nodes, and the rival cannot.
    """

    result: Result
    verdict: Literal["beaten", "tied", "new", "undecided"]
    rival: Design
    needs_own_caches: bool


@dataclass(frozen=True, repr=False)
class Judgements(Sequence[Judgement]):
    """A `Judgement` for each member.

    Attributes:
        complete: whether every member was found, and every design was tried against it.
        notes: as in `Best`.
    """

    rows: list[Judgement]
    asked: str
    sharing: bool
    tried: str
    complete: bool
    notes: list[str]

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, index: Any) -> Any:
        return self.rows[index]

    def __iter__(self) -> Iterator[Judgement]:
        return iter(self.rows)

    def __repr__(self) -> str:
        new = sum(row.verdict == "new" for row in self)
        return f"<Judgements of {self.asked}: {new} of {len(self)} new among {self.tried}>"

    def _repr_markdown_(self) -> str:
        return display.markdown("best.answer", self)
