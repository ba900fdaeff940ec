"""Loads matplotlib, and keeps our figures independent of the user's backend and settings."""

import io
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

# Importing matplotlib fails if MPLBACKEND names a backend that is not installed, though we need no
# backend to write a file. So we hide the variable during the import, and apply it afterwards.
_backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
try:
    import matplotlib
    from matplotlib import ticker as ticker
    from matplotlib.backends.backend_pdf import PdfPages
    from matplotlib.figure import Figure
    from matplotlib.font_manager import findfont, get_font
    from matplotlib.lines import Line2D as Line2D
    from matplotlib.mathtext import MathTextParser
    from matplotlib.text import Text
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
    "pdf.fonttype": 42,  # TrueType. Publishers reject the default, Type 3.
    "ps.fonttype": 42,
    "savefig.dpi": 300,
    "svg.hashsalt": "mamiso",
}
_UNDATED = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
"""The metadata that makes a file the same on every run."""
_one_at_a_time = threading.Lock()
"""matplotlib is not safe in threads, so only one thread may draw at a time."""


@contextmanager
def defaults(*kept: str) -> Iterator[None]:
    """Within this block, and in this thread alone, matplotlib sees its defaults and our sizes.

    ``rc_context`` would change the settings for every thread, and then undo what other threads had
    set meanwhile. So we write no setting. We intercept ``rcParams._get``, through which matplotlib
    reads them all, and which it documents as stable despite the underscore.

    The backend, the set-up of LaTeX and the settings named in ``kept`` remain the user's.
    """
    theirs: Any = matplotlib.rcParams
    thread, kept = threading.get_ident(), ("backend", "pgf.", "text.latex.", *kept)
    usual = dict.items(matplotlib.rcParamsDefault)
    ours = {key: x for key, x in (*usual, *_SETTINGS.items()) if not key.startswith(kept)}

    def get(key: str) -> object:
        is_ours = threading.get_ident() == thread and key in ours
        return ours[key] if is_ours else dict.__getitem__(theirs, key)

    def copy() -> matplotlib.RcParams:
        """matplotlib saves and restores a copy to write a JPEG, so a copy must hold theirs."""
        saved = matplotlib.RcParams()
        dict.update(saved, dict.items(theirs))
        return saved

    with _one_at_a_time:
        vars(theirs).update(_get=get, copy=copy)
        try:
            yield
        finally:
            del vars(theirs)["_get"], vars(theirs)["copy"]


class JournalFigure(Figure):
    """A figure that is saved with our settings, and that a notebook shows without pyplot."""

    def savefig(self, fname: Any, **options: Any) -> None:
        kind = options.get("format")
        if isinstance(fname, str | os.PathLike):
            fname = os.path.expanduser(fname)
            kind = kind or os.path.splitext(fname)[1][1:]
        if undated := _UNDATED.get(str(kind).lower()):
            options["metadata"] = undated | (options.get("metadata") or {})
        # PdfPages embeds its fonts when it is closed, by the user's settings. The text must match.
        kept = ("pdf.fonttype", "ps.fonttype") if isinstance(fname, PdfPages) else ()
        with defaults(*kept):
            super().savefig(fname, **options)

    def as_bytes(self, kind: str, **options: Any) -> bytes:
        stream = io.BytesIO()
        self.savefig(stream, format=kind, **options)
        return stream.getvalue()

    def _repr_png_(self) -> bytes:
        return self.as_bytes("png", dpi=150)


def box_missing_glyphs(figure: Figure) -> str:
    """Put □ for each character that the figure's font lacks, and return those characters."""
    missing: dict[str, None] = {}
    for text in figure.findobj(Text):
        if not (words := text.get_text()).isascii():
            font = get_font(findfont(text.get_fontproperties()))
            absent = [sign for sign in words if sign != "\n" and not font.get_char_index(ord(sign))]
            text.set_text("".join("□" if sign in absent else sign for sign in words))
            missing |= dict.fromkeys(absent)
    return "".join(missing)


def mathtext(latex: str) -> str | None:
    """LaTeX between dollar signs, or None if matplotlib cannot set it."""
    for ours, theirs in ((r"\le ", r"\leq "), (r"\ge ", r"\geq "), (r"\bmod", r"\ \mathrm{mod}\ ")):
        latex = latex.replace(ours, theirs)
    try:
        MathTextParser("path").parse(f"${latex}$")
    except (ValueError, RecursionError):
        return None
    return f"${latex}$"
