"""Breaking a long formula into lines, at the places where a reader would."""

import re
from collections.abc import Callable
from typing import NamedTuple

from ..formats.measure import LATEX_TOKEN, typeset_length

_LEAST_FILL = 0.15
"""A line is not broken so early that it is emptier than this."""
_SIGNS = {"+", "-", "=", "<", ">", ":", r"\cdot", r"\leq", r"\geq", r"\neq", r"\mid", r"\nmid"}
_SIGNS |= {r"\in", r"\cup", r"\wedge", r"\vee", r"\quad", r"\equiv", r"\not\equiv", r"\bmod"}
_TEXT_SIGNS = ("+", "−", "≤", "≥", "<", ">", "=", "if", "otherwise")
_TEXT_WORD = re.compile(r"( *)(\S.*?)(?= |·|/(?=\(?\w+\()|(?<=\])\(|$)")
"""A word ends at a space, a product, a division by a function, or the term of a sum."""


class _Piece(NamedTuple):
    """A part of a formula that is never broken."""

    text: str
    joint: str
    """What comes between it and the previous piece, if they share a line."""
    opening: str
    """What is put before it if it begins a line, such as a multiplication sign."""
    cost: int
    """How much a break before it hurts: more inside brackets, and between factors."""


def _filled(pieces: list[_Piece], room: int, indent: int, width: Callable[[str], int]) -> list[str]:
    lines: list[str] = []
    while pieces:
        text = pieces[0].opening + pieces[0].text if lines else pieces[0].text
        space = room - indent if lines else room
        used = width(text)
        breaks = []
        for count, piece in enumerate(pieces[1:], 1):
            breaks.append((used < _LEAST_FILL * space, piece.cost, -count, text))
            text += piece.joint + piece.text
            used += width(piece.joint + piece.text)
            if used > space:
                break
        if used <= space or not breaks:
            return [*lines, text]
        _, _, minus_count, text = min(breaks)
        lines.append(text)
        pieces = pieces[-minus_count:]
    return lines


def text_lines(text: str, room: int, indent: int = 0) -> list[str]:
    """Lines of at most ``room`` characters if possible. Later ones leave ``indent`` free."""
    pieces, depth, previous = [], 0, ""
    for joint, word in _TEXT_WORD.findall(text):
        if not joint:
            cost = 1 if word[0] == "·" else 2
        else:
            cost = 0 if word in _TEXT_SIGNS or previous[-1:] in ",;" else 5
        pieces.append(_Piece(word, joint, "", 2 * depth + cost))
        depth += sum(map(word.count, "([{")) - sum(map(word.count, ")]}"))
        previous = word
    return _filled(pieces, room, indent, len)


def _displayed_width(code: str) -> int:
    """In a display, the outermost fractions and binomials have full-size parts."""
    stacked = r"\frac" if r"\frac" in code else r"\binom"
    code = re.sub(r"\\Big[lr]", "", code)
    return typeset_length("$" + code.replace(stacked, "\\d" + stacked[1:]) + "$")


def _latex_words(code: str) -> list[tuple[str, int]]:
    """Split at the spaces outside braces. Each word comes with its depth in brackets."""
    words, braces, brackets = [("", 0)], 0, 0
    for token in LATEX_TOKEN.findall(code):
        if token == " " and not braces:
            words.append(("", brackets))
            continue
        braces += (token in ("{", r"\begin{cases}")) - (token in ("}", r"\end{cases}"))
        if not braces and token in (r"\left", r"\right"):
            brackets += 1 if token == r"\left" else -1
            token = r"\Bigl" if token == r"\left" else r"\Bigr"  # these may pair across lines
        words[-1] = (words[-1][0] + token, words[-1][1])
    return [word for word in words if word[0]]


def latex_lines(code: str, room: int, indent: int = 0) -> list[str]:
    """Lines about as wide as ``room`` digits at most. Later ones leave ``indent`` free."""
    pieces, previous = [], "="
    for word, depth in _latex_words(code):
        if word in _SIGNS or previous.endswith(","):
            opening, cost = ("{} " if word in "+-" else ""), 0
        elif previous in _SIGNS or previous.startswith((r"\text", r"\neg")):
            opening, cost = "", 5
        else:
            opening, cost = r"{} \times ", 1
        pieces.append(_Piece(word, " ", opening, 2 * depth + cost))
        previous = word
    lines = _filled(pieces, room, indent, _displayed_width)
    return lines if len(lines) > 1 else [code]
