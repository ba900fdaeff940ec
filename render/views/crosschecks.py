"""The view of cross-checks."""

from collections.abc import Iterator, Mapping, Sequence

from ...base.notation import assignments, full
from ...compare.checks.crosschecks import Crosscheck, Run
from ...formulas.parameters import COUNTS
from ..content import Block, Bullets, Cell, Document, Given, Table, Text, typed_words

_VALUES = [f"{side}_{name}" for side in ("formula", "counted") for name in COUNTS]
_COLUMNS = ["scheme", "parameters", *_VALUES, "agrees", "decoded", "problems"]


def _record(check: Crosscheck, notes: Sequence[str]) -> dict[str, object]:
    names = ("scheme", "parameters", "formula", "counted", "agrees")
    data = {name: getattr(check, name) for name in names}
    extra = {"problems": check.problems or None, "decoded": check.decoded, "notes": notes or None}
    return data | {name: value for name, value in extra.items() if value is not None}


def _row(check: Crosscheck) -> list[Cell]:
    where = assignments(check.parameters, full)
    values = [*check.formula.values(), *check.counted.values()]
    return [check.scheme, where, *values, check.agrees, check.decoded, " ".join(check.problems)]


def _in_full(check: Crosscheck) -> Iterator[Block]:
    yield Given([f"{check.scheme} at ", assignments(check.parameters, full)])
    sides: dict[str, Mapping[str, Cell]] = {"formula": check.formula, "counted": check.counted}
    yield Table(["", *COUNTS], [[side, *sides[side].values()] for side in sides])
    if check.problems:
        yield Bullets(check.problems)
    else:
        decoded = " Every user decodes its file." if check.decoded else ""
        yield Text(f"The array meets C1–C4, and agrees with the formula.{decoded}")


def _tally(run: Run) -> Iterator[Block]:
    outcomes = ("agree", "disagree", "skipped")
    counts = {name: [tally[outcome] for outcome in outcomes] for name, tally in run.tally.items()}
    total = [sum(column) for column in zip(*counts.values())]
    rows: list[list[Cell]] = [[name, *numbers] for name, numbers in counts.items()]
    if len(rows) > 1:
        rows.append(["total", *total])
    if run.typed:
        yield Given(["With ", typed_words(run.typed)])
    yield Table(["scheme", "agree", "disagree", "skipped for size"], rows)
    if total[-1]:
        yield Text(
            f"Arrays past {run.max_cells:,} cells (see --max-cells) are skipped, "
            "as are those past a limit of their construction or of decoding."
        )


def crosschecks(run: Run, checks: Sequence[Crosscheck]) -> Document:
    """A run that has ended, and its checks."""
    shown = [check for check in checks if run.single or not check.agrees]
    body = (block for check in shown for block in _in_full(check))
    data = (_record(check, run.notes) for check in checks)
    sheet = Table(_COLUMNS, map(_row, checks))
    return Document(body, data, sheet, run.notes, aside=[] if run.single else list(_tally(run)))
