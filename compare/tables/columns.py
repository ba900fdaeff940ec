"""What the words mean by which a user names columns and axes, and labels columns and schemes."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ...base.brackets import closing
from ...base.errors import InputError, listed, quote, unknown
from ...base.notation import spelled
from ...formulas import quantities, registry
from ...formulas.inputs.parameters import canonical as canonical_parameter, other_meaning
from ...formulas.schemes import FURTHER
from .comparison import Comparison
from .rows import BY_COLUMN, SHARED

WORDS = ("scheme", "choices", "best")
"""Columns that hold no number, and so are no axis."""


def canonical(word: str, comparison: Comparison, notes: list[str], kind: str = "column") -> str:
    """The column that a word means. A scheme's own name comes first, and then any letter case.

    If a paper might mean something else by the word, a sentence on that joins the ``notes``.
    """
    if not isinstance(word, str):
        raise InputError(f"An {kind} is named by text, not by {type(word).__name__}.")
    known = [*comparison.own, *SHARED, *BY_COLUMN, *(WORDS if kind == "column" else ())]
    name = spelled(word.strip())
    if all(scheme in comparison.schemes for scheme in FURTHER) and name in ("z", "s", "c"):
        name = (
            name.upper()
        )  # under "all", these keep the meaning that they have without the families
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


class Labels(NamedTuple):
    """A user's names for schemes, by their place in the comparison, and for columns."""

    schemes: dict[int, str]
    columns: dict[str, str]
    notes: list[str]


def _place(name: str, comparison: Comparison) -> int | None:
    """Which of the comparison's schemes has this name, if any."""
    for place, asked in enumerate(comparison.names):
        if name.lower() == asked.lower():
            return place
    try:
        _, scheme, settings = registry.named(name)
    except InputError:
        scheme, settings = None, {}
    return next(
        (
            place
            for place, each in enumerate(comparison.schemes)
            if (each is scheme or each.name.lower() == name.lower())
            and (not settings or settings == comparison.settings[place])
        ),
        None,
    )


def _pair(word: str) -> tuple[str, str]:
    """The two sides of ``npr=Theirs``, or of ``ywcc(m=1)=Theirs``."""
    bracket = word.partition("=")[0].find("(")
    start = max(0, closing(word, bracket)) if bracket > 0 else 0
    name, _, text = word[start:].partition("=")
    return word[:start] + name, text


def read_labels(labels: Mapping[str, str] | Iterable[str], comparison: Comparison) -> Labels:
    """Read ``{"npr": "Theirs"}``, or words such as ``npr=Theirs``."""
    if isinstance(labels, Mapping):
        pairs = [(str(name), str(text)) for name, text in labels.items()]
    else:
        words = labels if isinstance(labels, Iterable) and not isinstance(labels, str) else [labels]
        pairs = [_pair(str(word)) for word in words]
    found = Labels({}, {}, [])
    for name, text in ((name.strip(), text.strip()) for name, text in pairs):
        if not name or not text:
            raise InputError(f"Write a label as npr=Theirs, not {quote(f'{name}={text}')}.")
        place = _place(name, comparison)
        if place is not None:
            is_repeated = place in found.schemes
            found.schemes[place] = text
        else:
            column = _labelled_column(name, comparison, found.notes)
            is_repeated = column in found.columns
            found.columns[column] = text
        if is_repeated:
            raise InputError(f"{quote(name)} has two labels.")
    names = [found.schemes.get(n, asked) for n, asked in enumerate(comparison.names)]
    for shown in (names, list(found.columns.values())):
        for text in shown:
            if shown.count(text) > 1:
                raise InputError(f"The label {quote(text)} would stand for two things.")
    return found


def _labelled_column(name: str, comparison: Comparison, notes: list[str]) -> str:
    try:
        return canonical(name, comparison, notes)
    except InputError:
        raise InputError(
            f"A label is for a column or for a scheme that is compared, and {quote(name)} is "
            f"neither. The schemes are {listed(comparison.names)}."
        ) from None
