"""From the ratio on each class to its leading term, its limit and the verdict."""

import operator
from contextlib import suppress
from typing import NamedTuple

import sympy

from ....base.deadlines import OutOfTime
from ....base.errors import InputError, TooLarge
from ....formulas.algebra.interface import Value
from ..algebra.constants import Expr, log2, sign
from ..algebra.expansions import X
from ..algebra.germs import Germs
from ..algebra.growth import Growth
from ..algebra.obstacles import Obstacle, Region, Unknown
from ..questions.regime import Regime
from ..result import Verdict
from .classes import OUT_OF_TIME, Derivation, Form
from .samples import Sampler


class Finding(NamedTuple):
    """What is known of one `Form`. Its ``ratio`` is written in the parameter's name, not in x."""

    form: Form
    ratio: Expr
    limit: Expr | None
    verdict: Verdict | None
    difference: Expr | None = None
    """For an inequality, its left side minus its right, in x."""

    @property
    def supposed(self) -> bool:
        return bool(self.form.regions[0].supposed)


class Analysis:
    """``findings`` holds the forms that the samples confirm. ``obstacle`` explains any gap."""

    def __init__(self, regime: Regime, derivation: Derivation, sampler: Sampler) -> None:
        self.regime, self.question = regime, regime.question
        self.obstacle, self.derivation = derivation.obstacle, derivation
        self.compared = derivation.compared.copy()
        """The signs that the derivation relied on, and those that decided the claim."""
        self.findings: list[Finding] = []
        self._growth = Growth()
        try:
            for (ratio, f, _), form in derivation.forms.items():
                if all(sampler.confirms(ratio, f, region) for region in form.regions):
                    self.findings.append(self._examine(form, self._algebra()))
                else:
                    self.obstacle = "a derived form could not be confirmed by the samples"
        except OutOfTime:
            self.obstacle = OUT_OF_TIME
        verdicts = {finding.verdict for finding in self.findings}
        if not self.obstacle and len(verdicts) > 1 and not self._refuted():
            self.obstacle = "the claim holds in some of the cases, and it is not known which occur"

    def _algebra(self) -> Germs:
        """An algebra with a fresh budget of steps, which reuses the expansions made so far."""
        A = Germs(Region())
        A.growth = self._growth
        A.compared = self.compared
        return A

    def _refuted(self) -> bool:
        """Whether the claim fails on a whole class. An assumed case may never occur."""
        return any(each.verdict == "fails" and not each.supposed for each in self.findings)

    @property
    def verdict(self) -> Verdict | None:
        if self.question.relation is None:
            return None
        if self._refuted():
            return "fails"
        return "undecided" if self.obstacle else self.findings[0].verdict

    @property
    def limit(self) -> Expr | None:
        """The finite limit that all the classes share, if they do."""
        limits = [finding.limit for finding in self.findings]
        if self.obstacle or any(limit is None or limit.is_infinite for limit in limits):
            return None
        return limits[0] if len(set(limits)) == 1 else None

    def _measured(self, A: Germs, form: Form) -> Value:
        return A.log(form.ratio, 2) if self.question.log else form.ratio

    def _examine(self, form: Form, A: Germs) -> Finding:
        relation = self.question.relation
        ratio = self._named(A.expression(form.ratio, factored=True))
        if relation is None or form.f is None:
            return Finding(form, ratio, None, None if relation is None else "undecided")
        limit = difference = None
        try:
            measured = self._measured(A, form)
            if relation.signs:
                excess = A.arithmetic(operator.sub, measured, form.f)
                way = A.sign(excess)
                holds, difference = way in relation.signs, A.expression(excess if way else 0)
                with suppress(Obstacle, InputError):
                    limit = self._limit(A, measured, form.f)
            else:
                limit = self._limit(A, measured, form.f)
                holds = relation.allows(limit)
        except (Unknown, TooLarge) as obstacle:
            self.obstacle = str(obstacle).rstrip(".")
            return Finding(form, ratio, limit, "undecided")
        return Finding(form, ratio, limit, "holds" if holds else "fails", difference)

    def _limit(self, A: Germs, measured: Value, f: Value) -> Expr:
        """The limit of measured/f. If an earlier class has an equal one, it is written alike."""
        if not A.sign(f):
            raise InputError("The claim is 0, so nothing can be divided by it. Write = 0, or > 0.")
        limit = A.growth.limit(A.expression(A.div(measured, f)))
        for earlier in dict.fromkeys(finding.limit for finding in self.findings):
            if earlier is None or earlier.is_infinite or limit.is_infinite:
                continue
            if sign(earlier - limit) == 0:
                return earlier
        return limit

    def leading(self, finding: Finding) -> Expr | None:
        """The leading term, or None. That counts as an obstacle only if there is no claim."""
        A = self._algebra()
        try:
            return self._in_what_grows(A, A.expression(self._measured(A, finding.form)))
        except (Unknown, TooLarge, OutOfTime) as obstacle:
            if self.question.relation is None:
                self.obstacle = str(obstacle).rstrip(".") or OUT_OF_TIME
            return None

    def _named(self, expr: Expr) -> Expr:
        return self.regime.path.in_terms_of(expr, sympy.Symbol(self.question.variable))

    def _in_what_grows(self, A: Germs, measured: Expr) -> Expr:
        question, leading = self.question, A.growth.leading(measured)
        name, inverse = question.variable, self.regime.path.inverse
        exponential = any(power.exp.has(X) for power in leading.atoms(sympy.Pow, sympy.exp))
        if question.grow != question.variable and not exponential:
            # Powers and logarithms of x need only the leading term of x as a function of K.
            with suppress(Obstacle, InputError):
                K = A.expression(question.size.run(A, self.regime.unchecked(A)))
                if K.is_polynomial(X):
                    factor, power = A.growth.leading(K).as_coeff_exponent(X)
                    name, inverse = "K", (X / factor) ** (1 / power)
        if inverse != X:
            natural = leading.xreplace({X: inverse}).replace(log2, lambda x: sympy.log(x, 2))
            leading = A.growth.leading(natural)
        return leading.xreplace({X: sympy.Symbol(name)})
