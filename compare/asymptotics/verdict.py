"""Whether a ratio, or its log₂, is Θ(f)."""

from dataclasses import dataclass
from typing import Any

import sympy

from ...base.deadlines import OutOfTime, after
from ...base.errors import InputError, NotApplicable
from ...base.notation import letter
from .classes import derive, merged, never
from .growth import Unknown, X, growth, ln, sign
from .regime import Regime
from .samples import Sample, Sampler

TIME_LIMIT = 10.0


@dataclass(frozen=True)
class ResidueClass:
    """The ratio for all large values that have one of these residues, in sympy.

    ``leading`` is the leading term of the ratio or its log₂, and ``limit`` that of the quotient by
    the claim. Either is None if it is not known.
    """

    residues: list[int]
    modulus: int
    ratio: Any
    leading: Any
    limit: Any

    def label(self, grow: str) -> str:
        if self.modulus == 1:
            return f"all large {letter(grow)}"
        residues = ", ".join(map(str, self.residues[:10])) + ", …" * (len(self.residues) > 10)
        return f"{letter(grow)} ≡ {residues} (mod {self.modulus})"


@dataclass(frozen=True)
class Ratio:
    """``verdict`` is holds, fails or undecided, or None without a claim.

    ``basis`` is symbolic or numeric. Samples alone never decide: a numeric basis is undecided.
    ``limit`` is a sympy number, if the quotient has one finite limit on all the classes.
    """

    A: str
    B: str
    grow: str
    parameters: dict[str, Any]
    log: bool
    claim: str | None
    verdict: str | None
    basis: str
    limit: Any
    classes: list[ResidueClass]
    samples: list[Sample]
    obstacle: str
    """What kept some of it from being derived."""


def _analyse(ratio: Any, claim: Any, log: bool) -> tuple[Any, Any]:
    """The leading term, and the limit of the quotient."""
    if claim == 0:
        raise InputError("The claim is 0, so nothing can be divided by it.")
    if ratio == (1 if log else 0):
        return sympy.S.Zero, None if claim is None else sympy.S.Zero
    measured = ratio
    if log:
        measured = (sympy.log(ratio, evaluate=False) if ratio.has(X) else ln(ratio)) / sympy.log(2)
    return growth(measured).leading(), None if claim is None else growth(measured / claim).limit()


def ratio(
    A: str,
    B: str,
    /,
    *,
    grow: str,
    log: bool = False,
    claim: str | None = None,
    time_limit: float = TIME_LIMIT,
    **parameters: Any,
) -> Ratio:
    """The ratio A/B as one parameter grows. The others are numbers, or expressions in it.

    >>> found = ratio("cor3.g", "wcc.g", grow="t", r=3, b=2, L=2, claim="t")
    >>> found.verdict, found.basis, found.limit
    ('holds', 'symbolic', 1)
    """
    return judge(Regime(A, B, grow, parameters, claim), log, time_limit)


def judge(regime: Regime, log: bool, time_limit: float = TIME_LIMIT) -> Ratio:
    derive_by, confirm_by, sample_by = (after(share * time_limit) for share in (0.6, 0.8, 1))
    derivation = derive(regime, derive_by)
    sampler, obstacle = Sampler(regime, log, confirm_by), derivation.obstacle
    symbol, classes = {X: sympy.Symbol(regime.grow)}, []
    for (expr, claim), leaves in derivation.found.items():
        leading = limit = None
        try:
            if not all(sampler.confirms(expr, claim, *leaf) for leaf in leaves):
                obstacle = "a derived form could not be confirmed by the samples"
                continue
            leading, limit = _analyse(expr, claim, log)
            leading = leading.xreplace(symbol)
        except Unknown as unknown:
            obstacle = str(unknown)
        except OutOfTime:
            obstacle = "the time limit was reached"
            break
        classes += [ResidueClass(*c, expr.xreplace(symbol), leading, limit) for c in merged(leaves)]
    classes.sort(key=lambda c: (c.modulus, c.residues))
    sampler.deadline = sample_by
    samples = sampler.table([(c.residues[0], c.modulus) for c in classes], blind=bool(obstacle))
    if not samples and sampler.refusal and not classes:
        refusal = sampler.refusal
        raise never(regime, refusal.requirement) if isinstance(refusal, NotApplicable) else refusal

    # One class is enough to refute a claim; all are needed to uphold it.
    limits = [c.limit for c in classes if c.limit is not None]
    refuted = any(limit.is_infinite or sign(limit) <= 0 for limit in limits)
    verdict = "fails" if refuted else "undecided" if obstacle else "holds"
    shared = not obstacle and len(set(limits)) == 1 and not limits[0].is_infinite
    return Ratio(
        A=regime.labels[0],
        B=regime.labels[1],
        grow=regime.grow,
        parameters=regime.given,
        log=log,
        claim=regime.claim.text if regime.claim else None,
        verdict=verdict if regime.claim else None,
        basis="symbolic" if refuted or not obstacle else "numeric",
        limit=limits[0] if shared else None,
        classes=classes,
        samples=samples,
        obstacle=obstacle,
    )
