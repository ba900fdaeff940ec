"""How a ratio grows, and whether a claim on it holds."""

from __future__ import annotations

import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple, SupportsFloat, cast, overload

from ....base import progress
from ....base.deadlines import after, until
from ....base.errors import InputError, NotApplicable, errors_at
from ....base.notation import assignments
from ....formulas.inputs.mentions import mentions_in
from ....formulas.language.expressions import Expression
from ..questions.question import Question
from ..questions.regime import Regime
from ..result import Ratio, Ratios, ResidueClass
from . import wording
from .analysis import Analysis
from .classes import Derivation, derive, merged
from .onset import Onset, onset
from .samples import Sampler

TIME_LIMIT = 10.0
_FAIR_SHARES = 3
"""One value of a sweep may take this many times its equal share of the remaining time."""
_LEAST_SHARE = 0.5
"""The least seconds that a value gets: deciding some values is better than starting all."""


class _Deadlines(NamedTuple):
    """When each stage has to end. Time that one leaves goes to the next."""

    derive: float
    analyse: float
    describe: float
    end: float

    @classmethod
    def within(cls, seconds: float) -> _Deadlines:
        now = time.monotonic()
        return cls(*(now + share * seconds for share in (0.6, 0.75, 0.85, 1)))


@overload
def ratio(
    A: object,
    B: object = 1,
    /,
    *,
    grow: str,
    log: bool = False,
    claim: object | None = None,
    time_limit: float | None = None,
    fixed: str | Iterable[str] | None = None,
    assume: str | Iterable[str] | None = None,
    **parameters: SupportsFloat | str,
) -> Ratio: ...
@overload
def ratio(
    A: object,
    B: object = 1,
    /,
    *,
    grow: str,
    log: bool = False,
    claim: object | None = None,
    time_limit: float | None = None,
    fixed: str | Iterable[str] | None = None,
    assume: str | Iterable[str] | None = None,
    **parameters: object,
) -> Ratio | Ratios: ...
def ratio(
    A: object,
    B: object = 1,
    /,
    *,
    grow: str,
    log: bool = False,
    claim: object | None = None,
    time_limit: float | None = None,
    fixed: str | Iterable[str] | None = None,
    assume: str | Iterable[str] | None = None,
    **parameters: object,
) -> Ratio | Ratios:
    """How A/B grows with one parameter, and whether a claim on it holds. See docs/ratios.md.

    Args:
        A: An expression in parameters and quantities, such as ``"wcc.S/wcc.F"`` or
            ``"ywcc(m=1).F"``.
        B: The expression that A is divided by.
        grow: The name of the parameter that grows.
        log: Whether to look at log₂ of the ratio.
        claim: ``"f"`` or ``"Theta(f)"``, ``"O(f)"``, ``"o(f)"``, ``"Omega(f)"``, ``"omega(f)"``,
            ``"~ f"``, or ``"> f"`` with any of ``> >= < <= =`` for all large values.
        time_limit: Seconds for the whole call. By default, 10 for each value of a sweep, and 30
            with ``fixed``.
        fixed: Constants to leave open, as in ``"r,t"`` or ``["M/N", "L"]``. The answer then covers
            all their values, and its cases are in ``proof``.
        assume: A hypothesis on them, such as ``"r >= 2"``, or a list of hypotheses. If a scheme has
            a parameter named ``fixed`` or ``assume``, the keyword is that parameter.
        **parameters: Numbers, or expressions in the one that grows. A constant may be a range or a
            list. M/N is ``memory_ratio``.

    Returns:
        A `Ratio`; or, if a constant is a range or a list, `Ratios` with one for each value. What
        cannot be derived in the time is ``"undecided"``: samples never decide. A type checker
        cannot see a range in text, so give it a ``range`` or a list.

    Raises:
        NotApplicable: If the schemes apply at no large value.
        InputError: For other bad input.

    >>> found = ratio("cor3.g", "wcc.g", grow="t", r=3, b=2, L=2, claim="t")
    >>> found.verdict, found.basis, found.limit
    ('holds', 'symbolic', 1)
    >>> ratio("mn.F", grow="K", t="K/2", claim="> K^3").holds_from
    14
    >>> [each.limit for each in ratio("mn.F", grow="K", t=range(1, 4), claim="K^t")]
    [1, 1/2, 1/6]
    >>> ratio("mn.F", grow="K", fixed="t", claim="K^t").limit
    1/factorial(t)
    """
    keywords = {k: x for k, x in (("fixed", fixed), ("assume", assume)) if x is not None}
    texts = (x for x in (A, B) if keywords and isinstance(x, str))
    owned = {name for text in texts for _, x, _ in mentions_in(text) for name in x.scheme.own}
    parameters |= {name: keywords.pop(name) for name in owned & keywords.keys()}
    return answer(
        A, B, parameters, grow=grow, log=log, claim=claim, time_limit=time_limit, **keywords
    )


def answer(
    A: object,
    B: object,
    given: Mapping[str, object],
    *,
    grow: str,
    log: bool = False,
    claim: object | None = None,
    time_limit: float | None = None,
    fixed: str | Iterable[str] | None = None,
    assume: str | Iterable[str] | None = None,
) -> Ratio | Ratios:
    """`ratio` with the parameters in a mapping, so that one may be named ``log`` or ``claim``."""
    end = None if time_limit is None else after(time_limit)
    if fixed is not None:
        from ..fixed.question import OpenQuestion  # these load the solver
        from . import laws

        asked = OpenQuestion(A, B, grow, given, log, claim, fixed, () if assume is None else assume)
        return laws.law(asked, end or after(laws.TIME_LIMIT))
    if assume:
        raise InputError(
            "A hypothesis is about constants that are left open: name them in --fixed."
        )
    question = Question(A, B, grow, given, log, claim)
    points = question.points
    if end is None:
        end = after(TIME_LIMIT * points.count)
    if not points.swept:
        return _judge(Regime(question, points.only()), end - time.monotonic())
    results: list[Ratio] = []
    values, left_out = [], {}
    for done, point in enumerate(list(points)):
        progress.report("Deciding", done, points.count)
        swept = {n: cast(int | Fraction, point[n]) for n in points.swept if n in point}
        left = end - time.monotonic()
        share = left * _FAIR_SHARES / (points.count - done + _FAIR_SHARES - 1)
        seconds = min(left, max(share, _LEAST_SHARE))
        try:
            with errors_at(f"At {assignments(swept)}"):
                results.append(_judge(Regime(question, point), seconds))
            values.append(swept)
        except NotApplicable as refusal:
            left_out[assignments(swept)] = refusal
    if not results:
        raise next(iter(left_out.values()))
    notes = list(question.notes)
    if left_out:
        notes.append(
            f"{len(left_out)} of {points.count} values were skipped. "
            f"{next(iter(left_out.values()))}"
        )
    return Ratios(results, tuple(values[0]), values, tuple(notes))


def _analysed(regime: Regime, by: _Deadlines) -> tuple[Derivation, Sampler, Analysis]:
    with until(by.derive):
        regime.check_claim()
        regime.find_path()
        derivation = derive(regime)
        sampler = Sampler(regime, derivation.domain.among)
    with until(by.analyse):
        return derivation, sampler, Analysis(regime, derivation, sampler)


def _judge(regime: Regime, seconds: float) -> Ratio:
    question, by = regime.question, _Deadlines.within(seconds)
    derivation, sampler, analysis = _analysed(regime, by)
    with until(by.describe):
        leading = list(map(analysis.leading, analysis.findings))
    rows = [
        (modulus, residues, finding, lead)
        for finding, lead in zip(analysis.findings, leading)
        for residues, modulus in merged(finding.form.regions)
    ]
    rows.sort(key=lambda row: row[:2])
    domain = derivation.domain
    shown = [
        domain._replace(residue=residues[0], modulus=modulus) for modulus, residues, _, _ in rows
    ]

    # Hints need some of the time that is left.
    with until(by.describe if analysis.obstacle and regime.free_choices() else by.end):
        sampler.fill_table(list(dict.fromkeys(shown)), blind=bool(analysis.obstacle))
    if not rows:
        sampler.require_some()
    with until(by.end):
        notes = [*question.notes, *regime.notes, *derivation.notes, *sampler.notes()]
    notes += wording.on_primes(regime, domain.among)
    notes += wording.on_cases(regime, analysis.findings)
    notes += wording.on_functions(analysis.findings)

    verdict, start = analysis.verdict, Onset()
    if verdict == "holds" and question.relation and question.relation.signs:
        with until(by.end):
            start = onset(sampler, analysis, question.relation.signs)
        notes += [start.note] if start.note else []

    classes, cases = [], 0
    for modulus, residues, finding, lead in rows:
        cases += finding.supposed
        members, in_case = set(residues), set(map(sampler.reached.get, finding.form.regions))
        own = (x for x in sampler.taken if x in in_case or not finding.supposed)
        sampled = tuple(sampler.taken[x].x for x in own if x % modulus in members)
        classes.append(
            ResidueClass(
                residues,
                modulus,
                finding.ratio,
                lead,
                finding.limit,
                finding.verdict,
                case=cases if finding.supposed else None,
                sampled=sampled,
            )
        )
    return Ratio(
        A=question.label(question.A),
        B=question.label(question.B),
        grow=question.grow,
        parameters=wording.parameters(regime),
        log=question.log,
        claim=question.claim,
        verdict=verdict,
        basis="symbolic" if verdict == "fails" or not analysis.obstacle else "numeric",
        limit=analysis.limit,
        classes=classes,
        samples=list(sampler.taken.values()),
        obstacle=analysis.obstacle,
        relation=question.relation,
        variable=wording.variable(regime),
        typeset=wording.typeset(regime, domain.among),
        notes=tuple(dict.fromkeys(notes)),
        hints=_hints(regime, by.end) if analysis.obstacle and verdict != "fails" else (),
        holds_from=start.start,
        checked_to=start.checked_to,
        last_exception=start.last_exception,
    )


def _hints(regime: Regime, deadline: float) -> tuple[str, ...]:
    """Try each free choice at both ends of its range, and list those that give a verdict."""
    question, hints = regime.question, []
    for name, ends in regime.free_choices().items():
        for end in ends:
            with suppress(InputError):
                rule = Expression(end, question.reading.resolve)
                trial = Regime(question, regime.point, {name: rule})
                by = _Deadlines.within(deadline - time.monotonic())
                if not _analysed(trial, by)[2].obstacle:
                    hints.append(f"{name}={end.replace(' ', '')}")
    return tuple(dict.fromkeys(hints))
