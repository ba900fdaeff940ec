"""The view of a claim that was tried at each point of a sweep, or proved."""

from collections.abc import Iterator

from ...base.notation import assignments, full
from ...compare.checks.claiming import ClaimCheck
from ...formulas.algebra.magnitude import Magnitude
from ..content import (
    Block,
    Cell,
    Code,
    Document,
    Fields,
    Given,
    Table,
    Text,
    equations,
    joined,
    typed_words,
)
from . import proofs
from .records import as_cell


def _body(found: ClaimCheck) -> Iterator[Block]:
    text: list[Cell] = [Code(found.claim)]
    if found.assume:
        text = ["If ", *joined(map(Code, found.assume), " and "), ", then ", *text]
    if found.typed:
        yield Given(["With ", typed_words(found.typed)])
    if found.counterexample is not None:
        at = {name: as_cell(value) for name, value in found.counterexample.items()}
        yield Text([text, " fails at ", *equations(at), f", point {found.points} of those tried."])
        yield Fields((Code(side), value) for side, value in found.values.items())
        return
    points = f"all {found.points} points" if found.points > 1 else "the 1 point"
    if found.proof:
        tried = f", though it holds at {points} tried" if found.points else ""
        where = "for all such parameters" if found.typed else "for all parameters"
        verdict = (
            f" holds {where} at which the schemes apply." if found else f" is undecided{tried}."
        )
        yield Text([text, verdict])
        yield from proofs.blocks(found.proof)
        yield from [proofs.reliance(found.proof.solver)] if found.proof.solver else []
    elif not found.points:
        yield Text([text, " is undecided at every point."])
    elif found.verdict == "undecided":
        yield Text([text, f" is undecided. It holds at {points} that could be decided."])
    else:
        yield Text([text, f" holds at {points} tried."])
    if found.identical:
        given: list[Cell] = [" with ", typed_words(found.fixed)] if found.fixed else []
        same = "The two closed forms are identical, so it holds for all parameters"
        yield Text([same, *given, " at which the schemes apply."])


def claim(found: ClaimCheck) -> Document:
    names = ("claim", "verdict", "points", "counterexample", "left_out", "undecided", "identical")
    data: dict[str, object] = {name: getattr(found, name) for name in names}
    row = {name: as_cell(value) for name, value in data.items()}
    row["counterexample"] = assignments(found.counterexample or {}, full)
    row["values"] = "; ".join(f"{side} = {full(value)}" for side, value in found.values.items())
    data["values"] = {
        side: x.text() if isinstance(x, Magnitude) else x for side, x in found.values.items()
    }
    data |= {"given": dict(found.typed), "notes": [], "if": list(found.assume)}
    data["proof"] = proofs.record(found.proof) if found.proof else None
    row["if"] = "; ".join(found.assume)
    row["proof"] = proofs.in_one_line(found.proof) if found.proof else ""
    return Document(_body(found), data, Table(list(row), [list(row.values())]), found.notes)
