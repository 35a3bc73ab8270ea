"""Tools for a policy of your own: search for its worst case, and shrink what is found."""

from .result import WorstCase, worst_case
from .shrinking import shrink

__all__ = ["WorstCase", "shrink", "worst_case"]
