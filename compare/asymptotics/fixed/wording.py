"""A case and its expressions, as a result shows them."""

from contextlib import suppress

import sympy

from ....base.deadlines import OutOfTime
from ....formulas.algebra import functions
from ..algebra.constants import Expr, log2
from ..algebra.expansions import X
from ..algebra.growth import in_base_2
from ..algebra.obstacles import Unknown
from .cases import ConstantsCase, others
from .derivation import CaseFinding
from .question import OpenQuestion
from .signs import SignFact, guess
from .terms import factors, is_integral, normal, substituted, symbol_of, with_names

_RELATIONS = {(-1,): "<", (-1, 0): "<=", (0,): "==", (-1, 1): "!=", (0, 1): ">=", (1,): ">"}


def relation(fact: SignFact) -> Expr:
    """The fact with no negative term on either side, as in r ≥ 2."""
    expr, signs = fact
    if len(signs) == 1 and expr.as_coeff_Add()[1].is_Symbol and is_integral(expr) and signs[0]:
        expr, signs = expr - signs[0], tuple(sorted((0, *signs)))
    if isinstance(expr, functions.mod) and signs == (1,):
        signs = (-1, 1)  # which is printed as "does not divide"
    terms = sympy.Add.make_args(expr)
    left = sympy.Add(*(term for term in terms if not term.could_extract_minus_sign()))
    right = left - expr
    if left.is_number:
        left, right, signs = right, left, tuple(sorted(-sign for sign in signs))
    return sympy.Rel(with_names(left), with_names(right), _RELATIONS[signs], evaluate=False)


def conditions(question: OpenQuestion, case: ConstantsCase) -> tuple[Expr, ...]:
    """The case's facts, without those that follow from the others."""
    domain = question.domain
    numbers = {x for x, value in case.solved.items() if value.is_number}
    own = dict.fromkeys(case.facts[len(domain) :])
    facts = [fact for fact in own if not fact.expr.free_symbols <= numbers]
    solved = [SignFact(x - value, (0,)) for x, value in case.solved.items()]
    with suppress(OutOfTime):
        for fact in facts.copy():
            rest = [other for other in facts if other != fact]
            if guess((*domain, *solved, *rest, SignFact(fact.expr, others(fact.signs)))) is None:
                facts = rest
    return tuple(map(relation, [*solved, *facts]))


def _factored(case: ConstantsCase, constant: Expr) -> Expr:
    """The constant in factors that are positive if possible, with like logarithms collected."""
    number, powers = factors(normal(constant))
    written = []
    for base, times in powers:
        if base.is_Add and case.is_sure(base, [-1]):
            number, base = number * (-1) ** abs(times), -base
        if base.is_Add and (logs := base.atoms(sympy.log, log2)):
            groups = sympy.collect(base, list(sympy.ordered(logs)), evaluate=False, exact=True)
            if len(groups) > 1:
                base = sympy.Add(*(_factored(case, x) * log for log, x in groups.items()))
        written.append(base**times)
    return sympy.Mul(*written) * number


def _shortest(case: ConstantsCase, constant: Expr) -> Expr:
    """The constant with t/(r − 1)! in place of rt/r!, and with log₂ where that removes each ln."""
    best = _factored(case, in_base_2(constant))
    for call in sympy.ordered(constant.atoms(functions.factorial)):
        for step in (-1, 1):
            n = call.args[0]
            while best.has(functions.factorial(n)) and case.is_sure(n + step, (0, 1)):
                other = functions.factorial(n + step) * (n if step < 0 else 1 / (n + 1))
                trial = _factored(case, best.xreplace({functions.factorial(n): other}))
                if _length(trial) >= _length(best):
                    break
                n, best = n + step, trial
    return best


def _length(product: Expr) -> tuple[int, int]:
    return len(sympy.Mul.make_args(product)), sympy.count_ops(product)


def _written(case: ConstantsCase, term: Expr) -> Expr:
    constant, rest = term.as_independent(X, as_Add=False)
    with suppress(Unknown, OutOfTime):
        constant = _shortest(case, constant) if constant.free_symbols else constant
    exponents: dict[tuple[Expr, bool], Expr] = {}  # Λ^r/Λ becomes Λ^(r − 1)
    for base, exponent in (x.as_base_exp() for x in sympy.Mul.make_args(constant * rest)):
        key = base, exponent.has(X)
        exponents[key] = exponents.get(key, 0) + (_written(case, exponent) if key[1] else exponent)
    return sympy.Mul(*(base**exponent for (base, _), exponent in exponents.items()))


def shown(question: OpenQuestion, case: ConstantsCase, expr: Expr | None) -> Expr | None:
    if expr is None or expr.is_infinite:
        return expr
    return with_names(_written(case, expr), {X: sympy.Symbol(question.variable)})


def shared_limit(question: OpenQuestion, findings: list[CaseFinding]) -> Expr | None:
    """One finite limit, for all residue classes, of which each case's is a special case."""
    grown = symbol_of(question.variable)
    if any(x.limit is None or x.limit.is_infinite or x.limit.has(grown) for x in findings):
        return None
    for general in sorted(findings, key=lambda each: len(each.case.solved)):
        with suppress(Unknown):
            if all(
                normal(substituted(general.limit, each.case.solved) - each.limit) == 0
                for each in findings
            ):
                is_all = len(findings) == 1
                case = general.case if is_all else ConstantsCase([], question.domain)
                return shown(question, case, general.limit)
    return None
