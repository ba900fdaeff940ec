import pickle
import random
from math import comb

import numpy
import pytest
import sympy

from mamiso.formulas import InputError, NotApplicable, Scheme, evaluate, load_scheme, symbolic
from mamiso.formulas.algebra.lambdifying import exactly
from mamiso.formulas.closed_form import statement
from mamiso.formulas.schemes import FURTHER, RELEASED

WITHOUT_COUNTS = [scheme for scheme in (*RELEASED, *FURTHER) if not scheme.tuple_parameters]
every_scheme = pytest.mark.parametrize("scheme", WITHOUT_COUNTS, ids=lambda scheme: scheme.name)


def points(scheme, count):
    rng, found = random.Random(scheme.name), []
    while len(found) < count:
        r, t = rng.randint(1, 5), rng.randint(1, 5)
        at = {"Lambda": r + t + rng.randint(0, 7), "r": r, "t": t}
        threshold = comb(at["Lambda"] - t, r) - comb(at["Lambda"] - t - r, r)
        most = comb(at["Lambda"] - t, r) + 2
        at["L"] = rng.choice([1, 2, 3, r + 1, threshold, rng.randint(1, most)])
        if "K" in scheme.parameters:
            at = {"K": rng.randint(2, 18), "t": rng.randint(1, 12), "L": rng.randint(1, 4)}
        if scheme.is_family:
            at = {name: rng.randint(name != "c", 5) for name in scheme.parameters}
        elif "b" in scheme.free:
            at["b"] = rng.randrange(r)
        try:
            found.append(evaluate(scheme, **at))
        except NotApplicable:
            continue
    return found


def value(expr, at, parts=()):
    known = dict(at)
    for name in (set(map(str, expr.free_symbols)) & set(parts)) - set(at):
        known[name] = value(parts[name], at, parts)
    return sympy.lambdify(sympy.symbols(list(known)), exactly(expr), "math")(*known.values())


def agree(form, result):
    parts = {"g": form.g} | form.parts
    for name, expr in form.quantities.items():
        assert value(expr, result.parameters, parts) == getattr(result, name), (name, result)
    assert all(value(each, result.parameters, form.parts) for each in form.conditions)


@every_scheme
def test_putting_numbers_in_gives_evaluate(scheme):
    form = symbolic(scheme)
    for result in points(scheme, 3):
        for name, expr in form.quantities.items():
            assert expr.subs(result.parameters) == getattr(result, name), (name, result)
        assert all(condition.subs(result.parameters) for condition in form.conditions)


@every_scheme
def test_simplified_forms_and_their_cases_give_evaluate(scheme):
    rng = random.Random(0)
    for result in points(scheme, 5):
        some = {name: x for name, x in result.parameters.items() if rng.random() < 0.5}
        agree(symbolic(scheme, **some), result)
        form, cases = statement(scheme, some)
        taken = [x for x in cases if all(value(test, result.parameters) for test in x.tests)]
        assert len(taken) == min(1, len(cases))
        agree(taken[0].form if taken else form, result)


@pytest.mark.parametrize(
    ("name", "given"),
    [
        ("wcc", {"L": 2}),
        ("wcc", {"t": "K/3"}),
        ("npr", {"t": "K - 7", "L": "t - 2"}),
        ("npr2", {"L": "t + 1"}),
        ("mn", {"M/N": "2/3"}),
        ("ywcc", {"m": "L/2"}),
        ("le", {"t": "2*L"}),
    ],
)
def test_the_conditions_hold_exactly_where_the_scheme_applies(name, given):
    form = symbolic(name, **given)
    names = [each for each in "KtL" if each not in form.parameters]
    symbols, outcomes = sympy.symbols(names), set()
    tests = [sympy.lambdify(symbols, condition, "math") for condition in form.conditions]
    F = sympy.lambdify(symbols, form.F, "math")
    rng = random.Random(0)
    for _ in range(200):
        at = {each: rng.randint(1, 30 if each == "K" else 6) for each in names}
        try:
            result = evaluate(name, **at, **given)
        except InputError:
            result = None
        assert all(test(*at.values()) for test in tests) == bool(result), at
        assert not result or F(*at.values()) == result.F
        outcomes.add(bool(result))
    assert outcomes == {True, False}


@every_scheme
def test_lambdify_is_exact_past_floats(scheme):
    at = {
        "thm4": {"Lambda": 100, "r": 25, "t": 45, "b": 20, "L": 12},
        "pr": {"Lambda": 90, "r": 20, "t": 30},
        "mkr": {"Lambda": 90, "r": 20, "t": 30},
        "paired": {"Lambda": 90, "r": 2, "t": 30, "L": 2},
        "partition": {"m": 40, "q": 5, "z": 3, "L": 2},
        "orthogonal": {"m": 40, "q": 5, "s": 3, "L": 2},
        "subsets": {"n": 90, "a": 30, "b": 40, "c": 9, "L": 2},
        "mn": {"K": 10**20 + 1, "t": 3},
        "wcc": {"K": 10**20 + 3, "t": 3, "L": 3},
    }.get(scheme.name, {"K": 6 * 10**20 + 3, "t": 3, "L": 3})
    if "Lambda" in scheme.parameters and "K" in at:
        at = {"Lambda": 90, "r": 12, "t": 30, "L": "threshold + 6"}
    result, form = evaluate(scheme, **at), symbolic(scheme)
    assert result.S > 2**53
    for options in ({}, {"modules": "mpmath"}, {"dummify": True}):
        symbols = sympy.symbols(list(result.parameters))
        function = sympy.lambdify(symbols, [form.g, form.F, form.Z, form.S], **options)
        found = function(*result.parameters.values())
        assert found == [result.g, result.F, result.Z, result.S]
        assert all(type(each) is int for each in found)


def test_lambdify_takes_arrays_and_refuses_what_is_not_exact():
    F = sympy.lambdify(["K", "t"], symbolic("mn").F)
    assert F(numpy.array([4, 80]), 2.0).tolist() == [6, 3160]
    assert F(numpy.int64(80), numpy.int64(40)) == comb(80, 40)
    for inexact in (4.5, 1e23):
        with pytest.raises(InputError, match="integers or fractions"):
            F(inexact, 2)


@pytest.mark.parametrize("symbol", [sympy.Symbol("lambda"), sympy.Dummy("n")])
def test_lambdify_is_exact_in_a_symbol_that_it_must_rename(symbol):
    S = symbolic("wcc", L=1, t=1).S.xreplace({sympy.Symbol("K"): symbol})
    assert sympy.lambdify(symbol, S)(10**20 + 1) == comb(10**20 + 1, 2)


def test_the_forms_are_ordinary_expressions():
    K, t, L = sympy.symbols("K t L")
    g, S = symbolic("npr").g, symbolic("wcc", L=1, t=1).S
    assert g == t + L and t + L == g and g != t * L and g - t == L
    assert {t + L: 1}[g] and sympy.simplify(g / (t + L)) == 1 and g.diff(t) == 1
    assert S.subs(K, 5) == 10 and sympy.latex(g) == "L + t"


@pytest.mark.parametrize("scheme", [RELEASED[0], FURTHER[0]], ids=lambda scheme: scheme.name)
def test_a_selection(scheme):
    general = symbolic(scheme)
    assert "any selection" in general.notes[0]
    for result in points(scheme, 10):
        at = result.parameters.copy()
        q = dict(enumerate(at.pop("counts"), at["b"]))
        chosen = symbolic(scheme, b=at["b"], counts=tuple(q.values()))
        assert value(chosen.F, at) == result.F and not chosen.notes
        assert sympy.lambdify(list(at), general.F, [{"q": q.get}])(*at.values()) == result.F


def test_a_scheme_file(root):
    scheme = load_scheme(root / "examples/ctwwl.toml")
    for result in points(scheme, 10):
        agree(symbolic(scheme), result)


def test_a_baseline_on_a_network():
    result = evaluate("ywcc", Lambda=9, r=2, t=3, L=10)
    agree(symbolic("ywcc", r=2), result)
    agree(statement("ywcc", {"r": 2}).form, result)


def test_symbols_are_named_as_the_parameters():
    assert set(map(str, symbolic("cor2", r=2).F.free_symbols)) == {"Lambda", "t", "L"}
    assert set(map(str, symbolic("ywcc").F.free_symbols)) == {"K", "t", "L", "m"}
    assert r"\Delta_{3}" in symbolic("cor2")._repr_latex_()
    assert r"\sum" in sympy.latex(symbolic("thm2").F)


def test_values_may_be_sympy_expressions():
    n, K = sympy.Symbol("n", integer=True, positive=True), sympy.Symbol("K")
    form = symbolic("mn", K=2 * n, t=n)
    assert form.F.free_symbols == {n} and form.F.subs(n, 3) == 20 and form.conditions == []
    assert symbolic("mn", t=K / 2).F.subs(K, 6) == 20
    assert symbolic("mn", K=K, t=sympy.Integer(2)).F.subs(K, 6) == 15
    x = sympy.Symbol("x")
    share = symbolic("mn", t=x * K)
    assert share.F.subs({x: sympy.Rational(1, 3), K: 6}) == 15
    assert not all(each.subs({x: sympy.Rational(1, 4), K: 6}) for each in share.conditions)


def test_given_values_are_simplified():
    Lambda, t = sympy.symbols("Lambda t")
    form = symbolic("cor2", r=2, L="threshold")
    assert str(form.F) == "(2*Lambda - t - 3)*binomial(Lambda, t)"
    assert form.conditions == [Lambda >= t + 4] and not form.g.has(sympy.Piecewise)
    assert not symbolic("cor2", L="threshold + 1").F.has(sympy.Piecewise)
    assert not symbolic("ywcc", m="L").F.has(sympy.Piecewise)
    assert symbolic("ywcc", L=1).parameters == {"L": 1, "m": 1}
    assert 2 * t + 6 == symbolic("wcc", L=1, K="t + 3").F
    assert symbolic("wcc", L=1, K="t + 3").conditions == []
    assert symbolic("ywcc", K=10, t=4, L=3).F.has(sympy.Piecewise) is False
    assert symbolic("cor3", r=3, b=2, L=1).conditions == [t > 1]


def test_notes_are_passed_on():
    assert "7/12" in symbolic("cor2", Lambda=9, r=2, **{"M/N": "0.58"}).notes[0]
    assert "Only 6 antennas" in symbolic("cor2", Lambda=6, r=2, t=2, L=7).notes[0]


@pytest.mark.parametrize(
    ("name", "given", "cause"),
    [
        ("cor2", {"Lambda": 5, "r": 2, "t": 2}, "Λ ≥ 2r \\+ t"),
        ("npr", {"t": "K"}, "t \\+ L ≤ K"),
        ("mn", {"t": 0}, "t ≥ 1"),
        ("mn", {"L": 2}, "L = 1"),
        ("npr", {"Lambda": "r"}, "r \\+ t ≤ Λ"),
    ],
)
def test_a_false_condition_is_refused(name, given, cause):
    with pytest.raises(NotApplicable, match=cause):
        symbolic(name, **given)


def test_a_part_is_not_confused_with_a_parameter_or_with_itself():
    def formula(A, *, K, t, L):
        r, b = A.part("r", K - 3 * t), A.part("b", t - K)
        twice = A.part("x", t + 1) * A.part("x", t + 2)
        indexed = A.sum(lambda i: A.part("y", i * t), 1, L)
        return t + 1, A.binomial(r, 1) + A.binomial(b, 0) + twice + indexed, 1, A.min(K, t, L)

    scheme = Scheme(name="odd", parameters=["K", "t", "L"], formula=formula)
    for at in ({"K": 5, "t": 2, "L": 3}, {"Lambda": 5, "r": 2, "t": 2, "L": 3}):
        agree(
            statement(scheme, {} if "K" in at else {"Lambda": "2*t + r - 1"}).form,
            evaluate(scheme, **at),
        )


def test_repr_is_short_and_pickle_works(root):
    assert len(repr(symbolic("mn", K=20000, t=10000))) < 200
    assert repr(symbolic("mn", t=2)).startswith("mn(t = 2, L = 1): g = 3, K = K, F = C(K, 2)")
    for scheme in ("thm1", "thm2", "wcc", load_scheme(root / "examples/mine.toml")):
        form = symbolic(scheme)
        copy = pickle.loads(pickle.dumps(form))
        assert copy == form and "F &=" in copy._repr_latex_() and len(repr(copy)) < 500


def test_cases_inside_a_test():
    def formula(A, *, K, t, L):
        evens = A.sum(
            lambda i: A.cases(("", A.divides(2, i), lambda: i), ("", True, lambda: 0)), 1, t
        )
        return t + 1, A.cases(("", evens > L, lambda: K), ("", True, lambda: 2 * K)), 1, 1

    scheme = Scheme(name="nested", parameters=["K", "t", "L"], formula=formula)
    form = symbolic(scheme)
    assert "Σ[i = 1..t]({i  if 2 | i; 0  otherwise})" in repr(form)
    for L, F in ((5, 9), (6, 18)):
        at = {"K": 9, "t": 5, "L": L}
        assert value(form.F, at) == form.F.subs(at) == F
