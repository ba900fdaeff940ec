"""Time limits, which long searches check between their steps."""

import time

from .errors import InputError


class OutOfTime(Exception):
    """A deadline has passed."""


def after(seconds: float) -> float:
    """The deadline that lies so many seconds ahead."""
    try:
        length = float(seconds)
    except (TypeError, ValueError, OverflowError):
        length = 0
    if not length > 0:
        raise InputError("The time limit must be a positive number of seconds.")
    return time.monotonic() + length


def check(deadline: float) -> None:
    if time.monotonic() > deadline:
        raise OutOfTime
