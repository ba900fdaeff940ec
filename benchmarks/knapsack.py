"""Theorem 1's knapsack: against an integer program, and at its hardest."""

import random
import sys
import time
from collections.abc import Iterator
from math import comb

from measure import Score, fastest, process


def against_milp() -> Iterator[Score]:
    from scipy.optimize import Bounds, LinearConstraint, milp

    from mamiso.formulas.algebra.exact import Exact
    from mamiso.formulas.schemes import knapsack

    rng, cases = random.Random(0), []
    for _ in range(100):
        r, t = rng.randint(2, 6), rng.randint(1, 5)
        Lambda = rng.randint(2 * r + t, 24)
        kinds = knapsack.classes(Exact(), Lambda, r, t, rng.randrange(r))
        cases.append((kinds, rng.randint(1, sum(kind.p * kind.z for kind in kinds))))

    def value(kinds: list[knapsack.Items], counts: tuple[float, ...]) -> int:
        return sum(kind.v * round(q) for kind, q in zip(kinds, counts))

    def ours() -> list[int]:
        return [value(kinds, knapsack.optima(Exact(), [kinds], L)[0][1]) for kinds, L in cases]

    def theirs() -> list[int]:
        return [
            value(
                kinds,
                milp(
                    [-kind.v for kind in kinds],
                    constraints=LinearConstraint([[kind.z for kind in kinds]], ub=L),
                    integrality=1,
                    bounds=Bounds(0, [kind.p for kind in kinds]),
                    options={"mip_rel_gap": 0},
                ).x,
            )
            for kinds, L in cases
        ]

    if ours() != theirs():
        raise SystemExit("The optima differ.")
    fast, slow = fastest(ours, theirs)
    yield Score("knapsack: scipy milp / ours, time", slow / fast, at_least=10)


def _slowest(networks: list[tuple[int, int, int]], tries: int) -> tuple[float, int]:
    """The longest wait, and the refusals, with L drawn from every size and from mid-way."""
    from mamiso.formulas import InputError, evaluate

    rng, longest, refused = random.Random(0), 0.0, 0
    for Lambda, r, t in networks:
        total = comb(Lambda - t, r)
        for n in range(tries):
            most = total >> rng.randrange(total.bit_length()) if n % 2 else total
            start = time.perf_counter()
            try:
                evaluate("thm1", Lambda=Lambda, r=r, t=t, L=rng.randint(1, most))
            except InputError:
                refused += 1
            longest = max(longest, time.perf_counter() - start)
    return longest, refused


def hardest() -> Iterator[Score]:
    [sympy] = fastest(lambda: process(sys.executable, "-c", "import sympy"))
    seconds, refused = _slowest([(200, 20, 10)], 200)
    yield Score(
        "knapsack, Λ=200 r=20 t=10: slowest of 200 / import sympy", seconds / sympy, at_most=2
    )
    # Many heavy classes of nearly equal value per weight: t small, and r at its limit.
    edges = [
        (n, r, t) for n, r in ((129, 64), (200, 64), (10_000, 64), (1064, 1000)) for t in (1, 2)
    ]
    seconds, also_refused = _slowest(edges, 25)
    yield Score(
        "knapsack at the limits: slowest of 200 / import sympy", seconds / sympy, at_most=15
    )
    yield Score("knapsack: refused, of those 400", refused + also_refused)
