"""Explicit arrays: F rows and K columns of integers, in which 0 stands for the star."""

from .checker import Report, check
from .decoding import decode
from .reader.reading import read_array

__all__ = ["Report", "check", "decode", "read_array"]
