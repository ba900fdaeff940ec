"""Fitting a table's columns to a width, for the formats that have one."""

from collections.abc import Sequence

from ..content import Cell, Under, is_number

GAP = 2
"""The characters between two columns."""


def numeric(count: int, rows: Sequence[Sequence[Cell]]) -> list[bool]:
    """Whether each column holds only numbers."""
    return [all(is_number(row[n]) for row in rows) for n in range(count)]


def total(widths: Sequence[float], gap: float = GAP) -> float:
    return sum(widths) + gap * (len(widths) - 1)


def narrowed(
    widths: Sequence[int], least: Sequence[int], room: int, gap: float = GAP
) -> list[int] | None:
    """Narrow the widest columns, none below its ``least``, to fit the room. None if that fails."""
    for cap in range(min(max(widths), room), 0, -1):
        capped = [max(min(width, cap), low) for width, low in zip(widths, least)]
        if total(capped, gap) <= room:
            return capped
    return None


def in_blocks(
    headings: Sequence[Cell], widths: Sequence[int], keys: int, room: int, gap: float = GAP
) -> list[list[int]]:
    """The numbers of the columns in each block. Every block begins with the keys.

    Columns under one shared heading stay together if a block can hold them.
    """
    first = list(range(keys))

    def fits(columns: list[int]) -> bool:
        return total([widths[n] for n in columns], gap) <= room

    families: list[list[int]] = []
    for n in range(keys, len(headings)):
        if families and shared(headings[n]) and shared(headings[n]) == shared(headings[n - 1]):
            families[-1].append(n)
        else:
            families.append([n])
    blocks = [first]
    for family in families:
        for part in [family] if fits(first + family) else [[n] for n in family]:
            if blocks[-1] == first or fits(blocks[-1] + part):
                blocks[-1] = blocks[-1] + part
            else:
                blocks.append(first + part)
    return blocks


def shared(heading: Cell) -> Cell:
    """The upper line of a heading, if it has two."""
    return heading.shared if isinstance(heading, Under) else None


def own(heading: Cell) -> Cell:
    return heading.own if isinstance(heading, Under) else heading
