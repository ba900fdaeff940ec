"""The designs within some limits that no other beats on g and F."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple, cast

from ...base import deadlines, display
from ...base.errors import InputError
from ...base.notation import full, short
from ...formulas import registry
from ...formulas.inputs.meanings import on_schemes
from ...formulas.inputs.owners import limits_and_settings
from ...formulas.language.ranges import Range, is_one_value, split
from ...formulas.parameters import GROUPS, MEMORY
from ...formulas.registry import Named, Names
from ...formulas.result import Result
from ...formulas.scheme import Scheme
from ..tables import records
from .space import ANY_RATIO, VALUES, Space
from .walk import Progress, Search

if TYPE_CHECKING:
    from matplotlib.figure import Figure

TIME_LIMIT = 60.0
_ADVICE_SECONDS = 1.0
"""How long a search looks beyond its limits for something better."""


class _Designs(NamedTuple):
    results: list[Result]
    complete: bool
    remark: str


class Designs(_Designs):
    """What a search found. It unpacks as ``results, complete, remark``.

    Attributes:
        results: the best designs among the schemes that were tried, highest g first.
        complete: whether every design within the limits was tried.
        remark: why the list is incomplete or empty, or else nothing.
        notes: how the input was interpreted, and whether fewer antennas add a design.
    """

    notes: Sequence[str] = ()
    typed: Mapping[str, str] = {}
    schemes: Sequence[Scheme] = ()
    asked: Mapping[str, str] = {}
    """The name that each scheme was asked by."""
    tried: Sequence[str] = ()
    """The schemes' names, with their settings."""
    grouped = False
    """Whether every number of groups was tried."""
    limits = ""
    """The limits, as a plot's title has them."""

    def __repr__(self) -> str:
        state = "complete" if self.complete else "incomplete"
        first = f", the first {self.results[0]!r}" if self.results else ""
        return f"<Designs: {len(self.results)} result(s), {state}{first}>"

    def _repr_markdown_(self) -> str:
        return display.markdown("designs.designs", self)

    def records(self, *, floats: bool = False) -> list[records.Record]:
        """A flat row for each design, as `Comparison.records` has them."""
        return records.of_results(self.results, self.asked, floats)

    def plot(self) -> Figure:
        """g against F, as a matplotlib figure."""
        return cast("Figure", display.call("plots.of_designs", self.results, self.limits))

    def hint(self) -> str:
        """A line on a scheme that was left out and would add a design, or else nothing."""
        if self.grouped:
            return ""
        every = list(map(registry.named, dict.fromkeys([*registry.every_scheme(), *self.schemes])))
        unsure = "There was no time to try the other built-in schemes: see --schemes all."
        if not self.complete:
            return "The other built-in schemes were not tried: see --schemes all."
        shown, space, fewer = self.results, Space(self.typed, grouped=True), ""
        with deadlines.until(deadlines.after(_ADVICE_SECONDS)):
            new, is_sure = _additions(space, every, shown, fewer_antennas=False)
            if is_sure and not new:  # what fewer antennas add by themselves has a note of its own
                used = list(map(registry.named, self.schemes))
                shown = shown + _additions(Space(self.typed), used, shown, fewer_antennas=True)[0]
                new, is_sure = _additions(space, every, shown, fewer_antennas=True)
                fewer = f" with {_up_to_L(space)}"
        if new:
            name = new[0].scheme + (" in groups" if new[0].system.groups != 1 else "")
            gain = _design(new[0])
            return f"{name}, which was not asked for, adds {gain}: see --schemes all{fewer}."
        return "" if is_sure else unsure


def eval_words(result: Result) -> str:
    """The arguments of ``mamiso eval`` that give this result."""
    values = (f"{name}={full(value)}" for name, value in result.parameters.items())
    return " ".join([shlex.quote(result.scheme), *values])


def _design(result: Result) -> str:
    return f"g = {short(result.g)} at F = {short(result.F)}"


def _additions(
    space: Space, schemes: Sequence[Named], shown: Sequence[Result], fewer_antennas: bool
) -> tuple[list[Result], bool]:
    """The designs that these schemes would add to a front, with the highest g first.

    The second value says whether every design was tried.
    """
    walk = Search(space, schemes, fewer_antennas=fewer_antennas)
    for result in shown:
        walk.front.add(result)
    walk.run()
    known = {(result.g, result.F) for result in shown}
    order = [result.scheme for result in shown] + [each.scheme.name for each in schemes]
    return [x for x in walk.front.designs(order) if (x.g, x.F) not in known], not walk.gap


def _up_to_L(space: Space) -> str:
    """The limit on L without its lower end."""
    [limit] = split(space.typed.get("L", ".."))
    last = limit.last if isinstance(limit, Range) else limit
    return f"L=..{last}" if last else "L=1.."


def _with_fewer_antennas(space: Space, schemes: Sequence[Named], shown: list[Result]) -> list[str]:
    """A transmitter need not use all its antennas, so a lower limit on L may hide a design."""
    with deadlines.until(deadlines.after(_ADVICE_SECONDS)):
        new, is_sure = _additions(space, schemes, shown, fewer_antennas=True)
    if new:
        words = f"{_up_to_L(space)} gives {_design(new[0])}, by {eval_words(new[0])}"
        return [f"Fewer antennas add a design: {words}."]
    unsure = (
        f"There was no time to tell if fewer antennas add a design: {_up_to_L(space)} tries them."
    )
    return [] if is_sure else [unsure]


def _exact_limits(space: Space) -> Iterator[str]:
    """Notes on a limit such as F=10000, which is more often meant as a range."""
    for name in VALUES:
        if name in space.typed and is_one_value(text := space.typed[name]):
            end, words = ("least", f"{text}..") if name == "g" else ("most", f"..{text}")
            yield f"{name}={text} asks for exactly that {name}. For at {end} that: {name}={words}"


def _on_families(space: Space, schemes: Sequence[Scheme]) -> Iterator[str]:
    left_out = [x for x in schemes if x.node_memory_ratio and space.on_networks]
    for scheme in schemes:
        for name in (x for x in ("Lambda", "r", "t") if x in space.typed and x in scheme.own):
            yield (
                f"The limit on {name} is on the system. For the {name} of {scheme.title}, "
                f"write {scheme.name}({name}=…)."
            )
        if scheme in left_out:
            yield f"{scheme.title} was left out: the limits ask for the paper's network."
    yield from on_schemes([scheme for scheme in schemes if scheme not in left_out])


def _obstacle(space: Space, schemes: Sequence[Named]) -> str:
    """The first limit without which there is a design."""
    for name in (*VALUES[::-1], MEMORY, GROUPS, "t", "L", "r", "Lambda", "K"):
        if name not in space.typed:
            continue
        try:
            others = {key: text for key, text in space.typed.items() if key != name}
            relaxed = Space(others, grouped=space.grouped)
            example = next(Search(relaxed, schemes).designs(), None)
        except InputError:  # without this limit there is no search
            continue
        except deadlines.OutOfTime:
            break
        if example:
            value = example.memory_ratio if name == MEMORY else getattr(example, name, None)
            has = f", with {name} = {short(value)}" if value is not None else ""
            return (
                f"No design meets the limits. {space.text(name)} excludes them all: "
                f"without it there is, for example, {eval_words(example)}{has}."
                + (f" {ANY_RATIO}" if name == MEMORY else "")
            )
    return f"No design has {' and '.join(map(space.text, space.typed))}."


def search(
    *,
    schemes: Names = (),
    time_limit: float = TIME_LIMIT,
    progress: Progress | None = None,
    **limits: object,
) -> Designs:
    """The designs within some limits that no other beats on g and F.

    It tries each scheme on every network, with every choice and selection.

    Args:
        schemes: Names or `Scheme` objects, or ``"all"``. By default, the paper's schemes and
            baselines, and those that you have registered. ``"all"`` also tries every number of
            groups.
        time_limit: In seconds. A search that reaches it returns what it has, as incomplete.
        progress: Called with the steps done, and their number.
        **limits: A value or a range, such as ``"..300"``, for any of K, Lambda, r, t, L,
            memory_ratio, g, F, Z, S and groups. K or Lambda needs an upper end.

    Returns:
        The `Designs`.

    Raises:
        InputError: If a limit cannot be read, or the limits leave K unbounded.

    >>> front = search(Lambda=8, r=3, t=2, L=9, F="..300")
    >>> front.results[0].g, front.results[0].F
    (30, 252)
    """
    if progress is not None and not callable(progress):
        raise InputError("progress is a function of (done, total).")
    return run(limits, schemes, time_limit, progress)


def run(
    given: Mapping[str, object], names: Names, time_limit: float, progress: Progress | None
) -> Designs:
    names = registry.listed_schemes(names)
    given, schemes, notes = limits_and_settings(given, registry.chosen(names))
    deadline, space = deadlines.after(time_limit), Space(given, grouped=registry.has_all(names))
    space.notes += notes
    space.notes += _on_families(space, list(dict.fromkeys(each.scheme for each in schemes)))
    walk = Search(space, schemes)
    with deadlines.until(deadline):
        if not walk.run(progress):
            seconds = f"{float(time_limit):g}"
            walk.gap = f"The search stopped at its time limit of {seconds} s (see --time-limit)."
        results = walk.front.designs([each.scheme.name for each in schemes])
        if walk.gap:
            found = Designs(results, False, f"The list is incomplete. {walk.gap}")
        else:
            found = Designs(results, True, "" if results else _obstacle(space, schemes))
        fewer = _with_fewer_antennas(space, schemes, results)
    for result in results:
        result.notes += tuple(space.notes)
    found.notes = [*space.notes, *_exact_limits(space), *fewer]
    found.grouped, found.asked = space.grouped, {each.scheme.name: each.name for each in schemes}
    found.tried = [str(each._replace(name=each.scheme.name)) for each in schemes]
    found.typed, found.schemes = space.typed, [each.scheme for each in schemes]
    found.limits = ", ".join([*map(space.text, space.typed), *(["incomplete"] if walk.gap else [])])
    return found
