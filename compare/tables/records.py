"""Results as flat rows, for ``pandas.DataFrame``."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias, cast

from ...formulas.algebra.interface import Number
from ...formulas.algebra.magnitude import real
from ...formulas.parameters import NETWORK
from ...formulas.quantities import QUANTITIES, Kind, Reported, with_the_rest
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
    clashing: Sequence[str] = (),
) -> Record:
    words["notes"] = " ".join(result.notes) if result else ""
    record: Record = {}
    for name in with_the_rest([*_FIRST, *own, *_THEN, *words]):
        column = QUANTITIES[name].column if name in QUANTITIES and name not in own else name
        is_own = name in own or column not in NETWORK[:3]
        is_given = name in given and (result is None or name not in result.parameters)
        record[name] = (
            value_of(result, column) if result and is_own and not is_given else shared.get(column)
        )
    for name in clashing:  # a column has one meaning
        record[name] = shared.get(name)
        record[f"own_{name}"] = result.parameters.get(name) if result else None
    return record | words


def as_float(value: object) -> float:
    """A number as a float. One that is too large is infinite, and no value is NaN."""
    if value is None:
        return math.nan
    return value if isinstance(value, float) else float(real(cast(Number, value)))


def _finished(record: Record, asked: str, own: Sequence[str], floats: bool) -> Record:
    record.setdefault("asked", asked)  # a scheme's own parameter of this name comes first
    for name, quantity in QUANTITIES.items() if floats else ():
        if quantity.kind is not Kind.WORD and name not in own:
            record[name] = as_float(record[name])
    return record


def of_points(
    points: Iterable[Point],
    asked: Sequence[str],
    own: Sequence[str],
    clashing: Sequence[str],
    floats: bool,
) -> list[Record]:
    """A row for each scheme at each point. All have the same keys, with None for no value."""
    records = []
    for point in points:
        for place, (name, row) in enumerate(zip(asked, point.rows)):
            at = point.of(place)
            words: Record = {"scheme": row.scheme, "best": row.best, "reason": row.reason}
            record = _record(words, at.shared, row.result, own, at.names, clashing)
            if "complete" not in own:
                record["complete"] = row.complete
            records.append(_finished(record, name, own, floats))
    return records


def of_results(results: Sequence[Result], asked: Mapping[str, str], floats: bool) -> list[Record]:
    """A row for each result. All have the same keys, with None for no value."""
    own = list(dict.fromkeys(name for x in results for name in choices(x) if name not in SHARED))
    records = []
    for x in results:
        record = _record({"scheme": x.scheme}, shared_values(x.parameters, x.system), x, own)
        records.append(_finished(record, asked.get(x.scheme, x.scheme), own, floats))
    return records
