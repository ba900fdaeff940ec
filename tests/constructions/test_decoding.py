"""Decoding."""

import io

import numpy as np
import pytest

from mamiso.compare import construct, verification
from mamiso.constructions import decode, decoding
from mamiso.formulas import InputError


def test_decoding_fails_where_C4_does():
    Q = construct("cor2", Lambda=6, r=2, t=2, L=5).cells
    assert decode(Q, 5, seed=7).decoded
    assert not decode(Q, 4, seed=7).decoded


def test_decoding_uses_only_what_the_caches_hold():
    Q = construct("mn", K=3, t=1).cells
    holds = Q == 0
    holds[0, 0] = False
    assert decode(Q, 1, holds=holds).failures == [(1, 1), (2, 1), (3, 1)]


def test_a_failure_is_false_and_brief():
    built = construct("cor2", Lambda=6, r=2, t=2, L=5)
    assert repr(decode(built, 5, seed=np.int64(3))) == "Decoding(decoded: seed = 3)"
    failed = decode(built, 1)
    assert not failed and repr(failed).startswith(f"Decoding({len(failed.failures)} not recovered")


def test_a_symbol_twice_in_a_column_loses_that_users_packets():
    assert decode([[1, 0], [1, 0], [0, 2], [0, 3]], 2).failures == [(1, 1), (2, 1)]


@pytest.mark.parametrize(
    "options", [{"seed": 0.5}, {"seed": None}, {"holds": [[True]]}, {"holds": [[0, 2], [2, 0]]}]
)
def test_bad_options(options):
    with pytest.raises(InputError, match=next(iter(options))):
        decode([[0, 1], [1, 0]], 1, **options)


def test_too_much_work_is_refused():
    with pytest.raises(InputError, match="Decoding needs"):
        decode(construct("multiserver", K=200, t=1, L=199), 199)


def test_the_limit_counts_the_size_of_the_numbers(refused):
    refused("crosscheck ywcc K=400 t=200 L=200 m=200 --decode", "Decoding needs")
    with pytest.raises(InputError, match="Decoding needs"):
        decode(construct("ywcc", K=400, t=200, L=200, m=200), 200)


def test_the_limit_counts_one_large_symbol_among_small_ones():
    rows = np.arange(1, 1 + 300 * 300).reshape(300, 300)
    rows[0] = 1
    with pytest.raises(InputError, match="Decoding needs"):
        decode(rows, 300)


def test_the_limit_counts_the_channel():
    with pytest.raises(InputError, match="Decoding needs"):
        decode(np.zeros((1, 20_000), int), 20_000)


def test_antennas_that_no_symbol_needs_cost_little():
    assert decode(construct("mn", K=110, t=1), 110)


def test_the_seed_chooses_the_channel(monkeypatch):
    drawn, honest = [], decoding.channel

    def recorded(*arguments):
        drawn.append(honest(*arguments))
        return drawn[-1]

    monkeypatch.setattr(decoding, "channel", recorded)
    for seed in (1, 2, 1):
        decode(construct("multiserver", K=5, t=1, L=2), 2, seed=seed)
    assert drawn[0] == drawn[2] != drawn[1]


def test_a_valid_array_that_is_not_decoded_does_not_pass(monkeypatch):
    monkeypatch.setattr(decoding, "channel", lambda K, L, rng: [[1], [0]])  # user 2 hears nothing
    monkeypatch.setattr(decoding, "precoders", lambda rows: [[1]])
    found = verification.verify(io.StringIO("* 1\n1 *"), {}, seed=0)
    assert found.report.valid and not found.passed
