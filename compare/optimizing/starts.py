"""One symbol's users in each built-in scheme on the paper's placement, for the solver to beat."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, islice
from typing import cast

from ...base.errors import NotApplicable
from ...constructions.builders import paired
from ...constructions.sharing import Nodes
from ...formulas import registry
from ...formulas.evaluation import evaluate_point
from ...formulas.frames import ON_A_NETWORK
from ...formulas.language.expressions import Scope
from ...formulas.result import Result


def results(point: Scope) -> list[Result]:
    """Those of the built-in schemes on a network, with the highest g and lowest F first."""
    found = []
    for scheme in registry.BUILT_IN:
        with suppress(NotApplicable):
            found += [evaluate_point(scheme, point)] if scheme.frame is ON_A_NETWORK else []
    return sorted(found, key=lambda result: (-result.g, result.F))


def _selected(
    inside: range, outside: range, r: int, b: int, counts: Sequence[int]
) -> Iterator[Nodes]:
    """A selection of the knapsack. An item of class i is i nodes outside, with any r − i inside."""
    for i, count in enumerate(counts, b):
        for item in islice(combinations(outside, i), count):
            yield from (tuple(sorted((*item, *rest))) for rest in combinations(inside, r - i))


def symbol_of(result: Result) -> list[Nodes] | None:
    """None for a scheme whose g is never above those of the schemes that are listed here."""
    given = result.parameters
    Lambda, r, t, L = (given[name] for name in ON_A_NETWORK.names)
    if result.scheme == "paired":
        return [(x, y) for x, y, _ in next(paired.symbols(t))]
    if result.scheme == "thm5":
        return list(combinations(range(given["Lambda_prime"]), r))
    if result.scheme not in ("thm1", "thm4"):
        return None
    b = given["b"]
    inside, outside = range(t + r - b), range(t + r - b, Lambda)
    if result.scheme == "thm1":
        return list(_selected(inside, outside, r, b, cast(Sequence[int], given["counts"])))
    return [*_selected(inside, outside, r, b, [L]), *_selected(outside, inside, r, b, [L])]
