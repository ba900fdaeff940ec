"""The paired arrays, whose g at r = 2 is above Theorem 1's. See docs/optimum.md."""

from .common import Algebra, Value, Values, derived, stacked


def formula(A: Algebra, *, Lambda: Value, r: Value, t: Value, L: Value) -> Values:
    outside = Lambda - t - 2
    g, pi, symbols = A.cases(
        (
            "t even",
            A.divides(2, t),
            lambda: (A.div((t + 2) * (t + 2), 2), (t + 2) * outside, (t + 1) * (t + 3)),
        ),
        ("t odd", True, lambda: (A.div((t + 1) * (t + 3), 2), outside, t + 2)),
    )
    return g, *stacked(A, Lambda, 2, t, A.part("pi", pi)), symbols * A.binomial(Lambda, t + 3)


SCHEME = derived(
    name="paired",
    label="paired",
    source="round-robin pairings on the paper's placement",
    description="With two antennas, g = ⌊(t + 2)²/2⌋.",
    conditions=["r == 2", "L >= 2", "Lambda >= t + 3"],
    formula=formula,
)
