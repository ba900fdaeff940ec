"""An explicit array. `verify` reads a delivery array back from every format."""

from collections.abc import Iterator, Mapping
from itertools import chain

from ...base.notation import Math
from ...compare.checks.building import Construction
from ...constructions.builders.stacking import Built, in_order
from ...constructions.reader import stored
from ...constructions.subsets import Array
from ..content import Block, Cell, Document, Matrix, OnScreen, Title, equations
from . import records

_NAMES = {
    "delivery": "Delivery array Q",
    "placement": "Node-placement array C",
    "retrieve": "User-retrieve array U",
}
_CELLS_AT_ONCE = 100_000
_LONGEST_LABEL = 40
"""Past this many characters, Markdown and LaTeX number the rows and columns instead."""


def construction(found: Construction) -> Document:
    built = found.built
    bare = bare_matrix(built)
    data = {"version": stored.VERSION, "kind": found.kind, **records.record(found.result)}
    data |= {"rows": iter(built.rows()), "columns": iter(built.columns()), "array": bare}
    return Document(_blocks(found), data, bare, found.result.notes)


def _blocks(found: Construction) -> Iterator[Block]:
    built, result = found.built, found.result
    yield Title([f"{_NAMES[found.kind]} of {result.scheme} at ", *equations(result.parameters)])
    matrix = labelled_matrix(built)
    if max(matrix.label_width, *map(len, built.columns())) <= _LONGEST_LABEL:
        yield matrix
        return
    reason = Title("Rows and columns are numbered, since their sets are too long for a page.")
    yield OnScreen([matrix], [reason, labelled_matrix(in_order(built.cells))])


def to_store(built: Built, about: Mapping[str, object], title: Cell) -> Document:
    """A delivery array for a file of its own. ``about`` is what JSON says of it."""
    bare = bare_matrix(built)
    data = {"version": stored.VERSION, "kind": "delivery", **about, "array": bare}
    return Document([Title(title), labelled_matrix(built)], data, bare)


def bare_matrix(built: Built) -> Matrix:
    return Matrix(_label(built.corner), (), (), _rows(built.cells), 0, 0)


def labelled_matrix(built: Built) -> Matrix:
    return Matrix(
        _label(built.corner),
        map(_label, built.columns()),
        map(_label, built.rows()),
        _rows(built.cells),
        label_width=max(map(len, chain([built.corner], built.rows()))),
        cell_width=len(str(int(built.cells.max()))),
    )


def _rows(cells: Array) -> Iterator[list[str]]:
    step = 1 + _CELLS_AT_ONCE // cells.shape[1]
    for start in range(0, len(cells), step):
        for row in cells[start : start + step].tolist():
            if cells.dtype == bool:
                yield ["*" if cell else "" for cell in row]
            else:
                yield [str(cell) if cell else "*" for cell in row]


def _label(text: str) -> Math:
    """The label 1-2-10(3), for copy 3 of a set, is ``1{,}2{,}10^{(3)}`` in LaTeX."""
    latex = text.replace("\\", r" \backslash ").replace("-", "{,}")
    return Math(text, latex.replace("(", "^{(").replace(")", ")}"))
