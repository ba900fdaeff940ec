"""A parameter's value, as typed or as Python has it, read into expressions and ranges."""

import math
import numbers
import re
import sys
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from itertools import islice
from typing import NamedTuple, TypeAlias

from ...base.errors import InputError, TooLarge, errors_at, quote
from ...base.notation import full, short
from ..algebra.exact import Exact
from .expressions import Expression, resolver_for
from .parameters import parameter_value

MAX_ITEMS = 10_000
_MAX_NUMBER = 10**1000
"""Far past every parameter's limit, and short enough for an expression."""
_FLOAT_DIGITS = 15
"""A float keeps any decimal of this many digits."""
_TYPED_DIGITS = 11
"""A float with more digits than this was computed, not typed."""
_MAX_FLOAT_DENOMINATOR = 10**7
"""Fractions with such denominators lie further apart than a float's rounding error."""
_NARROW_DIGITS, _MAX_NARROW_DENOMINATOR = 7, 1000
"""The same two for numpy's 32-bit floats."""


class Range(NamedTuple):
    """``first..last..step``. Any of them may be left out."""

    first: Expression | None
    last: Expression | None
    step: Expression | None = None


Item: TypeAlias = Expression | Range


def _float_text(value: float, shortest: str) -> str:
    """What a float was meant to be: 3.0 is 3, and the float nearest to 7/12 is 7/12."""
    if not math.isfinite(value):
        raise InputError(f"{shortest} is not a finite number.")
    digits = len(re.sub(r"\D", "", shortest.partition("e")[0]).strip("0"))
    if abs(value) >= 2**53 and digits > _FLOAT_DIGITS:
        raise InputError(f"The float {shortest} has lost its last digits. Give an integer.")
    if digits > _TYPED_DIGITS:
        simple = Fraction(value).limit_denominator(_MAX_FLOAT_DENOMINATOR)
        if abs(simple - Fraction(value)) <= 8 * math.ulp(value):
            return str(simple)
    if digits >= _NARROW_DIGITS and float(shortest) != value:
        simple = Fraction(value).limit_denominator(_MAX_NARROW_DENOMINATOR)
        if abs(simple - Fraction(value)) <= abs(value) * 2**-24:
            return str(simple)
    return shortest.removesuffix(".0")


def _scalar_text(value: object) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        exact = Fraction(int(value.numerator), int(value.denominator))
        if max(abs(exact.numerator), exact.denominator) > _MAX_NUMBER:
            raise TooLarge(f"{short(exact)} is past the limit of 10^200.")
        return full(exact)
    sympy = sys.modules.get("sympy")  # whoever has a sympy value has imported it
    if sympy and isinstance(value, sympy.Float):
        return _scalar_text(float(value))
    if sympy and isinstance(value, sympy.Expr):
        from ..algebra.printing import plain

        return plain(value)
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return _float_text(float(value), str(value))
    decimal = sys.modules.get("decimal")
    if decimal and isinstance(value, decimal.Decimal) and value.is_finite():
        return str(value)
    raise InputError(f"A value is a number or an expression, not {type(value).__name__}.")


def as_text(value: object) -> str:
    """Any value as it would be typed on the command line."""
    if isinstance(value, range) and value.step > 0:
        ends = f"{_scalar_text(value.start)}..{_scalar_text(value.stop - 1)}"
        return ends if value.step == 1 else f"{ends}..{_scalar_text(value.step)}"
    if hasattr(value, "item") and getattr(value, "shape", None) == ():
        is_array = isinstance(value, Iterable)  # with no axes; a numpy scalar keeps its own digits
        return _scalar_text(value.item() if is_array else value)
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        return _scalar_text(value)
    items = [_scalar_text(item) for item in islice(value, MAX_ITEMS + 1)]
    if not items:
        raise InputError(f"A list has from 1 to {MAX_ITEMS:,} items.")
    return ",".join(items)


def _split_at_commas(text: str) -> list[str]:
    items, depth, start = [], 0, 0
    for mark in re.finditer(r"[(),]", text):
        depth += {"(": 1, ")": -1, ",": 0}[mark[0]]
        if mark[0] == "," and not depth:
            items.append(text[start : mark.start()].strip())
            start = mark.end()
    return [*items, text[start:].strip()]


def split_list(text: str) -> list[str]:
    """The items of ``2,4,8``, which may stand in brackets."""
    if re.fullmatch(r"\[.*\]|\{.*\}|\([^()]*,[^()]*\)", text, re.DOTALL):
        text = text[1:-1]
    items = _split_at_commas(text)
    if len(items) > MAX_ITEMS:
        raise TooLarge(f"A list has from 1 to {MAX_ITEMS:,} items.")
    if any(re.match(r"0[0-9]{2}\b", item) for item in items[1:]):
        raise InputError(f"A comma makes a list. Write {quote(text)} without thousands separators.")
    return items


def read_items(text: str, resolve: Callable[[str], str | Expression]) -> list[Item]:
    """A value, a range, or a list of them."""
    items: list[Item] = []
    for item in split_list(text):
        pieces = [piece.strip() for piece in item.split("..")]
        if "..." in item or len(pieces) > 3:
            raise InputError(
                f"Write a range as 1..7, or with a step as 8..64..4, not {quote(item)}."
            )
        if len(pieces) == 1:
            items.append(Expression(item, resolve))
        else:
            items.append(Range(*(Expression(x, resolve) if x else None for x in pieces)))
    return items


def expressions_in(items: Iterable[Item]) -> list[Expression]:
    ends = (end for item in items for end in (item if isinstance(item, Range) else [item]))
    return [end for end in ends if end is not None]


def names_in(items: Iterable[Item]) -> set[str]:
    return {name for expression in expressions_in(items) for name in expression.names}


def read_count(name: str, value: object, least: int = 1) -> int:
    """An option that is one whole number, such as ``max_cells="10^9"``."""
    with errors_at(name):
        number = Expression(as_text(value), resolver_for({})).run(Exact(), {})
    count = parameter_value(name, number)
    if count < least:
        raise InputError(f"{name} must be at least {least}.")
    return count
