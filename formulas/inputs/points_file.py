"""Points listed in a CSV file, however a spreadsheet saved it, or in a pandas DataFrame."""

import csv
import io
import os
import re
from collections.abc import Callable, Mapping, Sequence
from difflib import get_close_matches
from itertools import islice
from typing import Any

from ...base.errors import InputError, TooLarge, errors_at, printable, quote, unknown
from ...base.files import decode, read_bytes
from ...base.notation import short
from .. import memory_ratio
from ..algebra.exact import Exact
from ..language.expressions import MAX_LENGTH, Expression
from ..language.ranges import is_one_value
from ..language.values import as_text
from ..parameters import GROUPS, MEMORY, meaning
from ..quantities import QUANTITIES
from ..registry import BUILT_IN, Named
from ..scheme import Scheme
from . import owners
from .owners import Vocabulary
from .points import Points
from .reading import Purpose, Reading, read

MAX_BYTES = 2_000_000
MAX_ROWS = 10_000
_DELIMITERS = ",;\t| "
_NO_VALUE = re.compile(r"#?n/?a|-?nan|null|none|-?inf|[-–—?]+|#\w+(/0)?[!?]", re.IGNORECASE)
"""What programs write where they have no value, such as n/a, NaN or #DIV/0!."""
_MAX_TITLE_LINES = 10
_NO_ROW = re.compile(r"#\s|sep=|```")
"""A comment, Excel's separator line or a Markdown fence. #N/A is a cell, and is refused."""

_LISTS = {name for scheme in BUILT_IN for name in scheme.tuple_parameters}
_RESULTS = {*QUANTITIES, "scheme", "best", "reason", "notes", "eval"} - {"memory_ratio"}
"""The columns of our own CSV that are no parameters, though a family's s or z looks like one."""

_Record = tuple[int, list[str]]
"""A line's number and its cells."""


def _rows(text: str, delimiter: str) -> list[_Record]:
    """The rows that are neither empty nor comments."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows = []
    try:
        for cells in reader:
            cells = [cell.replace("\u200b", "").strip() for cell in cells]
            if any(cells) and not _NO_ROW.match(cells[0]):
                rows.append((reader.line_num, cells))
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: this is not CSV ({error}).") from None
    return rows


def _table(text: str, known: Sequence[str]) -> tuple[list[_Record], list[_Record]]:
    """The lines above the header, and the rest. The header is the line that names the most."""
    most, table = 0, None
    for delimiter in _DELIMITERS:
        if delimiter == " " and most > 1:  # spaces also stand in titles, so they are a last resort
            break
        rows = _rows(text.expandtabs(1) if delimiter == " " else text, delimiter)
        for place, (_, cells) in enumerate(rows[:_MAX_TITLE_LINES]):
            named = sum(meaning(cell, known) is not None for cell in cells)
            if named > most:
                most, table = named, (rows[:place], rows[place:])
    if table is None:
        raise InputError("It needs a header of parameter names, such as Lambda,r,t,L.")
    return table


def _value(cell: str, name: str) -> str:
    """A cell's one value, as it would be typed."""
    if len(cell) > MAX_LENGTH:
        raise TooLarge(f"{name}: {quote(cell)} has over {MAX_LENGTH:,} characters.")
    if _NO_VALUE.fullmatch(cell):
        raise InputError(f"{name}: {quote(cell)} is not a value. An empty cell leaves {name} out.")
    if re.fullmatch(r"[1-9][0-9]{0,2}([.,][0-9]{3})+", cell):  # 1,000 or 1.000
        raise InputError(f"{name}: {quote(cell)} is ambiguous. Write it without separators.")
    date = r"[0-9]+([-/.])\w+\1[0-9]+.*|[0-9]+[-. ]+[A-Z][a-z]{2}|[A-Z][a-z]{2}-\d+"
    if re.fullmatch(date, cell):  # 7/12/2024, 7-Dec or Jul-12
        raise InputError(f"{name}: {quote(cell)} is a date. Format the column as text.")
    if re.fullmatch(r"[0-9]+,[0-9]+([eE][-+]?[0-9]+|\s*%)?", cell):  # 0,25 or 12,5 %
        cell = cell.replace(",", ".")
    scientific = re.fullmatch(r"[0-9]\.([0-9]+)E\+([0-9]{2,3})", cell)  # 1.23E+15
    if scientific and int(scientific[1]) and len(scientific[1]) < int(scientific[2]):
        raise InputError(f"{name}: a spreadsheet has rounded {quote(cell)}. Write every digit.")
    return _one_value(cell, name)


def _one_value(cell: str, name: str) -> str:
    if not is_one_value(cell):
        raise InputError(f"{name}: a cell holds one value, unlike {quote(cell)}.")
    return cell


def _words(
    header: list[str], cells: list[str], taken: Mapping[str, str], value: Callable[[str, str], str]
) -> dict[str, str]:
    """A row's cells in the columns that are ``taken``. An empty cell leaves its parameter out."""
    words = {}
    for column, cell in enumerate(cells):
        name = header[column] if column < len(header) else ""
        if cell and not name:
            raise InputError(f"{quote(cell)} stands in column {column + 1}, which has no name.")
        if cell and name in taken:
            words[name] = cell if taken[name] in _LISTS else value(cell, name)
    return words


def _columns(
    header: list[str], known: Vocabulary, shared: Mapping[str, object], schemes: Sequence[Scheme]
) -> dict[str, str]:
    """The headings that name a parameter, with ours. One that nearly does is refused, as a slip."""
    names = [name for name in header if name]
    # Papers mean the rate by R and the delivery time by T, unless they can only be r and t.
    given = {known.meaning(x) for x in (*names, *shared) if x not in ("R", "T")}
    framed = {name for x in schemes for name in x.frame.names}
    is_r = "r" not in given and ("Lambda" in given or "r" in framed)
    is_t = not given & {"t", MEMORY} and ("K" in given or "Lambda" in given or "t" in framed)
    results = {*_RESULTS, *([] if is_r else ["R"]), *([] if is_t else ["T"])}
    taken = {}
    for name in (x for x in names if x in known.exact or x not in results):
        every = [x for x in (*known.first, *known.rest) if x != GROUPS]
        if meant := known.meaning(name) or meaning(name, "MN"):
            taken[name] = meant
        elif get_close_matches(name.lower(), list(map(str.lower, every))):
            raise unknown("parameter", name, every)
        if name in taken and names.count(name) > 1:
            raise InputError(f"{name} heads two columns.")
        if name in taken and name in shared:
            raise InputError(f"{name} heads a column, and is also given as {name}=.")
    return taken


def _row(
    words: dict[str, str], shared: Mapping[str, object], asked: Sequence[Named], notes: list[str]
) -> Reading:
    """A row may repeat what its other cells say: M/N beside t, or K beside Λ and r."""
    reading = read({**words, **shared}, asked, Purpose(notes=tuple(notes)))
    typed = reading.typed.keys()
    implied = {MEMORY: "t" in typed, "K": {"Lambda", "r"} <= typed - {*reading.own}}
    repeats = {x: meant for x in words if implied.get(meant := reading.vocabulary.meaning(x) or "")}
    if not repeats or {*repeats.values()} & {*reading.beside}:  # the reading checks those itself
        return reading
    given = {**{k: x for k, x in words.items() if k not in repeats}, **shared}
    reading = read(given, asked, Purpose(notes=tuple(notes)))
    for name, meant in repeats.items():
        text = memory_ratio.without_percent(words[name])
        with errors_at(name):
            stated, rule = (Expression(x, reading.resolve) for x in (text, meant))
        for point in Points(reading):
            if not rule.names | stated.names <= point.keys():
                raise InputError(f"{name} cannot be checked against the other cells: leave it out.")
            value = rule.run(Exact(), point.copy())
            is_rounded = memory_ratio.is_written_as(value, text)
            if is_rounded or value == stated.run(Exact(), point.copy()):
                continue
            problem = f"{name} is {text}, but the other cells make it {short(value)}."
            if name.lower() != "z/f":  # a column of results, which has always been set aside
                raise InputError(problem)
            notes = [*notes, f"{problem} That cell was set aside."]
    return read(given, asked, Purpose(notes=tuple(notes)))


def _of_data_frame(table: Any, known: Sequence[str]) -> list[_Record]:
    """A DataFrame's header and rows as text. Rows count from 1, and a missing value is empty."""
    if any(meaning(str(name), known) for name in table.index.names):
        table = table.reset_index()
    header = [str(name).strip() for name in table.columns]
    if not any(meaning(name, known) for name in header):
        raise InputError("It needs columns with the names of parameters, such as K, t and L.")
    records = [(0, header)]
    rows = zip(*(each.itertuples(index=False, name=None) for each in (table, table.isna())))
    for number, (row, gaps) in enumerate(islice(rows, MAX_ROWS + 1), 1):
        with errors_at(f"row {number}"):
            cells = [
                as_text(x, name) if meaning(name, known) and not gap else ""
                for name, x, gap in zip(header, row, gaps)
            ]
        records.append((number, cells))
    return records


def read_rows(
    table: object, shared: Mapping[str, object], asked: Sequence[Named]
) -> dict[str, Reading]:
    """A reading of each row of a file or a DataFrame, with ``shared`` added, under its place."""
    schemes = [each.scheme for each in asked]
    vocabulary = owners.vocabulary(schemes)
    known = [*vocabulary.first, *vocabulary.rest, "M", "N"]
    titles: list[_Record] = []
    if isinstance(table, str | os.PathLike):
        source, unit = printable(os.fspath(table)), "line"
        with errors_at(source):
            titles, records = _table(decode(read_bytes(table, MAX_BYTES))[0], known)
    elif hasattr(table, "itertuples"):
        source, unit = "points", "row"
        with errors_at(source):
            records = _of_data_frame(table, known)
    else:
        raise InputError("points is the path of a CSV file, or a pandas DataFrame.")
    (top, header), *rows = records
    with errors_at(source):
        if not rows:
            raise InputError("There is no row below the header.")
        if len(rows) > MAX_ROWS:
            raise TooLarge(f"A file may list at most {MAX_ROWS:,} points.")
        with errors_at(f"line {top}" if top else ""):
            taken = _columns(header, vocabulary, shared, schemes)
    others = [quote(name) for name in header if name and name not in taken]
    notes = [f"The column {x} of {source} is not a parameter, and was set aside." for x in others]
    notes += [f"Line {line} of {source} was set aside, as a title." for line, _ in titles]
    readings: dict[str, Reading] = {}
    for number, cells in rows:
        with errors_at(place := f"{source}: {unit} {number}"):
            words = _words(header, cells, taken, _value if top else _one_value)
            readings[place] = _row(words, shared, asked, [] if readings else notes)
    return readings
