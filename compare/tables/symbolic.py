"""The rows of a table of formulas, such as the paper's Table I."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import sympy

from ...base.errors import InputError, errors_at, quote, unknown
from ...formulas import quantities
from ...formulas.closed_form import COLUMNS, ClosedForm, WholeCase, statement
from ...formulas.parameters import COUNTS, GROUPS, MEMORY, meaning
from ...formulas.registry import Named


class FormulaRow(NamedTuple):
    place: int
    """Which of the schemes it is for."""
    case: str
    form: ClosedForm
    tests: list[sympy.Basic]
    """What the case needs, besides the form's conditions."""


def _names(asked: Named) -> list[str]:
    scheme = asked.scheme
    names = [*scheme.frame.names, *scheme.own, *[GROUPS] * scheme.takes_groups]
    return [*names, MEMORY] if "t" in names and "t" not in scheme.own else names


def column(word: str) -> str:
    """The quantity that a word names. A single letter is taken only as it is: k is not K."""
    quantity = quantities.named(word)
    if not quantity or quantity.name not in COLUMNS or (len(word) == 1 and word not in COLUMNS):
        raise unknown("column", word, [quantities.QUANTITIES[name].column for name in COLUMNS])
    return quantity.name


def formula_rows(
    asked: Sequence[Named], given: Mapping[str, str], columns: str = ""
) -> list[FormulaRow]:
    """A row for each case of each scheme. A scheme takes those of the parameters that it has."""
    words = columns.replace(",", " ").split()
    names = [column(word) for word in words if word not in ("scheme", "conditions")]
    if columns and not names:
        raise InputError("--columns needs quantities, as in K,M/N,F,delivery_time.")
    for name in given:
        takers = [each.scheme for each in asked if meaning(name, _names(each))]
        if not takers:
            raise InputError(f"None of these schemes has a parameter {quote(name)}.")
        if name not in ("K", "L", GROUPS) and len({each.frame for each in takers}) > 1:
            raise InputError(
                f"{name} means different things in these schemes. Set it for one, as in "
                f"{takers[0].name}({name}={given[name]})."
            )
    rows = []
    for place, each in enumerate(asked):
        own = {name: text for name, text in given.items() if meaning(name, _names(each))}
        with errors_at(str(each)):
            general, cases = statement(each.scheme, own | each.settings, names)
        for label, tests, form in cases or [WholeCase("", [], general)]:
            rows.append(FormulaRow(place, label, form, tests))
    return rows


def written_out(row: FormulaRow) -> FormulaRow:
    """The row with its parts put into the formulas."""
    values = {name: getattr(row.form, name).subs(row.form.parts) for name in COUNTS}
    return row._replace(form=replace(row.form, parts={}, **values))
