"""Section III-B's growth law, for all r and t."""

from ..asymptotics.result import Ratio
from ..asymptotics.verdicts.verdict import ratio


def growth_law() -> Ratio:
    """That F_YWCC/F_Co2 is 2^Θ(Λ^(r−1)·log Λ) for all r ≥ 2 and t ≥ 1, with YWCC at m = 1."""
    return ratio(
        "ywcc.F",
        "cor2.F",
        grow="Lambda",
        fixed="r,t",
        assume="r >= 2",
        m=1,
        L="threshold",
        log=True,
        claim="Lambda^(r-1)*log2(Lambda)",
    )
