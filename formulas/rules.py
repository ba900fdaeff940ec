"""Reading a scheme's conditions, ranges and parts, and checking the names in them."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple, Protocol

from ..base.errors import InputError, errors_at, quote
from .algebra.interface import Algebra
from .conditions import Condition
from .frames import Frame
from .language.expressions import Expression, Scope, resolver_for
from .language.ranges import split_range
from .language.tokens import KEYWORDS
from .parameters import MEMORY, RESERVED, in_order

NODE_SHARE = "node_memory_ratio"
_NO_PARAMETERS = (*"gFZS", "scheme", "best", "reason", "eval")
"""The names that a family's parameter cannot have. It may differ from them in letter case."""


class Stated(Protocol):
    """What a `Scheme` says of itself."""

    @property
    def parameters(self) -> Sequence[str]: ...
    @property
    def conditions(self) -> Sequence[str]: ...
    @property
    def choices(self) -> Mapping[str, str]: ...
    @property
    def parts(self) -> Mapping[str, str]: ...
    @property
    def K(self) -> str: ...
    @property
    def L(self) -> str: ...
    @property
    def node_memory_ratio(self) -> str: ...
    @property
    def memory_ratio(self) -> str: ...
    @property
    def ratios(self) -> tuple[str, ...]: ...
    @property
    def tuple_parameters(self) -> tuple[str, ...]: ...
    @property
    def own(self) -> tuple[str, ...]: ...
    @property
    def is_family(self) -> bool: ...
    @property
    def frame(self) -> Frame: ...


class Rules(NamedTuple):
    """A scheme's conditions, ranges and parts, read into expressions."""

    general: list[Condition]
    chosen: list[Condition]
    """The conditions that involve a free choice."""
    ranges: dict[str, tuple[Expression, Expression]]
    fixed: dict[str, Expression]
    """The parameters that may be left out, because they follow from the others."""
    meanings: dict[str, Expression | None]
    """Each name that the expressions may use: None for a parameter, or what it stands for."""
    required: tuple[str, ...]
    """The parameters that describe the system. In a family, they include any choice that K uses."""


def derivable(fixed: Mapping[str, Expression], names: Collection[str]) -> list[str]:
    """The parameters that are left out, and that follow from these."""
    return [name for name in fixed if name not in names and fixed[name].names <= set(names)]


def with_derived(A: Algebra, fixed: Mapping[str, Expression], values: Scope) -> Scope:
    """The values, with each parameter that is left out and follows from them."""
    return values | {name: fixed[name].run(A, values.copy()) for name in derivable(fixed, values)}


def _start(scheme: Stated) -> tuple[dict[str, Expression | None], dict[str, str]]:
    """The names that the scheme's texts begin with, and the further parts that it defines."""
    core = [name for name in scheme.parameters if name not in scheme.choices]
    if not scheme.is_family:
        if sorted(name for name in core if name not in scheme.own) != sorted(scheme.frame.names):
            raise InputError(
                "parameters: these must be K, t, L or Lambda, r, t, L, and any other must "
                "have a range under choices. A family must give K."
            )
        for key in ("L", NODE_SHARE):
            if getattr(scheme, key):
                raise InputError(f"{key}: this is for a scheme in its own parameters: give K too.")
        words = {k: x for k, x in scheme.frame.words.items() if k not in scheme.parts or k == "K"}
        return dict.fromkeys(scheme.frame.names) | words, {}
    for place, name in enumerate(core):
        with errors_at("parameters"):
            _check_name(name, [*core[:place], *_NO_PARAMETERS])
    parts = {"K": scheme.K, NODE_SHARE: scheme.node_memory_ratio, MEMORY: scheme.memory_ratio}
    for key in ("K", "L"):
        if getattr(scheme, key) and key in (*scheme.parameters, *scheme.choices):
            raise InputError(f"{key}: it is a parameter, so it cannot have a formula too.")
    if {"F", "Z"} <= scheme.parts.keys():
        parts |= {MEMORY: "Z/F", "KM/N": "K*Z/F"}
    if "L" not in scheme.choices:
        core.append("L")
    return dict.fromkeys(core), {name: text for name, text in parts.items() if text}


def _read_ranges(
    scheme: Stated, meanings: dict[str, Expression | None]
) -> dict[str, tuple[Expression, Expression]]:
    """Read the choices' ranges, and add their names to ``meanings``."""
    ranges, resolve = {}, resolver_for(meanings | dict.fromkeys([*scheme.choices, *scheme.parts]))
    for name, text in scheme.choices.items():
        with errors_at(f"choices.{name}"):
            if scheme.is_family:
                _check_name(name, [*meanings, *_NO_PARAMETERS])
            else:
                _check_name(name, meanings, RESERVED)
            ends = split_range(text)
            if isinstance(ends, str) or not ends.first or not ends.last or ends.step:
                raise InputError(f"Write a range such as 1..L, not {quote(text)}.")
            first, last = Expression(ends.first, resolve), Expression(ends.last, resolve)
            ranges[name] = first, last
            if later := sorted((first.names | last.names) - meanings.keys()):
                raise InputError(f"A range may use parameters and earlier choices, not {later[0]}.")
            meanings[name] = None
    return ranges


def read_rules(scheme: Stated) -> Rules:
    meanings, parts = _start(scheme)
    required = [name for name, meaning in meanings.items() if meaning is None]
    ranges = _read_ranges(scheme, meanings)
    meanings |= dict.fromkeys(scheme.own)
    for name in scheme.parts:
        with errors_at(name):
            _check_name(name, [*meanings, *parts])
    _read_parts({**scheme.parts, **parts}, meanings, scheme.ratios)
    texts = {f"choices.{name}": f"({a}) <= {name} <= ({b})" for name, (a, b) in ranges.items()}
    if scheme.is_family:
        with errors_at("L"):
            antennas = Expression(scheme.L or "1", resolver_for(meanings))
        if "L" not in (*scheme.parameters, *scheme.choices):
            texts["L"] = f"L = ({antennas})"
        used = antennas.names | (K.names if (K := meanings["K"]) else set())
        used |= {name for name in ranges if name in ("K", "L")}
        last = max((n for n, name in enumerate(ranges, 1) if name in used), default=0)
        order = [*scheme.parameters, *ranges, "L"]
        required = sorted([*required, *list(ranges)[:last]], key=order.index)
    texts |= {f"conditions, item {n}": text for n, text in enumerate(scheme.conditions, 1)}
    free = {*ranges, *scheme.tuple_parameters} - {*required}
    rules = Rules([], [], ranges, {}, meanings, tuple(required))
    for place, text in texts.items():
        with errors_at(place):
            read = Expression(text, resolver_for(meanings), truth=True)
        (rules.chosen if read.names & free else rules.general).append(Condition(read))
        rule = read.solved_for("L")  # a condition such as L = 1 lets L be left out
        if rule and rule.names <= {*required} - {"L"}:
            rules.fixed.setdefault("L", rule)
    return rules


def _check_name(name: str, taken: Iterable[str], reserved: Sequence[str] = ()) -> None:
    """A choice is typed on the command line in any letter case, and must avoid ``reserved``."""
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*", name) or len(name) > 30:
        raise InputError("A name is a letter, then up to 29 letters, digits and underscores.")
    for word in (*taken, *reserved, *KEYWORDS):
        if name == word or (reserved and word not in KEYWORDS and name.lower() == word.lower()):
            owner = "C, another name for Lambda" if word == "C" else word
            case = "" if name == word else ", since the command line ignores case"
            raise InputError(f"The name {name} is taken by {owner}{case}. Choose another.")


def _read_parts(
    parts: Mapping[str, str], meanings: dict[str, Expression | None], unnamed: Collection[str]
) -> None:
    """Read the parts into ``meanings``, each after those that it uses.

    A printed formula writes out the ``unnamed`` ones where they are used.
    """
    uses = {}
    for name, text in parts.items():
        with errors_at(name):
            uses[name] = Expression(text, resolver_for(meanings | dict.fromkeys(parts))).names
    for name in in_order(uses, meanings):
        with errors_at(name):
            resolve = resolver_for(meanings)
            meanings[name] = Expression(
                parts[name], resolve, name=name, is_part=name not in unnamed
            )
