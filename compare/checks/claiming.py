"""Trying a claim on schemes' quantities at each point of a sweep, or proving it for all points."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice, product
from typing import TYPE_CHECKING, Any, Literal

from ...base import deadlines, display
from ...base.errors import CutShort, InputError, NotApplicable, TooLarge, errors_at, listed, quote
from ...base.notation import assignments, letter, short, spelled
from ...formulas import registry
from ...formulas.algebra.exact import Exact
from ...formulas.algebra.interface import Number, Operator, Value, as_number
from ...formulas.algebra.magnitude import Magnitude, without_ties
from ...formulas.frames import OWN_CACHES
from ...formulas.inputs.mentions import mention_end, mentions_in
from ...formulas.inputs.points import Points
from ...formulas.inputs.reading import Purpose, Reading, read
from ...formulas.instances import SPARE_ANTENNAS
from ...formulas.language.expressions import Computed, Expression, Scope
from ...formulas.language.ranges import Range
from ...formulas.language.tokens import tokens_of
from ...formulas.language.values import as_text, names_in
from ...formulas.lookup import evaluate_at
from ...formulas.parameters import MEMORY, in_order, meaning
from ...formulas.quantities import Kind, Quantity
from ...formulas.result import Result
from ..proving.proofs import PROOF_SECONDS, Proof, Step
from .auditing import NODES, USERS, point_names
from .brackets import brackets

if TYPE_CHECKING:
    from ..proving.setting import Setting
    from ..proving.translating import Open

_TRIED_FIRST, _TRIED_LATER = 1000, 20_000
"""How many points of the sweep are tried before a proof is sought, and after none is found."""
_SMALL_CHOICES = range(NODES + 1)
_NO_WITNESS = (
    "The claim follows from the hypotheses, but no point was found that meets them and can be "
    "evaluated. Give one among the parameters to see why."
)


@dataclass(repr=False)
class ClaimCheck:
    """What trying a claim found. It is true if the claim holds at every point that was tried.

    Attributes:
        verdict: "holds" or "fails"; or "undecided", if it fails nowhere but some point could
            not be decided.
        points: at how many points the claim was decided, up to the counterexample if there is one.
        counterexample: the parameters of the first point at which it fails, or None.
        values: there, the value of each side of the claim, and of each quantity in it.
        left_out: how many points were passed over, since a scheme does not apply there.
        undecided: how many points were too large, too close to tell by estimates, gave the
            claim no value, as by a division by zero, or had a hunt that was cut short.
        identical: whether the claim is an equation whose two closed forms are identical. Only
            then is it known to hold beyond the points tried.
        notes: how the input was interpreted, and why points were left out.
        assume: the hypotheses. Points that they exclude are not counted.
        proof: with ``prove``, the `Proof` or what stopped it, unless the claim fails. The verdict
            is then "holds" only if there is a proof for all parameters.
    """

    claim: str
    verdict: Literal["holds", "fails", "undecided"] = "holds"
    points: int = 0
    counterexample: Scope | None = None
    values: dict[str, Number] = field(default_factory=dict)
    left_out: int = 0
    undecided: int = 0
    identical: bool = False
    notes: list[str] = field(default_factory=list)
    typed: Mapping[str, str] = field(default_factory=dict)
    """The values and ranges of the parameters, with those that were filled in."""
    fixed: Mapping[str, str] = field(default_factory=dict)
    """The parameters under which the closed forms are identical."""
    assume: Sequence[str] = ()
    proof: Proof | None = None

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def __repr__(self) -> str:
        if self.proof:
            return f"<ClaimCheck: {self.claim!r} {'is proved' if self else 'is undecided'}>"
        where = (
            f"{self.points} point(s)"
            if self.counterexample is None
            else assignments(self.counterexample)
        )
        return f"<ClaimCheck: {self.claim!r} {self.verdict} at {where}>"

    def _repr_markdown_(self) -> str:
        return display.markdown("claims.claim", self)


def _mentions(texts: Iterable[str]) -> dict[str, tuple[registry.Named, Quantity]]:
    with errors_at("The claim"):
        return {key: (named, x) for text in texts for key, named, x in mentions_in(text)}


def _is_listed(reading: Reading) -> bool:
    """Whether every parameter was given, and each range has an end."""
    items = chain(*(x for name, x in reading.items.items() if name != MEMORY))
    is_endless = any(isinstance(item, Range) and item.last is None for item in items)
    return reading.texts.keys() <= reading.typed.keys() and not is_endless


class Trial:
    """A claim and its hypotheses as they were read, with the points to try them at."""

    def __init__(
        self, text: str, given: Mapping[str, object], assume: Sequence[str], prove: bool
    ) -> None:
        self.quantities, self.prove = _mentions([text, *assume]), prove
        self.sides = {str(named): named for named, _ in self.quantities.values()}
        self.reading = reading = self._reading([text, *assume], given)
        self.notes: list[str] = []
        self.found_by: dict[str, tuple[str, str]] = {}
        """The side and the name of each parameter that a scheme finds, under its key in a scope."""
        self.open_choices: dict[str, None] = {}
        """The free choices that are named but not given, and in a proof have all their values."""
        condition = partial(Expression, resolve=self._resolve, truth=True, long_name=mention_end)
        with errors_at("The claim"):
            self.claim = condition(text)
        with errors_at("The hypothesis"):
            self.hypotheses = list(map(condition, assume))
        own = {key: brackets(reading, named) for key, named in self.sides.items()}
        self.settings = {key: each.rules for key, each in own.items()}
        self.follows = any(each.follows for each in own.values())
        self.notes += [note for each in own.values() for note in each.notes]
        self.names = [*point_names(reading), *self.open_choices]
        self.points: Points | None = None
        try:
            self.points = Points(reading)
        except InputError as error:  # a proof needs no small instance, and no sweep
            if not prove or (_is_listed(reading) and not isinstance(error, TooLarge)):
                raise
        self.is_finite = bool(self.points and _is_listed(reading) and not self.open_choices)
        """Whether the sweep has all the points that a proof would cover."""
        self.gap = self.points.gap if self.points else ""
        first = self.names if prove else reading.completed(next(iter(self.points or ())))
        rules = [rule for each in self.settings.values() for rule in each.values()]
        texts = (self.claim, *self.hypotheses)
        warnings = (warning for each in texts for warning in each.warnings)
        notes = self.points.notes if self.points and not prove else reading.notes
        self.notes = list(dict.fromkeys([*notes, *warnings, *self.notes]))
        for name, items in () if self.points else reading.items.items():
            in_order({name: names_in(items) - {name}}, first)
        in_order({"the claim": names_in(rules)}, first)
        in_order({"the claim": names_in(texts)}, [*first, *self.quantities, *self.found_by])

    def _reading(self, texts: Sequence[str], given: Mapping[str, object]) -> Reading:
        """The claim is on a network if it speaks of one, and the parameters say nothing else."""
        reading = read(given, self.sides.values(), Purpose(small=(NODES, USERS)))
        tokens = (token for text in texts for token in tokens_of(text, mention_end))
        words = {spelled(token.text) for token in tokens} - {*reading.own}
        speaks = {word.lower() for word in words} & {"lambda", "r", "threshold"}
        if speaks and "K" not in reading.typed and reading.frame is OWN_CACHES:
            reading = read(given, reading.asked, reading.purpose._replace(on_network=True))
        return reading.require()

    def _resolve(self, name: str) -> str | Expression:
        if name in self.quantities:
            return name
        if name.lower() in registry.by_name() and not meaning(name, self.reading.own):
            raise InputError(f"Write a scheme and a quantity, as in ywcc.F, not {quote(name)}.")
        return self._found(name) or self.reading.resolve(name)

    def _found(self, name: str) -> Expression | None:
        """A parameter that is not given, since one scheme chooses it or is hunted for it."""
        reading = self.reading
        keys = [key for key, side in self.sides.items() if name in side.scheme.own]
        is_shared = any(name in x.frame.names for x in reading.schemes if reading.is_direct(x))
        is_given = name in (*reading.typed, *reading.texts.keys() & reading.frame.own)
        if not keys or is_shared or is_given or name in reading.tuples:
            return None
        sides = [self.sides[key] for key in keys if name not in self.sides[key].settings]
        if self.prove and any(name in x.scheme.free and reading.is_direct(x.scheme) for x in sides):
            self.open_choices[name] = None
            return Computed(name, [name], lambda A, scope: scope[name])
        if keys[1:]:
            raise InputError(f"It needs a value for {name}, which {listed(keys)} have.")
        key = f"{name} of {keys[0]}"
        self.found_by[key] = keys[0], name
        return Computed(name, [key], lambda A, scope: scope[key])

    def results(self, point: Scope) -> dict[str, Result]:
        """Raises `NotApplicable` where a scheme does not apply, or a setting is not a whole number.

        Otherwise it raises `CutShort` where a family's best member is not known.
        """
        results, doubt = {}, None
        for key, (_, scheme, _) in self.sides.items():
            for name, rule in self.settings[key].items():
                value = rule.run(Exact(), point.copy())
                if type(value) is not int or (value < 0 and name not in scheme.choices):
                    raise NotApplicable(
                        f"In {key}, {letter(name)} = {short(value)} is not a whole number."
                    )
            try:
                found = evaluate_at(self.reading, scheme, point, self.settings[key], self.gap)
                if not found.complete:
                    raise CutShort(" ".join(found.notes))
                results[key] = found
            except CutShort as error:  # a later scheme may still rule the point out
                doubt = error
        if doubt:
            raise doubt
        return results

    def scope(self, A: Exact, point: Scope, results: Mapping[str, Any]) -> Scope:
        scope = point | {k: results[side].parameters[x] for k, (side, x) in self.found_by.items()}
        for key, (named, quantity) in self.quantities.items():
            value = quantity.value(A, results[str(named)])
            if value is None or isinstance(value, str):
                raise NotApplicable(f"{named} has no {quantity.name}.")
            scope[key] = value
        return scope

    def sweep(self) -> Iterator[Scope]:
        for point in map(self.reading.completed, self.points or ()):
            for values in product(_SMALL_CHOICES, repeat=len(self.open_choices)):
                yield point | dict(zip(self.open_choices, values))

    def admits(self, A: Exact, scope: Scope) -> bool:
        """Whether those hypotheses hold whose names the scope has. One with no value does not."""
        try:
            with without_ties():
                return all(x.run(A, scope.copy()) for x in self.hypotheses if x.names <= {*scope})
        except TooLarge:
            raise
        except InputError:
            return False

    def posed(
        self, kept: Collection[str], hypotheses: Iterable[Expression] = ()
    ) -> tuple["Setting", "Open"]:
        """The claim at every point at once. Only the ``kept`` parameters have the given values."""
        from ..proving.setting import Setting

        setting = Setting(self.reading, self.names, kept)
        results = {k: setting.result(x.scheme, self.settings[k]) for k, x in self.sides.items()}
        if any(x.kind is Kind.LOGARITHM for _, x in self.quantities.values()):
            setting.A.log()  # this stops the proof, with advice
        scope = self.scope(setting.A, setting.point, results)
        for hypothesis in hypotheses:
            setting.assume(hypothesis.run, scope)
        return setting, setting.value(self.claim.run, scope)

    def values(self, scope: Scope) -> dict[str, Number]:
        """Each side of the claim, and each quantity in it."""
        values: dict[str, Value] = {}
        for text, run in self.claim.witnesses():
            with suppress(InputError):  # a side that the claim did not reach may have no value
                values[text] = run(Exact(), scope.copy())
        values |= {key: scope[key] for key in self.quantities}
        return {text: as_number(value) for text, value in values.items()}


class _Watchful(Exact):
    """Remembers whether it gave an estimate."""

    has_estimated = False

    def log(self, a: Value, base: int | None = None) -> Value:
        return self._seen(super().log(a, base))

    def power(self, a: Value, b: Value) -> Value:
        return self._seen(super().power(a, b))

    def binomial(self, n: Value, k: Value) -> Value:
        return self._seen(super().binomial(n, k))

    def factorial(self, n: Value) -> Value:
        return self._seen(super().factorial(n))

    def arithmetic(self, op: Operator, a: Value, b: Value) -> Value:
        return self._seen(super().arithmetic(op, a, b))

    def _seen(self, value: Value) -> Value:
        self.has_estimated |= isinstance(value, Magnitude)
        return value


class _Sweep:
    """Tries a claim at points, and keeps what it finds in ``found``."""

    def __init__(self, trial: Trial) -> None:
        self.trial, self.estimated = trial, 0
        typed = trial.reading.typed if trial.prove else trial.reading.texts
        assume = [each.text for each in trial.hypotheses]
        self.found = ClaimCheck(trial.claim.text, typed=typed, notes=trial.notes, assume=assume)
        self.remarks: dict[str, str] = {}
        """The first of each kind."""

    def fails_among(self, points: Iterable[Scope]) -> bool:
        found = self.found
        for point in points:
            deadlines.check()
            try:
                if self._fails_at(point):
                    return True
            except (TooLarge, CutShort) as error:
                found.undecided += 1
                self.remarks.setdefault("undecided", f"At {assignments(point)}: {error}")
            except NotApplicable as error:
                found.left_out += 1
                why = str(error).partition(SPARE_ANTENNAS)[0].strip()
                self.remarks.setdefault("left out", f"At {assignments(point)}: {why}")
        return False

    def _fails_at(self, point: Scope) -> bool:
        A, trial, found = _Watchful(), self.trial, self.found
        if trial.hypotheses and not trial.admits(A, point):
            return False
        results = trial.results(point)
        scope = trial.scope(Exact(), point, results)
        if trial.hypotheses and not trial.admits(A, scope):
            return False
        try:
            with without_ties():
                holds = trial.claim.run(A, scope.copy())
        except InputError as error:  # also a division by zero, where the claim has no value
            raise TooLarge(str(error)) from None
        found.points += 1
        is_vast = any(isinstance(scope[key], Magnitude) for key in trial.quantities)
        self.estimated += bool(A.has_estimated or trial.claim.constants or is_vast)
        for key, result in results.items():
            if result.notes and not result.consistent:
                remark = f"At {assignments(point)}, in {key}: {' '.join(result.notes)}"
                self.remarks.setdefault(f"note on {key}", remark)
        if not holds:
            found.verdict, found.counterexample, found.values = "fails", point, trial.values(scope)
        return not holds

    def _require_a_point(self) -> None:
        if not self.found.points and not self.found.undecided:
            why = self.remarks.get("left out", "None of them meets the hypotheses.")
            raise NotApplicable(f"No point is left to try. {why}")

    def try_all(self) -> None:
        found, trial = self.found, self.trial
        if not self.fails_among(trial.sweep()):
            self._require_a_point()
            if found.points and trial.claim.equated() and not trial.follows:
                self._find_identity()
            if (found.undecided or trial.gap) and not found.identical:
                found.verdict = "undecided"

    def _find_identity(self) -> None:
        """Whether the sides are identical for all parameters, or else for all the swept ones."""
        from ..proving.attempts import is_identity

        reading = self.trial.reading
        derived = {name: rule.text for name, rule in reading.derived.items()}
        single = [x for x in reading.typed if not reading.is_swept(x) and x not in reading.beside]
        for kept in ([], single) if single else ([],):
            fixed = derived | {name: reading.typed[name] for name in kept}
            is_open = not {*self.trial.names} <= {*fixed, "L"}
            if is_open and is_identity(partial(self.trial.posed, kept)):
                self.found.identical, self.found.fixed = True, fixed
                return

    def prove(self) -> None:
        """Seek a counterexample among the first points, then a proof, and then one elsewhere."""
        from ..proving import attempts, setting

        found, trial, points = self.found, self.trial, self.trial.sweep()
        if self.fails_among(islice(points, _TRIED_FIRST)):
            return
        proof, guesses = attempts.attempt(
            partial(trial.posed, trial.reading.typed, trial.hypotheses)
        )
        found.proof = proof
        if not proof.proved:
            if self.fails_among(islice(points, None if trial.is_finite else _TRIED_LATER)):
                return
            if trial.is_finite and not (found.undecided or self.estimated or trial.gap):
                self._require_a_point()
                text = f"It was evaluated exactly at each point. There are {found.points} of them."
                found.proof = Proof(True, steps=[Step([text])])
                return
        if not proof.proved or not found.points:
            guessed = setting.allowed(trial.reading, trial.names, guesses)
            if self.fails_among(chain(guessed, islice(points, _TRIED_LATER * proof.proved))):
                return
        if proof.proved and not found.points:
            found.proof = Proof(False, obstacle=[_NO_WITNESS])
        found.verdict = "holds" if proof.proved and found.points else "undecided"

    def concluded(self) -> ClaimCheck:
        found, remarks = self.found, self.remarks
        left_out, undecided = remarks.pop("left out", ""), remarks.pop("undecided", "")
        if found.verdict == "fails":
            found.proof = None
        if left_out and not self.trial.prove:
            count = found.left_out
            found.notes.append(f"Points at which the claim does not apply: {count}. {left_out}")
        if undecided and not (found.proof and found):
            found.notes.append(f"Points that could not be decided: {found.undecided}. {undecided}")
        if self.estimated and not (found.proof and found):
            found.notes.append(f"Points decided by estimates, and not exactly: {self.estimated}.")
        found.notes += remarks.values()
        return found


def checked_claim(
    text: str,
    given: Mapping[str, object],
    assume: Sequence[str] = (),
    prove: bool = False,
    time_limit: float | None = None,
) -> ClaimCheck:
    """`claim`, with its options apart from the parameters."""
    seconds = time_limit if time_limit is not None else PROOF_SECONDS if prove else math.inf
    sweep = None
    try:
        with deadlines.until(deadlines.after(seconds)):
            sweep = _Sweep(Trial(text, given, assume, prove))
            sweep.prove() if prove else sweep.try_all()
    except deadlines.OutOfTime:
        late = f"The time limit of {float(seconds):g} s was reached."
        if sweep is None:
            raise TooLarge(f"{late} The points were still being counted.") from None
        sweep.found.verdict = "undecided"
        if prove:
            sweep.found.proof = Proof(False, obstacle=[late])
        else:
            sweep.found.notes.append(f"{late} The later points were not tried.")
    return sweep.concluded()


def claim(text: str, /, **parameters: object) -> ClaimCheck:
    """Try a claim at each point of a sweep, exactly, or prove it for all parameters.

    Args:
        text: A condition on parameters and schemes' quantities, such as ``"cor2.F < ywcc.F"``.
        **parameters: Values, ranges or lists, as for `compare`. Whatever is left out runs over the
            small instances, as in `audit`. A free choice that is left out is the best.
            ``assume`` is a hypothesis such as ``"r >= t"``, or a list of them. With
            ``prove=True``, what is left out stands for all its values. ``time_limit`` is in
            seconds: by default 60 for a proof, and otherwise none. If one of the schemes has a
            parameter with one of these three names, the keyword is that parameter.

    Returns:
        The `ClaimCheck`.

    Raises:
        NotApplicable: If there is no point at which the hypotheses hold and all the schemes apply.
        InputError: For other bad input.

    >>> claim("npr.F <= multiserver.F", K="4..8").counterexample
    {'K': 4, 't': 1, 'L': 1}
    >>> claim("mn.S >= mn.F", assume="2t < K", prove=True).verdict
    'holds'
    """
    text = as_text(text, "The claim")

    def option(name: str, texts: Sequence[str]) -> Any:
        is_own = any(name in named.scheme.own for named, _ in _mentions(texts).values())
        return None if is_own else parameters.pop(name, None)

    stated = option("assume", [text])
    many = [] if stated is None else stated if isinstance(stated, list | tuple) else [stated]
    assume = [as_text(each, "assume") for each in many]
    prove, time_limit = (option(name, [text, *assume]) for name in ("prove", "time_limit"))
    return checked_claim(text, parameters, assume, bool(prove), time_limit)
