"""A table of several schemes' formulas: the paper's Table I, or a user's own."""

import re
from collections.abc import Iterator, Mapping, Sequence
from string import ascii_lowercase
from typing import NamedTuple

import sympy

from ...compare.paper import table_1 as paper
from ...compare.tables.symbolic import FormulaRow
from ...formulas.algebra import printing
from ...formulas.closed_form import ClosedForm
from ...formulas.frames import ON_A_NETWORK, OWN_CACHES
from ...formulas.quantities import QUANTITIES
from ...formulas.registry import Named
from ..content import Block, Cell, Document, Mark, Notes, OnScreen, Table, Title, joined
from ..formats.style import plain
from . import forms
from .line_breaks import text_lines
from .names import SchemeNames

_SPACE = re.compile(
    r"(?<!\bif)(?<!\bor)(?<!\band)(?<!\(mod) (?!(?:if|or|and|otherwise)\b|\(mod )"
    r"(?!is |(?<=\bis )|(?<=\bnot )|prime\b|power\b|whole\b|number\b)"
)
"""A space that stands beside no word."""
_NARROW = 14
"""The characters that each of F, Z and S has in a terminal of 80 columns."""


def _equations(values: Mapping[str, object]) -> list[sympy.Basic]:
    """An equation for each part, or each parameter that was given or that the scheme fixes."""
    sides = {name: sympy.Tuple(*x) if isinstance(x, tuple) else x for name, x in values.items()}
    return [sympy.Eq(sympy.Symbol(name), value, evaluate=False) for name, value in sides.items()]


def _conditions(row: FormulaRow) -> list[sympy.Basic]:
    """The row's own first, less what they repeat: m ≤ L goes without saying beside m < L."""
    compared = [set(test.args) for test in row.tests]
    others = [each for each in row.form.conditions if set(each.args) not in compared]
    return [*row.tests, *_equations(row.form.parameters), *others]


def _tight(expr: sympy.Basic) -> str:
    """With spaces only where a line may end, and the binomials last, as the paper has them."""
    factors = sympy.Mul.make_args(expr) if expr.is_Mul else [expr]
    binomials = [factor for factor in factors if factor.has(sympy.binomial)]
    pieces = [expr]
    if binomials and len(factors) > 1 and not sympy.denom(expr).has(sympy.binomial):
        pieces = [sympy.Mul(*(x for x in factors if x not in binomials)), *binomials]
    lines = []
    for piece in pieces:
        text = printing.readable(piece)
        if piece.is_Add and len(pieces) > 1:
            text = f"({text})"
        spaces = text.count(" ")
        fits = len(text) - spaces <= _NARROW
        lines.append([text] if fits else text_lines(text, _NARROW + spaces // 2))
    return "· ".join(" ".join(_SPACE.sub("", line) for line in piece) for piece in lines)


def _shown(form: ClosedForm) -> dict[str, sympy.Expr]:
    return form.columns or form.quantities


def _in_ascii(form: ClosedForm) -> list[str]:
    """The quantities, the parts and the conditions, as CSV has them."""
    write = printing.plain
    parts = (f"{write(sympy.Symbol(name))} = {write(x)}" for name, x in form.parts.items())
    conditions = map(write, [*form.conditions, *_equations(form.parameters)])
    return [*map(write, _shown(form).values()), "; ".join(parts), "; ".join(conditions)]


class _FormulaTable(NamedTuple):
    """``remarks`` holds a footnote for some of the schemes, under their names."""

    rows: Sequence[FormulaRow]
    names: Sequence[Cell]
    remarks: Mapping[str, str]
    headings: Mapping[str, Cell]
    """Under the names of the quantities that the rows show."""

    def _case(self, row: FormulaRow) -> str:
        """A user's table may be cut into blocks, where only a number tells the cases apart."""
        cases = [each for each in self.rows if each.place == row.place]
        return f" ({cases.index(row) + 1})" if cases[1:] and not self.remarks else ""

    def on_screen(self) -> Iterator[Block]:
        """With the definitions in the notes. K has a column only if it was asked for."""
        chosen = list(self.rows[0].form.columns or "gFZS")
        body: list[list[Cell]] = []
        notes: dict[str, Cell] = {}
        for row in self.rows:
            needs, name = _conditions(row), self.names[row.place]
            if not row.form.columns and str(row.form.K) != "K" and "K" not in row.form.parameters:
                needs = _equations({"K": row.form.K}) + needs
            values = [_tight(_shown(row.form)[each]) for each in chosen]
            body.append([name, ", ".join(map(_tight, needs)), *values])
            where = "".join(f"{printing.readable(each)}. " for each in _equations(row.form.parts))
            cases = [each for each in self.rows if each.place == row.place]
            differ = len({str(each.form.parts) for each in cases if each.form.parts}) > 1
            lead: list[Cell] = [name, f", {row.case}" if differ else "", ": "]
            if text := (where + self.remarks.get(row.form.scheme, "")).strip():
                notes.setdefault(plain(lead), [*lead, text])
        headings = [self.headings[name] for name in chosen]
        yield Table(["scheme", "needs", *headings], body, groups=range(len(body)), wrap=True)
        yield Notes(notes.values())

    def on_a_page(self) -> Iterator[Block]:
        marks = dict(zip(self.remarks, map(Mark, ascii_lowercase)))
        body: list[list[Cell]] = []
        for row in self.rows:
            name: Cell = [self.names[row.place], marks.get(row.form.scheme), self._case(row)]
            needs = joined(map(printing.math, [*_conditions(row), *_equations(row.form.parts)]))
            body.append([name, needs, *map(printing.math, _shown(row.form).values())])
        places = [row.place for row in self.rows]
        starts = set(map(places.index, places))
        yield Table(["scheme", "conditions", *self.headings.values()], body, groups=starts, keys=1)
        yield Notes([marks[name], f" {text}"] for name, text in self.remarks.items())

    def document(
        self, title: str, last: str, words: Sequence[str], notes: Sequence[str] = ()
    ) -> Document:
        """JSON and CSV end with the key ``last``, whose value for each scheme is in ``words``."""
        cells = ([x.form.scheme, x.case, *_in_ascii(x.form), words[x.place]] for x in self.rows)
        names = list(self.headings)
        sheet = Table(["scheme", "case", *names, "parts", "conditions", last], cells)
        data = (
            forms.record(x.form, names) | {"case": x.case, last: words[x.place]} for x in self.rows
        )
        body: list[Block] = [Title(title), OnScreen(self.on_screen(), self.on_a_page())]
        return Document(body, data, sheet, notes)


def table_1(rows: Sequence[FormulaRow]) -> Document:
    headings = {name: QUANTITIES[name].heading for name in _shown(rows[0].form)}
    table = _FormulaTable(
        rows, [x.scheme.title for x in paper.SCHEMES], paper.CORRECTIONS, headings
    )
    title = "Table I: the existing arrays, with L antennas and M/N = t/K"
    return table.document(title, "correction", list(paper.CORRECTIONS.values()))


def of_schemes(asked: Sequence[Named], rows: Sequence[FormulaRow], names: SchemeNames) -> Document:
    frames = {each.scheme.frame for each in asked}
    headings = {x: names.heading(x, QUANTITIES[x].heading) for x in _shown(rows[0].form)}
    legend = ["M/N is Z/F.", *["The delivery time is S/F."] * ("delivery_time" in headings)]
    legend += ["In a scheme in K, t and L, t = KM/N counts users."] * (OWN_CACHES in frames)
    legend += ["Beside Λ and r, t counts cache nodes."] * (ON_A_NETWORK in frames)
    if len(frames) > 1 and any(frame.own for frame in frames):
        legend.append("Other letters are each scheme's own.")
    notes = dict.fromkeys([" ".join(legend), *(note for row in rows for note in row.form.notes)])
    table = _FormulaTable(rows, names.cells, {}, headings)
    return table.document("The schemes' formulas", "asked", list(map(str, asked)), list(notes))
