"""The fastest known delivery for a system, and whether a scheme's members are beaten by one."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import floor
from typing import cast, overload

from ...base import deadlines
from ...base.errors import InputError, NotApplicable, TooLarge, errors_at, listed
from ...base.notation import short
from ...formulas import memory_ratio, registry
from ...formulas.algebra.exact import Exact
from ...formulas.inputs.meanings import on_schemes
from ...formulas.inputs.owners import limits_and_settings
from ...formulas.inputs.reading import Purpose, Reading, read
from ...formulas.inputs.sizes import FEW_FILES
from ...formulas.language.expressions import Expression
from ...formulas.language.ranges import Range
from ...formulas.parameters import MEMORY
from ...formulas.registry import Named, Names
from ...formulas.result import Result
from ...formulas.scheme import Scheme
from ...formulas.schemes import FURTHER
from ..tables.comparison import Comparison, lookup
from . import mixing
from .gathering import Gathering, check_size
from .pool import Fitted, least_time
from .results import Best as Best, Design, Judgement, Judgements, Part

TIME_LIMIT = 60.0
MAX_POINTS = 1000
"""The most values of M/N, or members of a scheme, in one command."""
_MAX_DENOMINATOR = 10**100


class _Finder:
    """Gathers pools within one deadline, and remembers why any was left incomplete."""

    def __init__(self, schemes: Sequence[Named], sharing: bool, time_limit: float) -> None:
        self.schemes, self.sharing, self.seconds = schemes, sharing, time_limit
        self.deadline = deadlines.after(time_limit)
        users = [each.scheme for each in schemes if not each.scheme.trusted]
        self.notes = [note for scheme in users for note in on_schemes([scheme])]

    def gather(self, K: int, L: int, most_F: int | None) -> tuple[list[Fitted], bool]:
        walk = Gathering(K, L, most_F, self.schemes)
        with deadlines.until(self.deadline):
            if not walk.gather():
                limit = f"{float(self.seconds):g} s (see --time-limit)"
                walk.gap = f"It stopped at its time limit of {limit}."
        notes = [f"The search is incomplete. {walk.gap}"] if walk.gap else []
        notes += [
            f"No array has the values of {words}, so such members of {name} were left out."
            for name, words in walk.impossible.items()
            if not any(f"members of {name} were" in note for note in self.notes)
        ]
        self.notes += [note for note in notes if note not in self.notes]
        return walk.pool.arrays(), not walk.gap

    def front(
        self, arrays: list[Fitted], complete: bool, K: int, ratio: Fraction, L: int, F: int | None
    ) -> list[Design]:
        bound, uncoded = least_time(K, ratio, L), K * (1 - ratio) / min(L, K)
        theirs = {each.scheme.name for each in self.schemes if not each.scheme.trusted}

        def part(array: Fitted, share: Fraction) -> Part:
            *_, x, repeat, groups = array
            how = repeat, groups, x.K * repeat * groups - K, share
            return Part(x.scheme, dict(x.parameters), *how, x, x.scheme not in theirs)

        def design(mix: mixing.Mix) -> Design:
            used = sum((array.ratio * share for array, share in mix.shares), Fraction(0))
            parts = tuple(part(*each) for each in mix.shares)
            return Design(mix.time, mix.F, used, ratio, bound, uncoded, complete, parts)

        return list(map(design, mixing.front(arrays, ratio, bound, F, self.sharing)))


def _most(reading: Reading, name: str) -> Fraction:
    """The one value of a parameter, which may be typed as an upper limit: ``..2000``."""
    item, *others = reading.items[name]
    if isinstance(item, Range) and name != "K" and not (item.first or item.step) and item.last:
        item = item.last
    if others or isinstance(item, Range):
        limit = "" if name == "K" else f", or an upper limit such as {name}=..8"
        raise InputError(f"best takes one value of {name}{limit}.")
    return _value(reading, name, item)


def _value(reading: Reading, name: str, text: Expression) -> Fraction:
    if text.names - ({"K"} if name != "K" else set()):
        raise InputError(f"{name}: In best, a value may use K, but no other parameter.")
    with errors_at(name):
        value = text.run(Exact(), {"K": _count(reading, "K")} if text.names else {})
        if not isinstance(value, int | Fraction):
            raise InputError(f"{short(value)} is not an exact number.")
        if name == MEMORY and memory_ratio.as_ratio(value).denominator > _MAX_DENOMINATOR:
            raise TooLarge("The limit on its denominator is 10^100.")
    return Fraction(value)


def _count(reading: Reading, name: str) -> int:
    if name not in reading.typed:
        raise InputError(f"best needs a value for {name}, or the name of a scheme to judge.")
    value = _most(reading, name)
    if value < 1 or (value.denominator > 1 and name != "F"):
        raise InputError(f"{name} must be a whole number from 1, but it is {short(value)}.")
    return floor(value)


def _ratios(reading: Reading, K: int) -> list[Fraction] | None:
    """The values of M/N in a list or a range, or all the usual ones. None if there is just one."""
    items = reading.items.get(MEMORY, [Range(None, None)] * ("t" not in reading.typed))
    first = items[0] if items else None
    is_limit = isinstance(first, Range) and first.last and not (first.first or first.step)
    if not items or (not items[1:] and (is_limit or isinstance(first, Expression))):
        return None
    ratios: set[Fraction] = set()
    for item in items:
        if isinstance(item, Expression):
            ratios.add(_value(reading, MEMORY, item))
            continue
        low, high, step, unit = item.map(lambda end: _value(reading, MEMORY, end))
        low, high = low or Fraction(0), Fraction(1) if high is None else high
        usual = unit or Fraction(1, K * -(-50 // K) if K <= 100 else 100)
        start, step = (low, step) if step is not None else (low - low % usual, usual)
        if not step or high - start > step * MAX_POINTS:
            raise TooLarge(f"best takes at most {MAX_POINTS:,} values of M/N.")
        ratios |= {max(low, start + n * step) for n in range((high - start) // step + 1)}
    if not 0 < len(ratios) <= MAX_POINTS + 1:
        raise InputError(f"best takes from 1 to {MAX_POINTS:,} values of M/N.")
    return sorted(ratios)


def _tried(names: Names, other: str = "") -> str:
    if registry.listed_schemes(names) and not registry.has_all(names):
        return listed(str(each) for each in registry.chosen(names) if each.scheme.name != other)
    hidden = [x.name for x in FURTHER if registry.find(x.name) is not x]
    but = f" (but not the built-in {listed(hidden)}, whose name yours has taken)" if hidden else ""
    return f"the {'other ' * bool(other)}schemes that mamiso knows{but}"


def for_system(
    given: Mapping[str, object], names: Names, sharing: bool, seconds: float, one_array: bool
) -> Best:
    given, schemes, notes = limits_and_settings(given, registry.chosen(names or "all"))
    reading = read(given, [], Purpose(also=("F",), on_network=False))
    if others := [name for name in reading.typed if name not in ("K", "t", MEMORY, "L", "F")]:
        raise InputError(
            f"Without a scheme's name, best takes K, M/N, L and F, but no {others[0]}."
        )
    K, L = _count(reading, "K"), _count(reading, "L")
    check_size(K, L)
    most_F, ratios = _count(reading, "F") if "F" in reading.typed else None, _ratios(reading, K)
    if ratios is not None and one_array:
        raise InputError("--array writes one design, so it needs one value of M/N.")
    if ratios is None:
        ratio = _most(reading, MEMORY) if MEMORY in reading.typed else _most(reading, "t") / K
        memory_ratio.as_ratio(ratio)
    finder = _Finder(schemes, sharing, seconds)
    pool = finder.gather(K, L, most_F)
    if ratios is None:
        designs = finder.front(*pool, K, ratio, L, most_F)
    else:
        designs = [finder.front(*pool, K, each, L, most_F)[0] for each in ratios]
    few_files = any(files < K for files in reading.sizes.files_at({"K": K}, reading.resolve))
    notes += [*reading.notes, *[FEW_FILES] * few_files, *finder.notes]
    return Best(designs, K, L, most_F, ratios is not None, sharing, _tried(names), pool[1], notes)


def _judgement(member: Result, front: list[Design]) -> Judgement:
    """``front`` has the best designs with no more F than the member has, fastest first."""
    as_fast = [design for design in front if design.delivery_time <= member.delivery_time]
    rival = as_fast[-1] if as_fast else front[0]
    nodes = member.system.placement
    is_on_nodes = all(
        (x.repeat, x.groups, x.dummy_users) == (1, 1, 0) and x.result.system.placement == nodes
        for x in rival.parts
    )
    needs_caches = member.caches == "shared" and not is_on_nodes
    if not (rival.complete and member.consistent and member.delivery_time >= rival.least_time):
        return Judgement(member, "undecided", rival, needs_caches)
    if (rival.delivery_time, rival.F) == (member.delivery_time, member.F):
        return Judgement(member, "tied", rival, needs_caches)
    return Judgement(member, "beaten" if as_fast else "new", rival, needs_caches)


def for_scheme(
    scheme: str | Scheme,
    given: Mapping[str, object],
    points: object,
    names: Names,
    sharing: bool,
    seconds: float,
) -> Judgements:
    asked = registry.named(scheme)
    if "F" in given and "F" not in asked.scheme.own:
        raise InputError("Each member is judged at its own F, so give no limit on F.")
    rivals = [each for each in registry.chosen(names or "all") if each.scheme is not asked.scheme]
    if not rivals:
        raise InputError(f"There is no other scheme to set {asked.name} against.")
    finder = _Finder(rivals, sharing, seconds)
    sweep = cast(Comparison, lookup(scheme, given, points, as_table=True))
    if sweep.count > MAX_POINTS:
        raise TooLarge(f"best judges at most {MAX_POINTS:,} members at once.")
    rows = [point.rows[0] for point in sweep]
    members, notes = [row.result for row in rows if row.result], list(sweep.notes)
    if reasons := [row.reason for row in rows if not row.result]:
        if not members:
            raise NotApplicable(f"No member is left to judge. {reasons[0]}")
        notes.append(f"{len(reasons)} of {len(rows)} points have no member. {reasons[0]}")
    gaps = [x.result.notes[-1] if x.result else x.reason for x in rows if not x.complete]
    notes += [gap for gap in dict.fromkeys(gaps) if gap not in notes]
    by_system: dict[tuple[int, int], list[Result]] = defaultdict(list)
    for member in members:
        check_size(member.K, member.L)
        if type(member.F) is not int:
            raise TooLarge(f"best needs an exact F, but {asked.name} has F = {short(member.F)}.")
        by_system[member.K, member.L].append(member)
    judged = {}
    for (K, L), alike in by_system.items():
        pool = finder.gather(K, L, max(int(member.F) for member in alike))
        for x in alike:
            judged[id(x)] = _judgement(x, finder.front(*pool, K, x.memory_ratio, L, int(x.F)))
    found = [judged[id(member)] for member in members]
    if wrong := [x.result for x in found if x.verdict == "undecided" and x.rival.complete]:
        notes.append(f"No array has the values of {wrong[0]!r}, so it gets no verdict.")
    complete = not gaps and all(row.rival.complete for row in found)
    tried = _tried(names, asked.scheme.name)
    return Judgements(found, str(asked), sharing, tried, complete, [*notes, *finder.notes])


def run(
    scheme: str | Scheme | None,
    given: Mapping[str, object],
    points: object,
    names: Names,
    sharing: bool,
    seconds: float | None,
    *,
    one_array: bool = False,
) -> Best | Judgements:
    """With ``one_array``, many values of M/N are refused before the work begins."""
    seconds = TIME_LIMIT if seconds is None else seconds
    if scheme is not None:
        return for_scheme(scheme, given, points, names, sharing, seconds)
    if points is not None:
        raise InputError("A file of points lists the members of a scheme. Name the scheme too.")
    return for_system(given, names, sharing, seconds, one_array)


@overload
def best(scheme: None = None, /, **parameters: object) -> Best: ...
@overload
def best(scheme: str | Scheme, /, **parameters: object) -> Judgements: ...
def best(scheme: str | Scheme | None = None, /, **parameters: object) -> Best | Judgements:
    """The fastest known delivery for a system, or whether any beats a scheme. See docs/best.md.

    Each scheme is fitted to the users by repeated columns, groups, dummy users and idle antennas,
    and two may share the memory.

    Args:
        scheme: A name or a `Scheme`, whose members are judged against all the other schemes.
        **parameters: Without a scheme, K, and the most that ``memory_ratio``, L and F may be. If
            ``memory_ratio`` is left out, or is a list, the fastest design is found at each value.
            With a scheme, its parameters or ``points``, as for `compare`. Three more are options,
            unless the scheme has a parameter of that name: ``sharing=False`` keeps to one array,
            ``schemes`` names those to try in place of all, and ``time_limit`` is in seconds.

    Returns:
        `Best`, a sequence of `Design`; or with a scheme `Judgements`, a sequence of `Judgement`.

    Raises:
        InputError: For bad input, or a system past the limit.

    >>> fastest = best(K=50, memory_ratio=0.15, L=4, F=2000, sharing=False)[0]
    >>> fastest.delivery_time, fastest.F, fastest.parts[0].dummy_users
    (Fraction(4, 1), 91, 6)
    >>> [row.verdict for row in best("npr", K=12, t=[2, 3], L=2)]
    ['beaten', 'beaten']
    """
    own = registry.find(scheme).own if scheme is not None else ()
    usual = {"schemes": (), "sharing": True, "time_limit": TIME_LIMIT, "points": None}
    options = [x if name in own else parameters.pop(name, x) for name, x in usual.items()]
    names, sharing, seconds, points = cast(tuple[Names, bool, float, object], options)
    if not isinstance(sharing, bool):
        raise InputError("sharing is True or False.")
    names = registry.listed_schemes(names)  # a generator can be read only once
    return run(scheme, parameters, points, names, sharing, seconds)
