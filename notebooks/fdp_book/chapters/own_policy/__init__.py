"""The helpers of notebook 10."""

from ...shared.captions import show
from .exercises import check_one_house, check_side, check_three_orders
from .figures import plot_noise, plot_ratios

__all__ = [
    "check_one_house",
    "check_side",
    "check_three_orders",
    "plot_noise",
    "plot_ratios",
    "show",
]
