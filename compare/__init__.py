"""Whatever sets things side by side. Each name is imported on first use, to keep lookups fast."""

from importlib import import_module
from typing import TYPE_CHECKING

from ..base import moved

moved.keep_old_names()

_HOMES = {
    ".asymptotics.result": ("Ratio", "Ratios"),
    ".asymptotics.verdicts.verdict": ("ratio",),
    ".checks.auditing": ("Audit", "audit"),
    ".checks.building": ("Construction", "construct"),
    ".fitting.fastest": ("best",),
    ".fitting.results": ("Best", "Design", "Judgement", "Judgements", "Part"),
    ".tables.comparison": ("Comparison", "compare"),
    ".tables.rows": ("Point", "Row"),
    ".checks.claiming": ("ClaimCheck", "claim"),
    ".optimizing.optima": ("Optima", "Optimum", "optimum"),
    ".checks.crosschecks": ("Crosscheck", "Run", "crosscheck"),
    ".searching.designs": ("Designs", "search"),
}

if TYPE_CHECKING:
    from .asymptotics.result import Ratio as Ratio, Ratios as Ratios
    from .asymptotics.verdicts.verdict import ratio as ratio
    from .checks.auditing import Audit as Audit, audit as audit
    from .checks.building import Construction as Construction, construct as construct
    from .checks.claiming import ClaimCheck as ClaimCheck, claim as claim
    from .checks.crosschecks import Crosscheck as Crosscheck, Run as Run, crosscheck as crosscheck
    from .fitting.fastest import best as best
    from .fitting.results import (
        Best as Best,
        Design as Design,
        Judgement as Judgement,
        Judgements as Judgements,
        Part as Part,
    )
    from .optimizing.optima import Optima as Optima, Optimum as Optimum, optimum as optimum
    from .searching.designs import Designs as Designs, search as search
    from .tables.comparison import Comparison as Comparison, compare as compare
    from .tables.rows import Point as Point, Row as Row
else:  # a type checker that saw __getattr__ would accept any misspelt name
    __all__ = sorted(name for names in _HOMES.values() for name in names)

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(module, __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, *(name for name in globals() if name.startswith("__"))]
