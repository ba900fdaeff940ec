"""What a view says, apart from how a format writes it.

A view returns a `Document`. Its parts may be generators: a format reads only the part that it
writes, so nothing else is computed, and a sweep or a large array streams.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import chain
from typing import NamedTuple, TypeAlias

from ..base.notation import Math, symbol
from ..formulas.algebra.magnitude import Magnitude


class Plain(NamedTuple):
    """A user's text, such as a label. Unlike a ``str``, no part of it is set as mathematics."""

    text: str


class Code(NamedTuple):
    """Words to type or paste, in a typewriter font where there is one."""

    text: str


class Numeral(NamedTuple):
    """A number that is written out already, such as ``0.5833``."""

    text: str


class Mark(NamedTuple):
    """A footnote's mark, written as ``[a]`` or ``*``. ``--bare`` leaves it out."""

    letter: str


class Name(NamedTuple):
    """What a scheme or a column is called, in each medium. Only ``latex`` is not plain text."""

    on_screen: str
    in_print: str
    latex: str | None = None
    """Code that LaTeX output has as it is, such as the user's own."""


class Equation(NamedTuple):
    """``Λ = 9``, for a name such as ``Lambda``."""

    name: str
    value: Cell
    tight: bool = False
    """Whether to leave out the spaces round the equals sign, as in a table's cell."""


class Share(NamedTuple):
    """A memory ratio in a table: ``7/12 ≈ 0.5833`` in the terminal, and ``0.5833`` elsewhere."""

    value: Fraction


class Under(NamedTuple):
    """A heading of two lines: ``shared`` spans several columns, and ``own`` stands below it."""

    shared: Cell
    own: Cell


Cell: TypeAlias = (
    "int | Fraction | float | Magnitude | str | Math | Plain | Code | Numeral | Mark | Name"
    " | Equation | Share | Under | tuple[int, ...] | Sequence[Cell] | None"
)
"""A list of cells is written with nothing between them. A ``str`` is our own prose, in which the
LaTeX format finds and typesets mathematics such as ``Λ ≥ 2r + t``."""


class Title(NamedTuple):
    """What a caption would say. LaTeX has it as a comment, and ``--bare`` leaves it out."""

    text: Cell


class Given(NamedTuple):
    """The scheme and the fixed values that the next block's numbers depend on.

    LaTeX sets it below that block, away from the user's caption. ``--bare`` leaves it out.
    """

    text: Cell


class Heading(NamedTuple):
    """The heading of a page (level 1) or of a section (level 2)."""

    text: Cell
    level: int = 2


class Text(NamedTuple):
    """A paragraph."""

    text: Cell


class Bullets(NamedTuple):
    """A list of sentences."""

    items: Iterable[Cell]


class Notes(NamedTuple):
    """Notes on the block above. ``--bare`` leaves them out."""

    items: Iterable[Cell]


class Fields(NamedTuple):
    """Names with their values. With ``prose``, each is a paragraph, not a row of a table."""

    pairs: Iterable[tuple[Cell, Cell]]
    prose: bool = False


class Table(NamedTuple):
    """Rows under headings. Numbers are set to the right.

    If it is too wide for the terminal, its cells are wrapped (with ``wrap``). Failing that, it is
    cut into blocks of columns (with ``keys``). Failing that, each row is shown as `Fields`.
    """

    columns: Sequence[Cell]
    rows: Iterable[Sequence[Cell]]
    groups: Collection[int] = ()
    """The rows, counted from 0, that begin a group."""
    keys: int = 0
    """How many of the first columns identify a row. Each block of columns repeats them."""
    wrap: bool = False


class Formulas(NamedTuple):
    """Displayed mathematics, as plain text and as LaTeX."""

    lines: Iterable[tuple[str, str]]
    """For the terminal: a lead such as ``"  F = "``, and the text that wraps beside it."""
    latex: Iterable[str]
    """The lines of an ``align*``, each with its own ``&`` and ``\\\\``."""


class Line(NamedTuple):
    """Mathematics to paste: one line, never wrapped or shortened."""

    math: Math


class Matrix(NamedTuple):
    """An array of any size. A cell is digits, ``"*"`` or ``""``. JSON and CSV omit the labels."""

    corner: Math
    columns: Iterable[Math]
    labels: Iterable[Math]
    rows: Iterable[Sequence[str]]
    label_width: int
    """The characters in the longest of the corner and the labels."""
    cell_width: int


class OnScreen(NamedTuple):
    """Blocks for the terminal alone. Markdown and LaTeX show ``elsewhere`` in their place."""

    blocks: Iterable[Block]
    elsewhere: Iterable[Block] = ()


_Sentences: TypeAlias = Title | Given | Heading | Text | Bullets | Notes
Block: TypeAlias = _Sentences | Fields | Table | Formulas | Line | Matrix | OnScreen


class Document(NamedTuple):
    """An answer, ready to be written once, in any one format."""

    body: Iterable[Block]
    """For people: the terminal, Markdown and LaTeX."""
    data: Mapping[str, object] | Iterable[object]
    """For JSON: an object, or the items of a list."""
    sheet: Table | Matrix | None
    """For CSV. None where there is more than one table."""
    notes: Sequence[str] = ()
    """Remarks that are never dropped, such as how the input was interpreted. They follow the body,
    or join a JSON object's ``notes``. With a JSON list, CSV or ``--bare``, they go to stderr."""
    aside: Iterable[Block] = ()
    """Blocks that follow the body. With JSON and CSV, they go to stderr."""
    off_screen: Iterable[Block] = ()
    """Blocks that the terminal has in its body, and that go to stderr with any other format."""
    renamed: Callable[[str], Cell] = str
    """Puts the schemes' names into a note, as the body has them."""


def together(documents: Mapping[str, Document]) -> Document:
    """Several documents, one after another. In JSON, each is a member under its name."""
    if len(documents) == 1:
        return next(iter(documents.values()))
    return Document(
        chain.from_iterable(chain(each.body, each.aside) for each in documents.values()),
        {name: each.data for name, each in documents.items()},
        None,
        [note for each in documents.values() for note in each.notes],
    )


def joined(cells: Iterable[Cell], separator: str = ", ") -> list[Cell]:
    """Join several cells into one, with a separator between them."""
    return [piece for cell in cells for piece in (separator, cell)][1:]


def equations(values: Mapping[str, Cell], separator: str = ", ") -> list[Cell]:
    """Names and their values as one cell, such as ``Λ = 9, r = 2``."""
    return joined((Equation(name, value) for name, value in values.items()), separator)


def typed_words(typed: Mapping[str, str]) -> Code:
    """The ranges and limits that a command was given, as they were typed."""
    return Code(" ".join(f"{name}={text}" for name, text in typed.items()))


def symbols(names: Iterable[str]) -> list[Cell]:
    """Parameters' names as headings."""
    return [symbol(name) for name in names]


def is_number(cell: Cell) -> bool:
    """Whether a cell is empty or a number, with or without a footnote's mark."""
    if isinstance(cell, list):
        return all(is_number(piece) for piece in cell[:1] if not isinstance(piece, Mark))
    if isinstance(cell, bool):
        return False
    return cell is None or isinstance(cell, int | Fraction | float | Magnitude | Numeral | Share)
