"""Split the constants into cases, until the ratio has one growth in each."""

from __future__ import annotations

import operator
from collections import deque
from contextlib import suppress
from dataclasses import dataclass

from ....base.deadlines import OutOfTime
from ....base.errors import InputError, NotApplicable
from ..algebra.constants import Expr
from ..algebra.obstacles import Obstacle, Unknown
from ..result import Verdict
from .cases import CaseSplit, ConstantsCase
from .germs import OpenGerms
from .question import OpenQuestion
from .signs import SignFact
from .terms import symbol_of

_MAX_RUNS = 120
_MAX_STUCK = 4
"""After so many cases that cannot be derived, the rest are not examined."""
_MAX_SPLITS = 14
"""A loop whose length depends on the constants would otherwise split its case for ever."""
_TOO_MANY = "the constants fall into too many cases"


@dataclass
class CaseFinding:
    """What is known of one case that meets the hypotheses. Its expressions are in x."""

    case: ConstantsCase
    refusal: NotApplicable | None = None
    """Why the ratio is not defined at large values, if it is not."""
    obstacle: str = ""
    verdict: Verdict | None = None
    limit: Expr | None = None
    leading: Expr | None = None
    is_examined: bool = True

    @property
    def is_settled(self) -> bool:
        return not (self.refusal or self.obstacle)


def _examined(question: OpenQuestion, case: ConstantsCase) -> CaseFinding | None:
    """None if the case does not meet the hypotheses."""
    case.solve()
    A = OpenGerms(case, symbol_of(question.variable))
    values = {name: A.of(case.solved.get(x, x)) for name, x in question.symbols.items()}
    if not question.is_meant(A, values):
        return None
    try:
        state = question.regime(values).at(A, A.x)
    except NotApplicable as refusal:
        return CaseFinding(case, refusal)
    if question.log and A.has_sign(state.ratio, (-1, 0)):
        raise Unknown("the ratio is not positive at large values, so it has no logarithm")
    measured = A.log(state.ratio, 2) if question.log else state.ratio
    if question.relation is None or question.f is None:
        return CaseFinding(case, leading=A.growth.leading(A.expression(measured)))
    found, f = CaseFinding(case), question.f.run(A, state.scope)
    if signs := question.relation.signs:
        holds = A.has_sign(A.arithmetic(operator.sub, measured, f), signs)
    else:
        if A.has_sign(f, (0,)):
            raise Unknown("the claim is 0, so nothing can be divided by it")
        found.limit = A.growth.limit(A.expression(A.div(measured, f)))
        holds = question.relation.allows(found.limit, case.sign)
    found.verdict = "holds" if holds else "fails"
    with suppress(Obstacle, InputError):  # the verdict does not need it
        found.leading = A.growth.leading(A.expression(measured))
    return found


def _outcome(question: OpenQuestion, case: ConstantsCase) -> CaseFinding | list[SignFact]:
    """The finding, or else the facts by which to split the case."""
    try:
        return _examined(question, case) or []
    except CaseSplit as split:
        return split.facts
    except (Unknown, InputError) as obstacle:
        text = str(obstacle).rstrip(".")
        if text[:1].isupper() and text[1:2].islower():
            text = text[0].lower() + text[1:]
        return case.one_by_one() or CaseFinding(case, obstacle=text)


def derive_cases(question: OpenQuestion, out_of_time: str) -> list[CaseFinding]:
    """Findings whose cases together cover all the constants that meet the hypotheses."""
    waiting = deque([ConstantsCase(list(question.symbols.values()), question.domain)])
    findings: list[CaseFinding] = []
    obstacle, most_facts = _TOO_MANY, len(question.domain) + _MAX_SPLITS
    try:
        for _ in range(_MAX_RUNS):
            is_stuck = sum(bool(each.obstacle) for each in findings) >= _MAX_STUCK
            if not waiting or is_stuck or len(waiting[0].facts) > most_facts:
                break
            outcome, case = _outcome(question, waiting[0]), waiting.popleft()
            if isinstance(outcome, CaseFinding):
                findings.append(outcome)
            else:
                waiting += map(case.given, outcome)
    except OutOfTime:
        obstacle = out_of_time
    return findings + [CaseFinding(case, obstacle=obstacle, is_examined=False) for case in waiting]
