"""What can be claimed of a ratio, and which limits and signs bear each claim out."""

import re
from enum import Enum
from typing import NamedTuple

from ...base.errors import InputError, quote
from ...base.notation import Math
from .constants import Expr, sign


class Relation(Enum):
    """How the ratio, or its log₂, is said to stand to f."""

    THETA = "Theta"
    BIG_O = "O"
    LITTLE_O = "o"
    BIG_OMEGA = "Omega"
    LITTLE_OMEGA = "omega"
    EQUIVALENT = "~"
    ABOVE = ">"
    AT_LEAST = ">="
    BELOW = "<"
    AT_MOST = "<="
    EQUAL = "="

    @property
    def signs(self) -> tuple[int, ...]:
        """For an inequality, the signs of the ratio less f that bear it out; else none."""
        return _SIGNS.get(self, ())

    @property
    def symbol(self) -> Math:
        return _SYMBOLS.get(self, Math(self.value, self.value))

    def allows(self, limit: Expr) -> bool:
        """Whether this limit of the quotient by f bears out a claim that is no inequality."""
        if limit.is_infinite:
            return self in (Relation.BIG_OMEGA, Relation.LITTLE_OMEGA) and bool(limit > 0)
        if self is Relation.EQUIVALENT:
            return sign(limit - 1) == 0
        if self in (Relation.THETA, Relation.BIG_OMEGA):
            return sign(limit) > 0
        if self is Relation.LITTLE_O:
            return sign(limit) == 0
        return self is Relation.BIG_O

    def applied_to(self, f: Math) -> Math:
        """``= O(f)`` or ``> f``: the right half of the statement."""
        text, latex = self.symbol
        if self.signs or self is Relation.EQUIVALENT:
            return Math(f"{text} {f.text}", f"{latex} {f.latex}")
        return Math(f"= {text}({f.text})", rf"= {latex}\left({f.latex}\right)")


_SIGNS = {
    Relation.ABOVE: (1,),
    Relation.AT_LEAST: (0, 1),
    Relation.BELOW: (-1,),
    Relation.AT_MOST: (-1, 0),
    Relation.EQUAL: (0,),
}
_SYMBOLS = {
    Relation.THETA: Math("Θ", r"\Theta"),
    Relation.BIG_OMEGA: Math("Ω", r"\Omega"),
    Relation.LITTLE_OMEGA: Math("ω", r"\omega"),
    Relation.EQUIVALENT: Math("~", r"\sim"),
    Relation.AT_LEAST: Math("≥", r"\geq"),
    Relation.AT_MOST: Math("≤", r"\leq"),
}
_SPELLINGS = {
    spelling: relation for relation in Relation for spelling in (relation.value, *relation.symbol)
} | {
    "theta": Relation.THETA,
    "θ": Relation.THETA,
    "\N{GREEK CAPITAL LETTER OMICRON}": Relation.BIG_O,
    "\N{MATHEMATICAL SCRIPT CAPITAL O}": Relation.BIG_O,
    "\N{GREEK SMALL LETTER OMICRON}": Relation.LITTLE_O,
    "\N{OHM SIGN}": Relation.BIG_OMEGA,
    "\N{TILDE OPERATOR}": Relation.EQUIVALENT,
    "==": Relation.EQUAL,
}
_SIGN = re.compile(r"([<>=]=?|[≤≥~∼])\s*")
_ORDER = re.compile(r"(?<![\w.])(\\?\w+)\s*\(")


class Claim(NamedTuple):
    relation: Relation
    f: str
    of_log: bool = False
    """Whether it was written as 2^Θ(f), and so is about log₂ of the ratio."""


def closing(text: str, opening: int) -> int:
    """The place of the bracket that closes the one here, or −1."""
    depth = 0
    for place in range(opening, len(text)):
        depth += {"(": 1, ")": -1}.get(text[place], 0)
        if not depth:
            return place
    return -1


def _whole_call(text: str) -> Claim | None:
    """The claim, if all of the text is O(f) or one of its kin."""
    call = _ORDER.match(text)
    if call and call[1] in _SPELLINGS and closing(text, call.end() - 1) == len(text) - 1:
        return Claim(_SPELLINGS[call[1]], text[call.end() : -1])
    return None


def read_claim(text: str) -> Claim:
    """A claim's relation and the text of its f. A bare f means Θ(f)."""
    text = text.strip()
    lead = _SIGN.match(text)
    rest = text[lead.end() :] if lead else text
    claim = Claim(_SPELLINGS[lead[1]] if lead else Relation.THETA, rest)
    if not lead or claim.relation is Relation.EQUAL:
        power = re.fullmatch(r"2\s*(?:\^|\*\*)\s*(?:\((.*)\)|\{(.*)\}|(.*))", rest)
        order = _whole_call((power[1] or power[2] or power[3] or "") if power else rest)
        if order:
            claim = order._replace(of_log=bool(power))
    for call in _ORDER.finditer(claim.f):
        if call[1] in _SPELLINGS and not claim.f[closing(claim.f, call.end() - 1) :].startswith(
            ")."
        ):
            raise InputError(
                f"{call[1]}(…) has to be the whole claim, or the exponent of 2, "
                f"but the claim is {quote(text)}."
            )
    return claim
