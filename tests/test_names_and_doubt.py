"""A name means what it was meant to, and no statement goes further than what was checked."""

import csv
import io
import itertools
import pickle
from pathlib import Path

import pytest

from mamiso import (
    NotApplicable,
    audit,
    claim,
    evaluate,
    load_scheme,
    ratio,
    register,
    search,
    symbolic,
)
from mamiso.base import deadlines
from mamiso.compare import compare
from mamiso.formulas import hunts, registry
from mamiso.formulas.inputs.reading import read

SAMPLES = Path(__file__).parent / "samples"
EXAMPLES = Path(__file__).parent.parent / "examples"


@pytest.fixture
def run(mamiso):
    """Run a command with these scheme files."""

    def with_files(line, *names):
        paths = (next(x for x in (SAMPLES, EXAMPLES) if (x / f"{n}.toml").exists()) for n in names)
        return mamiso(" ".join([line, *(f"--with {x}/{n}.toml" for x, n in zip(paths, names))]))

    return with_files


def scheme(name):
    folder = SAMPLES if (SAMPLES / f"{name}.toml").exists() else EXAMPLES
    return register(load_scheme(folder / f"{name}.toml"))


def rows(outcome, *columns):
    assert outcome.status == 0, outcome.err
    found = csv.DictReader(io.StringIO(outcome.out))
    return [" ".join(row[name] for name in columns) for row in found]


# Each K is counted from the family's formula for K, and each M/N from its Z/F.
@pytest.mark.parametrize(
    ("words", "file", "expected"),
    [
        ("eval spc k=8 q=4 M/N=1/4", "spc", ["32 1/4"]),
        ("eval spc k=8 Q=4 t=8", "spc", ["32 1/4"]),
        ("eval spc k=8 q=4 M=5 N=20", "spc", ["32 1/4"]),
        ("eval spc k=2 q=3 M/N=0.33", "spc", ["6 1/3"]),
        ("eval spc k=2 q=2..5 M/N=1/4..1/3", "spc", ["6 1/3", "8 1/4"]),
        ("eval spc k=2 q=2..6 M/N=1/6..1..1/6", "spc", ["4 1/2", "6 1/3", "12 1/6"]),
        ("eval spc k=2 q=2..6 M=1..3 N=12", "spc", ["8 1/4", "12 1/6"]),
        ("eval spc q=4 K=15..20", "spc", ["16 1/4", "20 1/4"]),
        ("eval spc q=4 K=32 groups=2", "spc", ["32 1/4"]),
        ("eval spc k=K/4 q=4 K=8,12 M/N=1/4", "spc", ["8 1/4", "12 1/4"]),
        ("eval spc K=16 M/N=1/4 Q=4", "spc", ["16 1/4"]),
        ("compare nh mn K=27 m=1 n=3", "nh", ["27 19/27"] * 2),
        ("compare nh mn K=27 M=1 N=3", "nh", [" ", "27 1/3"]),
        ("compare mn yan K=16 q=4", "yan", ["16 1/4"] * 2),
        ("compare mn 'yan(q=4)' K=16", "yan", ["16 1/4"] * 2),
        ("compare yan ywcc m=3 q=4 K=16 M/N=1/4", "yan", ["16 1/4"] * 2),
        ("compare yan ywcc m=3 K=16 M/N=1/4", "yan", ["16 1/4", " "]),
        ("compare partition yan m=3 q=4 z=2", "yan", ["16 1/2"] * 2),
        ("compare yan partition m=3 q=4 z=2", "yan", ["16 1/2"] * 2),
        ("eval tq K=12 t=2", "tq", ["12 3/4"]),
        ("compare tq mn K=12 t=2", "tq", ["12 1/6"] * 2),
        ("eval wrap K=12 t=3 M/N=1/2 L=2", "wrap-around", ["12 1/2"]),
        ("compare wrap wcc K=12 r=2 t=3 M/N=1/2 L=2", "wrap-around", ["12 1/2"] * 2),
        ("compare wrap wcc K=12 t=4 L=2", "wrap-around", ["12 1/3"] * 2),
        ("compare subsets mkr C=6 r=2 t=2", "yan", ["15 3/5"] * 2),
        ("eval partition m=2 q=5 M/N=0.3..0.7", "yan", ["15 2/5", "15 3/5"]),
        ("eval partition m=2 q=5 t=6 groups=2", "yan", ["30 1/5"]),
        ("eval relay H=5 t=1", "relay-H", ["10 2/5"]),
        ("eval frac K=5 M/N=0.5", "frac", ["5 1/2"]),
        ("eval empty K=4 M/N=0", "empty", ["4 0"]),
        ("eval neg q=3 d=..0", "neg", ["5 1/5", "6 1/6"]),
        (f"eval spc --points {SAMPLES}/points-k.csv", "spc", ["8 1/2", "32 1/4"]),
        (f"eval spc --points {SAMPLES}/points-K-and-k.csv", "spc", ["6 1/2", "16 1/4"]),
        (f"eval yan --points {SAMPLES}/points-K-m-q.csv", "yan", ["6 1/2", "16 1/4"]),
        (f"eval yan --points {SAMPLES}/points-upper.csv", "yan", ["6 1/2"]),
        (f"eval yan --points {SAMPLES}/points-R.csv", "yan", ["6 1/2", "16 1/4"]),
        ("search K=4 L=..5 --schemes bigl", "bigL", ["4 1/4"]),
        ("search K=4 --schemes bigl", "bigL", ["4 1/4"]),
        ("search K=4 L=..4 --schemes bigl", "bigL", []),
        ("search K=4 M/N=0 --schemes empty", "empty", ["4 0"]),
        ("search K=5 M/N=0.5 --schemes frac", "frac", ["5 1/2"]),
        ("search K=121 L=1 --schemes geometric", "geometric", ["121 1/121"] * 2),
    ],
)
def test_the_system_that_words_describe(run, words, file, expected):
    found = rows(run(f"{words} --format csv", file), "K", "memory_ratio", "F")
    assert [row.rpartition(" ")[0] if row[-1] != " " else " " for row in found] == expected


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("eval spc k=8 q=4 M/N=1/8", "give M/N = 1/4, unlike M/N = 1/8"),
        ("eval spc k=8 q=4 M/N=0.2", "give M/N = 1/4"),
        ("compare spc mn k=8 q=4 K=30", "give K = 32, unlike K = 30"),
        ("eval spc k=8 q=4 t=4", "give KM/N = 8"),
        ("eval spc q=4 K=15", "never has K = 15 with q = 4"),
        ("eval partition m=2 q=3 K=9", "such as z = 1 and z = 2"),
        ("eval spc k=8 q=4 M=1 N=4 M/N=1/4", "M/N is given twice"),
        ("eval mn K=8 N=4", "N, the number of files"),
        ("eval mn K=8 M=4", "M, the cache size"),
        ("formula spc k=8 q=4 K=16", "give K = 32"),
        ("formula spc Lambda=4", "in its own parameters"),
        ("ratio spc.F --grow k q=3 M/N=1/4", "must give M/N = 1/4"),
        ("ratio spc.F --grow K M/N=1/4", "in its own parameters"),
        ("ratio mn.F --grow M/N K=4", "cannot grow"),
        ("eval ywcc K=8 t=-2 L=1", "cannot be negative"),
    ],
)
def test_what_disagrees_is_refused(refused, words, cause):
    refused(f"{words} --with {SAMPLES}/spc.toml", cause)


def test_every_command_takes_the_system_beside_a_family(run):
    scheme("spc")
    assert symbolic("spc", k=8, q=4, K=32).F == 4**7
    form = symbolic("spc", q=4, K=16)
    assert [k for k in range(2, 9) if all(x.subs("k", k) for x in form.conditions)] == [4]
    assert ratio("spc.F", grow="k", q=3, memory_ratio="1/3", claim="3^k").limit * 3 == 1
    assert ratio("spc.F", grow="k", q=3, K="3k", claim="3^k").limit * 3 == 1
    assert audit("spc", K=12).points == 4
    assert run("crosscheck partition m=1 K=6").words.count("partition 2 0 0") == 1


@pytest.mark.parametrize("name", ["partition", "orthogonal", "ywcc", "thm1"])
def test_our_own_csv_is_a_points_file(mamiso, name):
    words = "Lambda=4..5 r=1 t=2 L=1" if name == "thm1" else "K=12,24 M/N=1/2 L=1"
    first = mamiso(f"eval {name} {words} --format csv").out
    Path("points.csv").write_text(first)
    assert mamiso(f"eval {name} --points points.csv --format csv").out == first


def test_a_name_of_ours_that_a_family_has_too(run):
    assert "g = t_users + 1" in run("formula yan", "tusers").words
    assert run("claim 'yan.g = threshold + 1' --format json", "thr").json["verdict"] == "holds"
    assert "L is the number of antennas" in run("compare sr mn K=12 k=2 L=4", "ring-L").words
    assert "antennas" not in run("eval wrap K=12 r=2 t=2 L=2", "wrap-around").words
    scheme("spc")
    assert claim("spc.g = k and C(K, 1) = 16", K=16, memory_ratio="1/4")
    assert claim("ywcc.F > 0 and m = 1", K=8, t=2, L=2).values["m of ywcc"] == 2


def test_a_reading_cannot_be_changed_and_pickles():
    reading = read({"k": 8, "q": 4, "K": 32}, [scheme("spc"), registry.find("mn")])
    with pytest.raises(AttributeError):
        reading.frame = None
    again = pickle.loads(pickle.dumps(reading))
    assert (again.frame.names, again.beside, again.notes) == (("k", "q", "L"), ["K"], reading.notes)


def test_audit_takes_a_name_or_a_file(mamiso, refused):
    assert audit("Cor. 2").scheme == "thm3" and audit(SAMPLES / "ring-L.toml").points == 66
    assert mamiso(f"audit {SAMPLES}/spc.toml").status == 0
    refused("audit absent.toml", "No such file")
    refused("audit absent", "Unknown scheme")


@pytest.fixture
def hasty(monkeypatch):
    """Hunts stop early and get no second try, so that yan's are complete only below K = 64."""
    within, stopped = hunts.within, hunts.Hunt({}, hunts.STOPPED)
    monkeypatch.setattr(hunts, "within", lambda K, *rest: within(K, *rest) if K[1:] else stopped)
    monkeypatch.setattr(hunts, "MAX_TRIED", 500)
    monkeypatch.setattr(hunts, "_kept", {})
    scheme("yan")


@pytest.mark.parametrize("K", [64, 1000])
@pytest.mark.parametrize("form", ["table", "markdown", "latex", "csv", "json"])
@pytest.mark.parametrize("flags", ["", "--bare", "--columns K,g", "--wide"])
def test_every_output_says_that_a_hunt_was_cut_short(mamiso, hasty, K, form, flags):
    """At K = 64 a member is found, and at K = 1000 none is."""
    for command in ("eval yan", "compare yan mn"):
        outcome = mamiso(f"{command} K={K} M/N=1/2 --format {form} {flags}")
        said = " ".join((outcome.out + outcome.err).split())
        assert "cut short" in said and not any(x in said for x in ("nearest", "never", "* marks"))
    assert "cut short" not in "".join(mamiso(f"compare yan mn K=8 t=4 --format {form} {flags}")[1:])


def test_no_mark_rests_on_a_hunt_that_was_cut_short(hasty, mamiso):
    found = compare("yan,mn,wcc,multiserver,npr", K=[8, 64, 1000], memory_ratio="1/2", L=1)
    marks = [[row.best for row in point.rows] for point in found]
    assert marks == [[True] * 2 + [False, True, False], *[[None] * 4 + [False]] * 2]
    assert [x["complete"] for x in found.records()[::5]] == [True, False, False]
    assert [x.rows[0].complete for x in pickle.loads(pickle.dumps(list(found)))] == [1, 0, 0]
    with pytest.warns(UserWarning, match="cut short"):
        assert "incomplete" in found.plot(y="g").axes[0].get_title()
    line = "eval yan K=8,1000 M/N=1/2 --format"
    assert rows(mamiso(f"{line} csv"), "complete") == ["yes", "no"]
    assert rows(mamiso(f"{line} csv --columns complete"), "complete") == ["yes", "no"]
    assert [row["complete"] for row in mamiso(f"{line} json").json] == [True, False]


def test_no_verdict_rests_on_a_hunt_that_was_cut_short(hasty, mamiso):
    assert claim("yan.F < 1000", K=[4, 1000], memory_ratio="1/2").verdict == "undecided"
    assert claim("yan.F < 1000", K=64, memory_ratio="1/2").verdict == "undecided"
    assert claim("yan.F < mn.F", K=[8, 1000], t=[4, 500], L=[1, 2]).left_out == 5
    assert mamiso("claim 'yan.F < 2' K=1000,8 M/N=1/2").status == 1
    with pytest.raises(NotApplicable, match=r"never has K = 61.*The nearest are .*K = 62"):
        evaluate("yan", K=61, t=1)


def test_without_K_a_hunt_has_no_end():
    found = evaluate(scheme("spc"), k=8, memory_ratio="1/4")
    assert (found.K, found.complete) == (32, False)
    assert evaluate("partition", m=2, q=3, memory_ratio="1/3").complete


@pytest.mark.parametrize(
    ("text", "given", "identical"),
    [
        ("partition(m=q,q=2).F = 4", {"q": 2, "z": 1}, False),
        ("partition.g = KM/N", {"z": 1}, True),
        ("mn.F*(K - 30)/(K - 30) = mn.F", {"K": "4..6", "t": 1}, False),
        ("mn.F*(K + 30)/(K + 30) = mn.F", {"K": "4..6", "t": 1}, True),
        ("mn.F*(K - 30)^(-1)*(K - 30) = mn.F", {"K": "4..6", "t": 1}, False),
        ("mn.F + (K - 30)^2 = mn.F + (K - 30)^2", {"K": "4..6", "t": 1}, True),
        ("mn.F + 0*C(K/2, t) = mn.F", {"K": "4,6", "t": 1}, False),
        ("mn.F + 0*(9 - K)! = mn.F", {"K": "4,6", "t": 1}, False),
        ("mn.F + 0*(K - 1)! = mn.F", {"K": "4,6", "t": 1}, True),
        ("mn.F + 0*log2(9 - K) = mn.F", {"K": "5,7", "t": 1}, False),
        ("mn.F + mod(K*(K - 30), K - 30) = mn.F", {"K": "4,6", "t": 1}, False),
        ("le.F = C(K/L, t/L)", {}, True),
        ("mn.F = C(K, K/2)", {"K": "4,6", "memory_ratio": "1/2"}, True),
        ("mn.F = K", {"K": "4,6", "t": 1}, True),
        ("mn.F = 4", {"K": 4, "t": 1}, False),
        ("mn(K=K + 1, t=t).F = C(K + 1, t)", {"K": "4,6", "t": 1}, True),
        ("ywcc.g = t + L", {"K": "4,6"}, True),
        ("mn.bound = t + 1", {"K": "4,6"}, True),
        ("zero.g = m + 1", {"m": "1..2", "q": 2, "z": "1..1"}, False),
    ],
)
def test_only_what_has_a_value_everywhere_is_identical(text, given, identical):
    scheme("zero")
    found = claim(text, **given)
    assert (found.verdict, found.identical) == ("holds", identical)


def test_a_formula_keeps_its_case_at_zero():
    g = symbolic(scheme("zero")).g
    assert [g.subs({"m": 3, "q": 2, "z": z}) for z in (0, 1)] == [2, 4]


def test_a_vast_expansion_is_not_factored(run, monkeypatch):
    monkeypatch.setattr("sympy.factor", None)
    assert "(a+b+c)^40" in run("formula --schemes pw m=40", "factor").out


def test_a_fault_of_ours_is_no_failed_check(mamiso, monkeypatch):
    monkeypatch.setattr(registry, "one", None)
    status, out, err = mamiso("eval mn K=4 t=1")
    assert (status, out, err.count("\n")) == (70, "", 1) and "fault in mamiso" in err


def test_a_hunt_sees_the_deadline(monkeypatch):
    clock = itertools.count()
    monkeypatch.setattr(deadlines.time, "monotonic", lambda: next(clock))
    assert not search(K=1000, L=1, schemes=[scheme("tq")], time_limit=100).complete
    assert next(clock) < 300


def test_a_sweep_larger_than_the_cache_still_uses_it(monkeypatch):
    monkeypatch.setattr(hunts, "_kept", {})
    monkeypatch.setattr(hunts, "_room", 5 * 90)
    made = []
    for key in [*range(100)] * 10:
        hunts.remembered(key, lambda: made.append(1) or hunts.Hunt({}))
    assert len(made) < 600 and len(hunts._kept) <= 92


def test_settings_reach_a_table_of_formulas(mamiso):
    found = mamiso("formula --schemes 'npr(L=1),mn(t=2)' --format json").json
    assert [row["g"] for row in found] == ["t + 1", "3"]


@pytest.mark.parametrize("name", ["k", "l", "f", "mu", "n"])
def test_a_search_leaves_a_familys_names_to_it(mamiso, saved, name):
    formulas = f'K = "2*{name}"\nF = "{name}"\nZ = "1"\nS = "{name}*({name} - 1)"'
    path = saved(
        f'name = "halves"\nparameters = ["{name}"]\nconditions = ["{name} > 1"]\n{formulas}'
    )
    line = f"{name}=3 --with {path} --schemes halves"
    [row] = mamiso(f"search K=..12 L=1 {line} --format json").json
    assert (row["K"], row["F"]) == (6, 3)
    found = mamiso(f"best K=8 M/N=1/2 L=1 --no-sharing {line}").words
    assert f"halves {name}=3" in found and f"{name} is taken as the parameter of halves" in found


def test_a_decimal_may_stand_for_any_member_of_a_family(mamiso, refused, saved):
    formulas = 'K = "k"\nF = "n"\nZ = "1"\nS = "k*(n - 1)"\nconditions = ["k <= n <= k + 9"]'
    path = saved(f'name = "thin"\nparameters = ["k", "n"]\n{formulas}')
    refused(f"eval thin K=80 M/N=0.012 --with {path}", "More than one system")
    refused(f"eval thin K=80 --with {path}", "More than one system")
    assert mamiso(f"eval thin K=3 M/N=0.333 --with {path} --format json").json["F"] == 3
