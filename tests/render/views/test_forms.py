"""What formula and Table I show."""

import csv
import io
import shutil
import subprocess
from pathlib import Path

import pytest

from mamiso.formulas.closed_form import closed_form
from mamiso.render.views.line_breaks import latex_lines, text_lines

HERE = Path(__file__).parent


def rows(text):
    return list(csv.reader(io.StringIO(text)))


def test_corollary_2_has_its_g_and_two_whole_cases(mamiso):
    _, shared, conditions, at, above = mamiso("formula cor2").out.split("\n\n")
    assert shared.startswith("  g = KM/N + L  if L ≤ C(Λ − t, r)\n      C(Λ, r)  otherwise")
    assert "KM/N = C(Λ, r) − C(Λ − t, r)" in shared and "Λ ≥ t + 2r" in conditions
    assert at.startswith("if L = C(Λ − t, r) − C(Λ − t − r, r)\n  F = π·C(Λ, t)")
    assert "S = Δ₃·C(Λ, t + r)" in at and "π = Δ₃·Σ[i = 0..r − 1]" in at and "Δ₄" not in at
    assert above.startswith("if L > C(Λ − t, r) − C(Λ − t − r, r)\n  F = π·C(Λ, t)")
    assert "S = Δ₄·ℓ·C(Λ, t + r)" in above and "q = min(" in above and "Δ₃" not in above


def test_given_values_leave_no_dead_branch(mamiso):
    out = mamiso("formula cor2 r=2 L=threshold").out
    assert "  F = (2Λ − t − 3)·C(Λ, t)\n" in out and out.endswith("provided that\n  Λ ≥ t + 4\n")
    assert not any(word in out for word in ("if", "otherwise", "where", "min"))


def test_each_case_stands_alone(mamiso):
    out = mamiso("formula wcc").out
    assert "if 2 ∤ (K − t)\n  F = 2K·L\n" in out and "if 2 | (K − t) and L | K\n  F = K\n" in out
    first, second = mamiso("formula ywcc --format json").json["cases"]
    assert (first["if"], list(first["parts"])) == (["m < L"], ["alpha"])
    assert (second["if"], second["F"]) == (["m == L"], "binomial(K/L, t/L)")


@pytest.mark.parametrize("command", ["formula pr", "table 1"])
@pytest.mark.parametrize(
    ("form", "condition"),
    [
        ("table", "L=r+1"),
        ("latex", "L=r+1"),
        ("markdown", "L=r+1"),
        ("csv", "L==r+1"),
        ("json", "L==r+1"),
    ],
)
def test_prs_condition_is_in_every_format(mamiso, command, form, condition):
    assert condition in mamiso(f"{command} --format {form} --bare").out.replace(" ", "")


def test_whatever_is_fixed_is_shown(mamiso):
    threshold = r"{\binom{\Lambda - t}{r}} - {\binom{\Lambda - t - r}{r}}"
    for form in ("latex", "markdown"):
        assert threshold in mamiso(f"formula cor2 L=threshold --format {form}").out.split(" at ")[1]
    assert threshold in closed_form("cor2", {"L": "threshold"})._repr_latex_()
    out = mamiso("formula mn M/N=1/2").out
    assert "at M/N = 1/2, t = K/2, L = 1" in out and "F = C(K, K/2)" in out and "2 | K" in out
    assert "7/12" in mamiso("formula cor2 Lambda=9 r=2 M/N=0.58 --format json").json["notes"][0]
    assert "7/12" in mamiso("formula cor2 Lambda=9 r=2 M/N=0.58 --format csv").err


def test_csv(mamiso):
    assert rows(mamiso("formula npr t=2 --format csv").out) == [
        ["name", "expression", "latex"],
        ["g", "L + 2", "L + 2"],
        ["K", "K", "K"],
        [
            "F",
            "(L + 2)*binomial(K/beta, (L + 2)/beta)/beta",
            r"\frac{L + 2}{\beta} {\binom{K/\beta}{\left(L + 2\right)/\beta}}",
        ],
        [
            "Z",
            "2*binomial(K/beta - 1, (L + 2)/beta - 1)/beta",
            r"\frac{2}{\beta} {\binom{K/\beta - 1}{\left(L + 2\right)/\beta - 1}}",
        ],
        [
            "S",
            "(K - 2)*binomial(K/beta, (L + 2)/beta)/beta",
            r"\frac{K - 2}{\beta} {\binom{K/\beta}{\left(L + 2\right)/\beta}}",
        ],
        ["beta", "gcd(K, 2, L)", r"\gcd\left(K, 2, L\right)"],
        ["condition", "L + 2 <= K", r"L + 2 \leq K"],
        ["condition", "t == 2", "t = 2"],
    ]


def test_a_part_need_not_be_whole(mamiso):
    out = mamiso(["formula", "half", "--with", str(HERE / "half.toml")]).words
    assert "F = K if 2 | 2h 2K otherwise" in out and "h = (K − t)/2" in out and "t < K" in out


def test_a_squared_sum_has_brackets(mamiso):
    out = mamiso(["formula", "sq", "--with", str(HERE / "squared.toml")]).out
    assert out.count("F = (Σ[i = 1..t](i + 1))^2") == 1


def test_only_one_line(mamiso, refused):
    status, out, err = mamiso("formula cor2 r=2 L=threshold --only f")
    assert (status, out) == (0, "F = (2Λ − t − 3)·C(Λ, t)\n")
    assert "r = 2, L = C(" in err and "provided that Λ ≥ t + 4" in err
    assert mamiso("formula mn --only g,S --format latex").out.split("\n") == [
        "$g = t + 1$",
        r"$S = {\binom{K}{t + 1}}$",
        "",
    ]
    assert mamiso("formula cor2 --only F").out.count("\n") == 1
    data = mamiso("formula npr --only F --format json").json
    assert "gcd(K, t, L)" in data["F"] and "g" not in data and data["conditions"] == ["t + L <= K"]
    refused("formula mn --only pi", "Unknown quantity 'pi'")


def test_lines_break_outside_brackets():
    assert text_lines("a·C(n − 1, k) + b·C(n − 2, k)", 24) == ["a·C(n − 1, k)", "+ b·C(n − 2, k)"]
    assert text_lines("C(n − 1, k)·C(n − 2, k)", 20) == ["C(n − 1, k)", "·C(n − 2, k)"]
    code = r"{\binom{n - 1}{k}} \left(a + b + c + d + e\right)"
    assert latex_lines(code, 40) == [code]
    assert latex_lines(code, 26) == [
        r"{\binom{n - 1}{k}}",
        r"{} \times \Bigl(a + b + c + d + e\Bigr)",
    ]


def test_table_1_is_a_table_at_80_columns(mamiso):
    lines = mamiso("table 1").out.split("\n")
    assert max(map(len, lines)) <= 80 and lines[2].split() == ["scheme", "needs", *"gFZS"]
    at = {name: lines[2].index(f" {name}") + 1 for name in "FZS"}
    last_wcc = [line for line in lines if line.startswith("WCC ")][-1]
    assert [last_wcc[start:].split()[0] for start in at.values()] == ["K", "t", "K·(K−t)/(2L)"]
    npr = next(n for n, line in enumerate(lines) if line.startswith("NPR "))
    Z = "".join(line[at["Z"] : at["S"]] for line in lines[npr : npr + 3])
    assert Z.replace(" ", "") == "t/β·C(K/β−1,(t+L)/β−1)"
    first = "".join(line[8 : lines[2].index(" g")] for line in lines[4:7])
    assert first.replace(" ", "") == "m<L,t+L≤K,m≥1,m|K,m|t"
    assert any(line.startswith("NPR: β = gcd(K, t, L).") for line in lines)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_fits_an_ieee_page(mamiso, tmp_path):
    if not subprocess.run(["kpsewhich", "IEEEtran.cls"], capture_output=True).stdout:
        pytest.skip("needs IEEEtran")
    table = mamiso("table 1 --format latex").out
    assert "scheme & conditions & $g$" in table
    words = ("cor2", "cor2 r=4", "thm2", "thm1", "balanced1", "ywcc r=3", "wcc")
    (tmp_path / "paper.tex").write_text(
        r"\documentclass[journal]{IEEEtran}\usepackage{booktabs,amsmath,amssymb}\begin{document}"
        + f"\\begin{{table*}}\n{table}\\end{{table*}}\n"
        + "\n".join(mamiso(f"formula {each} --format latex").out for each in words)
        + r"\end{document}"
    )
    ran = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "paper.tex"], capture_output=True, text=True
    )
    assert ran.returncode == 0 and "Overfull" not in ran.stdout, ran.stdout


def test_a_part_that_is_written_out_can_still_be_looked_up(mamiso):
    line = "formula cor2 r=2 L=threshold --format"
    assert mamiso(f"{line} json").json["parts"]["Delta3"] == "t + 1"
    assert "\nDelta3,t + 1," in mamiso(f"{line} csv").out
