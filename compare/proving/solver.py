"""Asking Z3 whether some tests can all hold. Only the answer "they cannot" is ever relied on.

To Z3, each call is an unknown, of which it knows only the lemmas. It is given text in which we
chose every name, so nothing that a user typed reaches it.
"""

import re
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, wait
from contextvars import copy_context
from functools import cache
from itertools import chain, islice
from typing import Any, NamedTuple, TypeVar

import sympy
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
_SWITCHES = {x.name: f"s{number}" for number, x in enumerate(LEMMAS) if x.name}
"""A truth value for each name of a lemma, by which Z3 tells which ones it used."""
_Done = TypeVar("_Done")
_SIGNS = dict(zip(terms.SIGNS, (">=", ">", "=")))


class Answer(NamedTuple):
    impossible: bool
    lemmas: Sequence[str] = ()
    """The names of those that were used to show it."""
    guess: dict[Node, Node] | None = None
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


class _Writer:
    """Writes tests as SMT-LIB. The questions of one proof share much, so each piece is kept."""

    def __init__(self) -> None:
        self.named: dict[str, Node] = {}
        self.name = cache(self._new_name)
        self.text = cache(lambda node: _written(node, self.name))
        self.known = cache(lambda *asked: "".join(self._known(*asked)))

    def _new_name(self, node: Node) -> str:
        name = f"v{len(self.named)}"
        self.named[name] = node
        return name

    def _known(self, calls: tuple[Node, ...], costly: bool, reals: bool) -> Iterator[str]:
        for call in () if reals else calls:
            is_periodic = call.func == terms.mod and call.args[1].is_Integer and call.args[1] > 0
            if is_periodic or call.func == terms.cases:
                value = f"({'mod' if is_periodic else 'ite'} {' '.join(map(self.text, call.args))})"
                yield f"(assert (= {self.text(call)} {value}))"
        for number, lemma in enumerate(LEMMAS):
            switch = "true" if reals else _SWITCHES.get(lemma.name, "true")
            offered = lemmas.instances(lemma, calls) if costly or not lemma.is_costly else ()
            for match in islice(offered, _MOST_INSTANCES):
                values = "".join(f"({name} {self.text(x)})" for name, x in match.items())
                yield f"(assert (=> {switch} (let ({values}) {_lemma_text(number)})))"

    def script(self, tests: Sequence[Node], costly: bool, reals: bool) -> str:
        body = "".join(f"(assert {self.text(test)})" for test in tests)
        body += self.known(tuple(dict.fromkeys(chain(*map(terms.calls, tests)))), costly, reals)
        sorts = dict.fromkeys(_SWITCHES.values(), "Bool")
        for name in dict.fromkeys(re.findall(r"v\d+", body)):
            sorts[name] = "Int" if not reals and terms.is_whole(self.named[name]) else "Real"
        return "".join(f"(declare-const {name} {sort})" for name, sort in sorts.items()) + body


class Oracle:
    """Z3 for one proof, with a limit on the work of all its questions together."""

    def __init__(self, share: float = 1) -> None:
        self._questions, self._steps = share * _MOST_QUESTIONS, share * _MOST_STEPS
        self._writer = _Writer()
        self._context: Any = None
        """It is made and freed in the job's thread, since Z3's destructor would swallow Ctrl-C."""
        self._answers: dict[object, Answer] = {}

    def ask(self, tests: Sequence[Node], *, costly: bool = False, reals: bool = False) -> Answer:
        key = (*tests, costly, reals)
        if key not in self._answers:
            deadlines.check()
            self._questions -= 1
            if self._questions < 0:
                raise OutOfSteps
            self._answers[key] = self._answer(tests, costly, reals)
        return self._answers[key]

    def _answer(self, tests: Sequence[Node], costly: bool, reals: bool) -> Answer:
        context = self._context = self._context or z3.Context()
        solver = z3.Tactic("qfnra-nlsat", context).solver() if reals else z3.SimpleSolver(context)
        solver.set(rlimit=_FULL_STEPS if costly else _QUICK_STEPS, ctrl_c=False)
        solver.from_string(self._writer.script(tests, costly, reals))
        outcome = solver.check(*(z3.Bool(x, context) for x in _SWITCHES.values() if not reals))
        if costly and dict(iter(solver.statistics())).get("rlimit count", 0) > self._steps:
            self._questions = 0  # that count runs on from one question to the next
        if not costly or outcome == z3.unknown:
            return Answer(outcome == z3.unsat)
        if outcome == z3.unsat:
            core = {x.decl().name() for x in solver.unsat_core()}
            return Answer(True, [name for name, x in _SWITCHES.items() if x in core])
        model, guess = solver.model(), {}
        for x in terms.variables(*tests):
            sort = z3.Int if terms.is_whole(x) and not reals else z3.Real
            value = model.eval(sort(self._writer.name(x), context), True)
            text = "" if z3.is_algebraic_value(value) else value.as_string()
            if 0 < len(text) < _LONGEST_GUESS and not ("/" in text and terms.is_whole(x)):
                guess[x] = sympy.Rational(text)
        return Answer(False, guess=guess)

    def run(self, job: Callable[[], _Done]) -> _Done:
        """Do a job in a thread, and abandon it at the deadline or at Ctrl-C, stop it or not."""
        done: Future[_Done] = Future()

        def work() -> None:
            try:
                try:
                    result = job()
                finally:
                    self._context = None
                done.set_result(result)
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
                if context := self._context:
                    context.interrupt()
                wait([done], _GRACE)
