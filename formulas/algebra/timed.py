"""Exact arithmetic that stops at a deadline, in the middle of a formula if need be."""

from ...base import deadlines
from .exact import Exact

_STEPS_A_LOOK = 1000
"""The clock is read once in this many steps, which take about a millisecond."""


class Timed(Exact):
    def __init__(self, deadline: float) -> None:
        self.deadline = deadline
        self._next_look = self.steps - _STEPS_A_LOOK

    def spend(self, steps: int) -> None:
        super().spend(steps)
        if self.steps < self._next_look:
            self._next_look = self.steps - _STEPS_A_LOOK
            deadlines.check(self.deadline)
