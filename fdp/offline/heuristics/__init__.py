"""Methods that find plans."""

from .annealing import Anneal
from .first import Dispatch
from .routing import Reroute

__all__ = ["Anneal", "Dispatch", "Reroute"]
