"""A table as ``tabular`` environments that fit a page, across and down.

Lengths are estimated in digits: a digit is 5 pt wide in 10 pt type.
"""

import math
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ..content import Under
from . import columns
from .measure import typeset_length

PAGE, COLUMN = 100, 50
"""The widths of an IEEE page and of one of its two columns."""
_ARTICLE, _FLOAT_COLUMN = 69, 62
"""The widths of the article class's page, and of an IEEE column in the 8 pt type of tables."""
_TIGHT, _ROOMY = 1.2, 2.4
"""The gap between columns when ``\\tabcolsep`` is 3 pt, and when it has its default."""
_NARROWEST = 16
"""No column of prose is made narrower."""
_LINES = 36
"""The most lines in one ``tabular``, which cannot break across pages. A page holds 46."""


class LatexColumn(NamedTuple):
    """A column whose headings and cells are already written in LaTeX."""

    shared: str
    """The upper line of its heading, which it may share with its neighbours."""
    heading: str
    cells: list[str]
    is_right: bool

    def natural_width(self) -> int:
        return max(1, *map(typeset_length, [self.heading, *self.cells]))

    def least_width(self) -> int:
        unbroken = (typeset_length(cell, unbroken=True) for cell in [self.heading, *self.cells])
        return min(self.natural_width(), max(_NARROWEST, *unbroken))


class _LatexRow(NamedTuple):
    source: str
    height: int
    """In lines. A row with fractions counts as two."""


def row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + " \\\\\n"


def _head(block: Sequence[LatexColumn]) -> str:
    if not any(column.heading for column in block):
        return ""
    upper, rules, start = [], [], 1
    for shared, family in groupby(column.shared for column in block):
        count = len(list(family))
        if shared:
            upper.append(rf"\multicolumn{{{count}}}{{c}}{{{shared}}}")
            rules.append(rf"\cmidrule(lr){{{start}-{start + count - 1}}}")
        else:
            upper += [""] * count
        start += count
    first = row(upper) + "".join(rules) + "\n" if rules else ""
    return first + row(column.heading for column in block) + "\\midrule\n"


def _rows(block: list[LatexColumn], widths: list[int], wraps: list[bool]) -> Iterator[_LatexRow]:
    end = " \\tabularnewline\n" if wraps[-1] else " \\\\\n"  # \raggedright redefines \\
    for cells in zip(*(column.cells for column in block)):
        height = max(1, *(math.ceil(typeset_length(x) / width) for x, width in zip(cells, widths)))
        if height > 1 or any(re.search(r"\\[dt]?(frac|binom)|\\begin", cell) for cell in cells):
            height += 1
        texts = (rf"\raggedright {cell}" if wrap else cell for cell, wrap in zip(cells, wraps))
        yield _LatexRow(" & ".join(texts) + end, height)


def _pages(rows: Iterable[_LatexRow], starts: Collection[int]) -> Iterator[list[str]]:
    """The source lines of each ``tabular``. A group stays whole if a page can hold it."""
    groups: list[list[_LatexRow]] = []
    for number, each in enumerate(rows):
        if number == 0 or number in starts:
            groups.append([])
        groups[-1].append(each)
    page: list[str] = []
    used = 0.0
    for group in groups:
        if page and used + sum(each.height for each in group) > _LINES:
            yield page
            page, used = [], 0
        elif page:
            page.append("\\midrule\n")
            used += 0.5
        for number, each in enumerate(group):
            if page and used + each.height > _LINES:
                yield page
                page, used = [], 0
            elif number and max(each.height, group[number - 1].height) > 1:
                page.append("\\addlinespace\n")
            page.append(each.source)
            used += each.height
    yield page


def _block(
    block: list[LatexColumn], widths: list[int], starts: Collection[int], room: int
) -> Iterator[str]:
    wraps = [width < column.natural_width() for column, width in zip(block, widths)]
    kinds = "".join(
        rf"p{{{width / room:.2f}\linewidth}}" if wrap else "r" if column.is_right else "l"
        for column, width, wrap in zip(block, widths, wraps)
    )
    pages = list(_pages(_rows(block, widths, wraps), starts))
    tight, roomy = columns.total(widths, _TIGHT), columns.total(widths, _ROOMY)
    if len(pages) > 1:
        yield "% Longer than a page: put it in the text, not in a float.\n"
        if tight > _FLOAT_COLUMN:
            yield "% It is also wider than one column of two, so it needs a one-column page.\n"
    elif tight > _FLOAT_COLUMN:
        yield "% Wider than one column of two: use table*.\n"
    # Keep the default spacing, unless tighter spacing might make the table fit a column or page.
    is_roomy = not any(wraps) and (roomy <= COLUMN or (tight > _ARTICLE and roomy <= PAGE))
    spacing = "" if is_roomy else r"\setlength{\tabcolsep}{3pt}"
    for lines in pages:
        yield (
            f"{{\\par\\vspace{{3pt}}\\centering{spacing}\n"
            f"\\begin{{tabular}}{{@{{}}{kinds}@{{}}}}\n"
            f"\\toprule\n{_head(block)}{''.join(lines)}\\bottomrule\n"
            "\\end{tabular}\\par}\\medskip\n"
        )


def fitted(
    table: Sequence[LatexColumn], room: int, keys: int = 0, starts: Collection[int] = ()
) -> Iterator[str]:
    """Wrap the widest cells to fit the room, or else cut the table into blocks a page wide."""
    natural = [column.natural_width() for column in table]
    least = [column.least_width() for column in table]
    widths = columns.narrowed(natural, least, room, _TIGHT)
    if widths is None:
        room = PAGE
        widths = [min(width, max(low, PAGE // 3)) for width, low in zip(natural, least)]
    headings = [Under(column.shared, column.heading) for column in table]
    for block in columns.in_blocks(headings, widths, keys, room, _TIGHT):
        yield from _block([table[n] for n in block], [widths[n] for n in block], starts, room)
