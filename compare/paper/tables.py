"""Table II, computed, with its differences from print."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from ...base.notation import decimal, full
from ...formulas.evaluation import evaluate, explain
from ...formulas.inputs.parameters import NETWORK
from ...formulas.registry import find
from ...formulas.result import Result
from . import printed

if TYPE_CHECKING:
    pass

NETWORKS = ((6, 2, 2, 5), (7, 2, 2, 7), (7, 2, 3, 5), (8, 3, 2, 19), (9, 2, 3, 10), (13, 2, 5, 16))
"""Table II's (Λ, r, t, L). The paper leaves t out."""
_PAIRS = {"ywcc": (0, 1, 2, 3), "npr": (0, 3, 4, 5)}


class Table2Row(NamedTuple):
    result: Result
    title: str
    choice: dict[str, int]
    """What the paper's Parameters column holds."""
    differences: dict[str, str]
    """For each column that differs from print, what is printed."""


def cut_not_rounded(result: Result, text: str) -> bool:
    return text == decimal(result.memory_ratio, cut=True)


def _row(name: str, network: tuple[int, ...], paper: printed.Table2Row) -> Table2Row:
    result = evaluate(name, **dict(zip(NETWORK, network)))
    known = result.parameters | explain(result).parts
    choice = {k: known[k] for k in {"ywcc": ["m"], "npr": ["beta"]}.get(name, ["Lambda", "r"])}
    cells = {
        "K": (full(result.K), paper.K),
        "parameters": (full(tuple(choice.values())), paper.choice),
        "F": (full(result.F), paper.F),
        "g": (full(result.g), paper.g),
    }
    differences = {column: theirs for column, (ours, theirs) in cells.items() if ours != theirs}
    if Fraction(decimal(result.memory_ratio)) != Fraction(paper.memory):
        differences["M/N"] = paper.memory
    return Table2Row(result, "Cor. 2" if name == "cor2" else find(name).title, choice, differences)


def table_2() -> list[Table2Row]:
    """The paper's 16 rows: each baseline, then Corollary 2 on the same network."""
    order = [
        (s, NETWORKS[n]) for name, pairs in _PAIRS.items() for n in pairs for s in (name, "cor2")
    ]
    return [_row(*row, paper) for row, paper in zip(order, printed.TABLE_2, strict=True)]
