"""Views of checks: crosscheck and audit."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from ...formulas.inputs.parameters import QUANTITIES
from .. import jsonout
from ..styles import Style
from .results import settings

if TYPE_CHECKING:
    from ...compare.auditing import Audit
    from ...compare.crosschecks import Crosscheck, Run

_NECESSARY = "These conditions are necessary, but they prove no array."


def _record(check: Crosscheck) -> dict[str, Any]:
    data = {k: getattr(check, k) for k in ("scheme", "parameters", "formula", "counted", "agrees")}
    more = {"problems": check.problems} if check.problems else {}
    return data | more | ({} if check.decoded is None else {"decoded": check.decoded})


def tally(style: Style, run: Run) -> Iterator[str]:
    rows = [[name, n["agree"], n["disagree"], n["skipped"]] for name, n in run.tally.items()]
    if len(rows) > 1:
        rows.append(["total", *(sum(column) for column in list(zip(*rows))[1:])])
    yield from style.table(["scheme", "agree", "disagree", "skipped for size"], rows)
    if rows[-1][3]:
        yield from style.text(
            f"Arrays past {run.max_cells:,} cells (see --max-cells) are skipped, "
            "as are those past a limit of their construction or of decoding."
        )


def crosschecks(style: Style, checks: Iterable[Crosscheck], run: Run) -> Iterator[str]:
    if style.name == "json":
        yield from jsonout.many(map(_record, checks))
        return
    if style.name == "csv":
        values = [f"{side}_{name}" for side in ("formula", "counted") for name in QUANTITIES]
        rows = (
            [c.scheme, settings(c.parameters), *c.formula.values(), *c.counted.values()]
            + [c.agrees, c.decoded, " ".join(c.problems)]
            for c in checks
        )
        yield from style.table(
            ["scheme", "parameters", *values, "agrees", "decoded", "problems"], rows
        )
        return
    for check in [check for check in checks if run.single or not check.agrees]:
        yield from style.text(f"{check.scheme} at {settings(check.parameters)}")
        sides = [["formula", *check.formula.values()], ["counted", *check.counted.values()]]
        yield from style.table(["", *QUANTITIES], sides)
        fine = "The array meets C1–C4, and agrees with the formula."
        decoded = " Every user decodes its file." * bool(check.decoded)
        yield from style.notes(check.problems or [fine + decoded])
    if not run.single:
        yield from tally(style, run)


def audit(style: Style, found: Audit, checks: Mapping[str, str]) -> Iterator[str]:
    rows = [
        {"check": name, "statement": statement, "passed": name not in found.failures}
        | {"counterexample": (failure := found.failures.get(name)) and failure.parameters}
        | {"detail": failure and failure.detail}
        for name, statement in checks.items()
    ]
    if style.name == "json":
        head = {"scheme": found.scheme, "passed": found.passed, "points": found.points}
        yield from jsonout.one(head | {"checks": rows, "notes": [_NECESSARY]})
        return
    lines = [
        [statement, "fails", f"at {settings(failure.parameters)}: {failure.detail}"]
        if (failure := found.failures.get(name))
        else [statement, "passes", ""]
        for name, statement in checks.items()
    ]
    if style.name == "csv":
        yield from style.table(
            ["check", "outcome", "counterexample", "points"], [[*x, found.points] for x in lines]
        )
        return
    outcome = "passes" if found.passed else "fails"
    yield from style.text(f"{found.scheme} {outcome} the audit. Points tried: {found.points}.")
    yield from style.fields(
        (word, check + f". Smallest counterexample, {where}." * bool(where))
        for check, word, where in lines
    )
    yield from style.text(_NECESSARY) if found.passed else ()
