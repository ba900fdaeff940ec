"""Finding the mathematics in a sentence, for LaTeX.

Messages and notes are written once, as plain text: "Theorem 3 needs Λ ≥ 2r + t". A run of words
made of single letters, numbers, signs and known functions is set as mathematics. Any other word
is escaped, so that whatever the text, the result compiles and runs nothing.
"""

import re

from ...base.brackets import closing
from ...base.notation import GREEK
from .. import escaping

_FUNCTIONS = {name: f"\\{name} " for name in ("gcd", "min", "max", "log", "ln", "exp")}
_FUNCTIONS |= {name: rf"\operatorname{{{name}}}" for name in ("lcm", "floor", "ceil", "sqrt")}
_FUNCTIONS |= {"mod": r"\bmod "}
_PRODUCTS = ("KM", "KF", "KZ", "gS", "Kt", "KL", "rt", "tL", "mL")
"""Pairs of letters that are read as products. None of them is an English word."""
_OPERATORS = "=<>≤≥≠≈≡+−·×|∤∩→/~"
_LETTERS = "".join(GREEK.values())
_NAME = "|".join([*_FUNCTIONS, *_PRODUCTS, "[A-Za-z]"])
_ATOM = re.compile(
    rf"(?:{_NAME})(?![A-Za-z0-9])|[0-9]+(?:\.[0-9]+)?(?![0-9])|[-{_OPERATORS}{_LETTERS}₀-₉′²³∞√!^(),*]"
)
"""One name, number or sign: ``2KM/N`` has the atoms ``2``, ``KM``, ``/`` and ``N``."""
_WORD = re.compile(rf"(?:{_ATOM.pattern})++")
_ENGLISH = re.compile(r"\(?(?:a|A|I|mod|log|min|max|floor)\)?|\([a-z]\)|[-*,()!]+|--.*")
"""Text that is made of atoms but is no mathematics, such as ``a``, ``(b)`` or ``--x``."""
_SIGNS = escaping.MATH | {"~": r"\sim", "|": r"\mid", "²": "^{2}{}", "³": "^{3}{}", "′": "'{}"}
_SIGNS |= {sub: f"_{digit}{{}}" for digit, sub in enumerate("₀₁₂₃₄₅₆₇₈₉")}
_LONGEST = 400
"""A longer word is left as text, which bounds the work on it."""


def _set(atoms: list[str]) -> str:
    pieces, n = [], 0
    while n < len(atoms):
        atom = atoms[n]
        if atom == "^":
            end = closing(atoms, n + 1) % (len(atoms) + 1)  # an unclosed bracket runs to the end
            is_bracketed = atoms[n + 1 : n + 2] == ["("]
            exponent = atoms[n + 2 : end] if is_bracketed else atoms[n + 1 : n + 2]
            pieces.append(f"^{{{_set(exponent)}}}{{}}")  # the {} lets another power follow
            n = end
        else:
            code = _FUNCTIONS.get(atom) or _SIGNS.get(atom, atom)
            pieces.append(code + " " if code[0] == "\\" and code[-1].isalpha() else code)
        n += 1
    return "".join(pieces)


def _formula(words: list[str]) -> str:
    text = " ".join(words)
    has_letter = re.search(f"[A-Za-z{_LETTERS}^]", text)
    has_sum = re.search(rf"[0-9)] ?[{_OPERATORS.replace('/', '')}] ?[0-9(]", text)
    if not (has_letter or has_sum) or _ENGLISH.fullmatch(text):
        return escaping.latex(text)
    before = after = ""
    while text.startswith("(") and text.count("(") > text.count(")"):
        before, text = before + "(", text[1:]
    while text.endswith(")") and text.count(")") > text.count("("):
        after, text = after + ")", text[:-1]
    code = _set(re.findall(rf"{_ATOM.pattern}| ", text))
    # Keep a {} only where a script or a prime follows it, as in "x^{2}{}^{3}".
    code = re.sub(r"\{\}(?![{'^_ ])|\{\}(?= +[^ '^_])", "", code)
    return f"{before}${' '.join(code.split())}${after}"


def _continues(run: list[str], word: str) -> bool:
    """Whether a word belongs to the formula so far: "K = 5" is one, "5 t" and "K, L" are two."""
    text = "".join(run)
    if text.count("(") > text.count(")"):
        return True
    is_after_sign = run[-1][-1] in _OPERATORS or run[-1] in ("mod", "-")
    return is_after_sign or word[0] in _OPERATORS or word in ("mod", "(mod", "-")


def typeset(text: str) -> str:
    """A sentence in LaTeX.

    >>> print(typeset("Theorem 3 needs Λ ≥ 2r + t, but Λ = 5."))
    Theorem 3 needs $\\Lambda \\ge 2r + t$, but $\\Lambda = 5$.
    """
    pieces: list[str] = []
    run: list[str] = []

    def end_run(punctuation: str = "") -> None:
        if run:
            pieces.append(_formula(run) + punctuation)
            run.clear()

    for word in text.split(" "):
        core = word.rstrip(".,;:")
        if len(core) > _LONGEST or not _WORD.fullmatch(core):
            end_run()
            pieces.append(escaping.latex(word))
            continue
        if run and not _continues(run, core):
            end_run()
        so_far = "".join(run) + core
        if word == core + "," and so_far.count("(") > so_far.count(")"):
            run.append(word)
            continue
        run.append(core)
        if word != core:
            end_run(word[len(core) :])
    end_run()
    return " ".join(pieces)
