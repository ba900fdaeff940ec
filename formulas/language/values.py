"""A parameter's value, as typed or as Python has it, read into expressions and ranges."""

import math
import numbers
import re
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import TypeAlias

from ...base.errors import InputError, TooLarge, errors_at, quote
from ...base.notation import full, short
from ..algebra.exact import Exact
from ..parameters import parameter_value
from .expressions import Expression, Resolver, resolver_for
from .ranges import MAX_ITEMS, Range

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


Item: TypeAlias = Expression | Range[Expression]
"""One item of a list of values."""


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


def as_text(value: object, name: str) -> str:
    """Any value as it would be typed on the command line. An error begins with its name."""
    with errors_at(name if name.isprintable() else quote(name)):
        return _as_text(value)


def _as_text(value: object) -> str:
    if isinstance(value, range) and value.step > 0:
        ends = f"{_scalar_text(value.start)}..{_scalar_text(value.stop - 1)}"
        return ends if value.step == 1 else f"{ends}..{_scalar_text(value.step)}"
    if hasattr(value, "item") and getattr(value, "shape", None) == ():
        is_array = isinstance(value, Iterable)  # item() would give a float32 digits it never had
        return _scalar_text(value.item() if is_array else value)
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        return _scalar_text(value)
    items = [_scalar_text(item) for item in islice(value, MAX_ITEMS + 1)]
    if not items:
        raise InputError(f"A list has from 1 to {MAX_ITEMS:,} items.")
    return ",".join(items)


def read_item(item: str | Range[str], resolve: Resolver) -> Item:
    read = partial(Expression, resolve=resolve)
    return read(item) if isinstance(item, str) else item.map(read)


def constant(text: str) -> int | None:
    """The integer that a text is, if it is one."""
    with suppress(InputError):
        value = Expression(text, resolver_for({})).run(Exact(), {})
        if type(value) is int:
            return value
    return None


def expressions_in(items: Iterable[Item]) -> list[Expression]:
    ends = (end for item in items for end in (item if isinstance(item, Range) else [item]))
    return [end for end in ends if end is not None]


def names_in(items: Iterable[Item]) -> set[str]:
    return {name for expression in expressions_in(items) for name in expression.names}


def read_count(name: str, value: object, least: int = 1) -> int:
    """An option that is one whole number, such as ``max_cells="10^9"``."""
    with errors_at(name):
        number = Expression(_as_text(value), resolver_for({})).run(Exact(), {})
    count = parameter_value(name, number)
    if count < least:
        raise InputError(f"{name} must be at least {least}.")
    return count
