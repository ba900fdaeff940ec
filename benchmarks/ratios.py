"""The paper's claim on YWCC, at 20 pairs of r and t in one command."""

import sys
from collections.abc import Iterator

from measure import MAMISO, Score, fastest, process

CLAIM = "~ t/factorial(r-1)*Lambda^(r-1)*log2(Lambda)"
WORDS = ("ywcc.F", "cor2.F", "--grow", "Lambda", "r=2..5", "t=1..5", "m=1", "L=threshold", "--log")


def grid() -> Iterator[Score]:
    ours, sympy = fastest(
        lambda: process(MAMISO, "ratio", *WORDS, "--claim", CLAIM),
        lambda: process(sys.executable, "-c", "import sympy"),
    )
    yield Score("ratio, the paper's claim at 20 pairs / import sympy", ours / sympy, at_most=10)
