"""Testing a scheme's formulas against what holds for every array."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from ...base import deadlines, display
from ...base.errors import InputError, NotApplicable, TooLarge
from ...formulas import registry, scheme_file
from ...formulas.algebra.exact import Exact
from ...formulas.algebra.interface import Number
from ...formulas.algebra.magnitude import Magnitude
from ...formulas.evaluation import (
    RESTATED,
    all_faults,
    check_limits,
    not_counts,
    solve,
    with_reported_values,
)
from ...formulas.frames import ON_A_NETWORK
from ...formulas.inputs.points import Points
from ...formulas.inputs.reading import Purpose, Reading, read
from ...formulas.instances import every_choice, set_up
from ...formulas.language.expressions import Expression, Scope
from ...formulas.parameters import MEMORY
from ...formulas.scheme import MEAN_GAIN, S_FROM_GAIN, Scheme
from ..proving.proofs import PROOF_SECONDS, Proof

NODES, USERS = 8, 24
TIME_LIMIT = 60
CHECKS = {
    "range": "F, Z and S are integers, with g, F, S > 0 and 0 ≤ Z ≤ F",
    "count": "K(F − Z) = gS",
    "memory": "Z/F is the stated memory ratio",
    "bound": "g ≤ min(KM/N + L, K)",
    "time": "S/F is the stated delivery time",
}
_OF_EVERY_SCHEME = ("range", "count", "memory", "bound")
_AS_TESTS = {
    "count": "K*(F - Z) = g*S",
    "memory": "K*Z = t*F",
    "bound": "g <= t + L and g <= K",
    "time": "F != 0",
}
"""The checks that the prover takes. Here t is KM/N. Whatever is stated twice is added to them."""
_NODE_TEST = " and 0 <= share*F <= Z"
_ONLY_TRIED = "The prover does not try to show that values are whole."


class Counterexample(NamedTuple):
    parameters: Scope
    detail: str


class _Audit(NamedTuple):
    scheme: str
    points: int
    failures: dict[str, Counterexample]


class Audit(_Audit):
    """What an audit found. It unpacks as ``scheme, points, failures``.

    Attributes:
        scheme: the scheme's name.
        points: how many points met its conditions and were tested.
        failures: for each check that fails, the smallest counterexample, with its ``parameters``
            and a ``detail``. The checks are range, count, memory and bound.
        checks: those that apply. A file with both S and ``delivery_time`` has a fifth, time.
        estimated: how many of the points had values past a million digits. There the checks
            compare estimates, and cannot tell whether a value is whole.
        unchecked: the checks that could be made at no point.
        notes: how the input was interpreted, and what could not be checked in full.
        proofs: with ``prove``, for each check that does not fail, its `Proof` for all parameters,
            or what stopped that.
    """

    estimated = 0
    checks: Sequence[str] = _OF_EVERY_SCHEME
    unchecked: Sequence[str] = ()
    notes: Sequence[str] = ()
    typed: Mapping[str, str] = {}
    proofs: Mapping[str, Proof] = {}

    @property
    def passed(self) -> bool:
        """Whether something was tested, and nothing failed."""
        return self.points > 0 and not self.failures

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        outcome = f"fails {', '.join(self.failures)}" if self.failures else "passes"
        estimated = f", {self.estimated} by estimates" if self.estimated else ""
        return f"<Audit: {self.scheme} {outcome}, at {self.points} point(s){estimated}>"

    def _repr_markdown_(self) -> str:
        return display.markdown("audits.audit", self)


class _Outcome(NamedTuple):
    parameters: Scope
    faults: dict[str, str]
    compared: bool = False
    """Whether there were values to put into the identities."""
    estimated: bool = False


def _outcome(scheme: Scheme, values: Scope) -> _Outcome:
    x = with_reported_values(solve(Exact(), scheme, values))
    quantities = x.g, x.F, x.Z, x.S
    comparable = all(isinstance(value, Number) for value in quantities) and x.F > 0
    found = all_faults(scheme, x) if comparable else {}
    problem = not_counts(x)
    if problem:
        found["range"] = problem
    estimated = not problem and any(isinstance(value, Magnitude) for value in quantities)
    return _Outcome(x.parameters, found, comparable, estimated)


def _outcomes(scheme: Scheme, point: Scope) -> Iterator[_Outcome]:
    """An outcome for each choice that is allowed. If a formula has no value, ``range`` fails."""
    try:
        check_limits(scheme, point)
        options = list(every_choice(scheme, point))
    except NotApplicable:
        return
    except TooLarge:
        raise
    except InputError as error:
        yield _Outcome(point, {"range": str(error).rstrip(".")})
        return
    for values, option in options:
        deadlines.check()
        try:
            if scheme.meets(Exact(), scheme.rules.chosen, option):
                yield _outcome(scheme, values)
        except NotApplicable:
            continue
        except TooLarge:
            raise
        except InputError as error:
            yield _Outcome(values, {"range": str(error).rstrip(".")})


def _assumptions(scheme: Scheme) -> Iterator[str]:
    """What the audit of a user's scheme takes for granted, or cannot fail."""
    if scheme.frame is ON_A_NETWORK and not scheme.trusted:
        yield (
            "The audit assumed K = C(Λ, r) and the paper's M/N. For another topology, give K and "
            "node_memory_ratio in the scheme."
        )
    if scheme.frame.own and not scheme.trusted and "memory_ratio" not in dict(scheme.restated):
        yield "A family's M/N is Z/F by definition, so that check cannot fail."
    if scheme.parts.get("g") == MEAN_GAIN:
        yield "g is K(F − Z)/S by definition, so that check cannot fail. Give g to have it checked."
    if scheme.parts.get("S") == S_FROM_GAIN:
        yield "S is K(F − Z)/g by definition, so that check cannot fail. Give S to have it checked."


def _is_file(word: str) -> bool:
    """A word that names no scheme is taken for a file, if there is one or it looks like a path."""
    try:
        registry.named(word)
    except InputError:
        return os.path.exists(word) or (("." in word or os.sep in word) and not word.endswith(")"))
    return False


def point_names(reading: Reading) -> list[str]:
    """The parameters that each point of a check has, once it is completed."""
    names = dict.fromkeys([*reading.frame.names, *reading.texts, *reading.derived])
    return [name for name in names if name != MEMORY and name not in reading.unshared]


def _proofs(
    scheme: Scheme, reading: Reading, checks: Sequence[str], failures: dict[str, Counterexample]
) -> dict[str, Proof]:
    """Try to prove each check that has not failed. A counterexample joins the failures."""
    from ..proving import attempts, setting

    names = list(dict.fromkeys([*point_names(reading), *scheme.free]))

    def posed(check: str) -> Any:
        at = setting.Setting(reading, names, reading.typed)
        *values, system, parameters = at.result(scheme, {})[:6]
        scope = dict(zip([*"gFZSKtL", "share"], [*values, *system[:3], system.node_share]))
        text = _AS_TESTS[check] + _NODE_TEST * (check == "memory" and system.node_share is not None)

        def holds(A: Exact, scope: Scope) -> Any:
            twice = scheme.stated_twice(A, arguments)
            agreements = [A.eq(a, b) for name, a, b in twice if RESTATED[name] == check]
            return A.all([Expression(text, str, truth=True).run(A, scope), *agreements])

        arguments = set_up(at.A, scheme, parameters).arguments if scheme.restated else {}
        return at, at.value(holds, scope)

    proofs = {"range": Proof(False, obstacle=[_ONLY_TRIED])}
    for check in (x for x in _AS_TESTS if x in checks and x not in failures):
        proofs[check] = Proof(False, obstacle=[f"The time limit of {PROOF_SECONDS} s was reached."])
        with suppress(deadlines.OutOfTime):
            proofs[check], guesses = attempts.attempt(partial(posed, check))
            for point in setting.allowed(reading, names, () if proofs[check].proved else guesses):
                with suppress(TooLarge):
                    for outcome in _outcomes(scheme, point):
                        for fault, detail in outcome.faults.items():
                            failures.setdefault(fault, Counterexample(outcome.parameters, detail))
    return {check: proof for check, proof in proofs.items() if check not in failures}


def audit(scheme: str | os.PathLike[str] | Scheme, /, **parameters: object) -> Audit:
    """Test a scheme's formulas against what holds for every array. A pass proves no array.

    Args:
        scheme: A name, a `Scheme`, or the path of a scheme file.
        **parameters: Values, ranges or lists, as for `compare`. Whatever is left out, and does
            not follow from the rest, runs over K ≤ 24 or Λ ≤ 8, or a grid that a note gives.
            With ``prove=True``, each check is also proved for all parameters, where that is
            possible. If the scheme has a parameter named ``prove``, the keyword is that parameter.

    Returns:
        The `Audit`.

    Raises:
        InputError: If no point meets the scheme's conditions, or the audit takes over a minute.

    >>> audit("npr", K="2..8").passed
    True
    """
    return audited(scheme, parameters, None)


def audited(
    scheme: str | os.PathLike[str] | Scheme, given: Mapping[str, object], prove: bool | None
) -> Audit:
    """`audit`. If ``prove`` is None, it is sought among the parameters."""
    notes: list[str] = []
    if isinstance(scheme, os.PathLike) or (isinstance(scheme, str) and _is_file(scheme)):
        scheme, notes = scheme_file.read(scheme)
    target, parameters = registry.one(scheme, dict(given))
    if prove is None and "prove" not in target.own:
        prove = bool(parameters.pop("prove", False))
    reading = read(parameters, [target], Purpose(small=(NODES, USERS), in_own_terms=True)).require()
    grid = Points(reading)
    failures: dict[str, Counterexample] = {}
    points = compared = estimated = 0
    try:
        with deadlines.until(deadlines.after(TIME_LIMIT)):
            for outcome in (each for point in grid for each in _outcomes(target, point)):
                points += 1
                compared += outcome.compared
                estimated += outcome.estimated
                for check, detail in outcome.faults.items():
                    failures.setdefault(check, Counterexample(outcome.parameters, detail))
    except deadlines.OutOfTime:
        raise TooLarge(
            f"The audit passes its limit of {TIME_LIMIT} s. Narrow it, as by K=2..10."
        ) from None
    ranges = " ".join(f"{name}={text}" for name, text in reading.texts.items())
    if not points:
        raise InputError(
            f"No point of the grid meets the conditions of {target.title}, so nothing was tested. "
            f"It was {ranges}; give other ranges, as in {reading.frame.names[0]}=30..40."
        )
    found = Audit(target.name, points, failures)
    restated = (RESTATED[name] for name, _ in target.restated)
    found.checks = tuple(dict.fromkeys([*_OF_EVERY_SCHEME, *restated]))
    if prove:
        with deadlines.until(deadlines.after(PROOF_SECONDS)):
            found.proofs = _proofs(target, reading, found.checks, failures)
    unchecked = [] if compared else list(found.checks[1:])
    if estimated == points and "range" not in failures:
        unchecked.append("range")
    found.estimated, found.unchecked, found.typed = estimated, unchecked, grid.typed
    found.notes = [*notes, *grid.notes, *_assumptions(target)]
    if target.frame.own:
        found.notes.append(f"The grid was {ranges}.")
    if estimated:
        found.notes.append(
            f"At {estimated} of {points} points, values pass a million digits. They were compared "
            "as estimates, to about 150 digits, and whether they are whole was not checked."
        )
    return found
