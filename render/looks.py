"""The colour, marker and dashes of a curve. A scheme has the same in every figure."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias
from zlib import crc32

Dashes: TypeAlias = str | tuple[float, tuple[float, ...]]
DASHES: tuple[Dashes, ...] = (
    "-",
    "--",
    "-.",
    ":",
    (0, (4, 1, 1, 1, 1, 1)),
    (0, (8, 2)),
    (0, (1, 3)),
    (0, (2, 1)),
)


class Look(NamedTuple):
    colour: str
    marker: str | tuple[int, int, int]
    """As matplotlib names it. (n, 1, 0) is a star of n points."""
    dashes: Dashes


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
    "mkr": Look("#44546a", "4", DASHES[4]),
}
_OTHER_COLOURS = ("#e7298a", "#00a0a0", "#7b1fa2", "#a6761d", "#1f4fff", "#e31a1c", "#4d9221")
_OTHER_MARKERS = ("*", "H", "8", "|", "_")
_OTHERS = [Look(_OTHER_COLOURS[n % 7], _OTHER_MARKERS[n % 5], DASHES[n % 3]) for n in range(7 * 5)]


def of_schemes(names: Iterable[str]) -> dict[str, Look]:
    """Each scheme's look. A user's scheme gets one by a hash of its name, or the next free one."""
    looks: dict[str, Look] = {}
    for name in sorted(set(names)):
        start = crc32(name.lower().encode(errors="replace")) % len(_OTHERS)
        free = [look for look in _OTHERS[start:] + _OTHERS[:start] if look not in looks.values()]
        looks[name] = _BUILT_IN.get(name) or (free[0] if free else _OTHERS[start])
    return looks


def numbered(number: int) -> Look:
    """The look of the nth curve of a figure, for a curve that belongs to no scheme."""
    order = ("thm1", "thm2", "ywcc", "npr", "wcc", "thm5", "pr", "thm3")
    return _BUILT_IN[order[number % len(order)]]
