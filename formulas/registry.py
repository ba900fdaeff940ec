"""The schemes that every command knows, and the names that they go by."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias

from ..base.errors import InputError, errors_at, quote, unknown
from .scheme import Scheme
from .schemes import FURTHER, RELEASED

Names: TypeAlias = str | Scheme | Iterable[str | Scheme]
"""Some schemes, or ``"all"``."""

BUILT_IN = (*RELEASED, *FURTHER)
BY_NAME: dict[str, Scheme] = {
    name: scheme for scheme in BUILT_IN for name in (scheme.name, *scheme.aliases)
}
_RESERVED = {name for scheme in RELEASED for name in (scheme.name, *scheme.aliases)}
"""The names that no user's scheme has ever had. Any other gives way to a user's."""
_CITED_AS = {"nkpr": "npr", "perb": "pr"}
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
    known = dict.fromkeys(by_name().values())
    return sorted(known, key=lambda scheme: scheme in FURTHER)


def schemes() -> list[Scheme]:
    """Those that a command takes unless it is told otherwise: it keeps its rows in each release."""
    return [scheme for scheme in every_scheme() if scheme not in FURTHER]


def _short_name(name: str) -> str:
    """Our name for what the paper calls Co2, Th3, Corollary 2 or NKPR."""
    name = name.strip().lower()
    numbered = re.fullmatch(r"(th|thm|theorem|co|cor|coro|corollary)[ ._~]*([0-9])", name)
    if numbered:
        return ("thm" if name.startswith("t") else "cor") + numbered[2]
    return _CITED_AS.get(name, name.replace("multi-server", "multiserver"))


def find(scheme: str | Scheme) -> Scheme:
    known = _for_this_command.get() or BY_NAME  # `by_name`, less the call that a sweep would feel
    if type(scheme) is str and scheme in known:
        return known[scheme]
    if isinstance(scheme, Scheme):
        return scheme
    if not isinstance(scheme, str):
        raise InputError(f"A scheme is a name or a Scheme, not {type(scheme).__name__}.")
    found = known.get(scheme.lower()) or known.get(_short_name(scheme))
    if found is None:
        raise unknown("scheme", scheme, known)
    return found


def asked_name(scheme: str | Scheme) -> str:
    """The name to show for a scheme: the one that it was asked by."""
    found = find(scheme)
    return found.name if isinstance(scheme, Scheme) or scheme == found.name.lower() else scheme


def _listed_names(text: str) -> list[str]:
    """The names in ``cor2,ywcc``, ``cor2 ywcc`` or ``Corollary 2, YWCC``."""
    known, names = by_name(), []
    for piece in [text] if text.lower() in known else text.split(","):
        is_one_name = piece.strip().lower() in known or _short_name(piece) in known
        names += [piece.strip()] if is_one_name else piece.split()
    return names


def chosen(names: Names) -> dict[str, Scheme]:
    """The schemes asked for, each once and under the name that it was asked by."""
    if isinstance(names, str):
        names = _listed_names(names)
    elif not isinstance(names, Iterable):
        names = [names]
    asked: dict[Scheme, str] = {}
    for name in list(names) or schemes():
        is_all = isinstance(name, str) and name.lower() == "all" and "all" not in by_name()
        for each in every_scheme() if is_all else [name]:
            asked.setdefault(find(each), asked_name(each))
    own_names = [scheme.name for scheme in asked]
    for own_name in own_names:
        if own_names.count(own_name) > 1:
            raise InputError(f"Two of the schemes have the name {quote(own_name)}.")
    return {name: scheme for scheme, name in asked.items()}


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
    if known.get(name) in FURTHER:
        del known[name]  # users' schemes keep the order in which they came
    known[name] = scheme
    return scheme
