"""The points that a command's parameters describe."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import chain
from typing import TypeVar

from ...base.errors import InputError, errors_at, listed
from .. import memory_ratio
from ..algebra.exact import Exact
from ..language.expressions import Expression, Scope
from ..language.ranges import not_many
from ..parameters import MEMORY
from .grid import Grid, check_count
from .reading import Reading
from .sizes import FEW_FILES

_MOST_KEPT = 10_000
_Held = TypeVar("_Held")


class Points:
    """Iterates over the points of one reading, or of each row of a file.

    The first parameter given varies slowest. Every value is checked and the points are counted
    here, before any is used. A point holds the constants: where the reading leaves parameters
    open, `rules` gives those that depend on them.
    """

    def __init__(self, *readings: Reading, places: Sequence[str] = ()) -> None:
        self._places = places or [""]
        self.readings = readings
        decimals: dict[str, Fraction] = {}
        self._grids = []
        for row, reading in enumerate(readings):
            with errors_at(self._places[row]):
                self._grids.append(Grid(reading, decimals))
        self.given = {name for reading in readings for name in reading.typed}
        self.typed = _unchanging([reading.typed for reading in readings])
        """What was typed for all the points, such as ``{"L": "threshold", "M/N": "1/4"}``."""
        self.notes = list(dict.fromkeys(note for each in readings for note in each.notes))
        """How the input was interpreted, and which points were passed over."""
        self._settle(decimals)
        self.count = self.passed_over = 0
        for row, grid in enumerate(self._grids):
            with errors_at(self._places[row]):
                self._count(grid)
                self.notes += [note for note in grid.on_ratios() if note not in self.notes]
        self.names = list(dict.fromkeys(name for grid in self._grids for name in grid.names))
        """The parameters that are given or follow from those that are. M/N stands for t."""
        self.gap = next((grid.gap for grid in self._grids if grid.gap), "")
        """Why the hunt for a family's parameters may have missed some points."""
        swept = {name for grid in self._grids for name in grid.swept}
        if len(readings) > 1:
            swept |= set(self.names) - _unchanging([next(iter(x)) for x in self._grids]).keys()
        self.swept = [name for name in (MEMORY, *self.names) if name in swept]
        if any(map(_has_few_files, self._grids)):
            self.notes.append(FEW_FILES)
        if self.passed_over:
            self.notes.append(self._passed_over_note())

    def __reduce__(self) -> tuple[object, ...]:
        return partial(Points, places=self._places), self.readings

    def _settle(self, decimals: dict[str, Fraction]) -> None:
        """One decimal stands for one fraction throughout a command."""
        users: dict[str, list[Grid]] = {}
        for grid in self._grids:
            for text in dict.fromkeys(grid.decimals()):
                users.setdefault(text, []).append(grid)
        for text, grids in users.items():
            ratio = memory_ratio.meaning(text, chain.from_iterable(x.ladders() for x in grids))
            decimals[text] = ratio
            if ratio != Fraction(text):
                self.notes.append(memory_ratio.meaning_note(text, ratio))

    def _count(self, grid: Grid) -> None:
        points, passed_over = grid.tally()
        if not points and not grid.misses:
            raise InputError(f"The range of {' and '.join(grid.swept)} is empty.")
        if not points:
            refusal = grid.refusal(next(iter(grid.misses.values())))
            raise type(refusal)(f"No point is left. {refusal}") if passed_over > 1 else refusal
        self.count += points
        self.passed_over += passed_over
        check_count(self.count)

    def _passed_over_note(self) -> str:
        causes = []
        for grid in self._grids:
            for name, is_empty_or_full in grid.misses:
                cause = "gives no whole t" if name == MEMORY else "is not a whole number"
                if is_empty_or_full:
                    cause = "leaves the caches empty or full, so that there is no array"
                beside = listed(map(grid.reading.quoted, grid.reading.beside or ["K"]))
                unfit = f"no parameters were found that agree with {beside}"
                causes.append(f"{grid.reading.quoted(name)} {cause}" if name else unfit)
        were = "was" if self.passed_over == 1 else "were"
        return (
            f"{self.passed_over} of {self.count + self.passed_over} points {were} skipped, "
            f"where {listed(dict.fromkeys(causes), 'or')}."
        )

    def __iter__(self) -> Iterator[Scope]:
        return chain.from_iterable(points for _, points in self.by_reading())

    def by_reading(self) -> Iterator[tuple[Reading, Iterable[Scope]]]:
        is_sparse = self.count < self.passed_over and self.count <= _MOST_KEPT
        for row, grid in enumerate(self._grids):
            yield grid.reading, map(dict.copy, self._kept[row]) if is_sparse else grid

    @cached_property
    def _kept(self) -> list[list[Scope]]:
        """The points as lists. Where most are passed over, finding them again would be slow."""
        return list(map(list, self._grids))

    def firsts(self) -> dict[str, tuple[Reading, Scope]]:
        """Each reading with its first point, under its place in a file or else under ``""``."""
        return {place: (x.reading, next(iter(x))) for place, x in zip(self._places, self._grids)}

    def only(self) -> Scope:
        """The point, where just one is allowed."""
        if self.swept:
            raise not_many(self.swept[0])
        return next(iter(self))

    def rules(self, point: Scope) -> dict[str, Expression]:
        """The parameters that depend on the open ones, each after those that it uses."""
        return self._grids[0].rules(point)


def _has_few_files(grid: Grid) -> bool:
    """Whether N was given, and is below K at some point. An open K passes any fixed N."""
    files_at = partial(grid.reading.sizes.files_at, resolve=grid.reading.resolve)
    if not grid.reading.sizes.files or not files_at(next(iter(grid))):
        return False
    users = Expression("K", grid.reading.resolve)
    return any(
        not users.names <= point.keys() or min(files_at(point)) < users.run(Exact(), point.copy())
        for point in grid
    )


def _unchanging(points: Sequence[Mapping[str, _Held]]) -> dict[str, _Held]:
    """The parameters that have one value at all these points."""
    return {k: v for k, v in points[0].items() if all(point.get(k) == v for point in points)}
