"""How long the solver takes to prove the highest g on the paper's placement."""

import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import MAMISO, Score, fastest, process


def _all_proved(what: str, words: str, points: int, at_most: int) -> Score:
    [sympy] = fastest(lambda: process(sys.executable, "-c", "import sympy"))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "found.json")
        seconds = process(MAMISO, "optimum", *words.split(), "--format", "json", to=path).seconds
        proved = [each["proved"] for each in json.loads(path.read_text("utf-8"))]
    assert proved == [True] * points, f"{sum(proved)} of {points} points were proved."
    return Score(f"optimum, {what} / import sympy, time", seconds / sympy, at_most=at_most)


def proofs() -> Iterator[Score]:
    yield _all_proved("Figure 3's 7 points", "Lambda=9 r=2 t=1..7 L=2", 7, 100)
    small = "Lambda=4..7 r=2..Lambda-1 t=1..Lambda-r L=1..C(Lambda-t,r)"
    yield _all_proved("162 small networks", small, 162, 60)
