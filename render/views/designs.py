"""The view of a search."""

from collections.abc import Iterator
from itertools import groupby

from ...base.errors import listed
from ...compare.searching.designs import Designs, eval_words
from ...formulas.result import Result
from .. import content
from ..content import Block, Cell, Code, Document, Given, Notes, OnScreen, Plain, Table
from .records import OWN, OWN_NOTE, approximate, flat, record, sheet
from .tabulation import cell


def _body(found: Designs, full: bool) -> Iterator[Block]:
    if not found.results:
        return
    on_network = any(x.system.network for x in found.results)
    lines = [list(ties) for _, ties in groupby(found.results, lambda x: (x.g, x.F))]
    is_marked = on_network and any(x.caches == "own" for x in found.results)

    def marked(cell: Cell, design: Result) -> list[Cell]:
        return [cell, OWN] if on_network and design.caches == "own" else [cell]

    def row(x: Result, brief: bool = False) -> list[Cell]:
        ratio = x.memory_ratio if brief else cell("M/N", x.memory_ratio)
        return [x.g, x.F, x.K, ratio, marked(Code(eval_words(x)), x)]

    def others(ties: list[Result]) -> Cell:
        by_name = {x.scheme: x for x in ties[1:]}
        return content.joined(marked(Plain(name), x) for name, x in by_name.items())

    headings = ["g", "F", "K", "M/N", "mamiso eval …"]
    every: list[Block] = [Table(headings, map(row, found.results), wrap=True)]
    folded = every
    if len(lines) < len(found.results) and not full:
        rows = [[*row(ties[0], brief=True), others(ties)] for ties in lines]
        table = Table([*headings, "ties"], rows, wrap=True)
        folded = [table, Notes(["--full lists the designs that tie."])]
    given = Given(["The best designs with ", content.typed_words(found.typed)])
    yield OnScreen(folded, [given, *every])
    tried = listed(dict.fromkeys(found.tried or (scheme.name for scheme in found.schemes)))
    best = "These are the best in g and F among the schemes tried: "
    end = ", in any number of groups." if found.grouped else "."
    notes: list[Cell] = [[best, Plain(tried), end]]
    notes += [OWN_NOTE] if is_marked else []
    for x in found.results:
        notes += [[Code(eval_words(x)), f": {note}"] for note in x.notes if note not in found.notes]
    yield Notes([*notes, *approximate(found.results)])


def designs(found: Designs, full: bool = False) -> Document:
    by_name = {scheme.name: scheme for scheme in found.schemes}
    more: list[dict[str, Cell]] = [
        {"eval": eval_words(x), "complete": found.complete} for x in found.results
    ]
    rows = (flat(x) | extra for x, extra in zip(found.results, more))
    schemes = [by_name[x.scheme] for x in found.results]
    grouped = any(x.system.groups != 1 for x in found.results)
    return Document(
        body=_body(found, full),
        data=({**record(x), **extra} for x, extra in zip(found.results, more)),
        sheet=sheet(rows, schemes, "eval", "complete", grouped=grouped),
        notes=[*found.notes, *filter(None, [found.remark, found.hint()])],
    )
