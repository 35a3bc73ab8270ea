"""Opponents for any policy: the lower bounds of Appendices C and D, ours for trees, and yours."""

from .._moved import on_demand
from .base import Adversary, coin_flips
from .capacity import CapacityAdversary
from .game import Game
from .planar import PlanarAdversary, SpeedingAdversary
from .referee import Duel, duel
from .tree import TreeAdversary

__getattr__ = on_demand(__name__)  # released names that are now in fdp_book

__all__ = [
    "Adversary",
    "CapacityAdversary",
    "Duel",
    "Game",
    "PlanarAdversary",
    "SpeedingAdversary",
    "TreeAdversary",
    "coin_flips",
    "duel",
]
