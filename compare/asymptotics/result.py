"""What `ratio` returns."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from ...base import display
from ...base.notation import Math, assignments, letter, shorten, symbol
from ...formulas.algebra import printing
from ...formulas.algebra.interface import Number
from .algebra.constants import Expr
from .questions.claims import Relation

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Verdict: TypeAlias = Literal["holds", "fails", "undecided"]
_RESIDUES_SHOWN = 10


class Sample(NamedTuple):
    """The ratio at one value. Each number is exact, or a `Magnitude`."""

    x: int
    """The value of the growing parameter."""
    ratio: Number
    log2: Number | None
    claim: Number | None
    """The value of f, the function in the claim."""
    quotient: Number | None
    """The ratio, or its log₂, over f."""

    def __repr__(self) -> str:
        return f"Sample({assignments(self._asdict())})"


def _brief(expr: Expr | None) -> str:
    return "None" if expr is None else shorten(printing.plain(expr))


@dataclass(frozen=True, repr=False)
class ResidueClass:
    """The ratio at all the large values of `Ratio.variable` that have one of these residues."""

    residues: list[int]
    modulus: int
    ratio: Expr
    """The exact ratio, as a sympy expression."""
    leading: Expr | None
    """The leading term of the ratio or of its log₂, if it is known."""
    limit: Expr | None
    """The limit of the quotient by the claim's f, if it is known. It may be infinite."""
    verdict: Verdict | None = None
    """The verdict on this class alone."""
    case: int | None = None
    """The number of this case, if the ratio also depends on a remainder that has no period."""
    sampled: tuple[int, ...] = ()
    """The ``x`` of its samples."""

    def typeset(self, variable: str) -> Math:
        """``K ≡ 0, 3 (mod 4)``, given `Ratio.variable`."""
        name = symbol(variable)
        case = f", case {self.case}" if self.case else ""
        latex_case = rf",\ \mathrm{{case}}\ {self.case}" if self.case else ""
        if self.modulus == 1:
            words = "large" if self.case else "all large"
            spaced = words.replace(" ", r"\ ")
            return Math(
                f"{words} {name.text}{case}", rf"\mathrm{{{spaced}}}\ {name.latex}{latex_case}"
            )
        residues = ", ".join(map(str, self.residues[:_RESIDUES_SHOWN]))
        more = Math(", …", r", \ldots") if len(self.residues) > _RESIDUES_SHOWN else Math("", "")
        return Math(
            f"{name.text} ≡ {residues}{more.text} (mod {self.modulus}){case}",
            rf"{name.latex} \equiv {residues}{more.latex}\ (\mathrm{{mod}}\ {self.modulus})"
            + latex_case,
        )

    def __repr__(self) -> str:
        label = self.typeset("x").text
        return f"ResidueClass({label}: {_brief(self.ratio)}, limit {_brief(self.limit)})"


class LawCase(NamedTuple):
    """The ratio at all the values of the open constants that meet some conditions."""

    conditions: tuple[Expr, ...]
    """sympy relations. In these and in the other expressions, ``gamma`` is an open M/N.

    If there are none, the case is all the values that the other cases leave.
    """
    verdict: Verdict | None
    limit: Expr | None
    leading: Expr | None
    obstacle: str


class LawProof(NamedTuple):
    """What was derived for all values of the constants that were left open."""

    fixed: tuple[str, ...]
    domain: tuple[Expr, ...]
    """What is taken for granted of them, such as r ≥ 1."""
    assume: dict[str, Math]
    """The hypotheses, under their text."""
    cases: list[LawCase]
    """Together they cover every value that meets the hypotheses and where the schemes apply."""
    applies_throughout: bool
    """False if the schemes do not apply at some values that meet the hypotheses."""
    checked: list[dict[str, int | Fraction]]
    """The values at which the derivation for one value was run too, and agreed."""
    counterexample: dict[str, int | Fraction] | None
    """Values at which that derivation shows the claim to fail."""


class Typeset(NamedTuple):
    """The parts of a question, as text and as LaTeX."""

    ratio: Math
    """A/B, or A alone."""
    measured: Math
    """What the claim is about: the ratio, or its log₂."""
    f: Math | None
    given: dict[str, Math]
    """The parameters that were given, or that follow from those."""
    path: Math | None
    """How the growing parameter depends on `Ratio.variable`, if they differ: K = n²."""


class _Shown:
    """The notebook display and the plot, which `Ratio` and `Ratios` share."""

    def _repr_markdown_(self) -> str:
        return display.markdown("ratios.answer", self)

    def plot(self) -> Figure:
        """The samples' quotient by f, or without a claim the ratio, as a matplotlib figure."""
        figure: Figure = display.call("views.ratios.figure", self)
        return figure


@dataclass(frozen=True, repr=False)
class Ratio(_Shown):
    """How A/B grows, and whether a claim on it holds."""

    A: str
    B: str
    grow: str
    parameters: dict[str, object]
    """The parameters that were given: a constant as a number, and any other as text."""
    log: bool
    claim: str | None
    verdict: Verdict | None
    """It is None if there is no claim."""
    basis: Literal["symbolic", "numeric"]
    """Samples alone never decide: a claim with a numeric basis is undecided."""
    limit: Expr | None
    """The limit of the quotient by the claim's f, if it is finite and the same on all classes."""
    classes: list[ResidueClass]
    samples: list[Sample]
    obstacle: str
    """Why part of the answer could not be derived. It is empty if all of it was."""
    relation: Relation | None
    variable: str
    """The variable of the residue classes: ``grow``, or Λ in K = C(Λ, r), or n in K = n²."""
    typeset: Typeset = field(compare=False)
    notes: tuple[str, ...] = ()
    """How the input was interpreted, and remarks on the values."""
    hints: tuple[str, ...] = ()
    """For an undecided question, parameters such as ``m=L``, each of which makes it decidable."""
    holds_from: int | None = None
    """For an inequality that holds, the first value after the last exception that was found."""
    checked_to: int | None = None
    """How far exceptions were looked for. There may be later ones."""
    last_exception: int | None = None
    proof: LawProof | None = None
    """If constants were left open, the cases. There are then no classes and no samples."""

    def __repr__(self) -> str:
        at = f" at {assignments(self.parameters)}" if self.parameters else ""
        at += f" for all {', '.join(map(letter, self.proof.fixed))}" if self.proof else ""
        head = f"Ratio({self.typeset.measured.text} as {letter(self.grow)} grows{at}"
        if self.claim is None:
            parts = self.proof.cases if self.proof else self.classes
            leading = dict.fromkeys(_brief(each.leading) for each in parts)
            known = len(leading) == 1 and not self.obstacle
            return f"{head}: ~ {next(iter(leading))})" if known else f"{head})"
        limit = "" if self.limit is None else f", limit {_brief(self.limit)}"
        return f"{head}: {self.claim!r} {self.verdict}{limit})"


@dataclass(frozen=True, repr=False)
class Ratios(_Shown):
    """A `Ratio` for each value of a range or a list. It has a length, an index and an iterator."""

    results: Sequence[Ratio]
    swept: tuple[str, ...]
    """The parameters that vary."""
    values: Sequence[dict[str, int | Fraction]]
    """Their values, for each result."""
    notes: tuple[str, ...] = ()

    @property
    def verdict(self) -> Verdict | None:
        """ "fails" if any result fails, and "holds" if all hold. Other values were not tried."""
        verdicts = {each.verdict for each in self.results}
        worst_first: tuple[Verdict, ...] = ("fails", "undecided", "holds")
        return next((verdict for verdict in worst_first if verdict in verdicts), None)

    def records(self, *, floats: bool = False) -> list[dict[str, object]]:
        """A flat row for each value, as ``pandas.DataFrame`` takes them.

        ``limit`` is a sympy number, or with ``floats`` a float. ``leading`` is text, and is given
        only if all the residue classes share it.
        """
        records: list[dict[str, object]] = []
        for values, each in zip(self.values, self):
            terms = {part.leading for part in each.classes}
            leading = terms.pop() if len(terms) == 1 and not each.obstacle else None
            fields = ("verdict", "basis", "limit", "holds_from", "checked_to", "obstacle")
            record = {name: getattr(each, name) for name in fields}
            record["leading"] = None if leading is None else printing.plain(leading)
            if floats:
                record["limit"] = math.nan if each.limit is None else float(each.limit)
            records.append({**values} | record | values)
        return records

    def __len__(self) -> int:
        return len(self.results)

    def __iter__(self) -> Iterator[Ratio]:
        return iter(self.results)

    def __getitem__(self, index: int) -> Ratio:
        return self.results[index]

    def __repr__(self) -> str:
        first = self.results[0]
        claim = f": {first.claim!r} {self.verdict}" if first.claim else ""
        swept = ", ".join(map(letter, self.swept))
        return f"Ratios({first.typeset.measured.text} at {len(self)} values of {swept}{claim})"
