"""The view of one scheme at one point."""

from collections.abc import Iterator
from fractions import Fraction

from ...base.notation import decimal, short, symbol
from ...compare.tables.rows import choices
from ...formulas import registry
from ...formulas.evaluation import Working
from ...formulas.quantities import QUANTITIES
from ...formulas.result import Result
from ..content import Block, Cell, Document, Fields, Given, Notes, Plain, Table, Text, equations
from . import records

_MORE_COLUMNS = ("node_memory_ratio", "delivery_time", "gap")


def _with_decimal(value: Cell) -> Cell:
    if isinstance(value, Fraction) and value.denominator > 1 and Fraction(1, 1000) <= value < 10**6:
        text = decimal(value)
        return [value, f" = {text.rstrip('0')}" if Fraction(text) == value else f" ≈ {text}"]
    return value


def _remarks(result: Result) -> Iterator[Cell]:
    """The notes on which caches a scheme needs, and on the bound of its placement."""
    network, most = result.system.network, result.placement_bound
    if network and not result.system.shared:
        yield (
            f"This scheme does not run on the {short(network.Lambda)} cache nodes. It serves "
            f"the same {short(result.K)} users, but each needs a cache of its own, with "
            f"{short(result.memory_ratio)} of the library."
        )
    if most is None or not result.consistent:
        return
    if result.g == most:
        other = " The gap is to the bound for any placement." if result.gap else ""
        yield f"g meets this placement's bound: no one-shot linear delivery on it is better.{other}"
    elif result.g > most:
        yield "g passes the bound on the paper's placement, so this scheme must use another."


def _body(result: Result, working: Working | None, asked: str | None) -> Iterator[Block]:
    # A result from Python may be of a scheme that was never registered.
    scheme = registry.by_name().get(result.scheme.lower())
    free = [x for x in scheme.free if x not in scheme.frame.own] if scheme else []
    given = {name: value for name, value in result.parameters.items() if name not in free}
    chosen = {name: value for name, value in result.parameters.items() if name in free}
    source = f" ({scheme.source})" if scheme and scheme.source else ""
    name = registry.named(asked).name if asked else result.scheme
    yield Given([Plain(name + source), " at ", *equations(given)])
    values = records.record(result)
    if not result.system.shared:  # it has no cache node
        del values["node_memory_ratio"]
    fields: list[tuple[Cell, Cell]] = [
        (quantity.line, _with_decimal(records.as_cell(values[key])))
        for key, quantity in QUANTITIES.items()
        if quantity.line and values.get(key) is not None
    ]
    if chosen:
        fields.append(("choices", equations(chosen)))
    yield Fields(fields)
    yield Notes([*_remarks(result), *records.approximate([result])])
    if working and working.items:
        yield Text("The knapsack's classes, of p items each. The selection counts q of them.")
        rows = [list(map(records.as_cell, (*item, count))) for item, count in working.items]
        yield Table(["i", "items p", "value v", "weight z", "u", "count q"], rows)
    if working:
        yield Fields((symbol(name), records.as_cell(x)) for name, x in working.parts.items())


def lookup(result: Result, working: Working | None = None, asked: str | None = None) -> Document:
    """A result, with its working if that is wanted, under the name that it was asked by."""
    data = records.record(result)
    cells = records.flat(result)
    cells["notes"] = " ".join(result.notes)
    parts: dict[str, Cell] = {}
    if working:
        parts = {f"working_{name}": records.as_cell(x) for name, x in working.parts.items()}
        items = [item._asdict() | {"q": count} for item, count in working.items]
        data["working"] = {**working.parts, "items": items} if items else working.parts
    scheme = registry.by_name().get(result.scheme.lower())
    own = scheme.own if scheme else choices(result)
    columns = records.columns(own, *_MORE_COLUMNS, "notes", *parts, late=result.parameters)
    sheet = Table(columns, [list(map((cells | parts).get, columns))])
    return Document(_body(result, working, asked), data, sheet, result.notes)
