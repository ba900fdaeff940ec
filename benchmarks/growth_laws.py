"""Thirty growth laws, each stated for all values of its constants, and the share that is settled.

The laws and their verdicts were written down before the derivation was tried on any of them.
"""

import shlex
from collections.abc import Iterator

from measure import Score

from mamiso import Scheme, ratio, register


def _grid(A, *, m, q):
    return m + 1, A.power(q, m), A.power(q, m - 1), (q - 1) * A.power(q, m)


def _blocks(A, *, n, k, c):
    return k + 1, A.binomial(n, k), A.binomial(n - 1, k - 1), c * A.binomial(n, k + 1)


FAMILIES = [
    Scheme(name="grid", parameters=["m", "q"], conditions=["q >= 2"], K="q*(m + 1)", formula=_grid),
    Scheme(
        name="blocks", parameters=["n", "k", "c"], conditions=["k < n"], K="c*n", formula=_blocks
    ),
]

PAPER = "ywcc.F cor2.F m=1 L=threshold grow=Lambda fixed=r,t log=1"
TRUE = [
    f"{PAPER} 'assume=r >= 2' 'claim=Lambda^(r-1)*log2(Lambda)'",
    "mn.F 1 grow=K fixed=t 'claim=~ K^t/factorial(t)'",
    "mn.F 1 grow=K fixed=M/N log=1 'claim=~ K*H(M/N)'",
    "mn.delivery_time 1 grow=K fixed=M/N 'claim=~ (1 - M/N)/(M/N)'",
    "multiserver.F 1 grow=K fixed=t,L 'claim=K^(t+L-1)'",
    "le.F 1 grow=K fixed=M/N,L log=1 'claim=~ K*H(M/N)/L'",
    "le.F multiserver.F grow=K fixed=t,L 'assume=L >= 2' 'claim=o(1)'",
    "wcc.F 1 grow=K fixed=t,L claim=K",
    "wcc.F ywcc.F m=1 grow=K fixed=M/N,L 'claim=o(1)'",
    "cyclic.F 1 grow=K fixed=t,L claim=K",
    "npr.F 1 grow=K fixed=t,L 'claim=O(K^(t+L))'",
    "ywcc.g 1 grow=K fixed=M/N,L 'claim=~ K*M/N'",
    "cor2.F 1 L=threshold grow=Lambda fixed=r,t 'claim=Lambda^(t+r-1)'",
    "cor2.g 1 L=threshold grow=Lambda fixed=r,t 'claim=Lambda^(r-1)'",
    "mkr.delivery_time 1 grow=Lambda fixed=r,t 'claim=Lambda^r'",
    "pr.F mkr(L=1).F grow=Lambda fixed=r,t 'claim=~ Lambda'",
    "cor3.g wcc.g grow=t fixed=r,b,L 'claim=t^(r-b)'",
    "partition.F 1 grow=m fixed=q,z log=1 'claim=~ m*log2(q)'",
    "orthogonal.g 1 grow=m fixed=q,s 'claim=~ m^s/factorial(s)'",
    "grid.F mn.F grow=m fixed=q 'claim=o(1)'",
    "blocks.F mn.F grow=n fixed=k,c 'claim=O(1)'",
]
FALSE = [
    f"{PAPER} 'claim=Lambda^(r-1)*log2(Lambda)'",
    "mn.F 1 grow=K fixed=t 'claim=O(K^5)'",
    "mn.F 1 grow=K fixed=M/N log=1 'claim=~ K'",
    "le.F multiserver.F grow=K fixed=t,L 'claim=o(1)'",
    "wcc.F 1 grow=K fixed=t,L 'claim=~ K'",
    "npr.F 1 grow=K fixed=t,L 'claim=K^(t+L)'",
    "mkr.F 1 grow=Lambda fixed=r,t 'claim=O(K)'",
    "grid.F 1 grow=m fixed=q 'claim=O(2^m)'",
    "blocks.F mn.F grow=n fixed=k,c 'claim=< 1'",
]


def verdict(law: str) -> str:
    A, B, *words = shlex.split(law)
    return ratio(A, B, **dict(word.split("=", 1) for word in words)).verdict


def laws() -> Iterator[Score]:
    for family in FAMILIES:
        register(family)
    expected = dict.fromkeys(TRUE, "holds") | dict.fromkeys(FALSE, "fails")
    found = {law: verdict(law) for law in expected}
    settled = [law for law in found if found[law] != "undecided"]
    assert all(found[law] == expected[law] for law in settled)
    yield Score("ratio --fixed, % of 30 laws settled", 100 * len(settled) / len(found), at_least=80)
