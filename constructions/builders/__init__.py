"""Each built-in scheme's builder, in a module of the scheme's name.

A builder takes the parameters and the choices, and nothing else: it counts g, F, Z and S for
itself, or the cross-check would prove nothing.
"""

from collections.abc import Callable

from . import (
    balanced1,
    balanced3,
    balanced5,
    cyclic,
    le,
    mkr,
    mn,
    multiserver,
    npr,
    npr2,
    pr,
    thm1,
    thm2,
    thm3,
    thm4,
    thm5,
    wcc,
    ywcc,
)
from .stacking import Built

BUILDERS: dict[str, Callable[..., Built]] = {
    "thm1": thm1.build,
    "thm2": thm2.build,
    "thm3": thm3.build,
    "thm4": thm4.build,
    "thm5": thm5.build,
    "ywcc": ywcc.build,
    "npr": npr.build,
    "wcc": wcc.build,
    "pr": pr.build,
    "mn": mn.build,
    "multiserver": multiserver.build,
    "balanced1": balanced1.build,
    "balanced3": balanced3.build,
    "balanced5": balanced5.build,
    "cyclic": cyclic.build,
    "npr2": npr2.build,
    "le": le.build,
    "mkr": mkr.build,
}
