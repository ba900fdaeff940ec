"""The view of the list of schemes."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...base.notation import symbol
from ...formulas.scheme import Scheme
from ..content import Block, Cell, Document, Fields, Notes, OnScreen, Plain, Table, joined

_ON_A_NETWORK = "A scheme in K, t, L also takes Lambda, r, t, L, where t counts nodes."
_FAMILIES = "A scheme with a formula for its users takes its own parameters, or K, M/N and L."
_COLUMNS = ("name", "source", "about", "parameters", "free choices", "may omit", "conditions")


class _Entry(NamedTuple):
    """The keys of JSON."""

    name: str
    aliases: list[str]
    source: str
    description: str
    parameters: list[str]
    choices: list[str]
    optional: list[str]
    conditions: list[str]
    origin: str
    users: str
    """A family's K."""

    def words(self) -> dict[str, str]:
        """In the names that one types."""
        texts = [
            ", ".join([self.name, *self.aliases]),
            self.source,
            self.description,
            ", ".join(self.parameters),
            ", ".join(self.choices),
            " or ".join(self.optional),
            "; ".join(self.conditions),
        ]
        return dict(zip(_COLUMNS, texts)) | {"origin": self.origin, "users": self.users}

    def typeset(self) -> list[Cell]:
        parameters = joined(map(symbol, self.parameters))
        if self.optional:
            parameters += [" (", *joined(map(symbol, self.optional), " or "), " may be left out)"]
        return [
            Plain(self.words()["name"]),
            Plain(self.source),
            self.origin,
            self.description,
            parameters,
            joined(map(symbol, self.choices)),
            "; ".join(self.conditions),
        ]


def _entry(scheme: Scheme) -> _Entry:
    return _Entry(
        scheme.name,
        list(scheme.aliases),
        scheme.source,
        scheme.description,
        [name for name in scheme.parameters if name not in scheme.free or name in scheme.frame.own],
        list(scheme.free),
        list(scheme.rules.fixed),
        [condition.text for condition in (*scheme.rules.general, *scheme.rules.chosen)],
        scheme.origin.value,
        scheme.K,
    )


def _body(entries: list[_Entry]) -> Iterator[Block]:
    order = (*_COLUMNS[:2], "origin", *_COLUMNS[2:])
    listed = [
        [(name, words[name]) for name in (*order, "users")] for words in map(_Entry.words, entries)
    ]
    headings = [name for name in order if name != "may omit"]
    yield OnScreen(
        [Fields(pair for pair in pairs if pair[1]) for pairs in listed],
        elsewhere=[Table(headings, map(_Entry.typeset, entries), keys=1)],
    )
    yield Notes([_ON_A_NETWORK, _FAMILIES])


def catalogue(schemes: Sequence[Scheme]) -> Document:
    entries = list(map(_entry, schemes))
    sheet = Table(
        [*_COLUMNS, "origin", "users"], (list(entry.words().values()) for entry in entries)
    )
    return Document(_body(entries), [entry._asdict() for entry in entries], sheet)
