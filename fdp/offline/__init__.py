"""The offline optimum, with a schedule that achieves it and a proof that none does better."""

from .forcing import Core
from .result import Optimum, optimum

__all__ = ["Core", "Optimum", "optimum"]
