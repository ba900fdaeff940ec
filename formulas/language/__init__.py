"""The language of expressions, ranges and ``name=value`` words. It knows of no scheme."""
