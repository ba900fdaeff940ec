"""Views of the paper's comparisons: Table II and the figures' data."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from string import ascii_lowercase

from ...base.notation import decimal, letter
from ...compare.paper.figures import Figure
from ...compare.paper.tables import Table2Row, cut_not_rounded
from ...compare.tables.rows import shared_values
from ...formulas.algebra.magnitude import Magnitude
from ...formulas.parameters import MEMORY
from ...formulas.registry import find
from ..content import Block, Cell, Document, Mark, Notes, Numeral, Table, Title
from ..formats import named
from . import records, tabulation
from .sheets import for_plotting

_COLUMNS = ("K", MEMORY, "L", "t", "scheme", "parameters", "F", "g")
_LEGEND = (
    "t counts cache nodes, M/N is Z/F, rounded, and g is the sum-DoF. In YWCC and NPR, each user "
    "has a cache of its own."
)


def _footnote(row: Table2Row, column: str) -> str:
    result, theirs = row.result, row.differences[column]
    if column == MEMORY and cut_not_rounded(result, theirs):
        return f"The paper prints {theirs}, which is {result.memory_ratio} cut, not rounded."
    if column == MEMORY:
        return f"The paper prints {theirs}, but Z/F = {result.memory_ratio}."
    if column == "K":
        Lambda, r = result.parameters["Lambda"], result.parameters["r"]
        return f"The paper prints {theirs}, but K = C({Lambda}, {r})."
    if column == "parameters":
        agrees = " Its F is that of the value here." if "F" not in row.differences else ""
        return f"The paper prints {','.join(map(letter, row.choice))} = {theirs}.{agrees}"
    return f"The paper prints {theirs}."


def _body(rows: Sequence[Table2Row]) -> Iterator[Block]:
    marks: dict[str, Mark] = {}
    lines = []
    for row in rows:
        result = row.result
        values = shared_values(result.parameters, result.system) | {"F": result.F, "g": result.g}
        cells = {name: tabulation.cell(name, value) for name, value in values.items()}
        cells["scheme"], cells["parameters"] = row.title, tabulation.choices(dict(row.choice))
        for name in _COLUMNS:
            if name in row.differences:
                mark = marks.setdefault(_footnote(row, name), Mark(ascii_lowercase[len(marks)]))
                cells[name] = [cells[name], mark]
        lines.append([cells[name] for name in _COLUMNS])
    headings = [name if name == "parameters" else tabulation.heading(name) for name in _COLUMNS]
    yield Title("Table II: Corollary 2 against YWCC and NPR")
    yield Table(headings, lines, groups=range(0, len(lines), 2), keys=5)
    yield Notes([_LEGEND, *([mark, f" {text}"] for text, mark in marks.items())])


def _flat(row: Table2Row) -> dict[str, Cell]:
    differences = " ".join(f"{name}: {_footnote(row, name)}" for name in row.differences)
    return {**records.flat(row.result), **row.choice, "differs_from_print": differences}


def second_table(rows: Sequence[Table2Row]) -> Document:
    """Table II, in the paper's pairs of rows, with a footnote wherever it differs from print."""
    data = [records.record(row.result) | {"printed": row.differences} for row in rows]
    sheet = records.sheet(map(_flat, rows), [find("ywcc")], "beta", "differs_from_print")
    return Document(_body(rows), data, sheet)


def figure_data(figure: Figure) -> Iterator[str]:
    """CSV with a row for each t, and nan for a gap. For pgfplots, M/N and log₁₀ F are decimals."""
    names = [row.scheme for row in figure.points[0].rows]
    quantities = ["F", "log10_F"] if figure.quantity == "F" else [figure.quantity]
    rows = []
    for point in figure.points:
        shared = point.shared
        memory = shared.get(MEMORY)
        if isinstance(memory, Fraction) and any(row.result for row in point.rows):
            where = [shared[name] for name in ("t", "Lambda", "r", "L", "K")]
            found = (row.value(name) for name in quantities for row in point.rows)
            values = [for_plotting(None if isinstance(x, Magnitude) else x) for x in found]
            rows.append([*where, Numeral(decimal(memory, 6)), shared["bound"], *values])
    logarithms = [f"log10_{name}" for name in names] if figure.quantity == "F" else []
    headings = ["t", "Lambda", "r", "L", "K", "MN", "bound", *names, *logarithms]
    return named("csv").write(Document((), {}, Table(headings, rows)))
