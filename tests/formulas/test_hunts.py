"""The hunt finds every member of a textbook family, and knows that it has."""

import itertools
import json
import random
from collections import defaultdict
from contextlib import suppress

import pytest
from families import value

from mamiso import load_scheme, search
from mamiso.formulas import hunts, scheme_file

TOP = 16
# Each shape is K, and then its conditions. With up to TOP users, no parameter is above TOP + 1.
SHAPES = [
    ("binomial(m, t)*q^t", "t < m", "q >= 2"),
    ("binomial(m, t)*q^t", "t <= m", "prime(q)"),
    ("binomial(m, t)", "q <= 2"),
    ("binomial(m, t)*binomial(m - t, q)", "t + q <= m"),
    ("binomial(m, t) + binomial(m, q)", "t < q < m"),
    ("(q^m - 1)/(q - 1)", "prime_power(q)", "t <= m - 1"),
    ("t*(q^m - 1)/(q - 1)", "q >= 2", "m >= 2"),
    ("binomial((q^m - 1)/(q - 1), 2)*q^t", "q >= 2", "m >= 2"),
    ("qbinomial(m, t, q)", "prime_power(q)", "t <= m"),
    ("q^(m - t)*qbinomial(m, t, q)", "prime_power(q)", "t < m"),
    ("sum(q^i, i, 0, m)", "q >= 2", "t <= q"),
    ("sum(binomial(m, i), i, 0, t)*q", "t <= m"),
    ("product(m - i, i, 0, t)*q", "t < m"),
    ("q^t*(m - t + 1)", "t <= m", "q >= 2"),
    ("(q^m - q^(m - 1))*t", "q >= 2"),
    ("m*(m - 1)/6 + t + q", "m % 6 = 1 or m % 6 = 3"),
    ("m + t + q", "2*t <= m"),
]
WRAPPERS = ["{}", "{}", "2*({})", "({})*({})"]
FURTHER = ["1 = 1", "q != 3", "t < 4", "m + t > q", "2 | m", "q*t <= m + 5"]


def family(K, conditions, names):
    keys = {"name": "f", "parameters": names, "conditions": conditions, "K": K, "F": "K"}
    lines = (f"{key} = {json.dumps(x)}\n" for key, x in (keys | {"Z": 1, "g": 1}).items())
    return scheme_file.parse("".join(lines), "f")


@pytest.mark.parametrize("seed", range(2 * len(SHAPES)))
def test_the_hunt_is_complete(seed):
    rng, (K, *conditions) = random.Random(seed), SHAPES[seed % len(SHAPES)]
    if seed >= len(SHAPES):
        K, conditions = rng.choice(WRAPPERS).format(K, K), [*conditions, rng.choice(FURTHER)]
    names, expected = rng.sample("mtq", 3), defaultdict(list)
    for point in itertools.product(range(1, TOP + 2), repeat=3):
        own = dict(zip(names, point))
        with suppress(ArithmeticError):
            if all(value(text, own) for text in conditions):
                expected[value(K, own)].append(own | {"L": 1})
    scheme = family(K, conditions, names)
    question = scheme.rules, scheme.frame.K, {"L": 1}
    for users in range(2, TOP + 1):
        assert hunts.with_users(users, *question) == (expected[users], "")
        alone = hunts.within(range(users, users + 1), *question)
        assert (alone.members.get(users, []), alone.gap) == (expected[users], "")


@pytest.mark.parametrize(("name", "K", "count"), [("tq", 1000, 15), ("geometric", 993, 2)])
def test_many_users(root, name, K, count):
    """1000 is m·q for 14 pairs, and C(5, 2)·10². 993 is 1 + 992, and 1 + 31 + 31²."""
    scheme = load_scheme(root / f"tests/samples/{name}.toml")
    assert sum(map(len, scheme.frame.hunt(K, {"L": 1}).members.values())) == count
    assert search(K=K, L=1, schemes=[scheme]).complete


def test_a_family_with_no_end_of_members_is_cut_short():
    scheme = family("m - t + q", ["t < m", "q = 1"], list("mtq"))
    members, gap = hunts.with_users(5, scheme.rules, scheme.frame.K, {"L": 1})
    assert gap and members and all(x["m"] - x["t"] == 4 for x in members)


def test_a_lone_parameter_may_be_far_above_k():
    scheme = family("m/500", [], ["m"])
    assert hunts.with_users(3, scheme.rules, scheme.frame.K, {"L": 1}) == (
        [{"L": 1, "m": 1500}],
        "",
    )
