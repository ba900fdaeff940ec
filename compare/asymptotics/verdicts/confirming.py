"""Check what was derived for all constants against the derivation at some values of them."""

import random
import time
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, product

import sympy
from sympy import S

from ....base import deadlines
from ....base.deadlines import OutOfTime, until
from ....base.errors import InputError
from ..algebra.arithmetic import Arithmetic
from ..algebra.constants import Expr, log2, sign
from ..algebra.expansions import X
from ..algebra.germs import Germs
from ..algebra.obstacles import Region, Unknown
from ..fixed.derivation import CaseFinding
from ..fixed.question import Numbers, OpenQuestion
from ..fixed.signs import SignFact
from ..fixed.terms import SHARE, substituted, symbol_of
from .analysis import Analysis, Finding
from .classes import derive
from .samples import Sampler

_SHARES = [sympy.Rational(text) for text in ("1/2", "1/3", "3/4", "2/5", "1/10", "9/10")]
_MAX_POINTS = 300
_FAR = (10, 30, 100, 1000)
"""How far from the least constants a case is sought, if the solver's values are not in it."""
_CHECKS, _TRIES = 5, 12
"""How many checks are wanted in all, at least, and at how many points a case may be tried."""
_SHARE_OF_TIME = 1 / 6
"""How much of the time for all the checks one of them may take."""
_REGIONS = 8
_LARGE = 500
"""From here on, a value of x is sought that shows which case a residue class is in."""


def _meets(facts: tuple[SignFact, ...], point: dict[Expr, Expr]) -> bool:
    """Whether the point meets the facts, as far as it has values for their symbols."""
    known = (fact for fact in facts if fact.expr.free_symbols <= point.keys())
    return all(sign(substituted(expr, point)) in signs for expr, signs in known)


def _is_near(a: Expr, b: Expr) -> bool:
    if a.is_infinite or b.is_infinite:
        return bool(a == b)
    a, b = a.evalf(40), b.evalf(40)
    if not (a.is_Number and b.is_Number):
        raise Unknown("a limit has no numerical value")
    return bool(abs(a - b) <= (abs(a) + abs(b)) / 10**25 + sympy.Float("1e-100"))


class Confirmation:
    """The checks. ``disagreement`` holds the first values at which one came out differently."""

    def __init__(self, question: OpenQuestion, findings: list[CaseFinding]) -> None:
        self.question, self.findings = question, findings
        self.agreed: list[Numbers] = []
        self.counterexample: Numbers | None = None
        self.disagreement: Numbers | None = None
        self.is_complete = False
        self._tried: list[dict[Expr, Expr]] = []
        self._seconds = deadlines.left() * _SHARE_OF_TIME
        with suppress(OutOfTime):
            for each in sorted(findings, key=lambda x: (x.verdict != "fails", not x.is_settled)):
                self._try_case(each)
            self.is_complete = True

    def _try_case(self, each: CaseFinding) -> None:
        """Check a case at a few points. Try more while a counterexample may yet be found in it."""
        settled = sum(other.is_settled for other in self.findings)
        wanted = len(self.agreed) + (max(1, -(-_CHECKS // settled)) if each.is_settled else 0)
        may_fail = self.question.relation and each.verdict != "holds"
        for point in islice(self._points(each), 1 if each.refusal else _TRIES):
            is_sought = each.refusal or (may_fail and not self.counterexample)
            if self.disagreement or not (is_sought or len(self.agreed) < wanted):
                return
            self._tried.append(point)
            with suppress(InputError, OutOfTime), until(time.monotonic() + self._seconds):
                self._check(point)
            deadlines.check()

    def _points(self, each: CaseFinding) -> Iterator[dict[Expr, Expr]]:
        """New points of a case: the least that is found, then others in a fixed, mixed order."""
        symbols = self.question.symbols
        least = {x: S(self.question.least(name) or 0) for name, x in symbols.items()}
        least[SHARE] = _SHARES[0]
        steps = sorted(islice(product(range(6), repeat=len(symbols)), 8000), key=sum)[:_MAX_POINTS]
        far = ({x: low if x == SHARE else low + n for x, low in least.items()} for n in _FAR)
        for start in (least, least | each.case.example, *far):
            rest, shares = steps.copy(), [start[SHARE], *_SHARES[1:]]
            while rest:
                deadlines.check()
                step = dict(zip(symbols.values(), rest.pop(0)))
                point = {x: shares[n] if x == SHARE else start[x] + n for x, n in step.items()}
                with suppress(Unknown, InputError):
                    if point not in self._tried and _meets(each.case.facts, point):
                        yield point
                        random.Random(0).shuffle(rest)

    def _check(self, point: dict[Expr, Expr]) -> None:
        values, compared = self.question.named(point), False
        if not self.question.is_meant(Arithmetic(), {**values}):
            return
        regime = self.question.at(values)
        regime.find_path()
        analysis = Analysis(regime, derive(regime), Sampler(regime))
        for finding in (each for each in analysis.findings if not each.supposed):
            for region in finding.form.regions[:_REGIONS]:
                with suppress(Unknown):
                    grown = substituted(regime.path.value, {X: S(region.first_from(_LARGE))})
                    at = point | {symbol_of(self.question.variable): grown}
                    homes = [each for each in self.findings if _meets(each.case.facts, at)]
                    if len(homes) != 1 or not self._agrees(homes[0], finding, analysis, at):
                        self.disagreement = values
                        return
                    compared |= homes[0].is_settled
        if analysis.verdict == "fails":
            self.counterexample = self.counterexample or values
        if compared:
            self.agreed.append(values)

    def _agrees(
        self, home: CaseFinding, finding: Finding, analysis: Analysis, at: dict[Expr, Expr]
    ) -> bool:
        if not home.is_settled:
            return not home.refusal
        if finding.verdict == "undecided":
            raise Unknown("there is nothing to compare with")
        if finding.verdict != home.verdict:
            return False
        if home.limit is not None and not _is_near(substituted(home.limit, at), finding.limit):
            return False
        if home.leading is None:
            return True
        A, ratio = Germs(Region()), finding.form.ratio
        try:
            measured = A.expression(A.log(ratio, 2) if self.question.log else ratio)
            leading = substituted(home.leading, at | {X: analysis.regime.path.value})
            if leading == 0:
                return A.growth.sign(measured) == 0
            leading = leading.replace(log2, lambda x: sympy.log(x, 2))
            return _is_near(A.growth.limit(measured / leading), S.One)
        except Unknown:
            if home.verdict is None:  # there is nothing but the leading term to compare
                raise
            return True
