"""The helpers of notebook 5."""

from ...shared.captions import show
from ...shared.stepper import Stepper
from .exercises import check_best_copy, check_one_copy, check_speed
from .figures import plot_copies, plot_graphs, plot_one_phase, plot_reduction, plot_spokes, polygon

__all__ = [
    "Stepper",
    "check_best_copy",
    "check_one_copy",
    "check_speed",
    "plot_copies",
    "plot_graphs",
    "plot_one_phase",
    "plot_reduction",
    "plot_spokes",
    "polygon",
    "show",
]
