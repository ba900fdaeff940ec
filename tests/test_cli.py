"""Lookups and comparisons, as typed."""

import os
import re
import shlex
import signal
import subprocess
import sys

import pytest
from click.shell_completion import BashComplete

from mamiso import cli
from mamiso.formulas import registry

COMMAND = [sys.executable, "-m", "mamiso"]


@pytest.mark.parametrize(
    "words",
    [
        "cor2 Lambda=9 r=2 t=3 L=10",
        "THM3 λ=9, R=2, T=3, l=10",
        "cor2 Λ = 9 r= 2 t =3 L=threshold+1",
        "cor2 L=binomial(Lambda-t,r)-5,t=r+1,r=2,Lambda=3^2",
        "cor2 Lambda=9 r=2 M/N=7/12 L=10",
        "cor2 Lambda=9 r=2 m/n=0.5833 L=10",
        "cor2 Lambda=9 r=2 M/N=0.6 L=10",
    ],
)
def test_ways_to_write_parameters(mamiso, words):
    found = mamiso(f"eval {words} --format json").json
    assert found["scheme"] == "thm3"
    assert found["parameters"] == {"Lambda": 9, "r": 2, "t": 3, "L": 10}
    assert [found[name] for name in "gKLFZS"] == [31, 36, 10, 31248, 18228, 15120]
    assert (found["memory_ratio"], found["node_memory_ratio"]) == ("7/12", "1/3")
    assert (found["delivery_time"], found["bound"], found["gap"]) == ("15/31", 31, 0)


@pytest.mark.parametrize(
    ("words", "parameters"),
    [
        ("cor3 r=3 t=2 b=2 L=3", {"Lambda": 6, "r": 3, "t": 2, "L": 3, "b": 2}),
        ("cor3 Lambda=6 r=3 t=2 L=3", {"Lambda": 6, "r": 3, "t": 2, "L": 3, "b": 2}),
        ("cor3 r=3 b=2 M/N=4/5 L=3", {"Lambda": 6, "r": 3, "t": 2, "L": 3, "b": 2}),
        ("pr C=9 r=3 t=2", {"Lambda": 9, "r": 3, "t": 2, "L": 4}),
        ('cor4 "Λ\'=5" Λ=9 r=3 t=2 L=4', {"Lambda": 9, "r": 3, "t": 2, "L": 4, "Lambda_prime": 5}),
        ("ywcc K=15 M/N=0.6 L=5", {"K": 15, "t": 9, "L": 5, "m": 3}),
        ("ywcc K=21 M/N=0.7142 L=5", {"K": 21, "t": 15, "L": 5, "m": 3}),
        ("mn K=5 t=3", {"K": 5, "t": 3, "L": 1}),
    ],
)
def test_what_is_left_out_is_filled_in(mamiso, words, parameters):
    assert mamiso(f"eval {words} --format json").json["parameters"] == parameters


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("eval cor2 Lambda=5 r=2 t=2 L=9", "Theorem 3 needs Λ ≥ 2r + t, but Λ = 5 and 2r + t = 6."),
        ("eval cor2 Lambda=9 r=2 t=3", "needs a value for L"),
        ("eval cor3 r=3 t=2 L=1", "Lambda or b"),
        ("eval cor2 Lambda=9 Λ=9 r=2 t=3 L=9", "twice"),
        ("eval cor2 Lamda=9 r=2 t=3 L=9", "Did you mean Lambda?"),
        ("eval ywc K=9 t=3 L=2", "Did you mean ywcc?"),
        ("evl npr", "Did you mean eval?"),
        ("eval npr K=9 t=3 L=2 m=1", "Unknown parameter 'm'"),
        ("eval npr K=9 t=2.5 L=2", "whole number"),
        ("eval npr K=9 t=-3 L=2", "negative"),
        ("eval npr K=9 t=0 L=2", "t ≥ 1"),
        ("eval npr K=9 t= L=2", "no value"),
        ("eval npr 9 t=3 L=2", "name=value"),
        ("eval npr K=t t=K L=2", "circular"),
        ("eval npr K=9 Lambda=9 t=3 L=2", "not both"),
        ("eval npr K=9 t=3 L=threshold", "needs a network"),
        ("eval npr Lambda=3 r=5 t=1 L=1", "r + t ≤ Λ"),
        ("eval npr K=9^9^9^9 t=3 L=2", "too large"),
        ("eval npr K=9^9^9 t=3 L=2", "limit on K"),
        pytest.param(f"eval npr K={'(' * 5000}9{')' * 5000} t=3 L=2", "at most", id="brackets"),
        ("eval cor2 Lambda=9 r=10^8 t=3 L=2", "limit on r"),
        ("eval cor2 Lambda=900 r=100 t=3 L=2", "smaller of r"),
        ("eval cor3 r=3 b=2 t=10^9 L=2", "limit on Λ"),
        ("eval cor2 K=36 t=21 L=10", "give Lambda and r"),
        ("eval cor2 Lambda=9 r=2 M/N=0.5 L=10 t=3", "not both"),
        ("eval cor2 Lambda=9 r=2 M/N=1/2 L=10", "5/12 ≈ 0.4167 (t = 2) and 7/12"),
        ("eval npr K=1001 M/N=0.5 L=1", "More than one t"),
        ("eval wcc K=5 t=1 L=2", "L ≤ t"),
        ("eval ywcc K=6 t=3 L=1 m=3", "m ≤ L"),
        ("eval thm5 Lambda=9 r=3 t=2 L=4 Lambda_prime=4", "t + r ≤ Λ′"),
        ("eval thm1 Lambda=5 r=3 t=1 L=2 counts=2,0", "needs b="),
        ("eval thm1 Lambda=5 r=3 t=1 L=2 b=1 counts=2", "one count for each class"),
        ("eval thm1 Lambda=5 r=3 t=1 L=9 b=1 counts=3,0", "q ≤ p"),
        ("eval thm1 Lambda=5 r=3 t=1 L=2 b=1 counts=1,1", "weight is 3"),
        ("eval thm1 Lambda=5 r=3 t=1 L=2 b=1 counts=0,0", "above 0"),
        ("eval thm1 Lambda=5 r=3 t=1 L=2 b=3", "b ≤ r − 1"),
        ("eval npr K=9 t=3 L=2 --format xml", "xml"),
        ("formula cor2 r=1..3", "one value"),
        ("formula cor2 r=10^8", "limit on r"),
        ("formula cor2 r=1/2", "whole number"),
        ("compare Lambda=9 r=2 t=3", "needs a value for L"),
        ("compare K=9 t=5..1 L=2", "empty"),
        ("compare K=9 t=1.. L=2", "upper end"),
        ("compare K=1..10^30 t=1 L=2", "at most 1,000,000 points"),
        ("compare K=1..2000 t=1..2000 L=2", "at most 1,000,000 points"),
        ("compare Lambda=9..11 r=2 t=Lambda/4 L=2 --format csv", "at Λ = 9"),
        ("compare K=9 t=3 L=2 --plot x.bmp", ".pdf"),
        ("table 2 --out examples/mine.toml", "Cannot write"),
    ],
)
def test_bad_input(refused, line, cause):
    refused(line, cause)


def test_compare(mamiso):
    rows = mamiso("compare Lambda=9 r=2 t=3 L=10 --format json").json
    assert [row["scheme"] for row in rows] == [
        s["name"] for s in mamiso("schemes --format json").json
    ][:11]
    assert [row["scheme"] for row in rows if row.get("best")] == ["thm5", "ywcc"]
    assert [row["scheme"] for row in rows if "reason" in row] == ["thm4", "pr", "mn"]
    assert {(row["K"], row["memory_ratio"]) for row in rows if "K" in row} == {(36, "7/12")}


def test_sweeps_keep_their_order(mamiso):
    def order(words):
        rows = mamiso(f"compare {words} --schemes npr --format json").json
        return [(row["parameters"]["t"], row["parameters"]["L"]) for row in rows]

    assert order("K=9 L=4,2 t=1..2") == [(1, 4), (2, 4), (1, 2), (2, 2)]
    assert order("K=4 L=1..K-t t=2,3") == [(2, 1), (2, 2), (3, 1)]
    assert order("Lambda=9 r=2 M/N=0.4..3/4 L=1") == [(2, 1), (3, 1), (4, 1)]


def test_a_lookup_imports_no_heavy_library():
    line = [
        sys.executable,
        "-X",
        "importtime",
        *COMMAND[1:],
        "eval",
        "thm1",
        "Λ=9",
        "r=2",
        "t=3",
        "L=9",
    ]
    imported = subprocess.run(line, capture_output=True, check=True).stderr.decode()
    assert "mamiso.formulas" in imported
    assert not re.search(r"\b(sympy|numpy|mpmath|gmpy2|rich|tabulate|matplotlib)\b", imported)


@pytest.mark.parametrize("stop", ["pipe", "interrupt"])
def test_stopping_is_quiet(stop):
    line = [*COMMAND, "compare", "K=1..900", "t=1..900", "L=1", "--format", "csv"]
    with subprocess.Popen(
        line,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        # A background job may have inherited an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        assert child.stdout.readline().startswith(b"scheme,")
        if stop == "pipe":
            child.stdout.close()
        else:
            child.send_signal(signal.SIGINT)
            child.stdout.read()
        assert child.stderr.read().strip() == b""
    assert child.returncode == {"pipe": 141, "interrupt": 130}[stop]


def test_completion(monkeypatch):
    monkeypatch.setenv("_MAMISO_COMPLETE", "bash_complete")
    monkeypatch.setenv("COMP_WORDS", "mamiso eval yw")
    monkeypatch.setenv("COMP_CWORD", "2")
    assert subprocess.run(COMMAND, capture_output=True).stdout.split() == [b"plain,ywcc"]


@pytest.mark.parametrize(
    ("words", "completions"),
    [
        ("eval cor2 r=2 L", ["Lambda=", "L="]),
        ("eval ywcc m", ["m="]),
        ("search K=9 F", ["F="]),
        ("compare --schemes npr,bal", [f"npr,balanced{n}" for n in (1, 3, 5)]),
    ],
)
def test_completion_of_parameters_and_lists(words, completions):
    *done, start = words.split()
    completer = BashComplete(cli.cli, {}, "mamiso", "_MAMISO_COMPLETE")
    assert [item.value for item in completer.get_completions(done, start)] == completions


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("eval mn K=4 t=2 >&-", 2),
        ("eval mn K=4 t=2 >/dev/full", 2),
        ("verify - <&-", 2),
        ("--help >/dev/full", 2),
        ("search K=4 L=1 2>&-", 0),
        ("eval mn K=4 t=9 2>/dev/full", 2),
    ],
)
def test_a_closed_or_full_stream_is_no_failed_check(line, status):
    ran = subprocess.run(f"{shlex.join(COMMAND)} {line}", shell=True, capture_output=True)
    assert ran.returncode == status and ran.stderr.count(b"\n") <= 1


def test_further_schemes_join_when_asked(mamiso):
    line = "compare Lambda=9 r=2 t=3 L=10"
    assert "not asked for, beats" in mamiso(line).out and "--schemes all" in mamiso(line).out
    assert "not asked for" not in mamiso(f"{line} --schemes all").out
    assert "not asked for" not in mamiso("compare K=4 t=2 L=2 --schemes ywcc").out
    rows = mamiso(f"{line} --schemes all --format json").json
    assert len(rows) == len(registry.BUILT_IN) and {
        row["F"] for row in rows if row.get("best")
    } >= {2604}


def test_a_higher_g_at_the_same_F_beats(mamiso):
    high, low = mamiso("compare Lambda=5 r=1 t=2 L=1 --schemes thm1,wcc --format json").json
    assert high["F"] == low["F"] and high["g"] > low["g"]
    assert (high["best"], low["best"]) == (True, False)
