"""The view of Section III-B's ratios."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from .. import jsonout
from ..styles import Style

if TYPE_CHECKING:
    from ...compare.paper.section_3b import Statement


def section_3b(style: Style, rows: Sequence[Statement], notes: Sequence[str]) -> Iterator[str]:
    if style.name == "json":
        yield from jsonout.many(
            {k: style.cell(v) for k, v in row._asdict().items()} for row in rows
        )
        return
    yield from style.text("Section III-B: the paper's ratios, and what the formulas give")
    yield from style.table(["comparison", "paper", "result", "verdict", "basis"], rows)
    yield from style.notes(notes)
