"""Matching brackets in a user's text."""

from collections.abc import Sequence


def closing(text: Sequence[str], opening: int) -> int:
    """The place of the round bracket that closes the one at ``opening``, or −1 if none does."""
    depth = 0
    for place in range(opening, len(text)):
        depth += {"(": 1, ")": -1}.get(text[place], 0)
        if not depth:
            return place
    return -1
