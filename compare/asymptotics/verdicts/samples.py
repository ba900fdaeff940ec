"""The ratio at actual values, computed as `evaluate` would, independently of the derivation."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import islice

from ....base.deadlines import OutOfTime
from ....base.errors import InputError, NotApplicable, TooLarge
from ....base.notation import assignments, full
from ....formulas.algebra import magnitude
from ....formulas.algebra.interface import Number, Value, as_integer, as_number
from ....formulas.algebra.magnitude import Magnitude
from ....formulas.algebra.primes import MAX_POWER_OF_TEN
from ....formulas.evaluation import evaluate_point
from ....formulas.language.expressions import Scope
from ..algebra.arithmetic import Arithmetic
from ..algebra.constants import Expr
from ..algebra.expansions import X
from ..algebra.obstacles import Region
from ..questions.regime import Regime
from ..questions.sides import Side
from ..result import Sample

_POWERS_OF_TEN = (2, 3, 6, 12, 25)
_EXPONENTS = (10, 30, 100, 300, 1000)
"""The values of x that are sampled if the growing parameter is 2^x or 10^x."""
_FIRST_FEW, _FIRST_FEW_BELOW = 6, 3000
_CLASSES_AT_EACH_SCALE = 4
_NEIGHBOURS, _NEIGHBOURS_WITHIN = 4, 60
_SETTLED = 50
"""Past this x, sampling stops at any error other than a scheme's unmet condition."""


class Sampler:
    def __init__(self, regime: Regime, among: str = "") -> None:
        self.regime = regime
        self.taken: dict[int, Sample] = {}
        """The samples to show, under their x."""
        self.refusal: InputError | None = None
        """The error at the last x for which `at` returned None."""
        self.reached: dict[Region, int] = {}
        """For each region that supposes a remainder, a large x in it, if one was found."""
        self._known: dict[int, Sample | InputError] = {}
        self._given: dict[int, dict[Side, Scope]] = {}
        self._remarked: set[int] = set()
        self._tried_all = False
        digits = max((len(full(value)) for value in regime.constants.values()), default=0)
        top = 50 if digits < 10 else 50 + 2 * digits
        self.scales = [10**power for power in (*_POWERS_OF_TEN, top)]
        if among:  # a larger x could not be tested
            self.scales = [10**power for power in (*_POWERS_OF_TEN[:-1], MAX_POWER_OF_TEN - 1)]
        if not regime.path.value.is_polynomial(X):
            self.scales = list(_EXPONENTS)

    def at(self, x: int) -> Sample | None:
        """None where the ratio is not defined or is too large; `refusal` then says which."""
        if x not in self._known:
            try:
                self._known[x] = self._compute(x)
            except InputError as error:
                self._known[x] = error.with_traceback(None)
        found = self._known[x]
        if isinstance(found, InputError):
            self.refusal = found
            return None
        return found

    def _compute(self, x: int) -> Sample:
        A, question = Arithmetic(), self.regime.question
        A.spend(1)
        state = self.regime.at(A, x)
        self._given[x] = state.sides
        if A.notes:
            self._remarked.add(x)
        ratio = as_number(state.ratio)
        log2 = f = quotient = None
        all_but_one = isinstance(ratio, Magnitude) and ratio == 1  # no digit of its log is known
        if (question.log or ratio > 0) and not all_but_one:
            log2 = as_number(A.log(ratio, 2))
        measured = log2 if question.log else ratio
        if question.f:
            with suppress(InputError):  # as log2(x) is 0 at x = 1
                f = as_number(question.f.run(A, state.scope))
                quotient = None if measured is None else as_number(A.div(measured, f))
        size = as_integer(question.size.run(A, state.scope))
        return Sample(size, ratio, log2, f, quotient)

    def sign_at(self, A: Arithmetic, x: int) -> int | None:
        """The sign of a claim's left side minus its right, or None where either is not defined."""
        question = self.regime.question
        assert question.f
        A.spend(1)
        try:
            state = self.regime.at(A, x)
            left = A.log(state.ratio, 2) if question.log else state.ratio
            return A.order(left, question.f.run(A, state.scope))
        except TooLarge:
            raise
        except InputError:
            return None

    def size_at(self, x: int) -> int | None:
        """The growing parameter at x, whether or not the ratio is defined there."""
        A, regime = Arithmetic(), self.regime
        scope = regime.constants | {regime.question.variable: A.evaluate(regime.path.value, x)}
        with suppress(InputError):
            if not regime.question.size.names <= scope.keys():
                scope = regime.parameters(A, x)
            return as_integer(regime.question.size.run(A, scope))
        return None

    def _take(self, candidates: Iterable[int], most: int) -> None:
        for x in candidates:
            sample = self.at(x)
            if sample:
                self.taken[x] = sample
                most -= 1
            hopeless = not sample and x > _SETTLED and not isinstance(self.refusal, NotApplicable)
            if hopeless or not most:
                return

    def fill_table(self, regions: list[Region], *, blind: bool) -> None:
        """Sample the first few x, and each class at each scale. ``blind`` adds nearby x too."""
        with suppress(OutOfTime):
            self._take(range(1, _FIRST_FEW_BELOW), _FIRST_FEW)
            for scale in self.scales:
                is_top = scale == self.scales[-1]
                for region in regions if is_top else regions[:_CLASSES_AT_EACH_SCALE]:
                    self._take([region.first_from(scale)], 1)
                if blind:
                    self._take(range(scale, scale + _NEIGHBOURS_WITHIN), _NEIGHBOURS)
            self._tried_all = True
        self.taken = dict(sorted(self.taken.items()))

    def require_some(self) -> None:
        """Raise the reason why the ratio is not defined, if no value at all gave a sample."""
        if self.taken or not self._tried_all or isinstance(self.refusal, TooLarge | None):
            return
        if not isinstance(self.refusal, NotApplicable):
            raise self.refusal
        raise NotApplicable(
            f"No value of {self.regime.question.grow} was found at which the ratio is defined: "
            f"{self.refusal.requirement.rstrip('.')}."
        )

    def confirms(self, ratio: Expr, f: Expr | None, region: Region) -> bool:
        """Whether derived expressions equal the largest sample that can be computed.

        A case that no sample reaches is not refuted, but it stays out of `reached`.
        """
        for scale in reversed(self.scales):
            try:
                if (x := _member(region, scale)) is None:
                    return True
                sample, A = self.at(x), Arithmetic()
                if sample is None and not isinstance(self.refusal, TooLarge):
                    return False
                if sample is None or (f is not None and sample.claim is None):
                    continue
                if region.supposed:
                    self.reached[region], self.taken[x] = x, sample
                same_f = f is None or _agree(A.evaluate(f, x), sample.claim or 0)
                return same_f and _agree(A.evaluate(ratio, x), sample.ratio)
            except TooLarge:
                continue
            except InputError:
                return False
        return False

    def notes(self) -> list[str]:
        """The notes that `evaluate` gives, such as on unused antennas or impossible values."""
        notes: list[str] = []
        lasting = max(self.taken, default=0) in self._remarked
        for side in self.regime.question.sides:
            if lasting or not side.scheme.trusted:
                with suppress(OutOfTime):
                    notes += self._first_remarks(side)
        return notes

    def _first_remarks(self, side: Side) -> list[str]:
        for x in self.taken:
            values = self._given[x][side]
            if x > _FIRST_FEW_BELOW:
                break
            try:
                remarks = evaluate_point(side.scheme, values, Arithmetic()).notes
            except TooLarge:
                break
            except InputError as error:
                return [str(error)]
            if remarks:
                return [f"{side.asked}, at {assignments(values)}: {text}" for text in remarks]
        return []


def _member(region: Region, start: int) -> int | None:
    """The first x from here on that has the region's remainders, unless none nearby has."""
    for x in islice(region.members(start), _NEIGHBOURS_WITHIN):
        A = Arithmetic()
        if all(A.mod(A.evaluate(value, x), m) == rest for value, m, rest in region.supposed):
            return x
    return None


def _agree(derived: Value, sampled: Number) -> bool:
    if not isinstance(derived, Magnitude) and not isinstance(sampled, Magnitude):
        return derived == sampled
    a, b = magnitude.real(as_number(derived)), magnitude.real(sampled)
    return bool(abs(a - b) <= abs(b) / 10**40)
