"""The view of Table I."""

from collections.abc import Iterator, Sequence

import sympy

from ...compare.paper.table_1 import Table1Row
from ...formulas.algebra import printing
from ...formulas.inputs.parameters import COUNTS
from ..content import Block, Cell, Document, Mark, Notes, OnScreen, Table, Title, joined, symbols
from . import forms
from .line_breaks import text_lines

_NARROW = 14
"""The characters that each of F, Z and S has in a terminal of 80 columns."""


def _conditions(row: Table1Row) -> list[sympy.Basic]:
    """The row's own first, less what they repeat: m ≤ L goes without saying beside m < L."""
    compared = [set(test.args) for test in row.tests]
    others = [each for each in row.form.conditions if set(each.args) not in compared]
    return [*row.tests, *row.form.derived, *others]


def _definitions(row: Table1Row) -> list[sympy.Basic]:
    return [
        sympy.Eq(sympy.Symbol(name), value, evaluate=False)
        for name, value in row.form.parts.items()
    ]


def _tight(expr: sympy.Basic) -> str:
    """With spaces only where a line may end, and the binomials last, as the paper has them."""
    factors = sympy.Mul.make_args(expr) if expr.is_Mul else [expr]
    binomials = [factor for factor in factors if factor.has(sympy.binomial)]
    pieces = [expr]
    if binomials and len(factors) > 1:
        pieces = [sympy.Mul(*(x for x in factors if x not in binomials)), *binomials]
    lines = []
    for piece in pieces:
        text = printing.readable(piece)
        if piece.is_Add and len(pieces) > 1:
            text = f"({text})"
        spaces = text.count(" ")
        fits = len(text) - spaces <= _NARROW
        lines.append([text] if fits else text_lines(text, _NARROW + spaces // 2))
    return "· ".join(" ".join(line.replace(" ", "") for line in piece) for piece in lines)


def _on_screen(rows: Sequence[Table1Row]) -> Iterator[Block]:
    """Without a column for K, which only PR fills, and with the definitions in the notes."""
    body: list[list[Cell]] = []
    for row in rows:
        needs = _conditions(row)
        if not row.form.K.is_Symbol:
            needs.insert(0, sympy.Eq(sympy.Symbol("K"), row.form.K, evaluate=False))
        values = [_tight(row.form.quantities[name]) for name in "gFZS"]
        body.append([row.title, ", ".join(map(_tight, needs)), *values])
    yield Table(["scheme", "needs", *"gFZS"], body, groups=range(len(rows)), wrap=True)
    notes: dict[str, str] = {}
    for row in rows:
        where = "".join(f"{printing.readable(each)}. " for each in _definitions(row))
        notes.setdefault(row.title, f"{row.title}: {where}{row.correction}")
    yield Notes(notes.values())


def _on_a_page(rows: Sequence[Table1Row]) -> Iterator[Block]:
    corrections = {row.title: row.correction for row in rows}
    marks = dict(zip(corrections, map(Mark, "abcd"), strict=True))
    body: list[list[Cell]] = [
        [
            [row.title, marks[row.title]],
            joined(map(printing.math, [*_conditions(row), *_definitions(row)])),
            *map(printing.math, row.form.quantities.values()),
        ]
        for row in rows
    ]
    titles = [row.title for row in rows]
    starts = {titles.index(title) for title in titles}
    yield Table(["scheme", "conditions", *symbols(COUNTS)], body, groups=starts)
    yield Notes([marks[title], f" {text}"] for title, text in corrections.items())


def _sheet(rows: Sequence[Table1Row]) -> Table:
    return Table(
        ["scheme", "case", *COUNTS, "parts", "conditions", "correction"],
        (
            [
                form.scheme,
                case,
                *map(printing.plain, form.quantities.values()),
                "; ".join(f"{name} = {printing.plain(x)}" for name, x in form.parts.items()),
                "; ".join(map(printing.plain, [*form.conditions, *form.derived])),
                correction,
            ]
            for _, case, form, correction, _ in rows
        ),
    )


def table(rows: Sequence[Table1Row]) -> Document:
    title = Title("Table I: the existing arrays, with L antennas and M/N = t/K")
    data = (
        forms.record(row.form) | {"case": row.case, "correction": row.correction} for row in rows
    )
    return Document([title, OnScreen(_on_screen(rows), _on_a_page(rows))], data, _sheet(rows))
