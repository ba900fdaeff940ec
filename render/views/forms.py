"""The view of a scheme's formulas."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import sympy

from ...base.notation import letter
from ...formulas.algebra import printing
from ...formulas.closed_form import ClosedForm, latex_lines
from ...formulas.inputs.parameters import QUANTITIES
from ...formulas.registry import find
from .. import jsonout
from ..styles import Style, Terminal

if TYPE_CHECKING:
    pass

_OPEN_COUNTS = (
    "These hold for any selection, which takes q(i) of the C(Λ − t − r + b, i) items of class i. "
    "The optimal selection has no closed form: eval finds it."
)


def _written(form: ClosedForm, write: Any) -> dict[str, Any]:
    return {name: write(getattr(form, name)) for name in QUANTITIES} | {
        "parts": {name: write(value) for name, value in form.parts.items()},
        "conditions": [write(condition) for condition in form.conditions],
    }


def _record(form: ClosedForm) -> dict[str, Any]:
    given = {
        name: printing.plain(value) if isinstance(value, sympy.Basic) else value
        for name, value in form.parameters.items()
    }
    head = {"scheme": form.scheme, "parameters": given}
    return head | _written(form, printing.plain) | {"latex": _written(form, printing.latex)}


def formula(style: Style, form: ClosedForm) -> Iterator[str]:
    scheme = find(form.scheme)
    equations = {name: getattr(form, name) for name in QUANTITIES} | form.parts
    notes = [_OPEN_COUNTS] if "counts" in scheme.free and "counts" not in form.parameters else []
    if style.name == "json":
        yield from jsonout.one(_record(form) | {"notes": notes})
        return
    if style.name == "csv":
        lines = [*equations.items(), *(("condition", c) for c in form.conditions)]
        rows = [[name, printing.plain(value), printing.latex(value)] for name, value in lines]
        yield from style.table(["name", "expression", "latex"], rows)
        return
    given = ", ".join(
        f"{letter(name)} = {style.cell(x) if isinstance(x, tuple) else printing.readable(x)}"
        for name, x in form.parameters.items()
    )
    heading = (
        scheme.name + f" ({scheme.source})" * bool(scheme.source) + f" at {given}" * bool(given)
    )
    if isinstance(style, Terminal):
        yield from style.text(heading)
        for title, group in (("", list(equations)[:5]), ("where\n", list(form.parts))):
            yield title * bool(group)
            for name in group:
                first = f"  {letter(name)} = "
                for line in printing.readable_cases(equations[name]):
                    yield style.wrap(style.cell(line), first, " " * (len(first) + 4))
                    first = " " * len(first)
        yield "provided that\n" * bool(form.conditions)
        for condition in form.conditions:
            yield style.wrap(style.cell(printing.readable(condition)), "  ", "      ")
        yield "\n"
    elif style.name == "markdown":
        yield from style.text(heading)
        yield "\n".join(["$$", r"\begin{aligned}", *latex_lines(form), r"\end{aligned}", "$$\n\n"])
    else:
        yield "\n".join([r"\begin{align*}", *latex_lines(form), "\\end{align*}\n\n"])
    yield from style.notes(notes)
