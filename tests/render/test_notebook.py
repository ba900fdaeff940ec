"""What a notebook shows."""

import ast
import json

from mamiso.compare import compare
from mamiso.formulas import evaluate, load_scheme


def displayed(source, names):
    """Run a cell, and show its last value in the first way that Jupyter would."""
    *statements, last = ast.parse(source).body
    exec(compile(ast.Module(statements, []), "cell", "exec"), names)
    value = eval(compile(ast.Expression(last.value), "cell", "eval"), names)
    for method in ("_repr_markdown_", "_repr_latex_", "_repr_png_", "__repr__"):
        if hasattr(value, method):
            return getattr(value, method)()


def test_the_example_notebook(root):
    cells = json.loads((root / "examples/notebook.ipynb").read_text("utf-8"))["cells"]
    names = {}
    lookup, formula, table, plot, rows, designs, front, ratio = (
        displayed("".join(cell["source"]), names) for cell in cells if cell["cell_type"] == "code"
    )
    assert "| F (subpacketization) | 31248" in " ".join(lookup.split())
    assert r"\binom{\Lambda}{t}" in formula or r"\binom{\Lambda }{t}" in formula
    assert "| F | 2772 | \\*816 | \\*36 |" in " ".join(table.split()).replace("\\*2772", "2772")
    assert rows.startswith("[(1, 'thm1', 4, 36)")
    assert "ywcc K=36 t=18 L=3 m=3" in designs and "holds" in ratio
    assert plot.startswith(b"\x89PNG") and front.startswith(b"\x89PNG")


def test_a_long_sweep_shows_its_beginning():
    text = compare("mn", K="2..1000", t="1..1000", L=1)._repr_markdown_()
    assert "first 30 of 999,000 points" in text and len(text) < 10_000


def test_a_long_value_is_rounded():
    assert "2.2×10^6018" in evaluate("mn", K=20000, t=10000)._repr_markdown_()


def test_a_scheme_that_is_not_registered(root):
    mine = load_scheme(root / "examples/mine.toml")
    assert "210" in evaluate(mine, K=15, t=9, L=5)._repr_markdown_()
    assert "210" in compare([mine], K=15, t=9, L=5)._repr_markdown_()
