"""An array in each format. For Q, `verify` reads every one of them back."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING, Any

from ...constructions.reader.stored import VERSION as JSON_VERSION
from .. import jsonout
from ..styles import Style
from . import results

if TYPE_CHECKING:
    from ...compare.building import Construction

_NAMES = {
    "delivery": "Delivery array Q",
    "placement": "Node-placement array C",
    "retrieve": "User-retrieve array U",
}


def _rows(cells: Any, star: str, null: str) -> Iterator[list[str]]:
    """Rows of text, a block at a time."""
    for start in range(0, len(cells), step := 1 + 100_000 // cells.shape[1]):
        for row in cells[start : start + step].tolist():
            if cells.dtype == bool:
                yield [star if cell else null for cell in row]
            else:
                yield [str(cell) if cell else star for cell in row]


def _labelled(
    found: Construction, star: str, null: str, label: Callable[[str], str] = str
) -> Iterator[Iterable[str]]:
    built = found.built
    yield map(label, chain([built.corner], built.columns()))
    for name, row in zip(built.rows(), _rows(built.cells, star, null)):
        yield [label(name), *row]


def array(style: Style, found: Construction) -> Iterator[str]:
    built, result = found.built, found.result
    F, K = built.cells.shape
    title = f"{_NAMES[found.kind]} of {result.scheme} at {results.settings(result.parameters)}"
    if style.name == "csv":
        yield from (",".join(row) + "\n" for row in _rows(built.cells, "*", ""))
    elif style.name == "json":
        head = {"version": JSON_VERSION, "kind": found.kind, **results.record(result)}
        head |= {"rows": list(built.rows()), "columns": list(built.columns())}
        yield jsonout.encode(head)[:-1] + ',\n"array": ['
        for number, row in enumerate(_rows(built.cells, '"*"', "null")):
            yield f"{',' * bool(number)}\n[{', '.join(row)}]"
        yield "\n]}\n"
    elif style.name == "markdown":
        yield from style.text(title)
        for number, cells in enumerate(_labelled(found, r"\*", " ", style.escape)):
            yield f"| {' | '.join(cells)} |\n" + ("|---" * (K + 1) + "|\n") * (not number)
    elif style.name == "latex":
        yield f"% {style.escape(title)}\n\\[\\begin{{array}}{{c|*{{{K}}}{{c}}}}\n"
        for number, cells in enumerate(_labelled(found, "*", "", _latex_label)):
            yield " & ".join(cells) + r" \\" + r" \hline" * (not number) + "\n"
        yield "\\end{array}\\]\n"
    else:
        yield f"{title}\n\n"
        side = max(map(len, chain([built.corner], built.rows())))
        symbol = len(str(int(built.cells.max())))
        widths = [side, *(max(symbol, len(name)) for name in built.columns())]
        for cells in _labelled(found, "*", "·"):
            yield " ".join(map(str.rjust, cells, widths)) + "\n"


def _latex_label(label: str) -> str:
    label = label.replace("\\", r" \backslash ").replace("-", "{,}")
    return label.replace("(", "^{(").replace(")", ")}")
