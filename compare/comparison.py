"""Schemes side by side at each point of a sweep."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..base.errors import InputError, listed
from ..formulas import registry
from ..formulas.evaluation import evaluate_point, plan, sweep_for
from ..formulas.inputs.expressions import Scope
from ..formulas.inputs.parameters import COMMON, NETWORK, USERS
from ..formulas.inputs.points import Sweep
from ..formulas.result import Result
from ..formulas.scheme import Scheme


class Row(NamedTuple):
    """One scheme at one point: its result, or the reason that it has none."""

    scheme: str
    parameters: Scope
    result: Result | None
    reason: str = ""
    best: bool | None = None
    """Whether no other scheme at this point beats it on g and F."""


class Point(NamedTuple):
    parameters: Scope
    rows: list[Row]


def beats(one: Result, other: Result) -> bool:
    return bool(one.g >= other.g and one.F <= other.F and (one.g > other.g or one.F < other.F))


def row_at(scheme: Scheme, point: Scope) -> Row:
    values = {name: x for name, x in point.items() if name in COMMON or name in scheme.own}
    if scheme.on_network and "K" in values:
        reason = f"{scheme.title} needs a network: give Lambda and r in place of K."
        return Row(scheme.name, values, None, reason)
    try:
        result = evaluate_point(scheme, values)
    except InputError as error:
        return Row(scheme.name, values, None, str(error))
    return Row(scheme.name, result.parameters, result)


class Comparison:
    """Iterates over the points, computing each when it is reached."""

    def __init__(self, schemes: Sequence[Scheme], sweep: Sweep, *, ranked: bool) -> None:
        self.schemes, self.sweep, self.ranked = schemes, sweep, ranked

    def __iter__(self) -> Iterator[Point]:
        for point in self.sweep:
            rows = [row_at(scheme, point) for scheme in self.schemes]
            if self.ranked:
                results = [row.result for row in rows if row.result]
                rows = [
                    Row(
                        *row[:4],
                        bool(row.result and not any(beats(x, row.result) for x in results)),
                    )
                    for row in rows
                ]
            yield Point(point, rows)


def compare(schemes: Sequence[str | Scheme] = (), /, **parameters: Any) -> Comparison:
    """Every scheme, or those named, on the same K, M/N and L. Ranges and lists sweep.

    >>> [point] = compare(Lambda=9, r=2, t=3, L=10)
    >>> [row.scheme for row in point.rows if row.best]
    ['thm5', 'ywcc']
    """
    chosen = list(dict.fromkeys(map(registry.find, schemes))) or registry.schemes()
    own = dict.fromkeys(name for scheme in chosen for name in scheme.own)
    sweep = Sweep(parameters, [*COMMON, *own])
    needed = USERS if "K" in sweep.names else NETWORK
    if missing := [name for name in needed if name not in sweep.names]:
        raise InputError(
            f"A comparison needs a value for {listed(missing)}. "
            "Give Lambda, r, t and L, or K, t and L."
        )
    first = next(iter(sweep))
    if zero := [name for name in needed if not first[name] and name not in sweep.swept]:
        raise InputError(f"{zero[0]} must be at least 1.")
    return Comparison(chosen, sweep, ranked=True)


def lookup(name: str, parameters: dict[str, Any]) -> Result | Comparison:
    """One scheme at one point, or over a sweep."""
    scheme = registry.find(name)
    sweep = sweep_for(scheme, parameters)
    plan(scheme, tuple(next(iter(sweep))))
    return (
        Comparison([scheme], sweep, ranked=False)
        if sweep.swept
        else evaluate_point(scheme, sweep.only())
    )
