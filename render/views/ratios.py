"""The view of an asymptotic ratio, and of a sweep of them."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from ...base.errors import listed
from ...base.notation import symbol
from ...compare.asymptotics.algebra.constants import Expr
from ...compare.asymptotics.questions.claims import Relation
from ...compare.asymptotics.result import Ratio, Ratios, ResidueClass
from ...formulas.algebra import printing
from ..content import (
    Block,
    Cell,
    Code,
    Document,
    Fields,
    Given,
    Notes,
    OnScreen,
    Table,
    Text,
    equations,
    joined,
    symbols,
)
from .laws import law
from .ratio_numbers import limit_cell, sample_table, size_cell
from .ratio_records import is_inequality, law_sheet, record, sheet, statement, sweep_sheet

_MAX_CLASSES, _MAX_SAMPLES = 12, 40


def answer(found: Ratio | Ratios, full: bool = False) -> Document:
    if isinstance(found, Ratios):
        notes = [*found.notes, *(note for each in found for note in each.notes)]
        records = (record(each, found.notes) for each in found)
        return Document(_sweep(found), records, sweep_sheet(found), list(dict.fromkeys(notes)))
    if proof := found.proof:
        body = law(found, proof, _heading(found), full)
        return Document(body, record(found), law_sheet(found, proof), found.notes)
    return Document(_single(found, full), record(found), sheet(found), found.notes)


def figure(found: Ratio | Ratios) -> object:
    from ...compare.asymptotics import chart
    from .. import plots

    return plots.figure(chart.of_ratio(found))


def _behaviour(limit: Expr, relation: Relation) -> str:
    if limit.is_infinite:
        return "is unbounded" if limit > 0 else "tends to −∞"
    if limit == 0:
        return "tends to 0"
    if relation is Relation.EQUIVALENT:
        return "tends to 1" if limit == 1 else "has a limit other than 1"
    return "has a finite positive limit" if limit > 0 else "has a negative limit"


def _verdict(found: Ratio) -> list[Cell]:
    if found.verdict == "undecided" or found.relation is None:
        return ["undecided (numeric). The samples are evidence, not proof."]
    deciding = [each for each in found.classes if each.verdict == found.verdict]
    in_part = len(deciding) < len(found.classes) or bool(found.obstacle)
    lead, grow = f"{found.verdict} (symbolic): ", symbol(found.grow)
    where = " of a residue class." if in_part else "."
    if is_inequality(found):
        truth = "true" if found.verdict == "holds" else "false"
        return [f"{lead}it is {truth} for all large ", grow, where]
    ways = dict.fromkeys(_behaviour(each.limit, found.relation) for each in deciding)
    where = " on a residue class." if in_part else "."
    certain = {each.limit for each in found.classes if not each.case and each.limit is not None}
    if len(certain) > 1 and not in_part:
        where = " on each residue class. It has no one limit."
    elif any(each.case for each in deciding) and not in_part:
        where = " in each case."
    return [f"{lead}the quotient of the two sides {listed(ways, 'or')}{where}"]


def _onset(found: Ratio) -> list[Cell]:
    grow = found.grow
    if found.holds_from is None or found.checked_to is None:
        return ["Not known. A note says why."]
    start, end = (
        equations({grow: size_cell(x, True)}) for x in (found.holds_from, found.checked_to)
    )
    cells: list[Cell] = [start, ". This is checked, not derived: no "]
    if found.last_exception is None:
        cells.append("exception was found up to ")
    else:
        cells += ["exception after ", size_cell(found.last_exception, True), " was found up to "]
    return [*cells, end, "."]


def _hints(found: Ratio) -> list[Cell]:
    caveat = ". That fixes a choice which need not be the best, so it is another question."
    return ["Ask again with ", *joined(map(Code, found.hints), " or "), caveat]


def _heading(found: Ratio, leave_out: tuple[str, ...] = (), with_path: bool = True) -> Given:
    typeset = found.typeset
    given = {name: value for name, value in typeset.given.items() if name not in leave_out}
    cells: list[Cell] = [typeset.ratio, " as ", symbol(found.grow), " grows"]
    if typeset.path and with_path:
        cells += [" through ", typeset.path]
    return Given([*cells, ", at ", *equations(given)] if given else cells)


def _class_fields(found: Ratio, each: ResidueClass, with_latex: bool) -> Fields:
    pairs: list[tuple[Cell, Cell]] = [("for", each.typeset(found.variable))]
    if each.case and not each.sampled:
        pairs.append(("occurs", "perhaps never: no large sample has this case's remainders."))
    leads = ["log₂ ratio " if found.log else "ratio ", Relation.EQUIVALENT.symbol]
    for name, value in (("ratio", each.ratio), (leads, each.leading)):
        if value is not None:
            pairs.append((name, printing.math(value)))
            if with_latex and not value.is_Rational:
                pairs.append(("  LaTeX", Code(printing.latex(value))))
    if each.limit is not None and found.limit is None:
        pairs.append(("limit", limit_cell(each.limit)))
    if each.verdict and len({other.verdict for other in found.classes}) > 1:
        pairs.append(("verdict", each.verdict))
    return Fields(pairs)


def _single(found: Ratio, whole: bool) -> Iterator[Block]:
    yield _heading(found)
    pairs: list[tuple[Cell, Cell]] = []
    if found.claim:
        pairs = [("claim", statement(found)), ("verdict", _verdict(found))]
    if found.verdict == "holds" and is_inequality(found):
        pairs.append(("from", _onset(found)))
    if found.limit is not None:
        pairs.append(("limit", limit_cell(found.limit)))
    if found.obstacle:
        pairs.append(("not derived", f"{found.obstacle}."))
    if found.hints:
        pairs.append(("to get a verdict", _hints(found)))
    yield Fields(pairs)
    classes = found.classes if whole else found.classes[:_MAX_CLASSES]
    for each in classes:
        yield OnScreen([_class_fields(found, each, True)], [_class_fields(found, each, False)])
    samples = found.samples if whole else found.samples[:_MAX_SAMPLES]
    if samples:
        # A page's column is narrow: it has the ratio or its logarithm, whichever was asked about.
        on_page = sample_table(
            found, samples, whole, leave_out="ratio" if found.log else "log₂ ratio"
        )
        yield OnScreen([sample_table(found, samples, whole)], [on_page])
    if len(classes) < len(found.classes) or len(samples) < len(found.samples):
        shown = (
            f"Shown: {len(classes)} of {len(found.classes)} classes and {len(samples)} of "
            f"{len(found.samples)} samples. "
        )
        yield Notes([[shown, Code("--full"), " shows all."]])


def _tally(found: Ratios) -> str:
    """Count the verdicts. It never says "for all", since other values were not tried."""
    counts = Counter(each.verdict for each in found)
    values = "the 1 value" if len(found) == 1 else f"all {len(found)} values"
    if len(counts) == 1:
        return f"{found.verdict} at {values} tried"
    parts = [f"{v} at {counts[v]}" for v in ("fails", "undecided", "holds") if counts[v]]
    return f"{listed(parts)} of the {len(found)} values tried"


def _sweep_row(each: Ratio) -> dict[str, Cell]:
    row: dict[str, Cell] = {"verdict": each.verdict}
    name, write = ("limit", limit_cell) if each.claim else ("leading term", printing.math)
    values: set[Expr] = {c.limit if each.claim else c.leading for c in each.classes}
    if values and None not in values and not each.obstacle:
        row[name] = write(values.pop()) if len(values) == 1 else "differs by class"
    row |= {"from": each.holds_from, "checked to": each.checked_to}
    return row


def _obstacles(found: Ratios) -> Iterator[Cell]:
    """One sentence for all the values that have the same obstacle and the same hints."""
    alike: dict[tuple[str, tuple[str, ...]], list[int]] = defaultdict(list)
    for number, each in enumerate(found):
        if each.obstacle:
            alike[each.obstacle, each.hints].append(number)
    for (obstacle, hints), (first, *others) in alike.items():
        more = f" and {len(others)} more" if others else ""
        way_on = [" ", *_hints(found[first])] if hints else []
        yield ["Not derived at ", *equations(found.values[first]), f"{more}: {obstacle}.", *way_on]


def _sweep(found: Ratios) -> Iterator[Block]:
    first, rows = found[0], [_sweep_row(each) for each in found]
    # A parameter that follows from a swept one gets a column too.
    given = [each.typeset.given for each in found]
    varying = [name for name in given[0] if any(x.get(name) != given[0][name] for x in given)]
    varying = [name for name in varying if name not in found.swept]
    one_path = len({each.typeset.path for each in found}) == 1
    yield _heading(first, (*found.swept, *varying), one_path)
    if first.claim:
        yield Fields([("claim", statement(first)), ("verdict", f"{_tally(found)}.")])
    names = ("verdict", "limit", "leading term", "from", "checked to")
    columns = [name for name in names if any(row.get(name) is not None for row in rows)]
    yield Table(
        [*symbols([*found.swept, *varying]), *columns],
        (
            [*at.values(), *map(shown.get, varying), *map(row.get, columns)]
            for at, shown, row in zip(found.values, given, rows)
        ),
    )
    yield from map(Text, _obstacles(found))
    if "from" in columns:
        yield Text("Each verdict is derived. The value from which it holds is only checked.")
    if "leading term" in columns and first.log:
        yield Text("The leading terms are those of log₂ of the ratio.")
