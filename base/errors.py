"""The errors that users can cause, and helpers for their messages."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Input that cannot be used. The message names the cause."""


class TooLarge(InputError):
    """Input past a stated limit."""


class NotApplicable(InputError):
    """A scheme's conditions do not hold at these parameters."""

    def __init__(self, message: str, requirement: str = "") -> None:
        super().__init__(message)
        self.requirement = requirement or message
        """The message without the offending values."""


class CutShort(NotApplicable):
    """No parameters were found at which a scheme applies, but not all of them were tried."""


@contextmanager
def errors_at(place: str) -> Iterator[None]:
    """Prefix the message of an error with the place where it arose, unless that is empty."""
    try:
        yield
    except InputError as error:
        if not place:
            raise
        raise type(error)(f"{place}: {error}") from None


def printable(text: str) -> str:
    """Spell out control characters, so that a user's text cannot drive a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def quote(text: str, most: int = 40) -> str:
    """A user's text, short and safe, for a message."""
    return f"'{printable(text[:most])}{'…' if len(text) > most else ''}'"


def listed(words: Iterable[str], last: str = "and") -> str:
    """``a, b and c``."""
    *first, final = words
    return f"{', '.join(first)} {last} {final}" if first else final


def unknown(kind: str, name: str, known: Iterable[str]) -> InputError:
    """An error for a name that is not known, with the nearest one that is."""
    from difflib import get_close_matches

    names = {word.lower(): word for word in known}
    near = get_close_matches(name[:60].lower(), names, n=1)
    hint = f" Did you mean {names[near[0]]}?" if near else ""
    choices = f" Choose from {listed(names.values(), 'or')}." if names else ""
    return InputError(f"Unknown {kind} {quote(name)}.{hint}{choices}")
