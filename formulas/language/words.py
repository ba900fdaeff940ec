"""Cutting a command's arguments into ``name=value`` words."""

import re
from collections.abc import Iterator, Sequence
from itertools import dropwhile

from ...base.errors import InputError, quote
from .tokens import KEYWORDS

_NAME_OR_BRACKET = re.compile(
    r"(?<![^\s,])(?P<name>[^\s,=<>≤≥!()]+)\s*(?P<sign>=(?!=)|[<>]=?|[≤≥])|[()]"
)
"""The ``L =`` of ``K=4, L = 2``, the ``F<=`` of ``F<=100``, or a bracket."""
_RANGES = {"=": "{}", "<=": "..{}", "≤": "..{}", ">=": "{}..", "≥": "{}.."}


def _names(text: str) -> Iterator[re.Match[str]]:
    """Each ``name=`` that begins a word. Inside brackets or after ``if``, = is a comparison."""
    depth = value_start = 0
    for found in _NAME_OR_BRACKET.finditer(text):
        if not found["name"]:
            depth = depth + 1 if found[0] == "(" else max(0, depth - 1)
            continue
        before = text[value_start : found.start()]
        awaits_else = len(re.findall(r"\bif\b", before)) > len(re.findall(r"\belse\b", before))
        if not depth and not awaits_else:
            value_start = found.end()
            yield found


def _refuse_lone_names(arguments: Sequence[str]) -> None:
    """In ``t=2 L``, the L is far more likely to lack its value than to be a factor of t."""
    for before, word, after in zip(arguments, arguments[1:], [*arguments[2:], ""]):
        ends_a_value = re.search(r"\w*[\w)]$", before)
        is_lone = word.isidentifier() and not after.startswith("=") and word not in KEYWORDS
        if is_lone and ends_a_value and ends_a_value[0] not in KEYWORDS:
            raise InputError(f"Write parameters as name=value, not {quote(word)}.")


def leading_names(arguments: Sequence[str]) -> tuple[str, dict[str, str]]:
    """Whatever stands before the first parameter, and then each name with its value.

    ``F<=100`` is read as ``F=..100``. It does not matter how the shell split the words.
    """
    text = " ".join(arguments)
    names = list(_names(text))
    ends = [found.start() for found in names] + [len(text)]
    words: dict[str, str] = {}
    for found, end in zip(names, ends[1:]):
        name, value = found["name"], text[found.end() : end].strip().removesuffix(",").strip()
        is_limit = found["sign"] != "="
        if found["sign"] not in _RANGES or (is_limit and (name in words or not name[0].isalpha())):
            raise InputError(
                f"Write a limit as F=..1000, g=20.. or K=10..50, which include their ends, "
                f"not as {quote(text[found.start() : end].strip())}."
            )
        if name in words:
            raise InputError(f"{quote(name)} is given twice.")
        if not value:
            raise InputError(f"{quote(name)} has no value.")
        words[name] = _RANGES[found["sign"]].format(value)
    _refuse_lone_names(list(dropwhile(lambda word: "=" not in word.rpartition(")")[2], arguments)))
    return text[: ends[0]].strip(", "), words


def read_words(arguments: Sequence[str]) -> dict[str, str]:
    """Each name with its value."""
    stray, words = leading_names(arguments)
    if stray:
        raise InputError(f"Write parameters as name=value, not {quote(stray)}.")
    return words
