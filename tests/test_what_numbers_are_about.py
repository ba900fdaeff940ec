"""A true number must not pass for another: whose caches, which bound, and best among what."""

import itertools
import shlex

import pytest

from mamiso import InputError, check, construct, evaluate, load_scheme, ratio, search
from mamiso.compare import compare
from mamiso.compare.searching import designs


def test_a_baseline_on_a_network_has_its_own_caches(mamiso):
    found = mamiso("eval mn Lambda=8 r=2 t=2 --format json").json
    assert [found[key] for key in ("caches", "placement_bound", "node_memory_ratio")] == [
        "own",
        None,
        "1/4",
    ]
    words = mamiso("eval mn Lambda=8 r=2 t=2").words
    assert "28 users, but each needs a cache of its own, with 13/28" in words
    assert "M/N of a cache node" not in words
    assert "does not run" not in mamiso("eval mn K=8 t=2").words


@pytest.mark.parametrize("form", ["table", "markdown", "latex"])
@pytest.mark.parametrize(
    "line",
    [
        "compare mn mkr Lambda=8 r=2 t=2",
        "compare mn mkr Lambda=8 r=2 t=1..2",
        "compare mn mkr Lambda=8 r=2 t=1..2 --wide --columns t,F",
        "search mn mkr Lambda=8 r=2 t=2 L=1",
        "eval mn Lambda=8 r=2 t=1..2",
    ],
)
def test_tables_mark_the_rows_that_need_their_own_caches(mamiso, line, form):
    out = mamiso(f"{line} --format {form}").out.replace(r"$^\dagger$", "†").replace(" †", "†")
    out = out.replace("MN", "mn").replace("MKR", "mkr")
    assert "mn†" in out or "L=1†" in out.replace("`", "").replace("}", "")
    assert "mkr†" not in out and "cache of its own" in " ".join(out.split())
    assert "cache of its own" not in mamiso(f"compare mn npr K=8 t=2 --format {form}").words


def test_chosen_columns_for_programs_say_it_too(mamiso):
    assert "With mn, each" in mamiso("compare mn mkr Lambda=5 r=2 t=2 --wide --csv").err


def test_a_lookup_says_when_the_placements_bound_is_met(mamiso):
    result = evaluate("mkr", Lambda=8, r=2, t=2)
    assert (result.caches, result.g, result.placement_bound, result.gap) == ("shared", 6, 6, 8)
    assert "meets this placement's bound" in mamiso("eval mkr Lambda=8 r=2 t=2").words
    assert "meets" not in mamiso("eval thm1 Lambda=8 r=2 t=2 L=2").words
    assert evaluate("cor2", Lambda=6, r=2, t=2, L=5).placement_bound == 14


def test_no_symbol_passes_the_placements_bound():
    """Of every set of users, the largest that can share a symbol at L = 1 has the bound's size."""
    lacks = ~construct("mkr", Lambda=5, r=2, t=1, array="retrieve").cells
    sharing = (
        len(users)
        for size in range(1, 6)
        for users in map(list, itertools.combinations(range(10), size))
        if lacks[lacks[:, users].sum(axis=1) <= 1][:, users].any(axis=0).all()
    )
    assert max(sharing) == evaluate("mkr", Lambda=5, r=2, t=1).placement_bound
    assert check(construct("mkr", Lambda=5, r=2, t=1).cells).g == 3


@pytest.mark.parametrize(
    ("line", "is_noted"),
    [
        ("eval mn K=6 N=2 M=1/3", True),
        ("eval mn K=6 N=6 M=1", False),
        ("eval mn K=6 N=K M=1", False),
        ("eval mn K=4,8 N=4 M=1", True),
        ("eval mkr Lambda=6 r=2 N=5 M=3", True),
        ("search mn K=..12 L=1 N=6 M=1", True),
        ("formula mn N=4 M=1", True),
        ("ratio mn.g --grow K N=4 M=1", True),
    ],
)
def test_fewer_files_than_users(mamiso, line, is_noted):
    assert ("assumes N ≥ K" in mamiso(line).words) == is_noted


def test_a_search_says_what_fewer_antennas_add(mamiso):
    words = mamiso("search K=100 M/N=1/5 L=6 F=..10^4").words
    assert "L=..6 gives g = 25 at F = 4845" in words and "among the schemes tried" in words
    assert "le, left out" not in words
    assert "Fewer" in search(K=10, t=8, L=4, schemes="npr").notes[0]  # where there is no row


@pytest.mark.parametrize(("K", "t", "L"), list(itertools.product([6, 8, 12], [2, 3], [1, 2, 4])))
def test_silence_means_that_nothing_would_be_added(monkeypatch, K, t, L):
    monkeypatch.setattr(designs, "_ADVICE_SECONDS", 600)

    def front(**more):
        return {(x.g, x.F) for x in search(**{"K": K, "t": t, "L": L} | more).results}

    found, fewer = search(K=K, t=t, L=L), front(L=f"..{L}")
    assert bool(found.notes) == (fewer != front())
    adds = front(schemes="all") != front() or front(L=f"..{L}", schemes="all") != fewer
    assert bool(found.hint()) == adds


def test_a_search_says_when_it_could_not_tell(monkeypatch, mamiso):
    monkeypatch.setattr(designs, "_ADVICE_SECONDS", 1e-9)
    assert mamiso("search K=12 t=3 L=4 --format json").err.count("was no time to") == 2


def test_a_hint_that_adds_nothing_is_left_out(mamiso):
    assert "not asked for" not in mamiso("compare ywcc npr K=8 t=2 L=2").out
    assert "not asked for, beats npr" in mamiso("compare npr K=8 t=2 L=2").out


def test_a_scheme_without_a_swept_choice_has_one_curve(saved, mine):
    scheme = load_scheme(saved(f'{mine}\n[choices]\nn = "1..2"'))
    found = compare([scheme, "npr"], K="12..24..12", memory_ratio="1/3", L=2, n="1,2")
    legend = found.plot(x="K", y="F").legends[0]
    assert [text.get_text() for text in legend.get_texts()] == ["mine, n = 1", "NPR", "mine, n = 2"]


def test_several_y_axes():
    found = compare("mn", K=4, t="1..3")
    assert [axes.get_ylabel()[-1] for axes in found.plot(y=["g", "S"]).axes] == ["g", "S"]
    for bad in ({"y": 3}, {"x": ["K"]}, {"labels": 3}, {"y": "caches"}):
        with pytest.raises(InputError):
            found.plot(**bad)


def test_gamma_before_a_bracket_is_the_function():
    assert ratio(r"\Gamma(K+1)", "K!", grow="K", t=2, claim="~ 1").verdict == "holds"
    assert "k(…) is read as K times" in ratio("k(K+1)", grow="K").notes[0]


def test_the_nodes_t_does_not_silently_become_the_users():
    given = {"grow": "Lambda", "r": 2, "t": 3, "L": 3, "claim": "= 1"}
    assert "write KM/N" in ratio("mn(K=K/L,t=t/L,L=1).F", "le.F", **given).notes[-1]
    right = ratio("mn(K=K/L,t=(KM/N)/L,L=1).F", "le.F", **given)
    assert right.verdict == "holds" and "write KM/N" not in "".join(right.notes)


@pytest.mark.parametrize(
    ("line", "note"),
    [
        (r"ratio '\log(\Lambda)' --grow Lambda", "log is the natural logarithm"),
        ("ratio mn.F 'ywcc(L=4).F*npr.g' --grow K t=4", "is used for NPR too"),
        ("eval mkr Lambda=6 r=2 t=1..3 --columns M/N,F,R", "not as the rate"),
        ("eval mkr Lambda=6 r=2 t=1..3 --columns T,F", "not as the delivery time"),
        ("eval mkr Lambda=6 r=2 t=1..3 --label R=Rate", "not as the rate"),
        ("eval mkr Lambda=6 r=2 t=1..3 --plot p.svg --y R", "not as the rate"),
        ("eval mn K=4 N=4 M=0..4", "M = 0..4 with N = 4 leaves the caches empty or full"),
        ("search K=36 L=4 F=9", "For at most that: F=..9"),
    ],
)
def test_how_input_was_read(mamiso, line, note):
    outcome = mamiso(line)
    assert note in outcome.words + outcome.err


def test_a_side_with_its_own_L_is_not_said_to_take_anothers():
    assert not ratio("mn.F", "ywcc(L=4).F", grow="K", memory_ratio="1/4", log=True).notes


def test_a_search_shows_the_users_memory_ratio(mamiso):
    assert "6 28 28 13/28" in mamiso("search mkr Lambda=8 r=2 t=2 L=1").words


def test_a_search_keeps_to_the_least_K():
    assert not search(Lambda=8, K="20..", r=7, L=2).results


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("search K=36 L=4 'F<=10^2' g≥8", "search K=36 L=4 F=..10^2 g=8.."),
        (
            "compare ywcc 'Corollary 2' Lambda=6 r=2 t=2 L=5",
            "compare Lambda=6 r=2 t=2 L=5 --schemes ywcc,cor2",
        ),
        ("eval mn K=10 mu=0.2", "eval mn K=10 t=2"),
        ("eval mn K=10 μ=0.2", "eval mn K=10 t=2"),
        ("eval mn K=8 M=N/4", "eval mn K=8 t=2"),
        ("eval ywcc K=8 M=3N/4 L=2", "eval ywcc K=8 t=6 L=2"),
        ("eval mn K=8 M=N/4+2 N=8", "eval mn K=8 t=4"),
        ("eval mn K=20 M/N=5%", "eval mn K=20 t=1"),
    ],
)
def test_first_attempts_that_work(mamiso, typed, meant):
    assert mamiso(f"{typed} --json").json == mamiso(f"{meant} --format json").json


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("search K=36 L=4 'F<100'", "F=..1000"),
        ("eval ywcc npr K=8 t=2 L=2", "compare takes several"),
        ("eval mn K=8 M=2", "needs N= too"),
        ("eval mn K=8 M=N-1", "needs N= too"),
        ("eval mn K=8 M/N=1", "the caches are full"),
        ("ratio mn.F ywcc.F --grow K M/N=1/4 L=4", "write mn(L=1).F"),
        ("ratio K --grow K --claim '2^√K log K'", "two readings"),
        ("ratio mn.F --grow K --grow t", "--grow is given twice"),
        ("compare K=4 t=1 L=1 --schemes mn --schemes npr", "--schemes is given twice"),
        ("search K=4 --plot f.pdf --out f.pdf", "already uses"),
    ],
)
def test_first_attempts_that_are_told_what_works(refused, line, advice):
    refused(line, advice)


def test_one_scheme_in_the_list(mamiso):
    assert [row["name"] for row in mamiso("schemes ywcc --json").json] == ["ywcc"]


@pytest.mark.parametrize("t", ["8", "7..8"])
def test_the_hint_on_spare_antennas_is_given_once(mamiso, t):
    words = mamiso(f"compare K=10 t={t} L=4").words
    assert words.count("antennas") == 1
    L = shlex.split(words.partition("at once: give ")[2])[0].rstrip(".")
    assert mamiso(f"eval npr K=10 t=8 {L} --json").json["g"] == 10


def test_a_scheme_files_first_attempts(saved, mine):
    single = load_scheme(saved(mine.replace("t + L <= K", "L = 1")))
    assert evaluate(single, K=5, t=2).L == 1
    with pytest.raises(InputError, match="taken by C, another name for Lambda"):
        load_scheme(saved(f'{mine}\n[choices]\nc = "1..2"'))


@pytest.mark.parametrize(
    "text",
    [
        "K,Z/F\n6,1/3",
        "K,mu\n6,0.3333",
        "K  t\n6  2",
        "K,t,M/N\n6,2,33%",
        "K,t,Z/F\n6,2,0.9",
        "Lambda,r,t,K\n6,1,2,6",
        "K,t,T\n6,2,1.33",
    ],
)
def test_points_files_that_are_read(mamiso, tmp_path, text):
    (tmp_path / "p.csv").write_text(text)
    assert [row["F"] for row in mamiso("eval mn --points p.csv --json").json] == [15]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("K,t\n6,n/a", "t: 'n/a' is not a value"),
        ("K,t\nNaN,2", "K: 'NaN' is not a value"),
        (f"K,t\n1.{'1' * 5000}E+10,2", "over 2,000 characters"),
        ("K,t,M/N\n6,2,1/2", "M/N is 1/2, but the other cells make it 1/3"),
    ],
    ids=range(4),
)
def test_points_files_that_are_refused(refused, tmp_path, text, cause):
    (tmp_path / "p.csv").write_text(text)
    refused("eval mn --points p.csv", cause)


@pytest.mark.parametrize(
    "line",
    [
        "eval mn K=4 t=1",
        "formula mn",
        "compare K=4 t=1 L=1",
        "schemes",
        "ratio K --grow K",
        "search K=4",
        "construct mn K=3 t=1",
        "verify examples/example1.csv",
        "crosscheck mn K=3",
        "audit mn K=3",
    ],
)
def test_out_writes_what_stdout_would_get(mamiso, tmp_path, line):
    assert mamiso(f"{line} --out f.tex").out == ""
    assert (tmp_path / "f.tex").read_text("utf-8") == mamiso(f"{line} --latex").out
