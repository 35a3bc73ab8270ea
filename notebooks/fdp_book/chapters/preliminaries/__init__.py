"""The helpers of notebook 1."""

from ...shared.captions import show
from ...shared.replay import replay
from ...shared.waits import plot_waits
from .days import edit_day, example_day, surprise_day
from .dispatcher import Dispatcher
from .doubling import step_through_stages
from .exercises import check_bad_day, check_growth, check_one_house, check_trips
from .figures import plot_busy_day, plot_star

__all__ = [
    "Dispatcher",
    "check_bad_day",
    "check_growth",
    "check_one_house",
    "check_trips",
    "edit_day",
    "example_day",
    "plot_busy_day",
    "plot_star",
    "plot_waits",
    "replay",
    "show",
    "step_through_stages",
    "surprise_day",
]
