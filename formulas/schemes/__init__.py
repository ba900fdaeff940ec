"""The built-in schemes. Each is the ``SCHEME`` of the module that has its name."""

from ..scheme import built_in

RELEASED = built_in("thm1 thm2 thm3 thm4 thm5 ywcc npr wcc pr mn multiserver")
"""What `compare` and `search` use by default. A command must give the same rows in a later
release, so this list does not grow."""

FURTHER = built_in(
    "balanced1 balanced3 balanced5 cyclic npr2 le mkr partition orthogonal subsets paired"
)
"""The schemes that join only when asked for. A user's scheme may take one of their names."""
