"""Lets a long loop say how far it is. Nothing happens unless a listener is set."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from typing import Protocol


class Listener(Protocol):
    def report(self, label: str, done: int, total: int) -> None: ...

    def paused(self) -> AbstractContextManager[None]: ...


_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report(label: str, done: int, total: int) -> None:
    """Say that ``done`` of ``total`` steps are finished. It is cheap enough for every step."""
    listener = _listener.get()
    if listener is not None:
        listener.report(label, done, total)


def paused() -> AbstractContextManager[None]:
    """Show no progress within this block, in which the user may be typing."""
    listener = _listener.get()
    return nullcontext() if listener is None else listener.paused()


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Within this block, the current thread's reports go to the listener."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
