"""Growth with the constants left open, as ``ratio --fixed`` asks for it."""
