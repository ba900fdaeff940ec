"""Explicit arrays: F rows and K columns of integers, in which 0 stands for the star."""

from .checker import Report, Violation, check
from .decoding import Decoding, decode
from .reader.reading import ReadArray, read_array

__all__ = ["Decoding", "ReadArray", "Report", "Violation", "check", "decode", "read_array"]
