"""The view of the errata."""

from collections.abc import Iterator, Sequence

from ...compare.paper.errata import SLIPS, Erratum
from ...compare.paper.printed import TITLE
from ..content import Block, Bullets, Document, Fields, Heading, Plain, Table, Text

_SCOPE = (
    ". Its constructions hold. Each witness is computed by mamiso errata. The baselines' "
    "own papers were not available, so entries 1–4 speak of this paper's Table I only. Nor "
    "were the figures: entries on them test the text against the formulas."
)


def document(entries: Sequence[Erratum]) -> Document:
    records = (entry._asdict() for entry in entries)
    return Document(_blocks(entries), records, Table(Erratum._fields, entries))


def _blocks(entries: Sequence[Erratum]) -> Iterator[Block]:
    yield Heading("Errata", 1)
    yield Text(["These are slips in the print of ", Plain(f'"{TITLE}"'), _SCOPE])
    for entry in entries:
        witness = entry.witness + ("" if entry.confirmed else " This does not confirm the entry.")
        yield Heading([entry.number, f". {entry.where}"])
        pairs = [("Printed", entry.printed), ("Right", entry.right), ("Witness", witness)]
        yield Fields(pairs, prose=True)
    yield Heading("Slips of the pen")
    yield Bullets(SLIPS)
