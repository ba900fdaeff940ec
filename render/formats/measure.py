"""How wide a piece of LaTeX will be, estimated in digits, without running LaTeX."""

import math
import re
from functools import lru_cache

LATEX_TOKEN = re.compile(r"\\(?:begin|end)\{cases\}|\\[A-Za-z]+|\\.|.", re.S)
r"""A command such as ``\frac``, ``\,`` or ``\begin{cases}``, or else one character."""
_BREAKABLE = re.compile(r"\{\\def\\next.*?\\next ([^;]*);\}", re.S)
"""A long number as the LaTeX format wraps it: ``{\\def\\next…\\next 123;}`` gives ``123``."""
_STACKED = {r"\frac": 0.5, r"\tfrac": 0.5, r"\dfrac": 0.5, r"\binom": 2, r"\dbinom": 3}
"""Commands that stack two arguments, and the width that each adds to the wider argument."""
_RELATIONS = {"=", "<", ">", r"\le", r"\leq", r"\ge", r"\geq", r"\ne", r"\neq", r"\approx"}
_RELATIONS |= {r"\mid", r"\nmid", r"\equiv", r"\in", r"\sim", r"\to"}
_OPERATORS = {"+", "-", r"\times", r"\cdot", r"\wedge", r"\vee"}
_UNSEEN = re.compile(r"\\(left|right|math..|text.*|operatorname|displaystyle|allowbreak|emph)|[{}]")
_ACCENT = re.compile(
    r"\\(?:[`'^~=.\"urHvcdbk]|acute|grave|mbox)(?=\{[^}])|\\fontencoding\{T1\}\\selectfont"
)
r"""What adds no width to a letter, such as the ``\c`` of ``\c{S}``."""
_WORDS = {
    r"\gcd": 3,
    r"\min": 3.4,
    r"\max": 3.8,
    r"\log": 2.8,
    r"\bmod": 5,
    r"\pmod": 8,
    r"\quad": 2,
}
_WORDS |= {r"\begin{cases}": 7.1, r"\end{cases}": 7.1}
_SCRIPT = 0.8
"""The size of an exponent, and of a fraction's parts in a line of text."""


def _character(token: str, in_math: bool) -> float:
    if token in _WORDS:
        return _WORDS[token]
    if _UNSEEN.fullmatch(token):
        return 0
    if in_math and token in _RELATIONS:
        return 2.7
    if in_math and token in _OPERATORS:
        return 2.3
    if token == " ":
        return 0 if in_math else 0.65
    if token in ".,;:'()[]!ijlft":
        return 0.7
    if token.isupper() or token in "mw" or token.startswith("\\"):
        return 1.6
    return 1.1 if in_math and token.isalpha() else 1


class _Reader:
    """Consumes tokens. `item` and `argument` return the width of what they have consumed."""

    def __init__(self, code: str) -> None:
        self.tokens = LATEX_TOKEN.findall(code)[::-1]
        self.in_math = False

    def argument(self) -> float:
        while self.tokens and self.tokens[-1] == " ":
            self.tokens.pop()
        return self.item() if self.tokens else 0

    def item(self) -> float:
        token = self.tokens.pop()
        if token == "{":
            width = 0.0
            while self.tokens and self.tokens[-1] != "}":
                width += self.item()
            del self.tokens[-1:]
            return width
        if token == r"\genfrac":  # its first four arguments are the brackets and the style
            return _SCRIPT * max([self.argument() for _ in range(6)][4:]) + _STACKED[r"\dbinom"]
        if token in _STACKED:
            scale = 1 if token.startswith(r"\d") else _SCRIPT
            return scale * max(self.argument(), self.argument()) + _STACKED[token]
        if token in ("^", "_", r"\textsuperscript"):
            return _SCRIPT * self.argument()
        if token == "$":
            self.in_math = not self.in_math
            return 0
        return _character(token, self.in_math)

    def stretches(self) -> list[float]:
        """The widths between the places where a line may end."""
        widths = [0.0]
        while self.tokens:
            token = self.tokens[-1]
            widths[-1] += self.item()
            breaks = (_RELATIONS | _OPERATORS | {r"\allowbreak"}) if self.in_math else {" "}
            if token in breaks:
                widths.append(0)
        return widths


@lru_cache(maxsize=4096)
def typeset_length(code: str, *, unbroken: bool = False) -> int:
    """The width of a cell, or with ``unbroken`` that of its longest part that cannot wrap."""
    if code.isdigit():
        return len(code)
    digits = sum(map(len, _BREAKABLE.findall(code)))
    stretches = _Reader(_ACCENT.sub("", _BREAKABLE.sub(" ", code))).stretches()
    return math.ceil(max(stretches) if unbroken else sum(stretches) + digits)
