"""A question at one value of its constants: everything is then a function of one integer x."""

from contextlib import suppress
from typing import NamedTuple

from ....base.deadlines import OutOfTime
from ....base.errors import InputError, NotApplicable, TooLarge, errors_at, listed
from ....base.notation import letter, short
from ....formulas.algebra.exact import Exact
from ....formulas.algebra.interface import Value, is_symbolic
from ....formulas.instances import parameters_on, plan
from ....formulas.language.expressions import Expression, Scope
from ....formulas.parameters import COMMON, MEMORY, in_order
from ..algebra.arithmetic import Arithmetic
from ..algebra.germs import Germs
from ..algebra.obstacles import NotWhole, Obstacle, Region
from ..algebra.paths import Path, path_where_rational
from .question import Question
from .sides import Side

_MAX_ROOTS = 3
_SIZES = {"K", "Lambda", "r"}
"""The parameters that fix how many users there are."""


class State(NamedTuple):
    """The values at one x."""

    scope: Scope
    """The parameters and the quantities."""
    ratio: Value
    sides: dict[Side, Scope]
    """The parameters that each scheme was given."""


class _OwnRule(NamedTuple):
    """A parameter of one side."""

    rule: Expression
    is_argument: bool
    """Whether its names mean the shared values, as in a call: ``mn(K=K/L, t=t/L, L=1)``."""


def _whole(A: Arithmetic, name: str, rule: Expression, scope: Scope) -> Value:
    try:
        value = rule.run(A, scope.copy())
        if A.is_whole(value):
            return value
        cause = ""
    except TooLarge:
        raise
    except InputError as error:
        cause = f" ({str(error).rstrip('.')})"
    needs = f"{letter(name)} = {rule.pretty()} must be a whole number{cause}"
    raise NotWhole(f"{needs}.", needs)


class Regime:
    """A question at one point of its sweep. ``more`` sets choices that the question leaves free."""

    def __init__(
        self, question: Question, point: Scope, more: dict[str, Expression] | None = None
    ) -> None:
        self.question, self.point = question, point
        self.constants = {name: value for name, value in point.items() if name != MEMORY}
        self.rules = question.points.rules(point) | (more or {})
        self.notes: list[str] = []
        self.path = Path()
        present = [*self.constants, question.variable, *self.rules]
        in_order({name: rule.names for name, rule in (more or {}).items()}, present)
        self.own_rules = {side: self._own_rules(side, present) for side in question.sides}
        self.takes = {side: self._takes(side, present) for side in question.sides}
        known = [*present, *question.quantities]
        for place, expression in (("A", question.A), ("B", question.B), ("the claim", question.f)):
            if expression:
                in_order({place: expression.names}, known)

    def _own_rules(self, side: Side, present: list[str]) -> dict[str, _OwnRule]:
        """What a side sets, and then the shared parameters that depend on that."""
        reading = self.question.reading
        sets_size = side.rules.keys() & _SIZES and "t" not in side.rules
        if sets_size and MEMORY in reading.typed and "t" in self.constants:
            raise InputError(f"{side.asked} has a size of its own, so give it its own t too.")
        shared = {
            name: items[0]
            for name, items in reading.items.items()
            if len(items) == 1 and isinstance(items[0], Expression) and name in self.constants
        }
        shared |= reading.derived | self.rules
        rules = {
            name: _OwnRule(rule, name not in side.following and rule.names <= set(present))
            for name, rule in side.rules.items()
        }
        for _ in shared:  # each pass reaches at least one more, until none is left
            for name, rule in shared.items():
                if name not in rules and rule.names & rules.keys():
                    rules[name] = _OwnRule(rule, False)
        for name, (rule, is_argument) in rules.items():
            differing = sorted(rule.names & rules.keys() - {name})
            if differing and name not in side.following:
                whose = "the shared" if is_argument else "its own"
                self.notes.append(
                    f"For {side.asked}, {letter(name)} = {rule.pretty()} is taken at "
                    f"{whose} {listed(map(letter, differing))}."
                )
        uses = {
            name: set() if is_argument else rule.names - ({name} & set(present))
            for name, (rule, is_argument) in rules.items()
        }
        order = in_order(uses, [name for name in present if name not in rules])
        return {name: rules[name] for name in order}

    def _is_on_its_own(self, side: Side) -> bool:
        """Whether a side takes its parameters as they are, and not from the shared system."""
        scheme = side.scheme
        is_described = side.rules.keys() >= {*scheme.describing} or "Lambda" in side.rules
        return self.question.reading.is_direct(scheme) or is_described

    def _takes(self, side: Side, present: list[str]) -> list[str]:
        """The parameters that a side's scheme is given."""
        reading, scheme = self.question.reading, side.scheme
        taken = [*reading.meant_for(scheme), *side.rules, "L"]
        if scheme.frame.own and not self._is_on_its_own(side):  # germs cannot be hunted for
            words = ", ".join(f"{name}=…" for name in scheme.describing)
            raise InputError(
                f"A ratio needs {side.asked} in its own parameters. "
                f"Let {listed(scheme.describing, 'or')} grow, or write {side.asked}({words})."
            )
        if side.rules.keys() & _SIZES and reading.is_direct(scheme):
            frame = scheme.frame.given_by(side.rules)
            taken = [*frame.names, *(name for name in taken if name not in COMMON)]
            if frame is not reading.frame:
                self._note_two_ts(side)
        names = [name for name in dict.fromkeys([*present, *self.own_rules[side]]) if name in taken]
        if self._is_on_its_own(side):
            plan(scheme, tuple(names))  # refuses what is missing
        self._check_antennas(side)
        return names

    def _note_two_ts(self, side: Side) -> None:
        """A side with a frame of its own may be handed a t that counts something else."""
        rule, r = side.rules.get("t"), side.rules.get("r")
        if (rule and "t" not in rule.words) or str(r or self.constants.get("r")) == "1":
            return
        kinds = ["users", "cache nodes"]
        own, shared = kinds if "K" in side.rules else reversed(kinds)
        advice = " For the users who can read a packet, write KM/N." if "K" in side.rules else ""
        self.notes.append(
            f"For {side.asked}, t counts {own}, but it is taken from the shared t, which counts "
            f"{shared}.{advice}"
        )

    def _check_antennas(self, side: Side) -> None:
        """Refuse a shared L that a scheme can never have, and say how to give it its own."""
        rules = (each.expression.solved_for("L") for each in side.scheme.rules.general)
        rule, L = next(filter(None, rules), None), self.constants.get("L")
        numbers = {name for name, value in self.constants.items() if not is_symbolic(value)}
        if rule and not side.rules and rule.names | {"L"} <= numbers and L:
            own = rule.run(Exact(), self.constants.copy())
            if own != L:
                words = f"{side.asked}(L={short(own)}).{next(iter(side.needed))}"
                raise NotApplicable(
                    f"{side.scheme.title} needs L = {rule.pretty()}, but L = {short(L)}. "
                    f"To give it an L of its own, write {words}."
                )

    def check_claim(self) -> None:
        """Refuse a constant f that is absurd, in place of calling the claim undecided."""
        f = self.question.f
        if f and f.names <= self.constants.keys():
            with suppress(OutOfTime), errors_at("The claim"):
                f.run(Arithmetic(), self.constants.copy())

    def free_choices(self) -> dict[str, list[str]]:
        """The two ends of the range of each choice that is left to be made."""
        return {
            name: [end.text for end in ends]
            for side, names in self.takes.items()
            for name, ends in side.scheme.rules.ranges.items()
            if name not in names
        }

    def find_path(self) -> None:
        """Restrict what grows so that the other parameters can be whole: to squares, if L = √K."""
        with suppress(InputError, OutOfTime):
            for _ in range(_MAX_ROOTS):
                paths = filter(None, self._paths(Germs(Region())))
                inner = next(paths, None)
                if inner is None:
                    return
                self.path = self.path.then(inner)

    def _paths(self, A: Germs) -> list[Path | None]:
        """The path that each parameter needs, if it has one expression on all residue classes."""
        paths, with_own = [], [side for side, rules in self.own_rules.items() if rules]
        for scope in (self.unchecked(A, side) for side in (None, *with_own)):
            for value in scope.values():
                with suppress(Obstacle):
                    paths.append(path_where_rational(A.expression(value)))
        return paths

    def unchecked(self, A: Germs, side: Side | None = None) -> Scope:
        """The shared parameters, or those of a side, whether or not they are integers."""
        scope = self.constants | {self.question.variable: A.evaluate(self.path.value, A.x)}
        for name, rule in self.rules.items():
            scope[name] = rule.run(A, scope.copy())
        own = scope.copy()
        for name, (rule, is_argument) in self.own_rules[side].items() if side else ():
            own[name] = rule.run(A, dict(scope if is_argument else own))
        return own

    def parameters(self, A: Arithmetic, x: Value) -> Scope:
        """The shared parameters. Raises `NotWhole` where one is no integer."""
        variable = self.question.variable
        scope = self.constants | {variable: A.evaluate(self.path.value, x)}
        if not A.is_whole(scope[variable]) or scope[variable] < 1:
            raise NotWhole(f"{letter(variable)} must be a positive whole number.")
        for name, rule in self.rules.items():
            is_share = name == MEMORY  # it stands beside a family's parameters
            scope[name] = rule.run(A, scope.copy()) if is_share else _whole(A, name, rule, scope)
        return scope

    def at(self, A: Arithmetic, x: Value) -> State:
        """Raises `NotApplicable` where a scheme does not apply."""
        question, shared = self.question, self.parameters(A, x)
        given, reading = {}, question.reading
        reading.require_agreement(A, self.point | shared)
        for side in question.sides:
            scope = shared.copy()
            for name, (rule, is_argument) in self.own_rules[side].items():
                scope[name] = _whole(A, name, rule, shared if is_argument else scope)
            given[side] = {name: scope[name] for name in self.takes[side]}
            if not self._is_on_its_own(side):
                system = reading.system(A, shared)
                [given[side]] = parameters_on(A, side.scheme, system, given[side]).members
        found = {side: side.quantities(A, values) for side, values in given.items()}
        for name in (question.variable, *self.rules):
            if not question.sides and shared[name] < 0:
                raise NotApplicable(f"{letter(name)} cannot be negative.")
        scope = shared | {
            key: found[side][x.name] for key, (side, x) in question.quantities.items()
        }
        top, bottom = question.A.run(A, scope.copy()), question.B.run(A, scope.copy())
        if type(bottom) is int and not bottom:
            raise InputError(f"{question.B} is 0, so nothing can be divided by it.")
        return State(scope, A.div(top, bottom), given)
