"""The JSON that ``construct`` writes: an object whose "array" is a list of rows."""

import json
import re
from collections.abc import Iterator

from ...base.errors import InputError
from .cells import TextRow, integer, line_counter, second_array

VERSION = 1
_KEY = re.compile(r'"array"\s*:')  # "array":


def is_stored(text: str) -> bool:
    return "{" in text and bool(_KEY.search(text))


def _written(cell: object) -> str:
    if isinstance(cell, list):
        return f"[{', '.join(map(_written, cell))}]"
    return cell if isinstance(cell, str) else json.dumps(cell)


def rows(text: str) -> Iterator[TextRow]:
    decoder = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str)
    try:
        data, _ = decoder.raw_decode(text, text.index("{"))
        if integer(_written(data.get("version", str(VERSION)))) != VERSION:
            raise InputError(f"This release reads arrays in JSON of version {VERSION} only.")
        array = data.get("array")
        if not isinstance(array, list) or not all(isinstance(row, list) for row in array):
            raise InputError('line 1: "array" must be a list of rows.')
        line_of = line_counter(text)
        first, *others = _KEY.finditer(text)
        if others:
            raise second_array(line_of(others[0].start()))
        # The parser gives no positions, so each row's line is found from its opening [.
        openings = re.compile(r"\[").finditer(text, text.find("[", first.end()) + 1)
        for row in array:
            line = line_of(next(openings, first).start())
            if set(map(type, row)) != {str}:
                row = list(map(_written, row))
                for _ in range(sum(cell.count("[") for cell in row)):
                    next(openings, None)
            yield TextRow(line, row)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: this is not valid JSON ({error.msg}).") from None
    except RecursionError:
        raise InputError("line 1: the JSON is nested too deeply.") from None
