"""The schemes that a question names, each with its own parameters, and their quantities."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import cast

from ....base.errors import InputError, NotApplicable, TooLarge, listed
from ....base.notation import Math, code_point, letter, symbol
from ....formulas.algebra.interface import Value
from ....formulas.evaluation import candidates, solve
from ....formulas.instances import set_up
from ....formulas.language.expressions import Expression, Scope
from ....formulas.quantities import Quantity, Solved
from ....formulas.registry import Named
from ....formulas.result import Result
from ....formulas.scheme import Scheme
from ..algebra.arithmetic import Arithmetic
from ..algebra.germs import Germs
from ..algebra.obstacles import Obstacle, Unknown


def _symbol(quantity: Quantity) -> str:
    """A quantity in LaTeX, ready for a subscript: F, (S/F), or its name in roman type."""
    quotient = next((f"({name})" for name in quantity.others if "/" in name), None)
    word = quantity.name.replace("_", r"\_")
    return quotient or (word if len(word) == 1 else rf"\mathrm{{{word}}}")


def _label(asked: str, scheme: Scheme) -> str:
    """A scheme's name in a subscript, as the paper has it: YWCC, or Co2."""
    numbered = re.fullmatch(r"(th|co)[a-z]*[ ._~]*([0-9])", asked.lower())
    if numbered and scheme.trusted:
        return numbered[1].title() + numbered[2]
    safe = re.sub(r"[^A-Za-z0-9 ._-]", lambda sign: code_point(sign[0]), scheme.title)
    return safe.replace("_", r"\_").replace(" ", r"\ ").replace("-", r"\text{-}")


@dataclass(eq=False)
class Side:
    """A scheme, with the parameters that are set for it alone."""

    named: Named
    rules: dict[str, Expression] = field(default_factory=dict)
    """Its settings, once they are read."""
    following: set[str] = field(default_factory=set)
    """The settings that use this side's own values: a free choice, M/N, or any with threshold."""
    needed: dict[str, Quantity] = field(default_factory=dict)
    """The quantities that the question uses."""

    @property
    def asked(self) -> str:
        return self.named.name

    @property
    def scheme(self) -> Scheme:
        return self.named.scheme

    def typeset(self, quantity: Quantity) -> Math:
        """``ywcc(m = 1).F``, which LaTeX has as F with a subscript."""
        name, label = self.asked, rf"\mathrm{{{_label(self.asked, self.scheme)}}}"
        if self.rules:
            values = [(symbol(key), rule.math()) for key, rule in self.rules.items()]
            name += "(" + ", ".join(f"{key.text} = {value.text}" for key, value in values) + ")"
            label += "".join(rf",\,{key.latex}={value.latex}" for key, value in values)
        return Math(f"{name}.{quantity.name}", f"{_symbol(quantity)}_{{{label}}}")

    def quantities(self, A: Arithmetic, values: Scope) -> Scope:
        """The quantities that are needed. Raises `NotApplicable` if the scheme does not apply."""
        solved: Solved
        if isinstance(A, Germs) and not values.keys() >= set(self.scheme.free):
            solved = _BestChoice(A, self.scheme, values)
        else:
            solved = solve(A, self.scheme, values)
        found = {}
        for name, quantity in self.needed.items():
            value = quantity.value(A, solved)
            if value is None or isinstance(value, str):
                raise InputError(f"{self.asked} has no {name}.")
            found[name] = value
        _ = solved.g  # whatever is needed, some choice must be allowed
        return found


class _BestChoice:
    """A scheme's values at its best choice, for all large values, each found when it is asked for.

    F only breaks ties of g, so g can often be found where the best F cannot.
    """

    def __init__(self, A: Germs, scheme: Scheme, values: Scope) -> None:
        self._A, self._scheme, self._values = A, scheme, values
        instance = set_up(A, scheme, values)
        instance.check(A)
        self._inner, self.system = instance.arguments, instance.system(A)
        self.consistent, self.complete = scheme.trusted, True
        self._result: Result | None = None

    def _obstacle(self, error: Exception) -> Obstacle:
        if isinstance(error, Obstacle) and not isinstance(error, Unknown):
            return error
        free = listed(letter(name) for name in self._scheme.free if name not in self._values)
        unknown = f"the best {free} of {self._scheme.title} is not known for all large values"
        return Unknown(f"{unknown}: {error}" if isinstance(error, Unknown) else unknown)

    def _solved(self) -> Result:
        try:
            self._result = self._result or solve(self._A, self._scheme, self._values)
        except (Obstacle, TooLarge) as error:
            raise self._obstacle(error) from None
        return self._result

    @cached_property
    def g(self) -> Value:
        if self._result:
            return self._result.g
        A, scheme, inner = self._A, self._scheme, self._inner
        try:
            return A.max(*(values[0] for _, values in candidates(A, scheme, inner)))
        except (Obstacle, TooLarge) as error:
            return _g_of_any_choice(A, scheme, inner, self._obstacle(error))

    def __getattr__(self, size: str) -> Value:
        """F, Z or S."""
        return cast(Value, getattr(self._solved(), size))


def _g_of_any_choice(A: Germs, scheme: Scheme, inner: Scope, obstacle: Obstacle) -> Value:
    """g, if it is the same for every choice. If it is not, the value carries the obstacle.

    To be sure that the scheme applies, this checks that the first value of each range is allowed.
    """
    first, left_open = inner.copy(), inner.copy()
    for name in scheme.free:
        if name not in inner:
            if name not in scheme.rules.ranges:
                raise obstacle
            first[name] = -A.floor(-scheme.rules.ranges[name][0].run(A, first.copy()))
            left_open[name] = A.blocked(obstacle)
    A.steps = Germs.steps  # finding the best choice may have used up the limit on steps
    try:
        scheme.check(A, scheme.rules.chosen, first)
        scheme.values(A, **first)
    except NotApplicable:
        raise obstacle from None
    return scheme.values(A, **left_open)[0]
