"""Flat rows for pandas."""

from fractions import Fraction

from mamiso.compare import compare, search


def test_a_comparisons_rows_have_the_same_keys():
    cor2, mn = compare("cor2,mn", Lambda=6, r=2, t=2, L=5).records()
    assert list(cor2) == list(mn)
    assert [cor2[name] for name in ("scheme", *"KLgFZS")] == ["thm3", 15, 5, 14, 105, 63, 45]
    assert (cor2["delivery_time"], cor2["best"]) == (Fraction(3, 7), True)
    assert cor2["memory_ratio"] == mn["memory_ratio"] == Fraction(3, 5)
    assert mn["F"] is None and "MN needs L = 1" in mn["reason"]


def test_a_searchs_rows():
    first = search(K=36, L="..4", F="..100", **{"M/N": "..1/2"}).records()[0]
    assert [first[name] for name in ("scheme", "t", "m", "g", "F")] == ["ywcc", 12, 4, 16, 84]
    assert first["log10_F"] == 1.924279


def test_schemes_from_a_generator_are_the_ones_compared():
    found = compare((name for name in ("mn", "wcc")), K=6, t=2, L=1)
    assert [row["scheme"] for row in found.records()] == ["mn", "wcc"]
