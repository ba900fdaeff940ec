"""The documentation's examples, and the rules of the layout."""

import doctest
import importlib
import re
import shlex
from pathlib import Path

import pytest

from mamiso import cli
from mamiso.formulas import load_scheme, registry

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PACKAGES = ("base", "formulas", "constructions", "compare", "render")
EXAMPLE = re.compile(r"^ *>>> ", re.M)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pipeline(mamiso, line):
    text = ""
    for command in line.replace("\\\n", " ").split(" | "):
        program, *words = shlex.split(command)
        assert program == "mamiso"
        outcome = mamiso(words, text)
        text = outcome.out
    return outcome


@pytest.mark.parametrize(
    "block",
    [block for page in PAGES for block in blocks(page, "console")],
    ids=lambda block: block[9:40],
)
def test_console_examples(mamiso, block):
    """A line of just … stands for lines that the page leaves out."""
    for command, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
        outcome = pipeline(mamiso, command)
        pattern = "".join(
            "(?:.*\n)*" if x == "…" else re.escape(x) + "\n" for x in shown.splitlines()
        )
        assert re.fullmatch(pattern, outcome.out + outcome.err), outcome.out + outcome.err


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "pycon")], ids=lambda p: p.name
)
def test_python_examples(mamiso, page):
    test = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted and not failed


def test_toml_examples(tmp_path):
    from mamiso.compare import audit

    for text in blocks(ROOT / "docs/scheme-files.md", "toml"):
        (tmp_path / "s.toml").write_text(text)
        assert audit(load_scheme(tmp_path / "s.toml")).passed


def test_the_family_in_the_manual_is_the_example_file():
    assert (ROOT / "examples/yan.toml").read_text() in blocks(ROOT / "docs/scheme-files.md", "toml")


def test_docstring_examples(mamiso):
    paths = [
        p
        for name in PACKAGES
        for p in (ROOT / name).rglob("*.py")
        if EXAMPLE.search(p.read_text("utf-8"))
    ]
    for path in (*paths, ROOT / "__init__.py", ROOT / "cli.py"):
        parts = ["mamiso", *path.relative_to(ROOT).with_suffix("").parts]
        name = ".".join(parts).removesuffix(".__init__")
        with registry.for_one_command():
            failed, attempted = doctest.testmod(importlib.import_module(name))
        assert attempted and not failed


@pytest.mark.parametrize("name", cli.cli.commands)
def test_examples_in_help(mamiso, name):
    examples = re.findall(r"^ +(mamiso (?:.*\\\n)*.*)", mamiso(f"{name} --help").out, re.M)
    assert examples
    for example in examples:
        assert pipeline(mamiso, example).status == 0, example


def test_help_lists_each_command_once_under_a_task(mamiso):
    tasks = mamiso("--help").out.partition("Look up a scheme:")[2]
    assert sorted(re.findall(r"^  (\w+) ", tasks, re.M)) == sorted(cli.cli.commands)


def test_links_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)", page.read_text("utf-8")):
            path = page.parent / target if target else page
            assert path.exists(), (page, target)
            if anchor:
                headings = re.findall(r"^#+ (.*)", path.read_text("utf-8").lower(), re.M)
                assert anchor in [re.sub(r"[^\w -]", "", x).replace(" ", "-") for x in headings]
