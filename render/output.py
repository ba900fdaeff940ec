"""Where output goes: the terminal, files that are written whole or not at all, a progress bar."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from ..base.errors import InputError, printable

PLOT_KINDS = ("pdf", "png", "svg")


def trimmed(pieces: Iterable[str]) -> Iterator[str]:
    """The same text, less the blank lines at its end."""
    held = ""
    for piece in pieces:
        if body := piece.rstrip("\n"):
            yield held + body
            held = ""
        held += piece[len(body) :]
    yield held[:1]


def show(pieces: Iterable[str]) -> None:
    try:
        sys.stdout.writelines(trimmed(pieces))
        sys.stdout.flush()
    except OSError as error:
        # Python flushes stdout once more on exit, which would fail aloud.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            sys.exit(141)
        raise InputError(f"Cannot write the output: {error.strerror}.") from None


def as_bytes(pieces: Iterable[str]) -> bytes:
    return "".join(trimmed(pieces)).encode()


def plot_kind(path: Path) -> str:
    """Checked before the work begins."""
    if (kind := path.suffix[1:].lower()) not in PLOT_KINDS:
        raise InputError(
            f"A plot's name ends in .pdf, .png or .svg, unlike {printable(path.name)}."
        )
    return kind


def save(files: Mapping[Path, bytes]) -> None:
    """Write every file beside its place first, so that a failure leaves the old ones whole."""
    drafts: dict[Path, Path] = {}
    try:
        for path, data in files.items():
            if path.is_dir():
                raise IsADirectoryError(0, "It is a folder")
            path.parent.mkdir(parents=True, exist_ok=True)
            draft = path.with_name(f".{os.getpid()}-{len(drafts)}.part")
            with draft.open("xb") as stream:
                drafts[path] = draft
                stream.write(data)
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        cause = (
            "A file stands where its folder would be"
            if isinstance(error, FileExistsError)
            else error.strerror
        )
        raise InputError(f"Cannot write {printable(str(path))}: {cause}.") from None
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
    for path in files:
        print(f"Wrote {printable(str(path))}", file=sys.stderr)


@contextmanager
def progress(label: str) -> Iterator[Callable[[int, int], None]]:
    """Gives a function of (done, total), which draws a bar if stderr is a terminal."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
