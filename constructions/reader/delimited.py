"""Cutting an array's text into rows of cells: CSV, columns, Markdown, LaTeX, lists or JSON."""

import csv
import json
import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...base.errors import InputError

JSON_VERSION = 1
STARS = frozenset(["*", r"\*", r"\ast", r"\star", r"\bigstar", "∗", "★", "☆", "⋆", "✱", "✳"])
_NUMBER = re.compile(r"[-+]?[0-9]+([.,][0-9]*)?([eE][-+]?[0-9]+)?")
_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_BEGIN = re.compile(
    r"\\begin\s*\{((?:array|tabular|blockarray|longtable|[pbBvV]?Nice(?:Array|Tabular))"
    r"|([pbBvV]?(?:small|Nice)?[mM]atrix))\}(?:\s*\[[^\]\n]{0,80}\])?" + rf"(?(2)|\s*{_GROUP})"
)
_RULES = re.compile(
    r"\\(?:hline|hdashline|toprule|midrule|bottomrule|BAhline|endhead|endfirsthead)\b"
    rf"|\\(?:cline|cmidrule(?:\([lr]*\))?|noalign|rowcolor|begin\s*\{{block\}})\s*{_GROUP}"
    r"|\\end\s*\{block\}"
)
_DRESS = re.compile(
    r"\\(?:textcolor|color|cellcolor|colorbox)(?:\[\w*\])?\{[^{}]*\}"
    r"|\\(?:math(?:bf|rm|it|sf|tt)|text(?:bf|it|rm|tt)?|bm|bf|boldsymbol|underline|boxed)\b"
    r"|\\[ ,;!()]|(?<!\\)[{}$~]"
)
_INNERMOST = re.compile(r"\[([^\[\]]*)\]")


class Row(NamedTuple):
    line: int
    cells: list[str]
    heading: bool = False
    """Whether the syntax itself sets this row apart from those below."""


def clean(cell: str) -> str:
    """A cell without its spaces, quotes and typesetting."""
    cell = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("\u200b", "")
    cell = cell.strip().strip("\"'`‘’“”").strip()
    if bare := re.fullmatch(r"\*\*(.+)\*\*|\$(.*)\$", cell):
        cell = bare[1] or bare[2]
    return cell.strip()


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def rows(text: str, star: str | None) -> Iterator[Row]:
    if text.lstrip().startswith("```"):
        text = re.sub(r"(?m)^```\w*$", "", text)
    if "{" in text and re.search(r'"array"\s*:', text):
        return _json(text)
    if _BEGIN.search(text) or re.search(r"&[^\n&]*\\\\", text[:100_000]):
        return _latex(text)
    if re.search(r"\{\s*\{", text[:1000]):
        text = text.replace("{", "[").replace("}", "]")
    if re.search(r"\[\s*\[", text[:10_000]) or re.search(r"\][\s,;)]*$", text[-100:]):
        return _lists(text)
    return _delimited(text, star)


def _located(text: str) -> Callable[[int], int]:
    """Line numbers of positions that never go back."""
    line, seen = 1, 0

    def line_of(position: int) -> int:
        nonlocal line, seen
        line, seen = line + text.count("\n", seen, position), position
        return line

    return line_of


def _json(text: str) -> Iterator[Row]:
    try:
        data, _ = json.JSONDecoder(parse_int=str, parse_float=str).raw_decode(text, text.index("{"))
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: this is not valid JSON ({error.msg}).") from None
    except RecursionError:
        raise InputError("line 1: the JSON is nested too deeply.") from None
    if data.get("version", str(JSON_VERSION)) != str(JSON_VERSION):
        raise InputError(f"This release reads arrays in JSON of version {JSON_VERSION} only.")
    array = data.get("array")
    if not isinstance(array, list) or not all(isinstance(row, list) for row in array):
        raise InputError('line 1: "array" must be a list of rows.')
    line_of, start = _located(text), text.index('"array"')
    for row, found in zip(array, _INNERMOST.finditer(text, start)):
        yield Row(line_of(found.start()), [c if isinstance(c, str) else "?" for c in row])


def _latex(text: str) -> Iterator[Row]:
    def blank(match: re.Match[str]) -> str:
        return "\n" * match[0].count("\n")

    text = re.sub(r"(?<!\\)%.*", "", text)
    line_of, start, end = _located(text), 0, len(text)
    if begin := _BEGIN.search(text):
        start, end = begin.end(), text.find(rf"\end{{{begin[1]}}}", begin.end())
        if second := _BEGIN.search(text, start):
            raise InputError(f"line {line_of(second.start())}: a second array begins. Keep one.")
        if end < 0:
            raise InputError(f"line {line_of(start)}: this {begin[1]} never ends.")
    line, pieces = (
        line_of(start),
        re.split(r"\\\\\*?(?:\[[^\]\n]{0,20}\])?|\\cr\b", text[start:end]),
    )
    for number, piece in enumerate(pieces):
        body = _RULES.sub(blank, piece)
        lead = len(body) - len(body.lstrip())
        cells = re.split(r"(?<!\\)&", _DRESS.sub("", body))
        above_block = number == 0 and r"\begin{block}" in "".join(pieces[1:2])
        yield Row(line + body.count("\n", 0, lead), cells, above_block and "{block}" not in piece)
        line += piece.count("\n")


def _lists(text: str) -> Iterator[Row]:
    line_of, end, depth = _located(text), None, 0
    for found in _INNERMOST.finditer(text):
        between, line = text[end or 0 : found.start()], line_of(found.start())
        if end is None:
            depth = between.count("[") - between.count("]")
        elif between.strip(", ;\t\n"):
            raise InputError(f"line {line}: only commas may stand between the rows of one array.")
        inner, end = found[1], found.end()
        alone = not depth and text.find("[", end) < 0  # [0 1; 1 0], as MATLAB has it
        for offset, lines in enumerate(inner.split("\n") if alone else [inner]):
            for row in lines.split(";") if alone else [lines]:
                yield Row(line + offset, row.split(",") if "," in row else row.split())
    rest = text[end or 0 :]
    if end is None or rest.count("]") != depth or "[" in rest or re.match(r"[\s,;]*[\d*]", rest):
        raise InputError(f"line {line_of(len(text.rstrip()))}: the brackets do not match.")


def _split(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return line.split()
    if delimiter == "|":
        line = line.strip().removeprefix("|").removesuffix("|")
    if '"' not in line:
        return line.split(delimiter)
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))


def _delimited(text: str, star: str | None) -> Iterator[Row]:
    lines = text.split("\n")
    del text
    sample = [line[:2000] for line in lines[:40] + lines[-40:]]

    def score(delimiter: str | None) -> int:
        """By how much stars and numbers outnumber other cells, on the lines where they do."""
        split = (filter(None, map(clean, _split(line, delimiter))) for line in sample)
        return sum(
            max(
                0,
                sum(2 if cell in STARS or cell == star or is_number(cell) else -1 for cell in row),
            )
            for row in split
        )

    delimiter = max(("\t", ";", ",", "|", "&", None), key=score)
    for number, line in enumerate(lines, 1):
        if line.lstrip().startswith("#") and not re.match(r"\s*#\s*[,;\t|]", line):
            continue
        if not _is_rule(line):
            heading = delimiter == "|" and _is_rule("".join(lines[number : number + 1]))
            try:
                yield Row(number, _split(line, delimiter), heading)
            except csv.Error:
                raise InputError(f"line {number}: a quoted cell is too long.") from None


def _is_rule(line: str) -> bool:
    return "--" in line and not line.strip("-|:+ \t")
