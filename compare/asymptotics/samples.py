"""The ratio at actual values, computed as `evaluate` would, with none of the derivation."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any, NamedTuple

from ...base.deadlines import OutOfTime
from ...base.errors import InputError, NotApplicable
from ...formulas.algebra import magnitude
from ...formulas.algebra.exact import Value
from .germs import Timed
from .growth import X, growth
from .regime import Regime

SCALES = (2, 3, 6, 12, 25)
_SMALL, _SCAN = 6, 3000


class Sample(NamedTuple):
    """Each value is exact, or a `Magnitude`. ``quotient`` is the ratio (or its log₂) over f."""

    x: int
    ratio: Value
    log2: Value
    claim: Value
    quotient: Value


class Sampler:
    def __init__(self, regime: Regime, log: bool, deadline: float) -> None:
        self.regime, self.log, self.deadline = regime, log, deadline
        self.taken: dict[int, Sample] = {}
        self.refusal: InputError | None = None
        sizes = (len(str(value)) for value in regime.constants.values())
        self.top = 10 ** (50 if (most := max(sizes, default=0)) < 10 else 50 + 2 * most)

    def at(self, x: int) -> Sample | None:
        A = Timed(self.deadline)
        A.spend(1)
        try:
            scope, a, b = self.regime.at(A, x)
            ratio = A.div(a, b)
            log2 = A.log(ratio, 2) if self.log or ratio > 0 else None
        except InputError as error:
            self.refusal = error
            return None
        claim = quotient = None
        if self.regime.claim:
            with suppress(InputError):  # as log2(x) is 0 at x = 1
                claim = self.regime.claim.run(A, scope)
                quotient = A.div(log2 if self.log else ratio, claim)
        return Sample(x, ratio, log2, claim, quotient)

    def take(self, candidates: Iterable[int], most: int) -> None:
        for x in candidates:
            if sample := self.at(x):
                self.taken[x] = sample
                if not (most := most - 1):
                    return
            elif x > 50 and not isinstance(self.refusal, NotApplicable):
                return

    def table(self, classes: list[tuple[int, int]], *, blind: bool) -> list[Sample]:
        """The first few values, then each class at each scale; ``blind`` adds neighbours."""
        with suppress(OutOfTime):
            self.take(range(1, _SCAN), _SMALL)
            for scale in (*(10**power for power in SCALES), self.top):
                for residue, modulus in classes if scale == self.top else classes[:4]:
                    self.take([in_class(scale, residue, modulus)], 1)
                if blind:
                    self.take(range(scale, scale + 60), 4)
        return [self.taken[x] for x in sorted(self.taken)]

    def confirms(self, ratio: Any, claim: Any, residue: int, modulus: int) -> bool:
        """Whether derived expressions, and their growth, agree with the largest sample."""
        sample = self.at(x := in_class(self.top, residue, modulus))
        if sample is None or (claim is not None and not _near(claim, x, sample.claim, 2.0)):
            return False
        exact = not isinstance(sample.ratio, magnitude.Magnitude) and ratio.is_rational_function(X)
        return _near(ratio, x, sample.ratio, 1e-6) and (
            not exact or ratio.subs(X, x) == sample.ratio
        )


def in_class(start: int, residue: int, modulus: int) -> int:
    return start + (residue - start) % modulus


def _near(expr: Any, x: int, value: Value, tolerance: float) -> bool:
    """Compare natural logarithms. A claim's own logarithms settle slowly, hence its tolerance."""
    if value is None or expr == 0 or not value:
        return value is not None and expr == 0 and not value
    mp, actual = magnitude.context(), magnitude.real(value)
    bits = 100 + abs(mp.mag(actual)).bit_length()
    predicted = growth(expr).logarithm().evalf(bits // 3, subs={X: x})
    with mp.workprec(bits):
        return bool(abs(mp.log(abs(actual)) - mp.convert(predicted)) < tolerance)
