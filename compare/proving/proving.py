"""The search for a proof that some facts imply a goal, at all integer values of the variables.

Each move either settles a task or replaces it by tasks that together imply it.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, combinations, count, product
from typing import NamedTuple

import sympy

from ...formulas.algebra.functions import MAX_WRITTEN_OUT
from . import terms
from .cancelling import Unknowns, domain, linear
from .proofs import Phrase, Step, Stuck
from .simplifying import Known, plainly
from .solver import Oracle
from .terms import (
    FALSE,
    TRUE,
    Node,
    both,
    calls,
    negated,
    not_negative,
    positive,
    shown,
    variables,
    zero,
)

_MOST_INDUCTIONS = 3
_MOST_ATTEMPTS = 12
"""How many inductions one proof may try, besides the limit above on their nesting."""
_MOST_PASSES = 4
_LONGEST_SHOWN = 160
_MOST_CASES_SHOWN = 3
"""A goal with more cases than this is first put to the solver whole."""
_SAME, _PLAIN = "The two sides simplify to the same term.", "Simplified, it is plainly true."
_CASE = "Case "
_MOST_INDUCED = 5
"""The most variables among which the step of an induction is sought."""


class Task(NamedTuple):
    facts: tuple[Node, ...]
    goal: Node
    origin: dict[Node, Node]
    """Each parameter in the variables that are left. This only serves to guess counterexamples."""
    inductions: int = _MOST_INDUCTIONS
    """How many more may be nested."""

    def given(self, *facts: Node) -> "Task":
        return self._replace(facts=(*self.facts, *facts))

    def mapped(self, change: Callable[[Node], Node]) -> "Task":
        facts = terms.members(both(*map(change, self.facts)))
        return self._replace(facts=facts, goal=change(self.goal))

    def replaced(self, old: Node, new: Node) -> "Task":
        origin = {name: x.xreplace({old: new}) for name, x in self.origin.items()}
        return self.mapped(lambda x: x.xreplace({old: new}))._replace(origin=origin)


def stated(test: Node, otherwise: str = "the claim") -> Phrase:
    text = shown(test)
    return [text if len(text.text) <= _LONGEST_SHOWN else otherwise]


def _joined(phrases: Iterable[Phrase]) -> Phrase:
    return [piece for phrase in phrases for piece in (", ", *phrase)][1:]


def _all_of(tests: Iterable[Node]) -> Phrase:
    return _joined(stated(test, "a long condition") for test in tests)


def _slacks(facts: Iterable[Node]) -> list[Node]:
    """The whole terms that some facts state to be at least 0."""
    return [x.args[0] for x in facts if x.func == not_negative and terms.is_whole(x.args[0])]


def _narrow(facts: Sequence[Node]) -> Iterator[tuple[Node, int]]:
    """Each whole term that two facts confine to a few values from 0, with the largest."""
    for low, high in combinations(_slacks(facts), 2):
        if (width := low + high).is_Integer and 0 <= width <= MAX_WRITTEN_OUT:
            yield low, int(width)


def _without(facts: Sequence[Node], variable: Node) -> list[Node]:
    """Consequences of some facts that lack a variable, by adding its lower and upper bounds."""
    bounds = [(x.coeff(variable), x) for x in _slacks(facts) if x.coeff(variable).is_Integer]
    sums = [a * y - b * x for (a, x), (b, y) in product(bounds, bounds) if a > 0 > b]
    return [x for x in (*facts, *map(not_negative, sums)) if not x.has(variable)]


class Prover:
    """``guesses`` collects points at which the solver thought that a goal might fail."""

    def __init__(self, oracle: Oracle, parameters: Iterable[Node]) -> None:
        self.oracle, self.parameters = oracle, list(parameters)
        self.guesses: list[dict[str, int]] = []
        self._attempts = count()

    def task(self, facts: Iterable[Node], goal: Node) -> Task:
        return Task(tuple(facts), goal, {x: x for x in self.parameters})

    def tidied(self, task: Task) -> tuple[Task, list[Node]]:
        """The task simplified, and without the variables that equations give; and the equations."""
        solved: list[Node] = []
        task = task.mapped(plainly)
        for _ in range(_MOST_PASSES):
            while solution := self._solution(task.facts):
                solved = [*(x.xreplace(dict([solution])) for x in solved), sympy.Tuple(*solution)]
                task = task.replaced(*solution).mapped(plainly)
            before, task = task, task.mapped(Known(task.facts, self.oracle).simplified)
            if task == before:
                break
        return task, solved

    def _solution(self, facts: Sequence[Node]) -> tuple[Node, Node] | None:
        """A variable that an equation gives as a whole term in the others, with that term."""
        equations = [x.args[0] for x in facts if x.func == zero]
        for term in (*equations, *(x for x, width in _narrow(facts) if not width)):
            found = [
                (x, x - sign * term)
                for x, sign in product(variables(term), (1, -1))
                if not (x - sign * term).has(x) and terms.is_whole(x - sign * term)
            ]
            if found:  # a parameter goes before a name of ours, and a sum before a difference
                return min(found, key=lambda x: (x[0] not in self.parameters, str(x[1]).count("-")))
        return None

    def prove(self, task: Task) -> list[Step]:
        """Raises `Stuck` or `OutOfSteps` if no proof is found."""
        tidy, solved = self.tidied(task)
        if tidy.goal == FALSE and self.oracle.ask(task.facts).impossible:
            tidy = task  # facts that contradict one another may no longer do so once simplified
        steps = (
            self._steps(tidy)
            if tidy.goal != TRUE
            else [Step([_SAME if task.goal.func == zero else _PLAIN])]
        )
        put = _joined(
            [shown(k), " = ", shown(x)]
            for k, x in solved
            if plainly(task.goal).has(k) and not (x.is_number and task.facts[-1] == zero(k - x))
        )
        return [Step(["Put ", *put, "."]), *steps] if put else steps

    def _steps(self, task: Task) -> list[Step]:
        known, goal = Known(task.facts, self.oracle), task.goal
        if goal in task.facts:
            return [Step(["What is left, ", *stated(goal, "a long condition"), ", is known."])]
        if self.oracle.ask(task.facts).impossible:
            return [Step(["Z3 finds that this cannot arise."])]
        if goal.func == TRUE.func:
            return [_under([], self.prove(task._replace(goal=x))) for x in goal.args]
        first = [self._by_solver, self._by_cases, self._by_naming, self._by_cancelling]
        if goal.func == zero and calls(goal):  # an identity is better shown by what cancels
            first = [*first[1:], first[0]]
        elif sum(x.func == terms.cases for x in calls(goal)) <= _MOST_CASES_SHOWN:
            first[:2] = first[1::-1]
        for move in (*first, self._by_range, self._by_facts, self._by_sides, self._by_induction):
            if steps := move(task, known):
                return steps
        if goal == FALSE:
            raise Stuck("No step rules out the case ", *_all_of(task.facts), ".")
        raise Stuck("No step shows ", *stated(goal, "what is left of the claim"), ".")

    def _by_solver(self, task: Task, known: Known) -> list[Step]:
        tests = [*task.facts, *known.on_folds(task.goal), negated(task.goal)]
        answer = self.oracle.ask(tests, costly=True)
        self.keep(task, answer.guess)
        using = f" It uses these facts: {'; '.join(answer.lemmas)}." if answer.lemmas else ""
        return [Step(["Z3 shows ", *stated(task.goal), f".{using}"])] * answer.impossible

    def keep(self, task: Task, guess: dict[Node, Node] | None) -> None:
        if guess is not None:
            values = {x: guess.get(x, sympy.S.One) for x in variables(*task.origin.values())}
            point = {k.name: plainly(x.xreplace(values)) for k, x in task.origin.items()}
            self.guesses.append({name: int(x) for name, x in point.items() if x.is_Integer})

    def _split(self, task: Task, tests: Iterable[Node]) -> list[Step]:
        """Prove each case that can arise. One of the tests must hold wherever the facts do."""
        tests = [plainly(x) for x in tests]
        live = [x for x in tests if not self.oracle.ask([*task.facts, x]).impossible] or tests[:1]
        return [
            _under([_CASE, *stated(x, "of a long condition"), ":"], self.prove(task.given(x)))
            for x in live
        ]

    def _by_cases(self, task: Task, known: Known, within: Sequence[Node] = ()) -> list[Step]:
        for call in reversed(calls(TRUE.func(*within, task.goal))):
            if call.func == terms.cases:
                test, steps = call.args[0], []
                for holds, value in zip((test, negated(test)), call.args[1:]):
                    steps += self._split(task.replaced(call, value), [holds])
                return steps
        return []

    def _by_range(self, task: Task, known: Known) -> list[Step]:
        """Split on whether a binomial is 0."""
        for call in calls(task.goal):
            for test in domain(call) if call.func == terms.binomial else ():
                if not known.implies(test) and not known.implies(negated(test)):
                    return self._split(task, [test, negated(test)])
        return []

    def _by_facts(self, task: Task, known: Known) -> list[Step]:
        """Split on the cases in the facts, or on the values of a term that has few."""
        used = set(variables(task.goal))
        facts = [x for x in task.facts if not used or used & x.free_symbols]
        for term, width in _narrow(facts):
            if not calls(term) and self._solution([zero(term)]):
                return self._split(task, [zero(term - value) for value in range(width + 1)])
        for term in _slacks(facts):
            if not calls(term) and self._solution([zero(term)]) and known.implies(zero(term)):
                return self.prove(task.given(zero(term)))
        for fact in facts:
            if fact.func == FALSE.func:
                others = tuple(x for x in task.facts if x != fact)
                return self._split(task._replace(facts=others), fact.args)
        return self._by_cases(task, known, facts)

    def _by_sides(self, task: Task, known: Known) -> list[Step]:
        """Prove one alternative of a goal, where the others fail."""
        options = terms.alternatives(task.goal)
        if task.goal.func == terms.not_zero:
            options = (positive(task.goal.args[0]), positive(-task.goal.args[0]))
        for option in reversed(options) if options[1:] else ():
            others = [negated(x) for x in options if x != option and task.goal.func == FALSE.func]
            with suppress(Stuck):
                steps = self.prove(task.given(*others)._replace(goal=option))
                return [Step(["Suppose ", *_all_of(others), "."]), *steps] if others else steps
        return []

    def _by_naming(self, task: Task, known: Known) -> list[Step]:
        """Replace a gcd, a remainder or a floor by new variables, with facts that they meet."""
        taken = {x.name for x in variables(*task.facts, task.goal, *self.parameters)}
        names = (f"{letter}{n or ''}" for n in count() for letter in "uvwxy")
        fresh = (sympy.Symbol(name) for name in names if name not in taken)
        equations = [x for x in task.facts if x.func == zero]
        hidden = (x for x in calls(TRUE.func(*equations)) if x.func != terms.gcd)
        for call in chain(hidden, calls(task.goal)):
            if call.func == terms.mod and known.implies(positive(call.args[1])):
                (a, b), u = call.args, next(fresh)
                value = sympy.S.Zero if zero(call) in equations else next(fresh)
                facts = [zero(a - b * u - value), not_negative(value), positive(b - value)]
                factors = [(u, a - value)]
            elif call.func == terms.floor:
                value, factors = next(fresh), []
                facts = [not_negative(call.args[0] - value), positive(value + 1 - call.args[0])]
            elif call.func == terms.gcd and any(known.implies(positive(x)) for x in call.args):
                value = next(fresh)
                factors = list(zip(fresh, call.args))
                facts = [positive(value), *(zero(x - value * u) for u, x in factors)]
            else:
                continue
            for u, multiple in factors:  # the divisor is positive, so u has its multiple's sign
                facts += [
                    sign(u) for sign in (positive, not_negative) if known.implies(sign(multiple))
                ][:1]
            steps = self.prove(task.replaced(call, value).given(*facts))
            if value == 0:
                return [
                    Step(["As ", shown(zero(call)), ", the quotient ", shown(u), " is whole."]),
                    *steps,
                ]
            return [
                Step(["Write ", shown(value), " for ", *stated(call, f"a {call.name}"), "."]),
                *steps,
            ]
        return []

    def _by_cancelling(self, task: Task, known: Known) -> list[Step]:
        with suppress(Stuck):  # the factorials may be too many to multiply out
            return self._cancelled(task, known)
        return []

    def _cancelled(self, task: Task, known: Known) -> list[Step]:
        goal = task.goal
        if goal.func not in terms.SIGNS:
            return []
        related = [x for x in task.facts if x.func in terms.SIGNS and calls(x)]
        unknowns = Unknowns(known, calls(goal, False))
        left = known.simplified(goal.func(unknowns.written(goal.args[0])))
        lead: Phrase = ["In factorials and powers, ", *stated(goal)]
        if left == TRUE:
            return [Step([*lead, " cancels completely."])]
        if left == FALSE:
            return []
        plain = [x for x in task.facts if not calls(x)]
        for used in ([], related) if related else ([],):
            unknowns = Unknowns(known, calls(TRUE.func(goal, *used), False))
            tests = [x.func(unknowns.written(x.args[0])) for x in (negated(goal), *used)]
            if self.oracle.ask([*plain, *linear(tests)], costly=True, reals=True).impossible:
                if not calls(goal):
                    return [Step(["Z3 shows ", *stated(goal), "."])]
                if not left.has(sympy.Dummy):
                    return [
                        Step(
                            [
                                *lead,
                                " cancels to ",
                                *stated(left, "a polynomial"),
                                ", which Z3 shows.",
                            ]
                        )
                    ]
                return [Step([*lead, " is a polynomial in positive unknowns, and Z3 shows it."])]
        return []

    def _region(self, task: Task, known: Known) -> list[Node]:
        """Consequences of the facts that have no call, and only the variables of the goal."""
        ranges = [x for call in calls(task.goal) for x in domain(call) if known.implies(x)]
        facts = [x for x in map(plainly, (*task.facts, *ranges)) if not calls(x)]
        for variable in variables(*facts):
            if not task.goal.has(variable):
                facts = list(terms.members(both(*map(plainly, _without(facts, variable)))))
        for fact in list(facts):
            others = [x for x in facts if x is not fact]
            facts = others if Known(others, self.oracle).implies(fact) else facts
        return list(dict.fromkeys(facts))

    def _by_induction(self, task: Task, known: Known) -> list[Step]:
        """Take a counterexample at which a whole term that is at least 0 is least, and step back.

        The step either leaves the region through a wall, or reaches a point where the goal holds.
        """
        inner = calls(task.goal)
        if not task.inductions or not inner or not all(map(domain, inner)):
            return []
        facts = self._region(task, known)
        task = task._replace(facts=tuple(facts), inductions=task.inductions - 1)
        for back in _steps_back(variables(*inner)[:_MOST_INDUCED]):

            def fall(term: Node, back: dict[Node, Node] = back) -> Node:
                return terms.expanded(term - term.xreplace(back))

            measure = next((x for x in _slacks(facts) if fall(x).is_Integer and fall(x) > 0), None)
            is_regular = all(fall(x).is_Integer for call in inner for x in call.args)
            if measure is None or not is_regular:
                continue
            if any(fall(call.args[0]) for call in inner if call.func == terms.power):
                continue
            if next(self._attempts) >= _MOST_ATTEMPTS:
                break
            earlier = [plainly(x.xreplace(back)) for x in facts]
            with suppress(Stuck):
                inside = task.given(*earlier, task.goal.xreplace(back))._replace(inductions=0)
                if self.oracle.ask([*facts, *earlier]).impossible:
                    continue
                steps = [_under(["Inside, assume it one step back."], self.prove(inside))]
                for place, test in enumerate(earlier):
                    if not Known([*facts, *earlier[:place]], self.oracle).implies(test):
                        wall = negated(test)
                        proof = self.prove(task.given(*earlier[:place], wall))
                        steps.append(_under(["At the wall ", *stated(plainly(wall)), ":"], proof))
                move = _joined([shown(x), " to ", shown(k)] for k, x in back.items())
                on = shown(measure.as_coeff_Add()[1])
                lead: Phrase = ["Show ", *stated(task.goal), " for ", *_all_of(facts)]
                return [Step([*lead, " by induction on ", on, ", from ", *move, "."], steps)]
        return []


def _steps_back(names: Sequence[Node]) -> Iterator[dict[Node, Node]]:
    """A step of 1 in one variable, in two, or in three at once."""
    for size in (1, 2, 3):
        for signs in product((1, -1), repeat=size) if size < 3 else [(1, 1, 1)]:
            for moved in combinations(names, size):
                yield {x: x - sign for x, sign in zip(moved, signs)}


def _under(heading: Phrase, steps: Sequence[Step]) -> Step:
    """Steps under a heading. Without cases or steps of their own, they make one paragraph."""
    if any(step.steps or step.text[0] == _CASE for step in steps):
        return Step(heading or ["The next part of the claim:"], steps)
    pieces = [*heading, *(piece for step in steps for piece in (" ", *step.text))]
    return Step(pieces if heading else pieces[1:])
