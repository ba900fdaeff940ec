"""The paper's worked examples."""

import random
from itertools import combinations
from operator import mul

from mamiso.compare import construct
from mamiso.constructions import check, decode, decoding

EXAMPLE_1 = [[0, 0, 1, 1], [0, 2, 0, 2], [2, 0, 2, 0], [1, 1, 0, 0]]


def test_example_1():
    report = check(EXAMPLE_1, 2)
    assert (report.valid, report.g, report.K, report.F, report.Z, report.S) == (True, 4, 4, 4, 2, 2)
    H = [[1, 1], [2, 1], [4, 1], [8, 1]]
    V = decoding.precoders(H[:2]) + decoding.precoders(H[2:])
    assert list(zip(*V)) == [(-1, 1, -0.25, 0.25), (2, -1, 2, -1)]
    received = [[sum(map(mul, h, v)) for v in V] for h in H]
    assert received == [[1, 0, 1.75, -0.75], [0, 1, 1.5, -0.5], [-2, 3, 1, 0], [-6, 7, 0, 1]]


def test_decoding_with_example_1s_channel(monkeypatch):
    monkeypatch.setattr(decoding, "channel", lambda K, L, rng: [[1, 1], [2, 1], [4, 1], [8, 1]])
    assert decode(EXAMPLE_1, 2).decoded


def test_the_channel_has_no_singular_part():
    H = decoding.channel(6, 3, random.Random(0))
    for rows in combinations(H, 3):
        gains = [[sum(map(mul, h, v)) for v in decoding.precoders(rows)] for h in rows]
        assert gains == [[1, 0, 0], [0, 1, 0], [0, 0, 1]]


def stars(scheme, array, **at):
    cells = construct(scheme, array=array, **at).cells
    return ["".join("*" if cell else "." for cell in row) for row in cells]


def test_first_example_and_tables_3_and_4():
    at = {"Lambda": 5, "r": 3, "t": 1, "L": 2}
    assert stars("thm1", "placement", **at) == ["*....", ".*...", "..*..", "...*.", "....*"]
    U = ["******....", "***...***.", "*..**.**.*", ".*.*.**.**", "..*.**.***"]
    assert stars("thm1", "retrieve", **at) == U
    Q = construct("thm1", **at).cells
    report = check(Q, 2)
    assert (report.valid, report.g, report.F, report.Z, report.S) == (True, 6, 15, 9, 10)
    # The first row of the filled array U′, across the three copies.
    assert Q[::5, 6:].T.tolist() == [[1, 2, 4], [1, 3, 5], [2, 3, 6], [4, 5, 6]]


def test_second_example_and_tables_5_and_6():
    at = {"Lambda": 6, "r": 3, "t": 2, "L": 3}
    C = "**.... *.*... *..*.. *...*. *....* .**... .*.*.. .*..*. .*...* ..**.. ..*.*. ..*..*"
    assert stars("thm4", "placement", **at) == [*C.split(), "...**.", "...*.*", "....**"]
    U = """****************.... *************...***. ***********..**.**.* **********.*.*.**.**
           **********..*.**.*** *******...*********. *****..**.********.* ****.*.*.********.**
           ****..*.********.*** **..*****.*****.**** *.*.****.*****.***** *..****.*****.******
           .**.**.*****.******* .*.**.*****.******** ..**.*****.*********"""
    assert stars("thm4", "retrieve", **at) == U.split()
    report = check(construct("thm4", **at).cells, 3)
    assert (report.valid, report.g, report.F, report.Z, report.S) == (True, 18, 45, 36, 10)
