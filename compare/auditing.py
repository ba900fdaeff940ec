"""Testing a scheme's formulas against what holds for every array."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..base import deadlines
from ..base.errors import InputError, NotApplicable, TooLarge
from ..formulas.algebra.exact import Exact
from ..formulas.evaluation import not_counts, solve, with_reported_values
from ..formulas.inputs.expressions import Scope
from ..formulas.registry import find
from ..formulas.result import Result, faults
from ..formulas.scheme import Scheme
from . import grids

NODES, USERS = 8, 24
TIME_LIMIT = 60
CHECKS = {
    "range": "F, Z and S are integers, with g, F, S > 0 and 0 ≤ Z ≤ F",
    "count": "K(F − Z) = gS",
    "memory": "Z/F is the stated memory ratio",
    "bound": "g ≤ min(KM/N + L, K)",
}


class Counterexample(NamedTuple):
    parameters: Scope
    detail: str


class Audit(NamedTuple):
    """``failures`` has the smallest counterexample to each of the checks that fail."""

    scheme: str
    points: int
    failures: dict[str, Counterexample]

    @property
    def passed(self) -> bool:
        return self.points > 0 and not self.failures


def _faults(x: Result) -> dict[str, str]:
    comparable = all(hasattr(v, "denominator") for v in (x.g, x.F, x.Z, x.S)) and x.F > 0
    found = faults(x.K, x.L, x.t_users, x.g, x.F, x.Z, x.S) if comparable else {}
    if problem := not_counts(x):
        found["range"] = problem
    return found


def _outcomes(scheme: Scheme, point: Scope) -> Iterator[tuple[Scope, dict[str, str]]]:
    """The faults at each choice that the conditions allow."""
    values = point
    try:
        for values, option in grids.choices(scheme, point):
            if scheme.meets(Exact(), scheme.rules.chosen, option):
                result = with_reported_values(solve(Exact(), scheme, values))
                yield result.parameters, _faults(result)
    except NotApplicable:
        return
    except TooLarge:
        raise
    except InputError as error:
        yield values, {"range": str(error).rstrip(".")}


def audit(scheme: str | Scheme, /, **parameters: Any) -> Audit:
    """Test every small point, or those that the parameters describe. A pass proves no array.

    >>> audit("npr", K="2..8").passed
    True
    """
    found, deadline = find(scheme), deadlines.after(TIME_LIMIT)
    points, failures = 0, dict[str, Counterexample]()
    try:
        for point in grids.small(found, parameters, nodes=NODES, users=USERS):
            deadlines.check(deadline)
            for values, problems in _outcomes(found, point):
                deadlines.check(deadline)
                points += 1
                for check, detail in problems.items():
                    failures.setdefault(check, Counterexample(values, detail))
    except deadlines.OutOfTime:
        raise TooLarge(
            f"The audit passes its limit of {TIME_LIMIT} s. Narrow it, as by K=2..10."
        ) from None
    if not points:
        raise InputError(
            f"No point of the grid meets the conditions of {found.title}, so nothing was tested. "
            f"By default it has K ≤ {USERS} or Λ ≤ {NODES}; give other ranges, as in K=30..40."
        )
    return Audit(found.name, points, failures)
