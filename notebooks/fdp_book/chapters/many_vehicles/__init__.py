"""The helpers of notebook 3."""

from ...shared.captions import show
from ...shared.editor import Editor
from ...shared.proofs import plot_lines, plot_three_parts, plot_window
from ...shared.sketches import labels, places
from ...shared.splits import flip_sides
from .exercises import check_broom, check_large_group, check_table
from .figures import plot_by_fleet, plot_chain, plot_counts, plot_orders, step_through_groups
from .queue import plot_planted_fleet, plot_rounds, plot_rush
from .tables import compare_with_every_split, plot_table, step_through_tables

__all__ = [
    "Editor",
    "check_broom",
    "check_large_group",
    "check_table",
    "compare_with_every_split",
    "flip_sides",
    "labels",
    "places",
    "plot_by_fleet",
    "plot_chain",
    "plot_counts",
    "plot_lines",
    "plot_orders",
    "plot_planted_fleet",
    "plot_rounds",
    "plot_rush",
    "plot_table",
    "plot_three_parts",
    "plot_window",
    "show",
    "step_through_groups",
    "step_through_tables",
]
