"""The view of the balanced arrays on Table II's networks."""

from collections.abc import Sequence

from ...base.notation import Math
from ...compare.paper.balanced import BalancedRow
from ...formulas.parameters import NETWORK
from ..content import Block, Cell, Document, Notes, Table, Title, Under, symbols
from . import records

_F = Math("F", "F")
_NOTES = (
    "All three have the same M/N and the same g, which is the bound KM/N + L. t counts cache "
    "nodes. The gain is Corollary 2's F over the balanced F.",
    "An array of π copies of the user-retrieve array has g/gcd(g, N) dividing π, where "
    "N = C(Λ, r)·C(Λ − r, t). The last column says whether the balanced array has that least π.",
    "The balanced arrays are derived here. They are not in the paper, and not peer-reviewed.",
)


def _network(row: BalancedRow) -> list[Cell]:
    return [*(row.balanced.parameters[name] for name in NETWORK), row.balanced.K, row.balanced.g]


def _cells(row: BalancedRow) -> list[Cell]:
    best = row.existing
    values = [row.paper.F, best.scheme.upper(), best.F, row.balanced.F]
    return [*_network(row), *values, row.gain, row.meets_bound]


def _flat(row: BalancedRow) -> dict[str, Cell]:
    return dict(zip((*NETWORK, "K", "g"), _network(row))) | {
        "F_cor2": row.paper.F,
        "best_of_table1": row.existing.scheme,
        "F_best_of_table1": row.existing.F,
        "F_balanced": row.balanced.F,
        "gain": row.gain,
        "least_F": row.least_F,
        "meets_bound": row.meets_bound,
    }


def _record(row: BalancedRow) -> dict[str, object]:
    results = {"cor2": row.paper, "table1": row.existing, "balanced3": row.balanced}
    return {**_flat(row), "results": {name: records.record(x) for name, x in results.items()}}


def table(rows: Sequence[BalancedRow]) -> Document:
    headings: list[Cell] = [
        *symbols((*NETWORK, "K", "g")),
        Under("Cor. 2", _F),
        Under("Table I", "best"),
        Under("Table I", _F),
        Under("balanced", _F),
        Under("balanced", "gain"),
        Under("balanced", "is least"),
    ]
    body: list[Block] = [
        Title("Balanced arrays on the networks of Table II"),
        Table(headings, map(_cells, rows), keys=len(NETWORK)),
        Notes(_NOTES),
    ]
    flat = list(map(_flat, rows))
    sheet = Table(list(flat[0]), (list(cells.values()) for cells in flat))
    return Document(body, map(_record, rows), sheet)
