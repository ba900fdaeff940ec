"""The largest set of users that can share a symbol, as an integer program for OR-Tools' CP-SAT."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from itertools import pairwise
from typing import Any, NamedTuple

from ...base import deadlines
from ...base.errors import InputError, printable
from ...constructions.sharing import Lacking, Nodes, can_share

_FIRST_EFFORT = 0.5
"""How long the solver works with its strongest linear relaxation, in its deterministic seconds.
That settles small models at once, but slows it down on large ones."""


def load() -> Any:
    """CP-SAT's module. It loads in a thread, or its C++ would turn Ctrl-C into an ImportError."""
    if find_spec("ortools") is None:
        raise InputError(
            "optimum needs the solver OR-Tools. Install it with pip install ortools, or in a clone "
            'with pip install ".[solver]".'
        )
    with ThreadPoolExecutor(1) as thread:
        job = thread.submit(import_module, "ortools.sat.python.cp_model")
    if error := job.exception():
        cause = printable(f"{type(error).__name__}: {error}")
        raise InputError(f"The solver OR-Tools is installed, but does not load. {cause}") from error
    return job.result()


class Largest(NamedTuple):
    users: list[int]
    """The largest set that was found."""
    upper: int
    """No set is larger than this."""


def _solved(model: Any, **settings: object) -> tuple[Any, str]:
    """The solver and its status. It works in a thread, so that Ctrl-C reaches this one."""
    solver = load().CpSolver()
    usual = {"num_workers": 1, "catch_sigint_signal": False}
    for name, value in {**usual, "max_time_in_seconds": deadlines.left(), **settings}.items():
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
    light_rows = defaultdict(list)
    for row in dict.fromkeys(tuple(sorted(orbit[user] for user in row)) for row in rows):
        deadlines.check()
        is_light, counts = model.new_bool_var(""), Counter(row)
        weighted = cp_model.LinearExpr.weighted_sum([chosen[n] for n in counts], [*counts.values()])
        model.add(weighted <= L).only_enforce_if(is_light)
        for number in counts:
            light_rows[number].append(is_light)
    for number, variable in chosen.items():
        deadlines.check()
        model.add_bool_or([~variable, *light_rows[number]])
    return model, [chosen[number] for number in orbit]


def _checked(solver: Any, variables: list[Any], rows: Lacking, L: int) -> list[int]:
    users = [user for user, variable in enumerate(variables) if solver.value(variable)]
    if not can_share(rows, users, L):
        raise RuntimeError("The solver gave users who cannot share a symbol.")
    return users


def _in_order(model: Any, chosen: list[Any], nodes: Sequence[Nodes]) -> None:
    """Order the nodes by how many chosen users reach them, which leaves one set of each shape."""
    reaching = defaultdict(list)
    for variable, user in zip(chosen, nodes):
        for node in user:
            reaching[node].append(variable)
    for more, fewer in pairwise(sorted(reaching)):
        deadlines.check()
        model.add(sum(reaching[more]) >= sum(reaching[fewer]))


def largest(rows: Lacking, K: int, L: int, known: Largest, nodes: Sequence[Nodes] = ()) -> Largest:
    """Improve on what is known, until the two ends meet or the deadline passes.

    ``nodes`` lists each user's nodes, if the nodes may be renumbered freely.
    """
    users, upper = known
    with suppress(deadlines.OutOfTime):
        for settings in ({"linearization_level": 2, "max_deterministic_time": _FIRST_EFFORT}, {}):
            if len(users) >= upper:
                break
            model, chosen = _model(rows, L, range(K))
            _in_order(model, chosen, nodes)
            model.add_linear_constraint(sum(chosen), len(users) + 1, upper)
            model.maximize(sum(chosen))
            solver, status = _solved(model, **settings)
            if status in ("OPTIMAL", "FEASIBLE"):
                users = _checked(solver, chosen, rows, L)
            if status in ("OPTIMAL", "INFEASIBLE"):
                upper = len(users)
            elif solver.best_objective_bound > len(users):  # it is 0 if there is no bound yet
                upper = min(upper, math.floor(solver.best_objective_bound + 1e-6))
    return Largest(users, upper)


def with_symmetry(rows: Lacking, L: int, g: int, orbit: Sequence[int]) -> list[int] | None:
    """A set of exactly g users that is made of whole orbits, if one is quickly found."""
    model, chosen = _model(rows, L, orbit)
    model.add(sum(chosen) == g)
    solver, status = _solved(model, max_deterministic_time=_FIRST_EFFORT / 5)
    return _checked(solver, chosen, rows, L) if status in ("OPTIMAL", "FEASIBLE") else None
