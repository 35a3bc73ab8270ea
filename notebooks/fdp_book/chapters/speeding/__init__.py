"""The helpers of notebook 4."""

from ...shared.captions import show
from ...shared.editor import Editor
from ...shared.tours import plot_christofides
from .cutting import plot_optimum_in_window, step_through_cuts
from .exercises import check_best_cut, check_gamma, check_promise
from .experiments import (
    compare_with_library,
    find_tour,
    lunch,
    plot_batches,
    plot_loads,
    plot_speeds,
)

__all__ = [
    "Editor",
    "check_best_cut",
    "check_gamma",
    "check_promise",
    "compare_with_library",
    "find_tour",
    "lunch",
    "plot_batches",
    "plot_christofides",
    "plot_loads",
    "plot_optimum_in_window",
    "plot_speeds",
    "show",
    "step_through_cuts",
]
