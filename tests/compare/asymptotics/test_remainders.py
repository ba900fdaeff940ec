"""Remainders of values that are no polynomials."""

import random

import pytest
import sympy

from mamiso import ratio
from mamiso.compare.asymptotics.verdicts import samples

PROJECTIVE = """
name = "pg"
parameters = ["q", "k", "m", "L"]
conditions = ["m <= k - 1"]
K = "L*(q^k - 1)/(q - 1)"
g = "L*(m + 1)"
F = "product((q^k - q^i)/(q - 1), i, 0, m - 1)/factorial(m)"
Z = "F*(q^m - 1)/(q^k - 1)"
S = "product((q^k - q^i)/(q - 1), i, 0, m)/factorial(m + 1)"
"""


def test_a_family_whose_users_grow_as_a_power(mamiso, saved):
    words = f"ratio ywcc.F pg.F --grow k q=2 m=2 L=2 --claim K --with {saved(PROJECTIVE)}"
    found = mamiso(f"{words} --format json").json
    assert (found["verdict"], found["limit"]) == ("holds", "1/6")
    assert [each["case"] for each in found["classes"]] == [None]


@pytest.mark.parametrize("seed", range(30))
def test_the_remainders_of_powers_are_those_of_integers(seed):
    rng = random.Random(seed)
    a, b, c, modulus = rng.randint(2, 10), rng.randint(2, 6), rng.randint(0, 9), rng.randint(2, 14)
    text = rng.choice(
        [
            f"{a}^K + {c}",
            f"K*{a}^(2*K + 1) + {b}^K",
            f"({a}^K - 1)/({a} - 1)",
            f"({a}^(K - 3) + {c})^2*({b}^K - 1)",
            f"{a}^(K*(K + 1)/2) + K",
        ]
    )
    found = ratio(f"mod({text}, {modulus}) + 1", grow="K", time_limit=300)
    assert not found.obstacle and not any(each.case for each in found.classes)
    for K in range(30, 90):
        [own] = (each for each in found.classes if K % each.modulus in each.residues)
        assert own.ratio == sympy.sympify(text, {"K": sympy.Integer(K)}) % modulus + 1, text


def test_a_power_gives_a_whole_parameter_only_on_its_classes():
    [only] = ratio("mn.g", grow="t", K="(2^t - 1)/3").classes
    assert (only.residues, only.modulus) == ([0], 2)


def test_a_case_that_no_sample_reaches_is_marked(mamiso):
    """C(2K, K) is always even."""
    words = 'ratio "mod(C(2K, K), 2) + 1" --grow K'
    classes = mamiso(f"{words} --format json").json["classes"]
    assert [(each["ratio"], each["reached"]) for each in classes] == [("1", True), ("2", False)]
    assert mamiso(words).words.count("perhaps never") == 1


def test_every_case_that_a_sample_reaches_is_checked_against_it(monkeypatch):
    monkeypatch.setattr(samples, "_agree", lambda derived, sampled: sampled != 3)
    found = ratio("mod(C(2K, K), 4) + 1", grow="K")
    assert found.obstacle and 3 not in [each.ratio for each in found.classes]
