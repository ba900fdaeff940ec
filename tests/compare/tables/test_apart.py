"""Tables in which each scheme is at its own parameters."""

import csv
import io
import pickle
import random
from fractions import Fraction

import pytest

from mamiso import InputError, evaluate, load_scheme, register
from mamiso.compare import compare
from mamiso.compare.tables import charts

THREE = "yan(m=4,q=3) mkr(Lambda=6,r=2,t=2) mn(K=14,t=5)"
YAN = "--with examples/yan.toml"


@pytest.fixture(autouse=True)
def files(root, recwarn):  # crd.toml warns of what its L means
    for name in ("examples/yan", "examples/wrap-around", "tests/samples/spc", "tests/samples/crd"):
        register(load_scheme(root / f"{name}.toml"))


def systems(schemes, **given):
    [point] = compare(schemes, **given)
    return [(x.result.K, x.result.t_users, x.result.L) if x.result else None for x in point.rows]


def random_row(rng):
    n, L = rng.randint, rng.randint(1, 3)
    K = 2 * n(3, 9)
    return rng.choice(
        [
            ("yan", {"m": n(1, 4), "q": n(1, 4)}),
            ("yan", {"K": K, "M/N": "1/2", "L": 1}),
            ("partition", {"m": n(1, 3), "q": n(3, 4), "z": n(1, 2), "L": L}),
            ("wrap", {"K": K, "r": n(1, 3), "t": n(1, 3), "L": L}),
            ("mkr", {"Lambda": n(4, 8), "r": n(1, 3), "t": n(1, 3)}),
            ("cor2", {"C": n(6, 9), "r": 2, "t": 2, "L": "threshold"}),
            ("thm1", {"Lambda": 8, "r": 3, "t": 2, "L": 9, "b": 0, "counts": "0,3,0,0"}),
            ("npr", {"Lambda": n(4, 6), "r": 2, "t": 1, "L": L}),
            ("ywcc", {"K": K, "M/N": "0.5", "L": L}),
            ("mn", {"K": K, "t": 2 * n(1, 2), "groups": 2}),
        ]
    )


@pytest.mark.parametrize("seed", range(15))
def test_each_row_is_the_lookup_of_its_scheme(seed):
    rng = random.Random(seed)
    rows = [("wcc", {"K": 9, "t": 3, "L": 2}), *(random_row(rng) for _ in range(3))]
    rng.shuffle(rows)
    named = {f"{x}({','.join(f'{k}={v}' for k, v in at.items())})": (x, at) for x, at in rows}
    found = compare(list(named))
    [point] = found
    assert [record["asked"] for record in found.records()] == list(named)
    for row, record, (name, given) in zip(point.rows, found.records(), named.values(), strict=True):
        try:
            alone = evaluate(name, **given)
        except InputError as error:
            assert (row.result, row.reason) == (None, str(error))
            continue
        alone.notes = row.result.notes
        assert (row.result, row.best) == (alone, None)
        for key in ("K", "L", "memory_ratio", "node_memory_ratio", "bound", "g", "F"):
            assert record[key] == getattr(alone, key)
        for key in alone.parameters:
            assert record[key] == alone.parameters[key]


@pytest.mark.parametrize(
    ("schemes", "given", "expected"),
    [
        ("npr(K=8,t=2) npr(K=9,t=3,L=1) mn(K=4,t=1)", {"L": 2}, [(8, 2, 2), (9, 3, 1), None]),
        ("yan mkr(Lambda=6,r=2,t=2)", {"m": 1, "q": 3}, [(6, 2, 1), (15, 9, 1)]),
        ("yan(q=2) yan(q=3)", {"m": 2}, [(6, 3, 1), (9, 3, 1)]),
        ("yan(m=4,q=3) mn(t=2) yan(q=2)", {"K": 8}, [(15, 5, 1), (8, 2, 1), (8, 4, 1)]),
        ("yan mn(t=2)", {"m": 4, "q": 3, "K": 8}, [(15, 5, 1), (8, 2, 1)]),
        ("mn(K=8) mn(K=9,t=2)", {"M": 1, "N": 4}, [(8, 2, 1), (9, 2, 1)]),
        ("mn(K=8,M=1,N=2) mn(K=9)", {"t": 2}, [(8, 4, 1), (9, 2, 1)]),
        ("mn(K=8,M=N/2) mn(K=9)", {"t": 2}, [(8, 4, 1), (9, 2, 1)]),
        ("mn(K=8) mkr(t=1) mn", {"C": 4, "r": 2, "t": 2}, [(8, 2, 1), (6, 3, 1), (6, 5, 1)]),
        ("mn(Lambda=4,r=2) mn", {"K": 8, "t": 1}, [(6, 3, 1), (8, 1, 1)]),
        ("wrap(K=12) wrap(K=10,t=1)", {"r": 2, "t": 2, "L": 1}, [(12, 4, 1), (10, 2, 1)]),
        ("spc mn(K=6,t=1)", {"k": 8, "q": 4}, [(32, 8, 1), (6, 1, 1)]),
        ("crd mkr(Lambda=12,r=2,t=4)", {"q": 3, "n": 2, "L": 1}, [(54, 30, 1), (66, 38, 1)]),
        # These have one system for all, that of the family which led in release 2eac5cf.
        ("partition(z=1) spc yan", {"m": 2, "q": 3, "K": 9}, [(9, 3, 1)] * 3),
        ("partition yan(m=2,q=3) orthogonal(m=3,q=2,s=1)", {}, [(6, 3, 1), None, (6, 3, 1)]),
        ("yan(m=4,q=3) mn", {}, [(15, 5, 1)] * 2),
        ("yan(m=4,q=3) partition(m=2,q=5,z=1)", {}, [(15, 5, 1), None]),
    ],
)
def test_where_the_shared_words_go(schemes, given, expected):
    assert systems(schemes, **given) == expected


def test_the_notes_say_how_the_words_were_read():
    found = compare("yan ywcc(K=12,M/N=0.333,L=2) ywcc(K=8,t=2)", m=1, q=3, L=1, groups=1)
    assert found.notes[:4] == [
        "Each scheme is at its own parameters.",
        "m = 1 and q = 3 are used for yan only.",
        "L = 1 is used for yan and ywcc(K=8,t=2) only.",
        "groups = 1 is used for every scheme.",
    ]
    assert found.notes[4].startswith("ywcc(K=12,M/N=0.333,L=2): M/N = 0.333 is taken as 1/3")
    assert [(x["m"], x["groups"]) for x in found.records()] == [(1, 1), (2, 1), (1, 1)]


@pytest.mark.parametrize(
    ("schemes", "best"),
    [
        ("mn(K=8,t=2) npr(K=8,M/N=1/4,L=1) mn(K=8,t=2,L=2)", [True, False, False]),
        ("mn(K=8,t=2) npr(K=8,t=2,L=1) mn(K=9,t=2)", [None] * 3),
        ("mn(K=8,t=2) mn(K=8,t=3)", [None] * 2),
        ("mn(K=8,t=2) npr(K=8,t=2,L=2)", [None] * 2),
        ("mn(K=15,t=9) mkr(Lambda=6,r=2,t=2)", [None] * 2),
        ("mn(K=8,t=2) wrap(K=8,r=2,t=1,L=1)", [None] * 2),
        ("mn(K=8,t=2)", [None]),
    ],
)
def test_rows_are_ranked_only_on_one_system(mamiso, schemes, best):
    [point] = compare(schemes)
    assert [row.best for row in point.rows] == best
    assert ("* marks" in mamiso(f"compare {schemes}").out) == any(best)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (f"{THREE} L=1..2", "own parameters. yan(m=4,q=3): L must have one value"),
        ("mn(K=8..9,t=2)", "K must have one value"),
        (f"{THREE} ywcc", "ywcc: YWCC needs a value for K"),
        (f"{THREE} K=3", "No scheme takes K="),
        (f"{THREE} x=3", "Unknown parameter 'x'"),
        (f"{THREE} --points examples/table2.csv", "A file of points is for schemes on one system"),
        ("yan(m=4,q=3) yan(m=2,q=x)", "yan(m=2,q=x): q: Unknown parameter 'x'"),
        ("yan(q=3) yan(q=2) m=1..3", "Sweep the parameter instead"),
        ("yan ywcc(m=1) m=4 q=3 K=16 M/N=1/4 L=1", "give K = 15, unlike K = 16"),
        (f"{THREE} --plot a.png --y b", "Unknown axis"),
    ],
)
def test_refusals(refused, words, cause):
    refused(f"compare {words}", cause)


def test_a_hint_says_how_to_keep_two_families_apart(mamiso):
    words = mamiso("compare yan(m=4,q=3) partition(m=2,q=5,z=1)").words
    assert "give K too, as in yan(m=4,q=3,K=15)." in words
    assert systems("yan(m=4,q=3,K=15) partition(m=2,q=5,z=1)") == [(15, 5, 1), (15, 3, 1)]
    for others in ("partition(m=4,q=3,z=1)", "mn(L=2)", "partition(q=5) K=15 t=5 L=1"):
        assert "give K too" not in mamiso(f"compare yan(m=4,q=3) {others}").words


def test_columns_and_formats(mamiso):
    def sheet(flags):
        return list(csv.reader(io.StringIO(mamiso(f"compare --schemes '{THREE}' {flags}").out)))

    assert sheet("--columns K,M/N,t,bound --label yan=Ours --csv") == [
        ["scheme", "K", "M/N", "t", "bound"],
        ["Ours", "15", "1/3", "", "6"],
        ["mkr(Lambda=6,r=2,t=2)", "15", "3/5", "2", "10"],
        ["mn(K=14,t=5)", "14", "5/14", "5", "6"],
    ]
    wide = dict(zip(*sheet("--wide --label yan=A --label mkr=B --label mn=C --csv")))
    assert [wide[x] for x in ("K_A", "K_C", "M/N_B", "L_B", "F_B")] == [
        "15",
        "14",
        "0.6",
        "1",
        "15",
    ]
    usual = mamiso(f"compare yan mkr mn K=15 t=5 L=1 {YAN} --csv").out
    assert ",".join(sheet("--csv")[0]) == usual.splitlines()[0]
    assert [(x["K"], x["best"]) for x in mamiso(f"compare {THREE} --json").json] == [
        (K, None) for K in (15, 15, 14)
    ]
    page = mamiso(f"compare {THREE} --columns t,M/N --markdown").words
    assert all(
        x in page for x in ("0.3571", "is rounded", "each scheme's own", "share cache nodes")
    )
    assert "share cache nodes" not in mamiso("compare mkr(C=4) mkr(C=5) r=2 t=1").out


def test_a_row_shows_its_reason_or_what_it_chose(mamiso):
    words = mamiso("compare yan(q=2,K=8) yan(m=1,q=1) ywcc(K=8,t=2,L=2,m=1)").words
    assert "8 1/2 = 0.5000 1 4 8 4 8 m=3 yan(m=1,q=1) — —" in words
    assert "yan(m=1,q=1) needs q ≥ 2" in words and "112 28 168 yan(m=1,q=1) needs" in words


def test_a_plot_has_a_marker_for_each_row():
    found = compare(f"{THREE} mn(K=4,t=1,L=2)")
    [[g, F]] = charts.of_sweep(found, labels={"yan": "Ours"})
    assert [x.points for x in F.curves] == [[(15, 81)], [(15, 15)], [(14, 2002)]]
    assert (g.title, g.joined, g.log_y, F.log_y) == ("L = 1, various M/N", False, False, True)
    assert [x.label for x in g.curves] == ["Ours", "MKR(Λ=6,r=2,t=2)", "MN(K=14,t=5)"]
    [[panel]] = charts.of_sweep(found, "M/N", "delivery_time")
    assert (panel.curves[0].points, panel.title) == ([(Fraction(1, 3), 2)], "L = 1, various K")


def test_latex_sets_the_brackets_as_mathematics(mamiso):
    page = mamiso("compare mkr(Lambda=6,r=2,t=2) mn(K=8,t=K/2) --latex").out
    assert r"MKR($\Lambda{=}6,\,r{=}2,\,t{=}2$)" in page and "MN(K=8,t=K/2)" in page


def test_it_pickles_and_displays():
    found = compare(THREE, L=1)
    again = pickle.loads(pickle.dumps(found))
    assert (again.records(), again.notes) == (found.records(), found.notes)
    assert pickle.loads(pickle.dumps(list(found))) == list(found)
    assert "1 point" in repr(again) and "2002" in again._repr_markdown_()
