"""What the brackets of a scheme in a claim set, as in ``mn(K=2*K).F``. The rules are `ratio`'s."""

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

from ...base.errors import InputError, listed
from ...base.notation import letter
from ...formulas.algebra.exact import Exact
from ...formulas.algebra.interface import Value
from ...formulas.frames import OWN_CACHES
from ...formulas.inputs.reading import Reading
from ...formulas.language.expressions import Computed, Expression, Scope
from ...formulas.parameters import MEMORY, in_order
from ...formulas.registry import Named


class Brackets(NamedTuple):
    rules: dict[str, Expression]
    """The side's own values, each as a function of the shared parameters."""
    notes: list[str]
    follows: bool
    """Whether a shared parameter is computed anew, so that the rules depend on how it was given."""


def _typed(reading: Reading, named: Named) -> tuple[dict[str, Expression], list[str]]:
    scheme, frame, notes = named.scheme, reading.frame, []
    known = ["L"] if scheme.frame.own else [*scheme.frame.names]
    rules = named.rules(known + [MEMORY] * (frame is scheme.frame is OWN_CACHES), reading.resolve)
    if {MEMORY, "t"} <= rules.keys():
        raise InputError(f"{named}: Give t or M/N, not both.")
    if frame is not scheme.frame and (rules.keys() & {"K", "t"} - {*scheme.own}):
        if not rules.keys() >= {"K", "t"}:
            raise InputError(f"{named.name} is in K and t, unlike the other parameters: set both.")
        if "t" in rules["t"].words:
            notes.append(
                f"For {named.name}, t counts users, unlike the shared t that it is taken from. "
                "For the users who can read a packet, write KM/N."
            )
    return rules, notes


def _value(
    name: str, first: Mapping[str, Expression], then: Mapping[str, Expression], A: Exact, at: Scope
) -> Value:
    own = at | {key: rule.run(A, at.copy()) for key, rule in first.items()}
    for key, rule in then.items():
        own[key] = rule.run(A, own.copy())
    return own[name]


def brackets(reading: Reading, named: Named) -> Brackets:
    """The values in brackets are computed from the shared parameters, like a call's arguments.

    A free choice and ``threshold`` come after them, and so does whatever is shared and depends on
    them. A shared M/N is kept by a side that has its own K.
    """
    scheme, (first, notes) = named.scheme, _typed(reading, named)
    choices = {*scheme.own} - {*scheme.frame.names, *scheme.frame.own}
    later = [k for k, x in first.items() if k in choices or "threshold" in x.words - {*reading.own}]
    then = {name: first.pop(name) for name in later}
    if MEMORY in reading.typed and not reading.beside and not first.keys() & {"t", MEMORY}:
        if reading.frame is OWN_CACHES and "K" in first and not scheme.frame.own:
            first[MEMORY] = Expression(MEMORY, reading.resolve)
            notes.append(f"For {named}, t is taken at its own K, so that it keeps the shared M/N.")
        elif first.keys() & {"Lambda", "r"} - {*scheme.own}:
            raise InputError(f"{named} has a size of its own, so give it its own t too.")
    if MEMORY in first:
        then["t"] = Computed("t", ["K"], lambda A, own: A.times(own[MEMORY], own["K"]))
    taken = {*reading.meant_for(scheme), "L"}
    if "K" in first and reading.frame is not scheme.frame:  # its t is not the shared one
        taken &= {*scheme.own, "L"}
    single = {k: x[0] for k, x in reading.items.items() if k != MEMORY and not reading.is_swept(k)}
    shared = {k: x for k, x in single.items() if isinstance(x, Expression)} | reading.derived
    set_here = {*first, *then}
    for name, rule in [*shared.items()] * len(shared):  # each pass reaches at least one more
        if name in taken - {*first, *then} and rule.names & taken & {*first, *then}:
            then[name] = rule
    for name, rule in then.items():
        used = sorted(rule.names & {*first, *then} - {name})
        if used and not isinstance(rule, Computed):
            whose = listed(map(letter, used))
            notes.append(
                f"For {named}, {letter(name)} = {rule.pretty()} is taken at its own {whose}."
            )
    order = in_order({name: rule.names & then.keys() - {name} for name, rule in then.items()}, [])
    every, then = [*first.values(), *then.values()], {name: then[name] for name in order}
    names = {x for rule in first.values() for x in rule.names}
    names |= {
        x for k, rule in then.items() for x in rule.names if x == k or x not in {*first, *then}
    }
    rules: dict[str, Expression] = {
        name: Computed(name, names, partial(_value, name, first, then))
        for name in (*first, *then)
        if name != MEMORY
    }
    follows = then.keys() > set_here - {*first} or (MEMORY in first and MEMORY in reading.typed)
    return Brackets(rules, [*(x for rule in every for x in rule.warnings), *notes], follows)
