"""Cancelling binomials, factorials and products in a quotient such as Z/F.

sympy's own simplifiers do not know that a binomial is 0 outside its range, or that an empty product
is 1. Each step here holds wherever both sides have values and the divisor is not 0.
"""

import sympy

from .facts import Facts
from .functions import binomial, factorial, product_over

_MOST_STEPS = 4
"""Two arguments that are further apart than this would leave too many factors."""


def _is_step(difference: sympy.Expr) -> bool:
    return bool(difference.is_Integer and abs(difference) <= _MOST_STEPS)


def _is_natural(facts: Facts, whole: sympy.Expr) -> bool:
    """Whether a whole number is at least 0. K/m − 1 is, since K/m is positive."""
    positive = {x: sympy.Dummy(positive=True) for x in whole.free_symbols if facts.at_least(x, 1)}
    return facts.at_least(whole) or bool((whole + 1).xreplace(positive).is_positive)


def _over(facts: Facts, call: sympy.Expr, base: sympy.Expr) -> sympy.Expr | None:
    """call/base, for two calls of one function whose arguments are a few steps apart."""
    if isinstance(base, product_over):
        (term, first, last), (other, start, end) = base.args, call.args
        steps = sympy.expand_mul(end - last)
        if not (first == start and term.expr == other(*term.variables) and _is_step(steps)):
            return None
        low = last + min(steps, 0)
        between = sympy.Mul(*(term(low + i + 1) for i in range(abs(steps))))
        return between ** sympy.sign(steps) if _is_natural(facts, low - first + 1) else None
    steps = [sympy.expand_mul(a - b) for a, b in zip(call.args, base.args)]
    if not all(map(_is_step, steps)):
        return None
    rising = [sympy.rf(x + 1, step) for x, step in zip(base.args, steps)]  # (x + step)!/x!
    if isinstance(base, factorial):
        return rising[0]
    (n, k), (up, down) = base.args, steps
    if up < 0 and not _is_natural(facts, call.args[0]):
        return None
    return rising[0] / rising[1] / sympy.rf(n - k + 1, up - down)


def cancelled(facts: Facts, top: sympy.Expr, bottom: sympy.Expr) -> sympy.Expr:
    """top/bottom, without the factors of bottom that top has in another form."""
    quotient = top / bottom
    for factor in sympy.Mul.make_args(bottom):
        base, power = factor.as_base_exp()
        if power.is_Integer and isinstance(base, binomial | factorial | product_over):
            ratios = {call: _over(facts, call, base) for call in quotient.atoms(base.func)}
            known = {call: base * ratio for call, ratio in ratios.items() if ratio is not None}
            quotient = quotient.xreplace(known)
    return quotient
