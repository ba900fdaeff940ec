"""Finding t from ``M/N=``, which always means Z/F."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from math import ceil, comb, floor
from typing import NamedTuple, TypeAlias

from ...base.errors import InputError, listed
from ...base.notation import decimal, short
from ..algebra.exact import Exact
from ..algebra.interface import Value, as_integer
from .expressions import Expression, Scope
from .parameters import LIMITS, check_side

TOLERANCE = Fraction(1, 20)
"""How far a ratio may lie from a decimal that stands for it: 0.6 may be 7/12, but 0.5 may not."""
_MOST_NAMED = 3
"""The ratios that a message lists for an ambiguous decimal."""


class OwnCaches(NamedTuple):
    """K users with a cache each, whose M/N is t/K."""

    K: int

    def ratio(self, t: int) -> Fraction:
        return Fraction(t, self.K)

    def between(self, low: Fraction, high: Fraction) -> range:
        return range(max(1, ceil(self.K * low)), min(self.K - 1, floor(self.K * high)) + 1)


class Network(NamedTuple):
    """The values of t on a network, in order of their M/N, which ``ratio`` gives."""

    choices: Sequence[int]
    ratio: Callable[[int], Fraction]
    Lambda: int | None = None
    """None where Λ follows from t."""

    def between(self, low: Fraction, high: Fraction) -> Sequence[int]:
        first = bisect_left(self.choices, low, key=self.ratio)
        return self.choices[first : bisect_right(self.choices, high, first, key=self.ratio)]


System: TypeAlias = OwnCaches | Network


def _ratio(Lambda: int, r: int, t: int) -> Fraction:
    return 1 - Fraction(comb(Lambda - t, r), comb(Lambda, r))


def network(Lambda: int, r: int) -> Network:
    return Network(range(1, Lambda - r + 1), lambda t: _ratio(Lambda, r, t), Lambda)


def growing_network(Lambda: Expression, scope: Scope) -> Network:
    """A network whose Λ follows from t, as in Theorem 4."""
    used = (*sorted(Lambda.names - {"t"}), "r")
    return _growing_network(Lambda, tuple((name, as_integer(scope[name])) for name in used))


@lru_cache(maxsize=8)
def _growing_network(rule: Expression, values: tuple[tuple[str, int], ...]) -> Network:
    scope: Scope = dict(values)
    r, ratios = dict(values)["r"], {}
    for t in range(1, LIMITS["Lambda"]):
        Lambda = rule.run(Exact(), scope | {"t": t})
        if type(Lambda) is int and r + t <= Lambda <= LIMITS["Lambda"]:
            check_side(Lambda, r)
            ratios[t] = _ratio(Lambda, r, t)
    return Network(sorted(ratios, key=ratios.__getitem__), ratios.__getitem__)


def as_ratio(value: Value) -> Fraction:
    if not isinstance(value, int | Fraction) or not 0 <= value <= 1:
        raise InputError(f"M/N is a fraction from 0 to 1, but it is {short(value)}.")
    return Fraction(value)


def is_decimal(text: str) -> bool:
    return re.fullmatch(r"0?\.[0-9]+", text) is not None


def _is_cut_or_rounded(ratio: Fraction, text: str) -> bool:
    places = len(text.partition(".")[2])
    return Fraction(text) in (Fraction(decimal(ratio, places, cut=cut)) for cut in (False, True))


def meaning(text: str, systems: Iterable[System]) -> Fraction:
    """The one fraction that a decimal stands for, on all of a command's systems.

    That is the decimal itself if any system has it, and otherwise the one ratio that it was cut
    or rounded from. Where there is no such ratio, it is again itself.
    """
    typed, unit = Fraction(text), Fraction(1, 10 ** len(text.partition(".")[2]))
    low = max(typed - unit / 2, typed * (1 - TOLERANCE))
    high = min(typed + unit, typed * (1 + TOLERANCE))
    near: set[Fraction] = set()
    for system in systems:
        if system.between(typed, typed):
            return typed
        if len(near) <= _MOST_NAMED:
            ratios = map(system.ratio, system.between(low, high)[: _MOST_NAMED + 2])
            near |= {ratio for ratio in ratios if _is_cut_or_rounded(ratio, text)}
    if len(near) > 1:
        named = [short(ratio) for ratio in sorted(near)[:_MOST_NAMED]]
        named += ["others"] if len(near) > _MOST_NAMED else []
        raise InputError(
            f"More than one t gives M/N = {text}: it could be {listed(named, 'or')}. "
            "Write the fraction that you mean."
        )
    return near.pop() if near else typed


def meaning_note(text: str, ratio: Fraction) -> str:
    return f"M/N = {text} is taken as {short(ratio)}, the one possible ratio with those digits."


def no_such_ratio(system: System, value: Fraction, text: str) -> InputError:
    below, above = system.between(Fraction(0), value), system.between(value, Fraction(1))
    nearest = [*below[-1:], *above[:1]]
    if not nearest:
        return InputError("No t is possible with these parameters, so no M/N is.")
    options = listed(
        f"{short(system.ratio(t))} ≈ {decimal(system.ratio(t))} (t = {short(t)})" for t in nearest
    )
    message = f"No t gives M/N = {text}. The nearest possible values: {options}."
    if isinstance(system, Network) and system.Lambda:
        t = round(value * system.Lambda)
        share = Fraction(t, system.Lambda)
        rounded = is_decimal(text) and _is_cut_or_rounded(share, text)
        meant = share == value or (rounded and abs(share - value) <= TOLERANCE * value)
        if meant and t in system.choices:
            message += f" M/N is what a user reads. If {text} is what a node stores, give t={t}."
    return InputError(message)
