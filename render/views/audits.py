"""The view of an audit."""

from collections.abc import Iterator

from ...base.notation import assignments, full
from ...compare.checks.auditing import CHECKS, Audit
from ..content import Block, Cell, Document, Fields, Given, Heading, Plain, Table, Text, typed_words
from . import proofs

_NECESSARY = "Every array passes these checks, but a pass does not show that an array exists."
_OUTCOMES = {True: "passes", False: "fails", None: "not checked"}


def _passed(found: Audit, check: str) -> bool | None:
    return None if check in found.unchecked else check not in found.failures


def _proved(found: Audit, check: str) -> str:
    """With proofs, whether a check is proved or only tried. Otherwise it is nothing."""
    proof = found.proofs.get(check)
    return "" if proof is None else "proved" if proof.proved else "only tried"


def _where(found: Audit, check: str) -> str:
    failure = found.failures.get(check)
    return f"at {assignments(failure.parameters, full)}: {failure.detail}" if failure else ""


def _record(found: Audit, check: str) -> dict[str, object]:
    failure = found.failures.get(check)
    return {
        "check": check,
        "statement": CHECKS[check],
        "passed": _passed(found, check),
        "counterexample": failure.parameters if failure else None,
        "detail": failure.detail if failure else None,
        "proof": proofs.record(found.proofs[check]) if check in found.proofs else None,
    }


def _body(found: Audit) -> Iterator[Block]:
    outcome = f"{_OUTCOMES[found.passed]} the audit"
    if found.passed and found.estimated:
        outcome += ", as far as estimates can tell"
    yield Text([Plain(found.scheme), f" {outcome}. Points tried: ", found.points, "."])
    if found.typed:
        yield Given(["With ", typed_words(found.typed)])
    lines: list[tuple[Cell, Cell]] = []
    for check in found.checks:
        statement, where = CHECKS[check], _where(found, check)
        text = f"{statement}. Smallest counterexample, {where}." if where else statement
        lines.append((_proved(found, check) or _OUTCOMES[_passed(found, check)], text))
    yield Fields(lines)
    for check in (x for x in found.proofs if x != "range"):
        yield Heading(f"{CHECKS[check]}: {_proved(found, check)}")
        yield from proofs.blocks(found.proofs[check])
    yield from map(proofs.reliance, {x.solver for x in found.proofs.values() if x.solver})
    if found.passed:
        yield Text(_NECESSARY)


def audit(found: Audit) -> Document:
    data = {
        "scheme": found.scheme,
        "passed": found.passed,
        "points": found.points,
        "checks": [_record(found, check) for check in found.checks],
        "notes": [_NECESSARY],
        "estimated": found.estimated,
    }
    rows: list[list[Cell]] = [
        [text, _OUTCOMES[_passed(found, x)], _where(found, x), found.points, _proved(found, x)]
        for x, text in CHECKS.items()
        if x in found.checks
    ]
    sheet = Table(["check", "outcome", "counterexample", "points", "proof"], rows)
    return Document(_body(found), data, sheet, found.notes)
