"""How many natural claims the prover settles, and how fast. Run alone, this lists each claim."""

import json
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Iterator
from pathlib import Path

from measure import MAMISO, Score, fastest, process

HERE = Path(__file__).parent
SECTION_3B = "from mamiso.compare.paper.section_3b import statements; statements()"


def _settled() -> Iterator[tuple[str, str, float]]:
    """Each claim, with its verdict and the seconds that its whole command takes."""
    listed = tomllib.loads((HERE / "claims.toml").read_text("utf-8"))
    with tempfile.TemporaryDirectory() as folder:
        files = [HERE.parent / f"examples/{name}.toml" for name in ("yan", "mine", "wrap-around")]
        for number, text in enumerate(listed["families"]):
            files.append(Path(folder, f"{number}.toml"))
            files[-1].write_text(text, "utf-8")
        flags = ["--prove", "--json", *(f"--with={path}" for path in files)]
        for words in listed["claims"]:
            start = time.perf_counter()
            ran = subprocess.run(
                [MAMISO, "claim", *shlex.split(words), *flags], capture_output=True
            )
            verdict = json.loads(ran.stdout)["verdict"] if ran.returncode < 2 else "refused"
            yield words, verdict, time.perf_counter() - start


def claims() -> Iterator[Score]:
    outcomes = list(_settled())
    sympy, section = fastest(
        lambda: process(sys.executable, "-c", "import sympy"),
        lambda: process(sys.executable, "-c", SECTION_3B),
        rounds=3,
    )
    share = sum(verdict in ("holds", "fails") for _, verdict, _ in outcomes) / len(outcomes)
    median = statistics.median(seconds for _, verdict, seconds in outcomes if verdict == "holds")
    yield Score(f"claim --prove, % of {len(outcomes)} claims settled", 100 * share, at_least=80)
    yield Score("claim --prove, the median proof / import sympy", median / sympy, at_most=5)
    yield Score("claim --prove, all of Section III-B / import sympy", section / sympy, at_most=100)


if __name__ == "__main__":
    for words, verdict, seconds in _settled():
        print(f"{verdict:9} {seconds:5.1f} s  {words}")
