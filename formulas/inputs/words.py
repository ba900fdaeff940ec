"""Cutting a command's arguments into ``name=value`` words."""

import re
from collections.abc import Iterator, Sequence

from ...base.errors import InputError, quote
from .tokens import KEYWORDS

_NAME_OR_BRACKET = re.compile(r"(?<![^\s,])(?P<name>[^\s,=<>!()]+)\s*=(?!=)|[()]")
"""The ``L =`` of ``K=4, L = 2``, or a bracket."""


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


def read_words(arguments: Sequence[str]) -> dict[str, str]:
    """Each name with its value, however the shell split them."""
    text = " ".join(arguments)
    names = list(_names(text))
    ends = [found.start() for found in names] + [len(text)]
    stray = text[: ends[0]].strip(", ")
    if stray:
        raise InputError(f"Write parameters as name=value, not {quote(stray)}.")
    _refuse_lone_names(arguments)
    words: dict[str, str] = {}
    for found, end in zip(names, ends[1:]):
        name = found["name"]
        if name in words:
            raise InputError(f"{quote(name)} is given twice.")
        words[name] = text[found.end() : end].strip().removesuffix(",").strip()
        if not words[name]:
            raise InputError(f"{quote(name)} has no value.")
    return words
