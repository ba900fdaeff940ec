"""From which value an inequality that holds for all large values is seen to hold."""

from contextlib import suppress
from typing import NamedTuple

from ....base.deadlines import OutOfTime
from ....base.errors import TooLarge
from ....formulas.algebra.magnitude import Magnitude
from ..algebra.obstacles import Region
from ..questions.claims import Relation
from ..result import Sample
from .samples import Sampler

AT_LEAST = 1000
"""Every x is tried up to this, and as far again beyond the last exception."""
_MOST = 50_000


class Onset(NamedTuple):
    """Values of the growing parameter. Each is None if there is no such value."""

    start: int | None = None
    """The first after the last exception."""
    checked_to: int | None = None
    last_exception: int | None = None


class _Search:
    def __init__(self, sampler: Sampler, relation: Relation, regions: list[Region]) -> None:
        self.sampler, self.relation, self.regions = sampler, relation, regions

    def holds(self, sample: Sample, *, benefit_of_doubt: bool = False) -> bool | None:
        """None if a side is not defined. Estimates that look equal may not be, hence the doubt."""
        measured = sample.log2 if self.sampler.regime.question.log else sample.ratio
        if measured is None or sample.claim is None:
            return None
        sign = (measured > sample.claim) - (measured < sample.claim)
        estimated = isinstance(measured, Magnitude) or isinstance(sample.claim, Magnitude)
        return sign in self.relation.signs or (not sign and estimated and benefit_of_doubt)

    def too_early(self, start: int) -> bool:
        """Whether the next value that should count is an exception, or does not count yet."""
        sample = self.sampler.at(min(region.first_from(start) for region in self.regions))
        if sample is None:
            return not isinstance(self.sampler.refusal, TooLarge)
        return self.holds(sample, benefit_of_doubt=True) is False

    def first_to_try(self) -> int | None:
        """1, unless a far value is too early: then a place beyond it where that ends."""
        probes = sorted({AT_LEAST, *self.sampler.scales})
        probes = [x for x in probes if x >= AT_LEAST]
        early = [x for x in probes if self.too_early(x)]
        if not early:
            return 1
        low = early[-1]
        if low == probes[-1]:
            return None
        high = probes[probes.index(low) + 1]
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if self.too_early(middle) else (low, middle)
        return low


def onset(sampler: Sampler, relation: Relation, regions: list[Region]) -> Onset:
    """It looks as far as the sampler's deadline allows, and proves nothing."""
    search, found = _Search(sampler, relation, regions), Onset()
    with suppress(OutOfTime):
        first = search.first_to_try()
        if first is None:
            return found
        x, last = first, first + AT_LEAST - 1
        while x <= last or (found.start is None and x < first + _MOST):
            sample = sampler.at(x)
            if sample is None and isinstance(sampler.refusal, TooLarge):
                break
            holds = None if sample is None else search.holds(sample)
            if sample and holds:
                found = found._replace(start=found.start or sample.x)
            elif sample and holds is False:
                found = found._replace(start=None, last_exception=sample.x)
                last = min(max(last, x + min(x, AT_LEAST)), first + _MOST)
            found = found._replace(checked_to=sampler.size_at(x) or found.checked_to)
            x += 1
    return found
