"""The largest set of users that can share a symbol, as an integer program for OR-Tools' CP-SAT."""

import math
import time
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import pairwise
from typing import Any, NamedTuple

from ...base.errors import InputError
from ...constructions.sharing import Lacking, can_share

_FIRST_EFFORT = 0.5
"""How long the solver works with its strongest linear relaxation, in its deterministic seconds.
That settles small models at once, but slows it down on large ones."""


def load() -> Any:
    try:
        from ortools.sat.python import cp_model
    except ImportError:
        raise InputError(
            "optimum needs the solver OR-Tools. Install it with pip install ortools, or in a clone "
            'with pip install ".[solver]".'
        ) from None
    return cp_model


class Largest(NamedTuple):
    users: list[int]
    """The largest set that was found."""
    upper: int
    """No set is larger than this."""


def _solved(model: Any, **settings: object) -> tuple[Any, str]:
    """The solver and its status. It works in a thread, so that Ctrl-C reaches this one."""
    solver = load().CpSolver()
    for name, value in {"num_workers": 1, "catch_sigint_signal": False, **settings}.items():
        setattr(solver.parameters, name, value)
    with ThreadPoolExecutor(1) as thread:
        job = thread.submit(solver.solve, model)
        try:
            while not job.done():
                wait([job], 0.1)
        finally:
            while not job.done():
                solver.stop_search()
                wait([job], 0.1)
    return solver, solver.status_name(job.result())


def _model(rows: Lacking, L: int, orbit: Sequence[int]) -> tuple[Any, list[Any]]:
    """The program, and each user's variable. Users with the same ``orbit`` are chosen together."""
    cp_model = load()
    model = cp_model.CpModel()
    chosen = {number: model.new_bool_var("") for number in dict.fromkeys(orbit)}
    light_rows: dict[int, list[Any]] = {number: [] for number in chosen}
    for row in dict.fromkeys(tuple(sorted(orbit[user] for user in row)) for row in rows):
        is_light, counts = model.new_bool_var(""), Counter(row)
        load_of_row = cp_model.LinearExpr.weighted_sum(
            [chosen[n] for n in counts], [*counts.values()]
        )
        model.add(load_of_row <= L).only_enforce_if(is_light)
        for number in counts:
            light_rows[number].append(is_light)
    for number, variable in chosen.items():
        model.add_bool_or([~variable, *light_rows[number]])
    return model, [chosen[number] for number in orbit]


def _checked(solver: Any, variables: list[Any], rows: Lacking, L: int) -> list[int]:
    users = [user for user, variable in enumerate(variables) if solver.value(variable)]
    if not can_share(rows, users, L):
        raise RuntimeError("The solver gave users who cannot share a symbol.")
    return users


def largest(
    rows: Lacking, K: int, L: int, known: Largest, deadline: float, alike: Sequence[list[int]] = ()
) -> Largest:
    """Improve on what is known, until the two ends meet or the time is up.

    ``alike`` lists the users of each node, if the nodes may be renumbered freely. They are then put
    in order of how many chosen users reach them, which leaves one set of each shape to search.
    """
    users, upper = known
    for settings in ({"linearization_level": 2, "max_deterministic_time": _FIRST_EFFORT}, {}):
        if len(users) >= upper or time.monotonic() >= deadline:
            break
        model, chosen = _model(rows, L, range(K))
        for more, fewer in pairwise(sum(chosen[user] for user in node) for node in alike):
            model.add(more >= fewer)
        model.add_linear_constraint(sum(chosen), len(users) + 1, upper)
        model.maximize(sum(chosen))
        seconds = max(0, deadline - time.monotonic())
        solver, status = _solved(model, max_time_in_seconds=seconds, **settings)
        if status in ("OPTIMAL", "FEASIBLE"):
            users = _checked(solver, chosen, rows, L)
        if status in ("OPTIMAL", "INFEASIBLE"):
            upper = len(users)
        elif solver.best_objective_bound > len(users):  # it is 0 if the solver has no bound yet
            upper = min(upper, math.floor(solver.best_objective_bound + 1e-6))
    return Largest(users, upper)


def with_symmetry(rows: Lacking, L: int, g: int, orbit: Sequence[int]) -> list[int] | None:
    """A set of exactly g users that is made of whole orbits, if one is quickly found."""
    model, chosen = _model(rows, L, orbit)
    model.add(sum(chosen) == g)
    solver, status = _solved(model, max_deterministic_time=_FIRST_EFFORT / 5)
    return _checked(solver, chosen, rows, L) if status in ("OPTIMAL", "FEASIBLE") else None
