"""Results as text. Each view takes a `Style` and yields pieces of output, so that sweeps stream."""
