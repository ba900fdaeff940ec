"""Finding the array in a paste: between a session's prompts, or inside Markdown's fences."""

import re
from collections.abc import Iterator
from typing import TypeAlias

from . import changes
from .cells import Meanings, loose_cells

_PROMPT = re.compile(  # >>>, In [7]:, julia> or the $ of "$ cat q.txt"
    r"[ \t]*(?:>>>|K?>>|In ?\[[\d *]*\]:=?|(?:octave(?::\d+)?|julia)>|sage:|\$(?= [a-z.]))(?: |$)"
)
_MORE = re.compile(r"[ \t]*\.\.\.\.?:?(?: |$)")  # the ... before a command's later lines
# The start of an answer or a Markdown fence, such as Out[7]: or ```text.
_BREAK = re.compile(r"[ \t]*(?:(?:```|~~~)[\w+ -]*$|Out ?\[\d+\](?://\w+)?[:=])")
_ANY = re.compile(f"(?m)^(?:{_PROMPT.pattern}|{_BREAK.pattern})")  # >>> or ```, on any line
_SAMPLE = 20_000

_Part: TypeAlias = tuple[int, list[str], bool]
"""The first line's number, the lines without their prompts, and whether they were typed."""


def pieces(text: str, star: str | None, notes: list[str]) -> Iterator[tuple[int, str]]:
    """Each command or answer that may hold an array, with the line where it begins."""
    if "\x1b" in text:
        text = re.sub(r"\x1b\[[0-9;]*[mK]", "", text)  # a terminal's colours, such as ESC[31m
    if not (_ANY.search(text[:_SAMPLE]) or _ANY.search(text[-_SAMPLE:])):
        yield 1, text
        return
    meanings = Meanings(star)
    parts = [part for part in _parts(text) if "".join(part[1]).strip()]
    arrays = [part for part in parts if _holds_array(part[1], part[2], meanings)]
    arrays = arrays or [part for part in parts if not part[2]][-1:] or parts[-1:]
    kept = {first for first, _, _ in arrays}
    if aside := [first for first, _, typed in parts if first not in kept and not typed]:
        more = f" and {len(aside) - 1} more" if len(aside) > 1 else ""
        notes.append(f"The text from line {aside[0]}{more} holds no array, and was set aside.")
    if later := [first for first, _, typed in parts if typed and first > arrays[-1][0]]:
        notes.append(f"The commands from line {later[0]} on were set aside.")
    if arrays:
        _check_later_code(parts, arrays[-1])
    distinct: dict[str, int] = {}
    for first, lines, _ in arrays:
        distinct.setdefault("\n".join(lines), first)
    yield from ((first, piece) for piece, first in distinct.items())


def _check_later_code(parts: list[_Part], array: _Part) -> None:
    """Refuse later commands that change the array's variable: the Q of "Q =" or "print(Q)"."""
    place = parts.index(array)
    start = "\n".join(array[1][:5])[: changes.REACH]
    names = re.findall(r"(?m)^\s*([^\W\d]\w*)\s*=", start)
    if place and parts[place - 1][2] and not array[2]:
        names += re.findall(r"^(?:\w+\()?(\w+)\)?\s*$", parts[place - 1][1][0][: changes.REACH])
    for first, lines, _ in parts[place + 1 :]:
        for name in names:
            changes.check_statements(name, lines, first)


def _parts(text: str) -> Iterator[_Part]:
    first, typed, depth = 1, False, 0
    lines: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        prompt = _PROMPT.match(line)
        mark = prompt or _BREAK.match(line)
        more = _MORE.match(line) if typed else None
        if mark or (typed and not more and depth <= 0):
            yield first, lines, typed
            first, lines, typed, depth = number, [], bool(prompt), 0
        if start := mark or more:
            line = line[start.end() :]
        lines.append(line)
        if typed:
            depth += sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))
    yield first, lines, typed


def _holds_array(lines: list[str], typed: bool, meanings: Meanings) -> bool:
    """Whether there are two rows of cells; for an answer, a row with a star is enough."""
    text = "\n".join(lines[:100])[:_SAMPLE]
    # Rows end at "]", ";", ")," or a line's end. Openers such as "np.array(" and "[" are dropped.
    rows = [
        loose_cells(re.sub(r"(?<![\w.])[\w.]++\(|[()\[{]", " ", row))
        for row in re.split(r"[\]};\n]|\),|\\\\", text)
    ]
    rows = [row for row in rows if meanings.mostly_entries(row)]
    return len(rows) > 1 or (not typed and any(meanings.has_star(row) for row in rows))
