"""When a guard steps in."""

from collections.abc import Mapping

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.core.schedule import Schedule
from fdp.dispatch.guard import Takeover
from fdp.plots.style import OURS, canvas

from ...shared.waits import plot_waits


def plot_guard(schedules: Mapping[str, Schedule], ax: Axes | None = None) -> Figure:
    """Each request's wait, on a shade wherever a guard had handed over to its fallback."""
    figure, ax = canvas(ax)
    plot_waits(schedules, ax)
    for schedule in schedules.values():
        times = [record.time for record in schedule.log if isinstance(record, Takeover)]
        end = max((trip.start for trip in schedule.trips), default=0)
        for since, until in zip(times[::2], [*times[1::2], end], strict=False):
            ax.axvspan(since, until, color=OURS, alpha=0.1, lw=0)
    return figure
