"""Reading a user's text file, however an editor or a spreadsheet encoded it."""

import codecs
import os
from contextlib import suppress
from typing import BinaryIO

from .errors import InputError, TooLarge, printable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_STAR_PAGES = ("gb18030", "cp932", "cp950", "cp949")


def read_bytes(source: str | os.PathLike[str] | BinaryIO, limit: int) -> bytes:
    refusal = TooLarge(f"The file is past the limit of {limit:,} bytes.")
    try:
        if isinstance(source, str | os.PathLike):
            if os.path.getsize(source) > limit:
                raise refusal
            with open(source, "rb") as stream:
                return read_bytes(stream, limit)
        blocks = []
        while block := source.read(1 << 24):
            blocks.append(block)
            if b"\0" * 8 in block:
                raise InputError("This is not a text file.")
            if (limit := limit - len(block)) < 0:
                raise refusal
    except OSError as error:
        raise InputError(f"Cannot read it: {printable(error.strerror or str(error))}.") from None
    return b"".join(blocks)


def decode(data: bytes) -> tuple[str, str]:
    """The text with ``\\n`` line ends, and the code page if one had to be assumed."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:400]
    if encoding is None and 4 * head.count(0) > len(head):  # UTF-16 without its mark
        encoding = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    assumed = ""
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"It is not valid {encoding.upper()} at byte {error.start}.") from None
        text, assumed = _legacy(data)
    if "\0" in text or data.startswith((b"PK\3\4", b"%PDF", b"\x93NUMPY")):
        raise InputError("This is not a text file. Save it as text, such as CSV.")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n"), assumed


def _legacy(data: bytes) -> tuple[str, str]:
    """Digits are ASCII in every code page; only the East Asian ones have stars of their own."""
    for page in _STAR_PAGES:
        with suppress(UnicodeDecodeError):
            if {"★", "＊"} & set(text := data.decode(page)):
                return text, page
    return data.decode("cp1252", errors="replace"), "Windows-1252"
