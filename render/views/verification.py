"""The view of a user's array, checked."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from .. import jsonout
from ..styles import Style

if TYPE_CHECKING:
    from ...constructions.checker import Report
    from ...constructions.decoding import Decoding


_REPORTED = ("valid", "K", "F", "Z", "S", "g", "regular", "L", "least_L", "bound", "gap")


def verification(
    style: Style, report: Report, decoding: Decoding | None, notes: Sequence[str]
) -> Iterator[str]:
    data: dict[str, Any] = {name: getattr(report, name) for name in _REPORTED}
    remarks = [f"{v.condition} fails. {v.message}" for v in report.violations]
    if decoding:
        data |= {"decoded": decoding.decoded, "seed": decoding.seed}
        if not decoding.decoded:
            (packet, user), lost = decoding.failures[0], len(decoding.failures)
            remarks.append(
                f"Packets not recovered: {lost}. The first is user {user}'s, in row {packet}."
            )
    if style.name == "json":
        violations = [violation._asdict() for violation in report.violations]
        more = {"undecoded": decoding.failures} if decoding else {}
        yield from jsonout.one(data | more | {"violations": violations, "notes": list(notes)})
    elif style.name == "csv":
        row = [*data.values(), " ".join(remarks), " ".join(notes)]
        yield from style.table([*data, "violations", "notes"], [row])
    else:
        if report.g is not None and not report.regular:
            data["g"] = [report.g, " (the mean: the array is irregular)"]
        del data["regular"]
        names = {"least_L": "least L", "bound": "bound on g", "gap": "gap to the bound"}
        yield from style.fields((names.get(k, k), v) for k, v in data.items() if v is not None)
        yield from style.notes([*remarks, *notes])
