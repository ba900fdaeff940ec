"""A command's one deadline. Long loops call `check`, and so does exact arithmetic."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from .errors import InputError

_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)


class OutOfTime(Exception):
    """The deadline has passed."""


def after(seconds: float) -> float:
    """The moment that lies so many seconds ahead."""
    try:
        length = float(seconds)
    except (TypeError, ValueError, OverflowError):
        length = 0
    if not length > 0:
        raise InputError("The time limit must be a positive number of seconds.")
    return time.monotonic() + length


@contextmanager
def until(moment: float) -> Iterator[None]:
    """Within this block, the deadline is this moment, unless it is already an earlier one."""
    token = _deadline.set(min(moment, _deadline.get()))
    try:
        yield
    finally:
        _deadline.reset(token)


def left() -> float:
    """The seconds that remain, for work that keeps its own time, as a solver does."""
    return max(0, _deadline.get() - time.monotonic())


def check() -> None:
    if time.monotonic() > _deadline.get():
        raise OutOfTime
