"""Timing helpers. Every figure is compared with another from the same run."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

MAMISO = str(Path(sys.executable).with_name("mamiso"))


class Score(NamedTuple):
    """A measured figure, and its target if it has one."""

    what: str
    figure: float
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self) -> bool:
        return (self.at_least or 0) <= self.figure <= (self.at_most or float("inf"))


class Process(NamedTuple):
    seconds: float
    mebibytes: float


def process(*command: str, to: str | Path = os.devnull) -> Process:
    """Wall time and peak memory of a whole process."""
    with open(to, "wb") as stream:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=stream)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, command)
    return Process(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def fastest(*jobs: Callable[[], object], rounds: int = 5) -> list[float]:
    """The least time of each job. They take turns, so that a busy spell slows all alike."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for n, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[n] = min(best[n], time.perf_counter() - start)
    return best
