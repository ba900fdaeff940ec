"""Each scheme's one name, in the headings of a table and in its notes."""

import re
from collections.abc import Callable, Sequence

from ...base.errors import InputError, quote
from ...base.notation import spelled, symbol
from ...compare.tables.labels import LabelWords, in_print, read_labels
from ...formulas.registry import Named
from .. import escaping
from ..content import Cell, Name, Plain
from ..formats.style import plain

_AFTER_A_TITLE = r"(?= needs| never| has| runs| was| and | too|[,.](?: |$))"
"""What follows a scheme's title in our own sentences. A user's may also be a common word."""


def _typeset(asked: Named) -> str | None:
    """A name whose brackets hold only numbers, with those as mathematics."""
    if not asked.settings or not all(re.fullmatch("[0-9/.]+", x) for x in asked.settings.values()):
        return None
    values = ",\\,".join(f"{symbol(spelled(k)).latex}{{=}}{x}" for k, x in asked.settings.items())
    return f"{escaping.latex(in_print(asked._replace(settings={})))}(${values}$)"


class SchemeNames:
    """``labels`` are plain text. ``tex_labels`` are code, which only LaTeX output has."""

    def __init__(
        self,
        asked: Sequence[Named],
        labels: LabelWords = (),
        tex_labels: LabelWords = (),
        column: Callable[[str], str] | None = None,
    ) -> None:
        self.labels, self.tex = (read_labels(x, asked, column) for x in (labels, tex_labels))
        for code in (*self.tex.schemes.values(), *self.tex.columns.values()):
            if not code.isprintable():
                raise InputError(f"A LaTeX label is one line of code, unlike {quote(code)}.")
        self._asked = asked
        self.cells = [
            Name(
                label or str(each),
                label or in_print(each),
                self.tex.schemes.get(place, None if label else _typeset(each)),
            )
            for place, each in enumerate(asked)
            for label in [self.labels.schemes.get(place)]
        ]

    def heading(self, column: str, usual: Cell) -> Cell:
        label, code = self.labels.columns.get(column), self.tex.columns.get(column)
        shown = Plain(label) if label else usual
        return Name(plain(shown), plain(shown), code) if code else shown

    def renamed(self, text: str, place: int | None = None) -> Cell:
        """A sentence with the table's names in it. ``place`` is the scheme that it is about."""
        titles = [each.scheme.title for each in self._asked]
        names = {x: name for x, name in zip(titles, self.cells) if titles.count(x) == 1}
        if place is not None:
            names = {titles[place]: self.cells[place]}
        if not names:
            return text
        pattern = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
        pieces = re.split(rf"(?<![\w/.-])({pattern}){_AFTER_A_TITLE}", text)
        return [names[piece] if n % 2 else piece for n, piece in enumerate(pieces)]

    def about(self, place: int, name: Cell, text: str) -> list[Cell]:
        """A note that begins with a scheme's name, and does not say that name twice."""
        rest = text.removeprefix(f"{self._asked[place].scheme.title} ")
        return [name, ": " if rest == text else " ", self.renamed(rest, place)]
