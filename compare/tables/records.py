"""Results as flat rows, for ``pandas.DataFrame``."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeAlias

from ...formulas.inputs.parameters import MEMORY
from ...formulas.result import Result
from . import columns

if TYPE_CHECKING:
    from .comparison import Comparison

Record: TypeAlias = dict[str, columns.Quantity | str]
_QUANTITIES = ("g", "F", "Z", "S", "delivery_time", "gap", "log10_F")


def _record(scheme: str, shared: columns.Values, result: Result | None, own: list[str]) -> Record:
    record: Record = {"scheme": scheme}
    for name in columns.SYSTEM:
        record["memory_ratio" if name == MEMORY else name] = shared.get(name)
    for name in (*own, *_QUANTITIES):
        record[name] = columns.of_result(result, name) if result else shared.get(name)
    record["notes"] = " ".join(result.notes) if result else ""
    return record


def of_comparison(comparison: Comparison) -> list[Record]:
    """A row for each scheme at each point. All have the same keys, with None for no value."""
    own, records = columns.own_names(comparison), []
    for point in comparison:
        shared = columns.of_point(point)
        for row in point.rows:
            verdict: Record = {"best": row.best, "reason": row.reason}
            records.append(_record(row.scheme, shared, row.result, own) | verdict)
    return records


def of_results(results: Iterable[Result]) -> list[Record]:
    """A row for each result. All have the same keys, with None for no value."""
    results = list(results)
    own = list(dict.fromkeys(name for result in results for name in columns.choices(result)))
    return [_record(x.scheme, columns.system(x.parameters), x, own) for x in results]
