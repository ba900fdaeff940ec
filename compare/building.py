"""Building a scheme's arrays: the formula says how large, and the builder does the rest."""

from math import comb
from typing import Any, NamedTuple

from ..base.errors import InputError, TooLarge
from ..base.notation import short
from ..constructions.builders import BUILDERS, network
from ..constructions.builders.stacking import Built
from ..formulas.evaluation import evaluate
from ..formulas.registry import find
from ..formulas.result import Result
from ..formulas.scheme import Scheme

MAX_CELLS = 10**8
CEILING = 2**31 - 1
"""No flag goes past this: symbols are 32-bit integers."""


class Construction(NamedTuple):
    result: Result
    kind: str
    built: Built

    @property
    def cells(self) -> Any:
        """A numpy array: Q with 0 for each star, or C or U with True for each star."""
        return self.built.cells


def buildable(scheme: str | Scheme) -> Scheme:
    found = find(scheme)
    if found.name not in BUILDERS:
        raise InputError(f"{found.name} has formulas but no construction. Use audit to check it.")
    return found


def check_size(rows: Any, columns: int, max_cells: int) -> None:
    limit = min(max_cells, CEILING)
    if rows * columns > limit:
        remedy = " Raise it with --max-cells." if rows * columns <= CEILING else ""
        raise TooLarge(
            f"The array would have {short(rows)} rows and {short(columns)} columns, "
            f"{short(rows * columns)} cells. The limit is {limit}.{remedy}"
        )


def delivery(result: Result, max_cells: int = MAX_CELLS) -> Built:
    check_size(result.F, result.K, max_cells)
    choices = result.parameters
    if not find(result.scheme).on_network:
        choices = {k: v for k, v in choices.items() if k not in ("Lambda", "r")}
        choices |= {"K": result.K, "t": result.t_users}
    return BUILDERS[result.scheme](**choices)


def construct(
    scheme: str, /, *, array: str = "delivery", max_cells: int = MAX_CELLS, **parameters: Any
) -> Construction:
    """The delivery array Q, the node-placement array C or the user-retrieve array U.

    >>> construct("mn", K=3, t=1).cells.tolist()
    [[0, 1, 2], [1, 0, 3], [2, 3, 0]]
    """
    return of_result(evaluate(buildable(scheme), **parameters), array, max_cells)


def of_result(result: Result, array: str, max_cells: int) -> Construction:
    if array not in ("delivery", "placement", "retrieve"):
        raise InputError("array is delivery, placement or retrieve.")
    if array == "delivery":
        built = delivery(result, max_cells)
    elif not find(result.scheme).on_network:
        # Each user has its own cache, so C and U are the stars of Q.
        built = delivery(result, max_cells)
        built = built._replace(cells=built.cells == 0)
    else:
        Lambda, r, t = (result.parameters[name] for name in ("Lambda", "r", "t"))
        check_size(comb(Lambda, t), Lambda if array == "placement" else result.K, max_cells)
        if array == "placement":
            built = network.placement(Lambda=Lambda, t=t)
        else:
            built = network.retrieve(Lambda=Lambda, r=r, t=t)
    return Construction(result, array, built)
