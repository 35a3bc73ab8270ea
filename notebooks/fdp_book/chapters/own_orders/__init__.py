"""The helpers of notebook 7, "Your own orders"."""

from ...shared.captions import show
from .chooser import Chooser
from .exercises import check_holding_rule, check_most_orders, check_promise
from .figures import plot_fleets, plot_rush_hours
from .findings import gap_to_the_optimum, has_record, model_fit, worth_of_notice
from .folders import new_folder
from .notice import first_state, plot_choices, plot_notice, plot_record

__all__ = [
    "Chooser",
    "check_holding_rule",
    "check_most_orders",
    "check_promise",
    "first_state",
    "gap_to_the_optimum",
    "has_record",
    "model_fit",
    "new_folder",
    "plot_choices",
    "plot_fleets",
    "plot_notice",
    "plot_record",
    "plot_rush_hours",
    "show",
    "worth_of_notice",
]
