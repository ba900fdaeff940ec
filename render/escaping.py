"""Text that stays text, in LaTeX, Markdown and CSV."""

import re

from ..base.errors import printable
from ..base.notation import GREEK

MATH = {letter: f"\\{name}" for name, letter in GREEK.items()}
MATH |= {sub: f"{{}}_{digit}" for digit, sub in enumerate("₀₁₂₃₄₅₆₇₈₉")}
MATH |= {sign: sign for sign in "<>|*"} | {"′": "{}'", "−": "-", "³": "{}^3", "\\": r"\backslash"}
MATH |= {
    sign: f"\\{name}"
    for sign, name in zip(
        "≤≥≠≈≡·×∤∩∅√∞→",
        (
            "le",
            "ge",
            "ne",
            "approx",
            "equiv",
            "cdot",
            "times",
            "nmid",
            "cap",
            "emptyset",
            "surd",
            "infty",
            "to",
        ),
    )
}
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
}
_SAFE_LETTERS = re.compile("[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]")  # those that plain pdflatex can set


def latex(text: str) -> str:
    return "".join(
        _LATEX.get(c) or (c if _SAFE_LETTERS.match(c) else f"(U+{ord(c):04X})")
        for c in printable(text)
    )


def markdown(text: str) -> str:
    text = re.sub(r"[\\`*_\[\]|$~]|<(?! )|&(?! )|^[#>+-]", r"\\\g<0>", printable(text))
    return re.sub(r"^(\d+)([.)] )", r"\1\\\2", text)


def csv(text: str) -> str:
    """A spreadsheet would run a cell that begins like a formula."""
    text = printable(text)
    if text.startswith(("=", "+", "-", "@")):
        text = "'" + text
    return (
        '"' + text.replace('"', '""') + '"' if "," in text or '"' in text or ";" in text else text
    )
