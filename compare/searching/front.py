"""The designs that no other beats on g and F."""

from bisect import bisect_left
from collections.abc import Hashable

from ...formulas.algebra.interface import Value
from ...formulas.result import Result


class Front:
    """Pairs (g, F) in rising order of both, each with all the designs that have those values."""

    def __init__(self) -> None:
        self._g: list[Value] = []
        self._F: list[Value] = []
        self._ties: list[dict[Hashable, Result]] = []

    def beats(self, g: Value, F: Value) -> bool:
        n = bisect_left(self._g, g)
        if n == len(self._g):
            return False
        return self._F[n] < F or (self._F[n] == F and self._g[n] > g)

    def add(self, design: Result) -> None:
        g, F = design.g, design.F
        if self.beats(g, F):
            return
        n = bisect_left(self._g, g)
        same_g = n < len(self._g) and self._g[n] == g
        if not (same_g and self._F[n] == F):
            stop = n + 1 if same_g else n
            n = bisect_left(self._F, F, hi=n)
            self._g[n:stop], self._F[n:stop], self._ties[n:stop] = [g], [F], [{}]
        # Two designs that differ only in L count as one. The first found has the fewest antennas.
        key = design.scheme, *(item for item in design.parameters.items() if item[0] != "L")
        self._ties[n].setdefault(key, design)

    def designs(self, order: list[str]) -> list[Result]:
        """Highest g first, and those that tie by their groups, then in this order of schemes."""
        return [
            design
            for ties in reversed(self._ties)
            for design in sorted(
                ties.values(), key=lambda x: (x.system.groups, order.index(x.scheme))
            )
        ]
