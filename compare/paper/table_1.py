"""Table I, computed, with its corrections."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from ...formulas.inputs.parameters import QUANTITIES
from ...formulas.registry import find

if TYPE_CHECKING:
    from ...formulas.closed_form import ClosedForm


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


def table_1() -> list[Table1Row]:
    from ...formulas.closed_form import by_case

    rows = []
    for name, correction in _CORRECTIONS.items():
        for case, form in by_case(find(name)).items():
            if find(name).on_network:  # its parts are short, and the paper writes them out
                values = {q: getattr(form, q).subs(form.parts) for q in QUANTITIES}
                form = replace(form, parts={}, **values)
            rows.append(Table1Row(find(name).title, case, form, correction))
    return rows
