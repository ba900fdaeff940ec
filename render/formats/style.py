"""What the formats share: their options, and how a cell reads as plain text."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from pathlib import Path

from ...base.errors import InputError, printable
from ...base.notation import Math, Rounded, full, letter, longer_than, rounded, share
from ...formulas.algebra.magnitude import Magnitude
from .. import content
from ..content import (
    Block,
    Cell,
    Document,
    Equation,
    Formulas,
    Matrix,
    Name,
    Notes,
    OnScreen,
    Table,
)

_SEE_A_FLAG = re.compile(r" \(see --[\w-]+\)")
"""A pointer such as " (see --full)"."""
_FLAG = re.compile(r"(?<![\w-])--[a-z]")
"""The start of a flag, such as --schemes."""


class Style(ABC):
    """A format with its options.

    ``full`` shortens nothing, ``digits`` rounds the numbers that are longer, and ``bare`` leaves
    out titles and notes.
    """

    out: Path | None = None
    """The file that the text goes to, in place of stdout."""

    def __init__(
        self, *, full: bool = False, digits: int | None = None, bare: bool = False
    ) -> None:
        if full and digits is not None:
            raise InputError("Give --full or --digits, not both.")
        self.full, self.digits, self.bare = full, digits, bare

    @abstractmethod
    def write(self, document: Document) -> Iterator[str]:
        """The document's text, piece by piece."""

    def leftover(self, document: Document) -> Iterable[Block]:
        """The blocks that `write` has no room for, and that belong on stderr."""
        return [*document.aside, *document.off_screen]

    def unsaid(self, document: Document) -> list[str]:
        """The notes that `write` has no room for."""
        return list(document.notes)


class Cells:
    """Writes cells as plain text. A format overrides the kinds that it sets in its own way."""

    digits: int | None = None
    bare = False
    has_rounded = False

    def cell(self, value: Cell) -> str:
        match value:
            case None:
                return ""
            case bool():
                return "yes" if value else "no"
            case int() | Fraction():
                return self.number(value)
            case str():
                return self.prose(value)
            case float():
                return str(value)
            case Magnitude():
                return self.magnitude(value)
            case Math():
                return self.math(value)
            case content.Plain(text) | content.Numeral(text):
                return self.escape(text)
            case Name():
                return self.name(value)
            case content.Code(text):
                return self.code(text)
            case content.Mark(sign):
                return "" if self.bare else self.mark(sign)
            case Equation():
                return self.equation(value)
            case content.Share(fraction):
                return self.share(fraction)
            case content.Under(shared, own):
                return f"{self.cell(shared)} {self.cell(own)}"
            case tuple():
                return self.prose(full(value))
            case _:
                return "".join(map(self.cell, value))

    def escape(self, text: str) -> str:
        return printable(text)

    def prose(self, text: str) -> str:
        return self.escape(text)

    def name(self, value: Name) -> str:
        return self.escape(value.on_screen)

    def code(self, text: str) -> str:
        return self.escape(text)

    def mark(self, sign: str) -> str:
        return f" {sign}" if sign in "*†" else f" [{sign}]"

    def share(self, value: Fraction) -> str:
        text = share(value)
        return self.rounded(rounded(value)) if text is None else text

    def math(self, value: Math) -> str:
        return self.escape(value.text)

    def magnitude(self, value: Magnitude) -> str:
        return value.text()

    def number(self, value: int | Fraction) -> str:
        if self.digits is None or not longer_than(value, self.digits):
            return self.exact(value)
        self.has_rounded = True
        return self.rounded(rounded(value))

    def exact(self, value: int | Fraction) -> str:
        return full(value)

    def rounded(self, value: Rounded) -> str:
        return value.math().text

    def equation(self, equation: Equation) -> str:
        # A parameter is never rounded: the other numbers depend on its every digit.
        name, value, tight = equation
        text = self.exact(value) if isinstance(value, int | Fraction) else self.cell(value)
        if isinstance(value, Magnitude):
            return f"{self.escape(letter(name))} {text}"
        return self.escape(letter(name)) + ("=" if tight else " = ") + text


def plain(cell: Cell) -> str:
    """A cell as text, with every digit."""
    return Cells().cell(cell)


class Page(Cells, Style):
    """A format for people. It writes a document's body, block by block."""

    def write(self, document: Document) -> Iterator[str]:
        self.has_rounded = False
        yield from self.blocks(document.body)
        yield from self.blocks(document.aside)
        notes = [document.renamed(note) for note in self.kept(document.notes)]
        if self.has_rounded:
            notes.append(f"Numbers of more than {self.digits} digits are rounded.")
        yield from self.blocks([Notes(notes)])

    def leftover(self, document: Document) -> Iterable[Block]:
        return ()

    def unsaid(self, document: Document) -> list[str]:
        kept = [] if self.bare else self.kept(document.notes)
        return [note for note in document.notes if note not in kept]

    def kept(self, notes: Sequence[str]) -> Sequence[str]:
        """The notes that belong with the text, and not on stderr."""
        return notes

    def blocks(self, blocks: Iterable[Block]) -> Iterator[str]:
        for block in blocks:
            if not (self.bare and isinstance(block, content.Title | content.Given | Notes)):
                yield from self.block(block)

    def block(self, block: Block) -> Iterable[str]:
        match block:
            case content.Title(text):
                return [self.title(text)]
            case content.Given(text) | content.Text(text):
                return [self.paragraph(text)]
            case content.Heading(text, level):
                return [self.heading(text, level)]
            case content.Bullets(items):
                return self.bullets(list(items))
            case Notes(items):
                return self.notes(list(items))
            case content.Fields(pairs, prose):
                listed = list(pairs)
                return self.fields(listed, prose) if listed else ()
            case Table():
                return self.table(block)
            case Formulas():
                return self.formulas(block)
            case content.Line(math):
                return [self.line(math) + "\n"]
            case Matrix():
                return self.matrix(block)
            case OnScreen():
                return self.blocks(self.chosen(block))

    def chosen(self, block: OnScreen) -> Iterable[Block]:
        return block.elsewhere

    def line(self, math: Math) -> str:
        return f"${math.latex.strip()}$"

    def title(self, text: Cell) -> str:
        return self.paragraph(text)

    def heading(self, text: Cell, level: int) -> str:
        return self.paragraph(text)

    def notes(self, notes: list[Cell]) -> Iterable[str]:
        return map(self.paragraph, notes)

    def bullets(self, items: list[Cell]) -> Iterable[str]:
        return self.notes(items)

    @abstractmethod
    def paragraph(self, text: Cell) -> str: ...

    @abstractmethod
    def fields(self, pairs: list[tuple[Cell, Cell]], prose: bool) -> Iterable[str]: ...

    @abstractmethod
    def table(self, table: Table) -> Iterable[str]: ...

    @abstractmethod
    def formulas(self, formulas: Formulas) -> Iterable[str]: ...

    @abstractmethod
    def matrix(self, matrix: Matrix) -> Iterable[str]: ...


class Printed(Page):
    """A format for a paper, whose reader has no command line. Its notes name no flag."""

    def cell(self, value: Cell) -> str:
        return super().cell(_SEE_A_FLAG.sub("", value) if isinstance(value, str) else value)

    def name(self, value: Name) -> str:
        return self.escape(value.in_print)

    def leftover(self, document: Document) -> Iterable[Block]:
        return document.off_screen

    def kept(self, notes: Sequence[str]) -> Sequence[str]:
        return [note for note in notes if not _FLAG.search(_SEE_A_FLAG.sub("", note))]
