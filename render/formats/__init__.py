"""The output formats: one class each, which writes any `Document`."""

from .style import Style

__all__ = ["FORMATS", "Style", "named"]

FORMATS = ("table", "json", "csv", "markdown", "latex")


def named(name: str, *, full: bool = False, digits: int | None = None, bare: bool = False) -> Style:
    """The style that ``--format`` names. Only its own module is loaded."""
    kind: type[Style]
    if name == "json":
        from .json import Json as kind
    elif name == "csv":
        from .csv import Csv as kind
    elif name == "markdown":
        from .markdown import Markdown as kind
    elif name == "latex":
        from .latex import Latex as kind
    else:
        from .terminal import Terminal as kind
    return kind(full=full, digits=digits, bare=bare)
