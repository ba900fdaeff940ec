"""A limit keeps its sign in every format."""

import pytest


@pytest.mark.parametrize(
    ("A", "text", "latex", "data"),
    [("1 - K", "−∞", r"$-\infty$", "-oo"), ("K - 1", "∞", r"$\infty$", "oo")],
)
def test_an_infinite_limit(mamiso, A, text, latex, data):
    words = f"ratio '{A}' --grow K --claim 1"
    assert f" limit {text} " in mamiso(words).words
    assert latex in mamiso(f"{words} --format latex").out
    assert mamiso(f"{words} --format json").json["classes"][0]["limit"] == data
    assert mamiso(f"{words} t=1,2").words.endswith(f"1 fails {text} 2 fails {text}")
    assert ("tends to −∞" in mamiso(words).words) == (data == "-oo")
