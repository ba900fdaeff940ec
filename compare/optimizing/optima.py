"""Whether any delivery on a placement can reach a higher g."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import comb
from typing import cast

import numpy as np

from ...base import deadlines, display, progress
from ...base.errors import InputError, NotApplicable, TooLarge
from ...base.notation import assignments, short
from ...constructions import sharing
from ...constructions.arguments import Rows, as_cells
from ...constructions.builders.stacking import Built
from ...constructions.checker import check
from ...constructions.reader.reading import ReadArray, read_array
from ...constructions.subsets import Array
from ...formulas import registry
from ...formulas.algebra.interface import as_integer
from ...formulas.frames import ON_A_NETWORK
from ...formulas.inputs.points import Points
from ...formulas.inputs.reading import read
from ...formulas.language.values import read_count
from ...formulas.language.words import read_words
from ...formulas.parameters import NETWORK
from ...formulas.scheme import Origin
from .. import verification
from ..checks.building import MAX_CELLS as MAX_CELLS
from . import solver, starts
from .solver import Largest
from .whole_arrays import whole_array

TIME_LIMIT = 60.0
MAX_NON_STARS = 250_000
"""The most non-stars, in the distinct rows of a placement, that a model may have."""
MAX_NODES = 100
"""Near r = Λ or t = Λ, a network with few non-stars can still be too large to list."""
MAX_POINTS = 10_000


@dataclass(repr=False)
class Optimum:
    """The highest g of any array on copies of one placement: any one-shot linear delivery on it.

    Attributes:
        parameters: Lambda, r, t and L; or for an array, its K and F, and L.
        paper_g: the best g of Theorems 1–5. It is None for an array.
        g: the best g that was found; or an array's own, which is None if it is not valid.
        upper: the bound that was proved. On an array's stars, it need not be reachable.
        users: the users of one symbol, each as its nodes from 1. For an array, they are the
            largest set found that could share a symbol, each as its column from 1.
        scheme: the built-in scheme with the lowest F among those that reach g, if any does.
        notes: how the input was interpreted, and whether the time limit was reached.
    """

    parameters: dict[str, int]
    paper_g: int | None
    g: int | Fraction | None
    upper: int
    users: list[list[int]]
    scheme: str | None = None
    notes: list[str] = field(default_factory=list)

    @property
    def proved(self) -> bool:
        """Whether g meets the bound, and so is the optimum on this placement."""
        return self.g == self.upper

    @property
    def is_of_array(self) -> bool:
        return self.paper_g is None

    def built(self, max_cells: int, time_limit: float) -> Built:
        if self.is_of_array:
            raise InputError("A whole array can be built only on the paper's placement.")
        users = [tuple(node - 1 for node in user) for user in self.users]
        return whole_array(users, self.parameters, max_cells, time_limit)

    def array(self, *, max_cells: int | str = MAX_CELLS, time_limit: float = TIME_LIMIT) -> Array:
        """A whole array with this g, with 0 for each star. `check` takes it as it is."""
        return self.built(read_count("max_cells", max_cells), time_limit).cells

    def __repr__(self) -> str:
        state = "proved optimal" if self.proved else f"at most {self.upper}"
        where = assignments(self.parameters)
        return f"<Optimum at {where}: g = {self.g}, {state} on its placement>"

    def _repr_markdown_(self) -> str:
        return display.markdown("optima.answer", self)


@dataclass(repr=False)
class Optima:
    """An `Optimum` for each point of a sweep. It has a length, an index and an iterator."""

    results: list[Optimum]
    notes: list[str]

    def __len__(self) -> int:
        return len(self.results)

    def __iter__(self) -> Iterator[Optimum]:
        return iter(self.results)

    def __getitem__(self, index: int) -> Optimum:
        return self.results[index]

    def __repr__(self) -> str:
        return f"<Optima: {sum(each.proved for each in self)} of {len(self)} proved>"

    def _repr_markdown_(self) -> str:
        return display.markdown("optima.answer", self)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C came during a sweep. ``finished`` holds the points that were solved before it."""

    def __init__(self, finished: Optima) -> None:
        self.finished = finished


def _check_size(non_stars: int, place: str) -> None:
    if non_stars > MAX_NON_STARS:
        raise TooLarge(
            f"{place} has {short(non_stars)} non-stars in its distinct rows. "
            f"The limit for the solver is {MAX_NON_STARS:,}."
        )


def _on_network(point: dict[str, int], seconds: float) -> Optimum:
    Lambda, r, t, L = point.values()
    results = starts.results(dict(point))
    number, rows = sharing.of_network(Lambda, r, t)
    start = [number[user] for user in max(filter(None, map(starts.symbol_of, results)), key=len)]
    if len(set(start)) != results[0].g or not sharing.can_share(rows, start, L):
        raise RuntimeError("The best built-in scheme's users cannot share a symbol.")
    every = list(number)
    known = Largest(start, cast(int, results[0].placement_bound))
    with deadlines.until(deadlines.after(seconds)):
        users, upper = solver.largest(rows, len(number), L, known, every)
    papers = {each.name for each in registry.BUILT_IN if each.origin is Origin.PAPER}
    paper_g = max(as_integer(result.g) for result in results if result.scheme in papers)
    witness = [[node + 1 for node in every[user]] for user in sorted(users)]
    scheme = results[0].scheme if results[0].g == len(users) else None
    return Optimum(point, paper_g, len(users), upper, witness, scheme)


def _networks(given: Mapping[str, object]) -> tuple[list[dict[str, int]], Points]:
    """The networks that some parameters describe, once each is known to be within the limits."""
    reading = read(given, [])
    if "K" in reading.typed or reading.frame is not ON_A_NETWORK or "groups" in reading.own:
        raise InputError("optimum takes a network, by Lambda, r, t and L, or the file of an array.")
    sweep, points = Points(reading), []
    if sweep.count > MAX_POINTS:
        raise TooLarge(f"optimum may have at most {MAX_POINTS:,} points.")
    for values in sweep:
        if missing := [name for name in NETWORK if name not in values]:
            raise InputError(f"optimum needs a value for {', '.join(missing)}.")
        point = {name: as_integer(values[name]) for name in NETWORK}
        Lambda, r, t, _ = point.values()
        if min(point.values()) >= 1 and r + t <= Lambda:
            if Lambda > MAX_NODES:
                raise TooLarge(f"optimum needs Λ ≤ {MAX_NODES}, but Λ = {short(Lambda)}.")
            non_stars = comb(Lambda, r) * comb(Lambda - r, t)
            _check_size(non_stars, f"The placement at {assignments(point)}")
            points.append(point)
    needs = "Λ, r, t and L of at least 1, and r + t ≤ Λ"
    if not points:
        raise NotApplicable(f"optimum needs {needs}.")
    if len(points) < sweep.count:
        skipped = f"{sweep.count - len(points)} of {sweep.count} points"
        sweep.notes.append(f"{skipped} were skipped: a network needs {needs}.")
    return points, sweep


def _on_networks(points: list[dict[str, int]], sweep: Points, seconds: float) -> Optimum | Optima:
    solver.load()
    results: list[Optimum] = []
    try:
        for point in points:
            progress.report("Solving", len(results), len(points))
            results.append(_on_network(point, seconds))
    except KeyboardInterrupt:
        if not results:
            raise
        note = f"The sweep was interrupted after {len(results)} of {len(points)} points."
        raise Interrupted(Optima(results, [*sweep.notes, note])) from None
    if sweep.swept:
        return Optima(results, sweep.notes)
    results[0].notes = sweep.notes
    return results[0]


def _of_array(array: Rows, given: Mapping[str, object], seconds: float) -> Optimum:
    refusal = "With an array, optimum takes only L=, with one value."
    report = check(array, verification.antennas(given, refusal))
    notes = list(array.notes) if isinstance(array, ReadArray) else []
    notes += [] if given else [f"L = {report.L} is the least that the array needs."]
    for breach in report.violations:
        notes.append(f"The array is not valid: {breach.condition} fails. {breach.message}")
    cells = as_cells(array)[0]
    packed = np.unique(np.packbits(cells == 0, axis=1), axis=0)
    lacks = np.unpackbits(packed, axis=1, count=report.K) == 0
    _check_size(int(np.count_nonzero(lacks)), "The array")
    solver.load()
    rows = [np.flatnonzero(row).tolist() for row in lacks if row.any()]
    K, L = report.K, min(report.L, report.K)
    if not rows:
        raise InputError("The array has only stars, so there is nothing to deliver.")
    symbols, uses = np.unique(cells[cells > 0], return_counts=True)
    own = np.flatnonzero((cells == symbols[uses.argmax()]).any(axis=0)).tolist()
    start = own if sharing.can_share(rows, own, L) else rows[0][:1]
    # Beside the L users that a light row allows, the others have a star in it.
    known = Largest(start, min(K, K - min(map(len, rows)) + L))
    with deadlines.until(deadlines.after(seconds)):
        users, upper = solver.largest(rows, K, L, known)
    parameters = {"K": K, "F": report.F, "L": report.L}
    g = report.g if report.valid else None
    return Optimum(parameters, None, g, upper, [[user + 1] for user in users], None, notes)


def optimum(
    array: Rows | str | os.PathLike[str] | None = None,
    /,
    *,
    time_limit: float = TIME_LIMIT,
    **parameters: object,
) -> Optimum | Optima:
    """The highest g that any delivery on a placement can reach. It needs the extra ``solver``.

    Args:
        array: An array as `check` takes it, or its file, whose stars are the placement. Without
            one, the placement is the paper's.
        time_limit: Seconds for each point. If they run out, ``g`` and ``upper`` give an interval.
        **parameters: Lambda, r, t and L, with ranges or lists as for `compare`. With an array, L.

    Returns:
        An `Optimum`; or, if a parameter is a range or a list, `Optima` with one for each point.

    Raises:
        InputError: For bad input, a model past the limit, or a solver that is not installed.

    >>> optimum(Lambda=6, r=3, t=2, L=2)
    <Optimum at Λ = 6, r = 3, t = 2, L = 2: g = 14, proved optimal on its placement>
    """
    deadlines.after(time_limit)
    if array is None:
        return _on_networks(*_networks(parameters), time_limit)
    rows = read_array(array) if isinstance(array, str | os.PathLike) else array
    return _of_array(rows, parameters, time_limit)


def of_words(
    words: Sequence[str], layout: Mapping[str, object], seconds: float, *, to_build: bool
) -> Optimum | Optima:
    """`optimum` for a command's words. ``layout`` holds the options of `read_array`.

    The first word names a file, unless it begins a ``name=value`` and no file has that name.
    """
    first = words[0] if words else "="
    is_parameter = "=" in first or "".join(words[1:2]).startswith("=")
    if is_parameter and not os.path.isfile(first):
        if any(value is not None for value in layout.values()):
            raise InputError("--star, --header and --row-labels are for the file of an array.")
        points, sweep = _networks(read_words(words))
        if to_build and sweep.swept:
            raise InputError("--array is for one network, not for a sweep.")
        return _on_networks(points, sweep, seconds)
    if first.lower() in registry.by_name() and not os.path.exists(first):
        raise InputError("optimum takes no scheme, since it tries every delivery.")
    if to_build:
        raise InputError("--array is for a network, not for the file of an array.")
    return _of_array(verification.read(first, layout), read_words(words[1:]), seconds)
