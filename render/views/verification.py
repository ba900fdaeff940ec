"""A user's array: as it was read, checked and decoded."""

from collections.abc import Sequence

from ...base.notation import assignments, full
from ...compare.verification import Verification
from ...constructions.builders.stacking import in_order
from ...constructions.checker import Report
from ...constructions.decoding import Decoding
from ...constructions.reader.reading import ReadArray
from ...formulas.parameters import COUNTS
from .. import content
from ..content import Block, Bullets, Cell, Document, Fields, Notes, OnScreen, Plain, Table, Text
from . import arrays

_REPORTED = ("valid", "K", "F", "Z", "S", "g", "regular", "L", "least_L", "bound", "gap")
_NAMES = {"least_L": "least L", "bound": "bound on g", "gap": "gap to the bound"}


def verified(found: Verification, show: bool) -> Document:
    result, differences = found.result, found.differences
    notes = [*found.array.notes, *(result.notes if result else ())]
    body, data, sheet, *_ = checked(found.report, found.decoding, notes)
    assert isinstance(data, dict) and isinstance(sheet, Table)
    if result:
        formula = {name: getattr(result, name) for name in COUNTS}
        data |= {"scheme": result.scheme, "parameters": result.parameters, "formula": formula}
        data |= {"agrees": not differences, "differences": differences}
        more: dict[str, Cell] = {"scheme": result.scheme}
        more["parameters"] = assignments(result.parameters, full)
        more |= {"agrees": not differences, "differences": " ".join(differences)}
        sheet = Table([*sheet.columns, *more], [[*row, *more.values()] for row in sheet.rows])
        verb = "differ from" if differences else "agree with"
        where = content.equations(result.parameters)
        body = [*body, Text([f"The counts {verb} ", Plain(result.scheme), " at ", *where, "."])]
        body += [Bullets(differences)] if differences else []
    if not show:
        return Document(body, data, sheet, notes)
    # The array takes the report's place, so that the output can go into a paper as it is.
    built = in_order(found.array.cells)
    data["array"] = bare = arrays.bare_matrix(built)
    shown = arrays.labelled_matrix(built)
    return Document([OnScreen([shown, *body], [shown])], data, bare, notes, off_screen=body)


def checked(
    report: Report, decoding: Decoding | None = None, notes: Sequence[str] = ()
) -> Document:
    values: dict[str, Cell] = {name: getattr(report, name) for name in _REPORTED}
    breaches = [f"{each.condition} fails. {each.message}" for each in report.violations]
    details: dict[str, object] = {}
    if decoding is not None:
        values |= {"decoded": decoding.decoded, "seed": decoding.seed}
        details["undecoded"] = decoding.failures
        if not decoding.decoded:
            breaches.append(_losses(decoding))
    details["violations"] = [each._asdict() for each in report.violations]
    details["notes"] = list(notes)
    row = [*values.values(), " ".join(breaches), " ".join(notes)]
    sheet = Table([*values, "violations", "notes"], [row])

    shown = {name: value for name, value in values.items() if name != "regular"}
    if report.g is not None and not report.regular:
        shown["g"] = [report.g, " (the mean: the array is irregular)"]
    pairs = [(_NAMES.get(name, name), value) for name, value in shown.items() if value is not None]
    # A violation quotes the user's own symbols and macros, so it is set as plain text.
    body: list[Block] = [Fields(pairs), *(Text(Plain(breach)) for breach in breaches)]
    return Document(body, {**values, **details}, sheet, notes)


def _losses(decoding: Decoding) -> str:
    row, user = decoding.failures[0]
    count = len(decoding.failures)
    return f"Packets not recovered: {count}. The first is user {user}'s, in row {row}."


def decoded(decoding: Decoding) -> Document:
    outcome = "Every user decodes its file." if decoding.decoded else _losses(decoding)
    return Document([Text([outcome, " The seed was ", decoding.seed, "."])], {}, None)


def as_read(array: ReadArray) -> Document:
    """The array with its symbols as written. Rows and columns count from 1, as in a violation."""
    F, K = array.cells.shape
    rows = ([str(array.written(s)) if s else "*" for s in row.tolist()] for row in array.cells)
    matrix = arrays.labelled_matrix(in_order(array.cells)._replace(corner=""))._replace(rows=rows)
    size = Text(f"An array with F = {F}, K = {K} and S = {len(array.symbols)}.")
    return Document([size, matrix, Notes(map(Plain, array.notes))], {}, None)
