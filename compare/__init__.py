"""Whatever sets things side by side. Each name is imported on first use, to keep lookups fast."""

from importlib import import_module
from typing import TYPE_CHECKING

_HOMES = {
    ".asymptotics.result": ("Ratio", "Ratios"),
    ".asymptotics.verdict": ("ratio",),
    ".auditing": ("Audit", "audit"),
    ".building": ("Construction", "construct"),
    ".comparison": ("Comparison", "Point", "Row", "compare"),
    ".crosschecks": ("Crosscheck", "Run", "crosscheck"),
    ".searching": ("Designs", "search"),
}

if TYPE_CHECKING:
    from .asymptotics.result import Ratio as Ratio, Ratios as Ratios
    from .asymptotics.verdict import ratio as ratio
    from .auditing import Audit as Audit, audit as audit
    from .building import Construction as Construction, construct as construct
    from .comparison import Comparison as Comparison, Point as Point, Row as Row, compare as compare
    from .crosschecks import Crosscheck as Crosscheck, Run as Run, crosscheck as crosscheck
    from .searching import Designs as Designs, search as search
else:  # a type checker that saw __getattr__ would accept any misspelt name
    __all__ = sorted(name for names in _HOMES.values() for name in names)

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(module, __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, *(name for name in globals() if name.startswith("__"))]
