"""The views of `best`: the fastest designs for a system, and the verdicts on a scheme's members."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import log

from ...base.errors import errors_at
from ...base.notation import Math, significant
from ...compare.fitting.results import Best, Design, Judgement, Judgements, Part
from ...compare.searching.designs import eval_words
from .. import content
from ..content import Block, Bullets, Cell, Code, Document, Notes, OnScreen, Plain, Table, Text
from . import arrays
from .records import OWN, as_cell

_FEW = {False: 6, True: 11}
"""How many designs the terminal shows: for one M/N, and for many."""
_FEW_RIVALS = 12
_FIGURES = 4
_DESIGN = ("delivery_time", "F", "memory_ratio", "least_time", "uncoded_time", "complete")
_DESIGN_MORE = ("equal_F", "memory_limit")
_FIT = ("repeat", "groups", "dummy_users", "share")
_BOUND = "The bound is for uncoded placement, one-shot linear delivery and at least K files."
_TWO_SIZES = "With memory sharing, F is F₁ + F₂, and packets have two sizes."
_DUMMIES = (
    "A stated time counts the symbols that serve only dummy users too, so an array with dummy "
    "users may be somewhat faster."
)
_OWN_CACHES = (
    "† marks a rival that does not run on the member's cache nodes: each user needs a cache of its "
    "own, which holds M/N of the library."
)


def _number(value: Fraction, figures: int = _FIGURES) -> Cell:
    """A time or a ratio as a decimal, marked if it is rounded."""
    if value.denominator == 1:
        return value.numerator
    text = significant(value, figures)
    sign = "" if Fraction(text) == value else Math("≈", r"{\approx}")
    return [content.Numeral(""), sign, content.Numeral(text)]


def _exactly(value: Fraction) -> Cell:
    text = significant(value, _FIGURES)
    is_short = value.denominator == 1 or Fraction(text) == value
    return _number(value) if is_short else [value, " ≈ ", content.Numeral(text)]


def _fitted(part: Part) -> list[Cell]:
    """An array, and what is done to it, in words."""
    x, steps = part.result, []
    if part.scheme == "trivial" and part.is_built_in:
        at_once = f"uncoded delivery to {part.repeat} user{'s' * (part.repeat > 1)} at a time"
        return ["caching it at every user" if x.Z else at_once]
    if part.repeat > 1:
        steps.append(f"each column used {part.repeat} times")
    if part.groups > 1:
        steps.append(f"{part.groups} groups served in turn")
    if part.dummy_users:
        steps.append(f"{part.dummy_users} dummy user{'s' * (part.dummy_users > 1)}")
    how = ", ".join(steps[:-1]) + " and " * (len(steps) > 1) + "".join(steps[-1:])
    return [Code(eval_words(x)), f", with {how}" if how else ", as it is"]


def _recipe(design: Design) -> Iterator[list[Cell]]:
    for part in design.parts:
        what: Cell = [part.share, " of each file"] if design.parts[1:] else "every file"
        if part.result.S:
            yield ["Deliver ", what, " by ", *_fitted(part), "."]
        else:
            yield ["Cache ", what, " at every user."]


def _antennas(design: Design) -> int:
    return max(part.repeat * part.result.L for part in design.parts)


def _lead(found: Best) -> Iterator[Block]:
    design = found[0]
    time, bound, uncoded = design.delivery_time, design.least_time, design.uncoded_time
    what = "known delivery" if found.complete else "delivery found so far"
    yield Text([f"The fastest {what} takes ", _exactly(time), ", at F = ", design.F, "."])
    steps = list(_recipe(design))
    if len(design.parts) > 1:
        steps.append(["Packets of one size need an array of ", design.equal_F, " rows."])
    if design.memory_ratio < design.memory_limit:
        steps.append(["It needs only M/N = ", design.memory_ratio, "."])
    if time and _antennas(design) < found.L:
        steps.append([f"It needs only {_antennas(design)} of the antennas."])
    yield Bullets(steps)
    if not time:
        return
    gain: list[Cell] = [", which is ", _number(uncoded / time, 3), " times as long"]
    if uncoded == time:
        gain = [" too"]
    elif uncoded < time:
        gain = [", which is faster: it cuts files as finely as it needs, and is not tried here"]
    against: list[Cell] = ["This design meets the bound on the delivery time."]
    if time > bound:
        excess = _number(100 * (time / bound - 1), 3)
        against = ["The bound is ", _exactly(bound), ", and this design is ", excess, "% above it."]
    yield Text(["Uncoded delivery takes ", _exactly(uncoded), *gain, ". ", *against])


def _few(found: Best) -> list[Design]:
    """The first and the last design, and some between them at even steps of M/N, or of log F."""
    steps = _FEW[found.is_curve] - 1
    if len(found) <= steps + 1:
        return found.designs
    places = {round(n * (len(found) - 1) / steps) for n in range(steps + 1)}
    if not found.is_curve:
        limits = (log(found[0].F) * (n / steps) for n in range(steps + 1))
        places = {sum(log(design.F) > limit for design in found) for limit in limits}
    return [found[n] for n in sorted(places)]


def _table(found: Best, designs: Sequence[Design]) -> Table:
    """A row for each array of a design."""
    headings = ["time", "F", "share", "mamiso eval …", "repeat", "groups", "dummies"]
    rows: list[list[Cell]] = []
    for design in designs:
        first: list[Cell] = [_number(design.memory_limit)] * found.is_curve
        first += [_number(design.delivery_time), design.F]
        for x in design.parts:
            how = (x.repeat, x.groups, x.dummy_users) if x.result.S else (None,) * 3
            rows.append([*first, _number(x.share, 3), Code(eval_words(x.result)), *how])
            first = [None] * len(first)
    return Table(["M/N"] * found.is_curve + headings, rows, wrap=True)


def _limits(found: Best) -> list[Cell]:
    limits: list[Cell] = [["K = ", found.K], ["L ≤ ", found.L]]
    limits[1:1] = [] if found.is_curve else [["M/N ≤ ", found[0].memory_limit]]
    return content.joined(limits + [["F ≤ ", found.most_F]] * bool(found.most_F))


def _ways(found: Best | Judgements) -> list[Cell]:
    ways = "with memory sharing between two" if found.sharing else "without memory sharing"
    return [Plain(found.tried), f", each on up to 2K users and fitted to the system, {ways}."]


def _of_system(found: Best, full: bool) -> Iterator[Block]:
    yield OnScreen([content.Given(_limits(found))])
    if not found.is_curve:
        yield from _lead(found)
    shown = found.designs if full else _few(found)
    on_screen: list[Block] = [_table(found, shown)] * (found.is_curve or len(found) > 1)
    if len(shown) < len(found):
        on_screen.append(Notes([f"These are {len(shown)} of {len(found)}. --full lists them all."]))
    yield OnScreen(on_screen, [content.Given(_limits(found)), _table(found, found.designs)])
    what = "the fastest at each M/N" if found.is_curve else "the best in time and F"
    notes: list[Cell] = [[f"The designs are {what} among ", *_ways(found)]]
    notes += [_TWO_SIZES] * any(len(design.parts) > 1 for design in found)
    notes += [_DUMMIES] * any(x.dummy_users for design in found for x in design.parts)
    yield Notes(notes if found.is_curve else [*notes, _BOUND])


def _record(design: Design) -> dict[str, object]:
    keys = ("scheme", "parameters", *_FIT)
    parts = [{key: getattr(part, key) for key in keys} for part in design.parts]
    return {key: getattr(design, key) for key in (*_DESIGN, *_DESIGN_MORE)} | {"parts": parts}


def _flat(design: Design, prefix: str = "") -> dict[str, Cell]:
    """For CSV, where the columns of a second array may stay empty."""
    cells: dict[str, Cell] = {key: getattr(design, key) for key in (*_DESIGN, *_DESIGN_MORE)}
    for number, part in zip("12", (*design.parts, None)):
        cells[f"eval_{number}"] = eval_words(part.result) if part else None
        cells |= {f"{key}_{number}": getattr(part, key, None) for key in _FIT}
    return {prefix + key: value for key, value in cells.items()}


def _sheet(rows: Iterable[dict[str, Cell]]) -> Table:
    listed = list(rows)
    return Table(list(listed[0]), (list(row.values()) for row in listed))


def _rival(row: Judgement) -> list[Cell]:
    names = content.joined((Plain(part.scheme) for part in row.rival.parts), " + ")
    return [*names, OWN] if row.needs_own_caches else names


def _of_members(found: Judgements, full: bool) -> Iterator[Block]:
    values = [{k: as_cell(x) for k, x in row.result.parameters.items()} for row in found]
    swept = [name for name in values[0] if any(x.get(name) != values[0][name] for x in values)]
    fixed = {name: value for name, value in values[0].items() if name not in swept}
    yield content.Given([Plain(found.asked), " at " * bool(fixed), *content.equations(fixed)])
    rows = [
        [
            *map(parameters.get, swept),
            _number(row.result.delivery_time),
            row.result.F,
            row.verdict,
            _rival(row),
            _number(row.rival.delivery_time),
            row.rival.F,
        ]
        for row, parameters in zip(found, values)
    ]
    headings = [*content.symbols(swept), "time", "F", "verdict", "rival", "its time", "its F"]
    yield Table(headings, rows, keys=len(swept))

    def rival(row: Judgement) -> list[Cell]:
        x, parts = row.result, row.rival.parts
        system = content.equations({"K": x.K, "M/N": x.memory_ratio, "L": x.L})
        shares: list[Cell] = [[[y.share, " by "] if parts[1:] else "", _fitted(y)] for y in parts]
        return ["At ", *system, ", the rival is ", *content.joined(shares, "; and "), "."]

    rivals = list(map(rival, found))
    more = ["--full describes every rival."] * (len(rivals) > _FEW_RIVALS and not full)
    yield OnScreen([Notes([*rivals[: _FEW_RIVALS if more else None], *more])], [Notes(rivals)])
    notes: list[Cell] = [["Verdicts are on time and F. New means new among ", *_ways(found)]]
    notes += [_DUMMIES] * any(row.verdict in ("new", "tied") for row in found)
    notes += [_OWN_CACHES] * any(row.needs_own_caches for row in found)
    yield Notes(notes + [_TWO_SIZES] * any(len(row.rival.parts) > 1 for row in found))


def _verdict(row: Judgement) -> dict[str, Cell]:
    names = ("K", "memory_ratio", "L", "delivery_time", "F")
    cells = {name: getattr(row.result, name) for name in names}
    return cells | {"verdict": row.verdict, "needs_own_caches": row.needs_own_caches}


def answer(found: Best | Judgements, full: bool = False) -> Document:
    among = {"among": found.tried}
    if isinstance(found, Best):
        sheet = _sheet(_flat(design) | among for design in found)
        data = (_record(design) | among for design in found)
        return Document(_of_system(found, full), data, sheet, found.notes)
    records, rows = [], []
    for row in found:
        x, shared = row.result, _verdict(row) | {"complete": found.complete} | among
        member = {"scheme": x.scheme, "parameters": x.parameters}
        records.append({**member, **shared, "rival": _record(row.rival)})
        rows.append({"eval": eval_words(x), **shared, **_flat(row.rival, "rival_")})
    return Document(_of_members(found, full), records, _sheet(rows), found.notes)


def whole_array(found: Best, max_cells: int | None) -> Document:
    """The fastest design as one array."""
    design = found[0]
    names = " and ".join(eval_words(part.result) for part in design.parts)
    with errors_at(f"No array was written for the fastest design, by {names}"):
        built = design.built(max_cells)
    title: list[Cell] = ["The fastest design found for ", *_limits(found)]
    return arrays.to_store(built, {"parameters": {"K": found.K, "L": found.L}}, title)
