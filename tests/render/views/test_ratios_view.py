"""What the view of a ratio says, and what its plot draws."""

import csv
import io

import pytest

from mamiso.compare import ratio

WCC = "ratio wcc.F wcc.K --grow K t=2 L=2"  # 1 for even K, and 4 for odd


@pytest.mark.parametrize(
    ("claim", "statement", "verdict"),
    [
        ("1", "= Θ(1)", "holds (symbolic): the quotient of the two sides has a finite positive"),
        ("K", "= Θ(K)", "fails (symbolic): the quotient of the two sides tends to 0."),
        ("O(K)", "= O(K)", "holds (symbolic): the quotient of the two sides tends to 0."),
        ("O(1/K)", "= O(1/K)", "fails (symbolic): the quotient of the two sides is unbounded."),
        ("-1", "= Θ(−1)", "fails (symbolic): the quotient of the two sides has a negative limit"),
        (
            "~ 1",
            "~ 1",
            "fails (symbolic): the quotient of the two sides has a limit other than 1 on a",
        ),
        (
            "<= 4",
            "≤ 4",
            "holds (symbolic): it is true for all large K. from K = 4. This is checked",
        ),
        ("< 4", "< 4", "fails (symbolic): it is false for all large K of a residue class."),
        ("sum(i, i, 1, K)", "= Θ(sum(i, i, 1, K))", "undecided (numeric)."),
    ],
)
def test_the_verdict_is_the_one_that_was_found(mamiso, claim, statement, verdict):
    said = mamiso(f"{WCC} --claim '{claim}'").words
    assert f"claim wcc.F / wcc.K {statement} verdict {verdict}" in said


def test_classes_and_samples(mamiso):
    said = mamiso(f"{WCC} --claim 2").words
    assert "It has no one limit." in said
    assert "for K ≡ 1 (mod 2) ratio 4 ratio ~ 4 limit 2 " in said
    assert " 100 1 0 1/2 101 4 2 2 " in said and said.endswith("10^50 + 1 4 2 2")


def test_equal_limits_are_one_limit(mamiso):
    said = mamiso("ratio mn.F --grow K 't=floor(K/4)' --log --claim K").words
    assert "≈ 0.811278" in said and "no one limit" not in said


def test_leading_terms_and_what_was_fixed(mamiso):
    found = mamiso("ratio mn.F --grow K M/N=1/2 --format json").json
    assert found["classes"][0]["leading"] == "sqrt(2)*2^K/(sqrt(pi)*sqrt(K))"
    said = mamiso("ratio pr.g --grow K r=2 t=1").words
    assert said.startswith("pr.g as K grows through K = C(Λ, 2), at r = 2, t = 1, L = 3")


def test_an_inequality_says_what_was_only_checked(mamiso):
    said = mamiso("ratio mn.F --grow K t=K/2 --claim '> K^3'").words
    assert (
        "K = 14. This is checked, not derived: no exception after 12 was found up to K = 1000"
        in said
    )


def test_undecided_gives_the_reason_and_the_way_on(mamiso):
    said = mamiso("ratio ywcc.F --grow K t=K/2 'L=sqrt(K)+1' --log --claim K").words
    assert "not derived the best m of YWCC" in said and "Ask again with m=1." in said
    assert "need not be the best, so it is another question" in said


def test_latex_has_the_papers_notation(mamiso):
    words = "'ywcc(m=1).F' cor2.F --grow Lambda r=2 t=2 L=threshold --log --claim 'O(K*H(M/N))'"
    latex = mamiso(f"ratio {words} --format latex").out
    assert r"\log_2\left(F_{\mathrm{YWCC},\,m=1}/F_{\mathrm{Co2}}\right)" in latex
    assert r"= O\left(K\,H\left(\frac{M}{N}\right)\right)" in latex
    assert r"\mathrm{threshold}" in latex and "ywcc" not in latex


def test_a_sweep_never_says_for_all(mamiso):
    said = mamiso("ratio mn.F --grow K t=1..3 --claim K^t").words
    assert "holds at all 3 values tried." in said and "for all" not in said
    assert said.endswith("1 holds 1 2 holds 1/2 3 holds 1/6")
    mixed = mamiso("ratio mn.F --grow K t=1..3 --claim 'O(K)'")
    assert "fails at 2 and holds at 1 of the 3 values tried." in mixed.words and mixed.status == 1


def test_a_sweep_says_why_a_value_is_undecided(mamiso):
    said = mamiso("ratio 'sum(i, i, 1, K^t)' --grow K t=0..2 --claim 1").words
    assert "undecided at 2 and holds at 1 of the 3 values tried." in said
    assert "Not derived at t = 1 and 1 more: the number of terms in a sum" in said


def test_csv(mamiso):
    rows = list(csv.DictReader(io.StringIO(mamiso(f"{WCC} --claim K --format csv").out)))
    assert list(rows[1].values())[:6] == ["5", "4", "2.0", "0.8", "fails", "symbolic"]
    assert (rows[1]["A"], rows[1]["given"], rows[1]["claim"]) == ("wcc.F", "t = 2; L = 2", "K")
    sweep = mamiso("ratio mn.F --grow K t=2,3 --claim K^2 --format csv").out
    found = [
        (r["t"], r["verdict"], r["leading"], r["limit"]) for r in csv.DictReader(io.StringIO(sweep))
    ]
    assert found == [("2", "holds", "K^2/2", "1/2"), ("3", "fails", "K^3/6", "")]


def test_a_notebook_shows_the_claim_as_mathematics():
    shown = ratio("mn.F", grow="K", t=2, claim="K^2")._repr_markdown_()
    assert r"$F_{\mathrm{MN}} = \Theta\left({K}^{2}\right)$" in shown and "holds" in shown


def test_the_plot_has_a_curve_for_each_class():
    [axes] = ratio("wcc.F", "wcc.K", grow="K", t=2, L=2, claim="2").plot().axes
    even, odd = axes.get_lines()
    assert (set(even.get_ydata()), set(odd.get_ydata())) == ({0.5}, {2})
    assert even.get_xdata()[-1] == 1e50
    assert r"K \equiv 1" in odd.get_label()
    assert r"F_{\mathrm{WCC}}/K_{\mathrm{WCC}}" in axes.get_ylabel()


@pytest.mark.parametrize(
    ("A", "B", "log"), [("K", "mn.F", False), ("mn.F", "K^3", False), ("K", "mn.F", True)]
)
def test_the_plot_of_an_exponential_ratio_spreads_its_points(A, B, log):
    [axes] = ratio(A, B, grow="K", t="K/2", log=log).plot().axes
    [line] = axes.get_lines()
    heights = (axes.transScale + axes.transLimits).transform(line.get_xydata())[-4:, 1]
    assert all(0 < height < 1 for height in heights)
    assert all(abs(a - b) > 0.05 for a, b in zip(heights, heights[1:]))
    assert axes.get_ylabel().startswith("minus") == log


def test_the_plot_of_a_sweep_has_the_limit():
    [axes] = ratio("mn.F", grow="K", t=[2, 3], claim="~ K^t/factorial(t)").plot().axes
    lines = {line.get_label(): line.get_ydata() for line in axes.get_lines()}
    assert list(lines["limit"]) == [1, 1] and len(lines) == 3
    assert [ys[0] for ys in lines.values()][1:] == pytest.approx([2 / 3, 3 / 8])
