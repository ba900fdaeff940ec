import random
from fractions import Fraction

import pytest
from generators import random_expression

from mamiso.formulas import InputError, Magnitude
from mamiso.formulas.algebra.exact import Exact
from mamiso.formulas.algebra.symbolic import Symbolic
from mamiso.formulas.language.expressions import Expression, resolver_for

SCOPE = {"K": 12, "t": 4, "Lambda": 5, "beta": 2}


def value(text, truth=False):
    return Expression(text, resolver_for(SCOPE), truth=truth).run(Exact(), dict(SCOPE))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2^10 + 2**3^2", 1536),
        ("-2^2", -4),
        ("2t + 3(t − 1) × Λ", 53),
        ("K/8", Fraction(3, 2)),
        ("0.1 + 1e2 + 007", Fraction(1071, 10)),
        ("1/2e1", Fraction(1, 20)),
        ("K//5 + K % 5 + floor(-K/5) + ceil(K/5)", 4),
        ("C(K/β, 2) + binomial(-1, 2) + binomial(3, 4)", 15),
        ("gcd(K, t, 6) + lcm(K, 8) + min(K, t) + max(1, 2, 3)", 33),
        ("sum(i^2, i, 1, t) + sum(i, i, 5, 2)", 30),
        ("sum(sum(i, i, 1, i) + i, i, 1, 3)", 16),
        ("product(i, i, 1, t) - factorial(t) + lcm_over(j, j, 1, 6)", 60),
        ("cases(t > K, 1/0, t | K, 2, 1/0)", 2),
        ("1 if 5 | K else 2", 2),
        ("sqrt(9/4) + log2(8) + floor(sqrt(K)) + H(1/2)*0", Fraction(15, 2)),
        ("2^-2 + (2/3)^2", Fraction(25, 36)),
        ("binomial(20000, 10000)/binomial(19999, 9999)", 2),
    ],
)
def test_values(text, expected):
    assert value(text) == expected
    assert type(value(text)) is type(expected)


@pytest.mark.parametrize(
    ("text", "piece", "taken", "other"),
    [
        ("K + t/2K", "t/2K", "(t/2)*K", "t/(2K)"),
        ("2^2t", "2^2t", "(2^2)*t", "2^(2t)"),
        ("2^-2t", "2^-2t", "(2^-2)*t", "2^(-2t)"),
        ("1/2(t + 1)", "1/2(t+1)", "(1/2)*(t+1)", "1/(2(t+1))"),
        ("(K + 1)/0.5t^2 - 1", "(K+1)/0.5t^2", "((K+1)/0.5)*t^2", "(K+1)/(0.5t^2)"),
        ("min(K % 5t, 99)", "K%5t", "(K%5)*t", "K%(5t)"),
        ("K^1/2", "K^1/2", "(K^1)/2", "K^(1/2)"),
        ("2^(t - 1)^2", "2^(t-1)^2", "2^((t-1)^2)", "(2^(t-1))^2"),
    ],
)
def test_text_with_two_readings_shows_both(text, piece, taken, other):
    read = Expression(text, resolver_for(SCOPE))
    assert read.warnings == [f"'{piece}' is read as {taken}, not as {other}."]
    assert value(piece) == value(taken) != value(other)
    assert Expression("1 + p*p", resolver_for({"p": read})).warnings == read.warnings


@pytest.mark.parametrize(
    "text",
    [
        "2t/3",
        "t/2*K",
        "t/(2K)",
        "K^3/2",
        "2^(t^2)",
        "K/2 - 3t",
        "2^t - 1/2",
        "2^1e3",
        "1/2e1",
        "K^2-2t",
    ],
)
def test_plain_text_has_no_warning(text):
    assert Expression(text, resolver_for(SCOPE)).warnings == []


def test_a_thousands_separator_is_not_taken_silently():
    assert "write 1000" in Expression("min(K, 1,000)", resolver_for(SCOPE)).warnings[0]


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("C(Lambda - t, K/2)/2", r"\frac{\binom{\Lambda - t}{K/2}}{2}"),
        ("K - (t - 1) - 2*3", r"K - (t - 1) - 2 \cdot 3"),
        ("(K + 1)^(t/2)*log2(K)*t", r"{(K + 1)}^{t/2}\,\log_2 K \cdot t"),
        ("(-K)^2 + (K^2)^t", r"{(-K)}^{2} + {({K}^{2})}^{t}"),
        ("2*(1/2)*factorial(t - 1)", r"2 \cdot \frac{1}{2}\,(t - 1)!"),
        ("log(K)^2 + K//t", r"{(\ln K)}^{2} + \left\lfloor \frac{K}{t} \right\rfloor"),
        ("sum(i + 1, i, 1, t)^2", r"{\left(\sum_{i=1}^{t} (i + 1)\right)}^{2}"),
    ],
)
def test_typesetting_keeps_the_meaning(text, latex):
    assert Expression(text, resolver_for(SCOPE)).math().latex == latex


def test_a_condition_is_typeset():
    read = Expression("1 <= t < K and (not 2 | K or t = 2)", resolver_for(SCOPE), truth=True)
    assert read.math() == (
        "1 ≤ t < K and (not 2 | K or t = 2)",
        r"1 \leq t < K\ \mathrm{and}\ (2 \nmid K\ \mathrm{or}\ t = 2)",
    )


def test_conditions():
    assert value("1 ≤ t < K and not 5 | K and (t = 4 or 1/0 > 0) and t != 3", truth=True)
    assert not value("1 < K < t", truth=True)


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os').system('echo')",
        "K.real",
        "[1]",
        "lambda: 1",
        "(1, 2)",
        "gcd(*K)",
        "True",
        "K 2",
        "t < K",
        "sum(K, K, 1, 2)",
        "1/0",
        "binomial(1/2, 1)",
        "9^9^9^9",
        "(" * 500 + "1" + ")" * 500,
        "-" * 1500 + "1",
        "1" + "+1" * 900,
        "sum(i, i, 1, 10^30)",
        "sum(sum(i*j, j, 1, 10^5), i, 1, 10^5)",
        "sum(7^3000/i, i, 1, 10^5)",
    ],
    ids=lambda text: text[:20],
)
def test_refusals(text):
    with pytest.raises(InputError):
        value(text)


def test_any_text_gives_a_value_or_a_clean_error():
    rng, values = random.Random(2), 0
    for _ in range(2500):
        text = list(random_expression(rng, 3))
        for _ in range(rng.choice([0, 0, 1, 3])):
            text.insert(rng.randrange(len(text)), rng.choice("()*,=<|^._'e0 λ\n\0²"))
        try:
            assert isinstance(value("".join(text)), int | Fraction | Magnitude)
            values += 1
        except InputError:
            continue
    assert values > 500


def test_symbolic_reading_agrees_with_exact():
    import sympy

    rng, compared = random.Random(3), 0
    for _ in range(500):
        text = random_expression(rng, 2).replace("10^", "")
        try:
            exact = value(text)
            form = Expression(text, resolver_for(SCOPE)).run(
                Symbolic(), {k: sympy.Symbol(k) for k in SCOPE}
            )
        except InputError:
            continue
        if not isinstance(exact, Magnitude) and not any(f in text for f in ("H(", "log", "sqrt")):
            assert sympy.sympify(form).subs(SCOPE) == exact, text
            compared += 1
    assert compared > 150
