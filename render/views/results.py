"""Goes once cli.py and the other views no longer use it."""

from typing import Any

from ...base.notation import assignments, full
from ..styles import Style
from . import comparisons, lookups, records
from . import schemes as schemes_view
from .records import approximate as _approximate
from .records import flat, record

__all__ = ["_approximate", "flat", "record"]


def settings(values: dict[str, Any]) -> str:
    return assignments(values, full)


def sheet(style: Style, rows: Any, schemes: Any, *more: str) -> Any:
    table = records.sheet(rows, schemes, *more)
    return style.table(table.columns, table.rows)


def lookup(style: Style, result: Any, working: Any) -> Any:
    return style.write(lookups.lookup(result, working))


def comparison(style: Style, points: Any) -> Any:
    return style.write(comparisons.comparison(points, full=style.new.full))


def catalogue(style: Style, schemes: Any) -> Any:
    return style.write(schemes_view.catalogue(schemes))
