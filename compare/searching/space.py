"""The limits of a search, and the systems that lie within them."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain, takewhile
from math import ceil, comb, floor, gcd
from typing import NamedTuple

from ...base import deadlines
from ...base.errors import InputError, TooLarge, errors_at
from ...base.notation import letter, short
from ...formulas import memory_ratio, networks
from ...formulas.algebra.exact import Exact
from ...formulas.algebra.interface import Value, as_integer
from ...formulas.frames import ON_A_NETWORK, Frame, parameters_of
from ...formulas.inputs.reading import Purpose, Reading, read
from ...formulas.inputs.sizes import FEW_FILES
from ...formulas.language.expressions import Expression
from ...formulas.language.ranges import Range
from ...formulas.language.values import names_in
from ...formulas.parameters import COMMON, GROUPS, LIMITS, MEMORY, check_side, parameter_value
from ...formulas.schemes.divisors import divisors
from ...formulas.system import Network, System

VALUES = ("g", "F", "Z", "S")
ANY_RATIO = "mamiso best fits the known designs to any M/N."
_MOST_FACTORED = 10**10
MAX_USERS = LIMITS["Lambda"]
"""K users also make a network of K nodes, which has to be within the limit on Λ."""


class Limit(NamedTuple):
    low: int | Fraction = 0
    high: int | Fraction | None = None

    @property
    def is_one_value(self) -> bool:
        return self.low == self.high

    def is_passed_by(self, value: Value) -> bool:
        return self.high is not None and value > self.high

    def allows(self, value: Value) -> bool:
        return value >= self.low and not self.is_passed_by(value)

    def within(self, first: int, last: int) -> range:
        last = last if self.high is None else min(last, floor(self.high))
        return range(max(first, ceil(self.low)), last + 1)

    def text(self, name: str) -> str:
        name, low = letter(name), short(self.low)
        if self.high is None:
            return f"{name} ≥ {low}"
        if self.is_one_value:
            return f"{name} = {low}"
        return (
            f"{low} ≤ {name} ≤ {short(self.high)}" if self.low else f"{name} ≤ {short(self.high)}"
        )


ANY = Limit()


class Site(NamedTuple):
    """A system to evaluate a scheme on, and those within the limits of which it is one group."""

    system: System
    wholes: list[System]


def _end(name: str, end: Expression) -> int | Fraction:
    if end.names:
        raise InputError("A limit is a number or a range. Only L's may depend on Λ, r and t.")
    value = end.run(Exact(), {})
    if name == MEMORY:
        return memory_ratio.as_ratio(value)
    if name in COMMON or type(value) is not int or value < 0:
        return parameter_value(name, value)
    return value


def _ends(reading: Reading, name: str) -> Range[Expression]:
    item, *others = reading.items[name]
    if others:
        raise InputError("A limit is a value or a range, not a list.")
    if not isinstance(item, Range):
        return Range(item, item)
    if item.step is not None:
        raise InputError("A limit is a range without a step.")
    return item


class Space:
    """Where a search looks. With ``grouped``, it tries every number of groups by default."""

    def __init__(self, given: Mapping[str, object], *, grouped: bool = False) -> None:
        # Limits may name K and Λ together, and use threshold.
        reading = read(given, [], Purpose(on_network=True, also=VALUES))
        self.typed, self.notes = reading.typed, list(reading.notes)
        self.grouped, self.gap = grouped, ""
        self.limits: dict[str, Limit] = {GROUPS: ANY if grouped else Limit(1, 1)}
        self._L_ends: Range[Expression] | None = None
        """L's limit, where it depends on the network, as ``threshold`` does."""
        self._memory_ends: Range[Expression] = Range(None, None)
        self._is_settled = False
        for name in reading.items:
            with errors_at(name):
                self._read_limit(name, _ends(reading, name))
        K, Lambda = self.on("K"), self.on("Lambda")
        if Lambda.high is None and K.high is None:
            raise InputError("A search needs a value or an upper limit for K or for Lambda.")
        if Lambda.high is None and K.high is not None and K.high > MAX_USERS:
            raise TooLarge(f"Without Lambda=, the limit on K in a search is {MAX_USERS:,}.")
        if any(
            K.high is None or files < K.high
            for files in reading.sizes.files_at({}, reading.resolve)
        ):
            self.notes.append(FEW_FILES)
        if Lambda.is_one_value and self.on("r").is_one_value:
            check_side(int(Lambda.low), int(self.on("r").low))

    def _read_limit(self, name: str, ends: Range[Expression]) -> None:
        used = names_in([ends])
        if name == "L" and used and used <= {"Lambda", "r", "t"}:
            self._L_ends = ends
            return
        if name == MEMORY:
            self._memory_ends = ends
        low = _end(name, ends.first) if ends.first else 0
        self.limits[name] = limit = Limit(low, _end(name, ends.last) if ends.last else None)
        if limit.is_passed_by(low):
            raise InputError("The range is empty.")

    def limit_F(self, most: int | None) -> None:
        """Set the upper limit on F, which as a number may be too long for an expression."""
        self.limits["F"] = Limit(0, most)

    def on(self, name: str) -> Limit:
        return self.limits.get(name, ANY)

    def text(self, name: str) -> str:
        return self.limits[name].text(name) if name in self.limits else f"L = {self.typed['L']}"

    @property
    def on_networks(self) -> bool:
        """Whether the limits speak of networks, so that only networks are searched."""
        return self._L_ends is not None or "Lambda" in self.limits or "r" in self.limits

    @property
    def has_least_L(self) -> bool:
        """Whether the limits rule out some smaller numbers of antennas."""
        return self.on("L").low > 1 or bool(self._L_ends and self._L_ends.first)

    def settle_decimal(self, others: Callable[[], list[Fraction]]) -> None:
        """Read a decimal M/N as a sweep over these systems would.

        ``others`` gives the ratios of users' families, whose KM/N need not be a whole number.
        """
        if self._is_settled:
            return
        self._is_settled, text = True, self.typed.get(MEMORY, "")

        def ladders() -> Iterator[memory_ratio.Ladder]:
            return (each for group in self.sizes() for each in self._ladders(group))

        if not memory_ratio.is_decimal(text):
            self.notes += memory_ratio.just_outside(self._memory_ends, ladders)
            return
        theirs = sorted(set(others()))
        ladder = memory_ratio.NetworkLadder(range(len(theirs)), theirs.__getitem__)
        ratio = memory_ratio.meaning(text, chain([ladder], ladders()))
        self.limits[MEMORY] = Limit(ratio, ratio)
        if ratio != Fraction(text):
            self.notes.append(memory_ratio.meaning_note(text, ratio))
        every = self._ladders(self.sizes()[0]) if len(self.sizes()) == 1 else []
        if len(every) == 1 and ratio not in theirs and not every[0].between(ratio, ratio):
            raise InputError(f"{memory_ratio.no_such_ratio(every[0], ratio, text)} {ANY_RATIO}")

    def _ladders(self, group: int) -> list[memory_ratio.Ladder]:
        deadlines.check()
        if not self.on_networks:  # every ratio of a network with K users is some t/K
            return [memory_ratio.EvenLadder(group)]
        return [memory_ratio.network(*shape) for shape in self._shapes(group)]

    def antennas(self, system: System, spare: int = 0) -> range:
        """Up to K, since more cannot raise g; and up to ``spare`` more, if L has an upper limit."""
        limit = self.on("L")
        if self._L_ends:
            A, scope = Exact(), parameters_of(system)
            first, last, *_ = self._L_ends
            limit = Limit(
                as_integer(-A.floor(-first.run(A, scope))) if first else 0,
                as_integer(A.floor(last.run(A, scope))) if last else None,
            )
        most = as_integer(system.K) + (0 if limit.high is None else spare)
        return limit.within(1, max(most, int(limit.low)))

    def sizes(self) -> range:
        """The values of Λ, or else of K. The largest come first, since a high g rules out most."""
        if self.on("Lambda").high is None:
            return self.on("K").within(1, MAX_USERS)[::-1]
        most = self.on("K").high  # a network has at least as many users as nodes
        return self.on("Lambda").within(2, MAX_USERS if most is None else int(most))[::-1]

    def _shapes(self, group: int) -> list[tuple[int, int]]:
        """Each (Λ, r) in a group."""
        K, Lambda, r = self.on("K"), self.on("Lambda"), self.on("r")
        if Lambda.high is None:
            return [
                (n, k) for n, k in networks.with_users(group) if Lambda.allows(n) and r.allows(k)
            ]
        if K.high is None:
            return [(group, k) for k in r.within(1, group - 1) if self._has_users(group, k)]
        # K rises with the smaller of r and Λ − r, so only the first few can fit.
        sides = takewhile(lambda k: not K.is_passed_by(comb(group, k)), range(1, group // 2 + 1))
        fitting = {each for k in sides if self._has_users(group, k) for each in (k, group - k)}
        return [(group, k) for k in sorted(fitting) if r.allows(k)]

    def _has_users(self, Lambda: int, r: int) -> bool:
        """Whether a network has as many users as the lower limit on K."""
        least = self.on("K").low
        # C(Λ, r) is at least Λ and at least 2^min(r, Λ − r), which spares computing it.
        is_plain = least <= Lambda or min(r, Lambda - r) >= int(least).bit_length()
        return is_plain or comb(Lambda, r) >= least

    def _memory_range(self) -> tuple[Fraction, Fraction]:
        low, high = self.on(MEMORY)
        return Fraction(low), Fraction(1 if high is None else high)

    def _on_network(
        self, Lambda: int, r: int, most_rows: int | Fraction | None
    ) -> Iterator[System]:
        K, ts = comb(Lambda, r), memory_ratio.network(Lambda, r).between(*self._memory_range())
        if most_rows is not None:
            side = networks.longest_side(Lambda, most_rows)
            ts = [t for t in ts if t <= side or t >= Lambda - side]
        for t in reversed(ts):
            deadlines.check()
            t_users = K - comb(Lambda - t, r)
            if self.on("t").allows(t if self.on_networks else t_users):
                yield System(K, t_users, 1, Network(Lambda, r, t))

    def _on_networks(self, group: int, most_rows: int | Fraction | None = None) -> Iterator[System]:
        deadlines.check()
        for shape in self._shapes(group):
            deadlines.check()
            yield from self._on_network(*shape, most_rows)

    def steps(self, frame: Frame) -> Sequence[int]:
        """The values of Λ or K to walk over. With groups, they are the sizes of one group."""
        if frame is ON_A_NETWORK or self.on_networks or self.on(GROUPS).high == 1:
            return self.sizes()
        return [K for K in range(max(self.sizes(), default=0), 0, -1) if self.group_counts(K)]

    def group_counts(self, K: int) -> range:
        """How many groups of K users the limits allow."""
        low, high = self.on("K")
        return self.on(GROUPS).within(max(1, ceil(Fraction(low) / K)), int(high or 0) // K)

    def sites(
        self, step: int, frame: Frame, ts: Iterable[Value] | None, most_rows: int | Fraction | None
    ) -> Iterator[Site]:
        """Where a scheme in this frame may run. ``ts`` are the only K·M/N that it can have.

        Networks whose placement has more than ``most_rows`` rows are left out.
        """
        if frame is ON_A_NETWORK:
            if self.on(GROUPS).allows(1):
                yield from (Site(system, [system]) for system in self._on_networks(step, most_rows))
        elif self.on_networks:
            for whole in self._on_networks(step):
                K, t = as_integer(whole.K), as_integer(whole.t_users)
                for n in self._divisors(gcd(K, t)):
                    yield Site(System(K // n, t // n, 1), [whole._replace(groups=n)])
        else:
            low, high = self._memory_range()
            counts, limit = self.group_counts(step), self.on("t")
            every = reversed(memory_ratio.EvenLadder(step).between(low, high))
            for t_users in every if ts is None else ts:
                if ts is None or low * step <= t_users <= high * step:
                    wholes = [
                        System(n * step, n * t_users, 1, groups=n)
                        for n in counts
                        if limit.allows(n * t_users)
                    ]
                    if wholes:
                        yield Site(System(step, t_users, 1), wholes)

    def _divisors(self, n: int) -> list[int]:
        """The numbers of groups that divide n, and that the limits allow."""
        if n > _MOST_FACTORED and self.on(GROUPS).high != 1:
            self.gap = f"Groups were not tried where gcd(K, KM/N) is above {_MOST_FACTORED:,}."
            n = 1
        return list(
            filter(self.on(GROUPS).allows, [1] if self.on(GROUPS).high == 1 else divisors(n))
        )
