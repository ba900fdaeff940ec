"""Seeded random families, each with a brute-force model that does not use mamiso."""

import json
import math
import random
import re
from contextlib import suppress
from fractions import Fraction
from functools import cache, cached_property
from typing import NamedTuple

TOP = 12  # The model lists every member that has at most so many users.
BOX = range(1, 31)  # No such member has a parameter past these, whichever shape it has.
ANTENNAS = range(1, 4)  # The model tries these, where L is a parameter.
NAMES = ["k", "m", "n", "l", "mu", "t", "r", "c", "H", "threshold", "t_users", "q", "s", "z"]

# In these shapes, a and b are parameters from 1. Of those with a range, d changes K, z changes M/N,
# and c changes only g and F. Each K is followed by its conditions.
USERS = [
    ("{a}*({b} + 1)", "{a} >= 2"),
    ("{a}*({b} + 1) + {d}",),
    ("{a}*({b} + {d} + 3)/2", "2 | {a}", "{b} + {d} >= 0"),
    ("{a}({a} - 1)/2 + {b}",),
    ("binomial({a} + 1, 2)*{b}", "{a} != {b}"),
    ("({a} + 1)^{b} - 1 + {d}",),
    ("14 - {a} - 2*{b}",),
    ("120/{b} + {a}", "{b} | 120", "{b} <= 30", "{a} <= 3"),
    ("sum({b} + i, i, 1, {a})", "{a} <= 3"),
    ("cases({a} < 3, 2*{a}, {a} + 1)*{b}",),
    ("2*{a} - {b}", "{b} <= 3"),
    ("K", "{a} | K", "{b} <= 2"),
    ("K", "{a} + {b} <= K", "{b} <= 4", "{b} < 3 or {b} = 4"),
]
RANGES = {"d": ["-1..1", "0..2", "-2..-1", "-1..{b} - 2"], "c": ["1..2", "0..1", "-1..1"]}
# Each M/N is a numerator, a denominator and the range of z.
SHARES = [
    ("1", "{a} + 1", None),
    ("{a} - 1", "{a}", None),
    ("cases({a} > {b}, 1, 2)", "4", None),
    ("min({b}, K - 1)", "K", None),
    ("{z}", "{b} + 2", "0..2"),
    ("{z}", "K", "0..min({a}, 2) - 1"),
    ("cases({z} > 0, 3, {z} + 1)", "4", "-1..1"),
]
GAINS = ["{a}", "{b} + 1", "L + 1", "{a} + {c} + 1", "cases({c} > 0, {b} + 1, 1)"]
SIZES = ["{a} + {b}", "2^{b}", "binomial({a} + {b}, 2)", "sum(i, i, 1, {a})", "({c} - 1)^2 + {b}"]
LS = [None, "L", "{a}", None, "K + 1"]


@cache
def gaussian(n, k, q):
    """The Gaussian binomial, by Pascal's rule."""
    if _whole(q) < 1:
        raise ArithmeticError("q is below 1.")
    if not 0 < _whole(k) < _whole(n):
        return int(_whole(n) >= 0 and k in (0, n))
    return gaussian(n - 1, k - 1, q) + q**k * gaussian(n - 1, k, q)


@cache
def prime_factors(n):
    return [p for p in range(2, _whole(n) + 1) if n % p == 0 and all(p % d for d in range(2, p))]


_FUNCTIONS = {
    "qbinomial": gaussian,
    "prime": lambda n: prime_factors(n) == [n],
    "prime_power": lambda n: len(prime_factors(n)) == 1,
    "ONE": Fraction(1),
    "floor": math.floor,
    "product": math.prod,
    "span": lambda first, last: [Fraction(i) for i in range(_whole(first), _whole(last) + 1)],
    "cases": lambda condition, value, otherwise: value if condition else otherwise,
    "binomial": lambda n, k: math.comb(_whole(n), _whole(k)) if 0 <= k <= n else 0,
}
_SPELLINGS = [
    (
        r"\b(sum|product)\(((?:[^,(]|\([^()]*\))+), i, (\w+), (\w+)\)",
        r"\1(\2 for i in span(\3, \4))",
    ),
    (rf"\b({'|'.join(NAMES)})\(", r"\1*("),
    (r"(\w+) \| (\w+)", r"\2 % \1 == 0"),
    (r"\bf\.", ""),
    (" = ", " == "),
    (r"\^", "**"),
    ("/", "*ONE/"),
]


def _whole(number):
    if number % 1:
        raise ArithmeticError(f"{number} is not a whole number.")
    return int(number)


@cache
def _compiled(text):
    for ours, pythons in _SPELLINGS:
        text = re.sub(ours, pythons, text)
    return compile(text, text, "eval")


def value(text, scope):
    """An expression's exact value, as Python finds it. It raises ArithmeticError if it has none."""
    return eval(_compiled(text), _FUNCTIONS | scope)


class Member(NamedTuple):
    own: dict
    K: int
    memory_ratio: Fraction
    L: int
    g: int
    F: int
    Z: int
    S: int

    @property
    def system(self):
        return {"K": self.K, "memory_ratio": self.memory_ratio, "L": self.L}

    def in_groups(self, groups):
        own = self.own | {"groups": groups} | ({"K": self.K * groups} if "K" in self.own else {})
        return self._replace(own=own, K=self.K * groups, S=self.S * groups)


class Family:
    """The scheme `f`. Its values are those of a possible array, so that no command doubts them."""

    def __init__(self, seed):
        rng = random.Random(seed)
        names = dict(zip("abdzc", rng.sample(NAMES, 5)))
        self.seed, self.a, self.b = seed, names["a"], names["b"]
        users, *conditions = USERS[seed % len(USERS)]
        top, bottom, z = SHARES[seed % len(SHARES)]
        gain, size, antennas = rng.choice(GAINS), rng.choice(SIZES), LS[seed % len(LS)]
        ranges = {"d": rng.choice(RANGES["d"]), "z": z, "c": rng.choice(RANGES["c"])}
        used = re.findall(r"{(\w)}", users + top + gain + size)
        self.free = names["c"] if "c" in used else None
        self.ranges = {names[x]: text.format(**names) for x, text in ranges.items() if x in used}
        self.conditions = [text.format(**names) for text in (*conditions, "K >= 2")]
        self.plain = [*["K"] * (users == "K"), self.a, self.b, *["L"] * (antennas == "L")]
        formulas = {
            "K": users,
            "L": antennas or "1",
            "served": f"min({gain}, floor(K*({top})/({bottom})) + L, K)",
            "g": "served",
            "F": f"served*({bottom})*({size})",
            "Z": f"served*({top})*({size})",
            "S": f"K*({bottom} - ({top}))*({size})",
        }
        self.formulas = {key: text.format(**names) for key, text in formulas.items()}
        unsaid = {*self.plain, "served", *["L"] * (not antennas), *["g"] * (seed % 2)}
        keys = {
            "name": "f",
            "parameters": self.plain + [name for name in self.ranges if rng.random() < 0.7],
            "conditions": self.conditions,
            **{key: text for key, text in self.formulas.items() if key not in unsaid},
        }
        parts = {"served": self.formulas["served"]}
        self.text = f"{_toml(keys)}[choices]\n{_toml(self.ranges)}[parts]\n{_toml(parts)}"

    def __repr__(self):
        return self.text

    def _range(self, name, own):
        first, last = (value(end, own) for end in self.ranges[name].split(".."))
        return range(first, last + 1)

    def at(self, parameters):
        """The member with these parameters, or None if the family has no such member."""
        own = {name: parameters[name] for name in (*self.plain, *self.ranges)}
        if groups := parameters.get("groups"):
            one = self.at(own | ({"K": Fraction(own["K"], groups)} if "K" in own else {}))
            return one and one.in_groups(groups)
        scope = own | {"K": value(self.formulas["K"], own)}
        if not all(own[name] in self._range(name, own) for name in self.ranges):
            return None
        if not all(value(text, scope) for text in self.conditions):
            return None
        for key, text in self.formulas.items():
            scope[key] = _whole(value(text, scope))
        K, L, g, F, Z, S = (scope[key] for key in "KLgFZS")
        assert K * (F - Z) == g * S > 0
        return Member(own, K, Fraction(Z, F), L, g, F, Z, S)

    @cached_property
    def members(self):
        points, boxes = [{}], {"K": range(2, TOP + 1), "L": ANTENNAS}
        for name in self.plain:
            points = [own | {name: x} for own in points for x in boxes.get(name, BOX)]
            points = list(filter(self._may_fit, points))
        for name in self.ranges:
            points = [own | {name: x} for own in points for x in self._range(name, own)]
            points = list(filter(self._may_fit, points))
        return list(filter(None, map(self.at, points)))

    def _may_fit(self, own):
        """Whether the parameters chosen so far may be those of a member with few users."""
        for text in (*self.conditions, f"{self.formulas['K']} <= {TOP}"):
            with suppress(NameError):
                if not value(text, own):
                    return False
        return True

    def having(self, groups=None, **given):
        """The members, in so many groups, that have these own parameters and this K, M/N and L."""
        members = (each.in_groups(groups) if groups else each for each in self.members)
        return [each for each in members if given.items() <= (each.own | each.system).items()]


def _toml(keys):
    return "".join(f"{key} = {json.dumps(each)}\n" for key, each in keys.items())


def best(members):
    """The highest g, and the lowest F that goes with it."""
    return min(((each.g, each.F) for each in members), key=lambda pair: (-pair[0], pair[1]))


def front(members):
    """The pairs of g and F that no other beats."""
    pairs = {(each.g, each.F) for each in members}
    return {(g, F) for g, F in pairs if not any(x >= g and y <= F for x, y in pairs - {(g, F)})}
