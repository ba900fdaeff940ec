"""The view of Section III-B's ratios."""

from collections.abc import Iterator

from ...base.notation import symbol
from ...compare.asymptotics.result import Ratio
from ...compare.paper.section_3b import GRID_R, GRID_T, LIMIT, NOTES, Section, ywcc_limit
from ..content import Block, Cell, Document, Equation, Notes, Table, Text, Title
from ..formats.style import plain
from .ratio_numbers import limit_cell

_COLUMNS = ["comparison", "paper", "result", "verdict", "basis"]


def document(section: Section) -> Document:
    """The formats for people show the (r, t) grid as a second table; JSON and CSV as more rows."""
    rows = [*section.statements, *section.rest_of_grid()]
    records = ({key: plain(cell) for key, cell in row._asdict().items()} for row in rows)
    return Document(_blocks(section), records, Table(_COLUMNS, rows))


def _limit(found: Ratio) -> Cell:
    if found.verdict != "holds" or found.limit is None:
        return found.verdict
    return limit_cell(found.limit)


def _blocks(section: Section) -> Iterator[Block]:
    grid = section.grid
    yield Title("Section III-B: the paper's ratios, and what the formulas give")
    yield Table(_COLUMNS, section.statements)
    yield Notes(NOTES)
    holding = sum(found.verdict == "holds" for found in grid.values())
    matching = sum(found.limit == ywcc_limit(*pair) for pair, found in grid.items())
    share = [f"all {count}" if count == len(grid) else count for count in (holding, matching)]
    holds = f"With m = 1, the claim on YWCC holds at {share[0]} of these pairs."
    yield Text([holds, " The limit is ", LIMIT, f" at {share[1]}:"])
    rows: list[list[Cell]] = [[r, *(_limit(grid[r, t]) for t in GRID_T)] for r in GRID_R]
    yield Table([symbol("r"), *(Equation("t", t) for t in GRID_T)], rows)
