"""The helpers of notebook 9."""

from fdp.dispatch.guard import Takeover
from fdp.plots import plot_timeline
from fdp.plots.widgets import choice, explore, slider

from ...shared.captions import show
from ...shared.editor import Editor
from ...shared.stepper import Stepper
from .agreement import compare_departures, compare_replies
from .exercises import check_faster, check_hasty, check_lengths
from .game import TreeGame, plot_phase_tree, plot_rows
from .guard import plot_guard
from .known import plot_known
from .merging import plot_counting, plot_counts, plot_example, plot_merges
from .relay import plot_windows
from .steps import Trial, plot_step, plot_trials, plot_worked_step

__all__ = [
    "Editor",
    "Stepper",
    "Takeover",
    "TreeGame",
    "Trial",
    "check_faster",
    "check_hasty",
    "check_lengths",
    "choice",
    "compare_departures",
    "compare_replies",
    "explore",
    "plot_counting",
    "plot_counts",
    "plot_example",
    "plot_guard",
    "plot_known",
    "plot_merges",
    "plot_phase_tree",
    "plot_rows",
    "plot_step",
    "plot_timeline",
    "plot_trials",
    "plot_windows",
    "plot_worked_step",
    "show",
    "slider",
]
