"""Build, check, count, and compare with the closed form."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..base.errors import InputError, NotApplicable, TooLarge
from ..constructions import checker, decoding
from ..constructions.builders import network
from ..formulas import registry
from ..formulas.evaluation import evaluate_point, plan, sweep_for
from ..formulas.inputs.expressions import Scope
from ..formulas.inputs.parameters import QUANTITIES
from ..formulas.inputs.points import Sweep
from ..formulas.result import Result
from ..formulas.scheme import Scheme
from . import building, grids

SMALL_NODES, SMALL_USERS = 8, 12
SMALL_CELLS, SMALL_DECODED_CELLS = 100_000, 3000


class Crosscheck(NamedTuple):
    scheme: str
    parameters: Scope
    formula: dict[str, Any]
    counted: dict[str, Any]
    problems: list[str]
    decoded: bool | None = None

    @property
    def agrees(self) -> bool:
        return not self.problems


def check_result(
    result: Result, max_cells: int = building.MAX_CELLS, seed: int | None = None
) -> Crosscheck:
    """Cross-check one result; with a seed, decode with its array too."""
    formula = {name: getattr(result, name) for name in QUANTITIES}
    if seed is not None:
        building.check_size(result.F, result.K, max_cells)
        decoding.affordable(result.K, result.F, result.Z, result.g, result.L)
    cells = building.delivery(result, max_cells).cells
    report = checker.check(cells, result.L)
    counted = {name: getattr(report, name) for name in QUANTITIES}
    problems = [f"{v.condition}: {v.message}" for v in report.violations]
    problems += [
        f"{name} is {formula[name]} by the formula, but {counted[name]} in the array."
        for name in QUANTITIES
        if formula[name] != counted[name]
    ]
    holds = decoded = None
    if registry.find(result.scheme).on_network:  # a user holds what its nodes store, and no more
        U = network.retrieve(**{name: result.parameters[name] for name in ("Lambda", "r", "t")})
        holds = np.tile(U.cells.T, len(cells) // len(U.cells)).T
        if not np.array_equal(holds, cells == 0):
            problems.append("The stars are not those of the user-retrieve array.")
            holds = None
    if seed is not None:
        decoded = decoding.decode(cells, result.L, seed=seed, holds=holds).decoded
        problems += [] if decoded else ["A user does not recover its file."]
    return Crosscheck(result.scheme, result.parameters, formula, counted, problems, decoded)


def _every_choice(scheme: Scheme, point: Scope) -> list[Scope]:
    try:
        return [values for values, _ in grids.choices(scheme, point)]
    except NotApplicable:
        return [point]  # refused again when it is checked, which keeps the reason


class Run:
    """Iterates over the cross-checks. ``tally`` counts, for each scheme, what became of each."""

    def __init__(
        self, jobs: list[tuple[Scheme, Sweep]], small: bool, max_cells: int, seed: int | None
    ) -> None:
        self._jobs, self._small, self.max_cells, self._seed = jobs, small, max_cells, seed
        self.single = not small and not jobs[0][1].swept
        self.points = sum(sweep.count for _, sweep in jobs)
        self.done = 0
        self.tally: dict[str, Counter[str]] = {scheme.name: Counter() for scheme, _ in jobs}

    def __iter__(self) -> Iterator[Crosscheck]:
        refusal = None
        for scheme, sweep in self._jobs:
            tally = self.tally[scheme.name]
            for point in sweep:
                self.done += 1
                for values in _every_choice(scheme, point) if self._small else [point]:
                    try:
                        found = check_result(
                            evaluate_point(scheme, values), self.max_cells, self._seed
                        )
                    except (NotApplicable, TooLarge) as error:
                        tally["skipped"] += isinstance(error, TooLarge)
                        refusal = refusal if isinstance(refusal, TooLarge) else error
                        continue
                    tally["agree" if found.agrees else "disagree"] += 1
                    yield found
        if refusal and not any(t["agree"] + t["disagree"] for t in self.tally.values()):
            raise refusal if self.single else type(refusal)(f"Nothing was checked. {refusal}")


def crosscheck(
    scheme: str | None = None,
    /,
    *,
    decode: bool = False,
    seed: int = 0,
    max_cells: int | None = None,
    **parameters: Any,
) -> Run:
    """One instance, a sweep, or the small instances that fit whatever is given.

    >>> [check.agrees for check in crosscheck("cor2", Lambda=6, r=2, t=2, L="5..6")]
    [True, True]
    """
    return run(scheme, parameters, seed if decode else None, max_cells)


def run(scheme: str | None, given: dict[str, Any], seed: int | None, max_cells: int | None) -> Run:
    schemes = [building.buildable(scheme)] if scheme else list(registry.BUILT_IN)
    if given and not scheme:
        raise InputError("Name a scheme before its parameters.")
    try:
        sweep = sweep_for(schemes[0], given)
        plan(schemes[0], tuple(next(iter(sweep))))
    except InputError:  # something is left out; any other error comes again from the grid
        jobs = [(s, grids.small(s, given, nodes=SMALL_NODES, users=SMALL_USERS)) for s in schemes]
        usual = SMALL_CELLS if seed is None else SMALL_DECODED_CELLS
        return Run(jobs, True, max_cells or usual, seed)
    return Run([(schemes[0], sweep)], False, max_cells or building.MAX_CELLS, seed)
