"""Time limits, which long searches check between their steps."""

import time

from .errors import InputError


class OutOfTime(Exception):
    pass


def after(seconds: float) -> float:
    """The deadline that lies so many seconds ahead."""
    if not seconds > 0:
        raise InputError("The time limit must be a positive number of seconds.")
    return time.monotonic() + seconds


def check(deadline: float) -> None:
    if time.monotonic() > deadline:
        raise OutOfTime
