"""The best designs within limits: the space of systems, the walk over it, and the front."""
