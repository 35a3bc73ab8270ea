"""The helpers of notebook 8."""

from fdp.plots.widgets import choice, explore, slider, switch

from ...appendix.claims.days import forks, tight_day
from ...shared.captions import show
from .cases import plot_cases, plot_tight_day
from .examples import plot_crowd, plot_three_sets, plot_way_home
from .exercises import check_coarser, check_overfull, check_sides
from .summaries import SMALLER_POINTS, gaps_table, ledger_table, look_up, plot_point, smaller_points

__all__ = [
    "SMALLER_POINTS",
    "check_coarser",
    "check_overfull",
    "check_sides",
    "choice",
    "explore",
    "forks",
    "gaps_table",
    "ledger_table",
    "look_up",
    "plot_cases",
    "plot_crowd",
    "plot_point",
    "plot_three_sets",
    "plot_tight_day",
    "plot_way_home",
    "show",
    "slider",
    "smaller_points",
    "switch",
    "tight_day",
]
