"""The exact ratio, and the claim's f, on each residue class of x."""

from collections import deque
from dataclasses import dataclass, field
from math import lcm
from typing import NamedTuple

import sympy

from ....base.deadlines import OutOfTime
from ....base.errors import InputError, NotApplicable, TooLarge
from ....formulas.algebra.interface import Value
from ..algebra.constants import Expr
from ..algebra.germs import Germs, Signs
from ..algebra.obstacles import ON_PRIMES, NotWhole, Obstacle, Region, Undefined, Unknown
from ..questions.regime import Regime

MAX_CLASSES = 5000
_MAX_PERIOD = 100_000
OUT_OF_TIME = "the time limit was reached"


class Form(NamedTuple):
    """The ratio and the claim's f, as germs, on some regions. f is None if it is not known."""

    ratio: Value
    f: Value | None
    regions: list[Region]


@dataclass
class Derivation:
    forms: dict[tuple[Expr, Expr, bool], Form] = field(default_factory=dict)
    """The key is the expressions of the ratio and of f, and whether a remainder is assumed."""
    obstacle: str = ""
    """Why some class has no expression, if any has none."""
    refusals: list[NotApplicable] = field(default_factory=list)
    """For each class on which the ratio is not defined, the reason."""
    compared: Signs = field(default_factory=dict)
    """`Germs.compared`, for all the classes together."""
    domain: Region = field(default_factory=Region)
    """The region that was split into classes. The ratio is defined at no large x outside it."""

    def add(self, regime: Regime, A: Germs) -> None:
        A.compared = self.compared
        state, claim = regime.at(A, A.x), regime.question.f
        ratio, f, f_expression = A.expression(state.ratio), None, None
        if regime.question.log and A.sign(state.ratio) <= 0:
            raise InputError("The ratio is not positive at large values, so it has no logarithm.")
        if claim:
            try:
                f = A.germ(claim.run(A, state.scope))
                f_expression = A.expression(f)
            except Unknown as obstacle:
                self.obstacle = f"in the claim, {obstacle}"
        key = ratio, f_expression, bool(A.region.supposed)
        self.forms.setdefault(key, Form(state.ratio, f, [])).regions.append(A.region)

    @property
    def is_empty(self) -> bool:
        return not self.forms and not self.obstacle

    @property
    def notes(self) -> list[str]:
        causes = [x.requirement.rstrip(".") for x in self.refusals if isinstance(x, Undefined)]
        return [f"Some values are left out: {cause}." for cause in dict.fromkeys(causes)]


def _classes(regime: Regime, **tested: bool) -> Derivation:
    domain = Region(tested=tuple(tested.items()))
    result, waiting, tried = Derivation(domain=domain), deque([domain]), 0
    while waiting:
        region = waiting.popleft()
        tried += 1
        if tried > MAX_CLASSES:
            result.obstacle = "the ratio has too long a period"
            break
        try:
            result.add(regime, Germs(region))
        except NotApplicable as refusal:
            result.refusals.append(refusal)
            if region.supposed:  # the cases in which the schemes do apply may never occur
                result.obstacle = "whether the schemes apply depends on a remainder with no period"
        except (Unknown, TooLarge) as obstacle:
            text = str(obstacle).rstrip(".")
            result.obstacle = text[0].lower() + text[1:]
        except Obstacle as obstacle:
            waiting += obstacle.parts(region)
        except OutOfTime:
            result.obstacle = OUT_OF_TIME
            break
    return result


def derive(regime: Regime) -> Derivation:
    """Split x into classes until each has one expression. Refuse a ratio defined on none.

    If the ratio is defined only at prime powers, or only at primes, x runs over those.
    """
    result = _classes(regime)
    if result.obstacle == ON_PRIMES and _classes(regime, prime=False, prime_power=False).is_empty:
        only_primes = _classes(regime, prime=False, prime_power=True).is_empty
        result = _classes(regime, **({"prime": True} if only_primes else {}), prime_power=True)
    if result.is_empty:
        # A scheme's failed condition explains more than a parameter that is not whole.
        needs = min(result.refusals, key=lambda x: isinstance(x, NotWhole)).requirement
        grow = regime.question.grow
        raise NotApplicable(
            f"The ratio is not defined as {grow} grows: {needs.rstrip('.')}, "
            f"which fails for large {grow}."
        )
    return result


def merged(regions: list[Region]) -> list[tuple[list[int], int]]:
    """The same union of classes as (residues, modulus), with the least modulus."""
    classes = list(dict.fromkeys((region.residue, region.modulus) for region in regions))
    modulus = lcm(*(m for _, m in classes))
    if modulus > _MAX_PERIOD:
        return [([residue], m) for residue, m in classes]
    residues = {x for residue, m in classes for x in range(residue, modulus, m)}
    for p in sympy.factorint(modulus, multiple=True):
        if all((x + modulus // p) % modulus in residues for x in residues):
            modulus //= p
            residues = {x % modulus for x in residues}
    return [(sorted(residues), modulus)]
