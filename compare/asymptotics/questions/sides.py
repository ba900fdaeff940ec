"""The schemes that a question names, each with its own parameters, and their quantities."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from ....base.errors import InputError, NotApplicable, TooLarge, listed, quote
from ....base.notation import Math, letter, symbol
from ....formulas import registry
from ....formulas.algebra.interface import Value
from ....formulas.evaluation import plan, prepare, solve
from ....formulas.inputs.expressions import Expression, Scope
from ....formulas.inputs.parameters import users
from ....formulas.inputs.words import read_words
from ....formulas.scheme import Scheme
from ..algebra.arithmetic import Arithmetic
from ..algebra.germs import Germs
from ..algebra.obstacles import Obstacle, Unknown
from .claims import closing

QUANTITIES = ("g", "K", "F", "Z", "S", "L", "delivery_time", "memory_ratio", "bound", "gap")
_BY_CASE = {name.lower(): name for name in QUANTITIES} | {"m/n": "memory_ratio"}
_SYMBOLS = {
    "delivery_time": "(S/F)",
    "memory_ratio": "(M/N)",
    "bound": r"\mathrm{bound}",
    "gap": r"\mathrm{gap}",
}
_WORD = re.compile(r"[^\W\d]\w*")
_QUANTITY = re.compile(r"\.(M/N\b|[^\W\d]\w*)")


class Mention(NamedTuple):
    """``ywcc(m=1).F`` as it stands in a text, and where it ends."""

    scheme: str
    words: str
    quantity: str
    end: int


def mention_at(text: str, start: int) -> Mention | None:
    """A scheme's name may hold any sign, so those that are known are looked for first."""
    known = sorted(registry.by_name(), key=len, reverse=True)
    ends = [start + len(name) for name in known if text[start:].lower().startswith(name)]
    word = _WORD.match(text, start)
    for end in [*ends, word.end()] if word else ends:
        after = closing(text, end) + 1 if text.startswith("(", end) else end
        quantity = _QUANTITY.match(text, after) if after else None
        if quantity:
            return Mention(text[start:end], text[end + 1 : after - 1], quantity[1], quantity.end())
    return None


def quantity_named(mention: Mention) -> str:
    if mention.quantity.lower() not in _BY_CASE:
        raise InputError(
            f"Write a scheme and one of {listed(QUANTITIES, 'or')}, as in ywcc.F, "
            f"not {quote(f'{mention.scheme}.{mention.quantity}')}."
        )
    return _BY_CASE[mention.quantity.lower()]


def _label(asked: str, scheme: Scheme) -> str:
    """A scheme's name in a subscript, as the paper has it: YWCC, or Co2."""
    numbered = re.fullmatch(r"(th|co)[a-z]*[ ._~]*([0-9])", asked.lower())
    if numbered and scheme.trusted:
        return numbered[1].title() + numbered[2]
    safe = re.sub(r"[^A-Za-z0-9 ._-]", lambda sign: f"(U+{ord(sign[0]):04X})", scheme.title)
    return safe.replace("_", r"\_").replace(" ", r"\ ").replace("-", r"\text{-}")


@dataclass(eq=False)
class Side:
    """A scheme, with the parameters that are set for it alone."""

    asked: str
    scheme: Scheme
    words: dict[str, str]
    rules: dict[str, Expression] = field(default_factory=dict)
    """The words, once they are read."""
    following: set[str] = field(default_factory=set)
    """The rules that mean something of this side alone: a choice, threshold or M/N."""
    needed: set[str] = field(default_factory=set)
    """The quantities that the question uses."""

    @classmethod
    def of(cls, mention: Mention) -> Side:
        words = read_words([mention.words]) if mention.words.strip() else {}
        return cls(mention.scheme, registry.find(mention.scheme), words)

    def typeset(self, quantity: str) -> Math:
        """``ywcc(m = 1).F``, which LaTeX has as F with a subscript."""
        name, label = self.asked, rf"\mathrm{{{_label(self.asked, self.scheme)}}}"
        if self.rules:
            values = [(symbol(key), rule.math()) for key, rule in self.rules.items()]
            name += "(" + ", ".join(f"{key.text} = {value.text}" for key, value in values) + ")"
            label += "".join(rf",\,{key.latex}={value.latex}" for key, value in values)
        return Math(f"{name}.{quantity}", f"{_SYMBOLS.get(quantity, quantity)}_{{{label}}}")

    def quantities(self, A: Arithmetic, values: Scope) -> Scope:
        """The quantities that are needed, where the scheme applies."""
        scheme = self.scheme
        if isinstance(A, Germs) and not values.keys() >= set(scheme.free):
            found = _with_best_choice(A, scheme, values, self.needed)
        else:
            found = _solved(A, scheme, values)
        return {name: _quantity(A, scheme, found, name) for name in self.needed}


def _solved(A: Arithmetic, scheme: Scheme, values: Scope) -> Scope:
    result = solve(A, scheme, values)
    return {name: getattr(result, name) for name in ("g", "K", "L", "F", "Z", "S", "t_users")}


def _quantity(A: Arithmetic, scheme: Scheme, found: Scope, name: str) -> Value:
    K, t = found["K"], found["t_users"]
    if name == "memory_ratio":
        return A.div(t, K) if scheme.trusted else A.div(found["Z"], found["F"])
    if name == "delivery_time":
        return A.div(K - t, found["g"]) if scheme.trusted else A.div(found["S"], found["F"])
    if name in ("bound", "gap"):
        bound = A.min(t + found["L"], K)
        return bound if name == "bound" else bound - found["g"]
    return found[name]


def _with_best_choice(A: Germs, scheme: Scheme, values: Scope, needed: Collection[str]) -> Scope:
    """F only breaks ties of g, so it is looked at only if the question needs it."""
    inner = prepare(A, scheme, values, plan(scheme, tuple(values)))[1]
    sizes = {"F", "Z", "S"} if scheme.trusted else {"F", "Z", "S", "memory_ratio", "delivery_time"}
    needs_sizes = not sizes.isdisjoint(needed)
    unknown = f"the best {listed(letter(n) for n in scheme.free if n not in values)}"
    unknown += f" of {scheme.title} is not known for all large values"
    try:
        if needs_sizes:
            return _solved(A, scheme, values)
        g = _highest_g(A, scheme, inner)
    except (Obstacle, TooLarge) as error:
        if isinstance(error, Obstacle) and not isinstance(error, Unknown):
            obstacle = error
        else:
            obstacle = Unknown(f"{unknown}: {error}" if isinstance(error, Unknown) else unknown)
        if needs_sizes:
            raise obstacle from None
        g = _g_of_any_choice(A, scheme, inner, obstacle)
    if scheme.on_network:
        K, t_users = users(A, inner["Lambda"], inner["r"], inner["t"])
    else:
        K, t_users = inner["K"], inner["t"]
    return {"g": g, "K": K, "L": inner["L"], "t_users": t_users}


def _highest_g(A: Germs, scheme: Scheme, inner: Scope) -> Value:
    gains, refusal = [], NotApplicable(f"{scheme.title} has no value of {listed(scheme.free)}.")
    for choice in scheme.shortlist(A, inner):
        try:
            scheme.check(A, scheme.rules.chosen, choice)
            gains.append(scheme.formula(A, **choice)[0])
        except NotApplicable as error:
            refusal = error
    if not gains:
        raise refusal
    return A.max(*gains)


def _g_of_any_choice(A: Germs, scheme: Scheme, inner: Scope, obstacle: Obstacle) -> Value:
    """g with the choices left open: it carries the obstacle unless no choice affects it.

    The scheme has to be seen to apply, so the first value of each range must be allowed.
    """
    first, left_open = inner.copy(), inner.copy()
    for name in scheme.free:
        if name not in inner:
            if name not in scheme.rules.ranges:
                raise obstacle
            first[name] = -A.floor(-scheme.rules.ranges[name][0].run(A, first.copy()))
            left_open[name] = A.blocked(obstacle)
    A.steps = Germs.steps  # the search for the best may have used them up
    try:
        scheme.check(A, scheme.rules.chosen, first)
        scheme.formula(A, **first)
    except NotApplicable:
        raise obstacle from None
    return scheme.formula(A, **left_open)[0]
