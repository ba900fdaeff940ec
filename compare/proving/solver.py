"""Asking Z3 whether some tests can all hold. Only the answer "they cannot" is ever relied on.

To Z3, each call is an unknown, of which it knows only the lemmas. It is given text in which we
chose every name, so nothing that a user typed reaches it.
"""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, wait
from contextvars import copy_context
from functools import cache, lru_cache
from typing import NamedTuple, TypeVar

import z3

from ...base import deadlines
from ...base.notation import full
from . import lemmas, terms
from .lemmas import LEMMAS
from .proofs import OutOfSteps, Stuck
from .terms import Node

NAME = f"Z3 {z3.get_version_string()}"
_QUICK_STEPS, _FULL_STEPS = 30_000, 150_000
"""Z3's own count of its work on one question, which is the same on a slow machine."""
_MOST_QUESTIONS = 1500
_MOST_STEPS = 8_000_000
_MOST_INSTANCES = 300
_LONGEST_GUESS = 250
_GLANCE, _GRACE = 0.05, 1
"""In seconds: how often the clock is read, and how long Z3 is given to stop."""
_Done = TypeVar("_Done")
_SIGNS = dict(zip(terms.SIGNS, (">=", ">", "=")))


class Answer(NamedTuple):
    impossible: bool
    lemmas: Sequence[str] = ()
    """The names of those that were used to show it."""
    guess: dict[Node, int] | None = None
    """Values of the variables at which the tests may hold, for exact evaluation to try."""


def _written(node: Node, name: Callable[[Node], str]) -> str:
    """A term or a test in SMT-LIB, given the name of each variable and call."""
    if node.is_Rational:
        size = (
            full(abs(node.p)) if node.is_Integer else f"(/ {full(abs(node.p))}.0 {full(node.q)}.0)"
        )
        return f"(- {size})" if node < 0 else size
    if node.is_Symbol or terms.is_call(node):
        return name(node)
    if node.is_Pow:
        if not 0 < node.exp <= terms.MAX_DEGREE:
            raise Stuck(terms.TOO_LARGE)
        return f"(* {' '.join([_written(node.base, name)] * int(node.exp))})"
    inner = " ".join(_written(each, name) for each in node.args)
    if node.func == terms.not_zero:
        return f"(not (= {inner} 0))"
    if node.func in _SIGNS:
        return f"({_SIGNS[node.func]} {inner} 0)"
    if node.func in terms.JOINTS:
        return f"(and true {inner})" if node.func == terms.TRUE.func else f"(or false {inner})"
    assert node.is_Add or node.is_Mul
    return f"({'+' if node.is_Add else '*'} {inner})"


@cache
def _lemma_text(number: int) -> str:
    return _written(lemmas.as_node(LEMMAS[number].text), str)


@lru_cache(maxsize=256)
def _instances(calls: tuple[Node, ...], costly: bool) -> list[tuple[int, dict[str, Node]]]:
    return [
        (number, match)
        for number, lemma in enumerate(LEMMAS)
        if costly or not lemma.is_costly
        for _, match in zip(range(_MOST_INSTANCES), lemmas.instances(lemma, calls))
    ]


class _Question:
    """Some tests as SMT-LIB. Over the ``reals``, nothing is known of the calls."""

    def __init__(self, tests: Sequence[Node], costly: bool, reals: bool) -> None:
        self.names: dict[Node, str] = {}
        self.text = cache(lambda node: _written(node, self._name))
        self.switches: dict[str, str] = {}
        """For each lemma's name, the truth value under which its instances are asserted."""
        asserted = list(map(self.text, tests))
        if not reals:
            asserted += self._known(terms.calls(terms.TRUE.func(*tests)), costly)
        sorts = {
            x: "Int" if terms.is_whole(k) and not reals else "Real" for k, x in self.names.items()
        }
        sorts |= dict.fromkeys(self.switches.values(), "Bool")
        self.script = "".join(f"(declare-const {x} {sort})" for x, sort in sorts.items())
        self.script += "".join(f"(assert {each})" for each in asserted)

    def _name(self, node: Node) -> str:
        return self.names.setdefault(node, f"v{len(self.names)}")

    def _known(self, calls: tuple[Node, ...], costly: bool) -> Iterator[str]:
        for call in calls:
            if call.func == terms.cases:
                yield f"(= {self.text(call)} (ite {' '.join(map(self.text, call.args))}))"
            if call.func == terms.mod and call.args[1].is_Integer and call.args[1] > 0:
                yield f"(= {self.text(call)} (mod {' '.join(map(self.text, call.args))}))"
        for number, match in _instances(calls, costly):
            values = "".join(f"({name} {self.text(x)})" for name, x in match.items())
            name = LEMMAS[number].name
            switch = name and self.switches.setdefault(name, f"s{len(self.switches)}")
            yield f"(=> {switch or 'true'} (let ({values}) {_lemma_text(number)}))"


class Oracle:
    """Z3 for one proof, with a limit on the work of all its questions together."""

    def __init__(self, share: float = 1) -> None:
        self._questions, self._steps = share * _MOST_QUESTIONS, share * _MOST_STEPS
        self._context = z3.Context()
        self._answers: dict[object, Answer] = {}

    def ask(self, tests: Sequence[Node], *, costly: bool = False, reals: bool = False) -> Answer:
        key = (*tests, costly, reals)
        if key not in self._answers:
            deadlines.check()
            self._questions -= 1
            if self._questions < 0:
                raise OutOfSteps
            self._answers[key] = self._answer(_Question(tests, costly, reals), costly, reals)
        return self._answers[key]

    def _answer(self, question: _Question, costly: bool, reals: bool) -> Answer:
        context = self._context
        solver = z3.Tactic("qfnra-nlsat", context).solver() if reals else z3.SimpleSolver(context)
        solver.set(rlimit=_FULL_STEPS if costly else _QUICK_STEPS, ctrl_c=False)
        solver.from_string(question.script)
        outcome = solver.check(*(z3.Bool(x, context) for x in question.switches.values()))
        counts = dict(iter(solver.statistics()[i] for i in range(len(solver.statistics()))))
        if counts.get("rlimit count", 0) > self._steps:  # the count runs on within a context
            self._questions = 0
        if outcome == z3.unsat:
            core = {x.decl().name() for x in solver.unsat_core()} if question.switches else set()
            return Answer(True, [name for name, x in question.switches.items() if x in core])
        if outcome != z3.sat or reals or not costly:
            return Answer(False)
        model, names = solver.model(), question.names.items()
        values = {k: model.eval(z3.Int(x, context), True) for k, x in names if k.is_Symbol}
        texts = {k: x.as_string() for k, x in values.items()}
        return Answer(False, guess={k: int(x) for k, x in texts.items() if len(x) < _LONGEST_GUESS})

    def run(self, job: Callable[[], _Done]) -> _Done:
        """Do a job in a thread, and abandon it at the deadline or at Ctrl-C, stop it or not."""
        done: Future[_Done] = Future()

        def work() -> None:
            try:
                done.set_result(job())
            except BaseException as error:
                done.set_exception(error)

        threading.Thread(target=copy_context().run, args=[work], daemon=True).start()
        try:
            while not wait([done], _GLANCE).done:
                deadlines.check()
            return done.result()
        finally:
            if not done.done():
                self._questions = 0
                self._context.interrupt()
                wait([done], _GRACE)
