"""The view of the highest g on a placement."""

from collections.abc import Iterator

from ...compare.optimizing.optima import Optima, Optimum
from ...constructions.builders.stacking import Built
from .. import content
from ..content import Block, Cell, Document, Given, Notes, Table, Text, equations, symbols
from . import arrays

_KEYS = ("paper_g", "g", "upper", "proved", "users", "scheme")
_AMONG = "one-shot linear delivery on this placement"


def _users(found: Optimum) -> str:
    return " ".join("{" + ",".join(map(str, user)) + "}" for user in found.users)


def _of_array(found: Optimum) -> Iterator[Block]:
    yield Given(["An array with ", *equations(found.parameters)])
    columns = ", ".join(str(column) for [column] in found.users)
    g = "not valid" if found.g is None else found.g
    yield content.Fields([("g", g), ("upper bound", found.upper)])
    if found.proved:
        yield Text(f"The array is optimal for its placement: no {_AMONG} has a higher g.")
        return
    is_loose = len(found.users) < found.upper
    stopped = "The time limit was reached, so the bound may be loose. " if is_loose else ""
    yield Text(
        f"No {_AMONG} has a g above {found.upper}. {stopped}The users in columns {columns} could "
        "share a symbol. But without symmetry, the bound need not be reachable by a whole array."
    )


def _on_networks(results: list[Optimum]) -> Iterator[Block]:
    first = results[0].parameters
    swept = [name for name in first if any(x.parameters[name] != first[name] for x in results)]
    if len(swept) < len(first):
        yield Given(equations({name: value for name, value in first.items() if name not in swept}))
    rows: list[list[Cell]] = [
        [*(x.parameters[name] for name in swept), x.paper_g, x.g, x.upper, x.proved, x.scheme]
        for x in results
    ]
    headings = ["paper's g", "best g", "upper bound", "proved", "reached by"]
    yield Table([*symbols(swept), *headings], rows)
    notes = [f"The paper's g is the best of Theorems 1–5. The bound holds for any {_AMONG}."]
    if not all(x.proved for x in results):
        notes.append(
            "Where the time limit was reached, the highest g lies from the best g to the bound."
        )
    if any(x.scheme is None for x in results):
        notes.append("Where no scheme is named, none that is built in reaches the best g.")
    if len(results) == 1:
        notes.append(f"One symbol serves the users {_users(results[0])}.")
    yield Notes(notes)


def answer(found: Optimum | Optima) -> Document:
    results = list(found) if isinstance(found, Optima) else [found]
    records = [{key: getattr(x, key) for key in ("parameters", *_KEYS)} for x in results]
    rows = [x.parameters | record | {"users": _users(x)} for x, record in zip(results, records)]
    columns = [*results[0].parameters, *_KEYS]
    sheet = Table(columns, ([row[name] for name in columns] for row in rows))
    records = [record | {"notes": found.notes} for record in records]
    body = _of_array(results[0]) if results[0].is_of_array else _on_networks(results)
    data = records if isinstance(found, Optima) else records[0]
    return Document(body, data, sheet, found.notes)


def whole_array(found: Optimum, built: Built) -> Document:
    title: list[Cell] = [f"An array with g = {found.g} at ", *equations(found.parameters)]
    return arrays.to_store(built, {"parameters": found.parameters, "g": found.g}, title)
