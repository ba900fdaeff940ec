"""Whatever sets things side by side. Each name is imported on first use, to keep lookups fast."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .arrays import construct
    from .asymptotics.verdict import ratio
    from .auditing import audit
    from .crosschecks import crosscheck
    from .designs import search
    from .sweeps import compare

__all__ = ["audit", "compare", "construct", "crosscheck", "ratio", "search"]
_MODULES = {
    "audit": ".auditing",
    "compare": ".sweeps",
    "construct": ".arrays",
    "crosscheck": ".crosschecks",
    "ratio": ".asymptotics.verdict",
    "search": ".designs",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULES[name], __name__), name)
