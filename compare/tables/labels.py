"""What tables and figures call each scheme, and the labels that a user gives in place of that."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeAlias

from ...base.brackets import closing
from ...base.errors import InputError, listed, quote
from ...base.notation import letter
from ...formulas import registry
from ...formulas.registry import Named

LabelWords: TypeAlias = Mapping[str, str] | Iterable[str]
"""``{"npr": "Theirs"}``, or words such as ``npr=Theirs``."""


class Labels(NamedTuple):
    """A user's names for schemes, by their place among those asked for, and for columns."""

    schemes: dict[int, str]
    columns: dict[str, str]


def in_print(asked: Named) -> str:
    """A scheme's name in a paper: ``YWCC(m=1)``, or ``Corollary 2`` if it was asked for so."""
    numbered = registry.NUMBERED.fullmatch(asked.name) if asked.scheme.trusted else None
    is_corollary = numbered and asked.name.lower().startswith("c")
    title = f"Corollary {numbered[1]}" if numbered and is_corollary else asked.scheme.title
    return str(Named(title, asked.scheme, {letter(k): x for k, x in asked.settings.items()}))


def _places(name: str, asked: Sequence[Named]) -> list[int]:
    """Which of the schemes have this name. Without settings, it names each variant."""
    exact = [place for place, each in enumerate(asked) if name.lower() == str(each).lower()]
    try:
        _, scheme, settings = registry.named(name)
    except InputError:
        scheme, settings = None, {}
    return exact or [
        place
        for place, each in enumerate(asked)
        if (each.scheme is scheme or each.scheme.name.lower() == name.lower())
        and (not settings or settings == each.settings or (len(asked) == 1 and not each.settings))
    ]


def _pair(word: str) -> tuple[str, str]:
    """The two sides of ``npr=Theirs``, or of ``ywcc(m=1)=Theirs``."""
    bracket = word.partition("=")[0].find("(")
    start = max(0, closing(word, bracket)) if bracket > 0 else 0
    name, _, text = word[start:].partition("=")
    return word[:start] + name, text


def read_labels(
    labels: LabelWords, asked: Sequence[Named], column: Callable[[str], str] | None = None
) -> Labels:
    """``column`` finds the column that a word names, if columns may have labels too."""
    if isinstance(labels, Mapping):
        pairs = [(str(name), str(text)) for name, text in labels.items()]
    else:
        words = labels if isinstance(labels, Iterable) and not isinstance(labels, str) else [labels]
        pairs = [_pair(str(word)) for word in words]
    found, names = Labels({}, {}), list(map(str, asked))
    for name, text in ((name.strip(), text.strip()) for name, text in pairs):
        if not name or not text:
            raise InputError(f"Write a label as npr=Theirs, not {quote(f'{name}={text}')}.")
        if places := _places(name, asked):
            is_repeated = any(place in found.schemes for place in places)
            for place in places:  # variants that share a label are told apart by their settings
                found.schemes[place] = str(asked[place]._replace(name=text)) if places[1:] else text
        else:
            key = _labelled_column(name, column, names)
            is_repeated = key in found.columns
            found.columns[key] = text
        if is_repeated:
            raise InputError(f"{quote(name)} has two labels.")
    usual = (names, list(map(in_print, asked)))
    of_schemes = [[found.schemes.get(n, x) for n, x in enumerate(xs)] for xs in usual]
    for shown in (*of_schemes, [*found.columns.values()]):
        for text in (*found.schemes.values(), *found.columns.values()):
            if shown.count(text) > 1:
                raise InputError(f"The label {quote(text)} would stand for two things.")
    return found


def _labelled_column(name: str, column: Callable[[str], str] | None, schemes: list[str]) -> str:
    if column:
        with suppress(InputError):
            return column(name)
    what = "for a column or for a scheme" if column else "for a scheme"
    raise InputError(
        f"A label is {what} that is compared, and {quote(name)} is not one. "
        f"The schemes are {listed(schemes)}."
    )
