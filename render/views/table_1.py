"""The view of Table I."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import sympy

from ...formulas.algebra import printing
from ...formulas.inputs.parameters import QUANTITIES
from .. import jsonout
from ..styles import Mark, Style
from .forms import _record

if TYPE_CHECKING:
    from ...compare.paper.table_1 import Table1Row


def _joined(pieces: list[Any]) -> list[Any]:
    return [x for piece in pieces for x in (", ", piece)][1:]


def table_1(style: Style, rows: Sequence[Table1Row]) -> Iterator[str]:
    if style.name == "json":
        yield from jsonout.many(
            _record(row.form) | {"case": row.case, "correction": row.correction} for row in rows
        )
        return
    if style.name == "csv":
        yield from style.table(
            ["scheme", "case", *QUANTITIES, "parts", "conditions", "correction"],
            (
                [
                    form.scheme,
                    case,
                    *(printing.plain(getattr(form, name)) for name in QUANTITIES),
                    "; ".join(f"{name} = {printing.plain(x)}" for name, x in form.parts.items()),
                    "; ".join(map(printing.plain, form.conditions)),
                    correction,
                ]
                for _, case, form, correction in rows
            ),
        )
        return
    marks = dict(zip(dict.fromkeys(row.title for row in rows), map(Mark, "abcdefgh")))
    yield from style.text("Table I: the existing arrays, with L antennas and M/N = t/K")
    yield from style.table(
        ["scheme", "case", *QUANTITIES],
        (
            [[title, marks[title]], case, *(printing.math(getattr(form, q)) for q in QUANTITIES)]
            for title, case, form, _ in rows
        ),
    )
    notes = []
    for title, mark in marks.items():
        _, _, form, correction = next(row for row in rows if row.title == title)
        parts = [
            printing.math(sympy.Eq(sympy.Symbol(k), v, evaluate=False))
            for k, v in form.parts.items()
        ]
        needs = _joined([printing.math(condition) for condition in form.conditions])
        where = ["; ", *parts] if parts else []
        notes.append([mark, f" {title} needs ", *needs, *where, f". {correction}"])
    yield from style.notes(notes)
