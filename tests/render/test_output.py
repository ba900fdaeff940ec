"""Streams and files."""

import errno
import io
import os
import shutil
import sys
import tracemalloc

import pytest
import tabulate

from mamiso import cli
from mamiso.base import progress
from mamiso.base.errors import InputError
from mamiso.render import formats, output
from mamiso.render.content import Document, Table, Text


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
    with output.progress():
        progress.report("unseen", 1, 2)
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


def writing_to(file, style):
    style.out = file
    return style


def sweep(rows):
    table = Table(["Λ", "F"], rows)
    return Document([table], {"Λ": 1}, table, ["A note."])


@pytest.mark.parametrize("form", formats.FORMATS)
def test_a_file_gets_what_stdout_would(tmp_path, capsys, form):
    output.present(sweep([[1, 2]]), formats.named(form))
    out, err = capsys.readouterr()
    output.present(sweep([[1, 2]]), writing_to(tmp_path / "new/file", formats.named(form)))
    assert (tmp_path / "new/file").read_bytes() == out.encode("utf-8")
    assert capsys.readouterr() == ("", f"Wrote {tmp_path / 'new/file'}\n{err}")


def test_a_file_is_not_wrapped_to_the_terminal(monkeypatch, tmp_path):
    monkeypatch.delenv("COLUMNS")
    monkeypatch.setattr(os, "get_terminal_size", lambda _: os.terminal_size((50, 20)))
    output.present(
        Document([Text("word " * 40)], {}, None), writing_to(tmp_path / "f", formats.named("table"))
    )
    assert max(map(len, (tmp_path / "f").read_text().splitlines())) == 79


def test_a_sweep_streams_to_its_file(tmp_path):
    style, rows = formats.named("csv"), ([n, 10**500] for n in range(5000))
    tracemalloc.start()
    try:
        output.present(sweep(rows), writing_to(tmp_path / "file", style))
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < (tmp_path / "file").stat().st_size / 4


@pytest.mark.parametrize("error", [InputError, KeyboardInterrupt])
@pytest.mark.parametrize("name", ["old", "new/folder/file"])
def test_a_sweep_that_stops_leaves_nothing_behind(tmp_path, error, name):
    def rows():
        yield from [[1, 2]] * 10_000
        raise error

    (tmp_path / "old").write_text("old")
    with pytest.raises(error):
        output.present(sweep(rows()), writing_to(tmp_path / name, formats.named("csv")))
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_ctrl_c_as_the_draft_opens_leaves_nothing_behind(tmp_path, monkeypatch):
    def interrupted(path, mode):
        open(path, mode).close()
        raise KeyboardInterrupt

    monkeypatch.setattr(type(tmp_path), "open", interrupted)
    with pytest.raises(KeyboardInterrupt):
        output.save({tmp_path / "new" / "file": b"text"})
    assert not list(tmp_path.iterdir())
