"""The schemes that every command knows."""

from ..base.errors import InputError, errors_at, quote, unknown
from .scheme import BuiltIn, Scheme
from .schemes import mn, multiserver, npr, pr, thm1, thm2, thm3, thm4, thm5, wcc, ywcc

BUILT_IN: tuple[BuiltIn, ...] = (
    thm1.SCHEME,
    thm2.SCHEME,
    thm3.SCHEME,
    thm4.SCHEME,
    thm5.SCHEME,
    ywcc.SCHEME,
    npr.SCHEME,
    wcc.SCHEME,
    pr.SCHEME,
    mn.SCHEME,
    multiserver.SCHEME,
)
BY_NAME: dict[str, Scheme] = {
    name: scheme for scheme in BUILT_IN for name in (scheme.name, *scheme.aliases)
}


def schemes() -> list[Scheme]:
    return list(dict.fromkeys(BY_NAME.values()))


def find(scheme: str | Scheme) -> Scheme:
    if isinstance(scheme, Scheme):
        return scheme
    if (found := BY_NAME.get(str(scheme).lower())) is None:
        raise unknown("scheme", str(scheme), BY_NAME)
    return found


def validate(scheme: Scheme) -> Scheme:
    name = scheme.name
    if not (0 < len(name) <= 60 and name.isprintable() and name == name.strip()):
        raise InputError(f"name: {quote(name)} is not 1 to 60 printable characters.")
    _ = scheme.rules
    return scheme


def register(scheme: Scheme) -> Scheme:
    """Make a scheme known to every function. It replaces a user's scheme of the same name."""
    with errors_at(scheme.source or f"Scheme {quote(scheme.name)}"):
        validate(scheme)
        if isinstance(BY_NAME.get(scheme.name.lower()), BuiltIn):
            raise InputError("name: a built-in scheme has this name.")
    BY_NAME[scheme.name.lower()] = scheme
    return scheme
