"""Trying a claim on schemes' quantities at each point of a sweep."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Literal

from ...base import display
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
from ...formulas.language.tokens import tokens_of
from ...formulas.language.values import as_text, names_in
from ...formulas.lookup import evaluate_at
from ...formulas.parameters import in_order, meaning
from ...formulas.result import Result
from .auditing import NODES, USERS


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

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def __repr__(self) -> str:
        where = (
            f"{self.points} point(s)"
            if self.counterexample is None
            else assignments(self.counterexample)
        )
        return f"<ClaimCheck: {self.claim!r} {self.verdict} at {where}>"

    def _repr_markdown_(self) -> str:
        return display.markdown("claims.claim", self)


class Trial:
    """A claim as it was read, with the points to try it at."""

    def __init__(self, text: str, given: Mapping[str, object]) -> None:
        with errors_at("The claim"):
            self.quantities = {key: (named, x) for key, named, x in mentions_in(text)}
        self.sides = {str(named): named for named, _ in self.quantities.values()}
        self.reading = reading = self._reading(text, given)
        self.notes: list[str] = []
        self.found_by: dict[str, tuple[str, str]] = {}
        """The side and the name of each parameter that a scheme finds, under its key in a scope."""
        with errors_at("The claim"):
            self.claim = Expression(text, self._resolve, truth=True, long_name=mention_end)
        self.settings = {key: self._settings(named) for key, named in self.sides.items()}
        self.points = Points(reading)
        first = reading.completed(next(iter(self.points)))
        rules = [rule for each in self.settings.values() for rule in each.values()]
        warnings = (warning for each in (self.claim, *rules) for warning in each.warnings)
        self.notes = list(dict.fromkeys([*self.points.notes, *warnings, *self.notes]))
        in_order({"the claim": names_in(rules)}, first)
        in_order({"the claim": self.claim.names}, [*first, *self.quantities, *self.found_by])

    def _reading(self, text: str, given: Mapping[str, object]) -> Reading:
        """The claim is on a network if it speaks of one, and the parameters say nothing else."""
        reading = read(given, self.sides.values(), Purpose(small=(NODES, USERS)))
        words = {spelled(token.text) for token in tokens_of(text, mention_end)} - {*reading.own}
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
        if keys[1:]:
            raise InputError(f"It needs a value for {name}, which {listed(keys)} have.")
        key = f"{name} of {keys[0]}"
        self.found_by[key] = keys[0], name
        return Computed(name, [key], lambda A, scope: scope[key])

    def _settings(self, named: registry.Named) -> dict[str, Expression]:
        """A side may set any of its scheme's parameters, as in ``mn(K=K/L, t=KM/N/L, L=1)``."""
        scheme, frame = named.scheme, self.reading.frame
        shared = ["L"] if scheme.frame.own else scheme.frame.names
        rules = named.rules(shared, self.reading.resolve)
        if frame is not scheme.frame and (rules.keys() & {"K", "t"} - {*scheme.own}):
            if not rules.keys() >= {"K", "t"}:
                raise InputError(
                    f"{named.name} is in K and t, unlike the other parameters: set both."
                )
            if "t" in rules["t"].words:
                self.notes.append(
                    f"For {named.name}, t counts users, unlike the shared t that it is taken from. "
                    "For the users who can read a packet, write KM/N."
                )
        return rules

    def results(self, point: Scope) -> dict[str, Result]:
        """Raises `NotApplicable` where a scheme does not apply, or a setting is no whole number.

        Otherwise it raises `CutShort` where a family's best member is not known.
        """
        results, doubt = {}, None
        for key, (_, scheme, _) in self.sides.items():
            for name, rule in self.settings[key].items():
                value = rule.run(Exact(), point.copy())
                if type(value) is not int or (value < 0 and name not in scheme.choices):
                    raise NotApplicable(
                        f"In {key}, {letter(name)} = {short(value)} is no whole number."
                    )
            try:
                found = evaluate_at(
                    self.reading, scheme, point, self.settings[key], self.points.gap
                )
                if not found.complete:
                    raise CutShort(" ".join(found.notes))
                results[key] = found
            except CutShort as error:  # a later scheme may still rule the point out
                doubt = error
        if doubt:
            raise doubt
        return results

    def scope(self, point: Scope, results: Mapping[str, Result]) -> Scope:
        scope = point | {k: results[side].parameters[x] for k, (side, x) in self.found_by.items()}
        for key, (named, quantity) in self.quantities.items():
            value = quantity.value(Exact(), results[str(named)])
            if value is None or isinstance(value, str):
                raise NotApplicable(f"{named} has no {quantity.name}.")
            scope[key] = value
        return scope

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


def claim(text: str, /, **parameters: object) -> ClaimCheck:
    """Try a claim at each point of a sweep, exactly, up to its first counterexample.

    Args:
        text: A condition on parameters and schemes' quantities, such as ``"cor2.F < ywcc.F"``.
        **parameters: Values, ranges or lists, as for `compare`. Whatever is left out runs over the
            small instances, as in `audit`. A free choice that is left out is the best.

    Returns:
        The `ClaimCheck`.

    Raises:
        NotApplicable: If there is no point at which all the schemes apply.
        InputError: For other bad input.

    >>> claim("npr.F <= multiserver.F", K="4..8").counterexample
    {'K': 4, 't': 1, 'L': 1}
    """
    trial = Trial(as_text(text, "The claim"), parameters)
    found = ClaimCheck(trial.claim.text, typed=trial.reading.texts, notes=trial.notes)
    remarks: dict[str, str] = {}  # the first of each kind
    estimated = 0
    for point in map(trial.reading.completed, trial.points):
        A, at = _Watchful(), f"At {assignments(point)}"
        try:
            results = trial.results(point)
            scope = trial.scope(point, results)
            try:
                with without_ties():
                    holds = trial.claim.run(A, scope.copy())
            except InputError as error:  # also a division by zero, where the claim has no value
                raise TooLarge(str(error)) from None
        except (TooLarge, CutShort) as error:
            found.undecided += 1
            remarks.setdefault("undecided", f"{at}: {error}")
            continue
        except NotApplicable as error:
            found.left_out += 1
            remarks.setdefault("left out", f"{at}: {error}".partition(SPARE_ANTENNAS)[0].strip())
            continue
        found.points += 1
        is_vast = any(isinstance(scope[key], Magnitude) for key in trial.quantities)
        estimated += bool(A.has_estimated or trial.claim.constants or is_vast)
        for key, result in results.items():
            if result.notes and not result.consistent:
                remarks.setdefault(f"note on {key}", f"{at}, in {key}: {' '.join(result.notes)}")
        if not holds:
            found.verdict, found.counterexample, found.values = "fails", point, trial.values(scope)
            break
    return _concluded(found, trial, remarks, estimated)


def _concluded(
    found: ClaimCheck, trial: Trial, remarks: dict[str, str], estimated: int
) -> ClaimCheck:
    if not found.points and not found.undecided:
        raise NotApplicable(f"No point is left to try. {remarks['left out']}")
    if found.left_out:
        found.notes.append(
            f"Points at which the claim does not apply: {found.left_out}. {remarks.pop('left out')}"
        )
    if found.undecided:
        found.notes.append(
            f"Points that could not be decided: {found.undecided}. {remarks.pop('undecided')}"
        )
    if estimated:
        found.notes.append(f"Points decided by estimates, and not exactly: {estimated}.")
    found.notes += remarks.values()
    if found.verdict == "holds" and found.points and trial.claim.equated():
        from .identities import identical_under

        fixed = identical_under(trial.claim, trial.quantities, trial.settings, trial.reading)
        found.identical, found.fixed = fixed is not None, fixed or {}
    if found.verdict == "holds" and (found.undecided or trial.points.gap) and not found.identical:
        found.verdict = "undecided"
    return found
