"""The rules of the layout."""

import ast
import importlib.util
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
# No builder can read g, F, Z or S from a formula, or the cross-check would prove nothing.
MAY_IMPORT = {
    "base": set(),
    "formulas": {"base"},
    "constructions": {"base"},
    "compare": {"base", "formulas", "constructions"},
    "render": {"base", "formulas", "constructions", "compare"},
}
UPWARD = {"base/display.py": {"render"}}
"""The one helper through which a result shows itself in a notebook."""


def imported(source, package):
    """The top-level modules of mamiso that some source imports, relatively or absolutely."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            names += [f"{module}.{alias.name}" for alias in node.names]
    parts = [name.split(".") for name in names]
    return {".".join(name[1:2]) for name in parts if name[0] == "mamiso"}


@pytest.mark.parametrize(
    "line",
    [
        "from ...formulas import evaluate",
        "from ... import formulas",
        "import mamiso.formulas.result",
        "from mamiso import formulas",
        "def f():\n    from mamiso.formulas.result import Result",
    ],
)
def test_every_way_to_import_is_seen(line):
    assert imported(line, "mamiso.constructions.builders") == {"formulas"}


@pytest.mark.parametrize("room", MAY_IMPORT)
def test_imports_run_one_way(room):
    paths = [path.relative_to(ROOT) for path in (ROOT / room).rglob("*.py")]
    assert paths
    for path in paths:
        found = imported((ROOT / path).read_text("utf-8"), ".".join(["mamiso", *path.parent.parts]))
        assert found <= {room, *MAY_IMPORT[room], *UPWARD.get(path.as_posix(), ())}, path
