"""Text cut into the tokens of an expression, and the pieces of it that have two readings."""

import ast
import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from ...base.errors import printable

KEYWORDS = ("and", "or", "not", "if", "else")
LongName: TypeAlias = Callable[[str, int], int]
"""Where a name such as ``ywcc(m=1).F`` ends, if one starts at this place in the text; else 0."""

_SPELLINGS = str.maketrans(
    {"≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "–": "-", "×": "*", "·": "*", "÷": "/", "∣": "|"}
)
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−–]?[0-9]+)?)|"
    r"(?P<name>[^\W\d]\w*(?:(?<=_)\{\w+\})?['′’]?)"
    r"|(?P<sign>\*\*|//|[<>=!]=|[-+*/%^|<>=(),≤≥≠−–×·÷∣])|(?P<other>\S)"
)


class Token(NamedTuple):
    kind: str
    """number, name, long (a `LongName`), sign, implied (the product in ``2r``) or other."""
    text: str


def tokens_of(text: str, long_name: LongName | None = None) -> Iterator[Token]:
    end, number_end = 0, -1
    while match := _TOKEN.search(text, end):
        start, end, kind = match.start(), match.end(), match.lastgroup or "other"
        if long_name and (long_end := long_name(text, start)):
            end, kind = long_end, "long"
        if start == number_end and (kind in ("name", "long") or match[0] == "("):
            yield Token("implied", "")
        if kind == "number":
            number_end = end
        word = text[start:end]
        word = word.replace("{", "").replace("}", "") if kind == "name" else word  # K_{1} is K_1
        yield Token(kind, word if kind == "long" else word.translate(_SPELLINGS))


def two_readings(tokens: list[Token], source: list[str], tree: ast.expr) -> list[str]:
    """A warning for each of ``t/2L``, ``2^2t``, ``K^1/2``, ``2^3^2`` and ``min(K, 1,000)``.

    ``tree`` is parsed from the words of ``source``, one for each token, with spaces between them.
    """
    typed = [token.text for token in tokens]
    warnings = [
        f"'{a},{b}' is read as two numbers. For one, write {a}{b}."
        for a, comma, b in zip(typed, typed[1:], typed[2:])
        if a.isdigit() and comma == "," and re.fullmatch("0[0-9][0-9]", b)
    ]
    if "**" not in source and "" not in typed:
        return warnings
    columns = list(accumulate((len(word) + 1 for word in source), initial=0))

    def piece(first: int, stop: int) -> str:
        return printable("".join(typed[first:stop]))

    def sign_after(operand: ast.expr) -> int:
        place = bisect_left(columns, operand.end_col_offset or 0)
        while place < len(typed) and typed[place] == ")":
            place += 1
        return place

    for node in ast.walk(tree):
        if not isinstance(node, ast.BinOp):
            continue
        first = bisect_right(columns, node.col_offset) - 1
        stop = bisect_left(columns, node.end_col_offset or 0)
        sign = sign_after(node.left)
        if sign >= stop:  # inside a decimal, which is parsed as a fraction
            continue
        number = sign - 1
        while number > first and typed[number - 1] in ("-", "+"):
            number -= 1
        before = source[number - 1] if number > first else ""
        implied = not typed[sign] and before in ("/", "//", "%", "**")
        root = before == "**" and typed[sign - 1 : sign + 1] == ["1", "/"]
        if implied or root:
            taken = f"({piece(first, sign)}){source[sign]}{piece(sign + 1, stop)}"
            other = f"{piece(first, number)}({piece(number, stop)})"
        elif isinstance(node.right, ast.BinOp) and _is_tower(node, node.right):
            second = sign_after(node.right.left)
            taken = f"{piece(first, sign + 1)}({piece(sign + 1, stop)})"
            other = f"({piece(first, second)}){piece(second, stop)}"
        else:
            continue
        warnings.append(f"'{piece(first, stop)}' is read as {taken}, not as {other}.")
    return list(dict.fromkeys(warnings))


def _is_tower(whole: ast.BinOp, top: ast.BinOp) -> bool:
    """Whether this is a^b^c with no brackets, which MATLAB reads from the left."""
    powers = isinstance(whole.op, ast.Pow) and isinstance(top.op, ast.Pow)
    return powers and whole.end_col_offset == top.end_col_offset
