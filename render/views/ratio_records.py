"""A ratio as data: its JSON record and its rows of CSV."""

import math
from collections.abc import Iterator

from ...base.notation import Math, full
from ...compare.asymptotics.algebra.constants import Expr
from ...compare.asymptotics.result import LawCase, LawProof, Ratio, Ratios, ResidueClass, Sample
from ...formulas.algebra import printing
from ...formulas.algebra.interface import Number
from ...formulas.algebra.magnitude import Magnitude, real
from ..content import Cell, Table, equations
from .records import as_cell

RESTS_ON = (
    "The signs of expressions in the constants, and that no case is missing, rest on the solver Z3."
)


def _float(value: Number | None) -> float | None:
    """The value as a float, or None if it is too large or too small for one."""
    if value is None:
        return None
    number = float(real(value))
    return number if math.isfinite(number) and (number or not value) else None


def _plain(expr: Expr | None) -> str | None:
    return None if expr is None else printing.plain(expr)


def statement(found: Ratio) -> Math | None:
    measured, f = found.typeset.measured, found.typeset.f
    if found.relation is None or f is None:
        return None
    right = found.relation.applied_to(f)
    return Math(f"{measured.text} {right.text}", f"{measured.latex} {right.latex}")


def _sample_record(found: Ratio, sample: Sample) -> dict[str, object]:
    return {
        found.grow: sample.x,
        "ratio": sample.ratio if isinstance(sample.ratio, Magnitude) else full(sample.ratio),
        "log2_ratio": _float(sample.log2),
        "quotient": _float(sample.quotient),
    }


def _written(**values: Expr | None) -> dict[str, object]:
    data: dict[str, object] = {}
    for name, value in values.items():
        data[name] = _plain(value)
        data[f"{name}_latex"] = None if value is None else printing.latex(value)
    return data


def _case_record(each: LawCase) -> dict[str, object]:
    return {
        "conditions": list(map(printing.plain, each.conditions)),
        "conditions_latex": list(map(printing.latex, each.conditions)),
        "verdict": each.verdict,
        **_written(leading=each.leading, limit=each.limit),
        "obstacle": each.obstacle or None,
    }


def _proof_record(proof: LawProof) -> dict[str, object]:
    return proof._asdict() | {
        "domain": list(map(printing.plain, proof.domain)),
        "if": list(proof.assume),
        "cases": list(map(_case_record, proof.cases)),
        "rests_on": RESTS_ON,
    }


def _class_record(each: ResidueClass) -> dict[str, object]:
    data: dict[str, object] = {"modulus": each.modulus, "residues": each.residues}
    data |= _written(ratio=each.ratio, leading=each.leading, limit=each.limit)
    reached = bool(each.sampled or not each.case)
    return data | {"verdict": each.verdict, "case": each.case, "reached": reached}


def record(found: Ratio, notes: tuple[str, ...] = ()) -> dict[str, object]:
    claim, path = statement(found), found.typeset.path
    as_they_are = ("A", "B", "grow", "parameters", "log", "claim", "verdict", "basis")
    data: dict[str, object] = {
        **{name: getattr(found, name) for name in as_they_are},
        "limit": _plain(found.limit),
        "obstacle": found.obstacle or None,
        "relation": found.relation.value if found.relation else None,
    }
    if found.proof:
        data["proof"] = _proof_record(found.proof)
    elif found.checked_to is not None or (found.verdict == "holds" and is_inequality(found)):
        data |= {"from": found.holds_from, "checked_to": found.checked_to}
    return data | {
        "hints": found.hints,
        "ratio_latex": found.typeset.ratio.latex,
        "claim_latex": claim.latex if claim else None,
        "given": found.typeset.given,
        "variable": found.variable,
        "path": path,
        "notes": list(dict.fromkeys([*notes, *found.notes])),
        "classes": [_class_record(each) for each in found.classes],
        "samples": [_sample_record(found, sample) for sample in found.samples],
    }


def is_inequality(found: Ratio) -> bool:
    return bool(found.relation and found.relation.signs)


_QUESTION = ("limit", "from", "checked_to", "A", "B", "grow", "given", "log", "claim")


def _question(found: Ratio) -> list[Cell]:
    """The cells under `_QUESTION`. Every row repeats them, so that it can be read alone."""
    given = equations(found.typeset.given, "; ")
    known: list[Cell] = [_plain(found.limit), found.holds_from, found.checked_to]
    return [*known, found.A, found.B, found.grow, given, found.log, found.claim]


def sheet(found: Ratio) -> Table:
    rows: Iterator[list[Cell]] = (
        [
            sample.x,
            None if isinstance(sample.ratio, Magnitude) else sample.ratio,
            _float(sample.log2),
            _float(sample.quotient),
            found.verdict,
            found.basis,
            *_question(found),
        ]
        for sample in found.samples
    )
    own = [found.grow, "ratio", "log2_ratio", "quotient", "verdict", "basis"]
    return Table([*own, *_QUESTION], rows)


def law_sheet(found: Ratio, proof: LawProof) -> Table:
    """A row for each case. If the derivation was withdrawn, one row still has the verdict."""
    witness = equations(proof.counterexample or {}, "; ")
    asked: list[Cell] = [",".join(proof.fixed), "; ".join(proof.assume), witness]
    rows: Iterator[list[Cell]] = (
        [
            " and ".join(map(printing.plain, each.conditions)),
            each.verdict,
            _plain(each.leading),
            _plain(each.limit),
            found.verdict,
            found.basis,
            *_question(found),
            *asked,
        ]
        for each in proof.cases or [LawCase((), found.verdict, None, None, found.obstacle)]
    )
    own = ["case", "case_verdict", "leading", "case_limit", "verdict", "basis"]
    return Table([*own, *_QUESTION, "fixed", "if", "counterexample"], rows)


def sweep_sheet(found: Ratios) -> Table:
    rows: Iterator[list[Cell]] = (
        [*at.values(), each.verdict, each.basis, as_cell(record["leading"]), *_question(each)]
        for at, each, record in zip(found.values, found, found.records())
    )
    return Table([*found.swept, "verdict", "basis", "leading", *_QUESTION], rows)
