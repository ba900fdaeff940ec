"""Lets a result call ``render``, which it may not import, for its notebook display and its plot.

Nothing is imported until a display is asked for, so the library stays light.
"""

from importlib import import_module
from typing import Any


def call(function: str, /, *arguments: object, **options: object) -> Any:
    """Call a function of ``render`` by its dotted name, such as ``"plots.of_comparison"``."""
    module, _, name = function.rpartition(".")
    return getattr(import_module(f"..render.{module}", __package__), name)(*arguments, **options)


def markdown(view: str, /, *arguments: object, **options: object) -> str:
    """What a view, such as ``"ratios.ratio"``, says of a result, for ``_repr_markdown_``."""
    document = call(f"views.{view}", *arguments, **options)
    return "".join(call("formats.markdown.Notebook").write(document)).rstrip("\n")
