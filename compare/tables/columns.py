"""What the words mean by which a user names columns and axes."""

from ...base.errors import InputError, unknown
from ...base.notation import spelled
from ...formulas import quantities
from ...formulas.parameters import canonical as canonical_parameter, other_meaning
from ...formulas.schemes import FURTHER
from .comparison import Comparison
from .rows import BY_COLUMN, SHARED

WORDS = ("scheme", "choices", "best")
"""Columns that hold no number, and so are no axis."""
_UNDER_ALL = {"z": "Z", "s": "S", "c": "Lambda", "C": "Lambda"}
"""Among all schemes, these keep their usual meaning, though built-in families have them too."""


def canonical(word: str, comparison: Comparison, notes: list[str], kind: str = "column") -> str:
    """The column that a word means. A scheme's own name comes first, and then any letter case.

    If a paper might mean something else by the word, a sentence on that joins the ``notes``.
    """
    if not isinstance(word, str):
        raise InputError(f"An {kind} is named by text, not by {type(word).__name__}.")
    known = [*comparison.own, *SHARED, *BY_COLUMN, *(WORDS if kind == "column" else ())]
    name = spelled(word.strip())
    theirs = {x.lower() for scheme in comparison.schemes if not scheme.trusted for x in scheme.own}
    if {*FURTHER} <= {*comparison.schemes} and name.lower() not in theirs:
        name = _UNDER_ALL.get(name, name)
    if name in known:
        return name
    if name in ("M", "N"):  # in any letter case, M would be YWCC's group size
        raise InputError(
            f"{name} is no {kind}. The memory ratio is M/N, and YWCC's group size is m."
        )
    quantity = None if name.lower() in map(str.lower, comparison.own) else quantities.named(name)
    try:
        meant = quantity.column if quantity else canonical_parameter(name.replace("-", "_"), known)
    except InputError:
        raise unknown(kind, word.strip(), known) from None
    notes += other_meaning(name, meant)
    return meant
