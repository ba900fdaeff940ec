"""What a claim may say, a parameter and a scheme file may say too."""

import pytest

from mamiso import InputError, evaluate, load_scheme, symbolic


@pytest.mark.parametrize(
    ("text", "t"),
    [
        ("⌊K/2⌋", 4),
        ("⌈K/2⌉", 5),
        ("K²/27", 3),
        (r"\frac{K}{3}", 3),
        (r"{K + 1}/{2}", 5),
        (r"2\,\sqrt{K}", 6),
        ("√K", 3),
        ("3!", 6),
        ("L(K - 2)", 7),
        ("⌊pi⌋ + ⌊e⌋", 5),
    ],
)
def test_in_a_parameter_and_in_a_file(saved, mine, text, t):
    assert evaluate("mn", K=9, L=1, t=text).t_users == t
    scheme = load_scheme(saved(mine.replace('"t + L <= K"', f"'t = {text}'")))
    assert evaluate(scheme, K=9, t=t, L=1).t_users == t
    with pytest.raises(InputError, match="needs t ="):
        evaluate(scheme, K=9, t=t + 1, L=1)


def test_the_memory_ratio_is_a_word(saved):
    assert evaluate("npr", Lambda=6, r=2, t=2, L="KM/N - 4").L == 5
    text = 'name="x"\nparameters=["K","t","L"]\ng="KM/N + 1"\nF="C(K,t)"\nZ="F*M/N"\nS="C(K,t+1)"'
    scheme = load_scheme(saved(text))
    assert (evaluate(scheme, K=5, t=2, L=1).Z, symbolic(scheme, K=5, t=2).g) == (4, 3)


def test_a_files_own_names_come_first(saved):
    text = 'name="x"\nparameters=["Lambda","r","t","L"]\ng="M/N"\nF="pi*e"\nZ="threshold"\nS="1"\n'
    parts = "[parts]\nM=6\nN=2\npi=5\ne=7\nthreshold=11"
    result = evaluate(load_scheme(saved(text + parts)), Lambda=5, r=2, t=1, L=1)
    assert (result.g, result.F, result.Z) == (3, 35, 11)


def test_a_constant_in_a_file_is_noted(saved, mine):
    scheme = load_scheme(saved(mine.replace("t + L <= K", "t < pi")))
    assert "pi is defined nowhere" in evaluate(scheme, K=9, t=3, L=1).notes[0]


def test_a_name_without_a_value_is_no_factor(refused, mamiso):
    refused("eval npr K=12 L=2 t=2 L", "name=value, not 'L'")
    assert mamiso("eval npr K=12 t=2 * L L = 2 --format json").json["t_users"] == 4
