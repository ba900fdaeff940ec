"""What lookups and comparisons show."""

import csv
import io
import re

import gmpy2
import pytest


def test_explain(mamiso):
    working = mamiso("eval thm2 Lambda=9 r=2 t=3 L=10 --explain --format json").json["working"]
    assert [working[name] for name in ("delta", "zeta", "ell", "mu", "pi")] == [2, 1, 6, 20, 372]
    assert [item["q"] for item in working["items"]] == [1, 4, 1]
    assert "K − t odd" in mamiso("eval wcc K=9 t=2 L=2 --explain").out
    assert "Only 6 antennas" in mamiso("eval cor2 Lambda=6 r=2 t=2 L=7").out


def test_long_values(mamiso):
    line, digits = "eval mn K=20000 t=10000", gmpy2.comb(20000, 10000).digits()
    assert f"({len(digits)} digits)" in mamiso(line).out
    for option in (
        "--full",
        *(f"--format {name}" for name in ("json", "csv", "markdown", "latex --full")),
    ):
        assert digits in mamiso(f"{line} {option}").out


def test_magnitudes(mamiso):
    line = "compare Lambda=200 r=10 t=5 L=1000"
    rows = {row["scheme"]: row for row in mamiso(f"{line} --format json").json}
    assert rows["npr"]["F"] is None
    assert rows["npr"]["log10_F"] > rows["ywcc"]["log10_F"] > 10**6
    assert (rows["ywcc"]["best"], rows["npr"]["best"]) == (True, False)
    assert "≈" in mamiso(line).out
    [npr] = csv.DictReader(io.StringIO(mamiso("eval npr K=10^30 t=10^29 L=1 --format csv").out))
    assert (npr["F"], float(npr["log10_F"]) > 1e28) == ("", True)


@pytest.mark.parametrize(
    "line",
    [
        "table all",
        "schemes",
        "errata",
        "formula thm1",
        "formula thm2",
        "eval thm1 Lambda=1000 r=30 t=100 L=10^40 --explain",
        "compare Lambda=200 r=10 t=5 L=1000",
        "compare Lambda=9 r=2 t=2,8 L=10",
        "search K=..40 L=..9 M/N=..0.6",
        "ratio ywcc.F cor2.F --grow Lambda r=3 t=2 L=threshold --log --claim Lambda",
    ],
)
def test_the_terminal_fits_80_columns(mamiso, line):
    lines = mamiso(line).out.splitlines()
    # Only a word that cannot be broken, such as a list of counts, may stand out.
    assert lines and all(len(text) <= 80 or re.search(r"\S{50}", text) for text in lines)
