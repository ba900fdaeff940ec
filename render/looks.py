"""The colour, marker and dashes of a curve. A scheme has the same in every figure."""

import math
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias
from zlib import crc32

Dashes: TypeAlias = str | tuple[float, tuple[float, ...]]
_ON_AND_OFF = ((4, 1, 1, 1, 1, 1), (8, 2), (1, 3), (2, 1))
DASHES: tuple[Dashes, ...] = ("-", "--", "-.", ":", *((0, lengths) for lengths in _ON_AND_OFF))


class Look(NamedTuple):
    colour: str
    marker: str | tuple[int, int, int]
    """As matplotlib names it. (n, 1, 0) is a star of n points."""
    dashes: Dashes
    is_bold: bool = False


# Each has its own marker, so they can be told apart in greyscale.
_BUILT_IN = {
    "thm1": Look("#000000", "o", DASHES[0]),
    "thm2": Look("#0072b2", "s", DASHES[1]),
    "thm3": Look("#b2182b", "p", DASHES[0]),
    "thm4": Look("#3f3fbf", "h", DASHES[0]),
    "thm5": Look("#8a6d00", ">", DASHES[1]),
    "ywcc": Look("#d55e00", "D", DASHES[2]),
    "npr": Look("#009e73", "^", DASHES[3]),
    "wcc": Look("#8b3a7a", "v", DASHES[4]),
    "pr": Look("#3a9bd0", "<", DASHES[2]),
    "mn": Look("#666666", "x", DASHES[5]),
    "multiserver": Look("#c8578f", "+", DASHES[7]),
    "balanced1": Look("#1b6b2a", "P", DASHES[0]),
    "balanced3": Look("#c98a00", "X", DASHES[1]),
    "balanced5": Look("#5a3510", "d", DASHES[2]),
    "cyclic": Look("#006d77", "1", DASHES[5]),
    "npr2": Look("#6b8e00", "2", DASHES[7]),
    "le": Look("#7a5cd6", "3", DASHES[3]),
    "partition": Look("#0b5d8f", (4, 1, 0), DASHES[0]),
    "orthogonal": Look("#a04a00", (6, 1, 0), DASHES[1]),
    "subsets": Look("#4f7942", (3, 1, 0), DASHES[2]),
    "paired": Look("#9c0f5f", (8, 1, 0), DASHES[0]),
    "mkr": Look("#44546a", "4", DASHES[4]),
}
_COLOURS = ("#e7298a", "#00a0a0", "#7b1fa2", "#1f4fff", "#e31a1c", "#4d9221", "#ff7f00", "#8c564b")
_MARKERS = ("*", "D", "s", "^", "o", "v", "P", "X", "H", "<", ">", "d", "p", "8", "h")
"""These two are for the schemes that have no look of their own."""
_FAR = 90
"""Two colours are easy to tell apart if their red, green and blue lie this far apart."""


def _distance(one: str, other: str) -> float:
    return math.dist(*(bytes.fromhex(colour[1:]) for colour in (one, other)))


def of_schemes(names: Mapping[str, bool]) -> dict[str, Look]:
    """A look for each scheme in a figure. ``names`` says of each whether it is the user's own.

    A scheme with no look of its own gets a marker that no other curve has, and a colour far from
    theirs. Its name picks among those, so that it tends to look the same in each figure.
    """
    looks = {name: _BUILT_IN[name] for name in names if name in _BUILT_IN and not names[name]}
    for name in sorted(names.keys() - looks.keys()):
        start = crc32(name.lower().encode(errors="replace"))
        more = (f"#{(start + n * 0x3D5A97) % 0xC0C0C0:06x}" for n in range(len(names)))
        colours = [*_COLOURS[start % 8 :], *_COLOURS[: start % 8], *more]
        taken = [look.colour for look in looks.values()]
        colour = max(colours, key=lambda x: min([_FAR, *(_distance(x, each) for each in taken)]))
        markers = [x for x in _MARKERS if x not in (look.marker for look in looks.values())]
        marker = markers[0] if markers else (len(looks), 1, 0)
        looks[name] = Look(colour, marker, DASHES[start % 3], is_bold=names[name])
    return looks


def numbered(number: int) -> Look:
    """The look of the nth curve of a figure, for a curve that belongs to no scheme."""
    order = ("thm1", "thm2", "ywcc", "npr", "wcc", "thm5", "pr", "thm3")
    return _BUILT_IN[order[number % len(order)]]
