"""What lookups and comparisons show."""

import csv
import io
import re
from math import comb, lgamma, log

import gmpy2
import pytest

from mamiso.render.views import comparisons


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


def pipes(text):
    """The rows of a Markdown table, its headings first."""
    rows = [line.strip("|").split("|") for line in text.splitlines() if line.startswith("|")]
    return [[cell.strip(" $") for cell in row] for row in rows if "--" not in row[0]]


def sheet(text):
    return list(csv.reader(io.StringIO(text)))


def test_a_lookup_says_each_value(mamiso):
    assert mamiso("eval Co2 Lambda=6 r=2 t=2 L=5").words == (
        "Co2 (Theorem 3, Corollary 2) at Λ = 6, r = 2, t = 2, L = 5 g (sum-DoF) 14 K (users) 15 "
        "F (subpacketization) 105 Z (stars a column) 63 S (symbols) 45 t in users, KM/N 9 M/N of "
        "a user, Z/F 3/5 = 0.6 M/N of a cache node 1/3 ≈ 0.3333 delivery time S/F 3/7 ≈ 0.4286 "
        "bound on g 14 gap to the bound 0 placement's bound 14 caches shared g meets this "
        "placement's bound: no one-shot linear delivery on it is better."
    )


def test_a_sweep_has_each_value_under_its_heading(mamiso):
    assert pipes(mamiso("eval mn K=4..5 t=2 --format markdown").out) == [
        ["K", "M/N", "g", "F", "Z", "S"],
        ["4", "0.5000", "3", str(comb(4, 2)), str(comb(3, 1)), str(comb(4, 3))],
        ["5", "0.4000", "3", str(comb(5, 2)), str(comb(4, 1)), str(comb(5, 3))],
    ]
    assert "K M/N g F Z S" in mamiso("eval mn K=5..6 t=2").words
    assert "6 1/3 ≈ 0.3333 3 15 5 20" in mamiso("eval mn K=5..6 t=2").words


@pytest.mark.parametrize("form", ["table", "markdown", "latex", "json", "csv"])
@pytest.mark.parametrize("flags", ["", "--wide", "--columns K,F", "--bare"])
def test_points_passed_over_are_told(mamiso, form, flags):
    outcome = mamiso(f"compare K=10..30 M/N=1/10 L=1 --schemes mn,thm1 --format {form} {flags}")
    has_room = form not in ("json", "csv") and flags != "--bare"
    assert "18 of 21 points" in (outcome.out if has_room else outcome.err)
    if form == "json":
        assert all("18 of 21" in row["notes"][-1] for row in outcome.json)


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("eval mn K=4,8 M/N=1/4", "at L = 1, M/N = 1/4"),
        ("eval ywcc K=12 t=4 L=2,4 m=1 --columns F", "K = 12, t = 4, m = 1, M/N = 1/3"),
        ("eval ywcc K=12 t=4 L=2,4 m=1 --columns F", "Point by point, L is 2, 4."),
        ("compare Lambda=6,7 r=2 t=2 L=5 --columns K,F", "Point by point, Λ is 6, 7."),
    ],
)
@pytest.mark.parametrize("form", ["table", "markdown"])
def test_what_the_numbers_depend_on_is_shown(mamiso, line, shown, form):
    assert shown in mamiso(f"{line} --format {form}").words


@pytest.mark.parametrize(
    ("line", "text", "latex"),
    [
        ("cor2 Lambda=6..7 r=2 t=2 L=threshold", "L = threshold", r"$L = \mathrm{threshold}$"),
        ("cor3 r=3 b=2 t=2..3 L=2", "cor3 at Λ = 2(t + r − b), r = 3", r"$\Lambda = 2"),
        ("cor2 Lambda=7..8 r=2 t=2 L=2*lambda", "L = 2Λ", r"$L = 2\,\Lambda$"),
    ],
)
def test_a_rule_is_shown(mamiso, line, text, latex):
    assert text in mamiso(f"eval {line}").words
    assert latex in mamiso(f"eval {line} --format latex").out


def test_the_terminal_folds_what_needs_a_network(mamiso):
    words = mamiso("compare K=12 t=4 L=2").words
    assert words.count("network") == 1 and "thm1, thm2, thm3, thm4, thm5 and pr need a" in words
    assert "ywcc * 6 15 5 20 m=2 npr 6 60 20 80" in words


def test_the_terminal_has_a_sweep_in_one_table(mamiso):
    outcome = mamiso("compare Lambda=9 r=2 t=1..7 L=2")
    assert len(re.findall("^-", outcome.out, re.M)) == 1 and len(outcome.out.splitlines()) <= 40
    assert "t M/N thm1 thm2 thm5 ywcc † npr † wcc † multiserver †" in outcome.words
    assert "5 0.8333 g 22 21 21 32 32 4 32 F 2772 *126 *126 *816 2448 *36 9738960" in outcome.words
    assert "ywcc at t = 7 needs t + L ≤ K" in outcome.words
    assert "thm3 at t = 1 needs" in outcome.words and "Likewise at 6 more points" in outcome.words
    assert "thm3 at t = 6 needs" in mamiso("compare Lambda=9 r=2 t=1..7 L=2 --full").words


@pytest.mark.parametrize("t", ["2", "2..3"])
def test_bare_keeps_the_reasons_if_there_is_nothing_else(mamiso, t):
    assert "mn needs L = 1" in mamiso(f"compare K=9 t={t} L=2 --schemes mn,thm1 --bare").words


def test_only_the_terminal_hints_at_a_scheme_left_out(mamiso):
    line = "compare K=100 t=3 L=7"
    assert "--schemes all" in mamiso(line).words
    assert "--schemes" not in mamiso(f"{line} --format markdown").out


OWN = "compare --points examples/table2.csv --schemes cor2,NKPR --columns K,M/N,L,g,F"


def test_an_own_table_2(mamiso):
    rows = pipes(mamiso(f"{OWN} --wide --label npr=Theirs --format markdown").out)
    assert rows[0] == [
        "K",
        "M/N",
        "L",
        "g$ Corollary 2",
        "g$ Theirs†",
        "F$ Corollary 2",
        "F$ Theirs†",
    ]
    assert rows[1] == ["15", "0.6000", "5", "14", "14", "105", "210"]
    assert rows[6] == ["78", "0.6410", "16", "66", "66", "849420", "107666559"]
    assert len(rows) == 7


def test_long_rows_name_their_scheme(mamiso):
    assert sheet(mamiso(f"{OWN} --format csv").out)[:3] == [
        ["K", "M/N", "L", "scheme", "g", "F"],
        ["15", "3/5", "5", "cor2", "14", "105"],
        ["15", "3/5", "5", "NKPR", "14", "210"],
    ]


def test_a_wide_table_for_programs(mamiso):
    line = "compare K=6 t=2 L=1,2 --schemes mn,npr --wide --columns M/N,L,delivery_time,gap"
    outcome = mamiso(f"{line} --format csv")
    assert sheet(outcome.out) == [
        ["M/N", "L", "delivery_time_mn", "delivery_time_npr", "gap_mn", "gap_npr"],
        ["0.3333333333", "1", "1.333333333", "1.333333333", "0", "0"],
        ["0.3333333333", "2", "nan", "1", "nan", "0"],
    ]
    assert "rounded" in outcome.err
    exact = mamiso(f"{line} --format json").json
    assert [row["delivery_time_mn"] for row in exact] == ["4/3", None]


def test_the_columns_that_schemes_share(mamiso):
    line = "compare Lambda=6 r=2 t=2,4,7 L=5 --columns t,KM/N,node_memory_ratio,bound --format csv"
    assert sheet(mamiso(line).out) == [
        ["t", "t_users", "node_memory_ratio", "bound"],
        ["2", "9", "1/3", "14"],
        ["4", "14", "2/3", "15"],
        ["7", "", "", ""],
    ]
    assert "K = 15, KM/N = 9, M/N = 3/5, and g ≤ 14" in mamiso("compare Λ=6 r=2 t=2 L=5").words


def test_an_estimate_has_its_size_in_every_format(mamiso):
    line = "eval mn K=10^7 t=5*10^6"
    size = (lgamma(10**7 + 1) - 2 * lgamma(5 * 10**6 + 1)) / log(10)
    assert mamiso(f"{line} --format json").json["log10_F"] == pytest.approx(size)
    [_, [plotted]] = sheet(mamiso(f"{line} --columns F --wide --format csv").out)
    assert plotted.endswith(f"e{int(size)}")
    assert f"×10^{int(size)}" in mamiso(line).out


def test_latex_groups_the_rows_of_a_point(mamiso):
    text = mamiso("compare K=7 t=2,3 L=1 --schemes mn,npr --format latex").out
    groups = text.partition(r"\bottomrule")[0].split("\\midrule\n")[1:]
    assert [[row[0] for row in group.splitlines()] for group in groups] == [["2", "2"], ["3", "3"]]
    assert "$M/N$ is rounded." in text
    assert "rounded" not in mamiso("eval mn K=8 t=2,3 --format latex").out


def test_the_terminal_goes_on_past_a_typeset_tables_limit(mamiso, refused, monkeypatch):
    monkeypatch.setattr(comparisons, "MAX_TYPESET_POINTS", 2)
    assert str(comb(20, 5)) in mamiso("eval mn K=20 t=1..5").out
    refused("eval mn K=20 t=1..5 --format latex", "use --format csv")


def test_the_working_shows_the_counts(mamiso):
    assert "count q" in (words := mamiso("eval thm1 Λ=6 r=2 t=2 L=2 --explain").words)
    assert "0 1 6 1 1 1 1 2 4 2 3 0 2 1 1 1 6 1 ℓ 1 μ 6 π 7" in words


def test_no_warning_stands_for_others(mamiso):
    line = "eval npr-printed K=9 t=1..5 L=1 --with examples/npr-as-printed.toml"
    notes = [note for row in mamiso(f"{line} --format json").json for note in row["notes"]]
    assert len(set(notes)) > 2 and all(note in mamiso(line).words for note in notes)


def test_no_column_appears_twice(mamiso):
    outcome = mamiso("eval mn K=4,6 t=2 --columns K,k,gamma,M/N,F --format csv")
    assert sheet(outcome.out)[0] == ["K", "M/N", "F"] and "twice" in outcome.err


def test_labels(mamiso):
    line = "compare K=6 t=2 L=2 --schemes npr --label 'npr=$x_1$ & K' --label F=packets"
    assert r"\$x\_1\$ \& K" in mamiso(f"{line} --wide --format latex").out
    assert "packets" in mamiso(line).out
    assert sheet(mamiso(f"{line} --format csv").out)[1][0] == "$x_1$ & K"
    [row] = mamiso(f"{line} --format json").json
    assert (row["scheme"], row["label"]) == ("npr", "$x_1$ & K")


@pytest.mark.parametrize("flags", ["", "--format latex", "--wide --format csv"])
def test_a_warning_on_a_users_values_is_kept(mamiso, flags):
    line = "compare K=6 t=1..3 L=1 --with examples/npr-as-printed.toml --schemes npr-printed,mn"
    outcome = mamiso(f"{line} {flags}")
    assert "No array has these values" in outcome.words + outcome.err


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--columns K,delivery", "Did you mean delivery_time?"),
        ("--columns ,", "needs names"),
        ("--columns scheme --wide", "Name a column"),
        ("--label npr", "npr=Theirs"),
        ("--label wcc=X", "The schemes are npr and ywcc"),
        ("--label npr=ywcc", "two things"),
        ("--label npr=A --label NKPR=B", "two labels"),
        ("--columns K,F --label F=K", "Two columns"),
        ("--plot p.pdf --y scheme", "Unknown axis"),
    ],
)
def test_bad_layouts(refused, tmp_path, flags, cause):
    refused(f"compare K=6 t=2 L=2 --schemes npr,ywcc {flags}", cause)
    assert not (tmp_path / "p.pdf").exists()


def test_schemes_say_whose_they_are(mamiso):
    line = "schemes --with examples/mine.toml"
    origins = {row["name"]: row["origin"] for row in mamiso(f"{line} --format json").json}
    assert [origins[name] for name in ("thm3", "cyclic", "balanced3", "mine")] == [
        "this paper",
        "other published work",
        "derived here, not peer-reviewed",
        "yours",
    ]
    assert [row[7] for row in sheet(mamiso(f"{line} --format csv").out)[1:]] == [*origins.values()]
    for form in ("table", "markdown", "latex"):
        assert mamiso(f"{line} --format {form}").words.count("not peer-reviewed") >= 3
