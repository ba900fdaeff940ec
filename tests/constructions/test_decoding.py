"""Decoding."""

from mamiso.compare import construct
from mamiso.constructions import decode


def test_decoding_fails_where_C4_does():
    Q = construct("cor2", Lambda=6, r=2, t=2, L=5).cells
    assert decode(Q, 5, seed=7).decoded
    assert not decode(Q, 4, seed=7).decoded


def test_decoding_uses_only_what_the_caches_hold():
    Q = construct("mn", K=3, t=1).cells
    holds = Q == 0
    holds[0, 0] = False
    assert decode(Q, 1, holds=holds).failures == [(1, 1), (2, 1), (3, 1)]
