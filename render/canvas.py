"""Loads matplotlib, and keeps our figures independent of the user's backend and settings."""

from __future__ import annotations

import io
import os
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress

# Importing matplotlib fails if MPLBACKEND names a backend that is not installed, though we need no
# backend to write a file. So we hide the variable during the import, and apply it afterwards.
_backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
try:
    import matplotlib.style
    from matplotlib.figure import Figure
    from matplotlib.mathtext import MathTextParser
finally:
    if _backend is not None:
        os.environ["MPLBACKEND"] = _backend
if _backend:
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = _backend

_SETTINGS = {
    "font.size": 8,
    "axes.titlesize": 8,
    "legend.fontsize": 7,
    "legend.title_fontsize": 7,
    "legend.frameon": False,
    "legend.handlelength": 3,
    "legend.columnspacing": 1.2,
    "pdf.fonttype": 42,
    "svg.hashsalt": "mamiso",
}
_one_at_a_time = threading.RLock()
"""All threads share matplotlib's settings, so only one thread may draw at a time."""


@contextmanager
def defaults() -> Iterator[None]:
    """matplotlib's own defaults and our sizes. The user's settings come back afterwards."""
    with _one_at_a_time, matplotlib.style.context(["default", _SETTINGS]):  # noqa: SIM117
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")  # a name in a script that the font lacks
            yield


class JournalFigure(Figure):
    """A figure that a notebook shows, though pyplot does not know of it."""

    def _repr_png_(self) -> bytes:
        stream = io.BytesIO()
        with defaults():
            self.savefig(stream, format="png", dpi=150)
        return stream.getvalue()


def mathtext(latex: str) -> str | None:
    """LaTeX between dollar signs, or None if matplotlib cannot set it."""
    for ours, theirs in ((r"\le ", r"\leq "), (r"\ge ", r"\geq "), (r"\bmod", r"\ \mathrm{mod}\ ")):
        latex = latex.replace(ours, theirs)
    try:
        MathTextParser("path").parse(f"${latex}$")
    except (ValueError, RecursionError):
        return None
    return f"${latex}$"
