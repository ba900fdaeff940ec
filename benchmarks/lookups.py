"""Lookups as whole processes, sweeps through `evaluate`, and a streamed CSV."""

import sys
import tempfile
from collections.abc import Iterator
from math import comb, gcd, lcm
from pathlib import Path

from measure import MAMISO, Score, fastest, process


def startup() -> Iterator[Score]:
    words = [MAMISO, "eval", "cor2", "Lambda=9", "r=2", "t=3", "L=10"]
    sympy, table, json = fastest(
        lambda: process(sys.executable, "-c", "import sympy"),
        lambda: process(*words),
        lambda: process(*words, "--format", "json"),
        rounds=40,
    )
    yield Score("eval / import sympy, time", table / sympy, at_most=0.4)
    yield Score("eval as JSON / import sympy, time", json / sympy, at_most=0.25)


def bare(Lambda: int, r: int, t: int, L: int) -> tuple[int, ...]:
    """Corollary 2, as one would write it for a single use."""
    n = Lambda - t - r
    p, K, rows = comb(n, r), comb(Lambda, r), comb(Lambda, t)
    q = min(L - comb(Lambda - t, r) + p, p)
    if n < r or q < 0:
        raise ValueError("Corollary 2 does not apply")
    ell = p // gcd(p, q)
    mu = lcm(*(comb(t + i, t) for i in range(r + (q > 0))))
    pi = ell * sum(comb(r, i) * comb(n, i) * mu // comb(t + i, t) for i in range(r))
    pi += ell * q * mu // comb(t + r, t)
    return (
        K - p + q,
        K,
        pi * rows,
        pi * (rows - comb(Lambda - r, t)),
        ell * mu * comb(Lambda, t + r),
    )


def sweep() -> Iterator[Score]:
    from sympy.core.cache import clear_cache

    from mamiso.formulas import evaluate, symbolic

    points = [
        {"Lambda": n, "r": r, "t": t, "L": comb(n - t, r) - comb(n - t - r, r) + more}
        for n in range(6, 41)
        for r in range(2, 6)
        for t in range(1, n - 2 * r + 1)
        for more in (0, 1)
    ]
    few, form = points[::100], symbolic("cor2")

    def by_sympy() -> list[tuple[int, ...]]:
        clear_cache()
        return [tuple(getattr(form, name).subs(point) for name in "gKFZS") for point in few]

    results = [evaluate("cor2", **point) for point in points]
    values = [(x.g, x.K, x.F, x.Z, x.S) for x in results]
    if values != [bare(**point) for point in points] or values[::100] != by_sympy():
        raise SystemExit("The three ways disagree.")
    # In slices of a few milliseconds, or a busy spell would hit the longer job more often.
    ours = script = 0.0
    for part in (points[start : start + 250] for start in range(0, len(points), 250)):
        through_us, by_script = fastest(
            lambda part=part: [evaluate("cor2", **point) for point in part],
            lambda part=part: [bare(**point) for point in part],
            rounds=30,
        )
        ours, script = ours + through_us, script + by_script
    [symbols] = fastest(by_sympy, rounds=2)
    yield Score(
        "sweep: sympy subs / evaluate, time", symbols / len(few) / (ours / len(points)), 100
    )
    yield Score("sweep: evaluate / bare math.comb, time", ours / script, at_most=5)


def streaming() -> Iterator[Score]:
    small, large = (
        process(MAMISO, "compare", "K=200..299", "t=1..50", f"L=1..{L}", "--format", "csv")
        for L in (2, 20)
    )
    yield Score("compare CSV: 10^5 / 10^4 points, time", large.seconds / small.seconds, at_most=13)
    yield Score(
        "compare CSV: 10^5 / 10^4 points, memory", large.mebibytes / small.mebibytes, at_most=1.1
    )


def commands() -> Iterator[Score]:
    """The commands for which a wait is promised, against the same yardstick."""
    [sympy] = fastest(lambda: process(sys.executable, "-c", "import sympy"))
    for words in (
        "compare Lambda=200 r=10 t=5 L=1000",
        "search K=..100 L=..16",
        "ratio ywcc.F cor2.F --grow Lambda r=3 t=2 m=1 L=threshold --log",
    ):
        [seconds] = fastest(lambda words=words: process(MAMISO, *words.split()), rounds=3)
        yield Score(f"{' '.join(words.split()[:3])} … / import sympy, time", seconds / sympy)


def _complete_search(words: str, at_most: int) -> Score:
    with tempfile.TemporaryDirectory() as folder:
        answer = Path(folder, "answer.txt")
        sympy, seconds = fastest(
            lambda: process(sys.executable, "-c", "import sympy"),
            lambda: process(MAMISO, *words.split(), to=answer),
            rounds=3,
        )
        if "incomplete" in answer.read_text("utf-8"):
            raise SystemExit("The search is not complete.")
    return Score(f"{words} / import sympy, time", seconds / sympy, at_most=at_most)


def wide_search() -> Iterator[Score]:
    """Thousands of networks, with vast baselines; then every scheme in every number of groups."""
    yield _complete_search("search Lambda=..30 L=..8 F=..10^6", 25)
    yield _complete_search("search K=..200 L=..8 M/N=..1/2 F=..10^4 --schemes all", 20)


def best() -> Iterator[Score]:
    yield _complete_search("best K=100 M/N=0.2 L=8 F=..2000", 10)
    yield _complete_search("best K=500 M/N=0.2 L=16 F=..10^5", 60)
