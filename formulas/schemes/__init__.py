"""The built-in schemes, one module each."""
