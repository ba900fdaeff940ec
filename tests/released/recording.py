"""Record what a release answers: run `python recording.py FOLDER` once, with that release's code.

The folder holds `commands.txt`, `program.py`, `results.py` and the `files/` that they read. This
writes its `answers/` and `pickles/`.
"""

import contextlib
import io
import json
import pickle
import re
import runpy
import shlex
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

import numpy
import sympy

import mamiso
from mamiso.constructions import Violation

# The fields that docs/library.md promises.
FIELDS = {
    mamiso.Result: "scheme parameters g K L F Z S t_users memory_ratio node_memory_ratio "
    "delivery_time bound gap placement_bound caches notes",
    mamiso.ClosedForm: "scheme parameters g K F Z S conditions parts notes",
    mamiso.Comparison: "notes",
    mamiso.Point: "parameters rows",
    mamiso.Row: "scheme parameters result reason best",
    mamiso.Designs: "results complete remark notes",
    mamiso.Ratio: "A B grow parameters log claim verdict basis limit classes samples obstacle "
    "variable holds_from checked_to hints notes",
    mamiso.Ratios: "verdict swept values notes",
    mamiso.ClaimCheck: "claim verdict points counterexample values left_out undecided identical "
    "notes",
    mamiso.Optimum: "parameters paper_g g upper proved users scheme notes",
    mamiso.Optima: "notes",
    mamiso.Construction: "result kind cells",
    mamiso.Run: "tally notes",
    mamiso.Crosscheck: "scheme parameters formula counted problems decoded agrees",
    mamiso.Audit: "scheme points failures passed estimated unchecked notes",
    mamiso.ReadArray: "cells symbols notes",
    mamiso.Report: "valid K F Z S g regular L least_L bound gap violations",
    Violation: "condition symbol cells message",
    mamiso.Decoding: "decoded seed failures",
    mamiso.Scheme: "name parameters conditions choices description",
}
# The types of these parts have no public name.
FIELDS_OF_PARTS = {
    "classes": "residues modulus ratio leading limit",
    "samples": "x ratio log2 claim quotient",
}
ITERATED = (mamiso.Comparison, mamiso.Run, mamiso.Ratios, mamiso.Optima)
CHECKS = (mamiso.Crosscheck, mamiso.Audit, mamiso.Report, mamiso.Decoding, mamiso.ClaimCheck)
POINT = {"K": 16, "Lambda": 7, "r": 2, "t": 4, "L": 4, "m": 2, "b": 0}
POINT |= {"q": 3, "z": 1, "s": 2, "n": 5}  # These are parameters of families.


def commands(release):
    lines = (release / "commands.txt").read_text("utf-8").splitlines()
    return {name: shlex.split(words) for name, words in (line.split(": ", 1) for line in lines)}


def run_program(release):
    words = [sys.executable, "-X", "utf8", release / "program.py"]
    return subprocess.run(words, capture_output=True, encoding="utf-8")


def definitions(release):
    """What `results.py` defines. A pickle looks for a user's formula in the main module."""
    return runpy.run_path(str(release / "results.py"), run_name="__main__")


def described(value, key=""):
    """Everything that is promised of a value, as JSON can hold it."""
    for kind, names in FIELDS.items():
        if isinstance(value, kind):
            return _described_result(value, kind, names)
    if key in FIELDS_OF_PARTS:
        return [_fields(each, FIELDS_OF_PARTS[key]) for each in value]
    if key == "failures" and isinstance(value, dict):  # an audit's counterexamples
        return {check: _fields(each, "parameters") for check, each in value.items()}
    if isinstance(value, mamiso.Magnitude):
        return {"log10": f"{value.log10:.9e}", "doubled": str(2 * value), "large": value > 10**9}
    if isinstance(value, dict):
        return {str(name): described(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [described(each) for each in value]
    if isinstance(value, numpy.ndarray | numpy.generic):
        return value.tolist()
    if isinstance(value, sympy.Basic):  # its value, since sympy may come to print it otherwise
        number = value.subs(POINT).doit()
        return str(number.evalf(12) if isinstance(number, sympy.Expr) else number)
    if isinstance(value, Fraction) or isinstance(value, int) and abs(value) > 10**60:
        return _exact(value)
    return value


def _exact(number):
    """A fraction as text. Remainders stand for a long one, and keep the answers small."""
    top, bottom = number.as_integer_ratio()
    return f"{top % 10**60}/{bottom % 10**60}"


def _fields(value, names):
    return {name: described(getattr(value, name), name) for name in names.split()}


def _described_result(value, kind, names):
    found = {"type": kind.__name__, **_fields(value, names)}
    if kind in ITERATED:
        found["items"] = described(list(value))
        found["after a pass"] = _fields(value, names)
    if kind in CHECKS:
        found["truth"] = bool(value)
    if kind in (mamiso.Comparison, mamiso.Designs):
        found["records"] = described(value.records())
    if kind is mamiso.Optimum and "Lambda" in value.parameters:
        found["array's g"] = mamiso.check(value.array(), L=value.parameters["L"]).g
    if kind is mamiso.Scheme:
        given = {name: POINT[name] for name in value.parameters}
        found["evaluated"] = described(mamiso.evaluate(value, **given))
    return found


def shown(value):
    """The numbers in a value's repr, notebook display and plot. Their look may change."""
    found = {"repr": _numbers(repr(value))}
    methods = (getattr(value, f"_repr_{form}_", None) for form in ("markdown", "latex", "html"))
    if displays := [method() for method in methods if method]:
        found["notebook"] = _numbers(" ".join(displays))
    if hasattr(value, "plot") and getattr(value, "results", True):
        figure = value.plot()
        figure.savefig(io.BytesIO(), format="svg")
        lines = (line.get_xydata() for axes in figure.axes for line in axes.lines)
        found["plot"] = sorted({f"{x:.6g} {y:.6g}" for line in lines for x, y in line})
    return found


def _numbers(text):
    return sorted(set(re.findall(r"\b\d+\b", text)))


def record(release):
    answers, pickles = release / "answers", release / "pickles"
    answers.mkdir()  # This fails for a release that has been recorded, whose answers must stay.
    pickles.mkdir()
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        Path("files").symlink_to(release / "files")
        for name, words in commands(release).items():
            for form in ("json", "csv"):
                with contextlib.redirect_stdout(io.StringIO()) as out:
                    status = mamiso.cli.run([*words, "--format", form])
                assert status in (0, 1), name
                (answers / f"{name}.{form}").write_text(out.getvalue(), "utf-8")
    ran = run_program(release)
    assert not ran.stderr, ran.stderr
    (answers / "program.txt").write_text(ran.stdout, "utf-8")

    defined = definitions(release)
    sys.modules["__main__"].formula = defined["formula"]
    with contextlib.chdir(release):
        stored = {name: pickle.dumps(x, protocol=4) for name, x in defined["results"]().items()}
    for name, data in stored.items():
        (pickles / f"{name}.pickle").write_bytes(data)
        value = pickle.loads(data)
        text = json.dumps({"fields": described(value), "shown": shown(value)}, ensure_ascii=False)
        (pickles / f"{name}.json").write_text(text + "\n", "utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve())
