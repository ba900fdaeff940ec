"""Table II, computed, with its differences from print."""

from fractions import Fraction
from typing import NamedTuple

from ...base.notation import decimal, full
from ...formulas.algebra.interface import as_integer
from ...formulas.evaluation import explain
from ...formulas.parameters import NETWORK
from ...formulas.result import Result
from ..tables.comparison import side_by_side
from . import printed

NETWORKS = ((6, 2, 2, 5), (7, 2, 2, 7), (7, 2, 3, 5), (8, 3, 2, 19), (9, 2, 3, 10), (13, 2, 5, 16))
"""Table II's (Λ, r, t, L). The paper leaves t out."""
_PAIRS = {"ywcc": (0, 1, 2, 3), "npr": (0, 3, 4, 5)}
"""The networks on which each baseline meets Corollary 2."""
_SHOWN = {"ywcc": ("YWCC", ["m"]), "npr": ("NPR", ["beta"]), "thm3": ("Cor. 2", ["Lambda", "r"])}
"""Each scheme's name in the table, and what its Parameters column holds."""


class Table2Row(NamedTuple):
    result: Result
    title: str
    choice: dict[str, int]
    """What the paper's Parameters column holds."""
    differences: dict[str, str]
    """For each column that differs from print, what is printed."""


def cut_not_rounded(result: Result, text: str) -> bool:
    return text == decimal(result.memory_ratio, cut=True)


def _row(result: Result, paper: printed.PrintedRow) -> Table2Row:
    title, names = _SHOWN[result.scheme]
    parts = {name: x for name, x in explain(result).parts.items() if not isinstance(x, str)}
    known = result.parameters | parts
    choice = {name: as_integer(known[name], "Table II") for name in names}
    cells = {
        "K": (full(result.K), paper.K),
        "parameters": (full(tuple(choice.values())), paper.choice),
        "F": (full(result.F), paper.F),
        "g": (full(result.g), paper.g),
    }
    differences = {column: theirs for column, (ours, theirs) in cells.items() if ours != theirs}
    if Fraction(decimal(result.memory_ratio)) != Fraction(paper.memory):
        differences["M/N"] = paper.memory
    return Table2Row(result, title, choice, differences)


def table_2() -> list[Table2Row]:
    """The paper's 16 rows: each baseline, then Corollary 2 on the same network."""
    results: list[Result] = []
    for baseline, numbers in _PAIRS.items():
        for number in numbers:
            [point] = side_by_side([baseline, "cor2"], dict(zip(NETWORK, NETWORKS[number])))
            results += [row.result for row in point.rows if row.result]
    return [_row(*pair) for pair in zip(results, printed.TABLE_2, strict=True)]
