"""The view of a scheme's formulas."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import sympy

from ...base.errors import unknown
from ...base.notation import Math, full
from ...formulas import quantities
from ...formulas.algebra import printing
from ...formulas.closed_form import ClosedForm, Statement, parts_in
from ...formulas.parameters import COUNTS, MEMORY
from ..content import Block, Cell, Document, Equation, Formulas, Given, Line, Plain, Table, joined
from ..formats.style import plain
from .line_breaks import latex_lines, text_lines

_TEXT_WIDTH = 80
_LATEX_WIDTH = 39
"""The digits that one of IEEE's two columns holds to the right of ``KM/N =``."""
_INDENT = 2


def _written(form: ClosedForm, write: Callable[[Any], str], names: Sequence[str]) -> dict[str, Any]:
    parts, values = form.written_out | form.parts, form.quantities | (form.columns or {})
    return {
        **{name: write(values[name]) for name in names},
        "parts": {printing.plain(sympy.Symbol(name)): write(x) for name, x in parts.items()},
        "conditions": [write(condition) for condition in (*form.conditions, *form.derived)],
    }


def record(form: ClosedForm, names: Sequence[str] = COUNTS) -> dict[str, object]:
    """A form as JSON has it."""
    parameters = {
        name: printing.plain(value) if isinstance(value, sympy.Basic) else value
        for name, value in form.parameters.items()
    }
    in_ascii, in_latex = (_written(form, each, names) for each in (printing.plain, printing.latex))
    return {"scheme": form.scheme, "parameters": parameters, **in_ascii, "latex": in_latex}


def _sheet(form: ClosedForm, names: Sequence[str]) -> Table:
    """The form as CSV. That has no heading, so the parameters' values are listed as conditions."""

    def rows() -> Iterator[list[Cell]]:
        equations = {name: form.quantities[name] for name in names} | form.written_out | form.parts
        for name, expr in [*equations.items(), *(("condition", x) for x in form.conditions)]:
            yield [printing.plain(sympy.Symbol(name)), printing.plain(expr), printing.latex(expr)]
        for name, value in form.parameters.items():
            if isinstance(value, tuple):
                yield ["condition", f"{name} == {full(value)}", rf"q = ({full(value)})"]
            else:
                equation = sympy.Eq(sympy.Symbol(name), value, evaluate=False)
                yield ["condition", printing.plain(equation), printing.latex(equation)]

    return Table(["name", "expression", "latex"], rows())


def _heading(form: ClosedForm) -> list[Cell]:
    """The scheme, with whatever was given or derived."""
    settings: list[Cell] = []
    for name, value in form.parameters.items():
        if name == "t" and MEMORY in form.typed:
            settings.append(Equation(MEMORY, Plain(form.typed[MEMORY])))
        shown = printing.math(value) if isinstance(value, sympy.Basic) else value
        settings.append(Equation(name, shown))
    heading: list[Cell] = [Plain(form.scheme)]
    if form.source:
        heading += [" (", Plain(form.source), ")"]
    return [*heading, " at ", *joined(settings)] if settings else heading


class _Section(NamedTuple):
    """Some words, then conditions, then equations."""

    words: str
    conditions: Sequence[sympy.Basic]
    equations: Mapping[str, sympy.Expr]


def _sections(stated: Statement) -> list[_Section]:
    """What all the cases share, the conditions, and then each case whole."""
    form, cases = stated
    conditions = [*form.conditions, *form.derived]
    if not cases:
        shared, used = form.quantities, form.parts
    else:
        shared = {
            name: value
            for name, value in form.quantities.items()
            if all(_is_the_same(value, form, case.form, name) for case in cases)
        }
        tests = [test for case in cases for test in case.tests]
        used = parts_in([*shared.values(), *conditions, *tests], form.parts)
    stated_values = {name: x for name, x in shared.items() if x != sympy.Symbol(name)}  # not K = K
    sections = [_Section("", [], stated_values), _Section("where", [], used)]
    sections.append(_Section("provided that", conditions, {}))
    for case in cases:
        own = {name: x for name, x in case.form.quantities.items() if name not in shared}
        parts = {name: x for name, x in case.form.parts.items() if name not in used}
        sections += [_Section("if", case.tests, own), _Section("where", [], parts)]
    return [section for section in sections if section.conditions or section.equations]


def _is_the_same(value: sympy.Expr, general: ClosedForm, case: ClosedForm, name: str) -> bool:
    """Whether a quantity and all its parts read in one case as they do in general."""

    def text(expr: sympy.Expr, form: ClosedForm) -> list[str]:
        return list(map(printing.plain, [expr, *parts_in([expr], form.parts).values()]))

    return text(value, general) == text(case.quantities[name], case)


def _packed(pieces: Sequence[str], separator: str, fits: Callable[[str], bool]) -> list[str]:
    """The pieces in order, on as few lines as fit."""
    lines: list[str] = []
    for piece in pieces:
        if lines and fits(lines[-1] + separator + piece):
            lines[-1] += separator + piece
        else:
            lines.append(piece)
    return lines


def _for_the_terminal(sections: Iterable[_Section]) -> Iterator[tuple[str, str]]:
    def broken(lead: str, text: str) -> Iterator[tuple[str, str]]:
        first, *later = text_lines(text, _TEXT_WIDTH - len(lead), _INDENT)
        yield lead, first
        yield from ((" " * (len(lead) + _INDENT), line) for line in later)

    for words, conditions, equations in sections:
        if conditions and equations:
            yield "", ""
            yield from broken(f"{words} ", " and ".join(map(_as_one_test, conditions)))
        elif words:
            if conditions:
                yield "", ""
            yield "", words
            texts = list(map(_as_one_test, conditions))
            for line in _packed(texts, ", ", lambda text: len(text) < _TEXT_WIDTH - 2):
                yield from broken("  ", line)
        for name, value in equations.items():
            lead = f"  {printing.readable(sympy.Symbol(name))} = "
            for text in printing.readable_cases(value):
                yield from broken(lead, text)
                lead = " " * len(lead)


def _as_one_test(test: sympy.Basic) -> str:
    text = printing.readable(test)
    return f"({text})" if isinstance(test, sympy.Or) and " or " in text else text


def _latex_rows(left: str, sign: str, code: str) -> list[str]:
    first, *later = latex_lines(code, _LATEX_WIDTH, _INDENT)
    return [f"{left} &{sign} {first}", *(rf"&\qquad {line}" for line in later)]


def _latex_equation(name: str, value: sympy.Expr) -> list[str]:
    left, code = printing.latex(sympy.Symbol(name)), printing.latex(value)
    if not isinstance(value, sympy.Piecewise):
        return _latex_rows(left, "=", code)
    cells = [(printing.latex(x), printing.latex(test)) for x, test in value.args]
    widest = (max(column, key=len) for column in zip(*cells))
    if len(latex_lines(r" \quad \text{for} ".join(widest), _LATEX_WIDTH - _INDENT)) == 1:
        return [f"{left} &= {code}"]
    rows = []  # a `cases` cannot be broken, so each case gets its own equation
    for (_, test), (written, condition) in zip(value.args, cells):
        tail = r"\text{otherwise}" if test is sympy.true else rf"\text{{if }} {condition}"
        rows += _latex_rows(left, "=", rf"{written} \quad {tail}")
    return rows


def _for_latex(sections: Iterable[_Section]) -> list[str]:
    rows: list[str] = []
    for words, conditions, equations in sections:
        if conditions and rows:
            rows[-1] += r" \\[1ex]"
        lead = "if" if equations else "for"
        codes = list(map(printing.latex, conditions))
        for n, condition in enumerate(conditions):
            if isinstance(condition, sympy.Or) and conditions[1:] and r"\vee" in codes[n]:
                codes[n] = rf"\left({codes[n]}\right)"
        for line in _packed(codes, r",\ ", lambda code: len(latex_lines(code, _LATEX_WIDTH)) == 1):
            rows += _latex_rows(rf"\text{{{lead}}}", r"\quad", line)
            lead = "and"
        if words and not conditions:
            rows.append(rf"\text{{{words}}} &")
        for name, value in equations.items():
            rows += _latex_equation(name, value)
    ended = [row if row.endswith(r"\\[1ex]") else row + r" \\" for row in rows[:-1]]
    return ended + rows[-1:]


def formulas(stated: Statement) -> Document:
    """Everything about a scheme's formulas."""

    def body() -> Iterator[Block]:
        sections = _sections(stated)
        yield Given(_heading(form))
        yield Formulas(_for_the_terminal(sections), _for_latex(sections))

    form = stated.form
    cases = [
        {"case": case.label, "if": list(map(printing.plain, case.tests))}
        | _written(case.form, printing.plain, COUNTS)
        for case in stated.cases
    ]
    data = record(form) | {"notes": [], "given": dict(form.typed), "cases": cases}
    return Document(body(), data, _sheet(form, COUNTS), form.notes)


def only(form: ClosedForm, words: str) -> Document:
    """A line to paste for each quantity in ``F`` or ``g,F``. The notes say where it holds."""
    names = []
    for word in words.replace(",", " ").split() or [words]:
        quantity = quantities.named(word)
        if quantity is None or quantity.name not in COUNTS:
            raise unknown("quantity", word, COUNTS)
        names.append(quantity.name)
    written = ((name, printing.math(form.quantities[name])) for name in names)
    lines = [Line(Math(f"{name} = {x.text}", f"{name} = {x.latex}")) for name, x in written]
    holds = f"This is {plain(_heading(form))}"
    if form.conditions:
        holds += f", provided that {' and '.join(map(_as_one_test, form.conditions))}"
    data = record(form, names) | {"notes": [], "given": dict(form.typed)}
    return Document(lines, data, _sheet(form, names), [f"{holds}.", *form.notes])


def in_a_notebook(stated: Statement) -> str:
    """One piece of mathematics, which begins with the values of the parameters."""
    rows = _for_latex(_sections(stated))
    at = []
    for name, value in stated.form.parameters.items():
        shown = full(value) if isinstance(value, tuple) else printing.latex(value)
        at.append(f"{printing.latex(sympy.Symbol(name))} = {shown}")
    if at:
        rows.insert(0, r"\text{at} &\quad " + r",\ ".join(at) + r" \\[1ex]")
    return rf"$\begin{{aligned}}{' '.join(rows)}\end{{aligned}}$"
