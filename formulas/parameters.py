"""The parameters' names and limits."""

from collections.abc import Iterable, Mapping, Sequence

from ..base.errors import InputError, TooLarge, unknown
from ..base.notation import letter, short, spelled
from .algebra.interface import Value

NETWORK = ("Lambda", "r", "t", "L")
USERS = ("K", "t", "L")
MEMORY = "M/N"
MEMORY_NAMES = ("gamma", "memory_ratio")
COMMON = ("Lambda", "r", "K", "t", MEMORY, "L")
"""The parameters that describe a system, and so are shared by the schemes in a command."""
GROUPS = "groups"
COUNTS = ("g", "K", "F", "Z", "S")
"""What is counted in an array, and what a scheme's formulas give."""
RESERVED = (*COMMON, *COUNTS, "C", "counts", "threshold", "scheme", "best", "reason", "eval")
"""Names that a free choice cannot have: they are words of the command line or columns of CSV."""

MAX_VALUE = 10**200
LIMITS = {"Lambda": 10_000, "r": 1000}
MAX_SIDE = 64
"""The limit on min(r, Λ − r), which bounds the knapsack's classes and keeps K under MAX_VALUE."""

_ALIASES = {"c": "lambda", "lambdaprime": "lambda_prime"} | dict.fromkeys(
    (*MEMORY_NAMES, "mu", "z/f"), "m/n"
)


_OTHER_MEANINGS = {
    "M": "the cache size. For the memory ratio, give M/N=, or M= with N=",
    "N": "the number of files. For the memory ratio, give M/N=",
    "B": "the size of a file",
    "R": "the rate, S/F, which is delivery_time",
    "T": "the delivery time, S/F, which is delivery_time",
}
"""Capitals that papers use for something else than our parameter with that letter."""


def other_meaning(name: str, meant: str) -> list[str]:
    """A note, if a name was taken for a parameter though a paper may mean something else by it."""
    if name != meant and name in _OTHER_MEANINGS:
        return [f"{name} is taken as the parameter {meant}, not as {_OTHER_MEANINGS[name]}."]
    return []


def meaning(name: str, known: Iterable[str]) -> str | None:
    """The parameter that a name means, in any letter case or in Greek, if it means any."""
    known = list(known)
    if name in known:
        return name
    by_case = {word.lower(): word for word in known}
    key = spelled(name).lower()
    # An alias counts only if no scheme has a parameter of that name.
    return by_case.get(key) or by_case.get(_ALIASES.get(key, key))


def canonical(name: str, known: Iterable[str]) -> str:
    """As `meaning`, but a name that is not a parameter is refused."""
    known = list(known)
    if found := meaning(name, known):
        return found
    raise unknown("parameter", name, {word.lower(): word for word in known}.values())


def canonical_names(given: Mapping[str, str], known: Sequence[str]) -> dict[str, str]:
    """The same values, under our spelling of their names."""
    values: dict[str, str] = {}
    for name, value in given.items():
        name = canonical(name, known)
        if name in values:
            raise InputError(f"{name} is given twice.")
        values[name] = value
    return values


def check_limit(name: str, value: Value) -> None:
    limit = LIMITS.get(name, MAX_VALUE)
    if value > limit:
        most = "10^200" if limit == MAX_VALUE else f"{limit:,}"
        raise TooLarge(f"The limit on {letter(name)} is {most}, but it is {short(value)}.")


def parameter_value(name: str, value: Value, *, signed: bool = False) -> int:
    """The value of a parameter, once it is known to be an integer within its limit."""
    if value < (-MAX_VALUE if signed else 0):
        raise InputError(f"{letter(name)} cannot be negative, but it is {short(value)}.")
    check_limit(name, value)
    if type(value) is not int:
        raise InputError(f"{letter(name)} must be a whole number, but it is {short(value)}.")
    return value


def check_side(Lambda: int, r: int) -> None:
    if min(r, Lambda - r) > MAX_SIDE:
        raise TooLarge(
            f"The limit on the smaller of r and Λ − r is {MAX_SIDE}, but Λ = {Lambda} and r = {r}."
        )


def in_order(uses: Mapping[str, set[str]], present: Iterable[str] = ()) -> list[str]:
    """The names as given, except that each comes after those that its value uses."""
    order: list[str] = []
    done = set(present)
    for name, needed in uses.items():
        if absent := sorted(needed - uses.keys() - done):
            raise InputError(f"The value of {name} needs {absent[0]}, which is not given.")
    while len(order) < len(uses):
        waiting = [name for name in uses if name not in order]
        ready = next((name for name in waiting if uses[name] <= done), None)
        if ready is None:
            raise InputError(f"The definition of {' and '.join(waiting)} is circular.")
        order.append(ready)
        done.add(ready)
    return order
