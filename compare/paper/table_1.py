"""Table I, computed, with its corrections."""

from dataclasses import replace
from typing import NamedTuple

import sympy

from ...formulas.closed_form import ClosedForm, WholeCase, statement
from ...formulas.registry import find

_CORRECTIONS = {
    "ywcc": "The paper does not bound m. Groups of m users need m ≤ L.",
    "npr": "In Z, the paper has K/β as the top of the binomial. It is K/β − 1.",
    "wcc": "The paper does not bound L. Without L ≤ t, g = 2L passes the bound t + L.",
    "pr": "The paper's F, Z and S hold only at C = t + r + 1. These are Corollary 4's at "
    "Λ′ = t + r + 1, as in Section III-B. Here Λ is the paper's C, and t counts cache nodes.",
}


class Table1Row(NamedTuple):
    title: str
    case: str
    form: ClosedForm
    correction: str
    tests: list[sympy.Basic]
    """What the case needs, besides the form's conditions."""


def table_1() -> list[Table1Row]:
    rows = []
    for name, correction in _CORRECTIONS.items():
        scheme = find(name)
        general, cases = statement(scheme, {})
        for label, tests, form in cases or [WholeCase("", [], general)]:
            if name == "pr":  # its parts are short, and the paper writes them out
                values = {name: x.subs(form.parts) for name, x in form.quantities.items()}
                form = replace(form, parts={}, **values)
            rows.append(Table1Row(scheme.title, label, form, correction, tests))
    return rows
