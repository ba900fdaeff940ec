"""Whatever sets things side by side. Each name is imported on first use, to keep lookups fast."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .asymptotics.verdict import ratio
    from .auditing import audit
    from .building import construct
    from .comparison import compare
    from .crosschecks import crosscheck
    from .searching import search

__all__ = ["audit", "compare", "construct", "crosscheck", "ratio", "search"]
_MODULES = {
    "audit": ".auditing",
    "compare": ".comparison",
    "construct": ".building",
    "crosscheck": ".crosschecks",
    "ratio": ".asymptotics.verdict",
    "search": ".searching",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULES[name], __name__), name)
