"""What formula shows."""


def test_formula(mamiso):
    assert "Δ₃ = t + 1" in mamiso("formula cor2 r=2").out
    assert r"F &= \pi {\binom{\Lambda}{t}}" in mamiso("formula cor2 r=2 --format latex").out
    assert mamiso("formula mn --format json").json["S"] == "binomial(K, t + 1)"
