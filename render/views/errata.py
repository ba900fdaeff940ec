"""The view of the errata."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from .. import jsonout
from ..styles import Style

if TYPE_CHECKING:
    from ...compare.paper.errata import Erratum


def errata(
    style: Style, entries: Sequence[Erratum], slips: Sequence[str], title: str
) -> Iterator[str]:
    if style.name == "json":
        yield from jsonout.many(entry._asdict() for entry in entries)
        return
    if style.name == "csv":
        yield from style.table(entries[0]._fields, entries)
        return
    markdown = style.name == "markdown"
    yield "# Errata\n\n" * markdown
    yield from style.text(
        f'These are slips in the print of "{title}". Its constructions hold. Each witness is '
        "computed by mamiso errata. The baselines' own papers were not available, so entries 1–4 "
        "speak of this paper's Table I only. Nor were the figures: entries on them test the text "
        "against the formulas."
    )
    for entry in entries:
        yield "## " * markdown
        yield from style.text([entry.number, f". {entry.where}"])
        witness = entry.witness + " This does not confirm the entry." * (not entry.confirmed)
        fields = [("Printed", entry.printed), ("Right", entry.right), ("Witness", witness)]
        if markdown:
            yield "".join(f"- **{key}:** {style.cell(value)}\n" for key, value in fields) + "\n"
        else:
            yield from style.fields(fields)
    yield "## " * markdown
    yield from style.text("Slips of the pen")
    yield from (f"- {style.cell(slip)}\n" for slip in slips) if markdown else style.notes(slips)
