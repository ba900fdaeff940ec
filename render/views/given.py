"""The ranges and limits that a check or a search was given."""

from collections.abc import Mapping

from ..content import Code


def typed_words(typed: Mapping[str, str]) -> Code:
    return Code(" ".join(f"{name}={text}" for name, text in typed.items()))
