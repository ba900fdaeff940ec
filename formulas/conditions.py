"""A condition under which a scheme applies."""

from functools import cached_property

from ..base.errors import NotApplicable, listed
from .algebra.exact import Exact
from .language.expressions import Expression, Scope
from .language.operations import Closure


class Condition:
    """One line that is checked, listed, and quoted in an error."""

    def __init__(self, expression: Expression) -> None:
        self.expression = expression
        self.holds = expression.run

    @cached_property
    def text(self) -> str:
        return self.expression.pretty()

    @cached_property
    def _witnesses(self) -> list[tuple[str, Closure]]:
        return self.expression.witnesses()

    def refusal(self, who: str, A: Exact, scope: Scope) -> NotApplicable:
        needs = f"{who} needs {self.text}"
        seen = [f"{text} = {A.text(run(A, scope))}" for text, run in self._witnesses]
        return NotApplicable(f"{needs}, but {listed(seen)}." if seen else f"{needs}.", needs)
