"""The small instances of a scheme, smallest first."""

from collections.abc import Iterator
from typing import Any

from ..formulas.algebra.exact import Exact
from ..formulas.evaluation import accepted, plan, prepare, sweep_for
from ..formulas.inputs.expressions import Scope
from ..formulas.inputs.parameters import MEMORY, canonical_names
from ..formulas.inputs.points import Sweep
from ..formulas.scheme import Scheme


def small(scheme: Scheme, given: dict[str, Any], *, nodes: int, users: int) -> Sweep:
    """Each parameter not given runs over all that matters, up to so many nodes or users."""
    given = canonical_names(given, accepted(scheme))
    if scheme.on_network or {"Lambda", "r"} & given.keys():
        useful = "binomial(Lambda - t, r)"
        grid = {"Lambda": f"2..{nodes}", "r": "1..Lambda - 1", "t": "1..Lambda - r"}
        grid["L"] = f"1..{useful} + 1"
    else:
        grid = {"K": f"2..{users}", "t": "1..K - 1", "L": "1..K"}
    if MEMORY in given:
        del grid["t"]
    return sweep_for(scheme, grid | given)


def choices(scheme: Scheme, point: Scope) -> Iterator[tuple[Scope, Scope]]:
    """A point with each value of each choice that has a range: as shown, and as the formula has it.

    Theorem 1's counts are left open, and so come out optimal. Raises `NotApplicable` if the
    scheme does not apply at the point, whatever is chosen.
    """
    shown, inner = prepare(Exact(), scheme, point, plan(scheme, tuple(point)))
    for option in scheme.in_ranges(Exact(), inner):
        yield shown | {name: option[name] for name in scheme.choices}, option
