"""The helpers of notebook 6."""

from fdp.plots.widgets import choice, explore, slider

from ...shared.captions import show
from ...shared.growth import plot_growth
from ...shared.guesser import Guesser
from ...shared.ladder import plot_pairs, plot_paths, plot_phase_waits, plot_releases
from ...shared.stepper import Stepper
from .agreement import say_whether
from .exercises import check_many_phases, check_without_pause
from .game import Game
from .phases import base_step, forced_step, pairing_step, plot_phase_with_legs, plot_small_tree

__all__ = [
    "Game",
    "Guesser",
    "Stepper",
    "base_step",
    "check_many_phases",
    "check_without_pause",
    "choice",
    "explore",
    "forced_step",
    "pairing_step",
    "plot_growth",
    "plot_pairs",
    "plot_paths",
    "plot_phase_waits",
    "plot_phase_with_legs",
    "plot_releases",
    "plot_small_tree",
    "say_whether",
    "show",
    "slider",
]
