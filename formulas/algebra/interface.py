"""What a formula may use: `Algebra`, and the types of its values.

One formula serves three algebras: exact numbers, sympy expressions, and the germs of `ratio`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, Protocol, TypeAlias, TypeVar

from ...base.errors import InputError, TooLarge
from ...base.notation import short
from .magnitude import Magnitude

if TYPE_CHECKING:
    from typing_extensions import TypeIs


class Term(Protocol):
    """A value that depends on an open (unspecified) parameter: a sympy expression, or a germ.

    It has no ``/``, which would turn two integers into a float: use `Algebra.div`.
    """

    def __add__(self, other: Value, /) -> Value: ...
    def __radd__(self, other: Value, /) -> Value: ...
    def __sub__(self, other: Value, /) -> Value: ...
    def __rsub__(self, other: Value, /) -> Value: ...
    def __mul__(self, other: Value, /) -> Value: ...
    def __rmul__(self, other: Value, /) -> Value: ...
    def __floordiv__(self, other: Value, /) -> Value: ...
    def __rfloordiv__(self, other: Value, /) -> Value: ...
    def __neg__(self) -> Value: ...
    def __lt__(self, other: Value, /) -> bool: ...
    def __le__(self, other: Value, /) -> bool: ...
    def __gt__(self, other: Value, /) -> bool: ...
    def __ge__(self, other: Value, /) -> bool: ...


Number: TypeAlias = int | Fraction | Magnitude
"""What exact arithmetic gives: a `Magnitude` only if the value is vast or irrational."""
Value: TypeAlias = Number | Term
"""What a formula computes with."""
Values: TypeAlias = tuple[Value, Value, Value, Value]
"""What a formula returns: g, F, Z and S."""
Truth: TypeAlias = Value
"""A ``bool``, or a relation between symbols. Pass it to the algebra, and not to ``if``."""
Operator: TypeAlias = Callable[[Value, Value], Value]
Indexed: TypeAlias = Callable[[Value], Value]
"""A term of a sum, as a function of its index."""
Outcome = TypeVar("Outcome", Value, tuple[Value, ...])
Case: TypeAlias = tuple[str, Truth, Callable[[], Outcome]]
"""A label, a condition, and the value where that condition is the first to hold."""

USERS_SHARE = "K·M/N"
"""The name of KM/N as a part of a formula. No parameter can have it. Programs see t_users."""


def is_symbolic(value: Value) -> TypeIs[Term]:
    """Whether a value depends on a parameter that has no number, and so is not a `Number`."""
    return not isinstance(value, Number)


def as_number(value: Value) -> Number:
    """A value that is known to be a number, as every value of exact arithmetic is."""
    if is_symbolic(value):
        raise TooLarge("A value that must be a number depends on an open parameter.")
    return value


def as_integer(value: Value, needed_by: str = "This step") -> int:
    """A value that has to be an exact integer. An error names ``needed_by`` as the cause."""
    if type(value) is int:
        return value
    if isinstance(value, Magnitude):
        raise TooLarge(f"{needed_by} needs exact whole numbers, but is given {value}.")
    if is_symbolic(value) and not isinstance(value, float):
        raise TooLarge(f"{needed_by} needs numbers, but depends on an open parameter.")
    raise InputError(f"{needed_by} needs whole numbers, but is given {short(value)}.")


class Algebra(Protocol):
    """The ``A`` of a scheme's ``formula(A, **parameters)``.

    Use ``+``, ``-``, ``*``, ``<`` and these methods, and not Python's ``/``, ``==`` or ``if``.
    The same formula then gives exact values, sympy expressions and growth rates.

    >>> from mamiso.formulas import Scheme, evaluate
    >>> def formula(A: Algebra, *, K: Value, t: Value, L: Value) -> Values:
    ...     return t + 1, A.binomial(K, t), A.binomial(K - 1, t - 1), A.binomial(K, t + 1)
    >>> evaluate(Scheme(name="plain", parameters=["K", "t", "L"], formula=formula), K=5, t=3, L=1).F
    10
    """

    notes: tuple[str, ...]
    """The remarks that `note` has kept."""

    def binomial(self, n: Value, k: Value, /) -> Value:
        """C(n, k), which is 0 unless 0 ≤ k ≤ n."""

    def qbinomial(self, n: Value, k: Value, q: Value, /) -> Value:
        """The Gaussian binomial, for q ≥ 1. It is 0 unless 0 ≤ k ≤ n, and C(n, k) at q = 1."""

    def factorial(self, n: Value, /) -> Value:
        """n!, for n ≥ 0."""

    def div(self, a: Value, b: Value, /) -> Value:
        """a/b: an integer where b divides a, and otherwise a fraction."""

    def times(self, a: Value, b: Value, /) -> Value:
        """a·b, faster than ``*`` where both have thousands of digits."""

    def power(self, a: Value, b: Value, /) -> Value:
        """a to the power b."""

    def log(self, a: Value, base: int | None = None, /) -> Value:
        """The logarithm to a base, or the natural one."""

    def exp(self, a: Value, /) -> Value:
        """Euler's number e to the power a."""

    def pi(self) -> Value:
        """The constant π = 3.14159…"""

    def floor(self, a: Value, /) -> Value:
        """The greatest integer that is at most a."""

    def mod(self, a: Value, b: Value, /) -> Value:
        """The remainder of the integer a on division by the integer b."""

    def gcd(self, a: Value, b: Value, /) -> Value:
        """The greatest common divisor of two integers."""

    def lcm(self, a: Value, b: Value, /) -> Value:
        """The least common multiple of two integers."""

    def min(self, *values: Value) -> Value:
        """The least of two or more values."""

    def max(self, *values: Value) -> Value:
        """The greatest of two or more values."""

    def sum(self, term: Indexed, first: Value, last: Value, /) -> Value:
        """The sum of ``term(i)`` for first ≤ i ≤ last; 0 if there is no such i."""

    def product(self, term: Indexed, first: Value, last: Value, /) -> Value:
        """The product of ``term(i)`` for first ≤ i ≤ last; 1 if there is no such i."""

    def lcm_over(self, term: Indexed, first: Value, last: Value, /) -> Value:
        """The lcm of ``term(i)`` for first ≤ i ≤ last; 1 if there is no such i."""

    def least(self, holds: Indexed, first: Value, last: Value, /) -> Value:
        """The least i in first..last with ``holds(i)``, or ``last``. Once true, it must stay so."""

    def eq(self, a: Value, b: Value, /) -> Truth:
        """Whether a = b."""

    def divides(self, a: Value, b: Value, /) -> Truth:
        """Whether a divides b."""

    def prime(self, n: Value, /) -> Truth:
        """Whether n is a prime. Past 10^24, an n with no factor up to 41 is refused."""

    def prime_power(self, n: Value, /) -> Truth:
        """Whether n is a prime or a higher power of one. It has the same limit as `prime`."""

    def negation(self, holds: Truth, /) -> Truth:
        """Whether a condition fails."""

    def all(self, tests: Iterable[Truth], /) -> Truth:
        """Whether every condition holds. Those after a false one are not looked at."""

    def any(self, tests: Iterable[Truth], /) -> Truth:
        """Whether some condition holds. Those after a true one are not looked at."""

    def cases(self, *cases: Case[Outcome]) -> Outcome:
        """The value, or tuple of values, of the first ``(label, condition, function)`` that holds.

        Cases with labels are shown one by one in printed formulas, and named by ``--explain``.
        """

    def part(self, name: str, value: Value, /) -> Value:
        """The value, under a name for ``--explain`` and for printed formulas."""

    def note(self, holds: Truth, text: Callable[[], str], /) -> None:
        """Attach a remark to the result, where a condition holds."""

    def require(self, holds: Truth, message: Callable[[], str], /) -> None:
        """Raise `NotApplicable` unless ``holds``. It is for what ``conditions`` cannot state."""

    def arithmetic(self, op: Operator, a: Value, b: Value, /) -> Value:
        """``operator.add``, ``sub`` or ``mul``, charged to the budget by the operands' size."""

    def span(self, first: Value, last: Value, /) -> range:
        """The integers from first to last, which must be numbers. The loop is charged now."""

    def spend(self, steps: int, /) -> None:
        """Charge work to the budget, and raise `TooLarge` once it is used up."""
