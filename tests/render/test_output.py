"""Streams and files."""

import errno
import io
import os
import shutil
import sys

import pytest
import tabulate

from mamiso import cli
from mamiso.base.errors import InputError
from mamiso.render import output


class Failing(io.StringIO):
    def __init__(self, number):
        super().__init__()
        self.number = number

    def write(self, text):
        raise OSError(self.number, os.strerror(self.number))


def closed():
    stream = io.StringIO()
    stream.close()
    return stream


@pytest.mark.parametrize(
    ("stream", "error"),
    [
        (None, InputError),
        (closed(), InputError),
        (Failing(errno.ENOSPC), InputError),
        (Failing(errno.EPIPE), output.ReaderGone),
    ],
)
def test_streams_that_fail(monkeypatch, stream, error):
    before = os.fstat(1)
    monkeypatch.setattr(sys, "stdout", stream)
    monkeypatch.setattr(sys, "stderr", stream)
    output.say("unheard")
    with output.progress("unseen") as advance:
        advance(1, 2)
    with pytest.raises(error):
        output.show(["text\n"])
    assert os.path.samestat(before, os.fstat(1))


def test_EINVAL_from_a_pipe_ends_quietly_but_from_a_file_is_an_error(monkeypatch, tmp_path, capsys):
    reader, writer = os.pipe()
    os.close(reader)
    for target, status in ((writer, 141), (tmp_path / "file", 2)):
        with open(target, "w") as behind:
            monkeypatch.setattr(sys, "stdout", Failing(errno.EINVAL))
            sys.stdout.fileno = behind.fileno
            assert cli.run(["eval", "mn", "K=4", "t=1"]) == status
        assert bool(capsys.readouterr().err) == (status == 2)


def test_a_stream_that_lacks_greek(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252", newline=""))
    output.show(["Λ = 9 × é\n\n"])
    assert sys.stdout.buffer.getvalue().decode("cp1252") == "\\u039b = 9 × é\n"


def test_tabulate_is_left_as_it_was(mamiso):
    for form in ("table", "markdown"):
        assert mamiso(f"table 2 --format {form}").status == 0
    assert tabulate.MIN_PADDING == 2


def test_a_link_is_followed_and_a_mode_is_kept(tmp_path):
    target, link = tmp_path / "paper/table.tex", tmp_path / "link.tex"
    output.save({target: b"old"})
    target.chmod(0o600)
    link.symlink_to(target)
    output.save({link: b"new"})
    assert link.is_symlink() and target.read_bytes() == b"new"
    assert target.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("cause", ["read-only", "a folder", "A file stands", "not an ordinary"])
def test_one_refusal_leaves_every_file_whole(tmp_path, cause):
    first, second = tmp_path / "first", tmp_path / "second"
    first.write_bytes(b"old")
    if cause == "a folder":
        second.mkdir()
    elif cause == "not an ordinary":
        os.mkfifo(second)
    else:
        second.touch(0o444)
    with pytest.raises(InputError, match=cause):
        output.save({first: b"new", second / "x" if cause == "A file stands" else second: b"new"})
    assert first.read_bytes() == b"old"
    assert sorted(tmp_path.iterdir()) == [first, second]


@pytest.fixture
def home(monkeypatch, tmp_path):
    folder = tmp_path / "home"
    folder.mkdir()
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(folder))
    return folder


@pytest.mark.parametrize(
    ("line", "file"),
    [
        ("table 2 --out ~/tabs", "tabs/table2.tex"),
        ("figure 7 --out=~", "figure7.csv"),
        ("compare K=4 t=1..2 L=1 --plot=~/f.svg", "f.svg"),
    ],
)
def test_a_tilde_is_home_in_what_is_written(mamiso, home, line, file):
    assert f"Wrote {home / file}\n" in mamiso(line).err
    assert (home / file).exists() and not os.path.exists("~")


@pytest.mark.parametrize(
    "line",
    [
        "verify ~/example1.csv",
        "eval cor2 --points=~/table2.csv",
        "eval mine K=5 t=2 L=1 --with=~/mine.toml",
        "audit ~/mine.toml K=4",
    ],
)
def test_a_tilde_is_home_in_what_is_read(mamiso, home, root, line):
    shutil.copytree(root / "examples", home, dirs_exist_ok=True)
    assert mamiso(line).status == 0
