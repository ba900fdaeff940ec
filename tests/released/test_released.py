"""What each release promised. It has a folder here, whose answers it wrote with `recording.py`.

Never write these again with later code. A later release may add keys, and columns at the end.
"""

import csv
import io
import json
import pickle
import sys
from pathlib import Path

import pytest
from recording import commands, definitions, described, run_program, shown

from mamiso.compare import construct
from mamiso.constructions import check, read_array
from mamiso.formulas import evaluate, load_scheme

HERE = Path(__file__).parent
RELEASES = sorted(path.parent for path in HERE.glob("*/commands.txt"))
COMMANDS = {f"{x.name}/{name}": words for x in RELEASES for name, words in commands(x).items()}
PICKLES = sorted(HERE.glob("*/pickles/*.pickle"))
FAILING = ("-fails", "-invalid")  # A command whose name ends so exits with status 1.
# Sentences and typesetting may be put better: they keep their place and their type.
PROSE = {"notes", "reason", "message", "violations", "detail", "description", "correction"}
PROSE |= {"witness", "right", "differs_from_print", "latex", "ratio_latex", "leading_latex"}
PROSE |= {"claim_latex", "limit_latex", "obstacle", "remark", "about", "statement"}
# Lists of what mamiso knows may gain entries, and a list of conditions one that it lacked.
CATALOGUES = ("schemes", "table-ratios", "errata", "formula", "compare-all", "search-all")
MAY_GROW = ("conditions", "aliases")


def assert_kept(old, new, key=""):
    if isinstance(old, dict):
        assert old.keys() <= new.keys(), key
        for name, value in old.items():
            assert_kept(value, new[name], key if key in PROSE else name)
    elif isinstance(old, str) and key in PROSE:
        assert isinstance(new, str) and (new or not old), key
    elif key == "notes":
        assert isinstance(new, list) and len(new) >= len(old)
    elif key in MAY_GROW:
        old, new = (x.split("; ") if isinstance(x, str) else x for x in (old, new))
        assert set(old) <= set(new)
    elif isinstance(old, list):
        assert isinstance(new, list) and len(new) >= len(old), key
        assert key in PROSE or len(new) == len(old), key
        for pair in zip(old, new):
            assert_kept(*pair, key)
    elif isinstance(old, float):
        assert new == pytest.approx(old), key
    else:
        assert (type(new), new) == (type(old), old), key


def is_kept(old, new):
    try:
        assert_kept(old, new)
    except AssertionError:
        return False
    return True


def assert_rows_kept(name, old, new):
    if not Path(name).name.startswith(CATALOGUES) or isinstance(old, dict):
        assert_kept(old, new)
        return
    later = iter(new)
    for row in old:
        assert any(is_kept(row, candidate) for candidate in later), row


@pytest.fixture
def answers(mamiso):
    def both(name, form):
        release, command = name.split("/")
        Path("files").symlink_to(HERE / release / "files")
        outcome = mamiso([*COMMANDS[name], "--format", form])
        assert outcome.status == (1 if name.endswith(FAILING) else 0), outcome.err
        return (HERE / release / f"answers/{command}.{form}").read_text("utf-8"), outcome.out

    return both


@pytest.mark.parametrize("name", COMMANDS)
def test_json(answers, name):
    assert_rows_kept(name, *map(json.loads, answers(name, "json")))


@pytest.mark.parametrize("name", COMMANDS)
def test_csv(answers, name):
    old, new = answers(name, "csv")
    if COMMANDS[name][0] == "construct":  # a bare array has no room for more columns
        assert new == old
        return
    old, new = (csv.DictReader(io.StringIO(text)) for text in (old, new))
    assert new.fieldnames[: len(old.fieldnames)] == old.fieldnames
    assert_rows_kept(name, list(old), list(new))


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_a_program(release):
    ran = run_program(release)
    assert (ran.stderr, ran.stdout) == ("", (release / "answers/program.txt").read_text("utf-8"))


@pytest.mark.parametrize("path", PICKLES, ids=lambda path: f"{path.parts[-3]}/{path.stem}")
def test_a_pickle_loads_whole(path, monkeypatch):
    formula = definitions(path.parent.parent)["formula"]
    monkeypatch.setattr(sys.modules["__main__"], "formula", formula, raising=False)
    recorded = json.loads(path.with_suffix(".json").read_text("utf-8"))
    value = pickle.loads(path.read_bytes())
    assert_kept(recorded["fields"], described(value))
    numbers = shown(value)
    for where, old in recorded["shown"].items():
        # A gap in a line was recorded as nan. It shows no number, and may since have been closed.
        assert {x for x in old if "nan" not in x} <= set(numbers[where]), where
    assert_kept(recorded["fields"], described(pickle.loads(pickle.dumps(value))))


@pytest.mark.parametrize("suffix", ["txt", "json", "csv", "md", "tex"])
def test_stored_arrays(suffix):
    stored = read_array(HERE / f"88e6867/files/array.{suffix}").cells
    assert stored.tolist() == construct("thm1", Lambda=5, r=3, t=1, L=2).cells.tolist()


@pytest.mark.parametrize(("name", "F"), [("mine", 210), ("groups", 140), ("names", 210)])
def test_stored_scheme_files(name, F):
    assert F == evaluate(load_scheme(HERE / f"88e6867/files/{name}.toml"), K=15, t=9, L=5).F


def test_a_stored_result_and_report_equal_new_ones():
    result, report = pickle.loads((HERE / "88e6867/files/result-and-report.pickle").read_bytes())
    assert result == evaluate("cor2", Lambda=6, r=2, t=2, L=7)
    assert "F = 225" in repr(result) and "F = 225" in result._repr_latex_()
    assert report == check([[0, 1, 1], [1, 0, 2]], 1)
