"""The view of a search."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from ...formulas.registry import find
from ...formulas.result import Result
from .. import jsonout
from ..styles import Style
from .results import _approximate, flat, record, sheet

if TYPE_CHECKING:
    from ...compare.searching import Designs


def designs(style: Style, found: Designs, words: Callable[[Result], str]) -> Iterator[str]:
    extra = [{"eval": words(x), "complete": found.complete} for x in found.results]
    if style.name == "json":
        yield from jsonout.many(record(x) | more for x, more in zip(found.results, extra))
    elif style.name == "csv":
        rows = (flat(x) | more for x, more in zip(found.results, extra))
        yield from sheet(style, rows, [find(x.scheme) for x in found.results], "eval", "complete")
    elif found.results:
        columns = ["g", "F", "K", "M/N", "mamiso eval …"]
        yield from style.table(
            columns, [[x.g, x.F, x.K, x.memory_ratio, words(x)] for x in found.results]
        )
        notes = [f"{words(x)}: {note}" for x in found.results for note in x.notes]
        yield from style.notes([*notes, *_approximate(found.results)])
    if found.remark:
        yield from style.text(found.remark) if style.name != "json" else ()
