"""Run the benchmarks (all, or those named) and print one table. A missed target exits 1."""

import compileall
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import arrays
import growth_laws
import knapsack
import lookups
import optima
import proofs
import ratios
from measure import Score
from tabulate import tabulate

ROOT = Path(__file__).parent.parent
PARTS = {
    part.__name__: part
    for part in (
        lookups.startup,
        lookups.commands,
        lookups.wide_search,
        lookups.best,
        ratios.grid,
        proofs.claims,
        growth_laws.laws,
        lookups.sweep,
        lookups.streaming,
        knapsack.against_milp,
        knapsack.hardest,
        optima.proofs,
        arrays.table_2,
        arrays.balanced,
        arrays.scaling,
    )
}


def main() -> int:
    # pip compiles what it installs, as it did sympy; an editable install may have no bytecode.
    for folder in ("base", "formulas", "constructions", "compare", "render"):
        compileall.compile_dir(ROOT / folder, quiet=1)
    compileall.compile_dir(ROOT, maxlevels=0, quiet=1)
    lines: list[Score] = []
    for name in sys.argv[1:] or PARTS:
        print(f"{name} …", file=sys.stderr)
        # A child starts with its parent's peak memory, so each part has a small parent of its own.
        with ProcessPoolExecutor(1) as pool:
            lines += pool.submit(measure, name).result()
    rows = [
        [
            line.what,
            f"{line.figure:.3g}" if line.figure < 1000 else f"{line.figure:.0f}",
            f"≥ {line.at_least}" if line.at_least else f"≤ {line.at_most}" if line.at_most else "",
            "" if line.met else "MISSED",
        ]
        for line in lines
    ]
    print(tabulate(rows, ["measure", "figure", "target", ""], "pipe", disable_numparse=True))
    return not all(line.met for line in lines)


def measure(name: str) -> list[Score]:
    return list(PARTS[name]())


if __name__ == "__main__":
    sys.exit(main())
