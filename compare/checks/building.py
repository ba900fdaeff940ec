"""Building a scheme's arrays: the formula says how large, and the builder does the rest."""

from collections.abc import Mapping
from typing import NamedTuple

from ...base import display
from ...base.errors import InputError, TooLarge
from ...base.notation import assignments, short
from ...constructions.builders import BUILDERS, network
from ...constructions.builders.groups import in_turn
from ...constructions.builders.stacking import Built
from ...constructions.subsets import Array
from ...formulas.algebra.exact import Exact
from ...formulas.algebra.interface import Number, as_integer, as_number
from ...formulas.instances import set_up
from ...formulas.language.values import read_count
from ...formulas.lookup import evaluate
from ...formulas.registry import find
from ...formulas.result import Result
from ...formulas.scheme import Origin, Scheme

MAX_CELLS = 10**8
CEILING = 2**31 - 1
"""No flag goes past this: symbols are 32-bit integers."""
KINDS = ("delivery", "placement", "retrieve")


class Construction(NamedTuple):
    """An explicit array. `check` and `decode` take a delivery array as it is.

    Attributes:
        result: The scheme's `Result`, with the parameters and choices that the array has.
        kind: "delivery", "placement" or "retrieve".
        built: The cells with their labels. Only `cells` is promised.
    """

    result: Result
    kind: str
    built: Built

    @property
    def cells(self) -> Array:
        """A numpy array: Q with 0 for each star, or C or U with True for each star."""
        return self.built.cells

    def __repr__(self) -> str:
        rows, columns = self.cells.shape
        scheme = f"{self.result.scheme}({assignments(self.result.parameters)})"
        return f"Construction({scheme}: {self.kind} array, {rows} × {columns})"

    def _repr_markdown_(self) -> str:
        return display.markdown("arrays.construction", self)


def construct(
    scheme: str | Scheme,
    /,
    *,
    array: str = "delivery",
    max_cells: object = MAX_CELLS,
    **parameters: object,
) -> Construction:
    """Build one of a built-in scheme's arrays.

    Args:
        scheme: The scheme's name.
        array: "delivery" for Q, "placement" for the nodes' array C, or "retrieve" for the
            users' array U.
        max_cells: The largest array to build, as a number or as text such as "10^9".
        **parameters: One point, as for `evaluate`.

    Returns:
        A `Construction`, whose ``cells`` are a numpy array.

    Raises:
        NotApplicable: If a condition of the scheme fails.
        InputError: For other bad input, a scheme of your own, or an array past a limit.

    >>> construct("mn", K=3, t=1).cells.tolist()
    [[0, 1, 2], [1, 0, 3], [2, 3, 0]]
    """
    if not isinstance(array, str) or array not in KINDS:
        raise InputError("array is delivery, placement or retrieve.")
    return build(scheme, parameters, array, max_cells)


def buildable(scheme: str | Scheme) -> Scheme:
    """The scheme, if it has a builder. A user's has none, even under the name of one of ours."""
    found = find(scheme)
    if found.origin is Origin.USER or found.name not in BUILDERS:
        raise InputError(
            f"{found.name} has formulas but no construction. A scheme of your own needs a builder: "
            "in Python, call crosscheck(scheme, builder=f), where f returns the array's rows. "
            "Without one, audit checks the formulas, and verify --scheme an array in a file."
        )
    return found


def check_size(rows: Number, columns: int, max_cells: int) -> None:
    limit, cells = min(max_cells, CEILING), rows * columns
    if cells > limit:
        remedy = " Give --max-cells a larger number to build it." if cells <= CEILING else ""
        raise TooLarge(
            f"The array would have {short(rows)} rows and {short(columns)} columns, "
            f"{short(cells)} cells. The limit is {limit}.{remedy}"
        )


def delivery(result: Result, max_cells: int = MAX_CELLS) -> Built:
    scheme = buildable(result.scheme)
    check_size(result.F, result.K, max_cells)
    built = BUILDERS[scheme.name](**set_up(Exact(), scheme, result.parameters).arguments)
    return built if result.system.groups == 1 else in_turn(built, as_integer(result.system.groups))


def build(
    scheme: str | Scheme, given: Mapping[str, object], array: str, limit: object
) -> Construction:
    max_cells = MAX_CELLS if limit is None else read_count("max_cells", limit)
    buildable(scheme)
    result = evaluate(scheme, **given)
    nodes = result.system.placement
    if array == "delivery" or nodes is None:
        built = delivery(result, max_cells)
        if array != "delivery":  # each user has its own cache, so C and U are the stars of Q
            built = built._replace(cells=built.cells == 0)
    else:
        Lambda, r, t = map(as_integer, nodes)
        rows = as_number(Exact().binomial(Lambda, t))
        check_size(rows, Lambda if array == "placement" else result.K, max_cells)
        if array == "placement":
            built = network.placement(Lambda=Lambda, t=t)
        else:
            built = network.retrieve(Lambda=Lambda, r=r, t=t)
    return Construction(result, array, built)
