import io
import json
import shlex
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from mamiso import cli
from mamiso.formulas import registry

ROOT = Path(__file__).parent.parent


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def words(self):
        """The output, however it was wrapped."""
        return " ".join(self.out.split())


@pytest.fixture(autouse=True)
def isolated(monkeypatch):
    """80 columns, and no scheme left registered."""
    monkeypatch.setenv("COLUMNS", "80")
    before = dict(registry.BY_NAME)
    yield
    registry.BY_NAME.clear()
    registry.BY_NAME.update(before)


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def mamiso(capsys, monkeypatch, tmp_path):
    """Run a command line in a scratch folder that has the examples."""
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)

    def run(line, stdin=b""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        status = cli.run(shlex.split(line) if isinstance(line, str) else line)
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def refused(mamiso):
    """Check that a command exits 2 with one line that names the cause, and no output."""

    def check(line, cause, stdin=b""):
        status, out, err = mamiso(line, stdin)
        assert (status, out, err.count("\n")) == (2, "", 1), err
        assert cause in err

    return check


@pytest.fixture
def mine():
    """The text of a scheme file."""
    return (ROOT / "examples/mine.toml").read_text()


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "s.toml").write_bytes(text.encode(encoding))
        return tmp_path / "s.toml"

    return save
