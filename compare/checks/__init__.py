"""Checks of formulas: against explicit arrays, and against what holds for every array."""
