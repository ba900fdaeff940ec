"""Build, check, count, and compare with the closed form."""

import inspect
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from ...base import display
from ...base.errors import InputError, NotApplicable, TooLarge, errors_at, listed
from ...base.notation import assignments, short
from ...constructions import checker, decoding
from ...constructions.arguments import Rows, as_cells
from ...constructions.builders import network
from ...constructions.builders.groups import in_turn
from ...constructions.builders.stacking import Built
from ...formulas import registry
from ...formulas.algebra.exact import Exact
from ...formulas.algebra.interface import Number, as_integer
from ...formulas.evaluation import evaluate_point
from ...formulas.frames import ON_A_NETWORK
from ...formulas.inputs.points import Points
from ...formulas.inputs.reading import Purpose, Reading, read
from ...formulas.instances import every_choice, plan, set_up
from ...formulas.language.expressions import Scope
from ...formulas.language.values import read_count
from ...formulas.parameters import COUNTS
from ...formulas.result import Result
from ...formulas.scheme import Scheme
from ...formulas.schemes import RELEASED
from . import building

SMALL_NODES, SMALL_USERS = 8, 12
SMALL_CELLS, SMALL_DECODED_CELLS = 100_000, 3000


Builder: TypeAlias = Callable[..., Rows]
"""A user's function from a scheme's parameters to the rows of its array."""


class Crosscheck(NamedTuple):
    """One array against its formula.

    Attributes:
        scheme: the scheme's name.
        parameters: with every choice.
        formula: g, K, F, Z and S, by name, from the closed form.
        counted: the same, from the array.
        problems: each breach of C1–C4 and each mismatch, as a sentence.
        decoded: whether every user recovered its file, or None if that was not tried.
    """

    scheme: str
    parameters: Scope
    formula: dict[str, Number]
    counted: dict[str, Number | None]
    problems: list[str]
    decoded: bool | None = None

    @property
    def agrees(self) -> bool:
        """Whether there is no problem."""
        return not self.problems

    def __bool__(self) -> bool:
        return self.agrees


def mismatches(result: Result, report: checker.Report) -> list[str]:
    """A sentence for each count in which an array differs from a scheme's formula."""
    return [
        f"{name} is {short(getattr(result, name))} by the formula, but "
        + (
            "differs from column to column"
            if counted is None and name == "Z"
            else f"{counted} in the array"
        )
        + "."
        for name in COUNTS
        if (counted := getattr(report, name)) != getattr(result, name)
    ]


def _users_array(builder: Builder, scheme: Scheme, result: Result) -> Rows:
    """What a user's function builds. It is given the parameters that it has arguments for."""
    known = set_up(Exact(), scheme, result.parameters).arguments
    signature = inspect.signature(builder)
    takes_any = any(each.kind is each.VAR_KEYWORD for each in signature.parameters.values())
    values = {name: x for name, x in known.items() if takes_any or name in signature.parameters}
    try:
        signature.bind(**values)
    except TypeError as error:
        raise InputError(f"The builder is called with {listed(known)}, by name: {error}.") from None
    try:
        rows = builder(**values)
    except Exception as error:
        error.add_note(f"The builder was called at {assignments(values)}.")
        raise
    with errors_at(f"The builder's array at {assignments(values)}"):
        cells = as_cells(rows)[0]
    if result.system.groups == 1:
        return rows
    return in_turn(Built(cells, "", list, list), as_integer(result.system.groups)).cells


def check_result(
    result: Result,
    max_cells: int = building.MAX_CELLS,
    seed: int | None = None,
    build: Callable[[Result], Rows] | None = None,
) -> Crosscheck:
    """Cross-check one result, on the array of ``build`` if given. With a seed, decode too."""
    building.check_size(result.F, result.K, max_cells)
    if seed is not None:
        F, Z = as_integer(result.F), as_integer(result.Z)
        decoding.affordable(result.K, F, Z, result.g, result.L)
    cells = build(result) if build else building.delivery(result, max_cells).cells
    report = checker.check(cells, result.L)
    formula, counted = ({name: getattr(x, name) for name in COUNTS} for x in (result, report))
    problems = [f"{v.condition}: {v.message}" for v in report.violations]
    problems += mismatches(result, report)
    holds = decoded = None
    # A user holds what its nodes store, and no more. A user's own array may be in any order.
    if (nodes := result.system.placement) and isinstance(cells, np.ndarray) and not build:
        U = network.retrieve(**nodes._asdict())
        holds = np.tile(U.cells.T, len(cells) // len(U.cells)).T
        if not np.array_equal(holds, cells == 0):
            problems.append("The stars are not those of the user-retrieve array.")
            holds = None
    if seed is not None:
        decoded = decoding.decode(cells, result.L, seed=seed, holds=holds).decoded
        if not decoded:
            problems.append("A user does not recover its file.")
    return Crosscheck(result.scheme, result.parameters, formula, counted, problems, decoded)


def _every_choice(scheme: Scheme, point: Scope) -> list[Scope]:
    try:
        return [values for values, _ in every_choice(scheme, point)]
    except NotApplicable:
        return [point]  # refused again when it is checked, which keeps the reason


class Run:
    """Iterates over the cross-checks, making each when it is reached.

    Attributes:
        tally: for each scheme, how many arrays ``"agree"``, ``"disagree"`` or were ``"skipped"``
            for their size, in the latest pass.
        notes: how the input was interpreted, and which points were passed over.
    """

    builder: Builder | None = None

    def __init__(
        self, jobs: list[tuple[Scheme, Points]], small: bool, max_cells: int, seed: int | None
    ) -> None:
        self._jobs, self._small, self.max_cells, self._seed = jobs, small, max_cells, seed
        first = jobs[0][1]
        self.single = not small and not first.swept
        self.typed, self.notes = first.typed, first.notes
        self.points = sum(points.count for _, points in jobs)
        self._start()

    def _start(self) -> None:
        self.done = 0
        self.tally: dict[str, Counter[str]] = {scheme.name: Counter() for scheme, _ in self._jobs}

    def __iter__(self) -> Iterator[Crosscheck]:
        self._start()
        too_large: TooLarge | None = None
        unmet: NotApplicable | None = None
        left_out = 0
        for scheme, points in self._jobs:
            tally = self.tally[scheme.name]
            build = partial(_users_array, self.builder, scheme) if self.builder else None
            for point in points:
                self.done += 1
                for values in _every_choice(scheme, point) if self._small else [point]:
                    try:
                        result = evaluate_point(scheme, values)
                        found = check_result(result, self.max_cells, self._seed, build)
                    except TooLarge as error:
                        tally["skipped"] += 1
                        too_large = too_large or error
                    except NotApplicable as error:
                        left_out += 1
                        unmet = error
                    else:
                        tally["agree" if found.agrees else "disagree"] += 1
                        yield found
        refusal = too_large or unmet
        if refusal and not any(n["agree"] + n["disagree"] for n in self.tally.values()):
            raise refusal if self.single else type(refusal)(f"Nothing was checked. {refusal}")
        if unmet and not self._small:
            note = f"The scheme does not apply at {left_out} of {self.points} points. {unmet}"
            self.notes = [*self._jobs[0][1].notes, note]

    def __bool__(self) -> bool:
        """Whether every array agrees. This makes a pass, so ``assert crosscheck(…)`` checks."""
        return all(self)

    def __str__(self) -> str:
        """The verdict, with the first array that disagrees. This makes a pass."""
        failed = [check for check in self if not check.agrees]
        total = sum(self.tally.values(), Counter[str]())
        text = f"{total['agree']} of {total['agree'] + len(failed)} arrays agree with the formulas"
        text += f", with {total['skipped']} skipped for size." if total["skipped"] else "."
        for check in failed[:1]:
            text += f" {check.scheme} fails at {assignments(check.parameters)}. {check.problems[0]}"
        return f"The cross-check {'fails' if failed else 'passes'}: {text}"

    def __repr__(self) -> str:
        return f"<Run: cross-checks of {listed(self.tally)} at {self.points} point(s)>"

    def _repr_markdown_(self) -> str:
        return display.markdown("crosschecks.crosschecks", self, list(self))


def crosscheck(
    scheme: str | Scheme | None = None,
    /,
    *,
    decode: bool = False,
    seed: int = 0,
    max_cells: int | str | None = None,
    builder: Builder | None = None,
    **parameters: object,
) -> Run:
    """Build a scheme's arrays, check them, and compare what is counted with the formulas.

    Args:
        scheme: A built-in scheme, or ``"all"``. By default, the paper's schemes and baselines.
            With ``builder``, it may be any scheme.
        decode: Whether to deliver and decode real packets too.
        seed: For the channel and the files.
        max_cells: The largest array to build.
        builder: Your own function, which is called with each point's parameters by name, and
            returns the array's rows in any form that `check` takes.
        **parameters: Values, ranges or lists, as for `compare`. Whatever is left out runs over
            the small instances.

    Returns:
        A `Run`, which iterates over a `Crosscheck` for each array.

    Raises:
        InputError: If the parameters cannot be read, or, when iterating, if nothing was checked.

    >>> [check.agrees for check in crosscheck("cor2", Lambda=6, r=2, t=2, L="5..6")]
    [True, True]
    """
    if decode and seed is None:
        raise InputError("seed is a whole number.")
    if builder is not None and (scheme is None or not callable(builder)):
        raise InputError("builder is a function, and needs the scheme whose arrays it builds.")
    found = run(scheme, parameters, seed if decode else None, max_cells, builder is not None)
    found.builder = builder
    if builder and scheme and registry.find(scheme).frame is ON_A_NETWORK:
        found.notes.append("The arrays' stars are counted, but not compared with the placement.")
    return found


def _is_complete(scheme: Scheme, reading: Reading) -> bool:
    try:
        plan(scheme, tuple(reading.names))
    except InputError:
        return False
    return True


def _first_size(scheme: Scheme, grid: Points) -> int:
    """The cells of the grid's first array, or 0 if it has none that can be built."""
    for point in grid:
        try:
            result = evaluate_point(scheme, point)
        except NotApplicable:
            continue
        except TooLarge:
            break
        cells = result.F * result.K
        return cells if type(cells) is int and cells <= building.MAX_CELLS else 0
    return 0


def run(
    scheme: str | Scheme | None,
    given: Mapping[str, object],
    seed: int | None,
    max_cells: int | str | None,
    has_builder: bool = False,
) -> Run:
    if given and scheme in (None, "all"):
        raise InputError("Name a scheme before its parameters.")
    limit = None if max_cells is None else read_count("max_cells", max_cells)
    if scheme == "all" and not has_builder:
        schemes = [each for each in registry.every_scheme() if each.trusted]
    elif scheme:
        found, given = registry.one(scheme, dict(given))
        schemes = [found if has_builder else building.buildable(found)]
    else:
        schemes = list(RELEASED)
    reading = read(given, schemes[:1], Purpose(in_own_terms=True)).require()
    if _is_complete(schemes[0], reading):
        return Run([(schemes[0], Points(reading))], False, limit or building.MAX_CELLS, seed)
    small = Purpose(small=(SMALL_NODES, SMALL_USERS), in_own_terms=True)
    grid = [Points(read(given, [each], small)) for each in schemes]
    if limit is None:
        limit = SMALL_CELLS if seed is None else SMALL_DECODED_CELLS
        if given:  # what was given may leave no instance that small
            limit = max(limit, _first_size(schemes[0], grid[0]))
    return Run(list(zip(schemes, grid)), True, limit, seed)
