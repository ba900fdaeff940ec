"""Views of results: a lookup, a comparison, and the list of schemes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ...base.errors import TooLarge
from ...base.notation import assignments, decimal, full, letter
from ...formulas.algebra.magnitude import Magnitude
from ...formulas.evaluation import Working
from ...formulas.inputs.parameters import NETWORK, QUANTITIES
from ...formulas.inputs.points import unchanging
from ...formulas.registry import find
from ...formulas.result import Result
from ...formulas.scheme import Scheme
from .. import jsonout
from ..styles import Style, Terminal

if TYPE_CHECKING:
    from ...compare.comparison import Comparison, Point, Row

MAX_TYPESET_POINTS = 10_000
_DERIVED = ("t_users", "memory_ratio", "node_memory_ratio", "delivery_time", "bound", "gap")
_SHEET = ("g", "F", "Z", "S", "memory_ratio", "bound", "log10_F", "log10_Z", "log10_S")
_BEST = "* marks the schemes that no other beats on g and F."


def settings(values: dict[str, Any]) -> str:
    """With every digit: whether to shorten is the style's decision."""
    return assignments(values, full)


def record(result: Result) -> dict[str, Any]:
    names = ("scheme", "parameters", "g", "K", "L", "F", "Z", "S", *_DERIVED, "notes")
    return {name: getattr(result, name) for name in names}


def flat(result: Result) -> dict[str, Any]:
    """For a spreadsheet: a value past the size limit leaves its column empty, and has a log₁₀."""
    cells = {"scheme": result.scheme, **result.parameters}
    for name in (*QUANTITIES, "t_users", "memory_ratio", "bound"):
        value = getattr(result, name)
        cells |= {f"log10_{name}": value.log10} if isinstance(value, Magnitude) else {name: value}
    return cells


def sheet(
    style: Style, rows: Iterable[dict[str, Any]], schemes: Iterable[Scheme], *more: str
) -> Iterator[str]:
    own = dict.fromkeys(name for scheme in schemes for name in scheme.own)
    columns = ("scheme", *NETWORK, "K", "t_users", *own, *_SHEET, *more)
    return style.table(columns, (list(map(row.get, columns)) for row in rows))


def _with_decimal(value: Fraction) -> list[Any]:
    if value.denominator == 1 or not Fraction(1, 1000) <= value < 10**6:
        return [value]
    exact = Fraction(text := decimal(value)) == value
    return [value, f" = {text.rstrip('0')}" if exact else f" ≈ {text}"]


def _choices(result: Result) -> str:
    own = find(result.scheme).own
    return " ".join(f"{letter(name)}={full(result.parameters[name])}" for name in own)


def _approximate(results: Iterable[Result]) -> list[str]:
    large = any(isinstance(getattr(x, name), Magnitude) for x in results for name in "FZS")
    return ["≈ marks a value past a million digits, which is estimated."] if large else []


def lookup(style: Style, result: Result, working: Working | None) -> Iterator[str]:
    scheme = find(result.scheme)
    items = [item._asdict() | {"q": q} for item, q in working.items] if working else []
    if style.name == "json":
        more = {"working": working.parts | ({"items": items} if items else {})} if working else {}
        yield from jsonout.one(record(result) | more)
        return
    if style.name == "csv":
        cells = (
            record(result) | dict.fromkeys("FZS") | flat(result) | {"notes": " ".join(result.notes)}
        )
        parts = {f"working_{k}": v for k, v in working.parts.items()} if working else {}
        more_columns = ("node_memory_ratio", "delivery_time", "gap", "notes", *parts)
        yield from sheet(style, [cells | parts], [scheme], *more_columns)
        return
    given = {name: value for name, value in result.parameters.items() if name not in scheme.free}
    source = f" ({scheme.source})" if scheme.source else ""
    yield from style.text(f"{scheme.name}{source} at {settings(given)}")
    fields: list[tuple[str, Any]] = [
        ("g (sum-DoF)", result.g),
        ("K (users)", result.K),
        ("F (subpacketization)", result.F),
        ("Z (stars a column)", result.Z),
        ("S (symbols)", result.S),
        ("M/N of a user, Z/F", _with_decimal(result.memory_ratio)),
        ("M/N of a cache node", _with_decimal(result.node_memory_ratio)),
        ("t in users, KM/N", result.t_users),
        ("delivery time S/F", _with_decimal(result.delivery_time)),
        ("bound on g", result.bound),
        ("gap to the bound", result.gap),
    ]
    if scheme.free:
        fields.append(
            ("choices", settings({name: result.parameters[name] for name in scheme.free}))
        )
    yield from style.fields(fields)
    yield from style.notes([*result.notes, *_approximate([result])])
    if items:
        yield from style.text(
            "The knapsack's classes, of p items each. The selection counts q of them."
        )
        columns = ["i", "items p", "value v", "weight z", "u", "count q"]
        yield from style.table(columns, [list(item.values()) for item in items])
    if working and working.parts:
        yield from style.fields((letter(name), value) for name, value in working.parts.items())


def _row_record(row: Row) -> dict[str, Any]:
    if row.result is None:
        return {"scheme": row.scheme, "parameters": row.parameters, "reason": row.reason}
    return record(row.result) | ({} if row.best is None else {"best": row.best})


def _row_flat(row: Row) -> dict[str, Any]:
    if row.result is None:
        return {"scheme": row.scheme, **row.parameters, "reason": row.reason}
    return flat(row.result) | {"best": row.best, "notes": " ".join(row.result.notes)}


def _section(style: Terminal, point: Point) -> Iterator[str]:
    results = [(row, row.result) for row in point.rows if row.result]
    heading = settings(point.parameters)
    for _, x in results[:1]:
        shared = {"K": x.K, "KM/N": x.t_users, "M/N": x.memory_ratio}
        shared = {name: value for name, value in shared.items() if name not in point.parameters}
        heading += f": {settings(shared)}, and g ≤ {full(x.bound)}"
    yield from style.text(heading)
    columns = ["scheme", "g", "F", "Z", "S", "choices"]
    rows = [
        [x.scheme + " *" * bool(row.best), x.g, x.F, x.Z, x.S, _choices(x)] for row, x in results
    ]
    notes = [f"{x.scheme}: {note}" for _, x in results for note in x.notes]
    if not style.fits(columns, [[style.cell(cell) for cell in row] for row in rows]):
        # Keep the table that the ranking rests on, and put the rest below it.
        yield from style.table(columns[:3], [row[:3] for row in rows])
        yield from style.fields(
            (x.scheme, f"{settings({'Z': x.Z, 'S': x.S})}  {_choices(x)}") for _, x in results
        )
    elif rows:
        yield from style.table(columns, rows)
    reasons = [(row.scheme, row.reason) for row in point.rows if not row.result]
    if reasons:
        yield "Without a value here:\n"
        yield from style.fields(reasons)
    yield from style.notes([*notes, *_approximate(x for _, x in results)])


def comparison(style: Style, points: Comparison) -> Iterator[str]:
    rows = (row for point in points for row in point.rows)
    if style.name == "json":
        yield from jsonout.many(map(_row_record, rows))
    elif style.name == "csv":
        more = ("best", "reason", "notes") if points.ranked else ("reason", "notes")
        yield from sheet(style, map(_row_flat, rows), points.schemes, *more)
    elif isinstance(style, Terminal) and points.ranked:
        for point in points:
            yield from _section(style, point)
        yield from style.text(_BEST)
    else:
        yield from _one_table(style, points)


def _one_table(style: Style, points: Comparison) -> Iterator[str]:
    if points.sweep.count > MAX_TYPESET_POINTS:
        raise TooLarge(f"A table may have at most {MAX_TYPESET_POINTS:,} points: use --format csv.")
    swept, cells, notes, results = points.sweep.swept, [], [], []
    for point in points:
        where = {name: point.parameters[name] for name in swept}
        for row in point.rows:
            x = row.result
            values = (
                [x.K, x.memory_ratio, x.g, x.F, x.Z, x.S, _choices(x)] if x else [None] * 6 + ["—"]
            )
            cells.append([*where.values(), row.scheme + " *" * bool(row.best), *values])
            label = f"{row.scheme} at {settings(where)}" if where else row.scheme
            notes += [f"{label}: {note}" for note in (x.notes if x else [row.reason])]
            results += [x] if x else []
    if fixed := unchanging(list(points.sweep)):
        yield from style.text(settings(fixed))
    yield from style.table([*map(letter, swept), "scheme", "K", "M/N", *"gFZS", "choices"], cells)
    yield from style.notes([*[_BEST] * points.ranked, *notes, *_approximate(results)])


def catalogue(style: Style, schemes: Sequence[Scheme]) -> Iterator[str]:
    entries: list[dict[str, Any]] = [
        {
            "name": scheme.name,
            "aliases": list(getattr(scheme, "aliases", ())),
            "source": scheme.source,
            "description": scheme.description,
            "parameters": [name for name in scheme.parameters if name not in scheme.free],
            "choices": list(scheme.free),
            "optional": list(scheme.rules.fixed),
            "conditions": [c.text for c in (*scheme.rules.general, *scheme.rules.chosen)],
        }
        for scheme in schemes
    ]
    if style.name == "json":
        yield from jsonout.many(entries)
        return
    rows = [
        [", ".join([x["name"], *x["aliases"]]), x["source"], x["description"]]
        + [", ".join(x["parameters"]), ", ".join(x["choices"]), " or ".join(x["optional"])]
        + ["; ".join(x["conditions"])]
        for x in entries
    ]
    columns = ["name", "source", "about", "parameters", "free choices", "may omit", "conditions"]
    if style.name == "latex":
        columns, rows = columns[:2] + columns[3:], [row[:2] + row[3:] for row in rows]
    yield from style.table(columns, rows)
    yield from style.notes(
        ["A scheme in K, t, L also takes Lambda, r, t, L, where t counts nodes."]
    )
