"""The view of a proof for all parameters, which claims and audits share."""

from collections.abc import Iterator

from ...compare.proving.proofs import Proof, numbered
from ..content import Block, Text, joined
from ..formats.style import plain


def blocks(proof: Proof) -> Iterator[Block]:
    if not proof.proved:
        yield Text(list(proof.obstacle))
        return
    if proof.hypotheses:
        yield Text(["Proof. The parameters are integers with ", *joined(proof.hypotheses), "."])
    for number, text in numbered(proof.steps):
        yield Text([f"({number}) ", *text])


def reliance(solver: str) -> Text:
    return Text(
        f"The solver {solver} made the steps that name it. It also checked each sign and range "
        "that a simplification needs, and which cases can arise."
    )


def record(proof: Proof) -> dict[str, object]:
    steps = numbered(proof.steps)
    return {
        "proved": proof.proved,
        "hypotheses": list(map(plain, proof.hypotheses)),
        "steps": [{"number": number, "text": plain(text)} for number, text in steps],
        "obstacle": plain(list(proof.obstacle)) or None,
        "solver": proof.solver or None,
    }


def in_one_line(proof: Proof) -> str:
    """For a cell of CSV: the steps, or else the obstacle."""
    steps = (f"({number}) {plain(text)}" for number, text in numbered(proof.steps))
    return " ".join(steps) or plain(list(proof.obstacle))
