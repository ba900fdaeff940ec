"""An exact calculator for multi-antenna coded caching. Each name is imported on first use.

    evaluate, symbolic          a scheme's g, K, F, Z and S, as numbers or as formulas
    compare.compare, search     schemes side by side; the best designs within limits
    best                        the fastest known delivery for any system; whether a scheme is new
    ratio, claim                how a ratio grows; whether a claim holds at every point
    optimum                     the highest g of any delivery on a placement
    construct, crosscheck       explicit arrays, and their counts against the formulas
    read_array, check, decode   an array of your own
    load_scheme, register, audit, Scheme    a scheme of your own

>>> from mamiso import evaluate
>>> evaluate("cor2", Lambda=6, r=2, t=2, L=5).F
105
"""

from importlib import import_module
from typing import TYPE_CHECKING

_PACKAGES = ("cli", "compare", "constructions", "formulas")
_HOMES = {
    ".compare": "Audit Best ClaimCheck Comparison Construction Crosscheck Design Designs Judgement "
    "Judgements Optima Optimum Part Point Ratio Ratios Row Run "
    "audit best claim construct crosscheck optimum ratio search",
    ".constructions": "Decoding ReadArray Report check decode read_array",
    ".formulas": "Algebra InputError Magnitude NotApplicable Number Result Scheme Value Values "
    "evaluate load_scheme register symbolic",
    ".formulas.closed_form": "ClosedForm",
}

if TYPE_CHECKING:
    from . import compare as compare  # the subpackage, and not the function in it
    from .compare import *  # type: ignore[no-redef]  # noqa: F403
    from .constructions import (
        Decoding as Decoding,
        ReadArray as ReadArray,
        Report as Report,
        check as check,
        decode as decode,
        read_array as read_array,
    )
    from .formulas import *  # noqa: F403
    from .formulas.closed_form import ClosedForm as ClosedForm
else:  # a type checker that saw __getattr__ would accept any misspelt name
    __all__ = sorted(name for names in _HOMES.values() for name in names.split())

    def __getattr__(name: str) -> object:
        if name in _PACKAGES:
            return import_module(f".{name}", __name__)
        for module, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(module, __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, *(name for name in globals() if name.startswith("__")), *_PACKAGES]
