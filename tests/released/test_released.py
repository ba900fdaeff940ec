"""What release 88e6867 promised. It wrote `answers/` and the arrays and pickle in `files/`.

Never write these again with later code. A later release may add keys, and columns at the end.
"""

import csv
import io
import json
import pickle
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from mamiso.compare import construct
from mamiso.constructions import check, read_array
from mamiso.formulas import evaluate, load_scheme

HERE = Path(__file__).parent / "88e6867"
COMMANDS = dict(line.split(": ", 1) for line in (HERE / "commands.txt").read_text().splitlines())
FAILING = ("ratio-fails", "verify-invalid", "audit-fails")
# Sentences and typesetting may be put better: they keep their place and their type.
PROSE = {"notes", "reason", "message", "violations", "detail", "description", "correction"}
PROSE |= {"witness", "right", "differs_from_print", "latex", "ratio_latex", "leading_latex"}
# Lists of what mamiso knows may gain entries, and a list of conditions one that it lacked.
CATALOGUES = ("schemes", "table-ratios", "errata", "formula", "formula-given")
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
    if name not in CATALOGUES or isinstance(old, dict):
        assert_kept(old, new)
        return
    later = iter(new)
    for row in old:
        assert any(is_kept(row, candidate) for candidate in later), row


@pytest.fixture
def answers(mamiso, monkeypatch):
    monkeypatch.chdir(HERE)

    def both(name, form):
        outcome = mamiso([*shlex.split(COMMANDS[name]), "--format", form])
        assert outcome.status == (1 if name in FAILING else 0), outcome.err
        return (HERE / "answers" / f"{name}.{form}").read_text("utf-8"), outcome.out

    return both


@pytest.mark.parametrize("name", COMMANDS)
def test_json(answers, name):
    assert_rows_kept(name, *map(json.loads, answers(name, "json")))


@pytest.mark.parametrize("name", COMMANDS)
def test_csv(answers, name):
    old, new = answers(name, "csv")
    if name.startswith("construct"):  # a bare array has no room for more columns
        assert new == old
        return
    old, new = (csv.DictReader(io.StringIO(text)) for text in (old, new))
    assert new.fieldnames[: len(old.fieldnames)] == old.fieldnames
    assert_rows_kept(name, list(old), list(new))


def test_a_program():
    ran = subprocess.run(
        [sys.executable, "-X", "utf8", HERE / "program.py"], capture_output=True, encoding="utf-8"
    )
    assert (ran.stderr, ran.stdout) == ("", (HERE / "answers/program.txt").read_text("utf-8"))


@pytest.mark.parametrize("suffix", ["txt", "json", "csv", "md", "tex"])
def test_stored_arrays(suffix):
    stored = read_array(HERE / f"files/array.{suffix}").cells
    assert stored.tolist() == construct("thm1", Lambda=5, r=3, t=1, L=2).cells.tolist()


@pytest.mark.parametrize(("name", "F"), [("mine", 210), ("groups", 140), ("names", 210)])
def test_stored_scheme_files(name, F):
    assert F == evaluate(load_scheme(HERE / f"files/{name}.toml"), K=15, t=9, L=5).F


def test_stored_pickles():
    result, report = pickle.loads((HERE / "files/result-and-report.pickle").read_bytes())
    assert result == evaluate("cor2", Lambda=6, r=2, t=2, L=7)
    assert "F = 225" in repr(result) and "F = 225" in result._repr_latex_()
    assert report == check([[0, 1, 1], [1, 0, 2]], 1)
