"""The quantities of a comparison by name: what a table's column or a plot's axis can show."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, cast

from ...base.errors import InputError, listed, quote, unknown
from ...base.notation import Math, spelled, symbol
from ...formulas import registry
from ...formulas.algebra.exact import Exact
from ...formulas.algebra.interface import as_number
from ...formulas.algebra.magnitude import Magnitude, real
from ...formulas.inputs.expressions import Expression
from ...formulas.inputs.parameters import (
    COMMON,
    MEMORY,
    NETWORK,
    USERS,
    canonical as canonical_parameter,
    users,
)
from ...formulas.result import Result

if TYPE_CHECKING:
    from .comparison import Comparison, Point, Row

Quantity: TypeAlias = int | Fraction | float | Magnitude | tuple[int, ...] | None
Values: TypeAlias = dict[str, Quantity]

SYSTEM = (*NETWORK, "K", MEMORY, "t_users", "node_memory_ratio", "bound")
"""What all schemes share at a point."""
LOGARITHMS = ("log10_F", "log10_Z", "log10_S")
OF_A_SCHEME = ("g", "F", "Z", "S", "delivery_time", "gap", *LOGARITHMS)
WORDS = ("scheme", "choices", "best")
"""Columns that hold no number, and so are no axis."""
_ALIASES = {"memory_ratio": MEMORY, "gamma": MEMORY, "km/n": "t_users", "s/f": "delivery_time"}
_ALIASES |= {"c": "Lambda", "sum_dof": "g", "dof": "g", "subpacketization": "F"}


def own_names(comparison: Comparison) -> list[str]:
    """The schemes' own parameters, such as m."""
    return list(dict.fromkeys(name for scheme in comparison.schemes for name in scheme.own))


def canonical(word: str, comparison: Comparison, kind: str = "column") -> str:
    """The column that a word means. A scheme's own name comes first, and then any letter case."""
    known = [*own_names(comparison), *SYSTEM, *OF_A_SCHEME, *(WORDS if kind == "column" else ())]
    name = spelled(word.strip())
    if name in known:
        return name
    if name in ("M", "N"):  # in any letter case, M would be YWCC's group size
        raise InputError(
            f"{name} is no {kind}. The memory ratio is M/N, and YWCC's group size is m."
        )
    by_case = _ALIASES | {each.lower(): each for each in reversed(known)}
    found = by_case.get(name.lower().replace("-", "_"))
    if found is None:
        raise unknown(kind, word.strip(), known)
    return found


def system(parameters: Mapping[str, Quantity]) -> Values:
    """The parameters, with whatever of `SYSTEM` follows from them."""
    values = dict(parameters)
    Lambda, r, t, L, K = (values.get(name) for name in (*NETWORK, "K"))
    if not isinstance(t, int):
        return values
    if isinstance(Lambda, int) and isinstance(r, int):
        nodes = Lambda
        K, t_users = map(as_number, users(Exact(), Lambda, r, min(t, Lambda)))
        values["K"] = K
    elif isinstance(K, int):
        nodes, t_users = K, t
    else:
        return values
    if isinstance(K, int) and isinstance(t_users, int) and K > 0 and t <= nodes:
        values[MEMORY], values["t_users"] = Fraction(t_users, K), t_users
        values["node_memory_ratio"] = Fraction(t, nodes)
        if isinstance(L, int):
            values["bound"] = min(t_users + L, K)
    return values


def of_point(point: Point) -> Values:
    """What the schemes share at a point. A scheme that stands alone may have derived some of it."""
    derived = next((row.result.parameters for row in point.rows if row.result), {})
    given = cast(Values, point.parameters)  # a point holds no symbols
    return system({name: derived[name] for name in NETWORK if name in derived} | given)


def of_result(result: Result, name: str) -> Quantity:
    """One of `OF_A_SCHEME`, or one of the scheme's own parameters."""
    if name in result.parameters:
        value: Quantity = result.parameters[name]
    elif name in LOGARITHMS:
        size = getattr(result, name.removeprefix("log10_"))
        value = round(Magnitude(real(size)).log10, 6) if size > 0 else None
    else:
        value = getattr(result, name) if name in OF_A_SCHEME else None
    return value


def of_row(row: Row, name: str) -> Quantity:
    if name == "best" and row.result:
        return row.best
    return of_result(row.result, name) if row.result else None


def choices(result: Result) -> Values:
    return {name: value for name, value in result.parameters.items() if name not in SYSTEM}


def swept(comparison: Comparison) -> list[str]:
    """The parameters that were given many values. M/N stands for t."""
    return list(dict.fromkeys("t" if name == MEMORY else name for name in comparison.swept))


def varying(points: Sequence[Values]) -> list[str]:
    """The names whose values differ among the points, the system's first."""
    names = dict.fromkeys([*SYSTEM, *(name for point in points for name in point)])
    return [n for n in names if any(point.get(n) != points[0].get(n) for point in points)]


def _rule(name: str, comparison: Comparison) -> Math | str | None:
    """What a parameter that is not swept was typed as, or what the scheme derives it by."""
    if name not in comparison.typed:
        if comparison.sweep.given & {name, "K"}:  # by a file
            return None
        derived = (x.rules.fixed[name] for x in comparison.schemes if name in x.rules.fixed)
        return next((rule.math() for rule in derived), None)
    text, known = str(comparison.typed[name]), [*COMMON, *own_names(comparison), "threshold"]
    meant = partial(canonical_parameter, known=known)
    try:
        return Expression(text, meant).math(lambda word: symbol(meant(word)))
    except InputError:  # a list, such as that of counts
        return text


def conditions(
    comparison: Comparison, points: Sequence[Values]
) -> dict[str, Quantity | Math | str]:
    """What holds at all these points: each value that is fixed, and each rule that one follows."""
    changing, many = varying(points), swept(comparison)
    own = [name for name in points[0] if name not in SYSTEM]
    is_network = "Lambda" in points[0]
    found: dict[str, Quantity | Math | str] = {}
    for name in (*(NETWORK if is_network else USERS), *own, "K", MEMORY):
        if name not in changing:
            found[name] = points[0].get(name)
        elif ("t" if name == MEMORY else name) not in many:
            found[name] = _rule(name, comparison)
    return {name: value for name, value in found.items() if value is not None}


class Labels(NamedTuple):
    """A user's names for schemes, by their place in the comparison, and for columns."""

    schemes: dict[int, str]
    columns: dict[str, str]


def _place(name: str, comparison: Comparison) -> int | None:
    for place, (scheme, asked) in enumerate(zip(comparison.schemes, comparison.names)):
        if name.lower() in (asked.lower(), scheme.name.lower()):
            return place
    try:
        return list(comparison.schemes).index(registry.find(name))
    except ValueError:  # not in the comparison, or no scheme at all
        return None


def read_labels(labels: Mapping[str, str] | Iterable[str], comparison: Comparison) -> Labels:
    """Read ``{"npr": "Theirs"}``, or words such as ``npr=Theirs``."""
    if isinstance(labels, Mapping):
        pairs = [(str(name), str(text)) for name, text in labels.items()]
    else:
        words = [labels] if isinstance(labels, str) else labels
        pairs = [(name, text) for name, _, text in (word.partition("=") for word in words)]
    found = Labels({}, {})
    for name, text in ((name.strip(), text.strip()) for name, text in pairs):
        if not name or not text:
            raise InputError(f"Write a label as npr=Theirs, not {quote(f'{name}={text}')}.")
        place = _place(name, comparison)
        if place is not None:
            is_repeated = place in found.schemes
            found.schemes[place] = text
        else:
            column = _labelled_column(name, comparison)
            is_repeated = column in found.columns
            found.columns[column] = text
        if is_repeated:
            raise InputError(f"{quote(name)} has two labels.")
    names = [found.schemes.get(n, asked) for n, asked in enumerate(comparison.names)]
    for shown in (names, list(found.columns.values())):
        for text in shown:
            if shown.count(text) > 1:
                raise InputError(f"The label {quote(text)} would stand for two things.")
    return found


def _labelled_column(name: str, comparison: Comparison) -> str:
    try:
        return canonical(name, comparison)
    except InputError:
        raise InputError(
            f"A label is for a column or for a scheme that is compared, and {quote(name)} is "
            f"neither. The schemes are {listed(comparison.names)}."
        ) from None
