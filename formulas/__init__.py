"""Closed forms: exact values, and symbolic expressions from the same formulas."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING

from ..base.errors import InputError, NotApplicable
from .algebra.interface import Algebra, Number, Value, Values
from .algebra.magnitude import Magnitude
from .lookup import evaluate
from .registry import register
from .result import Result
from .scheme import Scheme

if TYPE_CHECKING:
    from os import PathLike

    from .closed_form import ClosedForm

__all__ = ["evaluate", "load_scheme", "register", "symbolic", "InputError", "NotApplicable"]
__all__ += ["Algebra", "Magnitude", "Number", "Result", "Scheme", "Value", "Values"]


def symbolic(scheme: str | Scheme, /, **parameters: object) -> ClosedForm:
    """A scheme's g, K, F, Z, S and conditions, in sympy, in the parameters not given.

    Args:
        scheme: A name, such as ``"cor2"``, or a `Scheme`.
        **parameters: As for `evaluate`. A value may use the parameters left open, as text
            (``t="K/2"``) or as a sympy expression.

    Returns:
        The `ClosedForm`. ``subs`` and ``sympy.lambdify`` give its exact values.

    Raises:
        NotApplicable: If the values given already break one of the scheme's conditions.
        InputError: For any other input that cannot be used.

    >>> symbolic("npr", L=1).F
    (t + 1)*binomial(K, t + 1)
    """
    from .closed_form import closed_form

    return closed_form(scheme, parameters, columns=("memory_ratio", "delivery_time"))


def load_scheme(path: str | PathLike[str]) -> Scheme:
    """Read a scheme file.

    Args:
        path: A TOML file, as docs/scheme-files.md describes it.

    Returns:
        The `Scheme`. Use it in place of a name, or pass it to `register`.

    Raises:
        InputError: If the file cannot be read. The message names the key and the cause.

    >>> evaluate(load_scheme("examples/mine.toml"), K=15, t=9, L=5).F
    210
    """
    from .scheme_file import read

    scheme, notes = read(path)
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return scheme
