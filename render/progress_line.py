"""A line of progress on a terminal, which gets out of the way of all other output."""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, TextIO

if TYPE_CHECKING:
    from rich.console import Console

DELAY = 1.0
"""The line appears after this many seconds in which nothing else has used the terminal."""
INTERVAL = 0.125
"""The seconds between two drawings."""


class ProgressLine:
    """A spinner, the elapsed time, and a bar for the latest report, drawn by its own thread."""

    def __init__(self, terminal: TextIO) -> None:
        self.may_draw = True
        """False while the cursor stands after other text, which drawing would overwrite."""
        self._terminal = terminal
        self._latest = "", 0, 0
        self._start = self._last_use = time.monotonic()
        self._drawn_on: Console | None = None
        self._lock, self._ended = threading.RLock(), threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)

    def start(self) -> None:
        self._thread.start()

    def end(self) -> None:
        """Erase the line for good."""
        if not self._ended.is_set():
            with self.paused():
                self._ended.set()

    def close(self) -> None:
        """Erase the line, and wait for its thread."""
        self.end()
        if self._thread.is_alive():
            self._thread.join()

    def report(self, label: str, done: int, total: int) -> None:
        self._latest = label, done, total

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Erase the line, and keep it away until `DELAY` after this block."""
        with self._lock:
            with suppress(OSError):
                self._erase()
            try:
                yield
            finally:
                self._last_use = time.monotonic()

    def _is_due(self) -> bool:
        is_quiet = time.monotonic() - self._last_use >= DELAY
        return is_quiet and self.may_draw and not self._ended.is_set() and self._is_in_foreground()

    def _is_in_foreground(self) -> bool:
        """A job in the background must not draw over the shell's prompt."""
        try:
            return os.tcgetpgrp(self._terminal.fileno()) == os.getpgrp()
        except (AttributeError, OSError):  # there is no job control, as on Windows
            return True

    def _run(self) -> None:
        console = None
        with suppress(OSError):  # the terminal has gone
            while not self._ended.wait(INTERVAL):
                if self._is_due():
                    console = console or _console(self._terminal)
                    with self._lock:
                        if self._is_due() and not console.is_dumb_terminal:
                            self._draw(console)

    def _erase(self) -> None:
        if console := self._drawn_on:
            from rich.control import Control
            from rich.segment import ControlType

            console.control(Control(ControlType.CARRIAGE_RETURN, (ControlType.ERASE_IN_LINE, 2)))
            self._drawn_on = None

    def _draw(self, console: "Console") -> None:
        from rich.progress_bar import ProgressBar
        from rich.segment import Segment, Segments

        label, done, total = self._latest
        elapsed = time.monotonic() - self._start
        spinner = "|/-\\"[int(elapsed / INTERVAL) % 4]
        parts = [Segment(f"{spinner} {int(elapsed) // 60}:{int(elapsed) % 60:02} ")]
        if done < total:
            percent = 100 * done // total
            bar = ProgressBar(100, percent, width=30)
            parts += [Segment(f"{label} {percent:2}% "), *console.render(bar)]
        else:
            parts.append(Segment("Working"))
        with console:  # one write, so that it does not flicker
            self._erase()
            self._drawn_on = console
            # A line that reached the last column would wrap, and could not be erased.
            console.print(Segments(Segment.adjust_line_length(parts, console.width - 1, pad=False)))


def _console(terminal: TextIO) -> "Console":
    from rich.console import Console

    return Console(file=terminal, force_terminal=True, force_jupyter=False)


class GuardedStream:
    """Stands in for stdout or stderr, and erases a `ProgressLine` before each write."""

    def __init__(self, stream: TextIO, line: ProgressLine) -> None:
        self._stream, self._line, self._is_terminal = stream, line, stream.isatty()

    def write(self, text: str) -> int:
        if not self._is_terminal:
            # The program behind a pipe, such as a pager, may use the terminal at any later time.
            self._line.end()
            return self._stream.write(text)
        with self._line.paused():
            count = self._stream.write(text)
            self._stream.flush()
            if text:
                self._line.may_draw = text.endswith("\n")
            return count

    def __getattr__(self, name: str) -> object:
        return getattr(self._stream, name)
