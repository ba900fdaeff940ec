"""M/N and the delivery time as simplified formulas."""

import pickle
import random
from itertools import product

import pytest
import sympy

from mamiso import InputError, evaluate, load_scheme, register, symbolic
from mamiso.formulas import registry
from mamiso.formulas.algebra import printing
from mamiso.formulas.algebra.facts import Facts
from mamiso.formulas.algebra.functions import binomial, factorial, product_over, qbinomial
from mamiso.formulas.algebra.quotients import cancelled
from mamiso.formulas.closed_form import statement

RATIOS = ("memory_ratio", "delivery_time")
FILES = ["examples/mine", "examples/ctwwl", "tests/samples/pg", "tests/samples/crd"]


@pytest.fixture(autouse=True)
def files(root, recwarn):  # crd.toml warns of what its L means
    for name in FILES:
        register(load_scheme(root / f"{name}.toml"))


@pytest.mark.parametrize(
    "name", ["mine", "ctwwl", "pg", "crd", "cor2", "thm5", "ywcc", "wcc", "orthogonal", "subsets"]
)
def test_the_formulas_agree_with_numbers(name):
    scheme, rng = registry.find(name), random.Random(name)
    named, cases = statement(scheme, {}, RATIOS)
    whole, checked = symbolic(scheme), 0
    for _ in range(3000):
        names = {*scheme.frame.names, *scheme.own}
        at = {x: rng.randint(1, 12 if x in ("K", "Lambda") else 5) for x in sorted(names)}
        try:
            result = evaluate(scheme, **at)
        except InputError:
            continue
        taken = [x.form for x in cases if all(value(y, x.form, at) for y in x.tests)]
        for form, ratio, count in [
            (x, *y) for x in (whole, named, *taken) for y in zip(RATIOS, "ZS")
        ]:
            assert value(getattr(form, ratio), form, at) * result.F == getattr(result, count)
        if (checked := checked + 1) == 5:
            break
    assert checked == 5


def value(expr, form, at):
    for name, definition in [*reversed(form.parts.items()), *at.items()]:
        expr = expr.xreplace({sympy.Symbol(name): sympy.sympify(definition)})
    return expr


def test_cancelling_holds_at_the_edges_of_each_range():
    n, k, i = sympy.symbols("n k i")
    facts, term, rng = Facts(), sympy.Lambda(i, 2 * i + n + 1), random.Random(1)
    facts.declare(n, 0)
    facts.declare(k, 0)
    steps = list(product(range(-2, 3), repeat=2))
    pairs = [(binomial(n + a, k + b), binomial(n, k)) for a, b in steps]
    pairs += [(qbinomial(n + a, k + b, 3), qbinomial(n, k, 3)) for a, b in steps]
    pairs += [(qbinomial(n, k, 2), qbinomial(n, k, 3)), (qbinomial(n - 1, 1, 2), k + 1)]
    pairs += [(qbinomial(n + 1, k, 1), qbinomial(n, k, 1)), (qbinomial(n, 1, k + 1), k + 1)]
    pairs += [(product_over(term, 1, k + 1), product_over(term, 0, k))]
    pairs += [(product_over(sympy.Lambda(i, i + 2), 0, k + 1), product_over(term, 0, k))]
    pairs += [(binomial(2 * k - 1, k - 1), binomial(2 * k, k))]
    for a, b in rng.sample(steps, 12):
        pairs += [(product_over(term, 0, k + a), product_over(term, 0, k + b))]
        pairs += [(factorial(k + a + 2), factorial(k + b + 2) ** 2)]
    shortened = 0
    for top, bottom in pairs:
        short = cancelled(facts, top, bottom)
        shortened += not short.has(top) or top == bottom
        for at in ({n: sympy.S(x), k: sympy.S(y)} for x, y in product(range(4), repeat=2)):
            if below := bottom.xreplace(at):
                assert short.xreplace(at) == top.xreplace(at) / below, (top, bottom, at)
    assert shortened > len(pairs) / 2


@pytest.mark.parametrize(
    ("name", "given", "memory", "time"),
    [
        ("pg", {}, "(q^m - 1)/(q^k - 1)", "(q^k - q^m)/((m + 1)*(q - 1))"),
        ("mine", {}, "t/K", "(K - t)/(t + L)"),
        ("orthogonal", {}, "1 - (q - 1)^s/q^s", "(q - 1)^s"),
        ("mn", {"groups": 2}, "t/K", "(K - t)/(t/2 + 1)"),
        ("mn", {"K": 4, "t": 2}, "1/2", "2/3"),
    ],
)
def test_the_formulas_are_those_that_a_paper_prints(name, given, memory, time):
    form = pickle.loads(pickle.dumps(symbolic(name, **given)))
    assert [printing.plain(getattr(form, ratio)) for ratio in RATIOS] == [memory, time]


def test_a_table_has_the_columns_that_were_asked_for(mamiso):
    line = "formula --schemes pg,ywcc --columns K,M/N,F,delivery_time"
    page = mamiso(f"{line} --label delivery_time=Rate --latex").out
    assert "conditions & $K$ & $M/N$ & $F$ & Rate" in page and r"\frac{K - t}{t + L}" in page
    head = "scheme,case,K,memory_ratio,F,delivery_time,parts,conditions,asked"
    assert mamiso(f"{line} --csv").out.splitlines()[0] == head
    assert "(K−t)/(t+L)" in mamiso(line).words


def test_a_table_in_the_fields_words(mamiso, saved, root):
    text = (
        (root / "examples/pg.toml").read_text("utf-8").replace('"m < k"', '"m < k", "k mod 6 = 3"')
    )
    line = f"formula --schemes pg --columns delivery_time --with {saved(text)}"
    assert mamiso(f"{line} --json").json[0]["delivery_time"] == "(q^k - q^m)/((m + 1)*(q - 1))"
    assert "q is a prime power, m<k, k≡3 (mod 6)" in mamiso(line).words


def test_a_g_that_the_file_leaves_out_is_simplified_too(mamiso, saved, root):
    text = (root / "examples/pg.toml").read_text("utf-8")
    path = saved(text.replace('g = "L*(m + 1)"', 'delivery_time = "(q^k - q^m)/(q - 1)/(m + 1)"'))
    [row] = mamiso(f"formula --schemes pg --columns g --with {path} --json").json
    assert row["g"] == "L*(m + 1)"


def test_sums_begin_with_their_positive_terms(saved):
    head = (
        'name = "x"\nparameters = ["q", "k"]\nconditions = ["q >= 2"]\nK = "q"\nF = "1"\nZ = "0"\n'
    )
    scheme = load_scheme(saved(f'{head}S = "1 - (q^3 - q^k)/(q - q^k)"'))
    assert printing.plain(symbolic(scheme).delivery_time) == "q*(q - 1)*(q + 1)/(q^k - q)"
    scheme = load_scheme(saved(f'{head}S = "(9*q - q*k)/q^2"'))
    assert symbolic(scheme).delivery_time.subs({"q": 2, "k": 1}) == 4


def test_a_table_defines_just_the_letters_that_it_uses(mamiso):
    pg, ywcc, _ = mamiso("formula pg ywcc --columns Z,L --json").json
    assert (pg["L"], [*pg["parts"]], [*ywcc["parts"]]) == ("L", ["F"], ["alpha"])
    assert mamiso("formula ywcc --columns M/N --json").json[0]["parts"] == {}


@pytest.mark.parametrize("word", ["k", "gap", "log10_F", "scheme"])
def test_a_column_without_a_formula_is_refused(refused, word):
    refused(f"formula --schemes pg --columns {word}", "column")
