"""A regime as it was read, written out for its result."""

from collections.abc import Iterable

import sympy

from ....base.errors import listed
from ....base.notation import Math, full, symbol
from ....formulas.algebra import printing
from ....formulas.parameters import MEMORY
from ..algebra.arithmetic import invchoose
from ..algebra.expansions import X
from ..questions.regime import Regime
from ..result import Typeset
from .analysis import Finding

_ALL = {"prime": "the primes", "prime_power": "the prime powers"}


def parameters(regime: Regime) -> dict[str, object]:
    """Those that were given: a constant as a number, and any other as text."""
    texts = {name: rule.text for name, rule in regime.rules.items()}
    names = regime.question.reading.names
    return {name: regime.constants.get(name, texts.get(name)) for name in names}


def variable(regime: Regime) -> str:
    """The name of x."""
    if regime.path.value == X:
        return regime.question.variable
    taken = {name.lower() for name in regime.question.reading.own}
    return next((name for name in "njx" if name not in taken), "index")


def _path(regime: Regime) -> Math | None:
    question, steps = regime.question, []
    if question.grow != question.variable:
        r = "r" if "r" in question.reading.open else full(regime.constants["r"])
        steps.append(Math(f"K = C(Λ, {r})", rf"K = \binom{{\Lambda}}{{{r}}}"))
    if regime.path.value != X:
        left = symbol(question.variable)
        right = printing.math(regime.path.value.xreplace({X: sympy.Symbol(variable(regime))}))
        steps.append(Math(f"{left.text} = {right.text}", f"{left.latex} = {right.latex}"))
    if not steps:
        return None
    return Math(", ".join(step.text for step in steps), r",\ ".join(step.latex for step in steps))


def _given(regime: Regime) -> dict[str, Math]:
    question, given = regime.question, {}
    for name in dict.fromkeys([*question.reading.typed, *regime.point, *regime.rules]):
        if name in regime.rules:
            given[name] = question.typeset(regime.rules[name])
        elif name in regime.point:
            value = regime.point[name]
            given[name] = Math(full(value), full(value))
        elif name not in question.points.swept:  # M/N, which has become t
            given[name] = question.typeset(question.read(name, question.reading.typed[name]))
    if MEMORY in given and "t" in regime.rules:
        del given["t"]
    return given


def _bracketed(piece: Math) -> Math:
    return Math(f"({piece.text})", rf"\left({piece.latex}\right)")


def typeset(regime: Regime, among: str = "") -> Typeset:
    """A/B has a slash: a stacked fraction of fractions is too small in a line or on an axis."""
    question = regime.question
    ratio = question.typeset(question.A)
    if question.B.text != "1":
        top, bottom = (
            question.typeset(side) if side.is_one_piece else _bracketed(question.typeset(side))
            for side in (question.A, question.B)
        )
        ratio = Math(f"{top.text} / {bottom.text}", f"{top.latex}/{bottom.latex}")
    measured = ratio
    if question.log:
        text, latex = _bracketed(ratio)
        measured = Math(f"log₂{text}", rf"\log_2{latex}")
    f = question.typeset(question.f) if question.f else None
    path = _path(regime)
    if among and not path:
        path = Math(_ALL[among], rf"\text{{{_ALL[among]}}}")
    return Typeset(ratio, measured, f, _given(regime), path)


def on_primes(regime: Regime, among: str) -> list[str]:
    if not among:
        return []
    return [
        f"{variable(regime)} runs over {_ALL[among]}: the ratio is defined at no other large value."
    ]


def on_functions(findings: Iterable[Finding]) -> list[str]:
    if any(finding.ratio.has(invchoose) for finding in findings):
        return ["invchoose(L, r) is the largest n with C(n, r) ≤ L. The best Λ′ is t + n."]
    return []


def on_cases(regime: Regime, findings: Iterable[Finding]) -> list[str]:
    """A note on the remainders that were supposed, if any were."""
    name = sympy.Symbol(regime.question.variable)
    remainders = [
        f"{printing.readable(regime.path.in_terms_of(value, name))} modulo {modulus}"
        for value, modulus in dict.fromkeys(
            supposed[:2]
            for finding in findings
            for region in finding.form.regions
            for supposed in region.supposed
        )
    ]
    if not remainders:
        return []
    return [
        f"Which case applies depends on {listed(remainders)}. Every remainder was examined, "
        "though some may never occur."
    ]
