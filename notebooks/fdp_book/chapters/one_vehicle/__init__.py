"""The helpers of notebook 2."""

from ...shared.captions import show
from ...shared.editor import Editor
from ...shared.proofs import LINES, plot_busy_stretch, plot_forming, plot_lines, plot_window
from ...shared.sketches import labels
from ...shared.splits import flip_sides, step_through_splits
from .bundles import compare_with_library, plot_told
from .exercises import check_dearer, check_long_wait, check_round
from .figures import plot_day, plot_markers, step_through_day, step_through_round
from .forks import plot_fifo_on_forks, plot_twins, plot_waits_on_forks
from .terms import lemma_3_1, step_through_chain

__all__ = [
    "Editor",
    "LINES",
    "check_dearer",
    "check_long_wait",
    "check_round",
    "compare_with_library",
    "flip_sides",
    "labels",
    "lemma_3_1",
    "plot_busy_stretch",
    "plot_day",
    "plot_fifo_on_forks",
    "plot_forming",
    "plot_lines",
    "plot_markers",
    "plot_told",
    "plot_twins",
    "plot_waits_on_forks",
    "plot_window",
    "show",
    "step_through_chain",
    "step_through_day",
    "step_through_round",
    "step_through_splits",
]
