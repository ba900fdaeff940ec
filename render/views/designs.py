"""The view of a search."""

from collections.abc import Iterator

from ...compare.searching.designs import Designs, eval_words
from ..content import Block, Cell, Code, Document, Given, Notes, OnScreen, Table, Text, typed_words
from .records import approximate, flat, record, sheet
from .tabulation import cell


def _hint(found: Designs) -> Iterator[Block]:
    hint = found.hint()
    if hint:
        yield Text(hint)


def _body(found: Designs) -> Iterator[Block]:
    if found.results:
        rows: list[list[Cell]] = [
            [x.g, x.F, x.K, cell("M/N", x.memory_ratio), Code(eval_words(x))] for x in found.results
        ]
        yield OnScreen([], [Given(["The best designs with ", typed_words(found.typed)])])
        yield Table(["g", "F", "K", "M/N", "mamiso eval …"], rows, wrap=True)
        own_notes: list[Cell] = [
            [Code(eval_words(x)), f": {note}"]
            for x in found.results
            for note in x.notes
            if note not in found.notes
        ]
        yield Notes([*own_notes, *approximate(found.results)])
    yield OnScreen(_hint(found))


def designs(found: Designs) -> Document:
    by_name = {scheme.name: scheme for scheme in found.schemes}
    more: list[dict[str, Cell]] = [
        {"eval": eval_words(x), "complete": found.complete} for x in found.results
    ]
    rows = (flat(x) | extra for x, extra in zip(found.results, more))
    return Document(
        body=_body(found),
        data=({**record(x), **extra} for x, extra in zip(found.results, more)),
        sheet=sheet(rows, [by_name[x.scheme] for x in found.results], "eval", "complete"),
        notes=[*found.notes, *filter(None, [found.remark])],
    )
