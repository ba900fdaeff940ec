"""Schemes' quantities as an expression names them, as in ``ywcc(m=1).F``."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...base.errors import InputError, listed, quote
from .. import quantities, registry
from ..language.tokens import tokens_of
from ..quantities import Kind, Quantity

_QUANTITY = re.compile(r"\.(K?M/N\b|[ZS]/F(?![\w.(])|[^\W\d][^\W⁰¹²³⁴-⁹]*)")
"""The ``.F`` or ``.M/N`` after a scheme's name."""


class Mention(NamedTuple):
    """``ywcc(m=1).F`` as it stands in a text, and where it ends."""

    scheme: str
    quantity: str
    end: int


def mention_at(text: str, start: int) -> Mention | None:
    for _, after in registry.spans(text, start):
        if quantity := _QUANTITY.match(text, after):
            return Mention(text[start:after], quantity[1], quantity.end())
    return None


def quantity_named(mention: Mention) -> Quantity:
    quantity = quantities.named(mention.quantity)
    if quantity is None or quantity.kind is Kind.WORD:
        numbers = [name for name, x in quantities.QUANTITIES.items() if x.kind is not Kind.WORD]
        raise InputError(
            f"Write a scheme and one of {listed(numbers, 'or')}, as in ywcc.F, "
            f"not {quote(f'{mention.scheme}.{mention.quantity}')}."
        )
    return quantity


def mention_end(text: str, start: int) -> int:
    mention = mention_at(text, start)
    return mention.end if mention else 0


def mentions_in(text: str) -> Iterator[tuple[str, registry.Named, Quantity]]:
    """Each quantity that a text names: as it was typed, its scheme, and which it is."""
    for token in tokens_of(text, mention_end):
        if token.kind == "long" and (mention := mention_at(token.text, 0)):
            yield token.text, registry.named(mention.scheme), quantity_named(mention)
