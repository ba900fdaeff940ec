"""What mypy accepts and rejects in a user's program. Each line marked `# no` must be rejected."""

import os
import re
import subprocess
import sys

import pytest

PROGRAM = """
import math
from fractions import Fraction

from mamiso import Algebra, Scheme, Value, Values, evaluate, ratio, search
from mamiso import evalute  # no
from mamiso.compare import compare
from mamiso.compare import serach  # no

print(ratio("mn.F", grow="K", t=2, claim="K^2").limit, search(K=6, L="..2").results[0].F + 1)
for point in compare(K=6, t=range(1, 3), L=1):
    print([row.result.F * 2 for row in point.rows if row.result], point.parameters["t"] + 1)
search(K=6).result  # no

x = evaluate("mn", K=4, t=2)
print(x.F + 1, 2 * x.F - x.Z, x.S / x.F, x.F // 2, x.F % 2, x.F**2, x.g * 0.5, -x.F, abs(x.gap))
print(x.F > 1e9, max(x.F, x.S), math.log2(x.F), int(x.F), x.F * Fraction(1, 2), x.F * x.g)
print(x.parameters["t"] + 1, sum([x.F, x.Z]), sorted([x], key=lambda each: each.F))
x.F.nonsense()  # no
x.g.nonsense()  # no
x.parameters["t"].nonsense()  # no
print(x.F + "1")  # no


def good(A: Algebra, *, K: Value, t: Value, L: Value) -> Values:
    copies = A.cases(("even", A.divides(2, K), lambda: 2 * L), ("odd", t < K, lambda: 1))
    rows = copies * A.binomial(K, t) + A.sum(lambda i: A.div(i * i, 2), 1, t - 1)
    return t + 1, rows, rows - 1, A.min(K, t, L)


def bad(A: Algebra, *, K: Value, t: Value, L: Value) -> Values:
    A.binomial("n", t)  # no
    A.binomial(K, [t])  # no
    A.binomial(K, t).nonsense  # no
    A.binomal(K, t)  # no
    return t + 1, A.binomial(K, t)  # no


def pair(A: Algebra, *, K: Value, t: Value, L: Value) -> tuple[Value, Value]:
    return K, t


Scheme(name="good", parameters=["K", "t", "L"], formula=good)
Scheme(name="pair", parameters=["K", "t", "L"], formula=pair)  # no
"""


def test_types_bite(tmp_path, root):
    pytest.importorskip("mypy")
    (tmp_path / "mamiso").symlink_to(root)
    (tmp_path / "program.py").write_text(PROGRAM)
    # The heavy libraries take mypy a minute to read, and no checked line depends on them.
    skipped = [
        "gmpy2",
        "matplotlib",
        "mpmath",
        "numpy",
        "scipy",
        "sympy",
        "rich",
        "click",
        "PIL",
        "pandas",
    ]
    (tmp_path / "mypy.ini").write_text(
        "[mypy]\nstrict = True\nfollow_imports = silent\n"
        f"[mypy-{','.join(f'{name}.*' for name in skipped)}]\n"
        "follow_imports = skip\nfollow_imports_for_stubs = True\n"
    )
    ran = subprocess.run(
        [sys.executable, "-m", "mypy", "program.py"],
        cwd=tmp_path,
        env={name: value for name, value in os.environ.items() if name != "PYTHONPATH"},
        capture_output=True,
        text=True,
    )
    rejected = {int(line) for line in re.findall(r"^program\.py:(\d+): error", ran.stdout, re.M)}
    marked = {n for n, line in enumerate(PROGRAM.split("\n"), 1) if line.endswith("# no")}
    assert rejected == marked, ran.stdout + ran.stderr
