"""The schemes that every command knows, and the names that they go by."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, TypeAlias, TypeVar

from ..base.brackets import closing
from ..base.errors import InputError, errors_at, quote, unknown
from .language.expressions import Expression, Resolver
from .language.ranges import is_one_value, not_many
from .language.words import read_words
from .parameters import GROUPS, canonical_names
from .scheme import Scheme, built_in
from .schemes import FURTHER, RELEASED

Names: TypeAlias = str | Scheme | Iterable[str | Scheme]
"""Some schemes, or ``"all"``."""

BUILT_IN = (*RELEASED, *FURTHER)
[TRIVIAL] = built_in("trivial")
"""The arrays of one cell, which `best` uses. They can be named, but no list of schemes has them."""
BY_NAME: dict[str, Scheme] = {
    name: scheme for scheme in (*BUILT_IN, TRIVIAL) for name in (scheme.name, *scheme.aliases)
}
_RESERVED = {name for scheme in RELEASED for name in (scheme.name, *scheme.aliases)}
"""The names that a user's scheme cannot have. It may take, and so hide, any other."""
_CITED_AS = {"nkpr": "npr", "perb": "pr", "multi-server": "multiserver"}
NUMBERED = re.compile(r"(?:th|thm|theorem|co|cor|coro|corollary)[ ._~]*([0-9])", re.IGNORECASE)
"""Th3, Theorem 3, Cor. 2 or Corollary~2."""
_WORD = re.compile(r"[^\W\d]\w*")
_UP_TO_A_GAP = re.compile(r"[^\s,]+")
_Given = TypeVar("_Given")
_for_this_command: ContextVar[dict[str, Scheme] | None] = ContextVar("schemes", default=None)


def by_name() -> dict[str, Scheme]:
    return _for_this_command.get() or BY_NAME


@contextmanager
def for_one_command() -> Iterator[None]:
    """What is registered inside is seen by no other thread, and is forgotten afterwards."""
    token = _for_this_command.set(by_name().copy())
    try:
        yield
    finally:
        _for_this_command.reset(token)


def every_scheme() -> list[Scheme]:
    """The usual schemes, then the further ones."""
    known = dict.fromkeys(x for x in by_name().values() if x is not TRIVIAL)
    return sorted(known, key=lambda scheme: scheme in FURTHER)


def schemes() -> list[Scheme]:
    """The schemes that a command takes by default: the paper's, its baselines and the user's."""
    return [scheme for scheme in every_scheme() if scheme not in FURTHER]


class Named(NamedTuple):
    """A scheme as it was named: ``ywcc``, ``Corollary 2``, or with settings as ``ywcc(m=1)``."""

    name: str
    """The name to show, without the settings."""
    scheme: Scheme
    settings: dict[str, str]
    """The parameters that are set for this scheme alone, as they were typed."""

    def __str__(self) -> str:
        words = ",".join(f"{name}={text}" for name, text in self.settings.items())
        return f"{self.name}({words})" if words else self.name

    def rules(self, known: Iterable[str], resolve: Resolver) -> dict[str, Expression]:
        """The settings as expressions. ``known`` are the names allowed besides the scheme's own."""
        scheme, rules = self.scheme, {}
        known = [*known, *scheme.own, *[GROUPS] * scheme.takes_groups]
        with errors_at(self.name):
            for name, text in canonical_names(self.settings, known).items():
                if name in self.scheme.tuple_parameters:
                    raise InputError(f"Give {name}= among the other parameters.")
                if not is_one_value(text):
                    raise not_many(name)
                rules[name] = Expression(text, resolve)
        return rules


def _known_as(name: str) -> Scheme | None:
    """The scheme with this name in any letter case, or one that a paper calls Co2 or NKPR."""
    known, word = by_name(), name.strip().lower()
    if numbered := NUMBERED.fullmatch(word):
        usual = ("thm" if word.startswith("t") else "cor") + numbered[1]
    else:
        usual = _CITED_AS.get(word, word)
    return known.get(word) or known.get(usual)


def spans(text: str, start: int) -> Iterator[tuple[int, int]]:
    """Each way in which a scheme may be named here: where its name ends, and its settings.

    The longest comes first. A user's name may hold any sign, so the known names are looked for.
    """
    names = (*by_name(), *_CITED_AS)
    ends = {start + len(name) for name in names if text[start : start + len(name)].lower() == name}
    ends |= {found.end() for each in (NUMBERED, _WORD) if (found := each.match(text, start))}
    for end in sorted(ends, reverse=True):
        after = closing(text, end) + 1 if text.startswith("(", end) else end
        if after:
            yield end, after


def named(scheme: str | Scheme) -> Named:
    """The one reader of a scheme's name."""
    if isinstance(scheme, Scheme):
        return Named(scheme.name, scheme, {})
    if not isinstance(scheme, str):
        raise InputError(f"A scheme is a name or a Scheme, not {type(scheme).__name__}.")
    text = scheme.strip()
    end = next((end for end, after in spans(text, 0) if after == len(text)), len(text))
    name, found = text[:end], _known_as(text[:end])
    if found is None:
        raise unknown("scheme", name, by_name())
    with errors_at(name):
        settings = read_words([text[end + 1 : -1]])
    return Named(found.name if name == found.name.lower() else name, found, settings)


def find(scheme: str | Scheme) -> Scheme:
    return named(scheme).scheme


def one(scheme: str | Scheme, given: dict[str, _Given]) -> tuple[Scheme, dict[str, _Given | str]]:
    """The scheme of a command that takes only one, and the parameters with its settings added."""
    known = _for_this_command.get() or BY_NAME
    if type(scheme) is str and scheme in known:  # the usual case, which a sweep needs to be fast
        return known[scheme], given  # type: ignore[return-value]
    _, found, settings = named(scheme)
    if twice := sorted(settings.keys() & given.keys()):
        raise InputError(f"{quote(twice[0])} is given twice.")
    return found, {**given, **settings}


def _listed_names(text: str) -> Iterator[str]:
    """The names in ``cor2,ywcc``, ``cor2 ywcc(m=1)`` or ``Corollary 2, YWCC``."""
    start = 0
    while word := _UP_TO_A_GAP.search(text, start):
        ends = (after for _, after in spans(text, word.start()))
        start = next((end for end in ends if not _UP_TO_A_GAP.match(text, end)), word.end())
        yield text[word.start() : start]


def _is_all(name: object) -> bool:
    return isinstance(name, str) and name.lower() == "all" and "all" not in by_name()


def listed_schemes(names: Names) -> list[str | Scheme]:
    if isinstance(names, str):
        return list(_listed_names(names))
    return list(names) if isinstance(names, Iterable) else [names]


def has_all(names: Names) -> bool:
    return any(map(_is_all, listed_schemes(names)))


def chosen(names: Names) -> list[Named]:
    """The schemes asked for, each once. With no name, the usual ones."""
    asked: list[Named] = []
    for name in listed_schemes(names) or schemes():
        for new in map(named, every_scheme() if _is_all(name) else [name]):
            if any(x.scheme is not new.scheme and x.scheme.name == new.scheme.name for x in asked):
                raise InputError(f"Two of the schemes have the name {quote(new.scheme.name)}.")
            if new[1:] not in (each[1:] for each in asked):
                asked.append(new)
    return asked


def validate(scheme: Scheme) -> Scheme:
    name = scheme.name
    if not (0 < len(name) <= 60 and name.isprintable() and name == name.strip()):
        raise InputError(f"name: {quote(name)} is not 1 to 60 printable characters.")
    _ = scheme.rules  # reading them finds their errors
    return scheme


def register(scheme: Scheme) -> Scheme:
    """Make a scheme known by its name to every function, and part of comparisons and searches.

    Args:
        scheme: A `Scheme`, written in Python or from `load_scheme`. It replaces any of the same
            name, but for the paper's schemes and baselines.

    Returns:
        The scheme.

    Raises:
        InputError: If its name is taken, or a condition or range of it cannot be read.

    >>> def formula(A, *, K, t, L):
    ...     return 1, K, t, K * (K - t)
    >>> register(Scheme(name="uncoded", parameters=["K", "t", "L"], formula=formula)).name
    'uncoded'
    """
    if not isinstance(scheme, Scheme) or not isinstance(scheme.name, str):
        raise InputError("register takes a Scheme with a name. For a file, call load_scheme first.")
    name = scheme.name.lower()
    with errors_at(scheme.source or f"Scheme {quote(scheme.name)}"):
        validate(scheme)
        if name in _RESERVED:
            raise InputError("name: a built-in scheme has this name.")
    known = by_name()
    if known.get(name) in (*FURTHER, TRIVIAL):
        del known[name]  # users' schemes keep the order in which they came
    known[name] = scheme
    return scheme
