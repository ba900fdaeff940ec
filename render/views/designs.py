"""The view of a search."""

from collections.abc import Iterator

from ...base.errors import listed
from ...compare.searching.designs import Designs, eval_words
from ..content import (
    Block,
    Cell,
    Code,
    Document,
    Given,
    Notes,
    OnScreen,
    Plain,
    Table,
    typed_words,
)
from .records import OWN, OWN_NOTE, approximate, flat, record, sheet
from .tabulation import cell


def _body(found: Designs) -> Iterator[Block]:
    if not found.results:
        return
    on_network = any(x.system.network for x in found.results)
    marks: list[list[Cell]] = [
        [OWN] if on_network and x.caches == "own" else [] for x in found.results
    ]
    rows: list[list[Cell]] = [
        [x.g, x.F, x.K, cell("M/N", x.memory_ratio), [Code(eval_words(x)), *mark]]
        for x, mark in zip(found.results, marks)
    ]
    yield OnScreen([], [Given(["The best designs with ", typed_words(found.typed)])])
    yield Table(["g", "F", "K", "M/N", "mamiso eval …"], rows, wrap=True)
    tried = listed(dict.fromkeys(scheme.name for scheme in found.schemes))
    notes: list[Cell] = [
        ["These are the best in g and F among the schemes tried: ", Plain(tried), "."]
    ]
    notes += [OWN_NOTE] if any(marks) else []
    notes += [
        [Code(eval_words(x)), f": {note}"]
        for x in found.results
        for note in x.notes
        if note not in found.notes
    ]
    yield Notes([*notes, *approximate(found.results)])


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
        notes=[*found.notes, *filter(None, [found.remark, found.hint()])],
    )
