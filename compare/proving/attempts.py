"""One attempt at a proof, from a claim on a command's parameters to the proof or its obstacle."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...base.errors import InputError, NotApplicable
from . import solver, terms
from .cancelling import Unknowns
from .proofs import OutOfSteps, Proof, Step, Stuck
from .proving import Prover, stated
from .setting import Setting
from .simplifying import Known, plainly
from .terms import TRUE, Node, both, not_negative
from .translating import NOT_ALGEBRA, Open

Posed = Callable[[], tuple[Setting, Open]]
"""Builds a claim as a test, in a setting that has its hypotheses."""
_SIZES = (3, 12, 40, 150)
"""Points are sought at which the parameters are at least this large."""
_LONG = "a condition that is too long to show"
_IDENTITY_SHARE = 0.2
"""The share of a proof's work that may go into whether two closed forms are identical."""


class Attempt(NamedTuple):
    proof: Proof
    guesses: Iterator[dict[str, int]]
    """Points that may meet the hypotheses. Without a proof, some may be counterexamples."""


def _with_a_value(prover: Prover, facts: Sequence[Node], claim: Open) -> list[Node]:
    """Prove what the claim needs in order to have a value, and return what was not evident."""
    needs = terms.members(both(*map(plainly, claim.needs)))
    known = Known(facts, prover.oracle)
    for need in (x for x in needs if not known.implies(x)):
        try:
            prover.prove(prover.task(facts, need))
        except Stuck:
            raise Stuck(
                "The formulas in the claim may have no value at some point, where a divisor is 0 "
                "or a count is not whole. No step shows ",
                *stated(need, "that this cannot happen"),
                ".",
            ) from None
    return list(needs)


def _guesses(prover: Prover, facts: Sequence[Node]) -> Iterator[dict[str, int]]:
    """The points that the search met, and then some at which the parameters are large."""
    prover.oracle = oracle = solver.Oracle()

    def guess() -> None:
        for size in _SIZES:
            large = [not_negative(x - size) for x in prover.parameters]
            for bounds in ([], *([x] for x in large), large):
                task = prover.task([*facts, *bounds], TRUE)
                prover.keep(task, oracle.ask(task.facts, costly=True).guess)

    with suppress(Stuck, OutOfSteps):
        oracle.run(guess)
    yield from prover.guesses


def _hypotheses(facts: Sequence[Node], oracle: solver.Oracle) -> list[Node]:
    """The facts as they are shown. Each is simplified or dropped only as the others allow."""
    kept = dict(enumerate(facts))
    for place in sorted(kept, key=lambda x: -len(str(facts[x]))):
        others = Known((x for k, x in kept.items() if k != place), oracle)
        is_implied = kept[place].func != terms.zero and others.implies(kept[place])
        kept[place] = TRUE if is_implied else others.simplified(kept[place])
    return list(terms.members(both(*kept.values())))


def _posed(pose: Posed) -> tuple[Setting, list[Node], Open]:
    try:
        setting, claim = pose()
    except (TypeError, AttributeError):
        raise Stuck(NOT_ALGEBRA) from None
    except NotApplicable:
        raise
    except InputError as error:
        raise Stuck(str(error)) from None
    facts = both(*map(plainly, setting.A.conditions))
    return setting, list(terms.members(facts)), claim


def attempt(pose: Posed) -> Attempt:
    """Raises `NotApplicable` if the hypotheses contradict one another, or `OutOfTime`."""
    oracle = solver.Oracle()
    prover = Prover(oracle, [])
    facts: list[Node] = []

    def proof() -> Proof:
        try:
            setting, facts[:], claim = _posed(pose)
            prover.parameters = setting.variables
            tidy, _ = prover.tidied(prover.task(facts, TRUE))
            if any(oracle.ask(x, costly=True).impossible for x in (facts, tidy.facts)):
                raise NotApplicable(
                    "No parameters meet the hypotheses and the schemes' conditions together."
                )
            needs = _with_a_value(prover, facts, claim)
            whole = [x for x in needs if x.func == terms.zero and terms.BOUND not in str(x)]
            steps = prover.prove(prover.task([*facts, *whole], claim.node))
            if needs:
                text = "It has a value: no divisor is 0, and what must be whole is."
                steps.append(Step([text]))
            hypotheses = [stated(x, _LONG)[0] for x in _hypotheses(facts, oracle)]
            return Proof(True, hypotheses, steps, solver=solver.NAME)
        except Stuck as stuck:
            return Proof(False, obstacle=stuck.args)
        except (OutOfSteps, RecursionError):
            return Proof(False, obstacle=["The search for a proof reached its limit of steps."])

    return Attempt(oracle.run(proof), _guesses(prover, facts))


def is_identity(pose: Posed) -> bool:
    """Whether an equation has a value everywhere, and its sides cancel with no binomial opened."""
    oracle = solver.Oracle(_IDENTITY_SHARE)

    def cancels() -> bool:
        setting, facts, claim = _posed(pose)
        prover = Prover(oracle, setting.variables)
        task, _ = prover.tidied(prover.task(facts, claim.node))
        if task.goal.func == terms.zero:
            powers = [x for x in terms.calls(task.goal, False) if x.func == terms.power]
            if Unknowns(Known(task.facts, oracle), powers).written(task.goal.args[0]) != 0:
                return False
        elif task.goal != TRUE:
            return False
        _with_a_value(prover, facts, claim)
        return True

    try:
        return oracle.run(cancels)
    except (Stuck, OutOfSteps, RecursionError, NotApplicable):
        return False
