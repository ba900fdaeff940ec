"""Scheme files: a `Scheme` written in TOML. See docs/scheme-files.md."""

import os
import re
import tomllib
from collections.abc import Callable, Mapping, Sized
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from ..base.errors import InputError, TooLarge, errors_at, listed, printable, quote, unknown
from ..base.files import decode, read_bytes
from ..base.notation import spelled
from .algebra.interface import Algebra, Value, Values
from .parameters import NETWORK, USERS, canonical
from .registry import validate
from .scheme import MEAN_GAIN, S_FROM_GAIN, Scheme

VERSION = 1
MAX_BYTES = 100_000
MAX_ENTRIES = 100
_VALUES = ("g", "F", "Z", "S")
_REQUIRED = ("name", "parameters", *_VALUES[1:])
_RATIOS = {"memory_ratio": "Z", "delivery_time": "S"}
"""The keys that may stand for a count. Each is that count over F."""
_IN_PLACE = {"Z": ["memory_ratio"], "S": ["delivery_time", "g"]}
_SYSTEM = ("K", "L", "node_memory_ratio")
_KEYS = (
    "version",
    *_REQUIRED,
    "g",
    *_SYSTEM,
    "description",
    "conditions",
    "choices",
    "parts",
    *_RATIOS,
)


@dataclass(frozen=True, kw_only=True, eq=False)
class _FromFile(Scheme):
    text: str = field(repr=False)
    ratios: tuple[str, ...] = field(repr=False, default=())
    restated: tuple[tuple[str, str], ...] = field(repr=False, default=())

    @cached_property
    def values(self) -> Callable[..., Values]:
        return self.formula  # its expressions may use L, even if that is not a parameter

    def __reduce__(self) -> tuple[object, ...]:
        """Its formula does not pickle, so the text is read again."""
        return parse, (self.text, self.source)


def read(path: str | os.PathLike[str]) -> tuple[Scheme, list[str]]:
    """The scheme, and notes on whatever had to be assumed."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"A scheme file is given by its path, not as {type(path).__name__}.")
    source = printable(os.fspath(path))
    with errors_at(source):
        text, assumed = decode(read_bytes(path, MAX_BYTES))
        try:
            scheme = parse(text, source)
        except InputError as error:
            if assumed and not str(error).isascii():
                raise InputError(f"{error} The file is not UTF-8: save it as that.") from None
            raise
    if assumed and not (scheme.name + scheme.description).isascii():
        return scheme, [f"{source} is not UTF-8, so it was read as {assumed}."]
    return scheme, []


def _unpasted(text: str) -> str:
    """The text without a Markdown fence round it, and with a web page's odd spaces made plain."""
    text = re.sub(r"[^\S\n\t]", " ", re.sub("[\u200b\ufeff]", "", text))
    fenced = re.fullmatch(r"(\s*)(?:```|~~~)[^\n]*(\n.*\n)[ \t]*(?:```|~~~)+\s*", text, re.DOTALL)
    return fenced[1] + fenced[2] if fenced else text


def _toml(text: str) -> dict[str, object]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        if _unpasted(text) != text:
            return _toml(_unpasted(text))
        cause = printable(str(error))
        if number := re.search(r"at line (\d+)", cause):
            line = text.split("\n")[int(number[1]) - 1]
            cause += f": {quote(line.strip())}"
            if set(line) & set("“”‘’„«»"):
                cause += ". TOML needs straight quotes"
        if "```" in text:
            cause += ". Keep only what stands inside the Markdown fence"
        raise InputError(f"This is not valid TOML. {cause}.") from None
    except (RecursionError, ValueError):
        raise TooLarge("A value is nested too deeply or has too many digits.") from None


def _text(key: str, value: object) -> str:
    if type(value) is int and value.bit_length() < 64:
        return str(value)
    if not isinstance(value, str):
        raise InputError(f'{printable(key)}: write this in quotes, as in "t + L".')
    return value


def _check_size(key: str, entries: Sized) -> None:
    if len(entries) > MAX_ENTRIES:
        raise TooLarge(f"{key}: the limit is {MAX_ENTRIES} entries.")


def _list(data: Mapping[str, object], key: str) -> list[str]:
    entries = data.get(key, [])
    if not isinstance(entries, list):
        raise InputError(f'{key}: this must be a list, as in {key} = ["…", "…"].')
    _check_size(key, entries)
    return [_text(key, item) for item in entries]


def _table(data: Mapping[str, object], key: str) -> dict[str, str]:
    entries = data.get(key, {})
    if not isinstance(entries, dict):
        raise InputError(f"{key}: this must be a table, [{key}].")
    _check_size(key, entries)
    return {spelled(name.strip()): _text(f"{key}.{name}", x) for name, x in entries.items()}


def parse(text: str, source: str) -> Scheme:
    data = _toml(text)
    version = data.get("version", VERSION)
    if type(version) is not int or version != VERSION:
        raise InputError(f"version: this release reads version = {VERSION} only.")
    for key in data:
        if key not in _KEYS:
            raise unknown("key", key, _KEYS)
    lower = {key for table in data.values() if isinstance(table, dict) for key in table}
    absent = (key for key in _REQUIRED if key not in data)
    if missing := [x for x in absent if x in lower or not data.keys() & _IN_PLACE.get(x, ())]:
        key, others = missing[0], _IN_PLACE.get(missing[0], [])
        below = lower & {key, *others}
        hint = f" In place of {key}, you may give {listed(others, 'or')}." if others else ""
        hint += " Put it above the first [table] heading." if below else ""
        raise InputError(f"{listed(missing)}: required, but missing.{hint}")
    choices, parts = _table(data, "choices"), _table(data, "parts")
    ratios = {key: _text(key, data[key]) for key in _RATIOS if key in data}
    if clash := [name for name in (*_VALUES, *ratios) if name in parts]:
        raise InputError(f"parts.{clash[0]}: this is already given at the top.")
    system = {key: _text(key, data[key]) for key in _SYSTEM if key in data}
    names = [spelled(name.strip()) for name in _list(data, "parameters")]
    # The two usual lists may be written in any letter case, with C for Λ.
    with suppress(InputError):
        usual = [canonical(name, [*NETWORK, "K", *choices]) for name in names]
        if "K" not in system and sorted(set(usual) - set(choices)) in map(sorted, (NETWORK, USERS)):
            names = usual
    derived = {"g": MEAN_GAIN, "S": S_FROM_GAIN} | {_RATIOS[key]: f"F*{key}" for key in ratios}
    values = {key: _text(key, data[key]) if key in data else derived[key] for key in _VALUES}

    places = {key: key if key in data else f"{key} = {text}" for key, text in values.items()}
    places["g"] = "g" if "g" in data else "g = K(F − Z)/S"

    def formula(A: Algebra, /, **values: Value) -> Values:
        def value(key: str) -> Value:
            part = scheme.rules.meanings[key]
            assert part is not None
            with errors_at(f"{source}: {places[key]}"):
                return part.run(A, values)

        return value("g"), value("F"), value("Z"), value("S")

    scheme = _FromFile(
        text=text,
        name=_text("name", data["name"]).strip(),
        parameters=names,
        formula=formula,
        conditions=_list(data, "conditions"),
        choices=choices,
        parts=parts | ratios | values,
        ratios=tuple(ratios),
        restated=tuple((key, _RATIOS[key]) for key in ratios if _RATIOS[key] in data),
        source=source,
        description=_text("description", data.get("description", "")),
        **system,
    )
    return validate(scheme)
