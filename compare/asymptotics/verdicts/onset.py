"""From which value an inequality that holds for all large values is seen to hold.

The derived formulas suggest where late exceptions lie, and true values at those places say where
to begin. From there, every value is tried until each residue class has had a clean stretch. The
values that are tried never depend on the clock: a search that runs out of time gives no answer.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cached_property, partial
from itertools import product
from typing import NamedTuple

import sympy

from ....base import deadlines
from ....base.errors import InputError, TooLarge
from ....base.notation import letter, short
from ....formulas.algebra.functions import binomial, factorial
from ....formulas.algebra.magnitude import TooClose, without_ties
from ..algebra import periodic
from ..algebra.arithmetic import Arithmetic, invchoose
from ..algebra.constants import Expr
from ..algebra.germs import Germs, is_rational_function
from ..algebra.obstacles import Obstacle, Region
from .analysis import Analysis, Finding
from .samples import Sampler

AT_LEAST = 1000
"""Every x is tried up to this, and up to this many more after a late exception."""
_CLEAN = 10
"""The inequality must hold at this many members of each class after the last exception."""
_MOST = 20_000
"""The most consecutive values that are tried."""
_MOST_MISSED = 3
"""The scan ends once the sides cannot be compared at this many values in a row."""
_MOST_ROUNDINGS = 4
_MOST_SUMS = 12
"""How many sums that are no polynomials, the shortest first, are searched for a change of sign."""
_LADDER = [
    *(11**n // 10**n for n in range(25, 145)),
    *(2**n for n in range(20, 50)),
    *(10**n for n in range(15, 50)),
]
"""Values from 10 to 10^49, in steps of 10% at first, at which late exceptions are sought."""


class Onset(NamedTuple):
    """Values of the growing parameter, which are all None if ``start`` is not known."""

    start: int | None = None
    """The first value after the last exception."""
    checked_to: int | None = None
    last_exception: int | None = None
    note: str = ""
    """Why ``start`` is not known, or why the check ended early."""


class _Doubt(Exception):
    """No value can be given. The text says why."""


def _extremes(difference: Expr) -> list[Expr]:
    """The expression with each rounded value at either of its `_bounds`, in every combination.

    Rounding makes exceptions come back at ever longer intervals, which a scan would take for a
    clean stretch. They have ended once the inequality holds at all of these extremes.
    """
    rounded = sorted(difference.atoms(sympy.floor, invchoose), key=sympy.count_ops, reverse=True)
    if len(rounded) > _MOST_ROUNDINGS:
        raise _Doubt("too many values are rounded to tell where the exceptions end")
    extremes = []
    for sides in product((0, 1), repeat=len(rounded)):
        expr = difference
        for value, side in zip(rounded, sides):  # outer values first, while they still match
            expr = expr.xreplace({value: _bounds(value, difference)[side]})
        extremes.append(expr)
    return extremes


def _bounds(value: Expr, within: Expr) -> tuple[Expr, Expr]:
    """u − 1 and u for floor(u). Where an integer is needed, they are 1 below and above it."""
    if isinstance(value, invchoose) or any(f.has(value) for f in within.atoms(binomial, factorial)):
        return value - 1, value + 1
    return value.args[0] - 1, value.args[0]


class _Search:
    def __init__(self, sampler: Sampler, analysis: Analysis, signs: tuple[int, ...]) -> None:
        self.sampler, self.analysis, self.signs = sampler, analysis, signs
        self.extremes = {each.difference: _extremes(each.difference) for each in analysis.findings}
        self.top = top = sampler.scales[-1]
        self.ladder = [*(x for x in _LADDER if x < top), top, top**2, top**4, top**8]

    def place(self, x: int) -> str:
        """Such as "K = 64", for a note."""
        return f"{letter(self.analysis.question.grow)} = {short(self.size(x))}"

    def size(self, x: int) -> int:
        """The growing parameter at x, or at the nearest x below where it is an integer."""
        return next(filter(None, map(self.sampler.size_at, range(x, 0, -1))), 1)

    def sign_of(self, expr: Expr, x: int) -> int:
        A = Arithmetic()
        return A.order(A.evaluate(expr, x), 0)

    def derived_sign(self, x: int) -> int | None:
        """The sign of the derived difference, if every step of its derivation is right at x."""
        for finding in self.analysis.findings:
            if any(r.first_from(x) == x and not r.supposed for r in finding.form.regions):
                with suppress(InputError):
                    if all(self.sign_of(expr, x) == sign for expr, sign in self.relied_on):
                        return self.sign_of(finding.difference, x)
        return None

    @cached_property
    def relied_on(self) -> list[tuple[Expr, int]]:
        signs = self.analysis.derivation.compared.items()
        return [(rational.as_expr() * rest, sign) for (rational, rest), sign in signs if sign]

    def holds(self, x: int) -> bool | None:
        """None where a side is not defined. Raises `TooLarge` if the sides cannot be compared.

        Estimates cannot tell 2^K + √K from 2^K + 30. The derived difference, √K − 30, can. If
        it is not right at x, the sides are computed as germs, which keep √842 exact but are slow.
        """
        sampler = self.sampler
        try:
            sign = sampler.sign_at(Arithmetic(), x)
        except TooLarge as error:
            sign = self.derived_sign(x) if isinstance(error, TooClose) else None
            if sign is None:
                try:
                    sign = sampler.sign_at(Germs(Region()), x)
                except Obstacle:
                    raise error from None
        return None if sign is None else sign in self.signs

    def suspected(self, finding: Finding, start: int) -> bool:
        """Whether a derived formula allows an exception at the next member of its class."""
        x = finding.form.regions[0].first_from(start)
        for expr in self.extremes[finding.difference]:
            with suppress(InputError):
                if self.sign_of(expr, x) not in self.signs:
                    return True
        return False

    def too_early(self, start: int) -> bool:
        """Whether there is an exception here or next in some class, or a class has not begun."""
        with suppress(TooLarge):
            if self.holds(start) is False:
                return True
        for finding in self.analysis.findings:
            region = finding.form.regions[0]
            x = region.first_from(start)
            try:
                holds = self.holds(x)
                if holds is False or (holds is None and self.holds(x + region.modulus) is None):
                    return True
            except TooLarge:
                if self.suspected(finding, start):
                    return True
        return False

    def last(self, test: Callable[[int], bool], probes: Iterable[int]) -> int:
        """Where a test stops being true, by bisection after the last probe that passes; or 0."""
        high = self.top
        for low in sorted(set(probes), reverse=True):
            if test(low):
                break
            high = low
        else:
            return 0
        if low >= self.top:
            raise _Doubt(f"there may be exceptions beyond {self.place(self.top)}")
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if test(middle) else (low, middle)
        return low

    def last_change(self, expr: Expr) -> int:
        """The last x that is found at which an expression lacks the sign that it has at the top."""
        final = self.sign_of(expr, self.top)
        late = (x for x in self.ladder if AT_LEAST <= x < self.top)
        return self.last(lambda x: self.sign_of(expr, x) != final, late)

    def turning_points(self) -> set[int]:
        """The late x at which a comparison that the derivation made may change its outcome.

        Below them the derived formulas need not hold, so the ladder is climbed with true values.
        """
        sums = {part for _, rest in self.analysis.compared for part in rest.atoms(sympy.Add)}
        polynomials = set(filter(is_rational_function, sums))
        rationals = {rational for rational, _ in self.analysis.compared}
        points: set[int] = set()
        for rational in rationals | set(map(periodic.FIELD.from_expr, polynomials)):
            deadlines.check()
            points |= periodic.near_roots(rational, AT_LEAST)
        for expr in list(sympy.ordered(sums - polynomials))[:_MOST_SUMS]:
            with suppress(InputError, _Doubt):
                points.add(self.last_change(expr))
        highest = max(points, default=0)
        return points | {x for x in self.ladder if x < highest}

    def run(self) -> Onset:
        findings = self.analysis.findings
        suspects = [self.last(partial(self.suspected, each), self.ladder) for each in findings]
        probes = {AT_LEAST, *self.sampler.scales, *suspects, *self.turning_points()}
        first = self.last(self.too_early, (x for x in probes if x >= AT_LEAST)) or 1
        # Bisection cannot find the last of scattered exceptions, so the scan has to pass them all.
        scattered = [
            x
            for x, each in zip(suspects, findings)
            if each.supposed or len(self.extremes[each.difference]) > 1
        ]
        return self.scan(first, max([first + AT_LEAST - 1, *scattered]), max(suspects))

    def scan(self, first: int, last: int, suspect: int) -> Onset:
        """Try each x from first to last or further, then the classes that lack a clean stretch."""
        regions = [region for each in self.analysis.findings for region in each.form.regions]
        needed = {(region.residue, region.modulus): _CLEAN for region in regions}
        moduli, pending = {modulus for _, modulus in needed}, needed.copy()
        start = exception = hole = missed = 0  # a hole is an x at which the sign is not known
        for x in range(first, first + _CLEAN * _MOST):
            last = last if start else max(last, x)
            if last > first + _MOST or (x > last and (hole or not pending)):
                break
            classes = pending.keys() & {(x % modulus, modulus) for modulus in moduli}
            if x > last and not classes:
                continue
            try:
                holds = self.holds(x)
            except TooLarge:
                hole, missed = hole or x, missed + 1
                if missed == _MOST_MISSED:
                    break
                continue
            if holds is False:
                start, exception, hole, missed, pending = 0, x, 0, 0, needed.copy()
                last = max(last, x + min(x, AT_LEAST))
            elif holds:
                start, missed = start or x, 0
                for each in () if hole else classes:
                    pending[each] -= 1
                    if not pending[each]:
                        del pending[each]
        note = ""
        if hole:
            cause = f"the two sides are too large or too close to compare at {self.place(hole)}"
            if pending or hole <= suspect:
                raise _Doubt(cause)
            last, note = hole - 1, f"The search for exceptions ended early: {cause}."
        elif pending or last > first + _MOST:
            raise _Doubt(
                f"exceptions may go on for more than {_MOST:,} values after {self.place(first)}"
            )
        return Onset(
            self.size(start), self.size(last), self.size(exception) if exception else None, note
        )


def onset(sampler: Sampler, analysis: Analysis, signs: tuple[int, ...]) -> Onset:
    """For a claim that holds, and that is true where left − right has one of these signs."""
    try:
        if analysis.derivation.domain.among:
            raise _Doubt("exceptions are not sought among primes and their powers")
        with without_ties():
            return _Search(sampler, analysis, signs).run()
    except _Doubt as doubt:
        cause = str(doubt)
    except deadlines.OutOfTime:
        cause = "the search for exceptions needs a longer --time-limit"
    return Onset(note=f"It is not known from which value the claim holds: {cause}.")
