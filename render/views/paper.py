"""Views of the paper's comparisons: Table II and the figures' data."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ...base.notation import decimal, full, letter
from ...formulas.algebra import magnitude
from ...formulas.registry import find
from .. import jsonout
from ..styles import Csv, Mark, Style
from . import results

if TYPE_CHECKING:
    from ...compare.paper.figures import Figure
    from ...compare.paper.tables import Table2Row


def _footnote(row: Table2Row, column: str) -> str:
    x, theirs = row.result, row.differences[column]
    if column == "M/N" and theirs == decimal(x.memory_ratio, cut=True):
        return f"The paper prints {theirs}, which is {x.memory_ratio} cut, not rounded."
    if column == "M/N":
        return f"The paper prints {theirs}, but Z/F = {x.memory_ratio}."
    if column == "K":
        return (
            f"The paper prints {theirs}, but K = C({x.parameters['Lambda']}, {x.parameters['r']})."
        )
    if column == "parameters":
        agrees = " Its F is that of the value here." if "F" not in row.differences else ""
        return f"The paper prints {','.join(map(letter, row.choice))} = {theirs}.{agrees}"
    return f"The paper prints {theirs}."


def table_2(style: Style, rows: Sequence[Table2Row]) -> Iterator[str]:
    if style.name == "json":
        yield from jsonout.many(results.record(r.result) | {"printed": r.differences} for r in rows)
        return
    if style.name == "csv":
        flat = [
            results.flat(row.result)
            | row.choice
            | {"differs_from_print": " ".join(f"{c}: {_footnote(row, c)}" for c in row.differences)}
            for row in rows
        ]
        yield from results.sheet(style, flat, [find("ywcc")], "beta", "differs_from_print")
        return
    marks: dict[str, Mark] = {}
    lines = []
    for row in rows:
        x = row.result
        cells: dict[str, Any] = {
            "K": x.K,
            "M/N": decimal(x.memory_ratio),
            "L": x.L,
            "scheme": row.title,
            "parameters": ", ".join(f"{letter(name)}={v}" for name, v in row.choice.items()),
            "t": x.parameters["t"],
            "KM/N": x.t_users,
            "F": x.F,
            "g": x.g,
        }
        for column in filter(row.differences.__contains__, cells):
            mark = marks.setdefault(_footnote(row, column), Mark(chr(ord("a") + len(marks))))
            cells[column] = [full(cells[column]), mark]
        lines.append(list(cells.values()))
    yield from style.text("Table II: Corollary 2 against YWCC and NPR")
    yield from style.table([*list(cells)[:-1], "sum-DoF"], lines)
    counted = "t counts cache nodes, and KM/N is Table I's t. M/N is Z/F, rounded."
    yield from style.notes([counted, *([mark, f" {text}"] for text, mark in marks.items())])


def figure_data(figure: Figure) -> Iterator[str]:
    """One row for each t, with nan for a gap. For pgfplots, M/N and log₁₀ F are also decimals."""
    names = [row.scheme for row in figure.points[0].rows]
    logs = [f"log10_{name}" for name in names] if figure.quantity == "F" else []
    lines = []
    for point in figure.points:
        values = [row.result and getattr(row.result, figure.quantity) for row in point.rows]
        if x := next((row.result for row in point.rows if row.result), None):
            exact = [value if isinstance(value, int | Fraction) else "nan" for value in values]
            sizes = [
                round(magnitude.Magnitude(magnitude.real(value)).log10, 6) if value else "nan"
                for value in values[: len(logs)]
            ]
            at = [point.parameters[name] for name in ("t", "Lambda", "r", "L")]
            lines.append([*at, x.K, decimal(x.memory_ratio, 6), x.bound, *exact, *sizes])
    return Csv().table(["t", "Lambda", "r", "L", "K", "MN", "bound", *names, *logs], lines)
