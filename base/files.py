"""Reading a user's file, however an editor or a spreadsheet encoded it."""

import codecs
import os
import sys
from contextlib import suppress
from typing import IO, TypeAlias

from . import progress
from .errors import InputError, TooLarge, printable

PathOrStream: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]
"""A path, or a stream of bytes or of text."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_STAR_PAGES = ("gb18030", "cp932", "cp950", "cp949")
_BINARY_STARTS = (b"PK\3\4", b"%PDF", b"\x93NUMPY", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b")
"""The first bytes of ZIP, PDF, NumPy, PNG, JPEG and gzip files."""
_PICKLE_STARTS = (b"\x80\2", b"\x80\3", b"\x80\4", b"\x80\5")


class NotText(InputError):
    """A binary file, where text was expected."""


def standard_input() -> IO[bytes] | IO[str]:
    """The stream that ``-`` names. Raises `InputError` if the shell closed it."""
    if sys.stdin is None:
        raise InputError("Standard input is closed. Name a file instead of -.")
    stream: IO[bytes] | IO[str] = getattr(sys.stdin, "buffer", sys.stdin)
    return stream


def read_bytes(source: PathOrStream, limit: int, *, binary: tuple[bytes, ...] = ()) -> bytes:
    """All of a file, up to ``limit`` bytes. A text stream comes back as UTF-8.

    A run of zero bytes raises `NotText` at once, unless the file starts with one of ``binary``.
    """
    try:
        if isinstance(source, str | os.PathLike):
            path = os.path.expanduser(source)  # a shell leaves the ~ in --points=~/p.csv
            _check_size(os.path.getsize(path), limit)
            with open(path, "rb") as stream:
                return _read_stream(stream, limit, binary)
        if not hasattr(source, "read"):
            raise InputError(f"Give a path or an open file, not {type(source).__name__}.")
        return _read_stream(source, limit, binary)
    except InputError:
        raise
    except UnicodeDecodeError as error:
        raise InputError(
            f"It was opened as {error.encoding} text, which it is not. Give its path instead."
        ) from None
    except OSError as error:
        raise InputError(f"Cannot read it: {printable(error.strerror or str(error))}.") from None
    except ValueError as error:  # a closed stream, or a path that no system allows
        raise InputError(f"Cannot read it: {printable(str(error).rstrip('.'))}.") from None


def _check_size(size: int, limit: int) -> None:
    if size > limit:
        raise TooLarge(f"The file is past the limit of {limit:,} bytes.")


def _read_stream(stream: IO[bytes] | IO[str], limit: int, binary: tuple[bytes, ...]) -> bytes:
    blocks: list[bytes] = []
    size = 0
    with progress.paused():  # the stream may be the keyboard
        while block := stream.read(1 << 24):
            blocks.append(block.encode(errors="replace") if isinstance(block, str) else block)
            if not blocks[0].startswith(binary) and b"\0" * 8 in blocks[-1]:
                raise NotText("This is not a text file.")
            size += len(blocks[-1])
            _check_size(size, limit)
            if hasattr(stream, "isatty") and stream.isatty() and len(block) < 1 << 24:
                break  # another read would wait for a second Ctrl-D
    return b"".join(blocks)


def decode(data: bytes) -> tuple[str, str]:
    """The text with ``\\n`` line ends, and the code page if one had to be assumed."""
    if data.startswith(_BINARY_STARTS + _PICKLE_STARTS):
        raise NotText("This is not a text file.")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:400]
    if encoding is None and 4 * head.count(0) > len(head):  # UTF-16 with no byte order mark
        encoding = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    assumed = ""
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise NotText(f"It is not valid {encoding.upper()} at byte {error.start}.") from None
        text, assumed = _legacy(data)
    if "\0" in text:
        raise NotText("This is not a text file.")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n"), assumed


def _legacy(data: bytes) -> tuple[str, str]:
    """Decode what is not UTF-8: by an East Asian code page if that gives stars, else as Western."""
    for page in _STAR_PAGES:
        with suppress(UnicodeDecodeError):
            text = data.decode(page)
            if "★" in text or "＊" in text:
                return text, page
    return data.decode("cp1252", errors="replace"), "Windows-1252"
