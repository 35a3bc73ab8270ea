"""Policies side by side: on one instance, day by day, or swept over many."""

from .attempts import Bounds, Row
from .attempts import Policies as Policies
from .attempts import attempt as attempt
from .attempts import by_name as by_name
from .days import compare_days
from .runs import Comparison, compare
from .sweeps import sweep

__all__ = ["Bounds", "Comparison", "Row", "compare", "compare_days", "sweep"]
