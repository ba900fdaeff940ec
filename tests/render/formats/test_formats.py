"""One document, in each format."""

import json
import random
from decimal import ROUND_HALF_UP, Context
from fractions import Fraction

import pytest

from mamiso.base.errors import InputError
from mamiso.base.notation import Math, rounded, share
from mamiso.render import formats
from mamiso.render.content import (
    Document,
    Fields,
    Given,
    Line,
    Mark,
    Matrix,
    Notes,
    OnScreen,
    Plain,
    Table,
    Text,
    Title,
    Under,
    equations,
    together,
)
from mamiso.render.formats.prose import typeset

PAGES = ("table", "markdown", "latex")


def written(name, *blocks, notes=(), **options):
    table = next((block for block in blocks if isinstance(block, Table | Matrix)), None)
    return "".join(formats.named(name, **options).write(Document(blocks, {}, table, notes)))


@pytest.mark.parametrize("name", PAGES)
def test_bare_leaves_out_titles_notes_and_their_marks(name):
    blocks = Title("Heading"), Given("Fixed"), Table(["x"], [[[7, Mark("q")]]]), Notes(["Below"])
    whole, bare = (written(name, *blocks, notes=["Read"], bare=flag) for flag in (False, True))
    for word in ("Heading", "Fixed", "[q]", "Below", "Read"):
        assert word in whole and word not in bare
    assert "7" in bare


def test_latex_has_no_second_caption():
    given = Given(equations({"Lambda": 9}))
    lines = written("latex", Title("Table II"), given, Table(["x"], [[1]])).splitlines()
    assert lines[0] == "% Table II"
    assert r"\end{tabular}" in lines[-2] and r"$\Lambda = 9$" in lines[-1]


@pytest.mark.parametrize(
    ("name", "options", "shown"),
    [
        ("table", {}, "165000000000000000000"),
        ("table", {"digits": 6}, "1.7×10^20"),
        ("table", {"digits": 21}, "165000000000000000000"),
        ("table", {"digits": 20}, "1.7×10^20"),
        ("markdown", {}, "165000000000000000000"),
        ("markdown", {"digits": 6}, "1.7×10^20"),
        ("latex", {}, r"$1.7 \times 10^{20}$"),
        ("latex", {"full": True}, "165000000000000000000"),
        ("csv", {"digits": 6}, "1.7e20"),
    ],
)
def test_long_numbers(name, options, shown):
    text = written(name, Table(["F"], [[165 * 10**18], [999999]]), **options)
    assert shown in text and "999999" in text
    assert ("are rounded" in text) == (name != "csv" and not shown.isdigit())


@pytest.mark.parametrize("name", PAGES)
def test_a_parameter_is_never_rounded(name):
    assert "123456789" in written(name, Given(equations({"K": 123456789})), Text(""), digits=3)


def test_full_and_digits_contradict():
    with pytest.raises(InputError, match="not both"):
        formats.named("table", full=True, digits=3)


def test_rounding_agrees_with_decimal():
    draw, context = random.Random(1), Context(2, ROUND_HALF_UP)
    values = [995, 994, 105, 1, 7, 10**30, Fraction(1, 3), Fraction(-1999, 2), Fraction(21, 20)]
    values += [draw.randrange(1, 10 ** draw.randint(1, 30)) for _ in range(300)]
    values += [Fraction(*draw.sample(values[9:], 2)) for _ in range(300)]
    for value in values:
        mantissa, exponent = f"{context.divide(value.numerator, value.denominator):.1e}".split("e")
        assert rounded(value) == (mantissa, int(exponent))


def test_a_ratio_near_an_end_is_not_shown_as_that_end():
    ratios = [Fraction(7, 12), Fraction(1, 30000), Fraction(99999, 100000), Fraction(1, 10**9)]
    assert list(map(share, ratios)) == ["0.5833", "0.000033", "0.999990", None]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("needs 2 | Λ, but Λ = 9.", r"needs $2 \mid \Lambda$, but $\Lambda = 9$."),
        ("so K = C(8, 3).", "so $K = C(8, 3)$."),
        ("M/N is Z/F, and g is", "$M/N$ is $Z/F$, and $g$ is"),
        (
            "Table I is a table (see --full), C1 fails",
            "Table I is a table (see -{}-full), C1 fails",
        ),
        ("is Θ(K^(t+1)) (for odd t)", r"is $\Theta (K^{t+1})$ (for odd $t$)"),
        ("2^t^2 and Λ′^2", r"$2^{t}{}^{2}$ and $\Lambda '{}^{2}$"),
        ("in 12 of 18 points", "in 12 of 18 points"),
        (r"\input{x} $ 50%", r"$\backslash$input\{x\} \$ 50\%"),
    ],
)
def test_mathematics_in_a_sentence(text, code):
    assert typeset(text) == code


def test_a_users_text_is_never_mathematics():
    assert "$" not in written("latex", Text(Plain("K = 5 and x")))


def wide_table(count):
    headings = ["K", *(Under(name, f"scheme{n}") for name in "gF" for n in range(count))]
    return Table(headings, [[77, *range(1000, 1000 + 2 * count)]], keys=1)


def test_the_terminal_cuts_a_wide_table_between_its_families():
    first, second = written("table", wide_table(7)).strip("\n").split("\n\n")
    assert first.split()[:7] == ["g"] * 7 and second.split()[:7] == ["F"] * 7
    assert first.splitlines()[-1].split() == ["77", *map(str, range(1000, 1007))]
    assert second.splitlines()[-1].split() == ["77", *map(str, range(1007, 1014))]


def test_latex_spans_a_shared_heading():
    text = written("latex", wide_table(2))
    assert r" & \multicolumn{2}{c}{$g$} & \multicolumn{2}{c}{$F$} \\" in text
    assert r"\cmidrule(lr){2-3}\cmidrule(lr){4-5}" in text


def test_the_terminal_wraps_cells_and_loses_no_word():
    words = [f"word{n}" for n in range(40)]
    text = written("table", Table(["n", "text"], [[5, " ".join(words)]], wrap=True))
    assert max(map(len, text.splitlines())) <= 80
    assert text.split()[4:] == ["5", *words]


def test_a_long_latex_table_breaks_between_its_groups():
    text = written("latex", Table(["n"], [[n] for n in range(77)], groups=range(0, 77, 11)))
    blocks = [
        [int(line.split()[0]) for line in block.splitlines() if line[:1].isdigit()]
        for block in text.split(r"\begin{tabular}")[1:]
    ]
    assert sum(blocks, []) == list(range(77))
    assert [len(block) for block in blocks] == [33, 33, 11]


def test_a_long_latex_table_with_no_groups_breaks_too():
    assert written("latex", Table(["n"], [[n] for n in range(77)])).count(r"\end{tabular}") == 3


def test_latex_counts_the_digits_that_it_leaves_out():
    text = written("latex", Text(equations({"K": 10**30})))
    assert r"$K = {1000\ldots000\ (\text{31 digits})}$" in text


def test_on_screen():
    block = OnScreen([Text("here")], elsewhere=[Text("there")])
    assert [written(name, block).split()[-1] for name in PAGES] == ["here", "there", "there"]


def test_a_line_is_whole():
    line = Line(Math("F = " + "9" * 99, "F = " + "8" * 99))
    assert written("table", line) == f"F = {'9' * 99}\n"
    assert written("latex", line) == written("markdown", line) == f"$F = {'8' * 99}$\n"


def test_json_joins_notes_and_documents():
    def as_json(document):
        return json.loads("".join(formats.named("json").write(document)))

    one = Document([Fields([])], {"x": Fraction(1, 2), "notes": ["own"]}, None, ["own", "read"])
    assert as_json(one) == {"x": "1/2", "notes": ["own", "read"]}
    both = together({"a": Document([], iter([1, 2]), None), "b": Document([], iter([]), None)})
    assert as_json(both) == {"a": [1, 2], "b": []}
    with pytest.raises(InputError, match="One CSV"):
        list(formats.named("csv").write(both))


@pytest.mark.parametrize("name", ["json", "csv"])
def test_rows_stream(name):
    def rows():
        yield [1]
        raise AssertionError("read too far")

    pieces = formats.named(name).write(Document((), rows(), Table(["n"], rows())))
    assert any("1" in piece for piece in pieces)
