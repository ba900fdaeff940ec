"""Cancelling binomials, Gaussian binomials, factorials and products in a quotient such as Z/F.

sympy's own simplifiers do not know that a binomial is 0 outside its range, or that an empty product
is 1. Each step here holds wherever both sides have values and the divisor is not 0.
"""

import sympy

from .facts import Facts
from .functions import binomial, factorial, prime, prime_power, product_over, qbinomial

_MOST_STEPS = 4
"""Two arguments that are further apart than this would leave too many factors."""


def _is_step(difference: sympy.Expr) -> bool:
    return bool(difference.is_Integer and abs(difference) <= _MOST_STEPS)


def _is_natural(facts: Facts, whole: sympy.Expr) -> bool:
    """Whether a whole number is at least 0. K/m − 1 is, since K/m is positive."""
    positive = {x: sympy.Dummy(positive=True) for x in whole.free_symbols if facts.at_least(x, 1)}
    return facts.at_least(whole) or bool((whole + 1).xreplace(positive).is_positive)


def _is_base(facts: Facts, q: sympy.Expr) -> bool:
    """Whether q ≥ 2, so that a Gaussian binomial is a quotient of terms q^i − 1."""
    tests = (sympy.Eq(test(q), 1) for test in (prime, prime_power))
    return facts.at_least(q, 2) or any(test in facts.conditions for test in tests)


def _rising(x: sympy.Expr, step: sympy.Expr, *q: sympy.Expr) -> sympy.Expr:
    """(x + step)!/x!. With a q, each factor i of that becomes q^i − 1."""
    factors = (x + min(step, 0) + i + 1 for i in range(abs(step)))
    return sympy.Mul(*(q[0] ** i - 1 if q else i for i in factors)) ** sympy.sign(step)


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
    if isinstance(base, factorial):
        return _rising(*base.args, *steps)
    (n, k, *q), (up, down, *moved) = base.args, steps
    if up < 0 and not _is_natural(facts, call.args[0]):
        return None
    if q and (any(moved) or not _is_base(facts, *q)):
        return None
    return _rising(n, up, *q) / _rising(k, down, *q) / _rising(n - k, up - down, *q)


def cancelled(facts: Facts, top: sympy.Expr, bottom: sympy.Expr) -> sympy.Expr:
    """top/bottom, without the factors of bottom that top has in another form."""
    quotient = top / bottom
    for factor in sympy.Mul.make_args(bottom):
        base, power = factor.as_base_exp()
        if power.is_Integer and isinstance(base, binomial | qbinomial | factorial | product_over):
            ratios = {call: _over(facts, call, base) for call in quotient.atoms(base.func)}
            known = {call: base * ratio for call, ratio in ratios.items() if ratio is not None}
            quotient = quotient.xreplace(known)
    for call in quotient.atoms(qbinomial):
        n, k, q = call.args
        if k == 1 and _is_base(facts, q) and _is_natural(facts, n):
            quotient = quotient.xreplace({call: (q**n - 1) / (q - 1)})
    return quotient
