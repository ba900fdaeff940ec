"""How a ratio grows at every value of some constants, and whether a claim on it holds at all."""

import time

from ....base.deadlines import until
from ....base.errors import InputError, NotApplicable, listed
from ....base.notation import assignments, letter
from ....formulas.parameters import MEMORY
from ..fixed import wording as shown
from ..fixed.derivation import CaseFinding, derive_cases
from ..fixed.question import OpenQuestion
from ..result import LawCase, LawProof, Ratio, Verdict
from . import wording
from .classes import OUT_OF_TIME
from .confirming import Confirmation

TIME_LIMIT = 30.0
_DERIVING, _CHECKING = 0.6, 0.9
"""The share of the time by which each stage has to end."""


def _require_some(question: OpenQuestion, findings: list[CaseFinding]) -> None:
    names = listed(map(letter, question.symbols))
    if not findings:
        hypotheses = listed(each.pretty() for each in question.hypotheses)
        raise InputError(f"No value of {names} meets the hypotheses: {hypotheses}.")
    if all(each.refusal for each in findings):
        needs = dict.fromkeys(x.refusal.requirement.rstrip(".") for x in findings if x.refusal)
        meant = " that meets the hypotheses" if question.hypotheses else ""
        raise NotApplicable(
            f"The ratio is not defined as {question.grow} grows, at any value of {names}{meant}: "
            f"{'; '.join(needs)}."
        )


def _obstacle(applying: list[CaseFinding], checks: Confirmation) -> str:
    """Why the answer is not complete. It is empty only if every case is settled and checked."""
    if checks.disagreement:
        where = assignments(checks.disagreement)
        return f"the derivation for all constants disagrees with the one at {where}"
    if obstacle := next((each.obstacle for each in applying if each.obstacle), ""):
        return obstacle
    if checks.counterexample:
        return ""
    if not checks.is_complete:
        return OUT_OF_TIME
    if any(each.verdict == "fails" for each in applying):
        return "the claim would fail in one case, but no constants were found that confirm it"
    return "" if checks.agreed else "no constants were found at which to check the result"


def law(question: OpenQuestion, end: float) -> Ratio:
    now = time.monotonic()
    with until(now + _DERIVING * (end - now)):
        findings = derive_cases(question, OUT_OF_TIME)
    _require_some(question, findings)
    findings.sort(key=lambda each: tuple(each.case.example.values()))
    applying = [each for each in findings if not each.refusal]
    with until(now + _CHECKING * (end - now)):
        checks = Confirmation(question, findings)
    obstacle, is_trusted = _obstacle(applying, checks), not checks.disagreement
    verdict: Verdict | None = "undecided" if obstacle else "holds"
    if checks.counterexample and is_trusted:
        verdict = "fails"
    if question.relation is None:
        verdict = None
    with until(end):
        limit = None if obstacle else shown.shared_limit(question, applying)
        cases = [
            LawCase(
                shown.conditions(question, each.case),
                "undecided" if each.obstacle and verdict else each.verdict,
                shown.shown(question, each.case, each.limit),
                shown.shown(question, each.case, each.leading),
                each.obstacle,
            )
            for each in (applying if is_trusted else [])
        ]
    proof = LawProof(
        fixed=tuple(question.symbols),
        domain=tuple(map(shown.relation, question.domain)),
        assumed={each.text: each.math() for each in question.hypotheses},
        cases=cases,
        applies_throughout=len(applying) == len(findings),
        checked=checks.agreed,
        counterexample=checks.counterexample if verdict == "fails" else None,
    )
    regime = question.regime(dict(question.symbols))
    typeset = wording.typeset(regime)
    given = {name: x for name, x in typeset.given.items() if name not in question.symbols}
    left_out = {
        *question.symbols,
        *["t"] * (MEMORY in question.symbols and not question.reading.beside),
    }
    return Ratio(
        A=question.label(question.A),
        B=question.label(question.B),
        grow=question.grow,
        parameters={k: x for k, x in wording.parameters(regime).items() if k not in left_out},
        log=question.log,
        claim=question.claim,
        verdict=verdict,
        basis="symbolic" if verdict == "fails" or not obstacle else "numeric",
        limit=limit,
        classes=[],
        samples=[],
        obstacle=obstacle,
        relation=question.relation,
        variable=question.variable,
        typeset=typeset._replace(given=given),
        notes=tuple(dict.fromkeys([*question.notes, *regime.notes])),
        proof=proof,
    )
