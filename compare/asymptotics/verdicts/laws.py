"""How a ratio grows at every value of some constants, and whether a claim on it holds at all."""

import time

from ....base.deadlines import until
from ....base.errors import InputError, NotApplicable, listed
from ....base.notation import assignments, letter
from ....formulas.parameters import MEMORY
from ..fixed.derivation import CaseFinding, derive_cases
from ..fixed.question import OpenQuestion
from ..fixed.wording import conditions, relation, shared_limit, shown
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


def _cases(question: OpenQuestion, applying: list[CaseFinding]) -> list[LawCase]:
    """The cases that were examined, and then one with no conditions for any that were not."""
    undecided: Verdict | None = "undecided" if question.relation else None
    cases = [
        LawCase(
            conditions(question, each.case),
            each.verdict or undecided,
            shown(question, each.case, each.limit),
            shown(question, each.case, each.leading),
            each.obstacle,
        )
        for each in applying
        if each.is_examined
    ]
    rest = [each.obstacle for each in applying if not each.is_examined]
    return cases + [LawCase((), undecided, None, None, obstacle) for obstacle in rest[:1]]


def law(question: OpenQuestion, end: float) -> Ratio:
    """The answer to a question with open constants. It is given by the moment ``end``."""
    now = time.monotonic()
    with until(now + _DERIVING * (end - now)):
        findings = derive_cases(question, OUT_OF_TIME)
    _require_some(question, findings)
    findings.sort(key=lambda each: (not each.is_examined, *each.case.example.values()))
    applying = [each for each in findings if not each.refusal]
    with until(now + _CHECKING * (end - now)):
        checks = Confirmation(question, findings)
    obstacle = _obstacle(applying, checks)
    counterexample = None if checks.disagreement else checks.counterexample
    verdict: Verdict = "fails" if counterexample else "undecided" if obstacle else "holds"
    with until(end):
        limit = None if obstacle else shared_limit(question, applying)
        cases = [] if checks.disagreement else _cases(question, applying)
    regime = question.regime(dict(question.symbols))
    typeset, parameters = wording.typeset(regime), wording.parameters(regime)
    given = {name: x for name, x in typeset.given.items() if name not in question.symbols}
    is_by_share = MEMORY in question.symbols and not question.reading.beside
    for name in (*question.symbols, *["t"] * is_by_share):
        parameters.pop(name, None)
    return Ratio(
        A=question.label(question.A),
        B=question.label(question.B),
        grow=question.grow,
        parameters=parameters,
        log=question.log,
        claim=question.claim,
        verdict=verdict if question.relation else None,
        basis="symbolic" if counterexample or not obstacle else "numeric",
        limit=limit,
        classes=[],
        samples=[],
        obstacle=obstacle,
        relation=question.relation,
        variable=question.variable,
        typeset=typeset._replace(given=given),
        notes=tuple(dict.fromkeys([*question.notes, *regime.notes])),
        proof=LawProof(
            fixed=tuple(question.symbols),
            domain=tuple(map(relation, question.domain)),
            assume={each.text: each.math() for each in question.hypotheses},
            cases=cases,
            applies_throughout=len(applying) == len(findings),
            checked=checks.agreed,
            counterexample=counterexample,
        ),
    )
