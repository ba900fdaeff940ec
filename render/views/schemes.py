"""The view of the list of schemes."""

from collections.abc import Sequence
from typing import Any

from ...formulas.scheme import Scheme
from ..content import Block, Cell, Document, Fields, Notes, OnScreen, Plain, Table, joined, symbols

_ON_A_NETWORK = "A scheme in K, t, L also takes Lambda, r, t, L, where t counts nodes."
_FAMILIES = "A scheme with a formula for its users takes its own parameters, or K, M/N and L."
_ON_A_PAGE = ("name", "source", "origin", "about", "parameters", "free choices", "conditions")
_ON_SCREEN = (*_ON_A_PAGE[:-1], "may omit", "conditions", "users")


def _record(scheme: Scheme) -> dict[str, Any]:
    """A scheme as JSON has it. ``users`` is a family's K."""
    own, free, rules = scheme.frame.own, scheme.free, scheme.rules
    return {
        "name": scheme.name,
        "aliases": list(scheme.aliases),
        "source": scheme.source,
        "description": scheme.description,
        "parameters": [name for name in scheme.parameters if name not in free or name in own],
        "choices": list(free),
        "optional": list(rules.fixed),
        "conditions": [condition.text for condition in (*rules.general, *rules.chosen)],
        "origin": scheme.origin.value,
        "users": scheme.K,
    }


def _words(record: dict[str, Any]) -> dict[str, str]:
    """A row of CSV, in the names that one types."""
    return {
        "name": ", ".join([record["name"], *record["aliases"]]),
        "source": record["source"],
        "about": record["description"],
        "parameters": ", ".join(record["parameters"]),
        "free choices": ", ".join(record["choices"]),
        "may omit": " or ".join(record["optional"]),
        "conditions": "; ".join(record["conditions"]),
        "origin": record["origin"],
        "users": record["users"],
    }


def _typeset(record: dict[str, Any]) -> list[Cell]:
    parameters = joined(symbols(record["parameters"]))
    if record["optional"]:
        parameters += [" (", *joined(symbols(record["optional"]), " or "), " may be left out)"]
    cells: dict[str, Cell] = {**(words := _words(record)), "parameters": parameters}
    cells |= {name: Plain(words[name]) for name in ("name", "source")}
    cells["free choices"] = joined(symbols(record["choices"]))
    return [cells[name] for name in _ON_A_PAGE]


def catalogue(schemes: Sequence[Scheme]) -> Document:
    records = list(map(_record, schemes))
    rows = list(map(_words, records))
    fields = [Fields([(name, row[name]) for name in _ON_SCREEN if row[name]]) for row in rows]
    table = Table(_ON_A_PAGE, map(_typeset, records), keys=1)
    body: list[Block] = [OnScreen(fields, elsewhere=[table]), Notes([_ON_A_NETWORK, _FAMILIES])]
    return Document(body, records, Table(list(rows[0]), (list(row.values()) for row in rows)))
