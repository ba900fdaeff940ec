"""A scheme's values at one point."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..base import display
from ..base.notation import assignments, short
from .algebra.exact import Exact
from .algebra.interface import Number
from .algebra.magnitude import Magnitude
from .inputs.parameters import QUANTITIES


@dataclass(slots=True, repr=False)
class Result:
    """A scheme's values at one point.

    Attributes:
        scheme: the scheme's name.
        parameters: what was given, derived and chosen. Passed back to `evaluate`, it gives this
            result again. Each is an ``int``, but ``counts`` is a tuple of them.
        g: the sum-DoF. It is a fraction only in a user's scheme.
        K: the number of users.
        L: the number of antennas.
        F: the subpacketization. Past a million digits it is a `Magnitude`, as Z and S are.
        Z: the stars in each column.
        S: the number of symbols.
        t_users: Table I's t, the number of users who can read each packet.
        notes: what a reader must be told about these values.
    """

    scheme: str
    parameters: dict[str, int | Any]  # with `| tuple`, arithmetic on any of them would be rejected
    g: int | Fraction
    K: int
    L: int
    F: int | Magnitude
    Z: int | Magnitude
    S: int | Magnitude
    t_users: int
    notes: tuple[str, ...] = ()

    def _over_F(self, value: int | Magnitude, otherwise: Fraction) -> Fraction:
        # The identity gives the ratio of values that are too large to divide, or to hold.
        if isinstance(value, Magnitude) or isinstance(self.F, Magnitude):
            return otherwise
        if value * otherwise.denominator == self.F * otherwise.numerator:
            return otherwise
        quotient = Exact().div(value, self.F)
        return Fraction(quotient) if isinstance(quotient, int | Fraction) else otherwise

    @property
    def memory_ratio(self) -> Fraction:
        """Z/F, the part of the library that a user can read: the M/N of Table II."""
        return self._over_F(self.Z, Fraction(self.t_users, self.K))

    @property
    def node_memory_ratio(self) -> Fraction:
        """The part of the library that one cache node stores."""
        return Fraction(self.parameters["t"], self.parameters.get("Lambda", self.K))

    @property
    def delivery_time(self) -> Fraction:
        """S/F."""
        return self._over_F(self.S, Fraction(self.K - self.t_users) / self.g)

    @property
    def bound(self) -> int:
        """min(KM/N + L, K), which no g can pass (Lemma 2)."""
        return min(self.t_users + self.L, self.K)

    @property
    def gap(self) -> int | Fraction:
        """How far g is below the bound."""
        return self.bound - self.g

    def __repr__(self) -> str:
        values = assignments({name: getattr(self, name) for name in QUANTITIES})
        remarks = f" ({' '.join(self.notes)})" if self.notes else ""
        return f"{self.scheme}({assignments(self.parameters)}): {values}{remarks}"

    def _repr_markdown_(self) -> str:
        return display.markdown("lookups.lookup", self)

    def _repr_latex_(self) -> str:
        def latex(value: Number) -> str:
            if isinstance(value, Magnitude):
                return value.latex()
            text = short(value).replace("…", r"\ldots ")
            return "= " + text.replace(" (", r"\ (").replace(" digits", r"\text{ digits}")

        return "$" + r",\quad ".join(f"{q} {latex(getattr(self, q))}" for q in QUANTITIES) + "$"


def faults(
    K: int, L: int, t_users: int, g: Number, F: Number, Z: Number, S: Number
) -> dict[str, str]:
    """Which of the conditions that hold for every array fail for these values, and how."""
    found = {}
    if not (0 <= Z <= F and S >= 1):
        found["range"] = f"Z = {short(Z)} and S = {short(S)}, with F = {short(F)}"
    if g * S + K * Z != K * F:
        found["count"] = f"K(F − Z) = {short(K * F - K * Z)}, but gS = {short(g * S)}"
    if t_users * F != K * Z:
        stated = Fraction(t_users, K)
        found["memory"] = f"Z/F = {short(Exact().div(Z, F))}, but M/N = {short(stated)}"
    if g > min(t_users + L, K):
        found["bound"] = f"g = {short(g)}, but the bound is {short(min(t_users + L, K))}"
    return found
