"""The output formats: one class each, which writes any `Document`."""

from importlib import import_module

from .style import Style as Style

FORMATS = ("table", "json", "csv", "markdown", "latex")


def named(name: str, *, full: bool = False, digits: int | None = None, bare: bool = False) -> Style:
    """The style that ``--format`` names. Only its own module, which has its name, is loaded."""
    module = "terminal" if name == "table" else name
    kind: type[Style] = getattr(import_module(f".{module}", __name__), module.capitalize())
    return kind(full=full, digits=digits, bare=bare)
