"""Each built-in scheme's builder. It takes the parameters and the choices, and nothing else."""

from collections.abc import Callable

from . import filling as network
from . import npr, wcc, ywcc
from .stacking import Built

BUILDERS: dict[str, Callable[..., Built]] = {
    "thm1": network.selected,
    "thm2": network.greedy,
    "thm3": network.greedy,
    "thm4": network.paired,
    "thm5": network.subnetwork,
    "ywcc": ywcc.ywcc,
    "npr": npr.npr,
    "wcc": wcc.wcc,
    "pr": network.pr,
    "mn": network.multiserver,
    "multiserver": network.multiserver,
}
