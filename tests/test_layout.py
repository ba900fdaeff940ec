"""The rules of the layout."""

import ast
import collections
import graphlib
import importlib.util
import os
import re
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


def source_modules():
    rooms = [path for room in MAY_IMPORT for path in (ROOT / room).rglob("*.py")]
    for path in [*rooms, *ROOT.glob("cli*.py")]:
        parts = ["mamiso", *path.relative_to(ROOT).with_suffix("").parts]
        yield ".".join(parts).removesuffix(".__init__"), ".".join(parts[:-1]), path


def cycle_in(sources):
    """Some files and subfolders of one folder that import one another, or None.

    An import inside a function, or only for types, counts too.
    """
    graph = collections.defaultdict(set)
    for name, (package, source) in sources.items():
        importer = [*name.split("."), "__init__"]
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.ImportFrom):
                home = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
                for member in (f"{home}.{alias.name}" for alias in node.names):
                    target = [*(member if member in sources else home).split("."), "__init__"]
                    fork = len(os.path.commonprefix([importer, target])) + 1
                    graph[".".join(importer[:fork])].add(".".join(target[:fork]))
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return None


def test_a_cycle_is_seen():
    hidden = "def f():\n    from . import a"
    assert cycle_in({"p.a": ("p", "from .b import f"), "p.b": ("p", hidden)})
    through_a_folder = {
        "p.a": ("p", "from .q.low import f"),
        "p.q.high": ("p.q", "from ..a import g"),
    }
    assert cycle_in(through_a_folder)


def test_within_each_folder_imports_run_one_way():
    sources = {name: (home, path.read_text("utf-8")) for name, home, path in source_modules()}
    assert cycle_in(sources) is None


def test_a_class_name_has_one_meaning():
    homes = collections.defaultdict(list)
    for name, _, path in source_modules():
        for found in re.finditer(r"^class (\w+)|^(\w+): TypeAlias", path.read_text("utf-8"), re.M):
            homes[found[1] or found[2]].append(name)
    assert {name: modules for name, modules in homes.items() if len(modules) > 1} == {}
