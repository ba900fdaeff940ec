"""All that the solver is told of binomials, powers and the other calls.

Each lemma is true for all integers, and for every real x, y and z. The tests evaluate each one.
"""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import sympy

from ...formulas.language.expressions import Expression
from . import terms
from .terms import Node
from .translating import Open, Translator, opened


class Lemma(NamedTuple):
    about: str
    """Calls with names for their values and arguments: ``B binomial n k`` is B = C(n, k)."""
    premise: str
    conclusion: str
    name: str = ""
    """What a proof calls it. One without a name only restates a definition."""
    only_if_zero: str = ""
    """It is offered only where these expressions cancel, which spares the solver useless ones."""
    is_costly: bool = False
    """Whether it is kept for a proof's main questions."""

    @property
    def patterns(self) -> list[list[str]]:
        return [each.split() for each in self.about.split(",")]

    @property
    def text(self) -> str:
        return f"not ({self.premise or '0 = 0'}) or ({self.conclusion})"


_B, _P = "B binomial n k", "P power x a"
_BD, _BP, _PQ = f"{_B}, D binomial m j", f"{_B}, {_P}", f"{_P}, Q power y b"
_R, _LOGS = "P real_power x y", "V ln x, W ln y"
_COLUMN = f"{_B}, D binomial m k, E binomial p k"
_RISES = "C(n, k) rises with n, and as k nears n/2"
_CONVEX = "C(n, k) is convex in n"
_NEIGHBOURS = "the ratio of neighbouring binomials"
_POWERS = "a power rises with its base and its exponent"
_BETWEEN = "(n/k)^k ≤ C(n, k) ≤ n^k"
LEMMAS = (
    Lemma(_B, "k < 0 or k > n", "B = 0"),
    Lemma(_B, "k = 0 <= n or k = n >= 0", "B = 1"),
    Lemma(_B, "0 <= k <= n", "B >= 1"),
    Lemma(_B, "k = 1 <= n", "B = n"),
    Lemma(_B, "0 < k < n", "B >= n", _RISES),
    Lemma(_B, "k = 2 and n >= 0", "2*B = n*(n - 1)", "", "k - 2"),
    Lemma(_B, "k = 3 and n >= 0", "6*B = n*(n - 1)*(n - 2)", "", "k - 3", True),
    Lemma(_B, "2 <= k <= n - 2", "2*B >= n*(n - 1)", _RISES, is_costly=True),
    Lemma(_BD, "n <= m and k <= j <= m - k", "B <= D", _RISES),
    Lemma(_BD, "n < m and 1 <= k <= j <= m - k or 1 <= k = j <= m > n", "B < D", _RISES),
    Lemma(_BD, "n <= m and 0 <= k < j < m - k", "B < D", _RISES),
    Lemma(_BD, "1 <= k = j <= n <= m", "B + m - n <= D", _RISES, "k - j"),
    Lemma(_BD, "k <= j and n - k <= m - j", "B <= D", _RISES),
    Lemma(_BD, "k = j and m = n - 1", "B*(n - k) = D*n", _NEIGHBOURS, "n - m - 1, k - j", True),
    Lemma(_BD, "j = k - 1 and m = n", "B*k = D*(n - j)", _NEIGHBOURS, "k - j - 1, n - m", True),
    Lemma(
        _COLUMN, "0 <= k <= m <= n and k <= p <= n and m + p <= n + k", "D + E <= B + 1", _CONVEX
    ),
    Lemma(
        f"{_COLUMN}, H binomial q k",
        "0 <= q <= m <= n and m + p = n + q",
        "D + E <= B + H",
        _CONVEX,
        "m + p - n - q",
    ),
    Lemma(
        f"{_BD}, E binomial p i",
        "n + m <= p and k + j = i",
        "B*D <= E",
        "a term of Vandermonde's sum is at most the sum",
        "k + j - i",
        True,
    ),
    Lemma(_BP, "x >= 2 and 0 <= n <= a", "B <= P", "C(n, k) ≤ 2^n"),
    Lemma(_BP, "x >= 2 and 1 <= n <= a", "2*B <= P", "C(n, k) ≤ 2^(n − 1)"),
    Lemma(_BP, "1 <= n <= x and 0 <= k <= a", "B <= P", _BETWEEN),
    Lemma(_BP, "x >= 1 and x*k <= n and 0 <= a <= k", "P <= B", _BETWEEN, is_costly=True),
    Lemma(_BP, "x >= 1 and x*k <= n and 0 <= a < k", "x*P <= B", _BETWEEN, is_costly=True),
    Lemma(_P, "a = 0 or x = 1 and a >= 0", "P = 1"),
    Lemma(_P, "a = 1", "P = x"),
    Lemma(_P, "x = 0 and a > 0", "P = 0"),
    Lemma(_P, "x > 0 and a >= 0", "P > 0"),
    Lemma(_P, "x >= 1 and a >= 1", "P >= x"),
    Lemma(_P, "0 <= x <= 1 and a >= 1", "P <= x"),
    Lemma(_P, "x >= 0 and a >= 0", "P >= 1 + a*(x - 1)", "Bernoulli's inequality", is_costly=True),
    Lemma(_PQ, "0 <= x <= y and y >= 1 and 0 <= a <= b", "P <= Q", _POWERS),
    Lemma(_PQ, "0 <= x < y and 1 <= a = b or 1 < x <= y and 0 <= a < b", "P < Q", _POWERS),
    Lemma(_PQ, "x = y and a >= 0 and b = a + 1", "Q = x*P", "", "x - y, b - a - 1", True),
    Lemma("F factorial n", "n >= 0", "F >= 1 and F >= n"),
    Lemma("F factorial n", "0 <= n <= 1", "F = 1"),
    Lemma("F factorial n, G factorial m", "0 <= n <= m", "F <= G", "n! rises with n"),
    Lemma("F factorial n, G factorial m", "1 <= n < m", "F < G", "n! rises with n"),
    Lemma("P prime n", "P != 0", "n = 2 or n = 3 or n >= 5"),
    Lemma("P prime_power n", "n < 2", "P = 0"),
    Lemma("P prime n, Q prime_power n", "P != 0", "Q != 0"),
    Lemma("I inverse x", "x != 0", "I*x = 1"),
    Lemma("W floor x", "", "W <= x < W + 1"),
    Lemma("W floor x, R mod a b, I inverse c", "R = 0 = b - c = x - a*I", "W = x", "", "x - a*I"),
    Lemma("R mod a b", "b = 0", "R = a"),
    Lemma("R mod a b", "b > 0", "0 <= R < b and (a < 0 or R = a < b or R <= a - b)"),
    Lemma("G gcd a b", "", "G >= 0 and (a <= 0 or 1 <= G <= a) and (b <= 0 or 1 <= G <= b)"),
    Lemma("G gcd a b", "a > 0 and b > 0", "(G = a or 2*G <= a) and (G = b or 2*G <= b)"),
    Lemma("G gcd a b c", "a > 0 and b > 0 and c > 0", "1 <= G <= a and G <= b and G <= c"),
    Lemma("M lcm a b", "a > 0 and b > 0", "a <= M and b <= M"),
    Lemma("M lcm a b", "a > 0 and b > 0", "M <= a*b", is_costly=True),
    Lemma("M lcm a b, G gcd a b", "a > 0 and b > 0", "M*G = a*b", is_costly=True),
    Lemma("V ln x", "x > 0", "0 < V < x - 1 or V = 0 = x - 1 or V < x - 1 < 0"),
    Lemma(_LOGS, "0 < x <= y", "x < y and V < W or x = y and V = W"),
    # This is ln z ≥ 1 − 1/z at z = 2x. It shows that H(x) < 1 unless x = 1/2.
    Lemma(_LOGS, "x > 0 and y = 2", "2*x*(V + W) > 2*x - 1 or 2*x = 1 and V = -W", "", "y - 2"),
    Lemma(_R, "x > 0 and (x = 1 or y = 0)", "P = 1"),
    Lemma(_R, "x > 1 and y > 0 or 0 < x < 1 and y < 0", "P > 1"),
    Lemma(_R, "x > 1 and y < 0 or 0 < x < 1 and y > 0", "0 < P < 1"),
    Lemma(_R, "x >= 1 and y >= 1", "P >= x"),
    Lemma(_R, "x > 0 and 2*y = 1", "P*P = x", "", "2*y - 1"),
    Lemma(f"{_R}, Q real_power z y", "0 < x <= z and y > 0", "x < z and P < Q or x = z and P = Q"),
)
_MOST_TRIED = 3000


@cache
def as_node(text: str, truth: bool = True) -> Node:
    """A lemma's text as a test or a term, in which each name is a variable."""
    expression = Expression(text, str, truth=truth)
    scope: dict[str, Any] = {name: Open(sympy.Symbol(name)) for name in expression.names}
    return opened(expression.run(Translator(), scope)).node


@lru_cache(maxsize=1024)
def _views(call: Node) -> list[tuple[Node, ...]]:
    """A call's value and arguments. C(n, k) is also C(n, n − k)."""
    if call.func == terms.binomial:
        n, k = call.args
        return [(call, n, k), (call, n, terms.expanded(n - k))]
    return [(call, *call.args)]


def instances(lemma: Lemma, calls: Sequence[Node]) -> Iterator[dict[str, Node]]:
    """Ways to give the lemma's names the values and arguments of different calls."""
    matches: list[dict[str, Node]] = [{}]
    values = [pattern[0] for pattern in lemma.patterns]
    for value, function, *arguments in lemma.patterns:
        names = [value, *arguments]
        views = [view for call in calls if call.name == function for view in _views(call)]
        matches = [
            known | dict(zip(names, view))
            for known in matches
            for view in views
            if len(view) == len(names)
            and view[0] not in map(known.get, values)
            and all(known.get(name, x) == x for name, x in zip(names, view))
        ][:_MOST_TRIED]
    filters = [as_node(text, False) for text in lemma.only_if_zero.split(",") if text]
    for match in matches:
        if all(_cancels(x, *(match[name.name] for name in terms.variables(x))) for x in filters):
            yield match


@lru_cache(maxsize=20_000)
def _cancels(term: Node, *values: Node) -> bool:
    return bool(term.xreplace(dict(zip(terms.variables(term), values))) == 0)
