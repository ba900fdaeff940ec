"""Where output goes: stdout, stderr, files that are written whole or not at all, a progress bar."""

import errno
import os
import stat
import sys
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO, cast

from ..base.errors import InputError, printable
from ..base.progress import listening
from .content import Document
from .formats import Style, named

_showing_progress = threading.Lock()
"""Held while progress is shown. Commands that start in other threads meanwhile show none."""


class ReaderGone(Exception):
    """The pipe was closed, as by ``head``. It is no ``OSError``: click would exit 1 on that."""


def trimmed(pieces: Iterable[str]) -> Iterator[str]:
    """The same text, less the blank lines at its end.

    It comes in whole lines, so that progress can be drawn between any two writes.
    """
    held: list[str] = []
    for piece in pieces:
        held.append(piece)
        if "\n" in piece:
            text = "".join(held)
            if lines := text[: text.rfind("\n")].rstrip("\n"):
                yield lines + "\n"
                text = text[len(lines) + 1 :]
            held = [text]
    if (rest := "".join(held)).strip("\n"):
        yield rest


def _is_open(stream: TextIO | None) -> bool:
    return stream is not None and not getattr(stream, "closed", False)


def _is_terminal(stream: TextIO) -> bool:
    return _is_open(stream) and hasattr(stream, "isatty") and stream.isatty()


def _write(stream: TextIO, pieces: Iterable[str]) -> None:
    """Write and flush. A sign that the stream's encoding lacks is written as its escape."""
    for piece in pieces:
        try:
            stream.write(piece)
        except UnicodeEncodeError as error:
            encoding = getattr(stream, "encoding", None) or error.encoding
            stream.write(piece.encode(encoding, "backslashreplace").decode(encoding))
    stream.flush()


def _mode(stream: TextIO) -> int:
    """The ``st_mode`` of the file, pipe or device behind a stream, or 0 if there is none."""
    try:
        return os.fstat(stream.fileno()).st_mode
    except (AttributeError, OSError, ValueError):
        return 0


def show(pieces: Iterable[str]) -> None:
    """Write to stdout.

    Raises `ReaderGone` if the reader has gone, and `InputError` for any other failure.
    """
    if not _is_open(sys.stdout):
        raise InputError("Cannot write the output: stdout is closed.")
    try:
        _write(sys.stdout, trimmed(pieces))
    except OSError as error:
        # Windows reports a closed pipe as EINVAL. From an ordinary file, that is a true failure.
        is_gone = error.errno == errno.EINVAL and not stat.S_ISREG(_mode(sys.stdout))
        if is_gone or isinstance(error, BrokenPipeError):
            raise ReaderGone from None
        raise InputError(f"Cannot write the output: {error.strerror or error}.") from None


def _to_stderr(pieces: Iterable[str]) -> None:
    """Write to stderr. A failure is ignored, since there is nowhere left to report it."""
    if _is_open(sys.stderr):
        with suppress(OSError):
            _write(sys.stderr, pieces)


def say(message: object) -> None:
    """One line on stderr. It never raises."""
    _to_stderr([f"mamiso: {printable(str(message))}\n"])


def present(document: Document, style: Style) -> None:
    """Write a document to stdout, and to stderr what its format has no room for.

    If the style has ``out``, the document streams to that file instead, by the rules of `save`.
    """
    if style.out is None:
        show(style.write(document))
    else:
        save({style.out: encoded(style.write(document))})
    if blocks := list(style.leftover(document)):
        _to_stderr(trimmed(named("table").write(Document(blocks, {}, None))))
    for note in style.unsaid(document):
        say(note)


def encoded(pieces: Iterable[str]) -> Iterator[bytes]:
    return (piece.encode(errors="backslashreplace") for piece in trimmed(pieces))


def plot_kind(path: Path) -> str:
    """The file type that a plot's name asks for. Checked before the work begins."""
    kind = path.suffix[1:].lower()
    if kind not in ("pdf", "png", "svg"):
        name = printable(path.name)
        raise InputError(f"A plot's name ends in .pdf, .png or .svg, unlike {name}.")
    return kind


def _mode_to_keep(target: Path) -> int | None:
    """The permissions of a file that may be replaced, or None if there is none yet."""
    try:
        mode = target.stat().st_mode
    except (FileNotFoundError, NotADirectoryError):
        return None
    if stat.S_ISDIR(mode):
        raise OSError(0, "It is a folder")
    if not stat.S_ISREG(mode):
        raise OSError(0, "It is not an ordinary file")
    # A rename would replace a read-only file. Check the mode too: root passes os.access always.
    if not (mode & 0o222 and os.access(target, os.W_OK)):
        raise OSError(0, "It is read-only")
    return stat.S_IMODE(mode)


def save(files: Mapping[Path, bytes | Iterable[bytes]]) -> None:
    """Write each file under a temporary name, then rename all, so a failure keeps the old ones.

    A leading ``~`` is the home folder. A symbolic link is followed, a file keeps its permissions,
    and a read-only one is refused.
    """
    files = {Path(os.path.expanduser(path)): data for path, data in files.items()}
    drafts: dict[Path, Path] = {}
    new_folders: list[Path] = []
    try:
        for path, data in files.items():
            target = Path(os.path.realpath(path))
            mode = _mode_to_keep(target)
            new_folders[:0] = [folder for folder in target.parents if not folder.exists()]
            target.parent.mkdir(parents=True, exist_ok=True)
            # The draft is listed before it exists, so that Ctrl-C cannot come between the two.
            draft = drafts[path] = target.with_name(f".{os.urandom(8).hex()}.part")
            with draft.open("xb") as stream:
                if mode is not None:
                    draft.chmod(mode)
                stream.writelines([data] if isinstance(data, bytes) else data)
        for path, draft in drafts.items():
            draft.replace(os.path.realpath(path))
        new_folders.clear()
    except OSError as error:
        is_blocked = isinstance(error, FileExistsError | NotADirectoryError)
        cause = "A file stands where its folder would be" if is_blocked else error.strerror
        raise InputError(f"Cannot write {printable(str(path))}: {cause}.") from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
        for folder in new_folders:
            with suppress(OSError):
                folder.rmdir()
    _to_stderr(f"Wrote {printable(str(path))}\n" for path in files)


@contextmanager
def progress() -> Iterator[None]:
    """Show the progress of this block on stderr, if that is a terminal and the block is slow.

    Meanwhile stdout and stderr are wrapped, so that any write erases the progress first, even a
    write by another library.
    """
    if not (_is_terminal(sys.stderr) and _showing_progress.acquire(blocking=False)):
        yield
        return
    from .progress_line import GuardedStream, ProgressLine

    stdout, stderr, line = sys.stdout, sys.stderr, ProgressLine(sys.stderr)
    try:
        sys.stderr = cast(TextIO, GuardedStream(stderr, line))
        if _is_terminal(stdout) or stat.S_ISFIFO(_mode(stdout)) or stat.S_ISSOCK(_mode(stdout)):
            sys.stdout = cast(TextIO, GuardedStream(stdout, line))
        line.start()
        with listening(line):
            yield
    finally:
        sys.stdout, sys.stderr = stdout, stderr
        _showing_progress.release()
        line.close()
