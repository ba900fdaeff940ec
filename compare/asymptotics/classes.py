"""The exact ratio on each residue class of the growing parameter."""

from collections import deque
from dataclasses import dataclass, field
from math import lcm
from typing import Any

import sympy

from ...base.deadlines import OutOfTime
from ...base.errors import NotApplicable, TooLarge
from .germs import Germs
from .growth import Unknown
from .periodic import Split
from .regime import Regime

MAX_CLASSES = 5000
_MAX_PERIOD = 100_000


@dataclass
class Derivation:
    """For each (ratio, claim) in x, the classes (residue, modulus) on which it holds."""

    found: dict[tuple[Any, Any], list[tuple[int, int]]] = field(default_factory=dict)
    obstacle: str = ""
    """Why some class has no expression, if any has none."""


def derive(regime: Regime, deadline: float) -> Derivation:
    result, waiting, tried = Derivation(), deque([(0, 1)]), 0
    refusals = []
    while waiting:
        residue, modulus = waiting.popleft()
        A = Germs(residue, modulus, deadline)
        try:
            if (tried := tried + 1) > MAX_CLASSES:
                waiting.clear()
                raise Unknown("the ratio has too long a period")
            scope, a, b = regime.at(A, A.x)
            ratio, claim = A.germ(A.div(a, b)).expression(), None
            try:
                claim = regime.claim and A.germ(regime.claim.run(A, scope)).expression()
            except Unknown as obstacle:
                result.obstacle = f"in the claim, {obstacle}"
            result.found.setdefault((ratio, claim), []).append((residue, modulus))
        except Split as split:
            waiting += [(residue + modulus * n, modulus * split.prime) for n in range(split.prime)]
        except NotApplicable as refusal:
            refusals.append(refusal.requirement)
        except (Unknown, TooLarge) as obstacle:
            text = str(obstacle).rstrip(".")
            result.obstacle = text[0].lower() + text[1:]
        except OutOfTime:
            result.obstacle = "the time limit was reached"
            break
    if not result.found and not result.obstacle:
        # Where a class has whole parameters, its reason is the one that matters.
        raise never(regime, min(refusals, key=lambda text: "whole number" in text))
    return result


def never(regime: Regime, requirement: str) -> NotApplicable:
    return NotApplicable(
        f"The ratio is not defined as {regime.grow} grows: {requirement.rstrip('.')}, "
        f"which fails for large {regime.grow}."
    )


def merged(classes: list[tuple[int, int]]) -> list[tuple[list[int], int]]:
    """The same union of classes as (residues, modulus), with the least modulus."""
    modulus = lcm(*(m for _, m in classes))
    if modulus > _MAX_PERIOD:
        return [([residue], m) for residue, m in classes]
    residues = {x for residue, m in classes for x in range(residue, modulus, m)}
    for p in sympy.factorint(modulus, multiple=True):
        if all((x + modulus // p) % modulus in residues for x in residues):
            modulus //= p
            residues = {x % modulus for x in residues}
    return [(sorted(residues), modulus)]
