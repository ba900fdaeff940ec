"""Escapes text, so that LaTeX, Markdown and spreadsheets show it and never interpret it."""

import re
import unicodedata

from ..base.errors import printable
from ..base.notation import GREEK, code_point

MATH = {letter: f"\\{name}" for name, letter in GREEK.items()}
MATH |= {sub: f"{{}}_{digit}" for digit, sub in enumerate("₀₁₂₃₄₅₆₇₈₉")}
MATH |= {sign: sign for sign in "<>|*"} | {"′": "{}'", "−": "-", "³": "{}^3", "\\": r"\backslash"}
MATH |= {"≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≈": r"\approx", "≡": r"\equiv", "∤": r"\nmid"}
MATH |= {"·": r"\cdot", "×": r"\times", "∩": r"\cap", "∅": r"\emptyset", "√": r"\surd"}
MATH |= {"∞": r"\infty", "→": r"\to", "∈": r"\in", "∧": r"\wedge", "∨": r"\vee", "²": "{}^2"}
MATH |= {"⌊": r"\lfloor", "⌋": r"\rfloor", "⌈": r"\lceil", "⌉": r"\rceil", "†": r"\dagger"}
MATH |= {"±": r"\pm", "÷": r"\div", "°": r"{}^\circ", "µ": r"\mu", "ι": r"\iota", "Ξ": r"\Xi"}
MATH |= {"∉": r"\notin", "≢": r"\not\equiv"}
_LATEX = {sign: f"${code}$" for sign, code in MATH.items()}
_LATEX |= {sign: f"\\{sign}" for sign in "&%$#_{}"}
_LATEX |= {"^": r"\^{}", "~": r"\~{}", "[": "{[}", "]": "{]}", "\0": "{}"}
_LATEX |= {"…": r"\ldots{}", "–": "--", "—": "---"}
_LATEX |= {'"': "''", "’": "'", "‘": "{`}", "“": "{``}", "”": "''"}
_COMMANDS = ("ss", "ae", "AE", "oe", "OE", "o", "O", "l", "L", "i")
_LETTERS = {letter: f"\\{command}" for letter, command in zip("ßæÆœŒøØłŁı", _COMMANDS)}
# LaTeX's default font encoding lacks these letters and the ogonek, so they are taken from T1.
_FROM_T1 = {"đ": "dj", "Đ": "DJ", "ð": "dh", "Ð": "DH", "þ": "th", "Þ": "TH"}
_LETTERS |= {letter: rf"\fontencoding{{T1}}\selectfont\{x}" for letter, x in _FROM_T1.items()}
_ABOVE = {
    "\N{COMBINING GRAVE ACCENT}": ("`", "grave"),
    "\N{COMBINING ACUTE ACCENT}": ("'", "acute"),
    "\N{COMBINING CIRCUMFLEX ACCENT}": ("^", "hat"),
    "\N{COMBINING TILDE}": ("~", "tilde"),
    "\N{COMBINING MACRON}": ("=", "bar"),
    "\N{COMBINING BREVE}": ("u", "breve"),
    "\N{COMBINING DOT ABOVE}": (".", "dot"),
    "\N{COMBINING DIAERESIS}": ('"', "ddot"),
    "\N{COMBINING RING ABOVE}": ("r", "mathring"),
    "\N{COMBINING DOUBLE ACUTE ACCENT}": ("H", ""),
    "\N{COMBINING CARON}": ("v", "check"),
}
"""Each accent's command in text and in mathematics. Only the latter can stand on another accent."""
_BELOW = {
    "\N{COMBINING CEDILLA}": r"\c{%s}",
    "\N{COMBINING DOT BELOW}": r"\d{%s}",
    "\N{COMBINING MACRON BELOW}": r"\b{%s}",
    "\N{COMBINING COMMA BELOW}": r"\textcommabelow{%s}",
    "\N{COMBINING OGONEK}": r"{\fontencoding{T1}\selectfont\k{%s}}",
}
_WITH_ACCENTS = re.compile(".[\u0300-\u036f]*")
"""A character, and the combining accents that follow it."""


def _latin(letter: str) -> str | None:
    r"""A Latin letter in commands that need no package, or None if there are none for it.

    >>> print(_latin("Ş"), _latin("ǿ"), _latin("ệ"), _latin("ư"))
    \c{S} \'{\o} \d{\^{e}} None
    """
    if not unicodedata.name(letter[0], "").startswith(("LATIN SMALL", "LATIN CAPITAL")):
        return None
    parts = unicodedata.normalize("NFKD", letter)
    if parts.isascii():  # a ligature, such as ĳ
        return parts
    base, accents = parts[0], parts[1:]
    above = [_ABOVE[accent] for accent in accents if accent in _ABOVE]
    below = [_BELOW[accent] for accent in accents if accent in _BELOW]
    if len(above) + len(below) < len(accents) or len(accents) > 2:
        return None
    code = base if base.isascii() else _LETTERS.get(base)
    if code is None or (base == "j" and above):  # Times has no dotless j
        return None
    if above:
        code = rf"\{above[0][0]}{{{_LETTERS['ı'] if base == 'i' else code}}}"
    elif base in _LETTERS:
        code = f"{{{code}}}"
    for _, command in above[1:]:
        if not command:
            return None
        code = rf"$\{command}{{\mbox{{{code}}}}}$"
    for template in below:
        code = template % code
    return code


def _character(sign: str) -> str:
    if code := _LATEX.get(sign) or (sign if sign.isascii() else _latin(sign)):
        return code
    return code_point(sign) if len(sign) == 1 else "".join(map(_character, sign))


def latex(text: str) -> str:
    """Text for pdflatex with no package. What it cannot set is written as its `code_point`."""
    # \0 becomes {}. It keeps -- from making a dash, and a typed (U+ from passing for a code point.
    text = re.sub(r"-(?=-)|\((?=U\+)", "\\g<0>\0", unicodedata.normalize("NFC", printable(text)))
    return "".join(map(_character, _WITH_ACCENTS.findall(text)))


def markdown(text: str) -> str:
    """Escape markup such as ``*`` and ``<b>``, and a start such as ``#`` or ``1.`` of a line."""
    text = re.sub(r"[\\`*_\[\]|$~]|<(?! )|&(?! )|^[#>+-]", r"\\\g<0>", printable(text))
    return re.sub(r"^(\d+)([.)] )", r"\1\\\2", text)


def csv(text: str) -> str:
    """Quote a cell. One that begins like a formula gets a ``'``, or a spreadsheet would run it."""
    text = printable(text)
    if text.startswith(("=", "+", "-", "@")):
        text = "'" + text
    needs_quotes = "," in text or '"' in text or ";" in text
    return '"' + text.replace('"', '""') + '"' if needs_quotes else text
