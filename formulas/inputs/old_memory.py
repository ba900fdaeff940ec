"""Finding t from ``M/N=``, which always means Z/F."""

import re
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from math import ceil, comb, floor

from ...base.errors import InputError, listed
from ...base.notation import decimal, short
from ..algebra.exact import Exact, Value
from .expressions import Expression, Scope
from .parameters import LIMITS, check_side


def _of_network(Lambda: int, r: int, t: int) -> Fraction:
    check_side(Lambda, r)
    return 1 - Fraction(comb(Lambda - t, r), comb(Lambda, r))


@lru_cache(maxsize=8)
def _network_ratios(Lambda: int, r: int) -> dict[int, Fraction]:
    return {t: _of_network(Lambda, r, t) for t in range(1, Lambda - r + 1)}


def _ratios(scope: Scope, fixed: Mapping[str, Expression]) -> dict[int, Fraction]:
    """Z/F for each t of a network, whose Λ may itself follow from t."""
    r = scope["r"]
    if "Lambda" in scope:
        return _network_ratios(scope["Lambda"], r)
    sizes = {t: fixed["Lambda"].run(Exact(), scope | {"t": t}) for t in range(1, LIMITS["Lambda"])}
    return {t: _of_network(n, r, t) for t, n in sizes.items() if r + t <= n <= LIMITS["Lambda"]}


def exactly(value: Value) -> Fraction:
    if not isinstance(value, int | Fraction) or not 0 <= value <= 1:
        raise InputError(f"M/N is a fraction from 0 to 1, but it is {short(value)}.")
    return Fraction(value)


def as_typed(ratio: Fraction, value: Fraction, text: str) -> bool:
    """Whether a ratio, cut or rounded, gives the decimal that was typed."""
    typed = re.fullmatch(r"[0-9]*\.([0-9]+)", text)
    return typed is not None and any(
        Fraction(decimal(ratio, len(typed[1]), cut=cut)) == value for cut in (False, True)
    )


def matching(value: Value, text: str, scope: Scope, fixed: Mapping[str, Expression]) -> int:
    """The one t with this ratio."""
    value = exactly(value)
    if "K" in scope:
        K, near = scope["K"], floor(scope["K"] * value)
        ratios = {t: Fraction(t, K) for t in range(max(1, near - 1), min(K, near + 3))}
    else:
        ratios = _ratios(scope, fixed)
    found = [t for t, ratio in ratios.items() if ratio == value]
    found = found or [t for t, ratio in ratios.items() if as_typed(ratio, value, text)]
    if len(found) == 1:
        return found[0]
    if not ratios:
        raise InputError("No t is possible with these parameters, so no M/N is.")
    nearest = sorted(sorted(found or ratios, key=lambda t: abs(ratios[t] - value))[:2])
    options = listed(f"{short(ratios[t])} ≈ {decimal(ratios[t])} (t = {short(t)})" for t in nearest)
    problem = "More than one t gives" if found else "No t gives"
    raise InputError(f"{problem} M/N = {text}. The nearest possible values: {options}.")


def between(
    low: Value, high: Value, scope: Scope, fixed: Mapping[str, Expression]
) -> range | list[int]:
    """Every t whose ratio lies in a range."""
    low, high = exactly(low), exactly(high)
    if "K" in scope:
        K = scope["K"]
        return range(max(1, ceil(K * low)), min(K - 1, floor(K * high)) + 1)
    return [t for t, ratio in _ratios(scope, fixed).items() if low <= ratio <= high]
