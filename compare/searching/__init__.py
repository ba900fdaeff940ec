"""The best designs within limits: the space of systems, the walk over it, and the front."""


def __getattr__(name: str) -> object:
    """Stored pickles look for `Designs` here."""
    if name != "Designs":
        raise AttributeError(name)
    from .designs import Designs

    return Designs
