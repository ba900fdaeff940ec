"""The output formats: how each writes a value, a paragraph, a list of fields and a table."""

import re
import shutil
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from ..base.errors import printable
from ..base.notation import Math, full, shorten
from ..formulas.algebra.magnitude import Magnitude
from . import escaping, formats, output
from .content import Document
from .content import Mark as Mark
from .formats.terminal import _ruled

Fields = Iterable[tuple[Any, Any]]
_LATEX_LINE = 100
"""The characters that a line of a one-column paper holds, in a table's font."""


def _is_number(cell: Any) -> bool:
    if isinstance(cell, list):
        return _is_number(cell[0])
    return cell is None or isinstance(cell, int | Fraction | Magnitude)


class Style:
    """A cell is a number, text, `Math`, a `Mark`, None, or a list of these to be joined."""

    name = "json"
    new: formats.Style

    def write(self, document: Document) -> Iterator[str]:
        yield from self.new.write(document)
        output.report(document, self.new)

    def escape(self, text: str) -> str:
        return printable(text)

    def special(self, value: Math | Mark | Magnitude) -> str:
        if isinstance(value, Mark):
            return self.escape(f" [{value.letter}]")
        return self.escape(value.text if isinstance(value, Math) else value.text())

    def cell(self, value: Any) -> str:
        if type(value) is int:
            return full(value)
        if isinstance(value, str):
            return self.escape(value)
        if value is None:
            return ""
        if isinstance(value, Math | Mark | Magnitude):
            return self.special(value)
        if isinstance(value, list):
            return "".join(map(self.cell, value))
        if isinstance(value, bool):
            return "yes" if value else "no"
        return self.escape(full(value)) if isinstance(value, tuple) else full(value)

    def text(self, value: Any) -> Iterator[str]:
        yield self.cell(value) + "\n\n"

    def fields(self, pairs: Fields) -> Iterator[str]:
        yield from self.table(
            ["name", "value"], [[key, value] for key, value in pairs], numbers=False
        )

    def table(
        self, columns: Sequence[Any], rows: Iterable[Sequence[Any]], *, numbers: bool = True
    ) -> Iterator[str]:
        rows = list(rows)
        right = [numbers and all(_is_number(row[n]) for row in rows) for n in range(len(columns))]
        cells = [[self.cell(value) for value in row] for row in rows]
        yield from self.layout([self.cell(name) for name in columns], cells, right)

    def layout(self, columns: list[str], rows: list[list[str]], right: list[bool]) -> Iterator[str]:
        raise NotImplementedError

    def notes(self, notes: Iterable[Any]) -> Iterator[str]:
        for note in notes:
            yield from self.text(note)


def _tabulate(columns: list[str], rows: list[list[str]], right: list[bool], form: str) -> str:
    import tabulate

    if form == "simple":
        return _ruled([columns], rows, right).rstrip("\n")
    align = ["right" if flag else "left" for flag in right]
    return tabulate.tabulate(
        rows, columns, form, disable_numparse=True, colalign=align if rows else None
    )


class Terminal(Style):
    """Fits the width by wrapping, and never cuts a number without saying so."""

    name = "table"

    def __init__(self, *, whole: bool = False) -> None:
        self.whole = whole
        self.width = max(40, min(shutil.get_terminal_size().columns, 200))

    def cell(self, value: Any) -> str:
        text = super().cell(value)
        return text if self.whole or len(text) < 25 else shorten(text)

    def wrap(self, text: str, first: str = "", later: str = "") -> str:
        # Keep "Λ = 5" and "C(Λ, r)" on one line.
        text = re.sub(
            r" (?=[=≤≥≈≡<] )|(?<= [=≤≥≈≡<]) |(?<=,) (?=\w{1,2}\))| (?=digits\))", "\0", text
        )
        lines = textwrap.wrap(
            text,
            self.width,
            initial_indent=first,
            subsequent_indent=later,
            break_long_words=False,
            break_on_hyphens=False,
        )
        return "\n".join(lines or [first.rstrip()]).replace("\0", " ") + "\n"

    def text(self, value: Any) -> Iterator[str]:
        yield self.wrap(self.cell(value).strip()) + "\n"

    def notes(self, notes: Iterable[Any]) -> Iterator[str]:
        if lines := [self.wrap(self.cell(note).strip(), "", "    ") for note in notes]:
            yield "".join(lines) + "\n"

    def _aligned(self, pairs: list[tuple[str, str]]) -> str:
        width = max(len(key) for key, _ in pairs) + 2
        return (
            "".join(self.wrap(value, key.ljust(width), " " * width) for key, value in pairs) + "\n"
        )

    def fields(self, pairs: Fields) -> Iterator[str]:
        if cells := [(self.cell(key), self.cell(value)) for key, value in pairs]:
            yield self._aligned(cells)

    def fits(self, columns: list[str], rows: list[list[str]]) -> bool:
        return sum(2 + max(map(len, column)) for column in zip(columns, *rows)) - 2 <= self.width

    def layout(self, columns: list[str], rows: list[list[str]], right: list[bool]) -> Iterator[str]:
        if self.fits(columns, rows):
            yield _tabulate(columns, rows, right, "simple") + "\n\n"
        else:  # one row below another
            yield from (self._aligned([p for p in zip(columns, row) if p[1]]) for row in rows)


class Markdown(Style):
    name = "markdown"

    def escape(self, text: str) -> str:
        return escaping.markdown(text)

    def special(self, value: Math | Mark | Magnitude) -> str:
        if isinstance(value, Math):
            return "$" + value.latex.replace("|", r"\vert ") + "$"
        return f"<sup>[{value.letter}]</sup>" if isinstance(value, Mark) else value.text()

    def layout(self, columns: list[str], rows: list[list[str]], right: list[bool]) -> Iterator[str]:
        yield _tabulate(columns, rows, right, "pipe") + "\n\n"


def _typeset_length(cell: str) -> int:
    """Roughly, in characters: mathematics takes about a quarter of its source."""
    return len(re.sub(r"\$(.*?)\$", lambda math: "x" * (1 + len(math[1]) // 4), cell))


class Latex(Style):
    """Fragments for a document that loads booktabs, amsmath and amssymb."""

    name = "latex"

    def escape(self, text: str) -> str:
        return escaping.latex(text)

    def special(self, value: Math | Mark | Magnitude) -> str:
        if isinstance(value, Mark):
            return rf"\textsuperscript{{[{value.letter}]}}"  # bare, it would read as a power
        return f"${value.latex if isinstance(value, Math) else value.latex()}$"

    def text(self, value: Any) -> Iterator[str]:
        yield r"\noindent " + self.cell(value) + "\n\n"

    def notes(self, notes: Iterable[Any]) -> Iterator[str]:
        for note in notes:
            yield rf"{{\footnotesize\noindent {self.cell(note)}\par}}" + "\n"
        yield "\n"

    def layout(self, columns: list[str], rows: list[list[str]], right: list[bool]) -> Iterator[str]:
        # A column of prose is a paragraph; the width left to such columns is shared.
        sizes = [max(map(_typeset_length, column)) for column in zip(columns, *rows)]
        crowded = sum(sizes) + 2 * len(sizes) > _LATEX_LINE
        prose = [crowded and size > 30 and not flag for size, flag in zip(sizes, right)]
        taken = sum(2 + (0 if long else size) for size, long in zip(sizes, prose)) / _LATEX_LINE
        share = max(0.25, 1 - taken) / max(1, prose.count(True))
        kinds = [
            rf"p{{{share:.2f}\linewidth}}" if long else "lr"[flag]
            for long, flag in zip(prose, right)
        ]
        head, *body = (" & ".join(row) + " \\\\\n" for row in (columns, *rows))
        yield "\\begin{center}\\small\n"
        yield "\\setlength{\\tabcolsep}{3pt}\\renewcommand{\\arraystretch}{1.3}\n"
        yield f"\\begin{{tabular}}{{{''.join(kinds)}}}\n\\toprule\n{head}\\midrule\n"
        yield from body
        yield "\\bottomrule\n\\end{tabular}\n\\end{center}\n\n"


class Csv(Style):
    """One table and no prose."""

    name = "csv"

    def text(self, value: Any) -> Iterator[str]:
        yield from ()

    def _field(self, value: Any) -> str:
        if value is None:
            return ""
        if type(value) is int or isinstance(value, Fraction | float):
            return full(value)
        return escaping.csv(self.cell(value))

    def table(
        self, columns: Sequence[Any], rows: Iterable[Sequence[Any]], *, numbers: bool = True
    ) -> Iterator[str]:
        yield ",".join(map(self._field, columns)) + "\n"
        for row in rows:
            yield ",".join(map(self._field, row)) + "\n"


FORMATS = ("table", "json", "csv", "markdown", "latex")


def style(
    name: str, *, whole: bool = False, digits: int | None = None, bare: bool = False
) -> Style:
    kinds = {"json": Style, "csv": Csv, "markdown": Markdown, "latex": Latex}
    old = Terminal(whole=whole) if name == "table" else kinds[name]()
    old.new = formats.named(name, full=whole, digits=digits, bare=bare)
    return old
