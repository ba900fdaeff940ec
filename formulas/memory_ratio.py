"""Finding t from ``M/N=``, which always means Z/F.

A ladder is the values of t that some users or a network allow, in order of their memory ratio.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from math import ceil, comb, floor
from typing import NamedTuple, TypeAlias

from ..base.errors import InputError, listed
from ..base.notation import decimal, short
from .algebra.exact import Exact
from .algebra.interface import Value, as_integer
from .language.expressions import Expression, Scope
from .language.ranges import Range
from .language.values import Item, constant
from .parameters import LIMITS, MEMORY, check_side

TOLERANCE = Fraction(1, 20)
"""How far a ratio may lie from a decimal that stands for it: 0.6 may be 7/12, but 0.5 may not."""
_MOST_NAMED = 3
"""The ratios that a message lists for an ambiguous decimal."""


class EvenLadder(NamedTuple):
    """K users with a cache each, whose M/N is t/K."""

    K: int

    def ratio(self, t: int) -> Fraction:
        return Fraction(t, self.K)

    def between(self, low: Fraction, high: Fraction) -> range:
        return range(max(1, ceil(self.K * low)), min(self.K - 1, floor(self.K * high)) + 1)


class NetworkLadder(NamedTuple):
    """The values of t on a network, in order of their M/N, which ``ratio`` gives."""

    choices: Sequence[int]
    ratio: Callable[[int], Fraction]
    Lambda: int | None = None
    """None where Λ follows from t."""

    def between(self, low: Fraction, high: Fraction) -> Sequence[int]:
        first = bisect_left(self.choices, low, key=self.ratio)
        return self.choices[first : bisect_right(self.choices, high, first, key=self.ratio)]


Ladder: TypeAlias = EvenLadder | NetworkLadder


def _ratio(Lambda: int, r: int, t: int) -> Fraction:
    return 1 - Fraction(comb(Lambda - t, r), comb(Lambda, r))


def network(Lambda: int, r: int) -> NetworkLadder:
    return NetworkLadder(range(1, Lambda - r + 1), lambda t: _ratio(Lambda, r, t), Lambda)


def growing_network(Lambda: Expression, scope: Scope) -> NetworkLadder:
    """A network whose Λ follows from t, as in Theorem 4."""
    used = (*sorted(Lambda.names - {"t"}), "r")
    return _growing_network(Lambda, tuple((name, as_integer(scope[name])) for name in used))


@lru_cache(maxsize=8)
def _growing_network(rule: Expression, values: tuple[tuple[str, int], ...]) -> NetworkLadder:
    scope: Scope = dict(values)
    r, ratios = dict(values)["r"], {}
    for t in range(1, LIMITS["Lambda"]):
        Lambda = rule.run(Exact(), scope | {"t": t})
        if type(Lambda) is int and r + t <= Lambda <= LIMITS["Lambda"]:
            check_side(Lambda, r)
            ratios[t] = _ratio(Lambda, r, t)
    return NetworkLadder(sorted(ratios, key=ratios.__getitem__), ratios.__getitem__)


def as_ratio(value: Value) -> Fraction:
    if not isinstance(value, int | Fraction) or not 0 <= value <= 1:
        raise InputError(f"M/N is a fraction from 0 to 1, but it is {short(value)}.")
    return Fraction(value)


def is_decimal(text: str) -> bool:
    return re.fullmatch(r"0?\.[0-9]+", text) is not None


def is_written_as(ratio: Value, text: str) -> bool:
    """Whether a text is a decimal that was cut or rounded from this ratio."""
    if not is_decimal(text) or not isinstance(ratio, Fraction):
        return False
    places = len(text.partition(".")[2])
    return Fraction(text) in (Fraction(decimal(ratio, places, cut=cut)) for cut in (False, True))


def _with_those_digits(text: str, ladders: Iterable[Ladder]) -> set[Fraction]:
    """The decimal itself if a ladder has it, or else some ratios that it is cut or rounded from."""
    typed, unit = Fraction(text), Fraction(1, 10 ** len(text.partition(".")[2]))
    low = max(typed - unit / 2, typed * (1 - TOLERANCE))
    high = min(typed + unit, typed * (1 + TOLERANCE))
    near: set[Fraction] = set()
    for ladder in ladders:
        if ladder.between(typed, typed):
            return {typed}
        if len(near) <= _MOST_NAMED:
            ratios = map(ladder.ratio, ladder.between(low, high)[: _MOST_NAMED + 2])
            near |= {ratio for ratio in ratios if is_written_as(ratio, text)}
    return near


def meaning(text: str, ladders: Iterable[Ladder]) -> Fraction:
    """The one fraction that a decimal stands for, on all of a command's ladders.

    That is the decimal itself if any ladder has it, and otherwise the one ratio that it was cut
    or rounded from. Where there is no such ratio, it is again itself.
    """
    near = _with_those_digits(text, ladders)
    if len(near) > 1:
        named = [short(ratio) for ratio in sorted(near)[:_MOST_NAMED]]
        named += ["others"] if len(near) > _MOST_NAMED else []
        raise InputError(
            f"More than one t gives M/N = {text}: it could be {listed(named, 'or')}. "
            "Write the fraction that you mean."
        )
    return near.pop() if near else Fraction(text)


def fits(text: str, ladder: Ladder) -> bool:
    """Whether a decimal could stand for a ratio of this ladder, were it the only one."""
    return bool(_with_those_digits(text, [ladder]))


def has_no_t(typed: Mapping[str, str]) -> bool:
    """Whether K and M/N are plain numbers, and no t from 1 to K − 1 gives exactly that M/N."""
    K, text = constant(typed.get("K", "")), typed.get(MEMORY, "")
    is_plain = re.fullmatch(r"0?\.[0-9]{1,200}|[0-9]{1,200}(/[1-9][0-9]{0,200})?", text)
    return bool(K and is_plain and not EvenLadder(K).between(Fraction(text), Fraction(text)))


def is_in(item: Item, ratio: Fraction, scope: Scope, *, roughly: bool) -> bool:
    """Whether a ratio is this value or in this range. A decimal may stand for it ``roughly``."""

    def value(end: Expression) -> Fraction:
        return as_ratio(end.run(Exact(), scope.copy()))

    if isinstance(item, Expression):
        is_near = roughly and abs(ratio - value(item)) <= TOLERANCE * value(item)
        return ratio == value(item) or (is_near and is_written_as(ratio, item.text))
    low, high, step, unit = item.map(value)
    is_a_step = not (ratio % unit if unit else (ratio - (low or 0)) % step if step else 0)
    return (low or 0) <= ratio <= (1 if high is None else high) and is_a_step


def meaning_note(text: str, ratio: Fraction) -> str:
    return f"M/N = {text} is taken as {short(ratio)}, the one possible ratio with those digits."


def just_outside(ends: Range[Expression], ladders: Callable[[], Iterable[Ladder]]) -> list[str]:
    """Notes on a ratio that a range misses only because its end is rounded, as ..0.3333 does.

    The end itself is taken exactly as typed: a limit of 0.42 must not let 0.4249 pass.
    """
    notes = []
    for end, outward in ((ends.first, -1), (ends.last, 1)):
        if end and is_decimal(end.text) and len(end.text.partition(".")[2]) > 1:
            near = _with_those_digits(end.text, ladders())
            outside = [x for x in near if (x - Fraction(end.text)) * outward > 0]
            if outside and len(near) == 1:
                ratio = short(outside[0])
                notes.append(
                    f"M/N = {ratio} lies just outside the range, which ends at {end.text}. "
                    f"Write {ratio} to include it."
                )
    return notes


def without_percent(text: str) -> str:
    """``58%`` as ``0.58``, wherever it is a whole item of a list or an end of a range."""

    def as_decimal(percent: re.Match[str]) -> str:
        whole, places = int(percent[1]), percent[2] or ""
        return f"{whole // 100}.{whole % 100:02}{places}"

    percentage = r"(?:^|(?<=,)|(?<=\.\.))\s*([0-9]{1,3})(?:\.([0-9]+))?\s*%(?=\s*(?:$|,|\.\.))"
    return re.sub(percentage, as_decimal, text)


def no_such_ratio(ladder: Ladder, value: Fraction, text: str) -> InputError:
    below, above = ladder.between(Fraction(0), value), ladder.between(value, Fraction(1))
    nearest = [*below[-1:], *above[:1]]
    if not nearest:
        return InputError("No t is possible with these parameters, so no M/N is.")
    options = listed(
        f"{short(ladder.ratio(t))} ≈ {decimal(ladder.ratio(t))} (t = {short(t)})" for t in nearest
    )
    cause = f"No t gives M/N = {text}"
    if value in (0, 1):
        cause = f"At M/N = {text} the caches are {'full' if value else 'empty'}: there is no array"
    message = f"{cause}. The nearest possible values: {options}."
    if isinstance(ladder, NetworkLadder) and ladder.Lambda:
        t = round(value * ladder.Lambda)
        share = Fraction(t, ladder.Lambda)
        rounded = is_written_as(share, text)
        meant = share == value or (rounded and abs(share - value) <= TOLERANCE * value)
        if meant and t in ladder.choices:
            message += f" M/N is what a user reads. If {text} is what a node stores, give t={t}."
    return InputError(message)
