import random
from math import comb

import pytest
import sympy

from mamiso.formulas import NotApplicable, evaluate, load_scheme, registry, symbolic
from mamiso.formulas.algebra.functions import binomial, gcd, sum_over
from mamiso.formulas.algebra.printing import latex


def points(scheme, count):
    rng, found = random.Random(scheme.name), []
    while len(found) < count:
        r, t = rng.randint(1, 5), rng.randint(1, 5)
        at = {"Lambda": r + t + rng.randint(0, 7), "r": r, "t": t}
        at["L"] = rng.choice([1, 2, 3, r + 1, rng.randint(1, comb(at["Lambda"] - t, r) + 2)])
        if not scheme.on_network:
            at = {"K": rng.randint(2, 18), "t": rng.randint(1, 12), "L": rng.randint(1, 4)}
        if "b" in scheme.free:
            at["b"] = rng.randrange(r)
        try:
            found.append(evaluate(scheme, **at))
        except NotApplicable:
            continue
    return found


def agree(form, result, skip=()):
    values = {name: value for name, value in result.parameters.items() if name not in skip}
    for name in "gKFZS":
        assert getattr(form, name).subs(values) == getattr(result, name), (name, result)
    assert all(condition.subs(values) for condition in form.conditions)


@pytest.mark.parametrize("scheme", registry.BUILT_IN[1:], ids=lambda scheme: scheme.name)
def test_putting_numbers_in_gives_evaluate(scheme):
    rng, general = random.Random(0), symbolic(scheme)
    for result in points(scheme, 20):
        agree(general, result)
        some = {name: value for name, value in result.parameters.items() if rng.random() < 0.5}
        agree(symbolic(scheme, **some), result, skip=some)


def test_a_selection_of_theorem_1():
    for result in points(registry.find("thm1"), 20):
        choice = {name: result.parameters[name] for name in ("b", "counts")}
        agree(symbolic("thm1", **choice), result, skip=choice)
        q = dict(enumerate(choice["counts"], choice["b"]))
        F = symbolic("thm1").F.subs(
            {name: x for name, x in result.parameters.items() if name != "counts"}
        )
        assert F.subs({sympy.Function("q")(i): count for i, count in q.items()}) == result.F


def test_a_scheme_file(root):
    scheme = load_scheme(root / "examples/ctwwl.toml")
    for result in points(scheme, 10):
        agree(symbolic(scheme), result)


def test_a_baseline_on_a_network():
    agree(symbolic("ywcc", r=2), evaluate("ywcc", Lambda=9, r=2, t=3, L=10), skip=["r"])


def test_symbols_are_named_as_the_parameters():
    assert set(map(str, symbolic("cor2", r=2).F.free_symbols)) == {"Lambda", "t", "L"}
    assert set(map(str, symbolic("ywcc").F.free_symbols)) == {"K", "t", "L", "m"}
    assert r"\Delta_{3}" in symbolic("cor2")._repr_latex_()
    assert r"\sum" in sympy.latex(symbolic("thm2").F)


def test_a_false_condition_is_refused():
    with pytest.raises(NotApplicable, match="Λ ≥ 2r \\+ t"):
        symbolic("cor2", Lambda=5, r=2, t=2)


def test_latex_keeps_fractions_flat_and_bracketed():
    K, t, m = sympy.symbols("K t m")
    assert latex(binomial((K - t) / (2 * m), t / m - 1)) == (
        r"{\binom{\left(K - t\right)/\left(2 m\right)}{t/m - 1}}"
    )
    assert latex((t + m) / m * binomial(K, t)) == r"\frac{t + m}{m} {\binom{K}{t}}"


def test_sympys_traps():
    m, L, i = sympy.symbols("m L i")
    assert gcd(m, L - m).subs({m: 4, L: 10}) == 2
    assert binomial(m, 2).subs(m, -1) == 0
    assert sum_over(sympy.Lambda(i, i), 5, m).subs(m, 2) == 0
