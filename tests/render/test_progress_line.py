"""Progress on a terminal."""

import io
import os
import re
import subprocess
import sys
import threading
import time

import pytest

from mamiso import cli
from mamiso.base import files, progress
from mamiso.render import output, progress_line


class Screen(io.StringIO):
    encoding = "utf-8"

    def isatty(self):
        return True

    @property
    def shown(self):
        """What is left after each erasure has taken its line."""
        return re.sub(r"\x1b\[[0-9;]*m", "", re.sub(r"[^\n]*\x1b\[2K", "", self.getvalue()))

    def wait_for(self, pattern):
        give_up = time.monotonic() + 30
        while not re.search(pattern, self.shown):
            assert time.monotonic() < give_up, self.shown
            time.sleep(0.002)


@pytest.fixture
def terminal(monkeypatch):
    """Gives a function that puts stdout and stderr on one screen, with no delay."""

    def attach():
        screen = Screen()
        monkeypatch.setattr(sys, "stdout", screen)
        monkeypatch.setattr(sys, "stderr", screen)
        return screen

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress_line, "DELAY", 0)
    monkeypatch.setattr(progress_line, "INTERVAL", 0.001)
    return attach


def give_it_time_to_draw():
    time.sleep(0.15)


def test_a_spinner_then_the_latest_report_then_nothing(terminal):
    screen, threads = terminal(), threading.active_count()
    with output.progress():
        screen.wait_for(r"^. 0:\d\d Working$")
        progress.report("Earlier", 1, 2)
        progress.report("[t] Sweeping", 10**400, 4 * 10**400)
        screen.wait_for(r"\[t\] Sweeping 25% ━")
        progress.report("Sweeping", 4, 4)
        screen.wait_for("Working$")
    assert screen.shown == "" and sys.stdout is sys.stderr is screen
    assert threading.active_count() == threads


def test_no_write_is_garbled(terminal):
    screen = terminal()

    def pieces():
        for piece in ("[\n  1", ",\n  2", "\n]\n\n"):
            yield piece
            screen.wait_for("Working$")

    with output.progress():
        screen.wait_for("Working$")
        output.show(pieces())
        print("another library's", end="", file=sys.stderr)
        give_it_time_to_draw()
        print(" warning", file=sys.stderr)
        screen.wait_for("Working$")
        output.say("a note")
    assert screen.shown == "[\n  1,\n  2\n]\nanother library's warning\nmamiso: a note\n"


def test_it_fits_a_narrow_terminal(terminal, monkeypatch):
    monkeypatch.setenv("COLUMNS", "20")
    screen = terminal()
    with output.progress():
        progress.report("Sweeping", 99, 100)
        screen.wait_for("^. 0:.. Sweeping 99%$")


def test_it_goes_on_beside_a_file_but_stops_once_a_pipe_has_output(terminal, monkeypatch, tmp_path):
    reader, writer = os.pipe()
    for target, goes_on in ((tmp_path / "file", True), (writer, False)):
        screen = terminal()
        with open(target, "w") as stream:
            monkeypatch.setattr(sys, "stdout", stream)
            with output.progress():
                screen.wait_for("Working")
                output.show(["row\n"])
                give_it_time_to_draw()
                assert screen.getvalue().endswith("Working") == goes_on
    assert os.read(reader, 9) == b"row" + os.linesep.encode()
    os.close(reader)


def test_nothing_is_drawn_while_the_user_types(terminal):
    screen = terminal()

    class Keyboard(io.StringIO):
        def read(self, size):
            give_it_time_to_draw()
            assert screen.shown == ""
            return super().read(size)

    with output.progress():
        screen.wait_for("Working")
        assert files.read_bytes(Keyboard("*,1"), 9) == b"*,1"
        screen.wait_for("Working")


def test_one_ctrl_d_ends_what_is_typed():
    keyboard, typed = Screen(), ["for the shell", "*,1\n"]
    keyboard.read = lambda size: typed.pop() if typed else ""
    assert files.read_bytes(keyboard, 99) == b"*,1\n"


@pytest.mark.parametrize("cause", ["not yet", "no terminal", "dumb", "background"])
def test_when_nothing_is_drawn(terminal, monkeypatch, cause):
    import rich.console  # noqa: F401

    screen = terminal()
    if cause == "not yet":
        monkeypatch.setattr(progress_line, "DELAY", 600)
    elif cause == "no terminal":
        screen.isatty = lambda: False
    elif cause == "dumb":
        monkeypatch.setenv("TERM", "dumb")
    else:
        screen.fileno = lambda: 2
        monkeypatch.setattr(os, "tcgetpgrp", lambda _: -1)
    with output.progress():
        give_it_time_to_draw()
    assert screen.getvalue() == ""


@pytest.mark.parametrize(
    ("line", "label"),
    [
        ("search K=6 L=1", "Searching"),
        ("crosscheck mn K=4 t=1..2", "Cross-checking"),
        ("eval mn K=10..30 M/N=0.333", "Sweeping"),
        ("ratio mn.g --grow K t=1..3", "Deciding"),
    ],
)
def test_ctrl_c_in_a_command_leaves_no_bar(terminal, monkeypatch, line, label):
    screen = terminal()

    def interrupted(self, *numbers, report=progress_line.ProgressLine.report):
        report(self, *numbers)
        if numbers[0] == label:
            screen.wait_for(f"{label} +[0-9]+%")
            raise KeyboardInterrupt

    monkeypatch.setattr(progress_line.ProgressLine, "report", interrupted)
    assert cli.run(line.split()) == 130 and screen.shown.strip() == ""


def test_a_quick_lookup_on_a_terminal_does_not_load_rich():
    program = (
        "import sys; from mamiso import cli; from mamiso.render import progress_line;"
        "progress_line.DELAY = 600; sys.stderr.isatty = lambda: True;"
        "sys.exit(cli.run(['eval', 'mn', 'K=4', 't=1']) or 'rich' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
