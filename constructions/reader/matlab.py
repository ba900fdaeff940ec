"""What MATLAB and Octave print: cell arrays, and wide arrays in blocks of columns."""

import re
from collections.abc import Iterator

from ...base.errors import InputError
from .cells import TextRow, split

# The heading of a block, such as "Columns 1 through 4".
_BLOCK = re.compile(r"(?m)^[ \t]*Columns? (\d{1,9})(?: (?:through|and|to) (\d{1,9}))?:?[ \t]*$")
# A displayed cell, such as {[1]}, {'*'} or [1], with its content as a group.
_CELL = re.compile(r"""\{\s*(?:\[\s*+(.*\S)?\s*+\]|(['"].*['"]))\s*\}|\[\s*+(\S*)\s*+\]""")
_SHOWN_CELL = r"""(?:\{ *(?:[\['"]|\d+[x×]\d+ )[^{}\n]*\}|\[ *\d+\])"""  # {[1]} or [1]
# Two cells at the start of a line, such as "{'*'}    {[1]}".
_CELLS_IN_LINE = re.compile(rf"(?m)^ *(?:{_SHOWN_CELL}|'[^'\n]*') {{2,}}{_SHOWN_CELL}")
_SCALE = re.compile(r"(?m)^[ \t]*1\.0e[-+]\d+ \*[ \t]*$")  # 1.0e+03 *
_SIZE = re.compile(r"\s*\d+[x×]\d+ \w+ (?:array|matrix)\s*")  # 4×4 cell array
_SAMPLE = 20_000


def is_display(text: str) -> bool:
    return any(sign.search(text, 0, _SAMPLE) for sign in (_BLOCK, _CELLS_IN_LINE, _SCALE))


def undress(cell: str) -> str:
    """Turn {[1]} into 1, {'*'} into '*', and {[1 2]} into the symbol [1 2]."""
    if re.fullmatch(r"[{\[]0[x×]0 \w+\s*[}\]]", cell):  # {0×0 double}
        return ""
    found = _CELL.fullmatch(cell)
    if not found:
        return cell
    content = "".join(found.groups(""))
    return f"[{content}]" if found[1] and " " in content else content


def rows(text: str) -> Iterator[TextRow]:
    joined: list[TextRow] = []
    columns = 0  # in the blocks so far, the current one included
    block: list[TextRow] = []
    heading = width = 0
    for number, line in enumerate([*text.split("\n"), None], 1):
        found = _BLOCK.fullmatch(line or "")
        if line is not None and not found:
            if _SCALE.match(line):
                raise InputError(f"line {number}: the numbers are scaled. Use format long g.")
            if _SIZE.fullmatch(line):
                continue
            if not heading:
                yield TextRow(number, split(line, None))
            elif line.strip():
                block.append(TextRow(number, split(line, None)))
            continue
        if heading:
            _join(joined, block, heading, width)
        if found:
            if int(found[1]) != columns + 1:
                raise InputError(f"line {number}: column {columns + 1} should come next.")
            last = int(found[2] or found[1])
            block, heading, width, columns = [], number, last - columns, last
    yield from joined


def _join(joined: list[TextRow], block: list[TextRow], heading: int, width: int) -> None:
    """Add a block of columns to the right of the rows so far."""
    for row in block:
        if len(row.cells) != width:
            raise InputError(
                f"line {row.line} has {len(row.cells)} cells, but line {heading} announces {width}."
            )
    if not block or (joined and len(block) != len(joined)):
        raise InputError(
            f"line {heading}: this block has {len(block)} rows, but the first has {len(joined)}."
        )
    for row, more in zip(joined, block):
        row.cells.extend(more.cells)
    if not joined:
        joined += block
