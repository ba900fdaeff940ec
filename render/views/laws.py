"""The view of a ratio whose constants were left open: its cases, and what they rest on."""

from collections.abc import Iterator

import sympy

from ...base.notation import Math, symbol
from ...compare.asymptotics.algebra.constants import Expr
from ...compare.asymptotics.questions.claims import Relation
from ...compare.asymptotics.result import LawCase, LawProof, Ratio
from ...formulas.algebra import printing
from ...formulas.algebra.functions import gcd, mod
from ...formulas.parameters import MEMORY
from ..content import Block, Cell, Code, Fields, Given, Notes, OnScreen, equations, joined
from .ratio_numbers import limit_cell
from .ratio_records import RESTS_ON, statement

_MAX_CASES = 12


def _all(proof: LawProof) -> list[Cell]:
    """``all r ≥ 1, t ≥ 1``."""
    ranges = {str(each.lhs): printing.math(each) for each in proof.domain}
    ranges[MEMORY] = Math("0 < γ < 1", r"0 < \gamma < 1")
    cells = joined(ranges.get(name, symbol(name)) for name in proof.fixed)
    share = [", where ", Math("γ = M/N", r"\gamma = M/N")] if MEMORY in proof.fixed else []
    return ["all ", *cells, *share]


def _verdict(found: Ratio, proof: LawProof) -> list[Cell]:
    if proof.counterexample:
        where = equations(proof.counterexample)
        return ["fails at ", *where, ", as the derivation for those values confirms."]
    if found.verdict == "undecided":
        return ["undecided."]
    return ["holds (symbolic) for all these values at which the ratio is defined."]


def _limit(value: Expr) -> Cell:
    return printing.math(value) if value.free_symbols else limit_cell(value)


def _case(found: Ratio, proof: LawProof, each: LawCase, with_latex: bool) -> Fields:
    conditions = joined(map(printing.math, each.conditions))
    everywhere = "all other values" if proof.cases[1:] else "all values"
    pairs: list[tuple[Cell, Cell]] = [("case", conditions or everywhere)]
    if each.leading is not None:
        name = "log₂ ratio " if found.log else "ratio "
        pairs.append(([name, Relation.EQUIVALENT.symbol], printing.math(each.leading)))
        if with_latex and not each.leading.is_Rational:
            pairs.append(("  LaTeX", Code(printing.latex(each.leading))))
    if each.limit is not None and found.limit is None:
        pairs.append(("limit", _limit(each.limit)))
    if each.obstacle and (proof.cases[1:] or proof.counterexample):
        pairs.append(("not derived", f"{each.obstacle}."))
    elif each.verdict and found.verdict != "holds" and len(proof.cases) > 1:
        pairs.append(("verdict", each.verdict))
    return Fields(pairs)


def _notes(found: Ratio, proof: LawProof, shown: int) -> Iterator[Cell]:
    if shown < len(proof.cases):
        yield [f"Shown: {shown} of {len(proof.cases)} cases. ", Code("--full"), " shows all."]
    if not proof.applies_throughout and proof.cases:
        meant = " that meet the hypotheses" if proof.assume else ""
        yield f"At all other values{meant}, the ratio is not defined."
    grown = sympy.Symbol(found.variable)
    terms = (x for each in proof.cases for x in (each.limit, each.leading) if x is not None)
    if any(call.has(grown) for term in terms for call in term.atoms(gcd, mod)):
        yield "Each gcd or remainder here has finitely many values, and is taken at one of them."
    if proof.cases:
        yield RESTS_ON


def law(found: Ratio, proof: LawProof, heading: Given, whole: bool) -> Iterator[Block]:
    yield heading
    pairs: list[tuple[Cell, Cell]] = [("for", _all(proof))]
    if proof.assume:
        pairs.append(("if", joined(proof.assume.values(), " and ")))
    if found.claim:
        pairs += [("claim", statement(found)), ("verdict", _verdict(found, proof))]
    if found.limit is not None:
        pairs.append(("limit", _limit(found.limit)))
    if found.obstacle and not proof.counterexample:
        pairs.append(("not derived", f"{found.obstacle}."))
    if proof.checked:
        first = equations(proof.checked[0])
        more = f" and {len(proof.checked) - 1} more" if proof.checked[1:] else ""
        pairs.append(("checked", ["against the derivation at ", *first, f"{more}."]))
    yield Fields(pairs)
    cases = proof.cases if whole else proof.cases[:_MAX_CASES]
    for each in cases:
        yield OnScreen([_case(found, proof, each, True)], [_case(found, proof, each, False)])
    if notes := list(_notes(found, proof, len(cases))):
        yield Notes(notes)
