"""Building, checking and reading arrays."""

import io
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import combinations
from math import comb, gcd, lcm
from pathlib import Path

from measure import MAMISO, Score, fastest, process

# Table II's networks, with the largest last.
NETWORKS = ((6, 2, 2, 5), (7, 2, 2, 7), (7, 2, 3, 5), (8, 3, 2, 19), (9, 2, 3, 10), (13, 2, 5, 16))


_LATEX = r"\begin{array}{cc} * & 1 \\ 1 & * \end{array}"
# Each is the text before a run, what the run repeats, and the text after it.
STRETCHED = (
    (r"\newcommand\a", " ", r"\b" + _LATEX),
    (r"\def\a", "\t", r"\b" + _LATEX),
    (r"\matrix", "\n", _LATEX),
    ("", r"\begin{a}\begin{b}\end{a}", _LATEX),
    (r"\begin{array}{cc} * & 1", r"\\[", r"\end{array}"),
    (r"\begin{array}{cc} * & 1 \\", r"\multicolumn{9999}{c}{} &", r"\end{array}"),
    ("{'*'}    {[1]}\n{[1]}    {[", "\t", "1}"),
    ("[['*', 1], [1, '*']] //", "\t", "?"),
    ("[['*', 1], [1, '*']]\n", "array", "?"),
    (">>> P\n* 1\n1 *\n", ">>> K = 2\n", ""),
    *(("* 1\n1 ", sign, " *") for sign in "7'\"[({"),
)


def _words(Lambda: int, r: int, t: int, L: int, scheme: str = "cor2") -> list[str]:
    return [scheme, f"Lambda={Lambda}", f"r={r}", f"t={t}", f"L={L}"]


def _cells(Lambda: int, r: int, t: int, L: int) -> int:
    from mamiso.formulas import evaluate

    result = evaluate("cor2", Lambda=Lambda, r=r, t=t, L=L)
    return int(result.F * result.K)


def _edges(Lambda: int, r: int, t: int, L: int) -> int:
    from mamiso.constructions.builders import balancing, selections

    return balancing.edges(Lambda, r, t, t + r, selections.greedy_counts(Lambda, r, t, L, b=0))


def plain_loops(Lambda: int, r: int, t: int, L: int) -> None:
    """Build Corollary 2's array and check C1, C3 and C4, with lists, sets and loops."""
    nodes, p = range(Lambda), comb(Lambda - t - r, r)
    q = L - comb(Lambda - t, r) + p
    ell, mu = p // gcd(p, q), lcm(*(comb(t + i, t) for i in range(r + (q > 0))))
    users, filled, symbol = list(combinations(nodes, r)), defaultdict(list), 0
    for A in combinations(nodes, t + r):
        outside = list(combinations([x for x in nodes if x not in A], r))
        for h in range(ell):
            for D in [D for D in users if D not in outside] + [
                outside[(h * q + j) % p] for j in range(q)
            ]:
                nulls = list(combinations([x for x in A if x not in D], t))
                for s in range(mu):
                    filled[nulls[s * len(nulls) // mu], D].append(symbol + s + 1)
            symbol += mu
    copies = len(next(iter(filled.values())))
    Q = [
        [filled[T, D][copy] if (T, D) in filled else 0 for D in users]
        for copy in range(copies)
        for T in combinations(nodes, t)
    ]
    places = defaultdict(list)
    for f, row in enumerate(Q):
        for k, s in enumerate(row):
            if s:
                places[s].append((f, k))
    valid = len({sum(not row[k] for row in Q) for k in range(len(users))}) == 1
    for cells in places.values():
        columns = {k for _, k in cells}
        valid &= len(columns) == len(cells)
        valid &= all(sum(Q[f][k] > 0 for k in columns) <= L for f in {f for f, _ in cells})
    if not valid:
        raise SystemExit("The plain array is not valid.")


def table_2() -> Iterator[Score]:
    *_, largest = [process(MAMISO, "crosscheck", *_words(*network)) for network in NETWORKS]
    yield Score("crosscheck, 66 million cells: GiB", largest.mebibytes / 1024, at_most=2)
    network = (11, 2, 5, 12)  # the same r and t, so that a cell takes similar work
    [loops] = fastest(lambda: plain_loops(*network), rounds=1)
    per_cell = (loops / _cells(*network)) / (largest.seconds / _cells(*NETWORKS[-1]))
    yield Score("plain loops / that crosscheck, time for a cell", per_cell, at_least=10)


def scaling() -> Iterator[Score]:
    """Two arrays about ten times apart in size. A figure of 1 means the same cost for a cell."""
    networks = (11, 2, 5, 12), NETWORKS[-1]
    growth = _cells(*networks[1]) / _cells(*networks[0])
    with tempfile.TemporaryDirectory() as folder:
        file, runs = Path(folder, "Q.csv"), defaultdict(list)
        for words in (_words(*network) for network in networks):
            runs["crosscheck"].append(process(MAMISO, "crosscheck", *words))
            runs["construct"].append(
                process(MAMISO, "construct", *words, "--format", "csv", to=file)
            )
            runs["verify"].append(process(MAMISO, "verify", str(file)))
    for name, (small, large) in runs.items():
        what = f"{name} at {growth:.0f} times the cells:"
        yield Score(f"{what} time for a cell", large.seconds / small.seconds / growth, at_most=1.5)
        yield Score(
            f"{what} memory for a cell", large.mebibytes / small.mebibytes / growth, at_most=1.5
        )
    yield _stretched_files()


def _stretched_files() -> Score:
    """The file whose time grows most, when the run in its middle is made eight times as long."""
    from mamiso.base.errors import InputError
    from mamiso.constructions import read_array

    def read(text: str) -> None:
        with suppress(InputError):
            read_array(io.StringIO(text))

    growths = []
    for before, run, after in STRETCHED:
        texts = (before + run * (size // len(run)) + after for size in (50_000, 400_000))
        short, long = fastest(*(partial(read, text) for text in texts), rounds=3)
        growths.append(long / short / 8)
    return Score("stretched files at 8 times the size: time for a byte", max(growths), at_most=2)


def balanced() -> Iterator[Score]:
    """Table II's largest network by a maximum flow, then a flow about six times as large."""
    networks = NETWORKS[-1], (15, 2, 6, 22)
    small, large = (
        process(MAMISO, "crosscheck", *_words(*network, scheme="balanced3")) for network in networks
    )
    [sympy] = fastest(lambda: process(sys.executable, "-c", "import sympy"))
    what = "crosscheck balanced3, 2.2 million cells"
    yield Score(f"{what} / import sympy, time", small.seconds / sympy, at_most=20)
    yield Score(f"{what}: GiB", small.mebibytes / 1024, at_most=1)
    growth = _edges(*networks[1]) / _edges(*networks[0])
    what = f"balanced3 at {growth:.0f} times the edges:"
    yield Score(f"{what} time for an edge", large.seconds / small.seconds / growth, at_most=1.5)
    memory = large.mebibytes / small.mebibytes / growth
    yield Score(f"{what} memory for an edge", memory, at_most=1.5)
