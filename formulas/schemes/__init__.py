"""The built-in schemes, one module each."""

from ..scheme import Scheme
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

RELEASED: tuple[Scheme, ...] = (
    thm1.SCHEME,
    thm2.SCHEME,
    thm3.SCHEME,
    thm4.SCHEME,
    thm5.SCHEME,
    ywcc.SCHEME,
    npr.SCHEME,
    wcc.SCHEME,
    pr.SCHEME,
    mn.SCHEME,
    multiserver.SCHEME,
)
"""What `compare` and `search` use by default. A command must give the same rows in a later
release, so this list does not grow."""

FURTHER: tuple[Scheme, ...] = (
    balanced1.SCHEME,
    balanced3.SCHEME,
    balanced5.SCHEME,
    cyclic.SCHEME,
    npr2.SCHEME,
    le.SCHEME,
    mkr.SCHEME,
)
"""The schemes that join only when asked for. A user's scheme may take one of their names."""
