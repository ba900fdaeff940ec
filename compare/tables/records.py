"""Results as flat rows, for ``pandas.DataFrame``."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from ...formulas.inputs.parameters import NETWORK
from ...formulas.quantities import QUANTITIES, Reported, with_the_rest
from ...formulas.result import Result
from .rows import SHARED, ByColumn, Point, choices, shared_values, value_of

Record: TypeAlias = dict[str, Reported | str]
_FIRST = ("scheme", *NETWORK, "K", "memory_ratio", "t_users", "node_memory_ratio", "bound")
_THEN = ("g", "F", "Z", "S", "delivery_time", "gap", "log10_F", "notes")
"""The keys in the order that they were released in. The schemes' own stand between the two."""


def _record(
    words: Record,
    shared: ByColumn,
    result: Result | None,
    own: Sequence[str],
    given: Sequence[str] = (),
) -> Record:
    words["notes"] = " ".join(result.notes) if result else ""
    record: Record = {}
    for name in with_the_rest([*_FIRST, *own, *_THEN, *words]):
        column = QUANTITIES[name].column if name in QUANTITIES and name not in own else name
        is_own = name in own or column not in SHARED
        is_given = name in given and (result is None or name not in result.parameters)
        record[name] = (
            value_of(result, column) if result and is_own and not is_given else shared.get(column)
        )
    return record | words


def of_points(points: Iterable[Point], own: Sequence[str]) -> list[Record]:
    """A row for each scheme at each point. All have the same keys, with None for no value."""
    return [
        _record(
            {"scheme": x.scheme, "best": x.best, "reason": x.reason},
            point.shared,
            x.result,
            own,
            point.names,
        )
        for point in points
        for x in point.rows
    ]


def of_results(results: Sequence[Result]) -> list[Record]:
    """A row for each result. All have the same keys, with None for no value."""
    own = list(dict.fromkeys(name for result in results for name in choices(result)))
    return [
        _record({"scheme": x.scheme}, shared_values(x.parameters, x.system), x, own)
        for x in results
    ]
