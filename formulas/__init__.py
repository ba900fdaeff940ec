"""Closed forms: exact values, and symbolic expressions from the same formulas."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any

from ..base.errors import InputError, NotApplicable
from .algebra.magnitude import Magnitude
from .evaluation import evaluate
from .registry import register
from .result import Result
from .scheme import Scheme

if TYPE_CHECKING:
    from os import PathLike

    from .closed_form import ClosedForm

__all__ = [
    "InputError",
    "Magnitude",
    "NotApplicable",
    "Result",
    "Scheme",
    "evaluate",
    "load_scheme",
    "register",
    "symbolic",
]


def symbolic(scheme: str | Scheme, /, **parameters: Any) -> ClosedForm:
    """A scheme's g, K, F, Z, S and conditions, in sympy, in the parameters not given.

    >>> symbolic("npr", L=1).F
    (t + 1)*binomial(K, t + 1)
    """
    from .closed_form import closed_form

    return closed_form(scheme, parameters)


def load_scheme(path: str | PathLike[str]) -> Scheme:
    """Read a scheme file. Pass the result to `register` for every function to know it."""
    from .scheme_file import read

    scheme, notes = read(path)
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return scheme
