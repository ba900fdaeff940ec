"""The view of an asymptotic ratio."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ...base.notation import Math, full, letter
from ...formulas.algebra import printing
from ...formulas.algebra.magnitude import Magnitude, real
from .. import jsonout
from ..styles import Style, Terminal
from .results import settings

if TYPE_CHECKING:
    from ...compare.asymptotics.samples import Sample
    from ...compare.asymptotics.verdict import Ratio, ResidueClass

_MAX_CLASSES, _MAX_SAMPLES = 12, 40


def _float(value: Any) -> float | None:
    number = None if value is None else float(real(value))
    return (
        number if number is not None and math.isfinite(number) and (number or not value) else None
    )


def _sample_record(found: Ratio, sample: Sample) -> dict[str, Any]:
    ratio = sample.ratio if isinstance(sample.ratio, Magnitude) else full(sample.ratio)
    approximate = {"log2_ratio": _float(sample.log2), "quotient": _float(sample.quotient)}
    return {found.grow: sample.x, "ratio": ratio, **approximate}


def _class_record(each: ResidueClass) -> dict[str, Any]:
    data: dict[str, Any] = {"modulus": each.modulus, "residues": each.residues}
    for name in ("ratio", "leading", "limit"):
        value = getattr(each, name)
        data[name] = None if value is None else printing.plain(value)
        data[f"{name}_latex"] = None if value is None else printing.latex(value)
    return data


def _brief(value: Any, most: int) -> Any:
    """Exact while it is short."""
    if isinstance(value, int | Fraction) and len(full(value)) > most:
        value = Magnitude(real(value))
    return Math(value.text(6), value.latex(6)) if isinstance(value, Magnitude) else value


def _size(x: int) -> Any:
    power = len(str(x)) - 1
    more = f" + {x - 10**power}" * (x > 10**power)
    return Math(f"10^{power}{more}", f"10^{{{power}}}{more}") if power > 5 and len(more) < 12 else x


def _limit(value: Any) -> list[Any]:
    if value.is_infinite:
        return [Math("∞", r"\infty") if value > 0 else Math("−∞", r"-\infty")]
    return [printing.math(value), *([] if value.is_Rational else [f" ≈ {float(value):.6g}"])]


def _verdict(found: Ratio, measured: str) -> str:
    if found.verdict == "undecided":
        return "undecided (numeric). The samples are evidence, not proof."
    limits = [each.limit for each in found.classes if each.limit is not None]
    if found.verdict == "holds":
        periodic = " The quotient has no limit: it differs by class." * (found.limit is None)
        return f"holds (symbolic): {measured} is Θ(f).{periodic}"
    if any(limit.is_infinite for limit in limits):
        cause = "is unbounded"
    else:
        cause = "tends to 0" if 0 in limits else "has a negative limit"
    where = " on a residue class" * (len(found.classes) > 1 or bool(found.obstacle))
    return f"fails (symbolic): {measured} is not Θ(f), as the quotient {cause}{where}."


def ratio(style: Style, found: Ratio, *, whole: bool = False) -> Iterator[str]:
    if style.name == "json":
        names = ("A", "B", "grow", "parameters", "log", "claim", "verdict", "basis")
        yield from jsonout.one(
            {name: getattr(found, name) for name in names}
            | {"limit": None if found.limit is None else printing.plain(found.limit)}
            | {"obstacle": found.obstacle or None}
            | {"classes": [_class_record(each) for each in found.classes]}
            | {"samples": [_sample_record(found, sample) for sample in found.samples]}
        )
        return
    if style.name == "csv":
        columns = [found.grow, "ratio", "log2_ratio", "quotient", "verdict", "basis"]
        rows = (
            [s.x, None if isinstance(s.ratio, Magnitude) else s.ratio, _float(s.log2)]
            + [_float(s.quotient), found.verdict, found.basis]
            for s in found.samples
        )
        yield from style.table(columns, rows)
        return
    measured = "log₂ of the ratio" if found.log else "the ratio"
    at = f", at {settings(found.parameters)}" * bool(found.parameters)
    yield from style.text(f"{found.A} / {found.B} as {letter(found.grow)} grows{at}")
    fields: list[tuple[str, Any]] = []
    if found.claim:
        fields = [("claim f", found.claim), ("verdict", _verdict(found, measured))]
    if found.limit is not None:
        fields.append(("limit", _limit(found.limit)))
    if found.obstacle:
        fields.append(("not derived", f"{found.obstacle}."))
    if fields:
        yield from style.fields(fields)
    classes = found.classes if whole else found.classes[:_MAX_CLASSES]
    for each in classes:
        fields = [("for", each.label(found.grow))]
        for name, value in (
            ("ratio", each.ratio),
            ("log₂ ratio ~" if found.log else "ratio ~", each.leading),
        ):
            if value is not None:
                fields.append((name, printing.math(value)))
                if isinstance(style, Terminal) and not value.is_Rational:
                    fields.append(("  LaTeX", printing.latex(value)))
        if each.limit is not None and found.limit is None:
            fields.append(("limit", _limit(each.limit)))
        yield from style.fields(fields)
    samples = found.samples if whole else found.samples[:_MAX_SAMPLES]
    yield from style.table(
        [letter(found.grow), "ratio", "log₂ ratio", "quotient by f"][: 3 + bool(found.claim)],
        (
            [
                _size(s.x),
                _brief(s.ratio, 2000 if whole and isinstance(style, Terminal) else 20),
                _brief(s.log2, 12),
                _brief(s.quotient, 12),
            ][: 3 + bool(found.claim)]
            for s in samples
        ),
    )
    if len(classes) < len(found.classes) or len(samples) < len(found.samples):
        yield from style.text(
            f"Shown: {len(classes)} of {len(found.classes)} classes and {len(samples)} of "
            f"{len(found.samples)} samples. --full shows all."
        )
