"""What can be claimed of a ratio, and which limits and signs make each claim true."""

import re
from collections.abc import Callable
from enum import Enum
from typing import NamedTuple

from ....base.brackets import closing
from ....base.errors import InputError, TooLarge, printable, quote
from ....base.notation import Math
from ....formulas.language.expressions import MAX_LENGTH
from ..algebra.constants import Expr, sign


class Relation(Enum):
    """How the ratio, or its log₂, is claimed to compare with a function f."""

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
        """The signs of ratio − f that make an inequality true. Other claims have none."""
        return _SIGNS.get(self, ())

    @property
    def symbol(self) -> Math:
        return _SYMBOLS.get(self, Math(self.value, self.value))

    def allows(self, limit: Expr, sign: Callable[[Expr], int] = sign) -> bool:
        """Whether a claim such as O(f) or ~ f is true, given the limit of ratio/f."""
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
    r"\ge": Relation.AT_LEAST,
    r"\le": Relation.AT_MOST,
}
_SIGN = re.compile(r"([<>=]=?|[≤≥~∼]|\\(?:sim|[gl]eq?)(?![a-z]))\s*")  # >=, ~ or \leq
_DECORATION = re.compile(r"\\(?:left|right|big|Big)(?=[()])|\\[,;!](?=\s*\\left\()")  # \left
_BASE = r"(?P<base>[0-9.]+|\\?[^\W\d][\w.]*)\s*(?:\^|\*\*)"
_POWER = re.compile(rf"(?:{_BASE}|\\?exp(?=\s*[({{]))(?P<exponent>.+)")  # 2^O(K) or exp(O(K))
_NONZERO = re.compile(r"-?(?:0*\.0*)?[1-9][0-9./]*")  # 3, -0.5 or 1/2
_ORDER = re.compile(r"(?<![\w.])(\\?\w+)\s*\(")  # a name and its bracket, as in \Theta(


class Claim(NamedTuple):
    relation: Relation
    f: str
    of_log: bool = False
    """Whether it was written as 2^Θ(f), and so is about log₂ of the ratio."""
    note: str = ""


def _whole_call(text: str) -> Claim | None:
    """The claim, if all of the text is one of O(f), o(f), Θ(f), Ω(f) and ω(f)."""
    call = _ORDER.match(text)
    if call and call[1] in _SPELLINGS and closing(text, call.end() - 1) == len(text) - 1:
        return Claim(_SPELLINGS[call[1]], text[call.end() : -1])
    return None


def _unwrapped(text: str) -> str:
    """The text without the brackets or braces that enclose all of it, if any do."""
    rounded = text.replace("{", "(").replace("}", ")")
    if rounded.startswith("(") and closing(rounded, 0) == len(text) - 1:
        return text[1:-1].strip()
    return text


def _with_error_term(text: str, measured: str) -> Claim | None:
    """Read g + o(g) as ~ g, and 3 + o(1) as ~ 3. Refuse any other claim like g + O(f)."""
    for sign_of_term in re.finditer(r"(?<=[\w)}!'′])\s*([-+−])\s*", text):
        main, rest = text[: sign_of_term.start()], text[sign_of_term.end() :]
        term = _whole_call(rest)
        if term is None or _order_in(main):
            continue
        f = term.f.strip()
        is_relative = f == main or (f == "1" and _NONZERO.fullmatch(main))
        if term.relation is Relation.LITTLE_O and is_relative:
            return Claim(Relation.EQUIVALENT, main, note=f"{quote(text)} is taken as ~ {main}.")
        difference = f"{measured} - ({main})" if sign_of_term[1] == "+" else f"{main} - {measured}"
        raise InputError(
            f"{quote(text)} is a claim on a difference, which has to be A. "
            f'Ask: ratio "{printable(difference)}" --claim "{printable(rest)}", '
            "with the same parameters and no --log."
        )
    return None


def _of_power(text: str, measured: str) -> Claim | None:
    """Read a claim such as b^O(f) or exp(Θ(f)) as a claim on log₂ of the ratio."""
    power = _POWER.fullmatch(text)
    if power is None:
        return None
    base, typed = power["base"], power["exponent"].strip()
    exponent = _unwrapped(typed)
    unit = "" if base in ("2", None) else f"log2({base})"
    negated = exponent.startswith(("-", "−"))
    claim = _whole_call(exponent[1:].strip() if negated else exponent)
    if claim and negated:
        claim = claim._replace(f=f"-({claim.f})")
    if claim is None and exponent != typed:
        if base is None:  # with ~, the base matters
            unit = "log2(exp(1))"
        logarithm = f"log2({measured})/{unit}" if unit else f"log2({measured})"
        claim = _with_error_term(exponent, logarithm)
    if claim is None:
        return None
    if unit:
        claim = claim._replace(f=unit if claim.f == "1" else f"({claim.f})*{unit}")
    return claim._replace(of_log=True, note="")


def _order_in(text: str) -> str:
    """The first O, o, Θ, Ω or ω that is called in the text, other than as a scheme's name."""
    for call in _ORDER.finditer(text):
        if call[1] in _SPELLINGS and not text[closing(text, call.end() - 1) :].startswith(")."):
            return call[1]
    return ""


def read_claim(text: str, measured: str) -> Claim:
    """A claim's relation and the text of its f. A bare f means Θ(f).

    ``measured`` is the expression that the claim is about. Errors quote it in their suggestions.
    """
    if len(text) > MAX_LENGTH:
        raise TooLarge(f"A claim may have at most {MAX_LENGTH:,} characters.")
    plain = _DECORATION.sub("", text.strip().strip("$")).replace(r"\mathcal{O}", "O").strip()
    lead = _SIGN.match(plain)
    rest = plain[lead.end() :] if lead else plain
    claim = Claim(_SPELLINGS[lead[1]] if lead else Relation.THETA, rest)
    if not lead or claim.relation is Relation.EQUAL:
        order = _whole_call(rest) or _of_power(rest, measured) or _with_error_term(rest, measured)
        claim = order or claim
    if inner := _order_in(claim.f):
        raise InputError(
            f"{inner}(…) has to be the whole claim or a whole exponent, but the claim is "
            f"{quote(text)}. For (1 + o(1))·f, claim ~ f. For f·O(g), claim O(f*g). "
            "For f·2^O(g), divide A by f and claim 2^O(g)."
        )
    return claim
