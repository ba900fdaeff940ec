"""Escapes text, so that LaTeX, Markdown and spreadsheets show it and never interpret it."""

import re

from ..base.errors import printable
from ..base.notation import GREEK

MATH = {letter: f"\\{name}" for name, letter in GREEK.items()}
MATH |= {sub: f"{{}}_{digit}" for digit, sub in enumerate("₀₁₂₃₄₅₆₇₈₉")}
MATH |= {sign: sign for sign in "<>|*"} | {"′": "{}'", "−": "-", "³": "{}^3", "\\": r"\backslash"}
MATH |= {"≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≈": r"\approx", "≡": r"\equiv", "∤": r"\nmid"}
MATH |= {"·": r"\cdot", "×": r"\times", "∩": r"\cap", "∅": r"\emptyset", "√": r"\surd"}
MATH |= {"∞": r"\infty", "→": r"\to", "∈": r"\in", "∧": r"\wedge", "∨": r"\vee", "²": "{}^2"}
MATH |= {"⌊": r"\lfloor", "⌋": r"\rfloor", "⌈": r"\lceil", "⌉": r"\rceil"}
_LATEX = {sign: f"${code}$" for sign, code in MATH.items()}
_LATEX |= {sign: f"\\{sign}" for sign in "&%$#_{}"}
_LATEX |= {
    "^": r"\^{}",
    "~": r"\~{}",
    "[": "{[}",
    "]": "{]}",
    "…": r"\ldots{}",
    "–": "--",
    "—": "---",
    '"': "''",
    "’": "'",
    "\0": "{}",
}
_SAFE_LETTERS = re.compile("[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]")  # those that plain pdflatex can set


def latex(text: str) -> str:
    text = re.sub(
        "-(?=-)", "-\0", printable(text)
    )  # \0 becomes {}, or LaTeX would set -- as a dash
    return "".join(
        _LATEX.get(sign) or (sign if _SAFE_LETTERS.match(sign) else f"(U+{ord(sign):04X})")
        for sign in text
    )


def markdown(text: str) -> str:
    """Escape markup such as ``*`` and ``<b>``, and a start such as ``#`` or ``1.`` of a line."""
    text = re.sub(r"[\\`*_\[\]|$~]|<(?! )|&(?! )|^[#>+-]", r"\\\g<0>", printable(text))
    return re.sub(r"^(\d+)([.)] )", r"\1\\\2", text)


def csv(text: str) -> str:
    """Quote a cell. One that begins like a formula gets a ``'``, or a spreadsheet would run it."""
    text = printable(text)
    if text.startswith(("=", "+", "-", "@")):
        text = "'" + text
    return (
        '"' + text.replace('"', '""') + '"' if "," in text or '"' in text or ";" in text else text
    )
