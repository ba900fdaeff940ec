"""A proof as it is shown. This loads neither sympy nor the solver."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from ...base.notation import Math

Phrase: TypeAlias = list[str | Math]
PROOF_SECONDS = 60
"""The time limit of a command that proves, unless it is given another."""


class Step(NamedTuple):
    """A sentence of a proof, with the steps that bear it out."""

    text: Phrase
    steps: Sequence["Step"] = ()


class Proof(NamedTuple):
    """A proof for all parameters, or what stopped the search for one.

    Attributes:
        proved: whether there is a proof.
        hypotheses: what the integer parameters are taken to meet.
        steps: the proof. Each step has a ``text``, in pieces, and ``steps`` of its own.
        obstacle: in pieces, the step that could not be made.
        solver: the name and version of the solver that the proof rests on, if it used one.
    """

    proved: bool
    hypotheses: Sequence[str | Math] = ()
    steps: Sequence[Step] = ()
    obstacle: Sequence[str | Math] = ()
    solver: str = ""


class Stuck(Exception):
    """This way to a proof fails. The arguments are the pieces of a sentence that says why."""


class OutOfSteps(Exception):
    """The limit on the work for one proof is reached, so no other way is tried."""


def numbered(steps: Sequence[Step], above: str = "") -> Iterator[tuple[str, Phrase]]:
    """Every step in reading order, under a number such as 2.1."""
    for place, step in enumerate(steps, 1):
        yield f"{above}{place}", step.text
        yield from numbered(step.steps, f"{above}{place}.")
