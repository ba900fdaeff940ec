"""Asymptotic ratios. docs/ratios.md gives the method."""
