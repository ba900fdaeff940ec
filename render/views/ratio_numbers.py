"""The samples and limits of a ratio, written briefly enough for a table."""

from fractions import Fraction

from ...base.notation import Math, full, symbol
from ...compare.asymptotics.algebra.constants import Expr
from ...compare.asymptotics.result import Ratio, Sample
from ...formulas.algebra import printing
from ...formulas.algebra.interface import Number
from ...formulas.algebra.magnitude import Magnitude, real
from ..content import Cell, Table

_RATIO_DIGITS, _OTHER_DIGITS, _FULL_DIGITS = 20, 12, 2000
"""How long a sample's values may be before they are rounded."""
_FIGURES = 6
_FEWER_FIGURES = 3
"""The figures shown beside a long exponent, so that the table fits a journal's column."""


def _estimate(value: Number) -> Math:
    estimate = Magnitude(real(value))
    figures = _FIGURES if len(estimate.scientific()[1]) < _OTHER_DIGITS else _FEWER_FIGURES
    return Math(estimate.text(figures), estimate.latex(figures))


def _brief(value: Number | None, most: int) -> Cell:
    """The exact value if it has at most ``most`` characters, and otherwise an estimate."""
    if value is None or (isinstance(value, int | Fraction) and len(full(value)) <= most):
        return value
    return _estimate(value)


def size_cell(x: int, whole: bool) -> Cell:
    """A value of the growing parameter, written as 10^50 + 1 in place of 51 digits."""
    power = len(full(x)) - 1
    more = x - 10**power
    if power > 5 and more < 10 ** min(power - 2, 8):
        tail = f" + {more}" if more else ""
        return Math(f"10^{power}{tail}", f"10^{{{power}}}{tail}")
    return _brief(x, _FULL_DIGITS if whole else _OTHER_DIGITS)


def limit_cell(value: Expr) -> Cell:
    """A limit, with its decimal value beside it if it is irrational."""
    if value.is_infinite:
        return Math("∞", r"\infty") if value > 0 else Math("−∞", r"-\infty")
    exact = printing.math(value)
    if value.is_Rational:
        return exact
    mantissa, _, power = str(value.evalf(_FIGURES)).replace("-", "−").partition("e")
    power = power.lstrip("+")
    text = f"{mantissa}×10^{power}" if power else mantissa
    latex = rf"{mantissa} \times 10^{{{power}}}" if power else mantissa
    return Math(f"{exact.text} ≈ {text}", rf"{exact.latex} \approx {latex}".replace("−", "-"))


def sample_table(found: Ratio, samples: list[Sample], whole: bool, leave_out: str = "") -> Table:
    columns = {
        "ratio": [_brief(x.ratio, _FULL_DIGITS if whole else _RATIO_DIGITS) for x in samples],
        "log₂ ratio": [_brief(x.log2, _OTHER_DIGITS) for x in samples],
        "quotient": [_brief(x.quotient, _OTHER_DIGITS) for x in samples],
    }
    shown = {
        name: cells
        for name, cells in columns.items()
        if name != leave_out and any(cell is not None for cell in cells)
    }
    sizes = [size_cell(sample.x, whole) for sample in samples]
    return Table([symbol(found.grow), *shown], zip(sizes, *shown.values()), keys=1)
