"""The view of the balanced arrays on Table II's networks."""

from collections.abc import Sequence

from ...base.notation import Math
from ...compare.paper.balanced import BalancedRow
from ...formulas.parameters import NETWORK
from ..content import Cell, Document, Notes, Table, Title, Under, symbols
from . import records

_F = Math("F", "F")
_NOTES = (
    "All three have the same M/N and the same g, which is the bound KM/N + L. t counts cache "
    "nodes. The gain is Corollary 2's F over the balanced F.",
    "An array of π copies of the user-retrieve array has g/gcd(g, N) dividing π, where "
    "N = C(Λ, r)·C(Λ − r, t). The last column says whether the balanced array has that least π.",
    "The balanced arrays are derived here. They are not in the paper, and not peer-reviewed.",
)


def _cells(row: BalancedRow) -> list[Cell]:
    shown = row.columns | {"best_of_table1": row.results["table1"].scheme.upper()}
    return [value for name, value in shown.items() if name != "least_F"]


def _record(row: BalancedRow) -> dict[str, object]:
    return {**row.columns, "results": {name: records.record(x) for name, x in row.results.items()}}


def table(rows: Sequence[BalancedRow]) -> Document:
    headings: list[Cell] = [*symbols((*NETWORK, "K", "g")), Under("Cor. 2", _F)]
    headings += [Under("Table I", own) for own in ("best", _F)]
    headings += [Under("balanced", own) for own in (_F, "gain", "is least")]
    title = Title("Balanced arrays on the networks of Table II")
    shown = Table(headings, map(_cells, rows), keys=len(NETWORK))
    sheet = Table(list(rows[0].columns), (list(row.columns.values()) for row in rows))
    return Document([title, shown, Notes(_NOTES)], map(_record, rows), sheet)
